"""The signs of expressions, where a symbol of no declared sign counts as positive.

Rates, scales and shapes are positive, and users seldom declare that.
"""

import sympy
from sympy import Basic, Expr, oo
from sympy.core.function import AppliedUndef

from sigsym.core.algebra import sign_of

_NOT_FINITE = (sympy.nan, sympy.zoo, oo, -oo)


def positive_symbols(value: Basic) -> dict[Expr, Expr]:
    """A new positive symbol for each symbol of the value that has no declared sign."""
    return {
        symbol: sympy.Dummy(positive=True)
        for symbol in sorted(value.free_symbols, key=sympy.default_sort_key)
        if symbol.is_positive is None and not symbol.is_nonpositive
    }


def as_positive(value: Basic) -> Basic:
    """The value with positive symbols in place of those that have no declared sign."""
    return value.xreplace(positive_symbols(value))


def known_sign(value: Expr) -> int:
    """1 if the value is positive, -1 if it is negative, and 0 if it is 0 or of unknown sign."""
    if is_number(value) and not value.is_Atom and not value.has(sympy.I, *_NOT_FINITE):
        return sign_of(value)
    signed = as_positive(value)
    if signed.is_extended_positive:
        return 1
    return -1 if signed.is_extended_negative else 0


def is_number(value: Expr) -> bool:
    """Whether this has a numeric value. SymPy says so of an undefined function's integral too."""
    return bool(value.is_number) and not value.has(AppliedUndef)


def is_finite(value: Basic) -> bool:
    """Whether no part of the value is infinite or undefined, except for a limit of integration."""
    if isinstance(value, sympy.Integral):
        ends = (end for limit in value.limits for end in limit[1:] if end not in (oo, -oo))
        return is_finite(value.function) and all(map(is_finite, ends))
    if value in _NOT_FINITE or isinstance(value, sympy.AccumBounds):
        return False
    if isinstance(value, sympy.expint) and value.args[1] == 0:  # SymPy leaves this pole as it is
        return (value.args[0] > 1) is not sympy.false
    return all(map(is_finite, value.args))
