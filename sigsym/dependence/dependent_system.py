"""A system together with the relative quality function q of its components."""

from collections.abc import Callable

from sympy import Expr

from sigsym.core.components import Components, members
from sigsym.dependence.claims import COLLECT, SHORTEN
from sigsym.dependence.derivation import note_q_structure
from sigsym.dependence.models.model import Exchangeable
from sigsym.dependence.models.symbolic import shortest
from sigsym.dependence.probability_signature import probability_signature
from sigsym.dependence.q_structure import q_dominations, q_structure
from sigsym.dependence.relative_quality import RelativeQuality, given_model
from sigsym.diagram.folding.minimal_sets import multilinear_terms
from sigsym.diagram.model import Diagram, placed
from sigsym.structure.multilinear import Terms, expression
from sigsym.typeset.steps import Log


class DependentSystem:
    """The results for one system under one q.

    The system and q may list the same components in different orders. The work is done in q's
    order, and the results are given in the system's. `diagram` is a function, so that a q on
    other components is refused before the diagram is built.
    """

    def __init__(
        self, q: RelativeQuality, components: Components, diagram: Callable[[], Diagram]
    ) -> None:
        n = len(components)
        self.components = components
        self.model, self.place_in_q = given_model(q, components, "the system")
        self.place_in_system = sorted(range(n), key=self.place_in_q.__getitem__)
        self.diagram = placed(diagram(), self.place_in_q, n)

    def signature(self, method: str | None, log: Log | None = None) -> tuple[Expr, ...]:
        """The probability signature."""
        return probability_signature(self.diagram, self.model, method, log)

    def importance(self) -> list[Expr]:
        """The Barlow-Proschan importance of each component."""
        values = self.model.by_own_route(lambda: self.model.importance(self.diagram))
        if values is None:
            found = self.model.fold.importance(self.diagram)
            return [found[place].shown() for place in self.place_in_q]
        return [self.model.shown(values[place]) for place in self.place_in_q]

    def terms(self) -> Terms:
        """The nonzero coefficients c(A) of the q-structure function, by the mask of A."""
        if isinstance(self.model, Exchangeable):
            # Here ψ = φ, whose terms the diagram gives without a visit to all 2^n sets.
            terms = multilinear_terms(self.diagram)
        else:
            terms = q_dominations(q_structure(self.diagram, self.model), self.model)
        return {self._mask_in_system(mask): c for mask, c in terms.items()}

    def derive_signature(self, method: str | None, log: Log) -> tuple[Expr, ...]:
        """The probability signature, with its steps noted in the log."""
        self._note_q_structure(log)
        signature = self.signature(method, log)
        shortened = tuple(map(shortest, signature))
        if shortened != signature:
            log(SHORTEN, shortened)
        return signature

    def derive_terms(self, log: Log) -> Terms:
        """The coefficients c(A), with their steps noted in the log."""
        self._note_q_structure(log)
        terms = self.terms()
        symbols = self.components.symbols
        log(COLLECT, expression(terms, symbols), states=symbols)
        return terms

    def _mask_in_system(self, mask_in_q: int) -> int:
        return sum(1 << self.place_in_system[i] for i in members(mask_in_q))

    def _note_q_structure(self, log: Log) -> None:
        symbols = tuple(self.components.symbols[i] for i in self.place_in_system)
        note_q_structure(log, self.diagram, symbols, self.model)
