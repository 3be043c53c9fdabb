"""Orders to try for the inputs of a module. No single rule is best on all fault trees."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from random import Random
from typing import Any

from sigsym.core.cached import cached
from sigsym.structure.circuit import BLOCK, Gate, post_order

# Ranking arguments afresh after each choice costs up to leaves × arguments.
_MOST_RANKING = 2 * 10**7
_USES_IN_A_LIST = 200
_MOST_USES_RANKED = 200_000
_PLAIN_STARTS, _SHUFFLED_STARTS, _BEST_KEPT = 3, 16, 3
# An order whose cut width is larger by more than this hardly ever has the smaller diagram.
_MARGIN_OF_A_RIVAL = 0.4

Order = tuple[int, ...]


class CandidateOrders:
    """Orders of a module's leaves, top first. `gates` lists arguments before their gates."""

    def __init__(self, gates: dict[int, Gate], root: int) -> None:
        self.gates, self.root = gates, root
        self._rules = _plain_orders(gates, root)
        self.first = next(self._rules)
        self.uses = sum(len(gate.args) for gate in gates.values())
        self._widths: dict[Order, float] = {}

    @cached
    def plain(self) -> list[Order]:
        return list(dict.fromkeys([self.first, *self._rules]))

    @cached
    def can_rank(self) -> bool:
        """The wiring shows neither the inside of a block nor what the sets of a list share."""
        is_list = self.uses > min(_USES_IN_A_LIST * len(self.first), _MOST_USES_RANKED)
        return not is_list and all(gate.kind != BLOCK for gate in self.gates.values())

    def ranked(self, is_thorough: bool = False) -> list[Order]:
        """The plain orders and the few best that FORCE makes, the most promising first."""
        if not self.can_rank:
            return self.plain
        if not self._widths:
            self._widths = {order: self._wiring.cut_width(order) for order in self.plain}
            self._pull(self.plain[:_PLAIN_STARTS])
        if is_thorough:
            # FORCE ends in a local optimum near its start, so other walks lead to other orders.
            draw = Random(0).random
            walks = range(min(_SHUFFLED_STARTS, _MOST_USES_RANKED // self.uses))
            self._pull([_depth_first(self.gates, self.root, lambda _: draw()) for _ in walks])
        orders = sorted(self._widths, key=self._widths.__getitem__)
        return [order for i, order in enumerate(orders) if i < _BEST_KEPT or order in self.plain]

    def rivals(self, order: Order) -> list[Order]:
        """The other orders that may give a smaller diagram, the most promising first."""
        others = [other for other in self.ranked() if other != order]
        if not self.can_rank:
            return others
        widest = self._widths[order] + _MARGIN_OF_A_RIVAL
        return [other for other in others if self._widths[other] <= widest]

    def _pull(self, starts: list[Order]) -> None:
        for pulled in map(self._wiring.pulled_together, starts):
            for order in (pulled, pulled[::-1]):
                self._widths[order] = self._wiring.cut_width(order)

    @cached
    def _wiring(self) -> Any:
        from sigsym.diagram.building.wiring import Wiring  # loads NumPy

        return Wiring(self.gates)


def _depth_first(gates: dict[int, Gate], root: int, key: Callable[[int], float]) -> Order:
    def children(number: int) -> Sequence[int]:
        kind, args, _ = gates[number]
        return sorted(args, key=key) if args and kind != BLOCK else args

    return tuple(number for number in post_order(root, children) if not gates[number].args)


def _plain_orders(gates: dict[int, Gate], root: int) -> Iterator[Order]:
    """Depth-first walks that take the arguments by several rules, and two sortings."""
    uses = Counter(chain.from_iterable(gate.args for gate in gates.values()))
    leaves = [number for number, gate in gates.items() if not gate.args]
    depth_first = partial(_depth_first, gates, root)
    most_used_first = tuple(sorted(leaves, key=lambda leaf: -uses[leaf]))
    # A long list of sets has no shape to follow, but its counts say much.
    if uses.total() > _USES_IN_A_LIST * len(leaves):
        yield most_used_first
    yield depth_first(lambda arg: 0)
    sizes: dict[int, float] = {}
    for number, gate in gates.items():
        sizes[number] = min(sum(sizes[arg] for arg in gate.args), 1e300) or 1
    yield depth_first(lambda arg: -sizes[arg])
    is_modest = uses.total() * len(leaves) < _MOST_RANKING
    yield _overlap_first(gates, root) if is_modest else depth_first(sizes.__getitem__)
    yield depth_first(lambda arg: -uses[arg])
    yield tuple(sorted(leaves, key=lambda leaf: gates[leaf].data))
    yield most_used_first


def _overlap_first(gates: dict[int, Gate], root: int) -> Order:
    """Depth first, always into the argument with the greatest share of its leaves placed."""
    leaves = [number for number, gate in gates.items() if not gate.args]
    under = {leaf: 1 << i for i, leaf in enumerate(leaves)}
    for number, gate in gates.items():
        for arg in gate.args:
            under[number] = under.get(number, 0) | under[arg]
    unplaced = under[root]

    def novelty(arg: int) -> tuple[float, int]:
        new = (under[arg] & unplaced).bit_count()
        return new / under[arg].bit_count(), new

    order, stack = [], [[root]]
    while stack:
        stack[-1] = [arg for arg in stack[-1] if under[arg] & unplaced]
        if not stack[-1]:
            stack.pop()
        elif args := gates[best := min(stack[-1], key=novelty)].args:
            stack.append(list(args))
        else:
            order.append(best)
            unplaced ^= under[best]
    return tuple(order)
