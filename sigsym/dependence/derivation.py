"""The working of the dependent case, as in Example 5."""

import sympy
from sympy import Expr

from sigsym.conversions.expansion import Symbols, note_structure
from sigsym.dependence.claims import WEIGH
from sigsym.dependence.models.model import QualityModel
from sigsym.dependence.q_structure import q_structure
from sigsym.diagram.model import Diagram
from sigsym.typeset.steps import Log

_LARGEST_SHOWN = 5


def note_q_structure(log: Log, diagram: Diagram, symbols: Symbols, model: QualityModel) -> None:
    """Note φ and then ψ, state by state."""
    note_structure(log, diagram, symbols)
    if diagram.n > _LARGEST_SHOWN:
        log.omit(WEIGH, "one term for each path set")
        return
    terms = (
        sympy.Mul(model.shown(psi), *_state(mask, symbols))
        for mask, psi in enumerate(q_structure(diagram, model))
    )
    log(WEIGH, sympy.Add(*terms), states=symbols)


def _state(mask: int, symbols: Symbols) -> list[Expr]:
    return [x if mask >> i & 1 else 1 - x for i, x in enumerate(symbols)]
