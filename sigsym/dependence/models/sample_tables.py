"""Brings a user's table of observed lifetimes, in any of its forms, into one checked array."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from sympy import Expr

from sigsym.core import containers
from sigsym.core.components import Components
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.numbers import exact

if TYPE_CHECKING:
    from numpy import ndarray

# A row for each observed system, with a value for each component in their order.
SampleRows: TypeAlias = "ndarray | Sequence[Sequence[object]]"

# The limit on the number of rows, which stops an endless iterator. That on components is too low.
_LIMIT_ON_ROWS = "diagram_nodes"
_NO_ROWS = "there are no rows; give one row of lifetimes for each sample"


class SampleTable(NamedTuple):
    """The components of a table, and its rows, whose values are still as the user gave them."""

    components: Components
    rows: SampleRows


def sample_table(given: Any) -> SampleTable:
    """Read a data frame, a mapping of columns, an array with two axes, or a list of rows."""
    if containers.is_frame(given):
        table = _from_frame(given)
    elif containers.pairs(given) is not None:
        table = _from_columns(given)
    elif getattr(given, "ndim", None) == 2:
        table = SampleTable(Components.declared(given.shape[1]), given)
    else:
        table = _from_rows(given)
    if len(table.rows) == 0:
        raise InvalidInputError(_NO_ROWS)
    return table


def comparable_times(rows: SampleRows, components: Components) -> "ndarray":
    """An array whose entries compare as the lifetimes do.

    An array of valid numbers is checked at once. Any other table is read value by value.
    """
    import numpy as np

    if isinstance(rows, np.ma.MaskedArray):
        rows = np.ma.filled(rows.astype(float), np.nan)
    if not isinstance(rows, np.ndarray) and _has_only_floats(rows):
        rows = np.array(rows)
    if isinstance(rows, np.ndarray) and _has_only_valid_numbers(rows):
        return np.asarray(rows)
    times = np.empty((len(rows), len(components)), object)
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            if type(value) is int and value >= 0:
                times[i, j] = value
            else:
                times[i, j] = _exact_lifetime(value, i, components.labels[j])
    return times


def row_name(index: int) -> str:
    """A row as an error names it, counted both from 1 and from 0."""
    return f"row {index + 1} (index {index})"


def _from_frame(frame: Any) -> SampleTable:
    # This refuses a repeated column, which the mapping below would hide.
    Components.declared(list(frame.columns), "the columns")
    place_by_label = {label: place for place, label in enumerate(frame.columns)}
    components, places = Components.with_values(place_by_label, "columns")
    return SampleTable(components, frame.iloc[:, places].to_numpy())


def _from_columns(mapping: object) -> SampleTable:
    components, given = Components.with_values(mapping, "columns")
    columns = [containers.ordered(column, "a column", _LIMIT_ON_ROWS) for column in given]
    lengths = {len(column) for column in columns}
    if len(lengths) > 1:
        raise InvalidInputError(
            f"{row_name(min(lengths))} has a missing value: the columns differ in length"
        )
    return SampleTable(components, list(zip(*columns, strict=True)))


def _from_rows(given: object) -> SampleTable:
    rows = containers.items(given, "the rows", _LIMIT_ON_ROWS)
    if not rows:
        raise InvalidInputError(_NO_ROWS)
    components, _ = Components.with_values(rows[0], "lifetimes in row 1")
    in_order = [components.each(row, row_name(i)) for i, row in enumerate(rows)]
    return SampleTable(components, in_order)


def _has_only_floats(rows: Sequence[Sequence[object]]) -> bool:
    return all(type(value) is float for row in rows for value in row)


def _has_only_valid_numbers(array: "ndarray") -> bool:
    """Whether an array holds machine floats or integers, all of them finite and not negative."""
    import numpy as np

    if array.dtype.kind not in "fiu":
        return False
    return bool((np.isfinite(array) & (array >= 0)).all())


def _exact_lifetime(value: object, row: int, label: Hashable) -> Expr:
    what = f"in {row_name(row)}, the lifetime of component {brief(label)}"
    if containers.is_missing(value):
        raise InvalidInputError(f"{what} is missing; complete the row or drop it")
    time = exact(value, what)
    if not time.is_number or time.is_negative:
        raise InvalidInputError(f"{what} is {brief(value)}; give a number from 0 up")
    return time
