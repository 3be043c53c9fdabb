"""The law of a sum of independent lifetimes, as for a unit with a spare in cold standby."""

from collections.abc import Sequence
from functools import reduce
from itertools import pairwise

import sympy
from sympy import Expr, S, oo

from sigsym.calculus.exponential_sums import ExponentialSum, elementary_sum
from sigsym.calculus.times import Span, T, in_order, is_before
from sigsym.core.powers import protected
from sigsym.laws.families import as_generalized_gamma
from sigsym.laws.law import Law, Piece, law_on
from sigsym.laws.reading.from_density import from_density
from sigsym.laws.reading.named import gamma_law

# Two densities with more pairs of terms are convolved by quadrature.
_MOST_PAIRS = 2000

# A density as a sum of functions g(t - s) that each set in at a time s: each g, by its s.
Onsets = dict[Expr, ExponentialSum]


def sum_of_laws(laws: Sequence[Law]) -> Law:
    """Join the laws in closed form wherever there is one, and leave the rest to quadrature."""
    unjoined: list[Law] = []
    for law in laws:
        for i, other in enumerate(unjoined):
            joined = _gamma_sum(law, other) or _elementary_sum(law, other)
            if joined is not None:
                unjoined[i] = joined
                break
        else:
            unjoined.append(law)
    return reduce(_sum_without_formulas, unjoined)


def _corners_of_sum(first: Law, second: Law) -> list[Expr]:
    """The sums of the corners of the two supports, with the ends of the sum's support."""

    def ends(law: Law) -> list[Expr]:
        return [law.support[0].start, *(piece.end for piece in law.support)]

    return in_order(oo if oo in (a, b) else a + b for a in ends(first) for b in ends(second))


def _sum_without_formulas(first: Law, second: Law) -> Law:
    spans = pairwise(_corners_of_sum(first, second))
    return law_on([Piece(a, b, S.NaN, S.NaN, S.NaN) for a, b in spans], parts=(first, second))


def _gamma_sum(first: Law, second: Law) -> Law | None:
    """Gamma laws of one scale add their shapes."""
    if first.corners or second.corners:
        return None
    own = as_generalized_gamma(first.pieces[0].density)
    other = as_generalized_gamma(second.pieces[0].density)
    if own is None or other is None:
        return None
    if own.shape != 1 or other.shape != 1 or own.rate != other.rate:
        return None
    shape = own.degree.doit() + other.degree.doit() + 2
    return gamma_law(protected(shape), 1 / own.rate)


def _elementary_sum(first: Law, second: Law) -> Law | None:
    """The convolution of two densities made of polynomials and exponentials, onset by onset."""
    own = _onsets(first)
    other = _onsets(second)
    if own is None or other is None:
        return None
    if sum(map(len, own.values())) * sum(map(len, other.values())) > _MOST_PAIRS:
        return None
    parts = [(s + u, f.convolved(g)) for s, f in own.items() for u, g in other.items() if f and g]
    spans = []
    for start, end in pairwise(_corners_of_sum(first, second)):
        begun = [part.at(T - onset) for onset, part in parts if not is_before(start, onset)]
        density = sympy.Add(*begun)
        collected = elementary_sum(density)
        spans.append(Span(start, end, collected.at(T) if collected else density))
    return from_density(spans)


def _onsets(law: Law) -> Onsets | None:
    onsets = {}
    before = S.Zero
    for piece in law.pieces:
        change = elementary_sum((piece.density - before).xreplace({T: T + piece.start}))
        if change is None:
            return None
        onsets[piece.start] = change
        before = piece.density
    return onsets
