"""Users' numbers as exact SymPy objects."""

import math
import re
from decimal import Context, Decimal
from fractions import Fraction
from numbers import Integral, Real
from numbers import Rational as AnyRational
from typing import Any

import sympy
from flint import fmpq, fmpz
from mpmath.libmp import from_rational, to_rational
from sympy import Expr, Float, Integer, Rational

from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.sympy_internals import (
    coprime_fraction,
    float_from_mpmath,
    is_multiprecision,
    precision_of,
)

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([+-]?\d{1,5}))?", re.ASCII)
_DOUBLE_BITS = 53
# The significant bits of NumPy's float16 and float32. Longer floats are read as doubles.
_BITS_BY_BYTES = {2: 11, 4: 24}


def exact(value: Any, what: str = "a value") -> Expr:
    """Read a number or an expression. A float is the shortest number that rounds to it."""
    if isinstance(value, Rational):
        return value
    if isinstance(value, Expr):
        return _exact_expression(value, what)
    if isinstance(value, Integral):
        return Integer(int(value))
    if isinstance(value, AnyRational | fmpq | fmpz):
        return Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal):
        return _from_text(str(value), what)
    if is_multiprecision(value):
        return exact(float_from_mpmath(value), what)
    if isinstance(value, Real) and math.isfinite(value):
        return _shortest(Fraction(float(value)), significant_bits(value))
    raise InvalidInputError(
        f"{what} is {brief(value)}, not a finite real number; give a number such as 0.2 or '1/5', "
        "or a SymPy expression"
    )


def is_float(value: Any) -> bool:
    """Whether the user brought a float, and so expects one back."""
    if isinstance(value, sympy.Basic):
        return bool(value.has(Float))
    return isinstance(value, Real) and not isinstance(value, AnyRational)


def significant_bits(value: Any) -> int:
    """The precision of a float of Python, NumPy, mpmath or SymPy."""
    if isinstance(value, Float):
        return precision_of(value)
    if is_multiprecision(value):
        return value.context.prec
    return _BITS_BY_BYTES.get(getattr(value, "itemsize", 0), _DOUBLE_BITS)


def probability(value: Any, what: str) -> Expr:
    """Read a value that is not known to lie outside [0, 1]."""
    result = exact(value, what)
    if result.is_negative or (1 - result).is_negative:
        raise InvalidInputError(f"{what} is {brief(value)}; a probability lies between 0 and 1")
    return result


def positive(value: Any, what: str) -> Expr:
    """Read a value that is not known to be 0 or less."""
    number = exact(value, what)
    if number.is_positive is False:
        raise InvalidInputError(
            f"{what} is {brief(value)}; it must be positive, so give a number above 0"
        )
    return number


def whole(value: Any, what: str, least: int = 1) -> int:
    """Read a whole number that is at least `least`."""
    number = None if isinstance(value, bool) else exact(value, what)
    if number is None or not number.is_Integer or number < least:
        raise InvalidInputError(f"{what} is {brief(value)}; give a whole number from {least} up")
    return int(number)


def rational(value: Any) -> Rational:
    """Turn a fraction that is already in lowest terms, from any library, into SymPy's."""
    return coprime_fraction(int(value.numerator), int(value.denominator))


def fraction(value: Rational) -> Any:
    """Turn SymPy's fraction into FLINT's."""
    return fmpq(value.p, value.q)


def digits(value: int) -> str:
    """Write an integer of any length; `str` stops at 4,300 digits."""
    return str(fmpz(value))


def binomials(n: int) -> list[int]:
    """The row C(n, 0), ..., C(n, n)."""
    row = [1]
    for k in range(n):
        row.append(row[-1] * (n - k) // (k + 1))
    return row


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """A fraction of least denominator between the two."""
    wholes = []
    while low.ceil() > high:
        wholes.append(low.floor())
        low, high = 1 / (high - wholes[-1]), 1 / (low - wholes[-1])
    result = fmpq(low.ceil())
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result


def _exact_expression(value: Expr, what: str) -> Expr:
    if isinstance(value, sympy.Poly):
        value = value.as_expr()
    if (
        value.is_Matrix
        or value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo)
        or (value.is_number and value.is_real is False)
    ):
        raise InvalidInputError(f"{what} is {brief(value)}; give a finite real value")
    floats = {}
    for number in value.atoms(Float):
        binary = Rational(number)
        floats[number] = _shortest(Fraction(binary.p, binary.q), precision_of(number))
    return value.xreplace(floats) if floats else value


def _from_text(text: str, what: str) -> Rational:
    parts = [part.strip() for part in text.replace("−", "-").replace("⁄", "/").split("/")]
    matches = [_DECIMAL.fullmatch(part) for part in parts]
    values = [_decimal(match) for match in matches if match]
    if len(values) != len(parts) or len(values) > 2 or 0 in values[1:]:
        raise InvalidInputError(
            f"{what} is {brief(text)}, which is not a number such as '3', '0.2' or '1/5'; "
            "for a symbol, pass a SymPy Symbol"
        )
    return rational(values[0] / values[1] if len(values) == 2 else values[0])


def _decimal(match: re.Match[str]) -> Any:
    sign, before, after, exponent = match.groups()
    size = fmpq(fmpz(before + after)) * fmpq(10) ** (int(exponent or 0) - len(after))
    return -size if sign == "-" else size


def _shortest(value: Fraction, bits: int) -> Rational:
    """The simplest fraction, or the decimal that was typed if that has fewer digits.

    The simplest fraction for 0.999999999999 is off in the fifth digit of its distance from 1.
    """
    simplest = _simplest(value, bits)
    if value.denominator == 1 or (size := abs(simplest.p) * simplest.q) < 10**4:
        return simplest
    sure = Context(prec=int((bits - 1) * math.log10(2)))
    decimal = sure.divide(value.numerator, value.denominator).normalize(sure)
    typed = Fraction(decimal)
    rounded = from_rational(typed.numerator, typed.denominator, bits, "n")
    is_typed = Fraction(*map(int, to_rational(rounded))) == value
    return rational(typed) if is_typed and 10 ** len(decimal.as_tuple().digits) < size else simplest


def _simplest(value: Fraction, bits: int) -> Rational:
    """The fraction of least denominator that rounds to `value` in a float of `bits` bits."""
    if value.denominator == 1:
        return Integer(value.numerator)
    if value < 0:
        return -_simplest(-value, bits)
    exponent = value.numerator.bit_length() - value.denominator.bit_length()
    half_gap = Fraction(2) ** (exponent - bits)
    low = value - (half_gap / 2 if value.numerator == 1 else half_gap)
    high = value + half_gap
    return rational(simplest_between(*(fmpq(*end.as_integer_ratio()) for end in (low, high))))
