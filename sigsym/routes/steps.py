"""The steps that a computation leaves behind when someone asks for its working."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from string import Template
from typing import Any

import sympy

INDEPENDENT = {"s": "s", "S": "S", "d": "d", "h": "h", "phi": r"\phi"}
# Theorem 10: the same formulas hold under these names.
DEPENDENT = {"s": "p", "S": "P", "d": "c", "h": "g", "phi": r"\psi"}


@dataclass(frozen=True)
class Note:
    """One step. `name` and `rule` are LaTeX; `variables` say how to order the value's terms.

    `value` is an expression, a `Tuple` for a vector, or a `Tuple` of columns for a table. Where
    the value was too large to keep, `omitted` says what it would have been.
    """

    caption: str
    reference: str
    name: str
    value: Any
    rule: str = ""
    variables: tuple[Any, ...] = ()
    omitted: str = ""


@dataclass
class Log:
    """Collects notes, and fills the letters of the case at hand into their formulas."""

    letters: Mapping[str, str] = field(default_factory=lambda: INDEPENDENT)
    notes: list[Note] = field(default_factory=list)

    def add(
        self,
        caption: str,
        reference: str,
        name: str,
        value: Any,
        rule: str = "",
        variables: tuple[Any, ...] = (),
    ) -> None:
        name, rule = self.fill(name), self.fill(rule)
        self.notes.append(Note(caption, reference, name, value, rule, variables))

    def omit(self, caption: str, reference: str, what: str, rule: str = "") -> None:
        placeholder = sympy.Symbol("omitted")
        self.notes.append(Note(caption, reference, "", placeholder, self.fill(rule), (), what))

    def fill(self, formula: str) -> str:
        return Template(formula).safe_substitute(self.letters)


def free_letter(choices: str, values: Any) -> sympy.Symbol:
    """The first of the letters that the values do not use."""
    taken = {symbol.name for value in values for symbol in value.free_symbols}
    names = [*choices, *(f"{choices[0]}_{i}" for i in range(len(taken) + 1))]
    return sympy.Symbol(next(name for name in names if name not in taken))
