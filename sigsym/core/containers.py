"""Users' containers (lists, generators, NumPy arrays, pandas objects) as plain ones."""

import math
from collections.abc import Mapping
from itertools import islice
from typing import Any

from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.limits import check, limits

# The classes with which pandas, SymPy and NumPy mark a missing value. They go by name, so that
# pandas and NumPy need not be imported.
_MISSING_MARKERS = ("NAType", "NaTType", "NaN", "MaskedConstant")
_BYTES_OF_A_DOUBLE = 8


def items(values: Any, what: str, limit: str = "components") -> list[Any]:
    """List an iterable, stopping at a limit so that an endless one cannot hang."""
    if isinstance(values, str | bytes) or is_frame(values):
        raise InvalidInputError(f"{what} must be a list, not {brief(values)}")
    try:
        iterator = iter(_cells(values))
    except TypeError:
        raise InvalidInputError(f"{what} must be a list, not {brief(values)}") from None
    # A vector indexed 0..n has one entry more than its system has components, so that is allowed.
    most_entries = getattr(limits, limit) + 1
    result = list(islice(iterator, most_entries + 1))
    check(limit, len(result) - 1, f"{what}: there are more than {{}}")
    return result


def ordered(values: Any, what: str, limit: str = "components") -> list[Any]:
    """List an iterable whose order carries meaning."""
    if isinstance(values, set | frozenset | Mapping):
        raise InvalidInputError(f"{what} must be in order; give a list, not {brief(values)}")
    if _is_column(values) and values.index.dtype.kind in "iu":  # signed or unsigned integers
        index = list(values.index)
        if not _counts_up(index, 0) and not _counts_up(index, 1):
            raise InvalidInputError(
                f"{what}: the column's index {brief(index)} does not count up from 0 or 1; "
                "reindex it, or pass its .tolist()"
            )
    return items(values, what, limit)


def pairs(values: Any) -> list[tuple[Any, Any]] | None:
    """The items of a mapping or of a pandas column with its own index; otherwise None."""
    if isinstance(values, Mapping):
        return list(values.items())
    if _is_column(values) and not _counts_up(list(values.index), 0):
        return list(zip(values.index, _cells(values), strict=True))
    return None


def is_frame(value: object) -> bool:
    """Whether this is a pandas table, whose iteration would give its column names."""
    return hasattr(value, "itertuples") and hasattr(value, "columns")


def is_missing(value: Any) -> bool:
    """Whether this is how a table marks an empty cell."""
    if isinstance(value, str):
        return not value.strip()
    is_numpy_float = type(value).__name__.startswith("float")
    if isinstance(value, float) or is_numpy_float:
        return math.isnan(value)
    return value is None or type(value).__name__ in _MISSING_MARKERS


def is_collection(value: object) -> bool:
    """Whether this holds several values. Text and an array without axes are single values."""
    shape = getattr(value, "shape", None)  # that of a law may be a parameter
    if isinstance(value, str | bytes) or (isinstance(shape, tuple) and not shape):
        return False
    return hasattr(value, "__iter__") or bool(getattr(value, "is_Matrix", False))


def _is_column(value: object) -> bool:
    """Whether this is a pandas `Series`."""
    return hasattr(value, "iloc") and not is_frame(value)


def _cells(values: Any) -> Any:
    """pandas would widen the short floats of a column to doubles, and 0.1 would not be 1/10."""
    has_floats = _is_column(values) and getattr(values.dtype, "kind", "") == "f"
    return values.array if has_floats and values.dtype.itemsize < _BYTES_OF_A_DOUBLE else values


def _counts_up(index: list[Any], start: int) -> bool:
    """Whether the index is start, start + 1, and so on."""
    return index == list(range(start, start + len(index)))
