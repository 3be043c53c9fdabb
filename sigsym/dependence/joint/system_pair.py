"""Two systems on shared components, and their joint signature when all orders are equally likely.

Look at two moments, at which a component works with the probabilities x and y ≤ x. The chance that
one system works at the first and the other at the second is a polynomial G(x, y), from which the
joint signature follows as the signature does from h(x).

G needs both diagrams in one order. So the systems are compiled together, each in series with a
switch of its own, and the switches choose the system at each moment. A wire then carries three
probabilities: that it works at the first moment, at the second, and at both.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, product
from operator import mul
from typing import Any, NamedTuple

from flint import fmpq, fmpz_mpoly_ctx

from sigsym.core.cached import cached
from sigsym.core.components import Components
from sigsym.core.limits import check
from sigsym.core.progress import tracked
from sigsym.diagram.building.compile import compile_structure
from sigsym.diagram.conditioning import restricted_nodes
from sigsym.diagram.folding.fold import fold_module, wire_values
from sigsym.diagram.folding.states import works_in_masks
from sigsym.diagram.model import Diagram, Module
from sigsym.structure.circuit import Builder

Flows = Callable[[int, Any], Iterable[tuple[int, int, Any]]]

_BYTES_PER_PAIR, _BYTES_PER_TERM = 250, 16


class _Wire(NamedTuple):
    first: Any
    second: Any
    both: Any


class SystemPair:
    """Two systems, whose components stand at `places` among `n`."""

    def __init__(self, systems: Sequence[Any], places: Sequence[list[int]], n: int) -> None:
        self.systems, self.places, self.n = systems, places, n

    @cached
    def diagrams(self) -> list[Diagram]:
        """The diagram of each system, on all n components."""
        both = zip(self.systems, self.places, strict=True)
        return [placed(system._diagram, places, self.n) for system, places in both]

    def follow(self, flows: Flows, start: Any) -> dict[Any, dict[int, Any]]:
        """Pass a mass down the sets of survivors, kept apart by where the systems have stopped.

        `flows(set, mass)` gives each component that can fail, the set that it leaves, and the mass
        that goes there. The result has the masses by (i, j), and then by the set that was left.
        """
        a, b = map(works_by_mask, self.diagrams)
        ended: dict[Any, dict[int, Any]] = defaultdict(lambda: defaultdict(int))
        masses: dict[Any, dict[int, Any]] = {(None, None): {2**self.n - 1: start}}
        for k in tracked(range(self.n), "following failures", self.n):
            later: dict[Any, dict[int, Any]] = defaultdict(lambda: defaultdict(int))
            for (i, j), by_set in masses.items():
                for mask, mass in by_set.items():
                    for _, left, flow in flows(mask, mass):
                        stops = (
                            k if i is None and not a[left] else i,
                            k if j is None and not b[left] else j,
                        )
                        (later if a[left] or b[left] else ended)[stops][left] += flow
            masses = later
        return ended

    @cached
    def _switched(self) -> Diagram:
        """Both systems in one diagram, whose last two components are the switches."""
        builder = Builder()
        gates = builder.components(Components(range(self.n + 2)))
        branches = [
            builder.all_of(
                [switch, builder.paste(s._structure.circuit, [gates[i] for i in places])]
            )
            for switch, s, places in zip(gates[-2:], self.systems, self.places, strict=True)
        ]
        return compile_structure(builder.finish(builder.any_of(branches)))

    def even_signature(self, states: Sequence[bool | None]) -> list[list[Any]]:
        """The joint signature over the components whose state is None, as FLINT's fractions."""
        m = states.count(None)
        check("states", m * m, f"the joint signature of {m} components has {{}} entries")
        ring = fmpz_mpoly_ctx.get(("x", 2), "lex")
        (x, y), one = ring.gens(), ring.constant(1)
        zero = one - one
        kinds = {None: _Wire(x, y, y), True: _Wire(one, one, one), False: _Wire(zero, zero, zero)}
        switches = [_Wire(one, zero, zero), _Wire(zero, one, zero)]
        a_first, b_first = (
            _outliving(
                wire_values(
                    self._switched,
                    [*map(kinds.__getitem__, states), *switches[::step]],
                    lambda module, wires: _module_wire(module, wires, one),
                    False,
                )[-1].both,
                m,
            )
            for step in (1, -1)
        )

        def tail(i: int, j: int) -> Any:
            return a_first[i, j] if i <= j else b_first[j, i]

        return [
            [tail(i, j) - tail(i + 1, j) - tail(i, j + 1) + tail(i + 1, j + 1) for j in range(m)]
            for i in range(m)
        ]


def works_by_mask(diagram: Diagram) -> list[bool]:
    """φ of every set."""
    return works_in_masks(diagram, list(range(2**diagram.n)))


def placed(diagram: Diagram, places: Sequence[int], n: int) -> Diagram:
    """The diagram with its components at these places among n."""
    wires = [*places, *range(n, n + len(diagram.modules))]
    return Diagram(n, [module.rewired(wires) for module in diagram.modules])


def components_of_both(a: Components, b: Components) -> Components:
    """All the components of two systems."""
    builder = Builder()
    builder.components(a)
    builder.components(b)
    return Components.mentioned(builder.mentions)[0]


def _outliving(g: Any, n: int) -> dict[tuple[int, int], Any]:
    """P(one system outlives i failures and the other j), for i ≤ j.

    A term x^a y^b stands for b given components among the last n - j, and a more among the last
    n - i.
    """
    factorials = list(accumulate(range(1, n + 1), mul, initial=1))
    terms = [(int(a), int(b), c * factorials[n - a - b]) for (a, b), c in g.terms()]
    tails = {}
    for i in range(n + 1):
        by_later = [0] * (n - i + 1)
        for a, b, c in terms:
            if a + b <= n - i:
                by_later[b] += c * math.perm(n - i - b, a)
        for j in range(i, n + 1):
            ways = sum(c * math.perm(n - j, b) for b, c in enumerate(by_later[: n - j + 1]) if c)
            tails[i, j] = fmpq(ways, factorials[n])
    return tails


def _module_wire(module: Module, wires: list[_Wire], one: Any) -> _Wire:
    firsts, seconds, _ = zip(*wires, strict=True)
    first, second = fold_module(module, firsts, one), fold_module(module, seconds, one)
    if first.is_constant() or second.is_constant():
        return _Wire(first, second, first * second)
    return _Wire(first, second, _at_both(module, wires, one))


def _at_both(module: Module, wires: list[_Wire], one: Any) -> Any:
    """The fold over pairs of nodes, one for each moment. Only the pairs that can occur are made."""
    (root, first), (other_root, second) = (
        restricted_nodes(module, [wire[moment] for wire in wires]) for moment in (0, 1)
    )
    weights = [(one - a - b + ab, b - ab, a - ab, ab) for a, b, ab in wires]
    degrees = list(accumulate(max(0, *(int(p.total_degree()) for p in wire)) for wire in wires))
    pairs, stages, count = {(root, other_root): 1}, [], 0
    for level in tracked(range(len(wires) - 1, -1, -1), "pairing the diagrams", len(wires)):
        possible = [k for k, weight in enumerate(weights[level]) if weight != 0]
        tests, other_tests = first[level], second[level]
        below: dict[tuple[int, int], int] = {}
        stage = []
        for u, v in pairs:
            children = list(product(tests.get(u, (u, u)), other_tests.get(v, (v, v))))
            # Place 0 stands for every pair in which a system has failed.
            stage.append(
                [
                    below.setdefault(children[k], len(below) + 1) if all(children[k]) else 0
                    for k in possible
                ]
            )
        stages.append((stage, [weights[level][k] for k in possible]))
        held = (len(pairs) + len(below)) * math.comb(degrees[level] + 2, 2) * _BYTES_PER_TERM
        pairs, count = below, count + len(below)
        check("memory", held + count * _BYTES_PER_PAIR, "the joint signature needs over {} bytes")
    values = [one - one, one]
    for stage, (_, *shares) in tracked(reversed(stages), "expanding", len(stages)):
        values = [one - one, *(_mixed(values, places, shares) for places in stage)]
    return values[1]


def _mixed(values: list[Any], places: list[int], shares: list[Any]) -> Any:
    """Σ weight × value. The weights add up to 1, so the first is not needed."""
    result = base = values[places[0]]
    for place, share in zip(places[1:], shares, strict=True):
        if place != places[0]:
            result = result + share * (values[place] - base)
    return result
