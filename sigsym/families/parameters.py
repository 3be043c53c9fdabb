"""Reads the sizes, indices and variables of a family, which may be symbols."""

from typing import Any

from sympy import Expr, Integer, Symbol

from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.numbers import exact, refuse_law, whole


def is_symbolic(value: object) -> bool:
    """Whether this is a SymPy expression with a symbol in it."""
    return isinstance(value, Expr) and not value.is_Matrix and bool(value.free_symbols)


def whole_or_symbolic(value: Any, what: str, least: int = 1) -> Expr:
    """A whole number from `least` up, or an expression that can stand for one."""
    if not is_symbolic(value):
        return Integer(whole(value, what, least))
    result = exact(value, what)
    if result.is_integer is False or (result - least).is_negative:
        raise InvalidInputError(
            f"{what} is {brief(value)}, which by its assumptions is no whole number from {least} "
            "up; use a plain Symbol, or one with integer=True"
        )
    return result


def size_symbol(n: Any) -> Symbol:
    """The symbol for the number of components."""
    if not isinstance(n, Symbol):
        raise InvalidInputError(
            f"n is {brief(n)}; give a whole number, a list of parts, or one Symbol, which you can "
            "replace in the formulas with .subs"
        )
    return whole_or_symbolic(n, "n")


def variable(value: Any, name: str, taken: set[Symbol]) -> Expr:
    """The value given, or the plain symbol `name`. It must not look like one that is taken."""
    refuse_law(value, name)
    result = Symbol(name) if value is None else exact(value, name)
    if shared := {s.name for s in result.free_symbols} & {s.name for s in taken}:
        raise InvalidInputError(
            f"the symbol {min(shared)} would have two meanings; choose another with "
            f"{name}=Symbol(...)"
        )
    return result
