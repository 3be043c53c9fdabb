"""A system and a q, brought to one order of their components."""

from collections.abc import Callable
from typing import Any

from sympy import Expr

from sigsym.core.components import Components, members
from sigsym.dependence.claims import COLLECT, SHORTEN
from sigsym.dependence.derivation import note_q_structure
from sigsym.dependence.joint.system_pair import placed
from sigsym.dependence.models.model import Exchangeable
from sigsym.dependence.models.symbolic import shortest
from sigsym.dependence.probability_signature import probability_signature
from sigsym.dependence.q_structure import q_dominations, q_structure
from sigsym.dependence.relative_quality import given_model
from sigsym.diagram.folding.minimal_sets import multilinear_terms
from sigsym.diagram.model import Diagram
from sigsym.structure.multilinear import Terms, expression
from sigsym.typeset.steps import Log


class DependentSystem:
    """Works in the order of q's components, and answers in the order of the system's."""

    def __init__(self, q: Any, components: Components, diagram: Callable[[], Diagram]) -> None:
        self.model, self.places = given_model(q, components, "the system")
        self.components = components
        self.origins = sorted(range(len(components)), key=self.places.__getitem__)
        self.diagram = placed(diagram(), self.places, len(components))

    def signature(self, method: str | None, log: Log | None = None) -> tuple[Expr, ...]:
        return probability_signature(self.diagram, self.model, method, log)

    def importance(self) -> list[Expr]:
        values = self.model.importance(self.diagram)
        return [self.model.shown(values[place]) for place in self.places]

    def terms(self) -> Terms:
        """The nonzero c(A)."""
        if isinstance(self.model, Exchangeable):
            terms = multilinear_terms(self.diagram)
        else:
            terms = q_dominations(q_structure(self.diagram, self.model), self.model)
        return {sum(1 << self.origins[i] for i in members(mask)): c for mask, c in terms.items()}

    def derive_signature(self, method: str | None, log: Log) -> tuple[Expr, ...]:
        self._introduce(log)
        result = self.signature(method, log)
        if (short := tuple(map(shortest, result))) != result:
            log(SHORTEN, short)
        return result

    def derive_terms(self, log: Log) -> Terms:
        self._introduce(log)
        terms, symbols = self.terms(), self.components.symbols
        log(COLLECT, expression(terms, symbols), states=symbols)
        return terms

    def _introduce(self, log: Log) -> None:
        symbols = tuple(self.components.symbols[i] for i in self.origins)
        note_q_structure(log, self.diagram, symbols, self.model)
