"""Refuses an expression that can be shown not to be a copula, and takes its sections."""

from collections.abc import Iterator, Mapping, Sequence

import sympy
from flint import arb, fmpq
from sympy import Expr, S, Symbol

from sigsym.core.ball_functions import BallFunction
from sigsym.core.errors import InvalidInputError, brief
from sigsym.dependence.joint_function import at_edge, put
from sigsym.dependence.probing import Trial, lasting_fault, negative_box
from sigsym.dependence.round_off import rescaled

_POINTS = [fmpq(k, 128) for k in (1, 21, 47, 75, 105, 127)]


def section(expression: Expr, variables: Sequence[Symbol], values: Mapping[int, Symbol]) -> Expr:
    """The copula with these values in some places, and 1 in the others."""
    others = [variable for i, variable in enumerate(variables) if i not in values]
    rest = at_edge(expression, others, S.One, "the copula")
    return _resolved(put(rest, {variables[i]: u for i, u in values.items()}), {*values.values()})


def checked_copula(expression: Expr, variables: Sequence[Symbol], slack: float) -> Expr:
    """Check the margins and groundedness, and without parameters the boxes of a grid too.

    A function that ends within `slack` of 1 comes back scaled to end at 1.
    """
    if slack:
        expression = rescaled(expression, section(expression, variables, {}), slack)
    margins = [section(expression, variables, {i: u}) for i, u in enumerate(variables)]

    def faults(trial: Trial) -> Iterator[str]:
        for u, margin in zip(variables, margins, strict=True):
            own = BallFunction(put(margin, trial), [u])
            gaps = (own(arb(x)) - x for x in _POINTS)
            if any(not gap.is_finite() or abs(gap) > slack for gap in gaps):
                yield f"its margin in {u}, with 1 for the others, is {brief(margin)}, not {u}"
        function = BallFunction(put(expression, trial), variables)
        for x in map(arb, _POINTS):
            for u in variables:
                if abs(function(*(arb(2) ** -128 if v == u else x for v in variables))) > 1e-9:
                    yield f"it is not grounded, since it does not go to 0 with {u}"
            if not trial and (
                (value := function(*[x] * len(variables))) < -slack or value.is_nan()
            ):
                yield f"it is negative or not real where every symbol is {float(x)}"
        if not trial and (box := negative_box(function, variables, lambda _, x: arb(x), slack)):
            yield f"it gives a negative probability to {box}"

    if fault := lasting_fault(expression, variables, faults):
        raise InvalidInputError(f"this is not a copula: {fault}; correct the expression")
    return expression


def _resolved(expression: Expr, variables: set[Symbol]) -> Expr:
    """Drop from each Min and Max what cannot win while the variables lie between 0 and 1."""

    def is_below(a: Expr, b: Expr) -> bool:
        exponents = [(a / b).as_powers_dict(), b.as_powers_dict()] if b != 0 else []
        if a == 0 or not exponents:
            return a == 0 and all(u == 1 or u in variables for u in b.as_powers_dict())
        return all(u == 1 or u in variables for powers in exponents for u in powers) and all(
            S(e).is_nonnegative for e in exponents[0].values()
        )

    def shortened(extreme: Expr) -> Expr:
        step, args = 1 if isinstance(extreme, sympy.Min) else -1, list(extreme.args)
        for arg in extreme.args:
            if any(is_below(*(other, arg)[::step]) for other in args if other != arg):
                args.remove(arg)
        return extreme.func(*args)

    return expression.replace(lambda part: isinstance(part, sympy.Min | sympy.Max), shortened)
