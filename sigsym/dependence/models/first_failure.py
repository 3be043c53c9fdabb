"""Models in which everything follows from w_j(B), the probability that j fails before all of B.

By inclusion and exclusion, j fails with just A left with probability Σ_{B ⊇ A} (-1)^|B - A| w_j(B).
So a sum over states is one over the terms of their polynomial, with w_j(B) for each monomial.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from sympy import Expr

from sigsym.dependence.models.model import ModelByType
from sigsym.diagram.folding.by_type import change_basis, sparse_ring, sparse_step, terms_of
from sigsym.diagram.folding.gradient import gradient
from sigsym.diagram.model import Diagram

Terms = Iterable[tuple[Sequence[int], int]]


class ByFirstFailure(ModelByType):
    def first_share(self, kind: int, terms: Terms) -> Expr:
        """Σ c w_j(B) over (the counts of B by type, c), for a component j of the type `kind`."""
        raise NotImplementedError

    def fatal_share(self, kind: int, states: Any) -> Expr:
        import numpy as np

        table = change_basis(states, -1)
        return self.first_share(
            kind, zip(np.argwhere(table).tolist(), table[table != 0], strict=True)
        )

    def importance(self, diagram: Diagram) -> list[Expr]:
        one, variables = sparse_ring(len(self.shape))
        slopes = gradient(diagram, [variables[t] for t in self.types], one, sparse_step)
        keys = [(t, tuple(terms_of(slope))) for t, slope in zip(self.types, slopes, strict=True)]
        results = {
            (t, terms): self.first_share(t, ((counts, int(c)) for counts, c in terms))
            for t, terms in dict.fromkeys(keys)
        }
        return [results[key] for key in keys]
