"""Counts the critical pairs of a system, from which its subsignatures follow.

A pair (j, A) of a component and a set without it is critical if φ(A ∪ {j}) = 1 and φ(A) = 0. The
failure of j stops the system exactly when it leaves such a set A.

Sets are counted in tables with an axis for each type of component. Cell (k_0, k_1, ...) is for the
sets with k_t components of each type t.
"""

from collections.abc import Iterator, Sequence
from math import comb
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from sigsym.core.algebra import sum_of_fractions
from sigsym.diagram.folding.by_type import grouped, table_shape, working_states
from sigsym.diagram.model import Diagram

if TYPE_CHECKING:
    from numpy import ndarray


class CriticalPairs(NamedTuple):
    """The critical pairs (j, A) with j in a subset, for one rank and one type of j."""

    rank: int  # how many members of the subset have failed before j
    kind: int  # the type of j
    table: "ndarray"  # the number of pairs, by the cell of A


class _Subtype(NamedTuple):
    """The components of one type that lie inside the subset, or those that lie outside it."""

    kind: int
    is_inside: bool


def critical_pairs(path_sets: "ndarray", kind: int) -> "ndarray":
    """The number of critical pairs (j, A) with j of one type, by the cell of A.

    Let the type have m components, and let N(k) count the path sets with k of them. Among the pairs
    whose A has k of them, A ∪ {j} works in (k + 1) N(k + 1), and A itself works in (m - k) N(k).
    The system is monotone, so the critical pairs are the difference.
    """
    import numpy as np

    table = np.moveaxis(path_sets, kind, -1)
    m = table.shape[-1] - 1
    k = np.arange(m).astype(object)
    works_with_j = (k + 1) * table[..., 1:]
    works_without_j = (m - k) * table[..., :-1]
    return np.moveaxis(works_with_j - works_without_j, -1, kind)


def empty_table_without_one(shape: Sequence[int], kind: int) -> "ndarray":
    """A table of zeros for the sets that leave out one given component of a type."""
    import numpy as np

    shorter = list(shape)
    shorter[kind] -= 1
    return np.zeros(shorter, object)


def even_subsignature(path_sets: "ndarray") -> list[fmpq]:
    """The subsignature when all orders of failure are equally likely.

    `path_sets[k, r]` counts the path sets with k components inside the subset and r outside it.
    Component j fails with exactly A left with the probability 1 / (n C(n - 1, |A|)).
    """
    n = sum(size - 1 for size in path_sets.shape)
    denominators = [n * comb(n - 1, size) for size in range(n)]
    by_survivors_inside = [
        sum_of_fractions([fmpq(pairs, denominators[k + r]) for r, pairs in enumerate(row)])
        for k, row in enumerate(critical_pairs(path_sets, 0))
    ]
    # The first failure within the subset leaves the most survivors inside it.
    return by_survivors_inside[::-1]


def critical_by_rank(
    diagram: Diagram, types: Sequence[int], subset: int
) -> Iterator[CriticalPairs]:
    """The critical pairs (j, A) with j in the subset, by the rank and the type of j.

    The rank depends on how many members of the subset A holds. So the pairs are counted with each
    type split into its parts inside and outside the subset, and the parts are merged afterwards.
    """
    import numpy as np

    subtypes, subtype_of = grouped(
        [_Subtype(kind, is_inside=bool(subset >> i & 1)) for i, kind in enumerate(types)]
    )
    path_sets = working_states(diagram, subtype_of)
    shape = table_shape(types)
    for axis, culprit in enumerate(subtypes):
        if not culprit.is_inside:
            continue
        by_subtype = critical_pairs(path_sets, axis)
        cells = np.nonzero(by_subtype)
        pairs = by_subtype[cells]
        # These two arrays have a column for each of the cells.
        survivors_by_type = np.zeros((len(shape), len(pairs)), int)
        survivors_inside = np.zeros(len(pairs), int)
        for subtype, survivors in zip(subtypes, cells, strict=True):
            survivors_by_type[subtype.kind] += survivors
            if subtype.is_inside:
                survivors_inside += survivors
        ranks = subset.bit_count() - 1 - survivors_inside
        for rank in np.unique(ranks).tolist():
            has_rank = ranks == rank
            table = empty_table_without_one(shape, culprit.kind)
            np.add.at(table, tuple(survivors_by_type[:, has_rank]), pairs[has_rank])
            yield CriticalPairs(rank, culprit.kind, table)
