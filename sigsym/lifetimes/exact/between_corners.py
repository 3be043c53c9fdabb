"""The survival function and the density of a system, written out between the corners of its laws.

A copula needs this. As it is written, it may have no value once a component has surely failed.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise, product

import sympy
from sympy import Expr, S, oo

from sigsym.calculus.kinks import right_derivative
from sigsym.calculus.limits import Side, limit_at
from sigsym.calculus.pieces import split_if_possible
from sigsym.calculus.piecewise_integrals import as_piecewise
from sigsym.calculus.times import Span, T, in_order, is_before
from sigsym.core.errors import InvalidInputError
from sigsym.core.limits import check
from sigsym.core.powers import substitute
from sigsym.laws.law import Piece
from sigsym.lifetimes.survival.base import SystemSurvival

# Writing a case takes about as long as so many terms do.
_TERMS_IN_A_CASE = 1000

# Writes a function of `T` between two times, given the piece of each law that holds there.
Writer = Callable[[SystemSurvival, Sequence[Piece], Expr, Expr], list[Span]]


def survival_on(
    system: SystemSurvival, pieces: Sequence[Piece], start: Expr, end: Expr
) -> list[Span]:
    """The writer of S. A kink stays in the formula, unless time never reaches it."""
    pairs = zip(system.laws, pieces, strict=True)
    whole = Span(start, end, system.formula([law.survival_at(T, piece) for law, piece in pairs]))
    smooth = _between_kinks(system, whole)
    return smooth if len(smooth) == 1 else [whole]


def density_on(
    system: SystemSurvival, pieces: Sequence[Piece], start: Expr, end: Expr
) -> list[Span]:
    """The writer of -S', from the right. A kink of the copula splits the span."""
    pairs = list(zip(system.laws, pieces, strict=True))
    survivals = [law.survival_at(T, piece) for law, piece in pairs]
    if system.has_kinks:
        spans = _between_kinks(system, Span(start, end, system.formula(survivals)))
        return [span._replace(function=-right_derivative(span.function)) for span in spans]
    densities = [law.density_at(T, piece) for law, piece in pairs]
    return [Span(start, end, system.density_formula(survivals, densities))]


def _between_kinks(system: SystemSurvival, span: Span) -> list[Span]:
    """The smooth parts of a span, or the whole if the times of its kinks are not known."""
    may_split = system.has_kinks and system.has_positive_parameters
    return split_if_possible(span) if may_split else [span]


def spans_of(system: SystemSurvival, write: Writer, start: Expr = S.Zero) -> list[Span]:
    """A function from a time on. It is refused if symbols leave the order of the corners open."""
    corners = [corner for law in system.laws for corner in law.corners]
    later = in_order(corner for corner in corners if is_before(start, corner))
    spans = []
    for begin, end in pairwise([start, *later, oo]):
        spans += write(system, [law.piece_from(begin) for law in system.laws], begin, end)
    return spans


def at(system: SystemSurvival, write: Writer, time: Expr) -> Expr:
    """A function just after a time, in cases where symbols leave open which piece holds."""
    corners = [corner for law in system.laws for corner in law.corners]
    if time == 0 or all(value.is_number for value in (time, *corners)):
        pieces = [law.piece_from(time) for law in system.laws]
        first = write(system, pieces, time, oo)[0]
        return limit_at(first.function, time, Side.ABOVE)
    try:
        function = as_piecewise(spans_of(system, write))
    except InvalidInputError:
        function = _for_every_order(system, write)
    return substitute(function, {T: time})


def _for_every_order(system: SystemSurvival, write: Writer) -> Expr:
    """A case for each choice of one piece from every law."""
    count = math.prod(len(law.pieces) for law in system.laws)
    check("terms", count * _TERMS_IN_A_CASE, "the cases of the laws' supports count as {} terms")
    cases = []
    for pieces in product(*(law.pieces for law in system.laws)):
        condition = sympy.And(*(piece.end > T for piece in pieces if piece.end != oo))
        cases.append((as_piecewise(write(system, pieces, S.Zero, oo)), condition))
    return sympy.Piecewise(*cases)
