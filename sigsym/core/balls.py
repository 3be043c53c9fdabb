"""Floats with proven digits, by Arb's ball arithmetic.

A ball is a midpoint and a radius that surely holds the true value. A computation on balls is
repeated at twice the precision until its results are narrow enough, so nothing has to foresee
how many digits cancel.
"""

import math
import os
import threading
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, TypeAlias

import flint
from mpmath.libmp import dps_to_prec, from_man_exp
from sympy import Expr, Float, S

from sigsym.core.errors import SigsymError

Ball: TypeAlias = Any  # flint.arb

MOST_BITS = 2**16
_GUARD_BITS = 12
_lock = threading.RLock()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):  # another thread may hold the lock at a fork
    os.register_at_fork(after_in_child=_renew_lock)


class precision:  # not from a generator, as it is entered at each node of an integral
    """Work on balls at this precision. FLINT has one for the process, so threads take turns."""

    __slots__ = ("before", "bits", "lock")

    def __init__(self, bits: int) -> None:
        self.bits, self.lock = bits, _lock

    def __enter__(self) -> None:
        self.lock.acquire()
        self.before, flint.ctx.prec = flint.ctx.prec, self.bits

    def __exit__(self, *error: object) -> None:
        flint.ctx.prec = self.before
        self.lock.release()


def bits_for(digits: int) -> int:
    """The relative accuracy that a ball needs to be rounded to so many digits."""
    return dps_to_prec(digits) + _GUARD_BITS


def doubling(accuracy: int, most_bits: int = MOST_BITS) -> Iterator[int]:
    """The precisions to try for results of `accuracy` bits, which may lose `most_bits` more."""
    bits = 64 * math.ceil(accuracy / 64 + 0.5)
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
    return Float(from_man_exp(mantissa, exponent, bits, "n"), precision=bits)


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
    vanishing: Collection[int] = ()
    for bits in doubling(accuracy, most_bits):
        with precision(bits):
            values = compute()
        unclear = {i for i, value in enumerate(values) if not is_narrow(value, accuracy)}
        if zeros and any(values[i].contains(0) for i in unclear):
            vanishing, zeros = set(zeros()), None
        if unclear.issubset(vanishing):
            return [S.Zero if i in unclear else rounded(v, digits) for i, v in enumerate(values)]
    raise unproven(values[min(unclear.difference(vanishing))], bits)


def unproven(value: Ball, bits: int) -> SigsymError:
    """The refusal for a ball that is still too wide at the highest precision."""
    cause = "cannot be told from 0" if value.is_finite() else "is not a finite real number"
    return SigsymError(
        f"a value {cause} at a precision of {bits:,} bits; give less extreme arguments, "
        "or exact ones for an exact result"
    )
