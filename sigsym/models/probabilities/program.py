"""The expressions of a model as a list of steps, whatever format they came from.

A step is (operation, the places of earlier steps, data). Equal expressions share a step, so a
parameter is worked out once, and no depth of nesting needs recursion. Pickles hold steps, so an
operation keeps its name and its meaning for good.
"""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from sigsym.core.errors import brief
from sigsym.models.probabilities.arithmetic import MOST_DIGITS
from sigsym.models.probabilities.laws import LAWS
from sigsym.models.probabilities.operations import OPERATIONS, PROBABILITY
from sigsym.structure.circuit import post_order

Instruction = tuple[str, tuple[int, ...], Any]
INTEGER, DECIMAL, SYMBOL, TIME, REFUSAL = "integer", "decimal", "symbol", "time", "refusal"
ONE: Instruction = (INTEGER, (), (1, 1))
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?([0-9]+))?")


class Program:
    """Collects steps, and for each the place in a file where it first stands."""

    def __init__(self) -> None:
        self.steps: list[Instruction] = []
        self.places: list[str] = []
        self._numbers: dict[Instruction, int] = {}

    def number(self, text: str, place: str, is_decimal: bool = False) -> int:
        """The exact value of the text. A decimal asks for results as floats."""
        match = _NUMBER.fullmatch(text) if len(text) <= MOST_DIGITS else None
        if not match or int(match[1] or 0) > MOST_DIGITS:
            return self.refusal(
                f"{brief(text)} is not a number that can be read; write it like 0.002 or 2e-3, "
                f"with an exponent of at most {MOST_DIGITS}",
                place,
            )
        kind = DECIMAL if is_decimal or not text.lstrip("+-").isdigit() else INTEGER
        return self._add((kind, (), Fraction(text).as_integer_ratio()), place)

    def symbol(self, name: str, place: str) -> int:
        return self._add((SYMBOL, (), name), place)

    def time(self, place: str) -> int:
        return self._add((TIME, (), None), place)

    def refusal(self, cause: str, place: str) -> int:
        """A step that refuses when its value is needed."""
        return self._add((REFUSAL, (), cause), place)

    def probability(self, step: int, place: str) -> int:
        """The same value, refused if it lies outside [0, 1]."""
        return self._add((PROBABILITY, (step,), None), place)

    def operation(self, name: str, args: Sequence[int], place: str) -> int:
        """An operation or a built-in of Open-PSA, by its tag in lower case."""
        law = LAWS.get((name, len(args)))
        if law:  # a law gives the reliability, whose tail 1 - q would lose
            survival = self._add((law[0], tuple(args), None), place)
            return self._add(("sub", (self._add(ONE, place), survival), None), place)
        if name in OPERATIONS and name != PROBABILITY:
            counts = OPERATIONS[name][0]
            if len(args) in counts:
                return self._add((name, tuple(args), None), place)
        else:
            counts = [count for tag, count in LAWS if tag == name]
        if not counts:
            return self.refusal(f"<{name}> is not supported; write its value in its place", place)
        takes = " or ".join(map(str, counts[:3])) + " or more" * (len(counts) > 3)
        return self.refusal(f"<{name}> has {len(args)} arguments; it takes {takes}", place)

    def extract(self, roots: Sequence[int]) -> tuple["Program", dict[int, int]]:
        """The steps that these need, in an order that the roots alone decide, and their places."""
        program, moved = Program(), dict[int, int]()
        for old in needed(self.steps, roots):
            name, args, data = self.steps[old]
            step = (name, tuple(moved[arg] for arg in args), data)
            moved[old] = program._add(step, self.places[old])
        return program, moved

    def _add(self, step: Instruction, place: str) -> int:
        number = self._numbers.setdefault(step, len(self.steps))
        if number == len(self.steps):
            self.steps.append(step)
            self.places.append(place)
        return number


def needed(steps: Sequence[Instruction], roots: Iterable[int]) -> list[int]:
    """These steps and all that they take, each after its arguments."""
    return post_order(-1, lambda step: roots if step < 0 else steps[step][1])[:-1]
