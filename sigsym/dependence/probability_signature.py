"""The probability signature, through the same routes as the structural one (Theorem 10)."""

from sympy import Expr

from sigsym.conversions.methods import COUNTS, DOMINATION, SIGNATURE, chain, follow, route
from sigsym.conversions.validity import validate
from sigsym.core.algebra import tidy
from sigsym.core.numbers import binomials
from sigsym.dependence.claims import ADD_UP_LEVELS
from sigsym.dependence.models.model import Listed, QualityModel
from sigsym.diagram.model import Diagram
from sigsym.typeset.steps import Log


def probability_signature(
    diagram: Diagram, model: QualityModel, method: str | None, log: Log | None = None
) -> tuple[Expr, ...]:
    """Eq. (40); or, with a method, that way from the coefficients c_k of g(x)."""
    way = route(COUNTS, SIGNATURE, None)
    if method is not None:
        way = chain(
            route(COUNTS, DOMINATION, "generating_function"), route(DOMINATION, SIGNATURE, method)
        )
    counts = [
        count * share
        for count, share in zip(binomials(diagram.n), model.shares(diagram), strict=True)
    ]
    if log:
        log(ADD_UP_LEVELS, [*map(tidy, counts)])
    entries = follow(way, COUNTS, SIGNATURE, counts, log)
    if isinstance(model, Listed):  # its levels sum to 1, but need not fit each other
        validate(SIGNATURE, entries)
    if log and model.digits:
        log.round(model.digits)
    return tuple(map(model.shown, entries))
