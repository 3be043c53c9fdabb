"""The values of laws at many times, as arrays of doubles."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from sigsym.core.balls import Ball, is_narrow
from sigsym.core.numbers import DOUBLE_BITS
from sigsym.laws.evaluation.numeric_law import NumericLaw

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

# A ball within this of 0 is 0 as a double.
_UNDERFLOW = 1e-320


def tails_in_doubles(laws: Sequence[NumericLaw], times: Sequence[Ball]) -> "NDArray[float64]":
    """At [law, 0, time] the survival function, and at [law, 1, time] the distribution function."""
    import numpy as np

    table = [[list(map(as_double, law.tails(time))) for time in times] for law in laws]
    return np.ascontiguousarray(np.swapaxes(table, 1, 2))


def densities_in_doubles(laws: Sequence[NumericLaw], times: Sequence[Ball]) -> "NDArray[float64]":
    """At [law, time] the density."""
    import numpy as np

    return np.array([[as_double(law.density(time)) for time in times] for law in laws])


def as_double(value: Ball) -> float:
    """The nearest double, or nan if the ball is too wide to tell."""
    if is_narrow(value, DOUBLE_BITS):
        return float(value)
    return 0.0 if abs(value) < _UNDERFLOW else math.nan
