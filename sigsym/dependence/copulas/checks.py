"""Refuses an expression that can be shown not to be a copula."""

from collections.abc import Iterator, Sequence

from flint import arb, fmpq
from sympy import Expr, Symbol

from sigsym.calculus.numeric.values import power_of_two
from sigsym.calculus.typed_floats import scaled_to_one
from sigsym.core.ball_functions import BallFunction
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.powers import substitute
from sigsym.dependence.copulas.sections import section
from sigsym.dependence.joint_function import JointFunction
from sigsym.dependence.probing import Trial, lasting_fault, negative_box

_POINTS = [fmpq(k, 128) for k in (1, 21, 47, 75, 105, 127)]
# With one argument this small, a copula is below the second value.
_NEARLY_ZERO = power_of_two(-128)
_GROUNDED = 1e-9


def checked_copula(function: JointFunction) -> Expr:
    """Check the margins and groundedness, and without parameters the boxes of a grid too.

    The result is the expression, scaled if typed floats make it miss 1 at the top.
    """
    expression, variables, _, tolerance = function
    if tolerance:
        expression = scaled_to_one(expression, section(expression, variables, {}))
    margins = [section(expression, variables, {i: u}) for i, u in enumerate(variables)]

    def faults(trial: Trial) -> Iterator[str]:
        for u, margin in zip(variables, margins, strict=True):
            if not _is_uniform(BallFunction(substitute(margin, trial), [u]), tolerance):
                yield f"its margin in {u}, with 1 for the others, is {brief(margin)}, not {u}"
        copula = BallFunction(substitute(expression, trial), variables)
        yield from _ungrounded(copula, variables)
        if not trial:
            yield from _negative_places(copula, variables, tolerance)

    fault = lasting_fault(expression, variables, faults)
    if fault is not None:
        raise InvalidInputError(f"this is not a copula: {fault}; correct the expression")
    return expression


def _is_uniform(margin: BallFunction, tolerance: float) -> bool:
    errors = (margin(arb(x)) - x for x in _POINTS)
    return all(error.is_finite() and not abs(error) > tolerance for error in errors)


def _ungrounded(copula: BallFunction, variables: Sequence[Symbol]) -> Iterator[str]:
    for x in _POINTS:
        for u in variables:
            arguments = (_NEARLY_ZERO if v == u else arb(x) for v in variables)
            if abs(copula(*arguments)) > _GROUNDED:
                yield f"it is not grounded, since it does not go to 0 with {u}"


def _negative_places(
    copula: BallFunction, variables: Sequence[Symbol], tolerance: float
) -> Iterator[str]:
    for x in _POINTS:
        value = copula(*[arb(x)] * len(variables))
        if value < -tolerance or value.is_nan():
            yield f"it is negative or not real where every symbol is {float(arb(x))}"
    box = negative_box(copula, variables, lambda _, levels: [*map(arb, levels)], tolerance)
    if box is not None:
        yield f"it gives a negative probability to {box}"
