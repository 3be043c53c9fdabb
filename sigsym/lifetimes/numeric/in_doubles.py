"""Many times at once on a large diagram: one fold, whose values are arrays of doubles.

The tails are sums of positive terms, so each layer adds at most two roundings. The density has
differences, so beside it the fold carries the same sum with the size of their terms. A result is
nan wherever doubles do not suffice.
"""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from sympy import Expr

from sigsym.core.ball_functions import ball
from sigsym.core.balls import Ball, is_narrow, precision
from sigsym.core.numbers import DOUBLE_BITS
from sigsym.diagram.folding.tails import Wire, fold_density, fold_tail
from sigsym.laws.evaluation.numeric_law import NumericLaw
from sigsym.lifetimes.survival.by_component import SurvivalByComponent

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

    Doubles = NDArray[float64]

_LAW_BITS = 192
# A ball within this of 0 is 0 as a double.
_UNDERFLOW = 1e-320
# A smaller result may have lost digits to terms that underflowed.
_SMALLEST_RESULT = 1e-280
# A density is kept if the terms of its differences are at most this many times as large.
_MOST_CANCELLED = 100


def survivals(
    system: SurvivalByComponent, laws: Sequence[NumericLaw], times: Sequence[Expr]
) -> "Doubles":
    """The survival function at each time."""
    import numpy as np

    leaves = system.by_component([_tabulated(law.tails, times) for law in laws])
    with np.errstate(all="ignore"):
        return _trusted(fold_tail(system.diagram, leaves, 1.0, may_subtract=lambda works: False))


def densities(
    system: SurvivalByComponent, laws: Sequence[NumericLaw], times: Sequence[Expr]
) -> "Doubles":
    """The density at each time."""
    return _survivals_and_densities(system, laws, times)[1]


def hazards(
    system: SurvivalByComponent, laws: Sequence[NumericLaw], times: Sequence[Expr]
) -> "Doubles":
    """The hazard at each time."""
    survival, density = _survivals_and_densities(system, laws, times)
    return density / survival


def _survivals_and_densities(
    system: SurvivalByComponent, laws: Sequence[NumericLaw], times: Sequence[Expr]
) -> tuple["Doubles", "Doubles"]:
    import numpy as np

    def wire(law: NumericLaw) -> Wire:
        """Its density has two rows: the value, and the size of the terms."""
        survival, failure, density = _tabulated(lambda t: (*law.tails(t), law.density(t)), times)
        return survival, failure, np.array([density, density])

    def criticality(low: Wire, high: Wire) -> "Doubles":
        """The gap between the children, in the tail in which both are small; and their size."""
        gap = np.where(high[0] < low[1], high[0] - low[0], low[1] - high[1])
        return np.array([gap, np.minimum(high[0], low[1])]).reshape(2, -1)

    leaves = system.by_component([wire(law) for law in laws])
    with np.errstate(all="ignore"):
        survival, _, (density, size) = fold_density(system.diagram, leaves, 1.0, criticality)
        is_accurate = (density > _SMALLEST_RESULT) & (size < _MOST_CANCELLED * density)
        return _trusted(survival), np.where(is_accurate, density, np.nan)


def _trusted(probabilities: "Doubles") -> "Doubles":
    import numpy as np

    return np.where(probabilities > _SMALLEST_RESULT, np.minimum(probabilities, 1), np.nan)


def _tabulated(
    functions: Callable[[Ball], Sequence[Ball]], times: Sequence[Expr]
) -> list["Doubles"]:
    """An array for each function, with its value at each time."""
    import numpy as np

    with precision(_LAW_BITS):
        rows = [[_double(value) for value in functions(ball(time))] for time in times]
    return list(np.array(rows).T)


def _double(value: Ball) -> float:
    if is_narrow(value, DOUBLE_BITS):
        return float(value)
    return 0.0 if abs(value) < _UNDERFLOW else math.nan
