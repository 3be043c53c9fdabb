"""q for independent exponential lifetimes, in closed form.

Components with equal rates form a type, and a set counts only by how many of each type it has.
With λ_A the sum of the rates in A, q(A) = Σ over S ⊇ A of (-1)^|S - A| λ_A / λ_S.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

from flint import fmpq
from sympy import Add, Expr, Rational, S

from sigsym.core.algebra import sum_of_fractions, tidy, total
from sigsym.core.cached import cached
from sigsym.core.components import members
from sigsym.core.limits import check
from sigsym.core.numbers import rational
from sigsym.core.progress import tracked
from sigsym.dependence.joint.system_pair import SystemPair
from sigsym.dependence.models.first_failure import ByFirstFailure, Terms
from sigsym.dependence.models.load_sharing import LoadSharing, check_chain
from sigsym.diagram.folding.by_type import change_basis, grouped
from sigsym.diagram.model import Diagram

# Up to this many types, following the failures one by one is quicker than the closed form.
_MOST_TYPES_FOLLOWED = 4


class Exponential(ByFirstFailure):
    """Independent components with constant failure rates."""

    def __init__(self, rates: Sequence[Expr]) -> None:
        self.rates, types = grouped(rates)
        super().__init__(types)
        self.is_rational = all(rate.is_Rational for rate in self.rates)
        # q does not change with the unit of time, so rational rates can be whole numbers.
        scale = math.lcm(*(rate.q for rate in self.rates)) if self.is_rational else 1
        self.weights = [int(rate * scale) if self.is_rational else rate for rate in self.rates]
        self.known: dict[tuple[int, ...], Expr] = {}

    def value(self, mask: int) -> Expr:
        own = self.counts(mask)
        if own not in self.known:
            spare = [size - 1 - count for size, count in zip(self.shape, own, strict=True)]
            self._check_terms(math.prod(more + 1 for more in spare))
            terms = [(self._rate(own), 1)]
            for weight, more in zip(self.weights, spare, strict=True):
                steps = [(j * weight, (-1) ** j * math.comb(more, j)) for j in range(more + 1)]
                terms = [(rate + extra, c * d) for rate, c in terms for extra, d in steps]
            self.known[own] = self._sum((c * terms[0][0], rate) for rate, c in terms)
        return self.known[own]

    def shares(self, diagram: Diagram) -> list[Expr]:
        self._check_terms(math.prod(self.shape))
        return super().shares(diagram)

    def share(self, states: Any) -> Expr:
        import numpy as np

        if self.is_rational and len(self.shape) <= _MOST_TYPES_FOLLOWED:
            cells = zip(*np.nonzero(states), strict=True)
            return rational(sum_of_fractions([self._chain[cell] * states[cell] for cell in cells]))
        axes = [axis.astype(object) for axis in np.ogrid[tuple(map(slice, self.shape))]]
        if self.is_rational:
            rates = self._rate(axes)
            above = change_basis(states * rates, -1)
            return self._sum(zip(above[above != 0], rates[above != 0], strict=True))
        tables = [change_basis(states * axis, -1) for axis in axes]
        cells = zip(*np.nonzero(np.any(np.array(tables) != 0, axis=0)), strict=True)
        return tidy(
            Add(*(self._quotient([t[c] for t in tables], list(map(int, c))) for c in cells))
        )

    def first_share(self, kind: int, terms: Terms) -> Expr:
        own = self.weights[kind]
        return self._sum((c * own, own + self._rate(counts)) for counts, c in terms)

    def subsignature(self, diagram: Diagram, subset: int) -> list[Expr]:
        self._check_terms(math.prod(self.shape))
        return super().subsignature(diagram, subset)

    def joint_signature(self, pair: SystemPair) -> list[list[Expr]]:
        check_chain(self.n)
        rows = tuple((a, tuple(self.types[i] for i in members(a))) for a in range(1, 2**self.n))
        return LoadSharing(self.n, tuple(self.rates), rows, False).joint_signature(pair)

    @cached
    def _chain(self) -> dict[tuple[int, ...], Any]:
        """q of one set of each kind, from the sets that have one more component."""
        full = tuple(size - 1 for size in self.shape)
        cells = list(product(*(range(size, -1, -1) for size in full)))
        q, held = {full: fmpq(1)}, 0
        for cell in tracked(cells[1:], "following failures", len(cells) - 1):
            rate, value = self._rate(cell), fmpq(0)
            for t, weight in enumerate(self.weights):
                if more := full[t] - cell[t]:
                    value += q[(*cell[:t], cell[t] + 1, *cell[t + 1 :])] * fmpq(
                        more * weight, rate + weight
                    )
            q[cell] = value
            held += value.q.bit_length() // 4
            check("memory", held, "the exact values of q need over {} bytes")
        return q

    def _rate(self, counts: Sequence[Any]) -> Any:
        return sum(count * weight for count, weight in zip(counts, self.weights, strict=True))

    def _sum(self, quotients: Iterable[tuple[Any, Any]]) -> Expr:
        above: dict[Any, Any] = {}
        for numerator, denominator in quotients:
            above[denominator] = above.get(denominator, 0) + numerator
        if self.is_rational:
            return rational(sum_of_fractions([fmpq(a, below) for below, a in above.items()]))
        return tidy(total(S(a) / below for below, a in above.items()))

    def _quotient(self, above: list[int], below: list[int]) -> Expr:
        """One sum of rates over another, written in one way so that like terms collect."""
        first = next(t for t, count in enumerate(below) if count)
        whole, divisor = Rational(above[first], below[first]), math.gcd(*below)
        denominator = self._rate([count // divisor for count in below])
        rests = zip(above, below, self.rates, strict=True)
        return Add(
            whole, *((a - whole * b) / divisor * (rate / denominator) for a, b, rate in rests)
        )

    def _check_terms(self, count: int) -> None:
        what = f"q for {len(self.rates)} different rates is a sum of {{}} fractions"
        if self.is_rational:
            check("states", count, what)
        else:
            check("terms", count * len(self.rates), what)
