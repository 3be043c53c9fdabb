"""Reads a q that is given as data: its values, orders of failure, or a table of lifetimes."""

from typing import Any

from sympy import Expr, S

from sigsym.conversions.validity import off_one
from sigsym.core import containers
from sigsym.core.algebra import differs, total
from sigsym.core.components import Components
from sigsym.core.errors import InvalidInputError, brief, choice
from sigsym.core.limits import check
from sigsym.core.numbers import exact, probability


def read_values(given: Any, components: Components) -> dict[int, Expr]:
    """Read a mapping from sets to q, and check that each level sums to 1."""
    n = len(components)
    items = containers.pairs(given)
    if items is None:
        raise InvalidInputError(f"give q as a mapping from sets to values, not {brief(given)}")
    values: dict[int, Expr] = {}
    for labels, value in items:
        mask = components.mask(labels if containers.is_collection(labels) else [labels])
        if mask in values:
            raise InvalidInputError(f"the set {components.text(mask)} is given twice; keep one")
        values[mask] = probability(value, f"q({components.text(mask)})")
    values = {0: S.One, 2**n - 1: S.One} | values
    levels: list[list[Expr]] = [[] for _ in range(n + 1)]
    for mask, value in values.items():
        levels[mask.bit_count()].append(value)
    for k, level in enumerate(levels):
        if differs(whole := total(level), 1):
            raise InvalidInputError(
                f"level {k} of q (the sets of size {k}) {off_one(whole, level)}"
            )
    return values


def read_orderings(probabilities: Any) -> tuple[Components, Any, list[Expr]]:
    """The components, the ranks and the probabilities of a mapping from orders."""
    import numpy as np

    pairs = containers.pairs(probabilities)
    if not pairs:
        raise InvalidInputError(
            "give a mapping from failure orders to probabilities, such as "
            "{(1, 2): '1/3', (2, 1): '2/3'}"
        )
    first = containers.ordered(pairs[0][0], "a failure order")
    components = Components.declared(set(first), "a failure order")
    orders, weights = [], []
    for order, weight in pairs:
        places = [components.find(c) for c in containers.ordered(order, "a failure order")]
        if len(places) != len(components) or set(places) != set(range(len(components))):
            raise InvalidInputError(
                f"the order {brief(order)} must list each of the components "
                f"{components.text(2 ** len(components) - 1)} once"
            )
        orders.append(places)
        weights.append(probability(weight, f"the probability of the order {brief(order)}"))
    if differs(whole := total(weights), 1):
        raise InvalidInputError(f"the probability of all orders {off_one(whole, weights)}")
    return components, np.argsort(np.array(orders), axis=1).T, weights


def read_samples(rows: Any, ties: str) -> tuple[Components, Any]:
    """The components and the ranks of a table of lifetimes."""
    import numpy as np

    choice(ties, ("refuse", "share"), "ties=")
    components, table = _table(rows)
    check("memory", 40 * len(table) * len(components), "ranking the samples needs about {} bytes")
    times = _times(table, components)
    order = np.argsort(times, axis=1, kind="stable")
    rising = np.take_along_axis(times, order, axis=1)
    is_new = np.ones(times.shape, bool)
    is_new[:, 1:] = rising[:, 1:] != rising[:, :-1]
    if ties == "refuse" and not is_new.all():
        row, place = np.argwhere(~is_new)[0]
        a, b = (brief(components.labels[i]) for i in order[row, place - 1 : place + 1])
        raise InvalidInputError(
            f"{_row(row)} has a tie: components {a} and {b} fail at the same time; the theory "
            "excludes ties, so pass ties='share' to share the row evenly among their orders"
        )
    ranks = np.empty(times.shape, np.int32)
    sorted_ranks = np.maximum.accumulate(is_new * np.arange(len(components)), axis=1)
    np.put_along_axis(ranks, order, sorted_ranks, axis=1)
    return components, np.ascontiguousarray(ranks.T)


def _table(rows: Any) -> tuple[Components, Any]:
    """The rows, each in the order of the components."""
    if containers.is_frame(rows):
        Components.declared(list(rows.columns), "the columns")
        components, places = Components.with_values({c: i for i, c in enumerate(rows)}, "columns")
        table = rows.iloc[:, places].to_numpy()
    elif containers.pairs(rows) is not None:
        components, columns = Components.with_values(rows, "columns")
        columns = [containers.ordered(c, "a column", "diagram_nodes") for c in columns]
        if len(set(map(len, columns))) > 1:
            shortest = min(map(len, columns))
            raise InvalidInputError(
                f"{_row(shortest)} has a missing value: the columns differ in length"
            )
        table = list(zip(*columns, strict=True))
    elif getattr(rows, "ndim", None) == 2:
        components, table = Components.declared(rows.shape[1]), rows
    else:
        given = containers.items(rows, "the rows", "diagram_nodes")
        if not given:
            raise InvalidInputError("there are no rows; give one row of lifetimes for each sample")
        components = Components.with_values(given[0], "lifetimes in row 1")[0]
        table = [components.each(row, _row(i)) for i, row in enumerate(given)]
    if not len(table):
        raise InvalidInputError("there are no rows; give one row of lifetimes for each sample")
    return components, table


def _times(table: Any, components: Components) -> Any:
    """An array whose entries compare as the lifetimes do."""
    import numpy as np

    if isinstance(table, np.ma.MaskedArray):
        table = np.ma.filled(table.astype(float), np.nan)
    if not isinstance(table, np.ndarray) and all(type(t) is float for row in table for t in row):
        table = np.array(table)
    is_plain = isinstance(table, np.ndarray) and table.dtype.kind in "fiu"
    if is_plain and (np.isfinite(table) & (table >= 0)).all():
        return np.asarray(table)
    times = np.empty((len(table), len(components)), object)
    for i, row in enumerate(table):
        for j, value in enumerate(row):
            if type(value) is int and value >= 0:
                times[i, j] = value
                continue
            what = f"in {_row(i)}, the lifetime of component {brief(components.labels[j])}"
            if containers.is_missing(value):
                raise InvalidInputError(f"{what} is missing; complete the row or drop it")
            times[i, j] = time = exact(value, what)
            if not time.is_number or time.is_negative:
                raise InvalidInputError(f"{what} is {brief(value)}; give a number from 0 up")
    return times


def _row(index: int) -> str:
    return f"row {index + 1} (index {index})"
