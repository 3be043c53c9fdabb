"""The constants and the small chores that all the numerical methods share."""

from collections.abc import Callable
from typing import NamedTuple

from flint import arb
from sympy import Expr

from sigsym.core.ball_functions import ball
from sigsym.core.balls import Ball, doubling, precision

TimeFunction = Callable[[Ball], Ball]

ZERO = arb(0)
ONE = arb(1)
# No power of time brings a value back from below this.
VANISHING = arb((1, -(2**40)))
# The least positive double is 2^-1074.
UNDERFLOW = arb((1, -1080))
# A corner is held to this precision, which limits how near to one a time may come.
FINE_BITS = 2**13

_PROBE_ACCURACY = 10
_LOWEST_PROBING_BITS = 64
_HIGHEST_PROBING_BITS = 1024


class Tails(NamedTuple):
    """The probabilities that a lifetime is above a time, and that it is not.

    They add up to 1, but each is kept, because 1 minus the other would lose a small one's digits.
    """

    survival: Ball
    failure: Ball


def power_of_two(exponent: int) -> Ball:
    """2^exponent, exactly."""
    return arb((1, exponent))


def fine(time: Expr) -> Ball:
    """An exact time as a ball that is narrow enough for every working precision."""
    with precision(FINE_BITS):
        return ball(time)


def probe(function: TimeFunction, time: Ball, log_step: Ball = ZERO, noise: Ball = ZERO) -> Ball:
    """A function at time · exp(log_step), to a few digits or to within the noise if possible."""
    for bits in doubling(_LOWEST_PROBING_BITS, _HIGHEST_PROBING_BITS):
        with precision(bits):
            value = function(time * log_step.exp())
            is_accurate = value.rel_accuracy_bits() > _PROBE_ACCURACY or value.rad() <= noise
            if value.is_finite() and is_accurate:
                break
    return value
