"""The only module that uses what SymPy does not document.

Each function here has no public counterpart, or only a much slower one. A new release of SymPy
may break any of them, so `pyproject.toml` bounds SymPy's version, and each has a test of its own.
"""

from collections.abc import Sequence
from typing import Any, TypeVar

from sympy import ZZ, CRootOf, Expr, Float, Mul, Poly, Rational, Symbol
from sympy.polys import rootoftools
from sympy.polys.densebasic import dup_strip
from sympy.polys.domains import Domain
from sympy.polys.polyclasses import DMP
from sympy.polys.rootisolation import dup_isolate_real_roots_sqf
from sympy.printing.printer import Printer

SomeSymbol = TypeVar("SomeSymbol", bound=Symbol)


def precision_of(number: Float) -> int:
    """The number of significant bits with which a float was made."""
    return number._prec


def mantissa_and_exponent(number: Float) -> tuple[int, int]:
    """The integers m and e for which the float is exactly m 2^e."""
    is_negative, mantissa, exponent, _ = number._mpf_
    return int(-mantissa if is_negative else mantissa), int(exponent)


def binary_magnitude(number: Float) -> int:
    """The least integer k with |number| < 2^k, for a float other than 0 and of any size."""
    mantissa, exponent = mantissa_and_exponent(number)
    return mantissa.bit_length() + exponent


def is_multiprecision(value: object) -> bool:
    """Whether this is a float of mpmath or of SymPy."""
    return hasattr(value, "_mpf_")


def float_from_mpmath(value: Any) -> Expr:
    """A real number of mpmath as SymPy's, at the precision of its context. A zero is exact."""
    return Expr._from_mpmath(value, value.context.prec)


def evaluated_to_bits(expression: Expr, bits: int) -> Expr:
    """The expression in floats, as an `_eval_evalf` method must return it."""
    return expression._evalf(bits)


def is_outermost(printer: Printer) -> bool:
    """Whether what is being printed is the whole expression, and so needs no brackets."""
    return printer._print_level == 1


def coprime_fraction(numerator: int, denominator: int) -> Rational:
    """A fraction in lowest terms, with a positive denominator. `Rational` would take a gcd."""
    return Rational.from_coprime_ints(numerator, denominator)


def product_in_order(factors: Sequence[Expr]) -> Expr:
    """The product of commuting factors that are already distinct and in SymPy's order.

    A number comes first, and the others are sorted by `Basic.compare`. `Mul` would sort them again.
    """
    return Mul._from_args(factors, is_commutative=True)


def uncached_symbol(kind: type[SomeSymbol], name: str, **assumptions: bool) -> SomeSymbol:
    """A new object of a subclass of `Symbol`, on which the subclass may set fields of its own.

    `Symbol.__new__` would return one shared object for all symbols of that name.
    """
    return Symbol.__xnew__(kind, name, **assumptions)


def poly_in_domain(descending: list[Any], domain: Domain, variable: Symbol) -> Poly:
    """The polynomial whose coefficients, highest first, are already elements of the domain.

    `Poly.from_list` would convert each of them twice.
    """
    return Poly.new(DMP.new(dup_strip(descending), domain, 0), variable)


def isolate_with_scaling(root: CRootOf) -> None:
    """Isolate the real roots of this root's polynomial, and leave them where SymPy will look.

    SymPy isolates them when it first needs a value, but approaches a large root in small steps,
    which can take hours. Its variant that rescales the polynomial is fast.
    """
    intervals = rootoftools._reals_cache
    if root.poly not in intervals:
        coefficients = root.poly.as_list(native=True)
        intervals[root.poly] = dup_isolate_real_roots_sqf(
            coefficients, ZZ, fast=True, blackbox=True
        )
