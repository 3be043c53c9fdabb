"""The joint signature of two systems that share components."""

import sympy

import sigsym
from sigsym.core.errors import InvalidInputError, brief
from sigsym.dependence.joint.system_pair import SystemPair, components_of_both
from sigsym.dependence.relative_quality import RelativeQuality, model_on


def joint_signature(
    a: "sigsym.System", b: "sigsym.System", q: RelativeQuality | None = None
) -> sympy.Matrix:
    r"""The joint signature of two systems, over the n components that either has.

    The entry in row :math:`i` and column :math:`j`, counted from 1, is
    :math:`\Pr(T_a = T_{i:n},\ T_b = T_{j:n})`.

    Parameters
    ----------
    a, b
        The systems. A label that both have is one shared component.
    q
        A model of the lifetimes of all n components that determines the probabilities of their
        orders. Without it the lifetimes are i.i.d.

    References
    ----------
    Marichal, Mathonet, Navarro and Paroissin (2017).

    Examples
    --------
    >>> from sigsym import System, joint_signature
    >>> joint_signature(System("x1 (x2 | x3)"), System("x2 | x1 x3")).tolist()
    [[0, 1/6, 1/6], [0, 1/2, 1/6], [0, 0, 0]]
    """
    for system in (a, b):
        if not hasattr(system, "_structure"):
            raise InvalidInputError(
                f"{brief(system)} is not a System; a joint signature needs to know which "
                "components the two share, so give both as systems"
            )
    components = components_of_both(a._components, b._components)
    model, places = model_on(q, components, "the pair of systems")
    own_places = [
        [places[components.index(label)] for label in system.components] for system in (a, b)
    ]
    pair = SystemPair((a, b), own_places, len(components))
    rows = model.joint_signature(pair)
    return sympy.Matrix([[model.shown(entry) for entry in row] for row in rows])
