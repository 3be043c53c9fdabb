"""The subsignature of a subset of the components."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import sympy

from sigsym.core.components import members
from sigsym.core.errors import InvalidInputError
from sigsym.core.sympy_tuple import Tuple
from sigsym.core.types import Label
from sigsym.dependence.relative_quality import RelativeQuality, model_on
from sigsym.diagram.model import placed

if TYPE_CHECKING:
    from sigsym import System


def subsignature(
    system: "System", subset: Iterable[Label], q: RelativeQuality | None
) -> sympy.Tuple:
    """For each k, the probability that the k-th failure within the subset stops the system."""
    mask = system._components.mask(subset, "the subset")
    if not mask:
        raise InvalidInputError("the subset is empty; give at least one component")
    if mask.bit_count() == system.n:
        # This is the signature, which every q determines, even one given set by set.
        signature = system.signature() if q is None else system.probability_signature(q)
        return Tuple(*signature)
    model, place_in_q = model_on(q, system._components, "the system")
    diagram = placed(system._diagram, place_in_q, system.n)
    mask_in_q = sum(1 << place_in_q[i] for i in members(mask))
    entries = model.subsignature(diagram, mask_in_q)
    return Tuple(*map(model.shown, entries))
