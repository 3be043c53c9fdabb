"""Rounds a bound on a probability so that it still holds."""

import math

from mpmath.libmp import dps_to_prec, from_rational
from sympy import Float, Rational

# Beyond this many nines, a float would be too long to read.
_MOST_NINES = 100


def rounded(value: Rational, digits: int, direction: int, as_float: bool) -> Rational | Float:
    """Down (-1), to the nearest (0) or up (1), keeping `digits` of the value and of 1 - value."""
    if value in (0, 1):
        return value
    nines, zeros = (
        max(math.floor(math.log10(value.q) - math.log10(part)), 0)
        for part in (value.q - value.p, value.p)
    )
    digits += min(nines, _MOST_NINES)
    scale = 10 ** (digits + zeros)
    offset = {-1: 0, 0: value.q // 2, 1: value.q - 1}[direction]
    numerator = (value.p * scale + offset) // value.q
    if not as_float:
        return Rational(numerator, scale)
    bits = dps_to_prec(digits)
    return Float(from_rational(numerator, scale, bits, "fnc"[direction + 1]), precision=bits)
