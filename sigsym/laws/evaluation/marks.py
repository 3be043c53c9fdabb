"""Times that mark where a law has its mass, at which an integral over its density is cut."""

from collections.abc import Sequence

from flint import arb
from sympy import Rational

from sigsym.calculus.numeric.cuts import growing_steps
from sigsym.calculus.numeric.quadrature import Cut, cuts_between
from sigsym.calculus.numeric.quantiles import quantile
from sigsym.calculus.numeric.values import ONE, power_of_two, probe
from sigsym.core.ball_functions import ball
from sigsym.core.balls import Ball
from sigsym.laws.evaluation.numeric_law import NumericLaw

_QUARTILE_BITS = 64
# The quartiles cannot show a smaller spread.
_LEAST_SPREAD = power_of_two(-60)


def marks_of(law: NumericLaw, least: Ball) -> list[Ball]:
    """Times in order, in growing steps from the median until the survival is below `least`."""
    early, median, late = (_quartile(law, k) - law.start for k in (1, 2, 3))
    spread = (late / early).log().abs_upper().min(ONE) if early > 0 else ONE
    marks = [(law.start + median).mid()]
    for step in growing_steps(spread.max(_LEAST_SPREAD).mid()):
        if step < 1:  # further down, the rule for a corner takes over
            marks.insert(0, (law.start + median * (-step).exp()).mid())
        marks.append((law.start + median * step.exp()).mid())
        if not probe(law.survival, marks[-1], noise=least / 2) > least:
            break
    return marks


def _quartile(law: NumericLaw, k: int) -> Ball:
    if law.law.weibull is None:
        return quantile(law.tails, Rational(k, 4), _QUARTILE_BITS)
    scale, shape = map(ball, law.law.weibull)
    return (scale * (-(1 - arb(k) / 4).log()) ** (1 / shape)).mid()


def shared_cuts(laws: Sequence[NumericLaw], least: Ball) -> list[Cut]:
    """Cuts for an integral over the densities of several laws. One mark may serve several."""
    marks_by_law = [marks_of(law, least) for law in laws]
    kept: list[Ball] = []
    for law, marks in zip(laws, marks_by_law, strict=True):
        neighbours = zip([law.start, *marks[:-1]], marks, [*marks[1:], marks[-1]], strict=True)
        for before, mark, after in neighbours:
            low = (before + mark) / 2
            high = (mark * after).sqrt()
            if not any(low < time <= high for time in kept):
                kept.append(mark)
    first = Cut(min((law.start for law in laws), key=arb.mid), True)
    last = Cut(max(marks[-1] for marks in marks_by_law), False)
    return cuts_between(first, last, kept, [corner for law in laws for corner in law.corners])
