"""The order in which a frontier sweep meets the nodes and links of a network.

The frontier is the set of nodes that have some links decided and some not. A sweep's states say how
those nodes are joined, so their number grows exponentially with the frontier. A beam search finds
an order of the nodes that keeps it small, and each link is decided as soon as both its ends are in.
"""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

from sigsym.core.components import members

# About how many times the states multiply when the frontier gains a node.
_STATES_PER_NODE = 3.2
_WIDEST_BEAM, _LARGEST_SEARCH, _HOPELESS = 512, 100_000, 1e16


class SweepStep(NamedTuple):
    """A node enters the frontier (`other` is None), or a link from it to `other` is decided.

    Nodes sit in slots that are reused. `leaving` lists the slots that this step finishes, and
    `last_step` says when an entering node will leave. Opposite arcs with one variable are decided
    in one step, which `is_two_way`.
    """

    variable: int | None
    slot: int
    other: int | None
    node: int
    last_step: int
    leaving: tuple[int, ...]
    is_two_way: bool = False


def schedule(
    nodes: Sequence[int | None], links: Sequence[tuple[int, int, int | None]]
) -> tuple[list[SweepStep], int]:
    """The steps and the number of slots. Nodes and links come with their variables."""
    neighbours = [0] * len(nodes)
    for u, v, _ in links:
        neighbours[u] |= 1 << v
        neighbours[v] |= 1 << u
    order = _narrow_order(neighbours)
    rank = {node: i for i, node in enumerate(order)}
    last_neighbour = [max(rank[v] for v in members(mask)) for mask in neighbours]

    def turn(link: tuple[int, int, int | None]) -> tuple[int, ...]:
        early, late = sorted(link[:2], key=rank.__getitem__)
        # Links that finish a node go first, which frees its slot for the others.
        return rank[late], last_neighbour[early] > rank[late], rank[early]

    events: list[tuple[int, int | None, int | None]] = []
    last_step: dict[int, int] = {}
    arcs = set(links)
    for u, v, variable in sorted(links, key=turn):
        if u > v and (v, u, variable) in arcs:
            continue
        events += [(node, None, nodes[node]) for node in (u, v) if node not in last_step]
        last_step[u] = last_step[v] = len(events)
        events.append((u, v, variable))

    free: list[int] = []
    steps, slots, width = [], {}, 0
    for i, (u, other, variable) in enumerate(events):
        if other is None:
            slots[u] = heapq.heappop(free) if free else width
            width = max(width, slots[u] + 1)
            steps.append(SweepStep(variable, slots[u], None, u, last_step[u], ()))
            continue
        leaving = tuple(slots[node] for node in sorted((u, other)) if last_step[node] == i)
        steps.append(
            SweepStep(variable, slots[u], slots[other], u, i, leaving, (other, u, variable) in arcs)
        )
        for slot in leaving:
            heapq.heappush(free, slot)
    return steps, width


def _narrow_order(neighbours: list[int]) -> list[int]:
    """Search with ever wider beams, while the search is cheap beside the sweep that it saves."""
    beam = 2
    best = _beam_search(neighbours, beam)
    while beam < _WIDEST_BEAM and 400 * beam * len(neighbours) < best[0]:
        beam *= 4
        if beam * len(neighbours) > _LARGEST_SEARCH or best[0] > _HOPELESS:
            break
        best = min(best, _beam_search(neighbours, beam))
    return best[1]


def _beam_search(neighbours: list[int], beam: int) -> tuple[float, list[int]]:
    """An order of the nodes that keeps few of them open, with its estimated number of states."""
    starts = _starts(neighbours)[: max(beam, 2)]
    # A prefix: its rank, cost, nodes placed, open ones, unplaced neighbours, and linked order.
    prefixes: list[tuple] = [(0.0, 0.0, 1 << v, 1 << v, neighbours[v], (v, None)) for v in starts]
    for _ in range(len(neighbours) - 1):
        longer: dict[int, tuple] = {}
        for _, cost, placed, frontier, border, path in prefixes:
            for node in members(border):
                now = placed | 1 << node
                touched, kept = neighbours[node] & frontier, frontier
                for other in members(touched):
                    if not neighbours[other] & ~now:
                        kept ^= 1 << other
                if ahead := neighbours[node] & ~now:
                    kept |= 1 << node
                ahead |= border & ~now
                size = min(kept.bit_count(), 400)
                total = cost + touched.bit_count() * _STATES_PER_NODE**size
                if now not in longer or total < longer[now][1]:
                    # Few open nodes and few next to them both promise a narrow future.
                    outlook = _STATES_PER_NODE ** min(0.7 * size + 0.3 * ahead.bit_count(), 400)
                    longer[now] = (total / 8 + 4 * outlook, total, now, kept, ahead, (node, path))
        prefixes = heapq.nsmallest(beam, longer.values(), key=lambda prefix: prefix[0])
    order, path = [], prefixes[0][5]
    while path:
        node, path = path
        order.append(node)
    return prefixes[0][1], order[::-1]


def _starts(neighbours: list[int]) -> list[int]:
    """Nodes to start from: the two ends of the network first, then those of low degree."""
    ends = [0]
    for _ in range(2):
        seen = ring = 1 << ends[-1]
        while ring:
            outermost, ring = list(members(ring)), 0
            for node in outermost:
                ring |= neighbours[node] & ~seen
            seen |= ring
        ends.append(min(outermost, key=lambda node: neighbours[node].bit_count()))
    by_degree = sorted(range(len(neighbours)), key=lambda node: neighbours[node].bit_count())
    return list(dict.fromkeys(ends[1:] + by_degree))
