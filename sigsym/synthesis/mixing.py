"""Signatures made of signatures: mixtures, and what is left after some failures."""

from collections.abc import Sequence
from typing import Any

from sympy import Expr

from sigsym.conversions.methods import SIGNATURE
from sigsym.conversions.validity import read_entries
from sigsym.core import containers
from sigsym.core.algebra import tidy, total
from sigsym.core.errors import InvalidInputError, brief, counted
from sigsym.core.numbers import exact, refuse_law, whole
from sigsym.core.types import Design


def read_mixture(designs: Any, weights: Any) -> tuple[list[Any], tuple[Expr, ...]]:
    """The designs of a mixture, and their weights."""
    parts = containers.ordered(designs, "the designs", "sets")
    for part in parts:
        if not isinstance(part, Design):
            raise InvalidInputError(f"{brief(part)} is not a design; mix systems or their vectors")
    given = containers.ordered(weights, "the weights", "sets")
    if not parts or len(given) != len(parts):
        raise InvalidInputError(
            f"there are {counted(len(parts), 'design')} and {counted(len(given), 'weight')}; "
            "give at least one design, and a weight for each"
        )
    for weight in given:
        refuse_law(weight, "a weight")
    values = [exact(weight, "a weight") for weight in given]
    try:
        return parts, read_entries(SIGNATURE, given)  # both are vectors of probabilities
    except InvalidInputError:
        raise InvalidInputError(
            f"the weights are {brief(tuple(values))}; give probabilities that sum to exactly 1, "
            "such as '1/3' and '2/3'"
        ) from None


def mixed(signatures: Sequence[Sequence[Expr]], weights: Sequence[Expr]) -> tuple[Expr, ...]:
    """The weighted sum of signatures of one size."""
    return tuple(
        tidy(total(weight * entry for weight, entry in zip(weights, entries, strict=True)))
        for entries in zip(*signatures, strict=True)
    )


def residual(signature: Sequence[Expr], failures: Any) -> tuple[Expr, ...]:
    """The later entries, given that one of them is the fatal one."""
    i = whole(failures, "the number of failures", 0)
    rest = tidy(total(signature[i:]))
    if rest.is_zero:
        most = max(k for k, entry in enumerate(signature) if not entry.is_zero)
        raise InvalidInputError(
            f"the system never outlives {counted(i, 'failure')}; give at most {most}"
        )
    return tuple(tidy(entry / rest) for entry in signature[i:])
