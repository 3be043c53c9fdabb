"""The first steps of a derivation for dependent lifetimes, as in Example 5 of Marichal (2015)."""

import sympy
from sympy import Expr

from sigsym.conversions.expansion import Symbols, note_structure
from sigsym.dependence.claims import WEIGH
from sigsym.dependence.models.model import QualityModel
from sigsym.dependence.q_structure import q_structure
from sigsym.diagram.model import Diagram
from sigsym.typeset.steps import Log

# ψ has a term for each of up to 2^n path sets, which is too long to read for more components.
_MOST_COMPONENTS_SHOWN = 5


def note_q_structure(log: Log, diagram: Diagram, symbols: Symbols, model: QualityModel) -> None:
    """Note the structure function φ, and then ψ(x) = Σ_A ψ(A) Π_{i∈A} x_i Π_{i∉A} (1 - x_i)."""
    note_structure(log, diagram, symbols)
    if diagram.n > _MOST_COMPONENTS_SHOWN:
        log.omit(WEIGH, "one term for each path set")
        return
    terms = [
        sympy.Mul(model.shown(psi), *_state_factors(mask, symbols))
        for mask, psi in enumerate(q_structure(diagram, model))
    ]
    log(WEIGH, sympy.Add(*terms), states=symbols)


def _state_factors(working: int, symbols: Symbols) -> list[Expr]:
    """The factor x_i for each working component, and 1 - x_i for each failed one."""
    return [x if working >> i & 1 else 1 - x for i, x in enumerate(symbols)]
