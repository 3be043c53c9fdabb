"""The numbers of a Galileo tree: `lambda` and `prob`, as arithmetic over its parameters."""

import re
from collections.abc import Sequence

from sigsym.core.errors import brief
from sigsym.core.limits import check
from sigsym.files.trees.logic import TreeNode
from sigsym.files.trees.tree import Group
from sigsym.models.probabilities.program import Program

# With these values, an attribute leaves the law as it is.
_NEUTRAL = {"cov": 1.0, "res": 0.0, "repair": 0.0, "repl": 1.0, "phases": 1.0}
_PART = re.compile(r"[0-9.]+(?:[eE][+-]?[0-9]+)?|\w+|\S")
# Each operator's operation, and how tightly it binds.
_OPERATORS = {
    "+": ("add", 1),
    "-": ("sub", 1),
    "*": ("mul", 2),
    "/": ("div", 2),
    "negative": ("neg", 3),
    "^": ("pow", 4),
}


class GalileoNumbers:
    """The parameters of a file, in their order, with the text of each one's value if it has one."""

    def __init__(self) -> None:
        self.parameters: dict[str, tuple[str, str]] = {}

    def declare(self, name: str, value: str, statement: TreeNode) -> None:
        if name in self.parameters:
            raise statement.error(f"the parameter {name!r} is there twice; keep one")
        self.parameters[name] = value, statement.place

    def quantify(
        self, program: Program, events: Sequence[TreeNode]
    ) -> tuple[dict[TreeNode, int], list[Group]]:
        """The step of each event that has a probability. The format has no groups."""
        named = {
            name: program.refusal(f"{name!r} is used before it has its value; move it up", place)
            for name, (value, place) in self.parameters.items()
            if value
        }
        for name, (value, place) in self.parameters.items():
            if value:
                named[name] = _arithmetic(program, value, named, place)
        return {e: _probability(program, e, named) for e in events if e.definition}, []


def _probability(program: Program, event: TreeNode, named: dict[str, int]) -> int:
    place = event.place
    # Dormancy acts only under a spare gate, and those are refused.
    attributes = {
        name: value
        for name, value in event.definition.items()
        if name != "dorm" and not _is_neutral(name, value)
    }
    if attributes.keys() == {"prob"}:
        return _arithmetic(program, attributes["prob"], named, place)
    if attributes.keys() == {"lambda"}:
        rate = _arithmetic(program, attributes["lambda"], named, place)
        return program.operation("exponential", [rate, program.time(place)], place)
    written = " ".join(f"{name}={value}" for name, value in attributes.items())
    return program.refusal(f"{brief(written)} is not supported; give lambda= or prob= alone", place)


def _is_neutral(name: str, value: str) -> bool:
    is_plain = re.fullmatch(r"(?:[01]\.?|[01]?\.0{1,30})(?:[eE][+-]?0{1,3})?", value)
    return bool(is_plain) and _NEUTRAL.get(name) == float(value)


def _arithmetic(program: Program, text: str, named: dict[str, int], place: str) -> int:
    """The step of an expression, by the shunting-yard method."""
    values: list[int] = []
    operators: list[str] = []

    def reduce(tightness: int) -> None:
        while operators and operators[-1] != "(" and _OPERATORS[operators[-1]][1] >= tightness:
            operation = _OPERATORS[operators.pop()][0]
            count = 1 if operation == "neg" else 2
            values[-count:] = [program.operation(operation, values[-count:], place)]

    wants_value = True
    for part in ["(", *_PART.findall(text), ")"]:
        if not operators and values:
            break
        if wants_value and part in ("(", "-", "+"):
            operators += {"(": ["("], "-": ["negative"], "+": []}[part]
            check("nesting", len(operators), f"{place}: a value nests {{}} deep")
        elif wants_value and part[0] in "0123456789.":
            values.append(program.number(part, place, not part.isdigit()))
            wants_value = False
        elif wants_value and part.isidentifier() and part.lower() not in ("inf", "nan"):
            values.append(named[part] if part in named else program.symbol(part, place))
            wants_value = False
        elif not wants_value and part == ")":
            reduce(0)
            operators.pop()
        elif not wants_value and part in "+-*/^":
            reduce(_OPERATORS[part][1] + (part == "^"))
            operators.append(part)
            wants_value = True
        else:
            break
    else:
        if not operators:
            return values[0]
    return program.refusal(
        f"{brief(text)} is not a number; use digits with a decimal point, parameters and + - * / ^",
        place,
    )
