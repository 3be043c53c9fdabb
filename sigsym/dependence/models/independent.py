"""q for independent lifetimes of any laws: q(A) = ∫ Π_{i∉A} F_i(t) d(1 - Π_{i∈A} S_i(t))."""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate, repeat
from operator import mul
from typing import Any

from flint import arb, arb_mat
from sympy import Expr, Rational, S

from sigsym.core.algebra import tidy, total
from sigsym.core.balls import Ball, bits_for, precision
from sigsym.core.cached import cached
from sigsym.core.errors import SigsymError
from sigsym.core.limits import check, figure
from sigsym.dependence.models.exponential import Exponential
from sigsym.dependence.models.model import Exchangeable, ModelByType, QualityModel
from sigsym.diagram.folding.by_type import grouped, sparse_step
from sigsym.diagram.folding.fold import Mix, blend
from sigsym.diagram.folding.gradient import gradient
from sigsym.diagram.model import Diagram
from sigsym.lifetimes.closed_form import has_closed_form, integrate_exactly
from sigsym.lifetimes.evaluation.kinds import attainable, numeric_law
from sigsym.lifetimes.evaluation.landmarks import shared_cuts
from sigsym.lifetimes.evaluation.numeric_law import SCIPY_DIGITS
from sigsym.lifetimes.evaluation.quadrature import Integrand, integrate
from sigsym.lifetimes.law import Law, mended
from sigsym.lifetimes.laws.forms import common_weibull
from sigsym.lifetimes.laws.verbatim import Verbatim, released

# Each value of q that needs quadrature counts as this many states against the limit.
_STATES_PER_INTEGRAL = 64

# For each number of survivors in some types: the mass of one such state, and its outflow.
Flows = tuple[list[Any], list[Any]]


def independent_model(laws: Sequence[Law], digits: int) -> QualityModel:
    """The cheapest exact model for these laws, or else one by quadrature."""
    if len(set(laws)) == 1:
        return Exchangeable(len(laws))
    laws = [mended(law) for law in laws]
    if forms := common_weibull(laws):
        rates = [released(scale**-shape) for scale, shape in forms]
        if any(rate.free_symbols for rate in rates) or not any(r.has(Verbatim) for r in rates):
            return Exponential(rates)
    return Independent(laws, digits)


class Independent(ModelByType):
    """Components with equal laws form a type.

    By quadrature, a value has `digits` significant digits if it is above `floor`, and is shown
    as 0 if it is not.
    """

    def __init__(self, laws: Sequence[Law], digits: int) -> None:
        self.laws, types = grouped(laws)
        super().__init__(types)
        self.sizes = [size - 1 for size in self.shape]
        self.fatal: dict[int, Any] = {}
        if not has_closed_form(self.laws, self.sizes, math.prod(self.shape)):
            self.accuracy = attainable(self.laws, bits_for(digits))
            self.digits = attainable(self.laws, digits, SCIPY_DIGITS)
            self.floor = Rational(1, 100**digits)
            self.numeric = [numeric_law(law, self.accuracy) for law in self.laws]

    def value(self, mask: int) -> Expr:
        return self._table[self.counts(mask)]

    def shown(self, value: Expr) -> Expr:
        is_lost = self.digits is not None and value.is_Rational and abs(value) < self.floor
        return S.Zero if is_lost else super().shown(value)

    def shares(self, diagram: Diagram) -> list[Expr]:
        self._check_size()
        return super().shares(diagram)

    def share(self, states: Any) -> Expr:
        return _weighted(self._table, states)

    def fatal_share(self, kind: int, states: Any) -> Expr:
        """The chance that a given component of a type fails, and leaves one of these states."""
        if kind not in self.fatal:
            self.fatal[kind] = self._outflows(kind).reshape(states.shape)
        return _weighted(self.fatal[kind], states)

    def importance(self, diagram: Diagram) -> list[Expr]:
        def flows(one: Any, up: list[Any], density: list[Any], step: Mix) -> list[Any]:
            slopes = gradient(diagram, [up[t] for t in self.types], one, step)
            return [slope * density[t] for slope, t in zip(slopes, self.types, strict=True)]

        def function(time: Ball) -> list[Ball]:
            up = [law.tails(time)[0] for law in self.numeric]
            return flows(arb(1), up, [law.density(time) for law in self.numeric], blend)

        if self.digits is None:
            return integrate_exactly(self.laws, lambda one, t, s, f: flows(one, s, f, sparse_step))
        values = self._integrals(Integrand(function, self.accuracy, self._least))
        self._check_totals([total(values)])
        return values

    @cached
    def _table(self) -> Any:
        import numpy as np

        table = self._outflows(None).reshape(self.shape)
        if self.digits is not None:
            levels: list[list[Expr]] = [[] for _ in range(self.n + 1)]
            for cell, value in np.ndenumerate(table):
                levels[sum(cell)].append(value * math.prod(map(math.comb, self.sizes, cell)))
            self._check_totals([total(level) for level in levels[1:]])
        return table

    def _outflows(self, kind: int | None) -> Any:
        """For each state, the chance to leave it: by any failure, or by a given one of a type."""
        import numpy as np

        self._check_size()

        def by_type(one: Any, tails: Sequence[Any], densities: Sequence[Any]) -> list[Flows]:
            flows = []
            for t, (m, both, f) in enumerate(zip(self.sizes, tails, densities, strict=True)):
                ups, downs = (list(accumulate(repeat(x, m), mul, initial=one)) for x in both)
                mass = [ups[k] * downs[m - k] for k in range(m + 1)]
                out = [f * ups[k] * downs[m - 1 - k] for k in range(m)]
                if kind is None:
                    flows.append((mass, [one - one, *map(mul, range(1, m + 1), out)]))
                else:
                    flows.append(
                        ([one - one] * m, out) if t == kind else (mass, [one - one] * (m + 1))
                    )
            return flows

        def exactly(one: Any, t: Any, up: list[Any], density: list[Any]) -> list[Any]:
            return _joined(one, by_type(one, [(s, one - s) for s in up], density))[1]

        if self.digits is None:
            values = integrate_exactly(self.laws, exactly)
        else:
            values = self._integrals(_Outflows(self, by_type))
        return np.fromiter(values, object, len(values))

    @property
    def _least(self) -> Ball:
        """The floor for one value, which may stand for C(n, n/2) sets in a sum."""
        return arb((1, -self.floor.q.bit_length() - self.n))

    def _integrals(self, integrand: Integrand) -> list[Expr]:
        with precision(2 * self.accuracy):
            cuts = shared_cuts(self.numeric, self._least * integrand.tolerance)
        values = integrate(integrand, cuts)
        lowest = -self.floor.q.bit_length() - self.n - 3 * self.accuracy
        binary = (map(int, value.man_exp()) for value in values)
        return [S(m) * S(2) ** e if e + m.bit_length() > lowest else S.Zero for m, e in binary]

    def _check_totals(self, totals: list[Expr]) -> None:
        if any(abs(whole - 1) * 10 ** (self.digits or 0) > 1 for whole in totals):
            raise SigsymError(
                f"the integrals do not add up to 1 within {self.digits} digits; check that each "
                "density integrates to 1, or ask for fewer digits="
            )

    def _check_size(self) -> None:
        cells = math.prod(self.shape)
        what = f"q for {len(self.laws)} different laws takes {figure(cells)} integrals"
        check("states", cells * _STATES_PER_INTEGRAL, what + ", which count as {} states")


class _Outflows(Integrand):
    """All the integrals of a table at once.

    With the types in two halves, the outflow of a state is out₁ mass₂ + mass₁ out₂. Its weighted
    sum over the nodes is then one product of matrices, and a node costs only the two halves.
    """

    def __init__(self, model: Independent, by_type: Callable[..., list[Flows]]) -> None:
        laws = self.laws = model.numeric
        super().__init__(lambda t: [law.density(t) for law in laws], model.accuracy, model._least)
        self.by_type, self.least = by_type, model._least * self.tolerance
        cells = list(accumulate(model.shape, mul))
        self.split = 1 + min(range(len(cells)), key=lambda i: max(cells[i], cells[-1] // cells[i]))

    def kept(self, time: Ball, values: list[Ball]) -> Any:
        tails = [law.tails(time) for law in self.laws]
        for tail in (tail for both in tails for tail in both):
            if not tail.rad() <= self.least.max(tail.abs_lower() * self.tolerance):
                return None
        flows, one = self.by_type(arb(1), tails, values), arb(1)
        return *values, _joined(one, flows[: self.split]), _joined(one, flows[self.split :])

    def total(self, weights: Sequence[Ball], samples: Sequence[Any]) -> list[Ball]:
        left = [
            [w * x for x in row] for w, s in zip(weights, samples, strict=True) for row in s[-2]
        ]
        right = [row for sample in samples for row in reversed(sample[-1])]
        return (arb_mat(left).transpose() * arb_mat(right)).entries()


def _joined(one: Any, parts: Sequence[Flows]) -> Flows:
    """The masses and the outflows of several types together, by the product rule."""
    mass, flow = [one], [one - one]
    for own, out in parts:
        cells = list(zip(own, out, strict=True))
        flow = [f * a + m * b for m, f in zip(mass, flow, strict=True) for a, b in cells]
        mass = [m * a for m in mass for a in own]
    return mass, flow


def _weighted(table: Any, states: Any) -> Expr:
    return tidy(total(table[states != 0] * states[states != 0]))
