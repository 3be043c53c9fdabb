"""Splits a function of time wherever a Max, a Min, an absolute value or a condition switches.

Each such switch depends on the sign of one expression, its gap: for Max(a, b) and for a < b that
is a - b. The innermost switches are settled first, on each span between the roots of their gaps.
"""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import sympy
from sympy import Basic, Expr, S, oo
from sympy.core.relational import Relational

from sigsym.calculus.times import Span, T, in_order, is_before
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.expansion import is_expandable
from sigsym.core.powers import power, substitute
from sigsym.core.signs import known_sign

SWITCHES = (sympy.Max, sympy.Min, sympy.Abs, sympy.Heaviside, sympy.sign, Relational)
# A time so short that it only breaks ties: Max(T - LEAD, T) is T. It stays in the pieces.
LEAD = sympy.Dummy("lead", positive=True)


class _Signs(NamedTuple):
    """The roots of a gap within a span, in order, and its sign before, between and after them."""

    roots: list[Expr]
    signs: list[int]


def smooth_spans(
    function: Expr, start: Expr = S.Zero, end: Expr = oo, *, may_solve: bool = False
) -> list[Span]:
    """The branches of a function of `T` between two times from 0 up.

    It is refused if the times at which it switches are not found. With `may_solve`, SymPy's solver
    gets the gaps that our rules miss. That may take long, so it is for a caller with no other way.
    """
    spans: list[Span] = []
    for span in _split(Span(start, end, function), may_solve):
        if span.function is S.NaN:
            raise _unknown_case(function, span.start)
        if spans and spans[-1].function == span.function:
            spans[-1] = spans[-1]._replace(end=span.end)
        else:
            spans.append(span)
    return spans


def split_if_possible(span: Span) -> list[Span]:
    """The smooth parts of a span, or the whole if the times at which it switches are not found."""
    try:
        return smooth_spans(span.function, span.start, span.end)
    except InvalidInputError:
        return [span]


def innermost(switches: Iterable[Basic]) -> list[Basic]:
    """Those of some switches that hold none of the others, in a fixed order."""
    given = sorted(switches, key=sympy.default_sort_key)
    return [switch for switch in given if not any(arg.has(*given) for arg in switch.args)]


def gap_of(switch: Basic) -> Expr:
    """The expression whose sign settles a switch, or the first two arguments of a Max or a Min."""
    if isinstance(switch, sympy.Max | sympy.Min | Relational):
        return switch.args[0] - switch.args[1]
    return switch.args[0]


def settled(switch: Basic, sign: int) -> Basic:
    """What a switch comes to where its gap has this sign."""
    if isinstance(switch, Relational):
        return switch.func(sign, 0)
    if isinstance(switch, sympy.Abs):
        return sign * switch.args[0]
    if isinstance(switch, sympy.Heaviside | sympy.sign):
        return switch.func(sign, *switch.args[1:])
    first, second, *rest = switch.args
    first_wins = (sign > 0) == isinstance(switch, sympy.Max)
    return switch.func(first if first_wins else second, *rest)


def _split(span: Span, may_solve: bool) -> list[Span]:
    """Settle the innermost switches, and then in each part those around them."""
    patterns = {}
    for switch in _switches_to_settle(span.function):
        patterns[switch] = _signs(span._replace(function=gap_of(switch)), may_solve)
    if not patterns:
        return [span]
    corners = in_order(root for pattern in patterns.values() for root in pattern.roots)
    passed: set[Expr] = set()
    parts = []
    for start, end in pairwise([span.start, *corners, span.end]):
        passed.add(start)
        if start in corners and not is_before(start, end):  # one time, written in two ways
            continue
        verdicts = {
            switch: settled(switch, pattern.signs[len(passed.intersection(pattern.roots))])
            for switch, pattern in patterns.items()
        }
        parts += _split(Span(start, end, substitute(span.function, verdicts)), may_solve)
    return parts


def _switches_to_settle(function: Expr) -> list[Basic]:
    """The innermost switches in time, and those in parameters whose sign is known."""
    switches = function.atoms(*SWITCHES)
    return innermost(s for s in switches if s.has(T, LEAD) or _is_known(s, function))


def _is_known(switch: Basic, function: Expr) -> bool:
    """Whether the parameters alone settle a switch. The variable of an integral is no parameter."""
    return switch.free_symbols <= function.free_symbols and known_sign(gap_of(switch)) != 0


def _signs(gap: Span, may_solve: bool) -> _Signs:
    """Where a gap changes sign, by the first rule that applies."""
    function = _without_lead(gap.function)
    if function == 0:
        return _Signs([], [0])
    if sign := known_sign(function):
        return _Signs([], [sign])
    crossing = _single_crossing(function)
    if crossing is not None:
        root, sign_after = crossing
        if not is_before(gap.start, root):
            return _Signs([], [sign_after])
        if not is_before(root, gap.end):
            return _Signs([], [-sign_after])
        return _Signs([root], [-sign_after, sign_after])
    if may_solve:
        return _solved(gap._replace(function=function))
    raise _unknown_roots(function)


def _without_lead(gap: Expr) -> Expr:
    """An expression in `T` alone that has the sign of the gap when `LEAD` is small."""
    if not gap.has(LEAD):
        return gap
    if not is_expandable(gap):
        raise _unknown_roots(gap)
    at_zero = substitute(gap, {LEAD: S.Zero}).expand()
    return at_zero if at_zero != 0 else substitute(gap.diff(LEAD), {LEAD: S.Zero})


def _single_crossing(gap: Expr) -> tuple[Expr, int] | None:
    """The one root of a gap, and its sign after that, found by undoing monotone functions."""
    constant, rest = gap.as_independent(T, as_Add=True)
    factor, inner = sympy.factor_terms(rest).as_independent(T, as_Add=False)
    factor_sign = known_sign(factor)
    if not rest.has(T) or not factor_sign:
        return None
    value = -constant / factor
    if inner == T:
        return value, factor_sign
    simpler = _with_same_sign(inner, value)
    crossing = None if simpler is None else _single_crossing(simpler)
    if crossing is None:
        return None
    root, sign_after = crossing
    return root, factor_sign * sign_after


def _with_same_sign(function: Expr, value: Expr) -> Expr | None:
    """A simpler expression that has the sign of function - value at every time."""
    if isinstance(function, sympy.log):
        return function.args[0] - sympy.exp(value)
    if function.is_Mul and value == 0:
        signs = [known_sign(factor) for factor in function.args]
        if signs.count(0) != 1:
            return None
        unsigned = function.args[signs.index(0)]
        return math.prod(sign for sign in signs if sign) * unsigned
    if function.is_Add:
        return _sum_with_same_sign(function - value)
    base, exponent = function.as_base_exp()
    if exponent == 1 or known_sign(base) != 1 or known_sign(value) != 1:
        return None
    if not base.has(T):
        return exponent * sympy.log(base) - sympy.log(value)
    if exponent.has(T):
        return None
    return known_sign(exponent) * (base - power(value, 1 / exponent))


def _sum_with_same_sign(total: Expr) -> Expr | None:
    """A sum with at most one term in time. One of two such terms is divided out."""
    terms = sympy.Add.make_args(total)
    varying = [term for term in terms if term.has(T)]
    if len(varying) == 1:
        return total
    if len(terms) != 2 or not known_sign(varying[0]):
        return None
    first, second = varying
    return known_sign(first) * (1 + sympy.powsimp(sympy.expand_power_base(second / first)))


def _solved(gap: Span) -> _Signs:
    """The roots and the poles from SymPy's solver, and the sign at one time between each two."""
    changes = _zeros(gap.function) + _zeros(sympy.denom(sympy.together(gap.function)))
    roots = in_order(t for t in changes if is_before(gap.start, t) and is_before(t, gap.end))
    signs = []
    for start, end in pairwise([gap.start, *roots, gap.end]):
        value = substitute(gap.function, {T: Span(start, end, gap.function).inner_time})
        sign = known_sign(value)
        if value != 0 and not sign:
            raise _unknown_case(gap.function, start)
        signs.append(sign)
    return _Signs(roots, signs)


def _zeros(function: Expr) -> list[Expr]:
    if known_sign(function) or not function.has(T):
        return []
    solutions = sympy.solveset(function, T, S.Reals)
    if not isinstance(solutions, sympy.FiniteSet) and solutions != S.EmptySet:
        raise _unknown_roots(function)
    return list(solutions)


def _as_typed(function: Expr) -> str:
    return brief(function.xreplace({T: sympy.Symbol("t")}))


def _unknown_roots(gap: Expr) -> InvalidInputError:
    return InvalidInputError(
        f"the times at which {_as_typed(gap)} changes sign are not known; write the law as a "
        "Piecewise with conditions such as t < 2"
    )


def _unknown_case(function: Expr, time: Expr) -> InvalidInputError:
    return InvalidInputError(
        f"it is not known which case of {_as_typed(function)} holds after {brief(time)}; end a "
        "Piecewise with (value, True), and use conditions such as t < 2"
    )
