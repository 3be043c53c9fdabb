"""Orders to try for the inputs of a module. No single rule is best on all fault trees."""

from collections import Counter
from collections.abc import Callable, Iterator

from sigsym.inputs.circuit import BLOCK, COMPONENT, Gate, post_order


def candidate_orders(gates: dict[int, Gate], root: int) -> Iterator[list[int]]:
    """Different orders of the leaves, top first. `gates` lists arguments before their gates."""
    sizes: dict[int, float] = {}
    for number, gate in gates.items():
        sizes[number] = min(sum(sizes[arg] for arg in gate.args), 1e300) or 1
    uses = Counter(arg for gate in gates.values() for arg in gate.args)

    def depth_first(key: Callable[[int], object]) -> list[int]:
        def children(number: int) -> list[int]:
            kind, args, _ = gates[number]
            return list(args) if kind == BLOCK else sorted(args, key=key)  # type: ignore[arg-type]

        return [number for number in post_order(root, children) if not gates[number].args]

    def by_label() -> list[int]:
        leaves = [number for number, gate in gates.items() if gate.kind == COMPONENT]
        return sorted(leaves, key=lambda number: gates[number].data)

    rules: list[Callable[[], list[int]]] = [
        lambda: depth_first(lambda arg: 0),
        lambda: depth_first(lambda arg: -sizes[arg]),
        lambda: depth_first(lambda arg: sizes[arg]),
        lambda: depth_first(lambda arg: -uses[arg]),
        by_label,
    ]
    tried = []
    for rule in rules:
        order = rule()
        if order not in tried:
            tried.append(order)
            yield order
