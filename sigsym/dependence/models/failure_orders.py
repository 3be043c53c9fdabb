"""q from orders of failure, listed with their probabilities or observed in samples."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, permutations
from math import comb, prod
from typing import Any

from flint import fmpq, fmpz_poly
from sympy import Expr, Rational, S

from sigsym.core.algebra import tidy, total
from sigsym.core.components import members
from sigsym.core.numbers import rational
from sigsym.core.progress import tracked
from sigsym.dependence.joint.system_pair import SystemPair
from sigsym.dependence.models.critical_states import even_subsignature
from sigsym.dependence.models.model import ModelByType, QualityModel
from sigsym.diagram.folding.by_type import change_basis
from sigsym.diagram.folding.fold import fold
from sigsym.diagram.folding.gradient import gradient
from sigsym.diagram.folding.states import works_in_each
from sigsym.diagram.model import Diagram

# For each component: None if it is in the tie, else whether it outlives it.
Tie = tuple[bool | None, ...]


class FailureOrders(QualityModel):
    """`ranks[i, row]` is how many components fail strictly before component i in that row.

    Components that share a rank fail in any of their orders with equal probability. Without
    `weights`, all rows count alike.
    """

    def __init__(self, ranks: Any, weights: Sequence[Expr] | None = None) -> None:
        super().__init__(len(ranks))
        self.ranks, self.weights = ranks, weights

    def value(self, mask: int) -> Expr:
        import numpy as np

        inside = np.array([mask >> i & 1 for i in range(self.n)], bool)
        last_out, first_in = self.ranks[~inside].max(axis=0), self.ranks[inside].min(axis=0)
        parts = [self._weight(np.flatnonzero(last_out < first_in).tolist())]
        for row in np.flatnonzero(last_out == first_in).tolist():
            tied = self.ranks[:, row] == first_in[row]
            parts.append(self._weight([row]) / comb(int(tied.sum()), int(tied[inside].sum())))
        return tidy(total(parts))

    def shares(self, diagram: Diagram) -> list[Expr]:
        fatal = self.subsignature(diagram, 2**self.n - 1)
        return [*list(accumulate(reversed(fatal), initial=S.Zero))[:-1], S.One]

    def importance(self, diagram: Diagram) -> list[Expr]:
        blame: list[list[Expr]] = [[] for _ in range(self.n)]
        stops = self._stops(diagram)
        culprits = (self.ranks == stops).argmax(axis=0)
        for (culprit,), (states,), weight in self._endings([stops], [culprits]):
            if states is None:
                blame[culprit].append(weight)
                continue
            slopes = gradient(diagram, _leaves(states, [1] * self.n), fmpz_poly([1]))
            for i in (i for i, state in enumerate(states) if state is None):
                area = sum((fmpq(c, k + 1) for k, c in enumerate(slopes[i].coeffs())), fmpq(0))
                blame[i].append(weight * rational(area))
        return [tidy(total(parts)) for parts in blame]

    def subsignature(self, diagram: Diagram, subset: int) -> list[Expr]:
        inside, stops = self.ranks[list(members(subset))], self._stops(diagram)
        facts = [(inside < stops).sum(axis=0), (inside == stops).any(axis=0)]
        parts: list[list[Expr]] = [[] for _ in inside]
        for (before, is_inside), (states,), weight in self._endings([stops], facts):
            for k, share in enumerate(_within_tie(diagram, states, subset) if is_inside else ()):
                parts[before + k].append(weight * share)
        return [tidy(total(part)) for part in parts]

    def joint_signature(self, pair: SystemPair) -> list[list[Expr]]:
        parts: dict[tuple[int, int], list[Expr]] = defaultdict(list)
        stops = [self._stops(diagram) for diagram in pair.diagrams]
        for (i, j), ties, weight in self._endings(stops, stops):
            if i == j and ties[0] is not None:
                block = [list(map(rational, row)) for row in pair.even_signature(ties[0])]
            else:  # the orders within two different ties are independent
                a, b = map(_within_tie, pair.diagrams, ties, [2**self.n - 1] * 2)
                block = [[x * y for y in b] for x in a]
            for k, row in enumerate(block, i):
                for m, share in enumerate(row, j):
                    parts[k, m].append(weight * share)
        return [[tidy(total(parts[i, j])) for j in range(self.n)] for i in range(self.n)]

    def _stops(self, diagram: Diagram) -> Any:
        """For each row, the rank of the failure, or of the tie, that ends the system's life."""
        import numpy as np

        # Bisection for all rows at once: the system works from rank `low` on, but not `high`.
        low, high = np.zeros(self.ranks.shape[1], int), np.full(self.ranks.shape[1], self.n)
        for _ in range(self.n.bit_length()):
            middle = (low + high) // 2
            works = works_in_each(diagram, self.ranks >= middle)
            low, high = np.where(works, middle, low), np.where(works, high, middle)
        return low

    def _endings(self, stops: list[Any], facts: list[Any]) -> Iterator[tuple[Any, Any, Expr]]:
        """Gather the rows that end alike: their facts, the tie at each stop, and their weight."""
        import numpy as np

        ties: list[list[Tie | None]] = []
        for stop in stops:
            ties.append([None] * len(stop))
            for row in np.flatnonzero((self.ranks == stop).sum(axis=0) > 1).tolist():
                signs = np.sign(self.ranks[:, row] - stop[row]).tolist()
                ties[-1][row] = tuple(sign > 0 if sign else None for sign in signs)
        endings: dict[Any, list[int]] = {}
        columns = zip(*(fact.tolist() for fact in facts), strict=True)
        for row, key in enumerate(zip(columns, zip(*ties, strict=True), strict=True)):
            endings.setdefault(key, []).append(row)
        for (known, tied), rows in tracked(endings.items(), "sharing ties", len(endings)):
            yield known, tied, self._weight(rows)

    def _weight(self, rows: list[int]) -> Expr:
        if self.weights is None:
            return Rational(len(rows), self.ranks.shape[1])
        return total(self.weights[row] for row in rows)


def orders_of_three(model: ModelByType) -> FailureOrders:
    """Up to three components, an order is fixed by who fails last but one and who is left."""
    import numpy as np

    orders, weights = list(permutations(range(model.n))), []
    for *_, j, last in orders:
        kind = model.types[j]
        states = np.zeros([size - (t == kind) for t, size in enumerate(model.shape)], object)
        states[model.counts(1 << last)] = 1
        weights.append(model.fatal_share(kind, states))
    return FailureOrders(np.argsort(orders, axis=1).T, weights)


def _within_tie(diagram: Diagram, tie: Tie | None, subset: int) -> list[Expr]:
    """The subsignature of the tied members of the subset, given the states of the others."""
    import numpy as np

    if tie is None:
        return [S.One]
    inside = sum(tie[i] is None for i in members(subset))
    shape = (inside + 1, tie.count(None) - inside + 1)
    degrees = [shape[1] if subset >> i & 1 else 1 for i in range(len(tie))]
    h = fold(diagram, _leaves(tie, degrees), fmpz_poly([1]))
    table = np.array([int(h[k]) for k in range(prod(shape))], object).reshape(shape)
    return list(map(rational, even_subsignature(change_basis(table, 1))))


def _leaves(tie: Tie, degrees: list[int]) -> list[Any]:
    return [
        fmpz_poly([0] * degree + [1] if state is None else [int(state)])
        for state, degree in zip(tie, degrees, strict=True)
    ]
