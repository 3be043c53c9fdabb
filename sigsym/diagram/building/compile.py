"""Compiles a structure to its decision diagram, module by module."""

from sigsym.diagram.building.engine import Trial
from sigsym.diagram.building.modules import decompose
from sigsym.diagram.building.order_search import best_trial, find_violation, module_of
from sigsym.diagram.model import Diagram, Module
from sigsym.diagram.sweeping.blocks import block_module
from sigsym.structure.circuit import (
    AND,
    ATLEAST,
    BLOCK,
    COMPONENT,
    NOT,
    Gate,
    Structure,
    constant_system,
    not_monotone,
    post_order,
)


def compile_structure(structure: Structure, must_be_monotone: bool = True) -> Diagram:
    """The diagram of a structure. By default, one that negations make non-monotone is refused."""
    return _Compiler(structure, must_be_monotone).run()


class _Compiler:
    def __init__(self, structure: Structure, must_be_monotone: bool) -> None:
        self.must_be_monotone = must_be_monotone
        self.components, self.n = structure.components, len(structure.components)
        self.gates, self.heads = decompose(structure.circuit)
        self.modules: list[Module] = []
        self.wires = {i: gate.data for i, gate in enumerate(self.gates) if gate.kind == COMPONENT}

    def run(self) -> Diagram:
        for head in self.heads:
            if head not in self.wires:
                self.wires[head] = self._wire(head)
        return Diagram.of(self.n, self.modules, self.wires[self.heads[-1]])

    def _wire(self, head: int) -> int:
        kind, args, data = self.gates[head]
        if kind == NOT or len(set(args)) < len(args) or any(a not in self.wires for a in args):
            return self._entangled(head)
        wires = [self.wires[arg] for arg in args]
        if kind == BLOCK:
            return self._add(block_module(data, len(args)).rewired(wires))
        if kind == ATLEAST:
            return self._add(Module(wires, quota=data))
        # A balanced tree keeps the factors of a long product alike in size.
        while len(wires) > 1:
            pairs = zip(wires[::2], wires[1::2], strict=False)
            joined = [self._add(Module(pair, quota=2 if kind == AND else 1)) for pair in pairs]
            wires = joined + wires[2 * len(joined) :]
        return wires[0]

    def _entangled(self, head: int) -> int:
        """A module whose gates share inputs."""
        gates = {}
        for number in post_order(head, lambda g: () if g in self.wires else self.gates[g].args):
            kind, args, data = gates[number] = self.gates[number]
            if number in self.wires:
                gates[number] = Gate(COMPONENT, (), self._first_component(self.wires[number]))
            elif kind == BLOCK:
                module = block_module(data, len(args))
                unused = set(range(len(args))).difference(module.inputs)
                # Listed top first, the arguments lead the search to the order of the sweep.
                places = [*reversed(module.inputs), *unused]
                rewired = module.rewired({place: i for i, place in enumerate(places)})
                gates[number] = Gate(kind, tuple(args[place] for place in places), rewired)
        trial = best_trial(gates, head)
        if self.must_be_monotone and any(gate.kind == NOT for gate in gates.values()):
            self._check_monotone(trial)
        result = module_of(trial)
        if isinstance(result, bool):
            raise constant_system(result)
        return self._add(result.rewired(self.wires))

    def _check_monotone(self, trial: Trial) -> None:
        if found := find_violation(trial):
            working = sum(self._mask(self.wires[leaf]) for leaf in found[0])
            raise not_monotone(self.components, working, working | 1 << self.wires[found[1]])

    def _mask(self, wire: int) -> int:
        below = post_order(wire, lambda w: self.modules[w - self.n].inputs if w >= self.n else ())
        return sum(1 << w for w in below if w < self.n)

    def _first_component(self, wire: int) -> int:
        while wire >= self.n:
            wire = self.modules[wire - self.n].inputs[0]
        return wire

    def _add(self, module: Module) -> int:
        self.modules.append(module)
        return self.n + len(self.modules) - 1
