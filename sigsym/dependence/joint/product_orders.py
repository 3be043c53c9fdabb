"""The joint signature of independent lifetimes, and of sums of such products of margins.

The density of a run of failures that ends with j at time t is f_j(t) times the integral, up to t,
of that of the run before. So densities pass down the sets of survivors as the probabilities of a
Markov chain do, and runs that leave the same set are added before they are integrated.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cmp_to_key, reduce
from itertools import pairwise, product
from math import perm
from operator import mul
from typing import Any

import sympy
from flint import arb, arb_mat
from sympy import Add, Expr, Mul, Rational, S, Symbol

from sigsym.core.algebra import tidy, total
from sigsym.core.ball_functions import BallFunction
from sigsym.core.balls import Ball, precision, rounded
from sigsym.core.components import members
from sigsym.core.errors import InvalidInputError, SigsymError, listing
from sigsym.core.limits import check
from sigsym.dependence.diagonal_integrals import terms_in_time
from sigsym.dependence.joint.system_pair import SystemPair
from sigsym.dependence.joint_function import is_expandable, put
from sigsym.dependence.panels import DIGITS, gauss_rule, panels, slope_step, sure_digits, times
from sigsym.dependence.probing import BITS
from sigsym.dependence.spans import NoClosedFormError, T, is_less, spans

# Each is a coefficient, and a function of T for each component.
Products = list[tuple[Expr, list[Expr]]]

_MOST_PRODUCTS = 64
_STATES_PER_SET = 1000
_MOST_TERMS = 3000
_MOST_HALVINGS = 3
_ROUGHNESS = 1e-25


def products(expression: Expr, variables: Sequence[Symbol]) -> Products | None:
    """A function as a short sum of products with one factor for each variable, if it is one."""

    def split(node: Expr) -> list[list[Expr]]:
        if len(node.free_symbols.intersection(variables)) < 2:
            return [[node]]
        node = sympy.expand_power_base(sympy.expand_power_exp(node, False), False, True)
        if isinstance(node, sympy.exp):
            node = sympy.expand_power_exp(sympy.exp(sympy.expand_mul(node.exp)), False)
        if not (node.is_Add or node.is_Mul):
            raise NoClosedFormError
        result: list[list[Expr]] = [[]] if node.is_Mul else []
        for part in map(split, node.args):
            result = [a + b for a, b in product(result, part)] if node.is_Mul else result + part
            if len(result) > _MOST_PRODUCTS:
                raise NoClosedFormError
        return result

    try:
        found = split(expression)
    except NoClosedFormError:
        return None
    return [
        (
            Mul(*(f for f in factors if not f.has(*variables))),
            [put(Mul(*(f for f in factors if f.has(v))), {v: T}) for v in variables],
        )
        for factors in found
    ]


def joint_of_products(pair: SystemPair, terms: Products, digits: int | None) -> list[list[Expr]]:
    """Exact for polynomials and exponentials unless `digits` is given; else in floats."""
    what = f"the joint signature of {pair.n} unlike lifetimes counts as {{}} states"
    check("states", _STATES_PER_SET << pair.n, what)
    functions = list(dict.fromkeys(f for _, factors in terms for f in factors))
    if digits is None:
        try:
            return _joint(pair, terms, _Exactly(functions))
        except NoClosedFormError:
            pass
    if parameters := sympy.Tuple(*functions).free_symbols - {T}:
        raise InvalidInputError(
            "no closed form was found for the joint signature, so it needs numbers in place of "
            + listing(sorted(parameters, key=str))
        )
    with precision(BITS):
        calculus = _OnPanels(functions)
        for _ in range(_MOST_HALVINGS):
            rows = _joint(pair, terms, calculus)
            if calculus.was_smooth:
                return [
                    [sure_digits(p, min(digits or DIGITS, DIGITS)) for p in row] for row in rows
                ]
            calculus.halve()
    raise SigsymError("the integrals of the joint signature do not converge; use from_samples")


def _joint(pair: SystemPair, terms: Products, calculus: Any) -> list[list[Expr]]:
    parts: dict[tuple[int, int], list[Expr]] = defaultdict(list)
    for c, factors in terms:
        survivals, densities = zip(*map(calculus.functions.__getitem__, factors), strict=True)

        def flows(mask: int, density: Any, own: Any = densities) -> Iterator[tuple[int, int, Any]]:
            so_far = None if density is None else calculus.running(density)[0]
            for j in members(mask):
                yield j, mask ^ 1 << j, own[j] if so_far is None else so_far * own[j]

        for stops, by_set in pair.follow(flows, None).items():
            last = (reduce(mul, (survivals[i] for i in members(a)), f) for a, f in by_set.items())
            parts[stops].append(c * calculus.running(sum(last))[1])
    return [[tidy(total(parts[i, j])) for j in range(pair.n)] for i in range(pair.n)]


class _Sum(dict[tuple[int, int, Expr], Expr]):
    """Σ c t^a exp(r t) on each span of time, as {(span, a, r): c}."""

    @classmethod
    def of(cls, terms: Any) -> "_Sum":
        gathered = defaultdict(list)
        for key, c in terms:
            gathered[key].append(c)
        if len(gathered) > _MOST_TERMS:
            raise NoClosedFormError
        sums = ((key, Add(*parts)) for key, parts in gathered.items())
        return cls({key: c.expand() if c.is_number else c for key, c in sums if c != 0})

    def __add__(self, other: Any) -> "_Sum":
        return self.of([*self.items(), *other.items()]) if other else self

    __radd__ = __add__

    def __mul__(self, other: "_Sum") -> "_Sum":
        pairs = product(self.items(), other.items())
        return self.of(
            ((k, a + b, r + s), c * d) for ((k, a, r), c), ((m, b, s), d) in pairs if k == m
        )


class _Exactly:
    def __init__(self, functions: list[Expr]) -> None:
        pieces = {f: list(spans(f)) for f in functions}
        starts = {start for own in pieces.values() for start, _, _ in own}
        self.ends = [
            *sorted(starts, key=cmp_to_key(lambda a, b: 1 - 2 * is_less(a, b))),
            S.Infinity,
        ]
        self.functions = {
            f: (self._read(own), self._read([(a, b, -g.diff(T)) for a, b, g in own]))
            for f, own in pieces.items()
        }

    def _read(self, pieces: list[tuple[Expr, Expr, Expr]]) -> _Sum:
        terms = []
        for start, end, piece in pieces:
            if not is_expandable(piece):
                raise NoClosedFormError
            for (a, exponent), c in terms_in_time(piece).items():
                if not a.is_Integer or not 0 <= a < 100 or (r := (exponent / T).expand()).has(T):
                    raise NoClosedFormError
                terms += [((k, int(a), r), c) for k in range(*map(self.ends.index, (start, end)))]
        return _Sum.of(terms)

    def running(self, density: _Sum) -> tuple[_Sum, Expr]:
        """The integral up to t, and that over all time."""
        terms = []
        for (k, a, r), c in density.items():
            if r == 0:
                terms.append(((k, a + 1, r), c / (a + 1)))
            else:
                terms += [((k, a - i, r), -c * perm(a, i) / (-r) ** (i + 1)) for i in range(a + 1)]
        within, so_far = _Sum.of(terms), S.Zero
        for span, ends in enumerate(pairwise(self.ends)):
            before, after = (
                Add(*(c * t**a * sympy.exp(r * t) for (k, a, r), c in within.items() if k == span))
                if t != S.Infinity
                else S.Zero
                for t in ends
            )
            terms.append(((span, 0, S.Zero), so_far - before))
            so_far += after - before
        return _Sum.of(terms), so_far


class _OnPanels:
    """A function is an array of its values, with a row for each panel."""

    def __init__(self, functions: list[Expr]) -> None:
        self.curves = {f: BallFunction(f, [T]) for f in functions}
        # Unlike weights, so that no two factors cancel in the sum that guides the panels.
        weights = [arb(k + 2).sqrt() for k in range(len(functions))]

        def mixed(t: Ball) -> Ball:
            return sum(map(mul, weights, (curve(t) for curve in self.curves.values())))

        first, last = (mixed(arb(2) ** (sign * 2**19)) for sign in (-1, 1))

        def densities(t: Ball, width: Ball) -> list[Ball]:
            own = zip(weights, self.curves.values(), strict=True)
            return [w * _density(curve, t, width) / (first - last) for w, curve in own]

        found = panels(lambda t: (mixed(t) - last) / (first - last), densities)
        self._tabulate([(panel.start, panel.end) for panel in found])

    def halve(self) -> None:
        self._tabulate([half for a, b in self.ends for half in pairwise((a, (a + b) / 2, b))])

    def _tabulate(self, ends: list[tuple[Ball, Ball]]) -> None:
        import numpy as np

        self.ends, self.was_smooth = ends, True
        nodes = [(times(a, b), b - a) for a, b in ends]
        self.functions = {
            f: (
                np.array([[curve(t) for t in row] for row, _ in nodes], object),
                np.array([[w * _density(curve, t, w) for t in row] for row, w in nodes], object),
            )
            for f, curve in self.curves.items()
        }

    def running(self, density: Any) -> tuple[Any, Expr]:
        import numpy as np

        rule, values = gauss_rule(), arb_mat(density.T.tolist())
        self.was_smooth &= all(abs(c) < _ROUGHNESS for c in (rule.highest * values).entries())
        totals = np.cumsum(np.array([arb(0), *(rule.weights * values).entries()], object))
        within = np.array((rule.partial * values).tolist(), object).T
        return within + totals[:-1, None], Rational(rounded(totals[-1], 2 * DIGITS))


def _density(curve: BallFunction, t: Ball, width: Ball) -> Ball:
    step = slope_step(width)
    return (curve((t - t * step).mid()) - curve(t)) / step
