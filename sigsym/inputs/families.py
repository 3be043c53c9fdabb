"""The structures of the usual families."""

import math
from collections.abc import Hashable, Iterable
from typing import Any

from sigsym.base.components import Components
from sigsym.base.errors import InvalidInputError, brief, choice
from sigsym.base.labels import key_of
from sigsym.base.limits import check
from sigsym.base.numbers import exact, whole
from sigsym.inputs.circuit import Builder, Structure, dual_circuit


def voting(k: int | None, parts: list[Any]) -> Structure:
    """At least k of the parts (all, if k is None). A part is a label or a `Structure`."""
    builder = Builder()
    gates, labels = [], set()
    for part in parts:
        if not isinstance(part, Structure):
            gate = builder.component(part)
            if gate not in labels:
                labels.add(gate)
                gates.append(gate)
        else:
            gates.append(builder.paste(part.circuit, builder.components(part.components)))
    if not gates:
        raise InvalidInputError("there are no parts; give n, or a list of labels and systems")
    if k is not None and k > len(gates):
        raise InvalidInputError(
            f"k = {brief(k)}, but there are {len(gates)} different parts; k runs from 1 to their "
            "number"
        )
    return builder.finish(builder.at_least(k or len(gates), gates))


def composition(outer: Structure, modules: dict[int, Structure]) -> Structure:
    """The outer structure with a structure in the place of some of its components."""
    builder = Builder()
    inputs = [
        builder.paste(modules[i].circuit, builder.components(modules[i].components))
        if i in modules
        else builder.component(outer.components.brought.get(i, label))
        for i, label in enumerate(outer.components.labels)
    ]
    return builder.finish(builder.paste(outer.circuit, inputs))


def check_separate(groups: Iterable[Iterable[Hashable]]) -> None:
    """Refuse modules that have a component in common."""
    seen = set()
    for label in (label for group in groups for label in group):
        if key_of(label) in seen:
            raise InvalidInputError(
                f"the modules share component {brief(label)}, and signatures compose only for "
                "separate modules; rename it, or give every module as a System"
            )
        seen.add(key_of(label))


def relisted(structure: Structure, components: Any) -> Structure:
    """The same structure over the components given, if any are."""
    if components is None:
        return structure
    builder = Builder()
    root = builder.paste(structure.circuit, builder.components(structure.components))
    return builder.finish(root, components)


def consecutive(k: Any, n: Any, kind: str, circular: bool) -> Structure:
    """A line or a circle that fails (F) or works (G) with k neighbours in that state."""
    choice(kind, ("F", "G"), "kind")
    k, n = whole(k, "k"), len(Components.declared(whole(n, "n")))
    if k > n:
        raise InvalidInputError(f"k = {brief(k)} is above n = {n}; k runs from 1 to n")
    starts = n if circular else n - k + 1
    check("diagram_nodes", starts * k, "the runs have {} members in all")
    builder = Builder()
    gates = [builder.component(i + 1) for i in range(n)] * 2
    circuit, components = builder.finish(
        builder.any_of([builder.all_of(gates[start : start + k]) for start in range(starts)])
    )
    return Structure(circuit if kind == "G" else dual_circuit(circuit), components)


def weighted(weights: Any, quota: Any) -> Structure:
    """A system that works while the weights of its working components reach the quota."""
    components, given = Components.with_values(weights, "weights")
    values = [exact(weight, "a weight") for weight in given]
    for label, value in zip(components.labels, values, strict=True):
        if not value.is_Rational or value < 0:
            raise InvalidInputError(
                f"the weight of component {brief(label)} is {brief(value)}; give a rational "
                "number that is not negative"
            )
    need = exact(quota, "the quota")
    if not need.is_Rational or not 0 < need <= sum(values):
        raise InvalidInputError(
            f"the quota is {brief(quota)}; give a number above 0 and at most the total weight "
            f"{brief(sum(values))}"
        )
    builder = Builder()
    gates = builder.components(components)
    scale = math.lcm(need.q, *(value.q for value in values))
    ranked = sorted(
        ((int(value * scale), gate) for value, gate in zip(values, gates, strict=True) if value),
        key=lambda pair: -pair[0],
    )
    sizes, args = zip(*ranked, strict=True)
    if sizes[0] == sizes[-1]:
        root = builder.at_least(-(-int(need * scale) // sizes[0]), args)
    else:
        root = builder.block("weighted", (sizes, int(need * scale)), args)
    return builder.finish(root)
