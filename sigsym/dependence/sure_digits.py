"""The precision of the integrals over a joint survival function, and the digits that they give."""

from sympy import Expr, Float, Rational, S

from sigsym.core.algebra import accurate
from sigsym.core.balls import Ball, rounded

# The working precision leaves room for a difference quotient.
BITS = 384
# A probability below this is taken to be 0.
NEGLIGIBLE = 1e-28
DIGITS = 20
# Many integrals are added with both signs, so a result has fewer sure decimals than each of them.
_SURE_DECIMALS = 22


def as_fraction(value: Ball) -> Rational:
    """An integral as a fraction, so that sums of many lose nothing more."""
    return Rational(rounded(value, 2 * DIGITS))


def sure_digits(value: Expr, digits: int = DIGITS) -> Expr:
    """A sum of such fractions as a float, with only the digits that are sure."""
    if not value.is_Rational:
        return value if value.is_Atom else accurate(value, digits)
    if value.is_Integer:
        return value
    significant = len(str(abs(value.p) * 10**_SURE_DECIMALS // value.q)) - 1
    return Float(value, min(digits, significant)) if significant else S.Zero
