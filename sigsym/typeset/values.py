"""Turns what a step or a cell shows into one SymPy object."""

import math
from collections.abc import Mapping, Sequence, Set
from decimal import Decimal
from numbers import Rational, Real
from typing import Any

import sympy
from sympy.core.symbol import Str

from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.labels import natural_key
from sigsym.core.numbers import exact


def as_value(value: object, what: str = "a value") -> sympy.Basic:
    """The value as a SymPy object. `what` names it in a refusal.

    Text becomes a `Str` and is never parsed. NumPy's arrays and scalars are recognised by their
    attributes, so that NumPy need not be loaded.
    """
    if isinstance(value, sympy.MatrixBase):
        return sympy.ImmutableMatrix(value)
    if isinstance(value, sympy.Poly):
        return value.as_expr()
    if isinstance(value, sympy.Basic):
        return value
    if value is None or isinstance(value, str):
        return Str(str(value))
    if isinstance(value, bool):
        return sympy.true if value else sympy.false
    if isinstance(value, Real | Decimal) and not isinstance(value, Rational):
        return _as_float(value)
    if hasattr(value, "denominator"):
        return exact(value, what)
    if hasattr(value, "tolist") and hasattr(value, "ndim"):
        return _from_numpy(value, what)
    if isinstance(value, Set):
        members = [as_value(member, what) for member in sorted(value, key=natural_key)]
        return sympy.FiniteSet(*members, evaluate=False)
    if isinstance(value, Sequence) and not isinstance(value, bytes):
        return sympy.Tuple(*(as_value(entry, what) for entry in value))
    if isinstance(value, Mapping):
        cure = "one of its values, or list(result.values())"
    else:
        cure = "a SymPy value, a number, a bool, text, or a vector of those"
    raise InvalidInputError(f"{what} is {brief(value)}; give {cure}")


def _as_float(number: Real | Decimal) -> sympy.Basic:
    """A float that keeps just the digits with which the number prints."""
    if not math.isfinite(number):
        return sympy.Float(float(number))
    return sympy.Float(str(number), "")


def _from_numpy(array: Any, what: str) -> sympy.Basic:
    """An array goes entry by entry, since `tolist` would give a float32 more digits than it has."""
    if array.ndim == 0:
        return as_value(array.tolist(), what)
    return as_value(list(array), what)
