"""Reads a q that is given as data: its values, orders of failure, or a table of lifetimes.

Orders and lifetimes both become an array of ranks. `ranks[i, row]` is how many components fail
strictly before component i in that row of the data.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from sympy import Expr, S

from sigsym.conversions.validity import off_one
from sigsym.core import containers
from sigsym.core.algebra import differs, total
from sigsym.core.components import Components
from sigsym.core.errors import InvalidInputError, brief, choice
from sigsym.core.limits import check
from sigsym.core.numbers import probability
from sigsym.dependence.models.sample_tables import comparable_times, row_name, sample_table

if TYPE_CHECKING:
    from numpy import ndarray

# Ranking holds about five arrays with a word for each lifetime.
_BYTES_PER_LIFETIME = 40


class RankedOrders(NamedTuple):
    """Orders of failure as ranks, with the probability of each order."""

    components: Components
    ranks: "ndarray"
    weights: list[Expr]


class RankedSamples(NamedTuple):
    """Observed lifetimes as ranks."""

    components: Components
    ranks: "ndarray"


def read_values(given: object, components: Components) -> dict[int, Expr]:
    """Read a mapping from sets to their q, and check that Σ_{|A| = k} q(A) = 1 for each k."""
    n = len(components)
    items = containers.pairs(given)
    if items is None:
        raise InvalidInputError(f"give q as a mapping from sets to values, not {brief(given)}")
    listed: dict[int, Expr] = {}
    for labels, value in items:
        mask = components.mask(labels if containers.is_collection(labels) else [labels])
        if mask in listed:
            raise InvalidInputError(f"the set {components.text(mask)} is given twice; keep one")
        listed[mask] = probability(value, f"q({components.text(mask)})")
    empty_and_full = {0: S.One, 2**n - 1: S.One}
    values = empty_and_full | listed
    levels: list[list[Expr]] = [[] for _ in range(n + 1)]
    for mask, value in values.items():
        levels[mask.bit_count()].append(value)
    for k, level in enumerate(levels):
        _check_sum_is_one(level, f"level {k} of q (the sets of size {k})")
    return values


def read_orderings(probabilities: object) -> RankedOrders:
    """Read a mapping from orders of failure to their probabilities."""
    import numpy as np

    pairs = containers.pairs(probabilities)
    if not pairs:
        raise InvalidInputError(
            "give a mapping from failure orders to probabilities, such as "
            "{(1, 2): '1/3', (2, 1): '2/3'}"
        )
    first_order, _ = pairs[0]
    labels = set(containers.ordered(first_order, "a failure order"))
    components = Components.declared(labels, "a failure order")
    orders = []
    weights = []
    for order, weight in pairs:
        orders.append(_places_in_order(order, components))
        weights.append(probability(weight, f"the probability of the order {brief(order)}"))
    _check_sum_is_one(weights, "the probability of all orders")
    # The ranks are the inverse permutation of the order.
    ranks = np.argsort(np.array(orders), axis=1)
    return RankedOrders(components, ranks.T, weights)


def read_samples(rows: object, ties: str) -> RankedSamples:
    """Read a table of lifetimes, with one row for each observed system."""
    import numpy as np

    choice(ties, ("refuse", "share"), "ties=")
    components, table = sample_table(rows)
    size = _BYTES_PER_LIFETIME * len(table) * len(components)
    check("memory", size, "ranking the samples needs about {} bytes")
    times = comparable_times(table, components)
    orders = np.argsort(times, axis=1, kind="stable")
    sorted_times = np.take_along_axis(times, orders, axis=1)
    is_new_time = np.ones(times.shape, bool)
    is_new_time[:, 1:] = sorted_times[:, 1:] != sorted_times[:, :-1]
    if ties == "refuse" and not is_new_time.all():
        row, position = np.argwhere(~is_new_time)[0]
        a, b = (components.labels[i] for i in orders[row, position - 1 : position + 1])
        raise InvalidInputError(
            f"{row_name(row)} has a tie: components {brief(a)} and {brief(b)} fail at the same "
            "time; the theory excludes ties, so pass ties='share' to share the row evenly among "
            "their orders"
        )
    # The rank of a lifetime is the first position in its sorted row that has the same time.
    positions = np.arange(len(components))
    sorted_ranks = np.maximum.accumulate(is_new_time * positions, axis=1)
    ranks = np.empty(times.shape, np.int32)
    np.put_along_axis(ranks, orders, sorted_ranks, axis=1)
    return RankedSamples(components, np.ascontiguousarray(ranks.T))


def _places_in_order(order: object, components: Components) -> list[int | None]:
    """The places of the components in an order of failure, which must list each of them once."""
    n = len(components)
    places = [components.find(label) for label in containers.ordered(order, "a failure order")]
    if len(places) != n or set(places) != set(range(n)):
        raise InvalidInputError(
            f"the order {brief(order)} must list each of the components "
            f"{components.text(2**n - 1)} once"
        )
    return places


def _check_sum_is_one(probabilities: Sequence[Expr], what: str) -> None:
    whole = total(probabilities)
    if differs(whole, 1):
        raise InvalidInputError(f"{what} {off_one(whole, probabilities)}")
