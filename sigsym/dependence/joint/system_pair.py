"""Two systems on shared components, as the models of q need them for a joint signature."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from flint import fmpq

from sigsym.core.cached import cached
from sigsym.core.components import Components
from sigsym.core.limits import check
from sigsym.core.progress import tracked
from sigsym.dependence.joint.equally_likely import signature_from_polynomials
from sigsym.dependence.joint.two_moments import survival_polynomials, switched_diagram
from sigsym.diagram.folding.states import works_by_mask
from sigsym.diagram.model import Diagram, placed
from sigsym.structure.circuit import Builder

if TYPE_CHECKING:
    from sigsym import System

# Whatever a model passes from set to set: a probability, or a density in time. It is only added.
Mass: TypeAlias = Any
# From a set of survivors and its mass: each (component that fails, set left, mass passed on).
Flows: TypeAlias = Callable[[int, Mass], Iterable[tuple[int, int, Mass]]]
# For each system, how many failures came before the one that stopped it.
Stops: TypeAlias = tuple[int, int]
# Masses by the stops of the two systems, and then by the set of survivors.
MassesByStops: TypeAlias = dict[Stops, dict[int, Mass]]

# The stop of a system that still works.
_NOT_YET = -1


class SystemPair:
    """Two systems on n components in all.

    `places[s][i]` is the place among the n of component i of system s.
    """

    def __init__(self, systems: Sequence["System"], places: Sequence[list[int]], n: int) -> None:
        self.systems = systems
        self.places = places
        self.n = n

    @cached
    def diagrams(self) -> list[Diagram]:
        """The diagram of each system, on all n components."""
        return [
            placed(system._diagram, places, self.n)
            for system, places in zip(self.systems, self.places, strict=True)
        ]

    def follow(self, flows: Flows, start: Mass) -> MassesByStops:
        """Pass a mass from the full set down the sets of survivors, until both systems have failed.

        Entry (i, j) of the result has the masses for which failure i + 1 stopped the first system
        and failure j + 1 the second, by the set that the later of the two failures left.
        """
        a_works, b_works = map(works_by_mask, self.diagrams)
        ended = _no_masses()
        running: MassesByStops = {(_NOT_YET, _NOT_YET): {2**self.n - 1: start}}
        for failures in tracked(range(self.n), "following failures", self.n):
            still_running = _no_masses()
            for (a_stop, b_stop), masses in running.items():
                for survivors, mass in masses.items():
                    for _, left, flow in flows(survivors, mass):
                        stops = (
                            failures if a_stop == _NOT_YET and not a_works[left] else a_stop,
                            failures if b_stop == _NOT_YET and not b_works[left] else b_stop,
                        )
                        if a_works[left] or b_works[left]:
                            still_running[stops][left] += flow
                        else:
                            ended[stops][left] += flow
            running = still_running
        return ended

    def even_signature(self, states: Sequence[bool | None]) -> list[list[fmpq]]:
        """The joint signature when all orders of failure are equally likely.

        Only the components whose state is None fail in that order. Each of the others works
        throughout (True), or has failed already (False).
        """
        m = states.count(None)
        check("states", m * m, f"the joint signature of {m} components has {{}} entries")
        a_then_b, b_then_a = survival_polynomials(self._switched, states)
        return signature_from_polynomials(a_then_b, b_then_a, m)

    @cached
    def _switched(self) -> Diagram:
        circuits = [system._structure.circuit for system in self.systems]
        return switched_diagram(circuits, self.places, self.n)


def components_of_both(a: Components, b: Components) -> Components:
    """The components that either of two systems has."""
    builder = Builder()
    builder.components(a)
    builder.components(b)
    components, _ = Components.mentioned(builder.mentions)
    return components


def _no_masses() -> MassesByStops:
    return defaultdict(lambda: defaultdict(int))
