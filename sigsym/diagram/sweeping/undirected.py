"""The frontier sweep for undirected networks, over all states of a stage at once.

A state is a row with one cell for each slot: 0 if the slot is empty or its node has failed,
else 2 × (1 + the slot that leads its connected block) + whether the block holds a terminal.
The leader is the member that leaves the frontier last, so each partition has one spelling and
a block is finished exactly when its leader leaves.
"""

from collections.abc import Sequence
from typing import Any

from sigsym.core.progress import tracked
from sigsym.diagram.model import Module
from sigsym.diagram.sweeping.layers import OPEN, Stage, check_room, merged, reduced
from sigsym.diagram.sweeping.schedule import SweepStep


def connectivity(steps: list[SweepStep], width: int, terminals: Sequence[int]) -> Module:
    """The diagram of "all terminals are connected"."""
    import numpy as np

    check_room(0, _fewest_states(steps, terminals), _state_bytes(width))
    cell = np.uint8 if width < 127 else np.uint16
    # Slots are rows and states are columns, so that NumPy works along the long axis.
    states = np.zeros((width, 1), cell)
    seniority = np.zeros(2 * width + 2, np.int64)
    to_come = set(terminals)
    stages, total = [], 0
    for step in tracked(steps, "sweeping", len(steps)):
        count = states.shape[1]
        check_room(total, count, _state_bytes(width))
        if step.other is None:
            label = 2 * step.slot + 2
            seniority[label : label + 2] = step.last_step << 32 | step.node
            label += step.node in to_come
            to_come.discard(step.node)
            if step.variable is None:
                states[step.slot] = label
                continue
            states = np.concatenate([states, states], axis=1)
            states[step.slot, count:] = label
            targets = np.arange(2, 2 * count + 2, dtype=np.intc)
        else:
            joined, fates = _join(states, step, seniority, is_complete=not to_come)
            if step.variable is not None:
                joined = np.concatenate([states, joined], axis=1)
                fates = np.concatenate([np.full(count, OPEN, np.intc), fates])
            states, targets = _settle(joined, fates, step.leaving)
        stages.append(Stage(step.variable, targets[:count], targets[len(targets) - count :]))
        total += count
    return reduced(stages)


def _state_bytes(width: int) -> int:
    return 6 * width + 60


def _fewest_states(steps: list[SweepStep], terminals: Sequence[int]) -> int:
    """A lower bound on the widest stage, which refuses a hopeless network before the sweep.

    If every link can fail, a tree through k open nodes can be cut in 2^(k-1) ways that all differ.
    """
    if any(step.variable is None for step in steps if step.other is not None):
        return 1
    to_come, open_nodes, most = set(terminals), 0, 1
    for step in steps:
        to_come.discard(step.node if step.other is None else -1)
        if not to_come:  # from here on, some of those states may have succeeded
            break
        open_nodes += (step.other is None) - len(step.leaving)
        most = max(most, open_nodes - 1)
    return 2 ** (most - 1)


def _join(states: Any, step: SweepStep, seniority: Any, is_complete: bool) -> tuple[Any, Any]:
    """The states once the link works, and which of them have connected all terminals."""
    import numpy as np

    a, b = states[step.slot], states[step.other]
    label = np.where(seniority[a] > seniority[b], a, b) | ((a | b) & 1)
    merging = ((states == a) | (states == b)) & ((a != 0) & (b != 0))
    joined = np.where(merging, label, states)
    fates = np.full(len(a), OPEN, np.intc)
    if is_complete:
        others = ((joined & 1) & (joined != label)).any(axis=0)
        fates[((a & b & 1) == 1) & ~others] = 1
    return joined, fates


def _settle(states: Any, fates: Any, leaving: tuple[int, ...]) -> tuple[Any, Any]:
    """Clear the finished slots, and merge the states that are then equal."""
    for slot in leaving:
        fates[(states[slot] == 2 * slot + 3) & (fates == OPEN)] = 0
        states[slot] = 0
    return merged(states, fates)
