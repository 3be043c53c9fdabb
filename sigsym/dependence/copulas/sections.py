"""The sections of a user's copula: its values with symbols in some places and 1 in the others."""

from collections.abc import Collection, Mapping, Sequence

import sympy
from sympy import Expr, S, Symbol

from sigsym.calculus.limits import Side
from sigsym.core.powers import substitute
from sigsym.dependence.joint_function import without


def section(expression: Expr, variables: Sequence[Symbol], values: Mapping[int, Symbol]) -> Expr:
    """The copula with these symbols in some places, and 1 in the others."""
    others = [variable for place, variable in enumerate(variables) if place not in values]
    margin = without(expression, others, S.One, Side.BELOW, "the copula")
    result = substitute(margin, {variables[place]: u for place, u in values.items()})
    symbols = set(values.values())
    return result.replace(
        lambda part: isinstance(part, sympy.Min | sympy.Max),
        lambda extreme: _without_losers(extreme, symbols),
    )


def _without_losers(extreme: sympy.Min | sympy.Max, symbols: Collection[Symbol]) -> Expr:
    """A Min or a Max without the arguments that cannot win while the symbols lie in [0, 1]."""

    def beats(a: Expr, b: Expr) -> bool:
        if isinstance(extreme, sympy.Min):
            return _is_at_most(a, b, symbols)
        return _is_at_most(b, a, symbols)

    kept = list(extreme.args)
    for argument in extreme.args:
        if any(beats(other, argument) for other in kept if other != argument):
            kept.remove(argument)
    return extreme.func(*kept)


def _is_at_most(a: Expr, b: Expr, symbols: Collection[Symbol]) -> bool:
    """Whether a ≤ b shows because b is a product of powers, and a is 0 or b times more powers."""
    if b == 0 or not _is_monomial(b, symbols):
        return False
    if a == 0:
        return True
    ratio = a / b
    exponents = ratio.as_powers_dict().values()
    return _is_monomial(ratio, symbols) and all(S(e).is_nonnegative for e in exponents)


def _is_monomial(value: Expr, symbols: Collection[Symbol]) -> bool:
    return all(base == 1 or base in symbols for base in value.as_powers_dict())
