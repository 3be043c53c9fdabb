"""q from a joint survival function F̄.

Component j fails before all of B with probability ∫ -∂_j F̄(t on B and j, 0 elsewhere) dt, so
integrals in one variable are enough. The derivative is taken from the side where j is earlier:
what the two sides of a pair leave of 1 is the probability of a tie.
"""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

from sympy import Expr, Rational, Symbol

from sigsym.core.algebra import tidy, total
from sigsym.core.balls import precision, rounded
from sigsym.core.errors import InvalidInputError, listing
from sigsym.core.limits import check, figure
from sigsym.core.progress import tracked
from sigsym.dependence.diagonal_integrals import first_failure
from sigsym.dependence.joint.product_orders import joint_of_products, products
from sigsym.dependence.joint.system_pair import SystemPair
from sigsym.dependence.joint_function import put, symmetry_types
from sigsym.dependence.models.exponential import Exponential
from sigsym.dependence.models.failure_orders import orders_of_three
from sigsym.dependence.models.first_failure import ByFirstFailure, Terms
from sigsym.dependence.models.model import Exchangeable, QualityModel
from sigsym.dependence.models.survival_sections import first_failures, frailty_rates, only
from sigsym.dependence.panels import DIGITS, sure_digits
from sigsym.dependence.probing import BITS
from sigsym.dependence.spans import LEAD, NoClosedFormError, T

_STATES_PER_INTEGRAL = 400


def joint_survival_model(expression: Expr, variables: Sequence[Symbol]) -> QualityModel:
    """The cheapest exact model for a function that has passed its checks, or else a numeric one."""
    types = symmetry_types(expression, variables)
    if not any(types):
        return Exchangeable(len(types))
    if rates := frailty_rates(expression, variables):
        return Exponential(rates)
    return JointSurvival(expression, variables, types)


class JointSurvival(ByFirstFailure):
    """`firsts[counts][t]` is the chance that a given member of type t is first in such a set."""

    def __init__(self, expression: Expr, variables: Sequence[Symbol], types: list[int]) -> None:
        super().__init__(types)
        self.expression, self.variables = expression, variables
        count = sum(math.prod(self.shape) // size * (size - 1) for size in self.shape)
        what = f"q for {len(self.shape)} unlike lifetimes takes {figure(count)} integrals"
        check("states", count * _STATES_PER_INTEGRAL, what + ", which count as {} states")
        self.firsts: dict[tuple[int, ...], dict[int, Expr]] = {}
        cells = sorted(product(*map(range, self.shape)), key=sum)[1:]
        try:
            for counts in tracked(cells, "integrating", len(cells)):
                self.firsts[counts] = self._exactly(counts)
        except NoClosedFormError:
            if parameters := expression.free_symbols.difference(variables):
                raise InvalidInputError(
                    "no closed form was found for the integrals of q, so it needs numbers in "
                    "place of " + listing(sorted(parameters, key=str))
                ) from None
            self.digits, self.firsts = DIGITS, {}

    def value(self, mask: int) -> Expr:
        import numpy as np

        states = np.zeros(self.shape, object)
        states[self.counts(mask)] = 1
        return self.share(states)

    def share(self, states: Any) -> Expr:
        """A set is the best of its size when one of its members fails with just the others left."""
        import numpy as np

        parts = []
        for kind, size in enumerate(self.shape):
            table = np.moveaxis(states, kind, -1)[..., 1:] * np.arange(1, size).astype(object)
            parts.append(self.fatal_share(kind, np.moveaxis(table, -1, kind)))
        return tidy(total(parts))

    def first_share(self, kind: int, terms: Terms) -> Expr:
        parts = []
        for others, c in terms:
            counts = tuple(count + (t == kind) for t, count in enumerate(others))
            if counts not in self.firsts:
                self.firsts[counts] = self._numerically(counts)
            parts.append(c * self.firsts[counts][kind])
        return tidy(total(parts))

    def joint_signature(self, pair: SystemPair) -> list[list[Expr]]:
        if self.n <= 3:
            return orders_of_three(self).joint_signature(pair)
        terms = products(self.expression, self.variables)
        if terms is None:
            raise InvalidInputError(
                "from four components up, a joint signature needs a survival function that is "
                "symmetric, a function of Σ λ_i h(t_i), or a sum of products of one factor for "
                "each time; or else make q with from_orderings, from_samples, exponential, "
                "weibull, load_sharing or independent"
            )
        return joint_of_products(pair, terms, self.digits)

    def shown(self, value: Expr) -> Expr:
        return sure_digits(value) if self.digits else value

    def _section(self, counts: Sequence[int]) -> tuple[Expr, dict[int, list[Symbol]]]:
        """F̄ of one set with these counts, and its variables by type."""
        own = {
            t: [v for v, kind in zip(self.variables, self.types, strict=True) if kind == t][:count]
            for t, count in enumerate(counts)
            if count
        }
        kept = [v for group in own.values() for v in group]
        return only(self.expression, self.variables, kept), own

    def _exactly(self, counts: Sequence[int]) -> dict[int, Expr]:
        section, own = self._section(counts)
        if len(own) == 1:
            return {t: Rational(1, counts[t]) for t in own}
        diagonal = {v: T for group in own.values() for v in group}
        # There are no ties, so the last type has what the others leave.
        *kinds, last = own
        found = {
            t: tidy(first_failure(put(section, diagonal | {own[t][0]: T - LEAD}))) for t in kinds
        }
        return found | {last: tidy((1 - total(counts[t] * found[t] for t in kinds)) / counts[last])}

    def _numerically(self, counts: Sequence[int]) -> dict[int, Expr]:
        section, own = self._section(counts)
        with precision(BITS):
            *values, _ = first_failures(section, list(own.values()))
            found = [Rational(rounded(value, 2 * DIGITS)) for value in values]
        found[-1] += 1 - sum(found)  # so that a sure event is exactly 1
        return {t: value / counts[t] for t, value in zip(own, found, strict=True)}
