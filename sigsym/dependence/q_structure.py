"""The q-structure function ψ of Definition 9, and its coefficients c(A)."""

from sympy import Expr, S

from sigsym.core.algebra import tidy
from sigsym.core.limits import check
from sigsym.core.numbers import binomials, fraction, rational
from sigsym.core.progress import tracked
from sigsym.dependence.models.model import QualityModel
from sigsym.diagram.folding.states import works_in_masks
from sigsym.diagram.model import Diagram
from sigsym.structure.multilinear import subset_sums


def q_structure(diagram: Diagram, model: QualityModel) -> list[Expr]:
    """ψ(A) = C(n, |A|) q(A) φ(A), by mask."""
    n = diagram.n
    check("terms", 2**n, f"the q-structure function of {n} components has {{}} terms")
    if not model(1).is_Rational:
        check("terms", 3**n, f"a symbolic g on {n} components has up to {{}} terms")
    row = binomials(n)
    works = enumerate(works_in_masks(diagram, list(range(2**n))))
    return [
        row[mask.bit_count()] * model(mask) if is_path else S.Zero
        for mask, is_path in tracked(works, "weighing the path sets", 2**n)
    ]


def q_dominations(psi: list[Expr], model: QualityModel) -> dict[int, Expr]:
    """The nonzero c(A) of Eq. (43), by mask."""
    if all(value.is_Rational for value in psi):
        values = map(rational, subset_sums([fraction(value) for value in psi], -1))
    else:
        values = map(tidy, subset_sums(psi, -1))
    return {mask: model.shown(value) for mask, value in enumerate(values) if value != 0}
