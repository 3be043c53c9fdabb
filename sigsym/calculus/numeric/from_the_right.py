"""A limit from the right, estimated from the values at three points."""

from collections.abc import Callable

from flint import arb

from sigsym.calculus.numeric.values import ZERO, power_of_two
from sigsym.core.balls import Ball, precision

# The points are each nearer by this many times the bits of accuracy.
_APPROACH = 5
# Their values count as equal if they agree in all but so many bits of the accuracy.
_LOST_BITS = 4
# They grow or shrink without end if the second step, in logarithms, is this share of the first.
_STEADY_CHANGE = 0.9


def limit_from_the_right(value_after: Callable[[Ball], Ball], accuracy: int) -> Ball | None:
    """The limit of a function as its argument, a distance, falls to 0; None if it is not clear.

    The distances shrink by equal factors. The values then agree, or else grow or shrink by factors
    that do not tend to 1. Each value must have `accuracy` bits.
    """
    distances = (power_of_two(-_APPROACH * step * accuracy) for step in (1, 2, 3))
    far, middle, near = map(value_after, distances)
    with precision(2 * accuracy):
        if near.is_zero() or abs(middle / near - 1) < power_of_two(_LOST_BITS - accuracy):
            return near
        if (near / middle).log() / (middle / far).log() > _STEADY_CHANGE:
            return near.sgn() * arb("inf") if abs(near) > abs(middle) else ZERO
    return None
