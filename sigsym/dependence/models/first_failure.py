"""Models that are given by w_j(B), the probability that component j fails before all of B.

By inclusion and exclusion,

    Pr(j fails with exactly A left) = Σ_{B ⊇ A, j ∉ B} (-1)^|B - A| w_j(B).

To sum this over a family of sets A, write the family's indicator function as a multilinear
polynomial Σ_B c_B Π_{i∈B} x_i. The sum is then Σ_B c_B w_j(B).
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias

from sympy import Expr

from sigsym.dependence.models.model import ModelByType
from sigsym.diagram.folding.by_type import change_basis, sparse_ring, sparse_step, terms_of
from sigsym.diagram.folding.fold import Mix
from sigsym.diagram.folding.gradient import gradient
from sigsym.diagram.model import Diagram

if TYPE_CHECKING:
    from numpy import ndarray

# The terms of a polynomial, each as (how many components of each type B has, coefficient).
Terms: TypeAlias = Iterable[tuple[Sequence[int], int]]


class ByFirstFailure(ModelByType):
    """A model by type whose subclasses supply w_j(B), through `first_share`."""

    def first_share(self, kind: int, terms: Terms) -> Expr:
        """Σ c_B w_j(B) over the terms, for one given component j of the type `kind`."""
        raise NotImplementedError

    def fatal_share(self, kind: int, states: "ndarray") -> Expr:
        import numpy as np

        coefficients = change_basis(states, -1)
        cells = np.argwhere(coefficients).tolist()
        terms = zip(cells, coefficients[coefficients != 0], strict=True)
        return self.first_share(kind, terms)

    def sparse_step_for(self, diagram: Diagram) -> Mix:
        """The step with which the derivatives of h are expanded."""
        return sparse_step

    def importance(self, diagram: Diagram) -> list[Expr]:
        """The sets that the failure of j leaves when it is fatal have the polynomial ∂h/∂x_j."""
        one, variables = sparse_ring(len(self.shape))
        leaves = [variables[kind] for kind in self.types]
        derivatives = gradient(diagram, leaves, one, self.sparse_step_for(diagram))
        # Components with the same type and the same derivative share one computation.
        known: dict[tuple[int, Terms], Expr] = {}
        importances = []
        for kind, derivative in zip(self.types, derivatives, strict=True):
            terms = tuple((counts, int(c)) for counts, c in terms_of(derivative))
            if (kind, terms) not in known:
                known[kind, terms] = self.first_share(kind, terms)
            importances.append(known[kind, terms])
        return importances
