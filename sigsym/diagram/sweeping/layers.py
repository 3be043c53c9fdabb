"""Sweeps: diagrams built from the top, one layer of states at a time, then reduced.

A state sums up the inputs decided so far, and must hold all that the outcome still depends on.
Equal states are merged as they arise, which keeps a stage small. Unequal states with the same
future cost only time: the reduction merges them from the bottom up, so the result is the one
reduced diagram for its order.
"""

from array import array
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from random import Random
from typing import Any, NamedTuple

from sigsym.core.limits import check
from sigsym.core.progress import tracked
from sigsym.diagram.model import Layer, Module

# The fate of a state whose outcome is not yet 0 or 1.
OPEN = 2
_KEY_BITS = 64
# A product loses the high bits of a long cell, so its remainder by this is hashed instead.
_PRIME = 2_654_435_761


class Stage(NamedTuple):
    """Where each state goes: to 0 (failed), 1 (works), or 2 + a state of the next stage.

    A stage whose `variable` is None decides nothing, and its two arrays are equal.
    """

    variable: int | None
    lows: Any
    highs: Any


def sweep(
    variables: Sequence[int | None],
    start: Hashable,
    step: Callable[[int, Any, bool], Hashable],
    state_bytes: int = 200,
) -> Module:
    """Run a state machine. `step(i, state, works)` gives the next state, or a bool when done."""
    stages, states, total = [], [start], 0
    for i, variable in enumerate(tracked(variables, "sweeping", len(variables))):
        check_room(total, len(states), state_bytes)
        total += len(states)
        numbers: dict[Hashable, int] = {}
        outcomes = []
        for works in (True,) if variable is None else (False, True):
            targets = array("i")
            for state in states:
                after = step(i, state, works)
                is_done = after is True or after is False
                targets.append(
                    after is True if is_done else numbers.setdefault(after, len(numbers) + 2)
                )
            outcomes.append(targets)
        stages.append(Stage(variable, outcomes[0], outcomes[-1]))
        states = list(numbers)
    return reduced(stages)


def check_room(total: int, width: int, state_bytes: int) -> None:
    """Refuse a stage of `width` states, which may double, after `total` in earlier stages."""
    check("diagram_nodes", total + width, "the decision diagram has at least {} nodes")
    check("memory", 16 * total + 3 * width * state_bytes, "the sweep needs at least {} bytes")


def merged(states: Any, fates: Any) -> tuple[Any, Any]:
    """The different open states among the columns of a table, and the target of each column.

    A hash brings equal columns together, and neighbours are then compared in full. So a clash of
    hashes can at worst keep two equal states apart, which the reduction mends.
    """
    import numpy as np

    going_on = (fates == OPEN).nonzero()[0]
    words = (states % _PRIME).astype(np.uint64) if states.itemsize > 4 else states
    hashes = np.einsum("i,ij->j", _multipliers(len(states)), words).view(np.int64)
    order = _sorted_by(hashes.take(going_on), going_on, len(fates).bit_length())
    states = states.take(order, axis=1)
    is_new = np.empty(len(order), bool)
    is_new[:1] = True
    np.logical_or.reduce(states[:, 1:] != states[:, :-1], axis=0, out=is_new[1:])
    fates[order] = is_new.cumsum() + 1
    return states.compress(is_new, axis=1), fates


@cache
def _multipliers(count: int) -> Any:
    import numpy as np

    draw = Random(0).getrandbits
    return np.array([draw(64) | 1 for _ in range(count)], np.uint64)


def _sorted_by(keys: Any, places: Any, bits: int) -> Any:
    """The places in the order of their keys, of which they take the lowest `bits` bits.

    This is a third of the work of `argsort`. It overwrites the keys.
    """
    keys &= -1 << bits
    keys |= places
    keys.sort()
    keys &= (1 << bits) - 1
    return keys


def reduced(stages: list[Stage]) -> Module:
    """Merge equal nodes and drop useless tests, from the bottom up. Empties `stages`."""
    import numpy as np

    constants = np.array([0, 1], np.intc)
    below, count = constants, 2
    inputs, layers = [], []
    while stages:
        variable, lows, highs = stages.pop()
        nodes = below.take(lows)
        if variable is not None and (layer := _layer(nodes, below.take(highs), count)):
            count += len(layer.lows)
            layers.append(layer)
            inputs.append(variable)
        below = np.concatenate([constants, nodes])
    return Module(inputs, layers)


def _layer(lows: Any, highs: Any, count: int) -> Layer | None:
    """A node for each different pair of unequal children, numbered from `count` up.

    `lows` becomes the node of each state.
    """
    import numpy as np

    tests = (lows != highs).nonzero()[0]
    if not len(tests):
        return None
    node_bits, place_bits = count.bit_length(), len(lows).bit_length()
    pairs = lows.astype(np.int64) << node_bits | highs
    if 2 * node_bits + place_bits < _KEY_BITS:
        order = _sorted_by(pairs.take(tests) << place_bits, tests, place_bits)
    else:
        order = tests.take(pairs.take(tests).argsort())
    pairs = pairs.take(order)
    is_new = np.empty(len(order), bool)
    is_new[0] = True
    np.not_equal(pairs[1:], pairs[:-1], out=is_new[1:])
    chosen = order.compress(is_new)
    layer = Layer(array("i", lows.take(chosen).tobytes()), array("i", highs.take(chosen).tobytes()))
    lows[order] = is_new.cumsum() + (count - 1)
    return layer
