"""A system's formula as it was entered, cut short after a few dozen components.

The cost of writing it does not depend on the size of the system.
"""

from abc import ABC, abstractmethod
from typing import ClassVar

from sigsym.core.escape import one_line
from sigsym.core.labels import symbol_of, variable_latex
from sigsym.structure.circuit import AND, ATLEAST, COMPONENT, NOT, OR, Gate, Structure

# This many components fill two or three lines.
_MOST_OPERANDS = 30
# Gates that are nested deeper are left out, so that Python's stack does not overflow.
_DEEPEST = 40


def circuit_text(structure: Structure) -> str:
    """The formula as plain text."""
    return _CircuitText(structure).formula()


def circuit_latex(structure: Structure) -> str:
    """The formula as LaTeX for math mode."""
    return _CircuitLatex(structure).formula()


class _CircuitPrinter(ABC):
    """Walks the gates from the output down, and writes dots once it has written enough."""

    DOTS: ClassVar[str]
    COPRODUCT: ClassVar[str]

    def __init__(self, structure: Structure) -> None:
        self.circuit = structure.circuit
        self.components = structure.components
        self.operands_left = _MOST_OPERANDS

    def formula(self) -> str:
        return self._gate(self.circuit[-1], depth=0)

    @abstractmethod
    def _component(self, place: int) -> str:
        """The variable of a component."""

    @abstractmethod
    def _product(self, factors: list[str]) -> str:
        """The factors in a row. Every product that this printer writes is joined here."""

    @abstractmethod
    def _words(self, words: str) -> str:
        """The name of a gate that has no sign, such as 2-out-of-3."""

    def _gate(self, gate: Gate, depth: int) -> str:
        if gate.kind == COMPONENT:
            self.operands_left -= 1
            return self._component(gate.data)
        operands = self._operands(gate, depth)
        if gate.kind == OR:
            return self.COPRODUCT.join(operands)
        if gate.kind == AND:
            return self._product(operands)
        if gate.kind == NOT:
            return f"(1 - {operands[0]})"
        return f"{self._words(_gate_name(gate))}({', '.join(operands)})"

    def _operands(self, gate: Gate, depth: int) -> list[str]:
        operands = []
        for number in gate.args:
            if self.operands_left <= 0 or depth > _DEEPEST:
                self.operands_left -= 1
                operands.append(self.DOTS)
                break
            operand = self.circuit[number]
            written = self._gate(operand, depth + 1)
            needs_brackets = gate.kind == AND and operand.kind == OR
            operands.append(f"({written})" if needs_brackets else written)
        return operands


class _CircuitText(_CircuitPrinter):
    DOTS = "..."
    COPRODUCT = " ∐ "

    def _component(self, place: int) -> str:
        label = self.components.labels[place]
        name = one_line(self.components.brought.get(place, symbol_of(label)).name)
        needs_quotes = isinstance(label, str) and not name.isidentifier()
        return f'"{name}"' if needs_quotes else name

    def _product(self, factors: list[str]) -> str:
        return " ".join(factors)

    def _words(self, words: str) -> str:
        return words


class _CircuitLatex(_CircuitPrinter):
    DOTS = r"\cdots"
    COPRODUCT = r" \amalg "

    def _component(self, place: int) -> str:
        return variable_latex(self.components.labels[place])

    def _product(self, factors: list[str]) -> str:
        has_words = any(r"\text" in factor or r"\mathrm" in factor for factor in factors)
        times = r" \cdot " if has_words else r"\,"
        return times.join(factors)

    def _words(self, words: str) -> str:
        return rf"\text{{{words}}}"


def _gate_name(gate: Gate) -> str:
    """The name of a voting gate, or of a block such as a network."""
    if gate.kind == ATLEAST:
        return f"{gate.data}-out-of-{len(gate.args)}"
    name, _, is_dual = gate.data
    if name in ("table", "diagram"):
        # Both are ways to store what the user gave as a function.
        name = "function"
    return f"dual-{name}" if is_dual else name
