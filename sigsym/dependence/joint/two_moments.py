"""The probability G(x, y) that one system works at an earlier moment and another at a later one.

The components are independent, and each works at the two moments with the probabilities x and
y ≤ x. G is then a polynomial.

Folding two diagrams together needs their variables in one order. So the systems are compiled as
one, each in series with a switch of its own, and the switches select the system at each moment.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, product
from typing import NamedTuple

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from sigsym.core.components import Components
from sigsym.core.limits import check
from sigsym.core.progress import tracked
from sigsym.diagram.building.compile import compile_structure
from sigsym.diagram.conditioning import restricted_nodes
from sigsym.diagram.folding.fold import fold_module, wire_values
from sigsym.diagram.model import Diagram, Module
from sigsym.structure.circuit import Builder, Circuit

# The memory for one pair of nodes, with the places of its children.
_BYTES_PER_PAIR = 250
# The memory for one term of a polynomial: a word for its powers, and one for its coefficient.
_BYTES_PER_TERM = 16
# The place that stands, in every layer, for all pairs of nodes in which a system has failed.
_FAILED = 0

_RING = fmpz_mpoly_ctx.get(("x", 2), "lex")
_ZERO = _RING.constant(0)
_ONE = _RING.constant(1)


class _TwoMoments(NamedTuple):
    """The probabilities that a component or a module works at each moment, and at both."""

    earlier: fmpz_mpoly
    later: fmpz_mpoly
    both: fmpz_mpoly

    def outcomes(self) -> list[fmpz_mpoly]:
        """The probabilities of the states (0, 0), (0, 1), (1, 0) and (1, 1) at the two moments."""
        neither = _ONE - self.earlier - self.later + self.both
        return [neither, self.later - self.both, self.earlier - self.both, self.both]

    def degree(self) -> int:
        """The highest total degree of the three probabilities."""
        return max(0, *(int(probability.total_degree()) for probability in self))


class _PairLayer(NamedTuple):
    """The pairs of nodes, one for each moment, that are reached at one input of a module.

    `probabilities` are those of the input's possible outcomes. `children` has a row for each pair,
    with the place in the layer below to which each outcome leads.
    """

    probabilities: list[fmpz_mpoly]
    children: list[list[int]]


def switched_diagram(circuits: Sequence[Circuit], places: Sequence[list[int]], n: int) -> Diagram:
    """The diagram of (switch a and system a) or (switch b and system b).

    The systems are on the first n components, and the two switches come after those.
    """
    builder = Builder()
    gates = builder.components(Components(range(n + 2)))
    branches = []
    for circuit, own_places, switch in zip(circuits, places, gates[n:], strict=True):
        system = builder.paste(circuit, [gates[place] for place in own_places])
        branches.append(builder.all_of([switch, system]))
    return compile_structure(builder.finish(builder.any_of(branches)))


def survival_polynomials(
    switched: Diagram, states: Sequence[bool | None]
) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    """G(x, y) with system a at the earlier moment, and G(x, y) with system b at it.

    A component whose state is True works at both moments, and one whose state is False at neither.
    """
    x, y = _RING.gens()
    by_state = {
        None: _TwoMoments(earlier=x, later=y, both=y),
        True: _TwoMoments(earlier=_ONE, later=_ONE, both=_ONE),
        False: _TwoMoments(earlier=_ZERO, later=_ZERO, both=_ZERO),
    }
    components = [by_state[state] for state in states]
    on_earlier = _TwoMoments(earlier=_ONE, later=_ZERO, both=_ZERO)
    on_later = _TwoMoments(earlier=_ZERO, later=_ONE, both=_ZERO)

    def polynomial(switch_a: _TwoMoments, switch_b: _TwoMoments) -> fmpz_mpoly:
        wires = wire_values(switched, [*components, switch_a, switch_b], _module_moments, False)
        return wires[-1].both

    return polynomial(on_earlier, on_later), polynomial(on_later, on_earlier)


def _module_moments(module: Module, inputs: list[_TwoMoments]) -> _TwoMoments:
    """The three probabilities of a module, from those of its inputs."""
    earlier = fold_module(module, [wire.earlier for wire in inputs], _ONE)
    later = fold_module(module, [wire.later for wire in inputs], _ONE)
    if earlier.is_constant() or later.is_constant():
        # The state at one moment is certain, and so independent of that at the other.
        return _TwoMoments(earlier, later, both=earlier * later)
    return _TwoMoments(earlier, later, both=_works_at_both(module, inputs))


def _works_at_both(module: Module, inputs: list[_TwoMoments]) -> fmpz_mpoly:
    """The probability that a module works at both moments, by a fold over pairs of its nodes."""
    layers = _pair_layers(module, inputs)
    # Below the last layer, a pair has either failed or reached "works" at both moments.
    values = [_ZERO, _ONE]
    for layer in tracked(reversed(layers), "expanding", len(layers)):
        means = [_mean(values, places, layer.probabilities) for places in layer.children]
        values = [_ZERO, *means]
    _, at_roots = values
    return at_roots


def _pair_layers(module: Module, inputs: list[_TwoMoments]) -> list[_PairLayer]:
    """The pairs of nodes that can be reached from the pair of roots, from the top layer down."""
    earlier_root, earlier_nodes = restricted_nodes(module, [wire.earlier for wire in inputs])
    later_root, later_nodes = restricted_nodes(module, [wire.later for wire in inputs])
    degrees = list(accumulate(wire.degree() for wire in inputs))
    layers = []
    pairs = [(earlier_root, later_root)]
    pairs_made = 0
    for level in tracked(reversed(range(len(inputs))), "pairing the diagrams", len(inputs)):
        layer, below = _pair_layer(pairs, earlier_nodes[level], later_nodes[level], inputs[level])
        layers.append(layer)
        pairs_made += len(below)
        # The fold holds a polynomial in x and y for each pair of two neighbouring layers.
        terms_held = (len(pairs) + len(below)) * math.comb(degrees[level] + 2, 2)
        size = terms_held * _BYTES_PER_TERM + pairs_made * _BYTES_PER_PAIR
        check("memory", size, "the joint signature needs over {} bytes")
        pairs = below
    return layers


def _pair_layer(
    pairs: list[tuple[int, int]],
    earlier_nodes: dict[int, tuple[int, int]],
    later_nodes: dict[int, tuple[int, int]],
    wire: _TwoMoments,
) -> tuple[_PairLayer, list[tuple[int, int]]]:
    """One layer, and the pairs below it, which have the places 1, 2, ... in their order.

    The dicts give the (low, high) children of the nodes that test this input. Any other node is
    its own child.
    """
    outcomes = wire.outcomes()
    possible = [k for k, probability in enumerate(outcomes) if probability != 0]
    places_below: dict[tuple[int, int], int] = {}
    children = []
    for u, v in pairs:
        by_outcome = list(product(earlier_nodes.get(u, (u, u)), later_nodes.get(v, (v, v))))
        places = []
        for k in possible:
            child = by_outcome[k]
            if 0 in child:  # node 0 is the constant "has failed"
                places.append(_FAILED)
            else:
                places.append(places_below.setdefault(child, len(places_below) + 1))
        children.append(places)
    return _PairLayer([outcomes[k] for k in possible], children), list(places_below)


def _mean(
    values: list[fmpz_mpoly], places: list[int], probabilities: list[fmpz_mpoly]
) -> fmpz_mpoly:
    """Σ p_k v_k, where v_k is the value at `places[k]`.

    Since Σ p_k = 1, this is v_0 + Σ p_k (v_k - v_0), which takes fewer products.
    """
    first = values[places[0]]
    mean = first
    for place, probability in zip(places, probabilities, strict=True):
        if place != places[0]:
            mean = mean + probability * (values[place] - first)
    return mean
