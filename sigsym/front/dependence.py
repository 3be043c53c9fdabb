"""A system and a q, brought to one order of their components."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr

from sigsym.base.components import Components, members
from sigsym.base.errors import InvalidInputError, brief
from sigsym.dependent.model import Exchangeable
from sigsym.dependent.signature import probability_signature
from sigsym.dependent.structure import q_dominations, q_structure
from sigsym.dependent.symbolic import shortest
from sigsym.dependent.working import note_q_structure
from sigsym.diagram.model import Diagram
from sigsym.diagram.supports import multilinear_terms
from sigsym.front.quality import RelativeQuality
from sigsym.front.vectors import Signature
from sigsym.inputs.terms import Terms, expression
from sigsym.routes.convert import SIGNATURE
from sigsym.routes.steps import Log
from sigsym.routes.work import VECTOR_NAMES

TARGETS = ("probability_signature", "q_structure_function", "q_signed_dominations")


class Dependence:
    """Works in the order of q's components, and answers in the order of the system's."""

    def __init__(self, q: Any, components: Components, diagram: Callable[[], Diagram]) -> None:
        if not isinstance(q, RelativeQuality):
            raise InvalidInputError(
                f"q is {brief(q)}; make it with a constructor of RelativeQuality"
            )
        self.places, self.model = q._places(components, "the system"), q._model
        self.components = components
        self.origins = sorted(range(len(components)), key=self.places.__getitem__)
        n, modules = self.diagram = diagram()
        if self.places != list(range(n)):
            wires = [*self.places, *range(n, n + len(modules))]
            self.diagram = Diagram(n, [module.rewired(wires) for module in modules])

    def signature(self, method: str | None, log: Log | None = None) -> Signature:
        return Signature._of(probability_signature(self.diagram, self.model, method, log), True)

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

    def derive(self, target: str, method: str | None, log: Log) -> Any:
        symbols = self.components.symbols
        note_q_structure(log, self.diagram, tuple(symbols[i] for i in self.origins), self.model)
        if target == "probability_signature":
            result = self.signature(method, log)
            if (short := tuple(map(shortest, result))) != result:
                rule = r"\sum_{|A|=k} q(A) = 1"
                log.add("Shorten", "Section 4", VECTOR_NAMES[SIGNATURE], sympy.Tuple(*short), rule)
            return result
        terms = self.terms()
        g, rule = expression(terms, symbols), r"c(A) = \sum_{B \subseteq A} (-1)^{|A|-|B|}\,\psi(B)"
        log.add(
            "Collect the multilinear form", "Eqs. (42), (43)", r"g(\mathbf{x})", g, rule, symbols
        )
        return g if target == "q_structure_function" else self.components.by_set(terms)
