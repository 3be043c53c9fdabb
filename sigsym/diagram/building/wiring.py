"""A module's gates as a hypergraph on a line: how to shorten its edges, and how wide it is.

Cut an order of the leaves in two. The diagram has a node there for each thing that the leaves
above can tell the gates that are not yet decided, so few wires across each cut promise few nodes.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sigsym.structure.circuit import ATLEAST, Gate

_ROUNDS = 60
_CUTS = 32
# Monotone gates absorb much: a bit across a cut multiplies the nodes by far less than 2.
_GROWTH_PER_BIT = 1.2


class Wiring:
    """Wire i leads from the vertex `sources[i]` into the gate `targets[i]`."""

    def __init__(self, gates: dict[int, Gate]) -> None:
        self.numbers = np.array(list(gates))
        self.vertices = {number: i for i, number in enumerate(gates)}
        self.args = [[self.vertices[arg] for arg in gate.args] for gate in gates.values()]
        self.degrees = np.array([len(args) for args in self.args])
        self.sources = np.array([arg for args in self.args for arg in args])
        self.targets = np.repeat(np.arange(len(gates)), self.degrees)
        self.bits = np.array([_bits(gate) for gate in gates.values()])

    def pulled_together(self, order: Sequence[int]) -> tuple[int, ...]:
        """The order after some rounds of the FORCE heuristic.

        A gate with its arguments is an edge. Each vertex moves to the weighted mean of its edges'
        centres, and then all are ranked again. Small edges pull hardest, so the events of a part
        stay with the flags that they are paired with, wherever a depth-first walk met those.
        """
        count, gates = len(self.args), np.flatnonzero(self.degrees)
        members = np.concatenate([self.sources, gates])
        edges = np.concatenate([self.targets, gates])
        sizes = self.degrees[edges] + 1
        weights = 1 / sizes**2
        shares = weights / np.bincount(members, weights)[members] / sizes
        ranks, places = np.arange(count, dtype=float), np.empty(count)
        line = self._decided_at(order).argsort(kind="stable")
        for _ in range(_ROUNDS):
            places[line] = ranks
            sums = np.bincount(edges, places[members])
            line = np.bincount(members, sums[edges] * shares).argsort(kind="stable")
        return tuple(self.numbers[line[self.degrees[line] == 0]].tolist())

    def cut_width(self, order: Sequence[int]) -> float:
        """A score that grows with the diagram, from the bits that cross evenly spaced cuts.

        A wire crosses if its source is decided and its gate is not. All wires from one source
        carry one bit, and all wires into one gate can be summed up in that gate's few bits, so
        each wire counts as the smaller of its two shares.
        """
        decided = self._decided_at(order) * _CUTS // len(order)
        starts, ends = decided[self.sources], decided[self.targets]
        lengths = ends - starts
        wires = np.repeat(np.arange(len(lengths)), lengths)
        cuts = np.arange(len(wires)) - (lengths.cumsum() - ends)[wires]
        sources, targets = self.sources[wires], self.targets[wires]
        outs, ins = sources * _CUTS + cuts, targets * _CUTS + cuts
        sharing = np.maximum(np.bincount(outs)[outs], np.bincount(ins)[ins] / self.bits[targets])
        widths = np.bincount(cuts, 1 / sharing, _CUTS) * math.log(_GROWTH_PER_BIT)
        return float(np.logaddexp.reduce(widths))

    def _decided_at(self, order: Sequence[int]) -> NDArray[np.int64]:
        """For each vertex, the place in the order of the last leaf under it."""
        places = [0] * len(self.args)
        for place, leaf in enumerate(order):
            places[self.vertices[leaf]] = place
        place_of = places.__getitem__
        for vertex, args in enumerate(self.args):
            if args:
                places[vertex] = max(map(place_of, args))
        return np.array(places)


def _bits(gate: Gate) -> float:
    """What a gate must remember of some of its arguments."""
    if gate.kind != ATLEAST:
        return 1
    return math.log2(min(gate.data, len(gate.args) - gate.data + 1) + 1)
