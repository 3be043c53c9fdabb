"""The subsignature of a subset of the components."""

from collections.abc import Iterable
from typing import Any

import sympy

from sigsym.core.components import members
from sigsym.core.errors import InvalidInputError
from sigsym.core.types import Label
from sigsym.dependence.joint.system_pair import placed
from sigsym.dependence.relative_quality import RelativeQuality, model_on


def subsignature(system: Any, subset: Iterable[Label], q: RelativeQuality | None) -> sympy.Tuple:
    """For each k, the probability that the k-th failure within the subset stops the system."""
    mask = system._components.mask(subset, "the subset")
    if not mask:
        raise InvalidInputError("the subset is empty; give at least one component")
    if mask.bit_count() == system.n:  # which the values q(A) alone determine
        return sympy.Tuple(*(system.signature() if q is None else system.probability_signature(q)))
    model, places = model_on(q, system._components, "the system")
    diagram = placed(system._diagram, places, system.n)
    entries = model.subsignature(diagram, sum(1 << places[i] for i in members(mask)))
    return sympy.Tuple(*map(model.shown, entries))
