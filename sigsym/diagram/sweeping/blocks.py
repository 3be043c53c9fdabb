"""The diagrams of blocks: the parts of a circuit that a sweep builds."""

from array import array
from itertools import accumulate
from typing import Any

from sigsym.core.components import Components
from sigsym.diagram.model import Layer, Module
from sigsym.diagram.sweeping.directed import reachability
from sigsym.diagram.sweeping.layers import Stage, reduced, sweep
from sigsym.diagram.sweeping.schedule import schedule
from sigsym.diagram.sweeping.undirected import connectivity
from sigsym.structure.function import truth_table


def block_module(data: tuple[str, Any, bool], size: int) -> Module:
    """The module of a block with `size` arguments; its inputs are their places."""
    name, plan, is_dual = data
    builders = {
        "network": _network,
        "table": _table,
        "weighted": _weighted,
        "colex": _colex,
        "function": _function,
        "diagram": _diagram,
    }
    module = builders[name](plan, size)
    return module.dual() if is_dual else module


def _network(plan: Any, size: int) -> Module:
    directed, nodes, links, terminals = plan
    steps, width = schedule(nodes, links, terminals, directed)
    return (reachability if directed else connectivity)(steps, width, terminals)


def _table(table: bytes, size: int) -> Module:
    """A truth table indexed by mask."""
    import numpy as np

    stages = []
    for depth in range(size):
        is_last = depth == size - 1
        targets = np.frombuffer(table, np.uint8) if is_last else np.arange(2, 2 + 2 ** (depth + 1))
        stages.append(Stage(size - 1 - depth, targets[::2], targets[1::2]))
    return reduced(stages)


def _function(plan: tuple[Any, tuple[Any, ...]], size: int) -> Module:
    """A black box, with the labels by which it knows its arguments."""
    function, labels = plan
    return _table(truth_table(function, Components(labels)), size)


def _diagram(layers: tuple[tuple[tuple[int, ...], tuple[int, ...]], ...], size: int) -> Module:
    """A diagram that is already built, with one layer for each argument."""
    return Module(range(size), [Layer(array("i", lo), array("i", hi)) for lo, hi in layers])


def _weighted(plan: tuple[tuple[int, ...], int], size: int) -> Module:
    """The state is the weight that is still needed."""
    weights, quota = plan
    to_come = list(accumulate(reversed(weights), initial=0))[::-1]

    def step(i: int, need: int, works: bool) -> int | bool:
        need -= weights[i] * works
        return need if 0 < need <= to_come[i + 1] else need <= 0

    return sweep(range(size), quota, step, 100)


def _colex(thresholds: tuple[int, ...], size: int) -> Module:
    """A set of k members works if its mask is at least `thresholds[k]`.

    The state is the number of members so far, and the sizes k for which the mask so far equals
    the threshold or is above it, as bits from that number up.
    """
    columns = [
        sum((t >> bit & 1) << k for k, t in enumerate(thresholds)) for bit in range(size + 1)
    ]

    def step(i: int, state: tuple[int, int, int], works: bool) -> tuple[int, int, int] | bool:
        count, equal, above = state
        bit = size - 1 - i
        ones = columns[bit] >> count
        if works:
            count, equal, above = count + 1, (equal & ones) >> 1, (above | equal & ~ones) >> 1
        else:
            equal &= ~ones
        possible = (2 << bit) - 1
        equal, above = equal & possible, above & possible
        if bit == 0 or not equal | above:
            return bool(equal | above)
        return above == possible or (count, equal, above)

    return sweep(range(size - 1, -1, -1), (0, (2 << size) - 1 & ~columns[size], 0), step)
