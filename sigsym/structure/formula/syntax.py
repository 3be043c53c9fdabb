"""The syntax tree shared by text and SymPy expressions, and its reading as a circuit."""

from collections.abc import Collection
from typing import Any, NamedTuple

import sympy
from sympy.logic import boolalg

from sigsym.core.components import Variable
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.labels import key_of
from sigsym.core.numbers import exact
from sigsym.structure.circuit import Builder
from sigsym.structure.coproduct import Coproduct

NAME, NUMBER, SUM, PRODUCT, COPRODUCT, NEGATION, POWER, AT_LEAST = range(8)


class SyntaxNode(NamedTuple):
    """`value` is a label, a coefficient, an exponent, or the k of `atleast`."""

    kind: int
    args: tuple[int, ...] = ()
    value: Any = None


# Each node comes after its arguments, and the last one is the whole expression.
Tree = list[SyntaxNode]

_KINDS = (
    (sympy.Add, SUM),
    ((sympy.Mul, boolalg.And), PRODUCT),
    ((Coproduct, boolalg.Or), COPRODUCT),
    (boolalg.Not, NEGATION),
)


def tree_of(expression: sympy.Basic, variables: Collection[sympy.Symbol] | None = None) -> Tree:
    """The tree of an expression. Symbols outside `variables`, if given, are coefficients."""
    tree: Tree = []
    numbers: dict[int, int] = {}
    stack, alive = [expression.as_expr() if isinstance(expression, sympy.Poly) else expression], []
    while stack:
        part = stack[-1]
        if id(part) in numbers:
            stack.pop()
            continue
        kind, args, value = _split(part, variables)
        if waiting := [arg for arg in args if id(arg) not in numbers]:
            stack.extend(reversed(waiting))
            continue
        numbers[id(part)] = len(tree)
        alive.append(part)  # an id stays unique only while its object lives
        tree.append(SyntaxNode(kind, tuple(numbers[id(arg)] for arg in args), value))
    return tree


def boolean_gate(tree: Tree, builder: Builder) -> int | None:
    """The tree as gates, or None if it has a sum other than 1 - f."""
    gates: list[int | None] = []
    for kind, args, value in tree:
        inputs = [gate for arg in args if (gate := gates[arg]) is not None]
        gate = None
        if kind == AT_LEAST and len(inputs) < len(args):
            raise InvalidInputError(
                "an argument of min, max or atleast holds arithmetic; write it with &, | and "
                "components only"
            )
        if kind == NAME:
            gate = builder.component(value)
        elif kind == NUMBER:
            gate = int(value) if value in (0, 1) else None
        elif kind == SUM:
            factors = [gates[arg] for arg in _complemented(tree, args)]
            if factors and None not in factors:
                gate = builder.negate(builder.all_of(f for f in factors if f is not None))
        elif kind == AT_LEAST:
            gate = builder.at_least(value, inputs)
        elif len(inputs) == len(args):
            gate = builder.any_of(inputs) if kind == COPRODUCT else builder.all_of(inputs)
            gate = builder.negate(gate) if kind == NEGATION else gate
        gates.append(gate)
    return gates[-1]


def _complemented(tree: Tree, args: tuple[int, ...]) -> tuple[int, ...]:
    """The factors of f if the sum is 1 - f."""
    if len(args) == 2:
        for one, other in (args, args[::-1]):
            kind, factors, _ = tree[other]
            is_negated = kind == PRODUCT and tree[factors[0]] == SyntaxNode(NUMBER, (), -1)
            if is_negated and tree[one] == SyntaxNode(NUMBER, (), 1):
                return factors[1:]
    return ()


def _split(part: sympy.Basic, variables: Collection[sympy.Symbol] | None) -> tuple[int, Any, Any]:
    if isinstance(part, sympy.Symbol) and variables is None:
        return NAME, (), part
    if isinstance(part, sympy.Symbol | sympy.Indexed) and part in (variables or ()):
        return NAME, (), part
    if isinstance(part, sympy.Indexed) and variables is None:
        if not all(index.is_Integer for index in part.indices):
            raise InvalidInputError(f"the index of {part} is not a whole number; give it a value")
        return NAME, (), Variable(key_of(part), part)
    if isinstance(part, sympy.Min | sympy.Max) and variables is None:
        return AT_LEAST, part.args, len(part.args) if isinstance(part, sympy.Min) else 1
    if isinstance(part, boolalg.BooleanAtom):
        return NUMBER, (), int(bool(part))
    for classes, kind in _KINDS:
        if isinstance(part, classes):
            return kind, part.args, None
    if part.is_Pow and part.exp.is_Integer and part.exp > 0:
        return POWER, (part.base,), int(part.exp)
    is_constant = part.is_Number if variables is None else part.free_symbols.isdisjoint(variables)
    if is_constant:
        value = exact(part, "a coefficient")
        return NUMBER, (), int(value) if value.is_Integer else value
    raise InvalidInputError(
        f"{brief(part)} is not polynomial in the components; use symbols with products, "
        "coproducts, sums, And, Or, Min and Max"
    )
