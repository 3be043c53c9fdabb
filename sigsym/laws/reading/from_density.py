"""A law from its density alone. Its tails are closed forms where the rules find them."""

from collections.abc import Sequence

import sympy
from sympy import Expr, S, Symbol

from sigsym.calculus.limits import Side, limit_at
from sigsym.calculus.pieces import smooth_spans
from sigsym.calculus.piecewise_integrals import integrals_to_end
from sigsym.calculus.times import Span, T
from sigsym.calculus.typed_floats import is_rounding
from sigsym.core.algebra import differs
from sigsym.core.errors import InvalidInputError, brief
from sigsym.laws.law import Law, Piece, law_on
from sigsym.laws.refusals import negative_lifetime, wrong_mass


def from_density_on(density: Expr, variable: Symbol, support: sympy.Set) -> Law:
    """The law with this density of a real variable, on an interval that may reach below 0."""
    if not isinstance(support, sympy.Interval):
        raise InvalidInputError(
            f"the support {brief(support)} is not one plain interval; give it as an Interval, "
            "with conditions in the density such as t < 2"
        )
    start = support.start
    if start.is_extended_negative:
        mirrored = smooth_spans(density.xreplace({variable: -T}), S.Zero, -start, may_solve=True)
        if support.end.is_extended_nonpositive or any(span.function != 0 for span in mirrored):
            raise negative_lifetime()
        start = S.Zero
    function = density.xreplace({variable: T})
    return from_density(smooth_spans(function, start, support.end, may_solve=True))


def from_density(spans: Sequence[Span]) -> Law:
    """The law with this density, on spans that follow each other."""
    occupied = [i for i, span in enumerate(spans) if span.function != 0]
    if not occupied:
        raise wrong_mass(S.Zero)
    spans = spans[occupied[0] : occupied[-1] + 1]
    if spans[0].start.is_extended_negative:
        raise negative_lifetime()
    tails = integrals_to_end(spans)
    mass = _mass(tails[0])
    pieces = []
    for span, tail in zip(spans, tails, strict=True):
        survival = tail.function / mass
        pieces.append(Piece(span.start, span.end, span.function / mass, survival, 1 - survival))
    return law_on(pieces)


def _mass(first_tail: Span) -> Expr:
    """What to divide by: 1, or a mass that misses 1 by the rounding of typed floats."""
    if first_tail.function.has(sympy.Integral):
        return S.One  # it is weighed when the law is tabulated
    mass = limit_at(first_tail.function, first_tail.start, Side.ABOVE)
    if mass.is_number and not is_rounding(mass - 1):
        raise wrong_mass(mass)
    if not differs(mass, 1):
        return S.One
    if not mass.is_number:
        raise wrong_mass(mass)
    return mass
