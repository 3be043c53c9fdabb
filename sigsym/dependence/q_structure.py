"""The q-structure function ψ and its coefficients c(A), as in Section 4 of Marichal (2015)."""

from sympy import Expr, S

from sigsym.core.algebra import tidy
from sigsym.core.limits import check
from sigsym.core.numbers import binomials, fraction, rational
from sigsym.core.progress import tracked
from sigsym.dependence.models.model import QualityModel
from sigsym.diagram.folding.states import works_by_mask
from sigsym.diagram.model import Diagram
from sigsym.structure.multilinear import subset_sums


def q_structure(diagram: Diagram, model: QualityModel) -> list[Expr]:
    """Definition 9: ψ(A) = C(n, |A|) q(A) φ(A), listed by the mask of A."""
    n = diagram.n
    check("terms", 2**n, f"the q-structure function of {n} components has {{}} terms")
    first_component = 0b1
    if not model(first_component).is_Rational:
        # Each c(A) then keeps a term for each B ⊆ A, and there are 3^n such pairs.
        check("terms", 3**n, f"a symbolic g on {n} components has up to {{}} terms")
    sets_of_size = binomials(n)
    phi = enumerate(works_by_mask(diagram))
    return [
        sets_of_size[mask.bit_count()] * model(mask) if works else S.Zero
        for mask, works in tracked(phi, "weighing the path sets", 2**n)
    ]


def q_dominations(psi: list[Expr], model: QualityModel) -> dict[int, Expr]:
    """Eq. (43): the nonzero c(A) = Σ_{B ⊆ A} (-1)^|A - B| ψ(B), by the mask of A."""
    if all(value.is_Rational for value in psi):
        # FLINT adds fractions much faster than SymPy does.
        fractions = [fraction(value) for value in psi]
        coefficients = map(rational, subset_sums(fractions, -1))
    else:
        coefficients = map(tidy, subset_sums(psi, -1))
    return {mask: model.shown(c) for mask, c in enumerate(coefficients) if c != 0}
