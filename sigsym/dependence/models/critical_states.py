"""Counts the states in which one more failure stops the system, for subsignatures."""

from collections.abc import Iterator, Sequence
from math import comb
from typing import Any

from flint import fmpq

from sigsym.core.algebra import sum_of_fractions
from sigsym.diagram.folding.by_type import grouped, table_shape, working_states
from sigsym.diagram.model import Diagram


def critical(states: Any, kind: int) -> Any:
    """The pairs (j, A) with j of one type, φ(A ∪ j) = 1 and φ(A) = 0, by the types in A.

    `states` counts the working states by type. Each gives a pair for each j that it can lose,
    and the pairs in which A works too are taken away.
    """
    import numpy as np

    table = np.moveaxis(states, kind, -1)
    counts = np.arange(1, table.shape[-1]).astype(object)
    return np.moveaxis(table[..., 1:] * counts - table[..., :-1] * counts[::-1], -1, kind)


def even_subsignature(states: Any) -> list[Any]:
    """For equally likely orders, from the working states by the survivors inside and outside."""
    n = sum(states.shape) - 2
    ways = [n * comb(n - 1, k) for k in range(n)]
    return [
        sum_of_fractions([fmpq(count, ways[k + r]) for r, count in enumerate(row)])
        for k, row in enumerate(critical(states, 0))
    ][::-1]


def critical_by_rank(
    diagram: Diagram, types: Sequence[int], subset: int
) -> Iterator[tuple[int, int, Any]]:
    """(k, a type, pairs by type) where j is of that type, and failure k + 1 within the subset."""
    import numpy as np

    parts, finer = grouped([(kind, subset >> i & 1) for i, kind in enumerate(types)])
    states, shape = working_states(diagram, finer), table_shape(types)
    for part, (kind, is_inside) in enumerate(parts):
        if not is_inside:
            continue
        pairs = critical(states, part)
        cells = np.nonzero(pairs)
        counts = np.zeros((len(shape), len(cells[0])), int)
        ranks = np.full(len(cells[0]), subset.bit_count() - 1)
        for (other, also_inside), survivors in zip(parts, cells, strict=True):
            counts[other] += survivors
            ranks -= survivors * also_inside
        for k in np.unique(ranks).tolist():
            table = np.zeros([size - (t == kind) for t, size in enumerate(shape)], object)
            np.add.at(table, tuple(counts[:, ranks == k]), pairs[cells][ranks == k])
            yield k, kind, table
