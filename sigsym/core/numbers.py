"""Users' numbers as exact SymPy objects."""

import math
import re
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from numbers import Integral, Real
from numbers import Rational as AnyRational
from typing import Any

import sympy
from flint import fmpq, fmpz
from mpmath.libmp import from_rational, prec_to_dps, round_nearest, to_rational
from sympy import Expr, Float, Integer, Rational

from sigsym.core.errors import ByInterface, InvalidInputError, Message, brief
from sigsym.core.sympy_internals import (
    coprime_fraction,
    float_from_mpmath,
    is_multiprecision,
    precision_of,
)

# A decimal such as -1.5e3: its sign, the digits before and after the point, and the exponent.
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([+-]?\d{1,5}))?", re.ASCII)
# The significant bits of Python's float, and the decimal digits that it always keeps.
DOUBLE_BITS = 53
DOUBLE_DIGITS = 15
# So many digits tell all doubles apart.
DISTINGUISHING_DIGITS = 17
# The significant bits of NumPy's float16 and float32. Longer floats are read as doubles.
_BITS_BY_BYTES = {2: 11, 4: 24}
# A fraction whose two parts have a product below this is short enough to have been typed.
_SHORT_FRACTION = 10**4


def exact(value: Any, what: str = "a value") -> Expr:
    """Read a number or an expression. A float stands for the shortest number that rounds to it.

    Here and below, `what` names the value in a refusal.
    """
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


def is_float(value: object) -> bool:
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
    return _BITS_BY_BYTES.get(getattr(value, "itemsize", 0), DOUBLE_BITS)


def digits_of(values: Iterable[Expr]) -> int | None:
    """The digits of the longest among those values that are floats, or None if none is."""
    bits = [precision_of(value) for value in values if value.is_Float]
    return prec_to_dps(max(bits)) if bits else None


def probability(value: Any, what: str) -> Expr:
    """Read a value that is not known to lie outside [0, 1]."""
    refuse_law(value, what)
    result = exact(value, what)
    if result.is_negative or (1 - result).is_negative:
        raise InvalidInputError(f"{what} is {brief(value)}; a probability lies between 0 and 1")
    return result


def refuse_law(value: Any, what: str) -> None:
    """Refuse the law of a lifetime where a probability is wanted."""
    if _is_law(value):
        raise InvalidInputError(
            f"{what} is {brief(value)}, which is the law of a lifetime and not a probability; for "
            "the system's reliability at a time t, call system.lifetime(law).survival(t), and for "
            "a component's, series(1).lifetime(law).survival(t)"
        )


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
    if not isinstance(value, bool):
        number = exact(value, what)
        if number.is_Integer and number >= least:
            return int(number)
    raise InvalidInputError(f"{what} is {brief(value)}; give a whole number from {least} up")


def rational(value: Any) -> Rational:
    """Turn a fraction that is already in lowest terms, from any library, into SymPy's."""
    return coprime_fraction(int(value.numerator), int(value.denominator))


def fraction(value: Rational) -> fmpq:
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
    """A fraction of least denominator from `low` to `high`.

    Its continued fraction follows those of the two ends, until a whole number lies between them.
    """
    quotients = []
    while low.ceil() > high:
        quotient = low.floor()
        quotients.append(quotient)
        low, high = 1 / (high - quotient), 1 / (low - quotient)
    result = fmpq(low.ceil())
    for quotient in reversed(quotients):
        result = quotient + 1 / result
    return result


def _is_law(value: Any) -> bool:
    """Whether this is a distribution. A random variable that stays below 1 is an uncertain number.

    So are 1 - X and exp(-X t), which fall as X grows.
    """
    if isinstance(value, sympy.Lambda | sympy.FunctionClass):
        return True
    if not isinstance(value, Expr):
        return hasattr(value, "sf") or hasattr(value, "ccdf")
    if value.is_Number:
        return False
    variables = [part for part in value.atoms(Expr) if _is_continuous_variable(part)]
    if not variables:
        return False
    greatest = value.xreplace({x: x.pspace.distribution.set.sup for x in variables})
    if value in variables:
        return not (greatest - 1).is_nonpositive
    return bool((greatest - 1).is_extended_positive)


def _is_continuous_variable(part: Expr) -> bool:
    """Whether this is such a variable of `sympy.stats`, which need not be loaded to tell."""
    return type(getattr(part, "pspace", None)).__name__ == "SingleContinuousPSpace"


def _exact_expression(value: Expr, what: str) -> Expr:
    """The expression with a fraction in the place of each float."""
    if isinstance(value, sympy.Poly):
        value = value.as_expr()
    if not _may_be_finite_and_real(value):
        raise InvalidInputError(f"{what} is {brief(value)}; give a finite real value")
    fractions = {}
    for number in value.atoms(Float):
        binary = Rational(number)
        fractions[number] = _shortest(Fraction(binary.p, binary.q), precision_of(number))
    return value.xreplace(fractions) if fractions else value


def _may_be_finite_and_real(value: Expr) -> bool:
    if value.is_Matrix or value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        return False
    return not value.is_number or value.is_real is not False


def _from_text(text: str, what: str) -> Rational:
    """Read a decimal, or one decimal over another. Unicode's minus and fraction slash count too."""
    above, slash, below = text.replace("−", "-").replace("⁄", "/").partition("/")
    numerator = _decimal(above)
    denominator = _decimal(below) if slash else fmpq(1)
    if numerator is None or denominator is None or denominator == 0:
        cause = f"{what} is {brief(text)}, which is not a number such as '3', '0.2' or '1/5'"
        raise InvalidInputError(
            Message(cause, ByInterface(python="for a symbol, pass a SymPy Symbol"))
        )
    return rational(numerator / denominator)


def _decimal(text: str) -> fmpq | None:
    """The value of a decimal, or None if the text is not one."""
    match = _DECIMAL.fullmatch(text.strip())
    if match is None:
        return None
    sign, before, after, exponent = match.groups()
    size = fmpq(fmpz(before + after)) * fmpq(10) ** (int(exponent or 0) - len(after))
    return -size if sign == "-" else size


def _shortest(value: Fraction, bits: int) -> Rational:
    """What a float most likely stands for: the simplest fraction, or a decimal of fewer digits.

    The simplest fraction alone would not do. For 0.999999999999, it is off in the fifth digit of
    its distance from 1.
    """
    simplest = _simplest(value, bits)
    size = abs(simplest.p) * simplest.q  # it has about as many digits as the fraction
    if value.denominator == 1 or size < _SHORT_FRACTION:
        return simplest
    decimal = _typed_decimal(value, bits)
    if decimal is not None and 10 ** len(decimal.as_tuple().digits) < size:
        return rational(Fraction(decimal))
    return simplest


def _typed_decimal(value: Fraction, bits: int) -> Decimal | None:
    """The decimal that rounds to this float, if one does within the digits that a float keeps."""
    context = Context(prec=int((bits - 1) * math.log10(2)))
    decimal = context.divide(value.numerator, value.denominator).normalize(context)
    as_float = from_rational(*decimal.as_integer_ratio(), bits, round_nearest)
    numerator, denominator = to_rational(as_float)
    return decimal if Fraction(int(numerator), int(denominator)) == value else None


def _simplest(value: Fraction, bits: int) -> Rational:
    """The fraction of least denominator that rounds to `value` in a float of `bits` bits."""
    if value.denominator == 1:
        return Integer(value.numerator)
    if value < 0:
        return -_simplest(-value, bits)
    exponent = value.numerator.bit_length() - value.denominator.bit_length()
    half_gap = Fraction(2) ** (exponent - bits)
    is_power_of_two = value.numerator == 1  # below one of those, the floats are twice as dense
    half_gap_below = half_gap / 2 if is_power_of_two else half_gap
    low = fmpq(*(value - half_gap_below).as_integer_ratio())
    high = fmpq(*(value + half_gap).as_integer_ratio())
    return rational(simplest_between(low, high))
