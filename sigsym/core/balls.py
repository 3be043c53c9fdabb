"""Floats with proven digits, by Arb's ball arithmetic.

A ball is a midpoint and a radius that surely holds the true value. A computation on balls is
repeated at twice the precision until its results are narrow enough, so nothing has to foresee
how many digits cancel.
"""

import math
import os
import threading
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import TypeAlias

import flint
from mpmath.libmp import dps_to_prec, from_man_exp, round_nearest
from sympy import Expr, Float, S

from sigsym.core.errors import SigsymError

Ball: TypeAlias = flint.arb

# A computation may lose so many bits to cancellation before it is refused.
MOST_BITS = 2**16
# A ball must fix so many bits beyond the digits asked for, so that its midpoint rounds well.
_GUARD_BITS = 12
# Arb computes in machine words, so a precision is rounded up to whole ones at no cost.
_WORD_BITS = 64
# The first precision exceeds the accuracy by at least this, for the round-off on the way.
_SPARE_BITS = 32

_lock = threading.RLock()


def _renew_lock() -> None:
    """Give a forked process a free lock, since another thread may have held it at the fork."""
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


class precision:
    """A `with` block in which balls are computed to so many bits.

    FLINT has one precision for the whole process, so threads take turns. This is a class since it
    is entered at each node of an integral, where `contextmanager` would be too slow.
    """

    __slots__ = ("before", "bits", "lock")

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.lock = _lock

    def __enter__(self) -> None:
        self.lock.acquire()
        self.before = flint.ctx.prec
        flint.ctx.prec = self.bits

    def __exit__(self, *error: object) -> None:
        flint.ctx.prec = self.before
        self.lock.release()


def bits_for(digits: int) -> int:
    """The relative accuracy that a ball needs to be rounded to so many digits."""
    return dps_to_prec(digits) + _GUARD_BITS


def doubling(accuracy: int, most_bits: int = MOST_BITS) -> Iterator[int]:
    """The precisions to try for results of `accuracy` bits, which may lose `most_bits` more."""
    bits = _WORD_BITS * math.ceil((accuracy + _SPARE_BITS) / _WORD_BITS)
    while bits < accuracy + most_bits:
        yield bits
        bits *= 2
    yield accuracy + most_bits


def is_narrow(value: Ball, accuracy: int) -> bool:
    """Whether the ball is exactly 0, or fixes the leading `accuracy` bits of its value."""
    return bool(value.is_finite() and value.rel_accuracy_bits() >= accuracy)


def rounded(value: Ball, digits: int) -> Expr:
    """The float nearest to the midpoint, or the exact 0."""
    mantissa, exponent = map(int, value.mid().man_exp())
    if not mantissa:
        return S.Zero
    bits = dps_to_prec(digits)
    return Float(from_man_exp(mantissa, exponent, bits, round_nearest), precision=bits)


def proven(
    compute: Callable[[], Sequence[Ball]],
    digits: int,
    zeros: Callable[[], Collection[int]] | None = None,
    most_bits: int = MOST_BITS,
) -> list[Expr]:
    """The results of `compute` as floats of `digits` proven digits.

    `compute` must make its balls anew at each call, since the precision differs. No ball of
    positive radius proves a 0, so `zeros` may give the places of the results that truly vanish.
    It is asked at most once, and only if a result cannot be told from 0 at first.
    """
    accuracy = bits_for(digits)
    vanishing: set[int] = set()
    for bits in doubling(accuracy, most_bits):
        with precision(bits):
            values = compute()
        unclear = {i for i, value in enumerate(values) if not is_narrow(value, accuracy)}
        if zeros and any(values[i].contains(0) for i in unclear):
            vanishing = set(zeros())
            zeros = None
        if unclear <= vanishing:
            return [S.Zero if i in unclear else rounded(v, digits) for i, v in enumerate(values)]
    raise unproven(values[min(unclear - vanishing)], bits)


def unproven(value: Ball, bits: int) -> SigsymError:
    """The refusal for a ball that is still too wide at the highest precision."""
    cause = "cannot be told from 0" if value.is_finite() else "is not a finite real number"
    return SigsymError(
        f"a value {cause} at a precision of {bits:,} bits; give less extreme arguments, "
        "or exact ones for an exact result"
    )
