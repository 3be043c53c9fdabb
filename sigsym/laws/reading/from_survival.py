"""A law from its survival function."""

from collections.abc import Sequence
from itertools import pairwise

import sympy
from sympy import Expr, S, exp, oo
from sympy.codegen.cfunctions import expm1
from sympy.core.function import AppliedUndef

from sigsym.calculus.limits import Side, limit_at
from sigsym.calculus.pieces import smooth_spans
from sigsym.calculus.piecewise_integrals import with_integrals_taken
from sigsym.calculus.times import Span, T
from sigsym.calculus.typed_floats import ROUNDING, is_rounding, with_exact_corners
from sigsym.core.algebra import differs
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.powers import with_protected_shapes
from sigsym.core.signs import is_finite
from sigsym.laws.families import as_weibull
from sigsym.laws.law import Law, Piece, law_on, transformed, weibull_law
from sigsym.laws.refusals import never_fails

_ESTIMATED_DIGITS = 20


def from_survival_function(survival: Expr, time: sympy.Symbol) -> Law:
    """The law with this survival function of `time`, from time 0 on."""
    function = with_protected_shapes(survival, {time: T})
    if function.has(sympy.floor, sympy.ceiling, sympy.frac, sympy.Mod):
        raise _jump("whole times")
    function = with_integrals_taken(function)
    if not survival.has(sympy.Float):
        return from_survival(smooth_spans(function, may_solve=True))
    spans = smooth_spans(with_exact_corners(function, T), may_solve=True)
    return from_survival(_ending_at_zero(spans))


def from_survival(spans: Sequence[Span]) -> Law:
    """The law with this survival function, which must go from 1 to 0 without a jump."""
    spans = _starting_at_one(spans)
    for before, after in pairwise(spans):
        from_below = limit_at(before.function, before.end, Side.BELOW)
        from_above = limit_at(after.function, after.start, Side.ABOVE)
        if _are_apart(from_below, from_above):
            raise _jump(brief(after.start))
    *earlier, last = spans
    if all(span.function == 1 for span in earlier):
        weibull = as_weibull(last.function.xreplace({T: T + last.start}))
        if weibull is not None:
            return transformed(weibull_law(*weibull), shift=last.start)
    if last.function != 0 and (not last.function.has(T) or last.function.diff(T).is_positive):
        raise never_fails()
    falling = [i for i, span in enumerate(spans) if span.function.has(T)]
    if not falling:
        raise _jump(brief(last.start))
    return law_on([_piece(span) for span in spans[falling[0] : falling[-1] + 1]])


def _piece(span: Span) -> Piece:
    survival = span.function
    failure = -expm1(survival.exp) if isinstance(survival, exp) else 1 - survival
    return Piece(span.start, span.end, -survival.diff(T), survival, failure)


def _starting_at_one(spans: Sequence[Span]) -> Sequence[Span]:
    """Divide by S(0) where it differs from 1 only by rounding, and refuse where it is further."""
    first = limit_at(spans[0].function, S.Zero, Side.ABOVE)
    if _are_apart(first, S.One):
        cure = "give P(T > t) for t from 0 up, as a Piecewise if it is 1 at first"
        if first == 0:
            cure = "it looks like a distribution function, so give 1 minus it"
        raise InvalidInputError(f"the survival function starts at {brief(first)}, not at 1; {cure}")
    if first.has(sympy.Integral) or not is_rounding(first - 1) or not differs(first, 1):
        return spans
    return [span._replace(function=span.function / first) for span in spans]


def _ending_at_zero(spans: list[Span]) -> list[Span]:
    """Subtract S(∞) where it differs from 0 only by the rounding of typed floats."""
    last = spans[-1].function
    if not last.is_Add or last.free_symbols != {T}:
        return spans
    rest = limit_at(last, oo, Side.BELOW)
    if rest == 0 or not is_rounding(rest):
        return spans
    return [span._replace(function=(span.function - rest) / (1 - rest)) for span in spans]


def _are_apart(a: Expr, b: Expr) -> bool:
    """Whether two limits can be shown to differ by more than rounding."""
    gap = a - b
    if gap is S.NaN or gap.has(AppliedUndef):
        return False
    if not is_finite(gap):
        return True
    if gap.is_number and gap.has(sympy.Integral):  # proving that it is 0 would take minutes
        gap = gap.evalf(_ESTIMATED_DIGITS, maxn=_ESTIMATED_DIGITS)
        return gap.is_Float and abs(gap) > ROUNDING
    return differs(gap, 0) and not is_rounding(gap)


def _jump(where: str) -> InvalidInputError:
    return InvalidInputError(
        f"the survival function jumps at {where}; signatures need continuous lifetimes, so that "
        "components never fail together"
    )
