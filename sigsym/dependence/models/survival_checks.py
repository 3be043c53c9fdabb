"""Refuses a joint survival function that has ties, or can be shown not to be one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from flint import arb, fmpq
from sympy import Expr, Symbol

from sigsym.core.algebra import accurate, sign_of
from sigsym.core.ball_functions import BallFunction
from sigsym.core.balls import Ball
from sigsym.core.components import Components
from sigsym.core.errors import InvalidInputError, brief
from sigsym.dependence.joint_function import put, symmetry_types
from sigsym.dependence.models.survival_sections import (
    exact_tie,
    first_failures,
    frailty_rates,
    only,
)
from sigsym.dependence.panels import TOLERANCE
from sigsym.dependence.probing import UNPROBED, Trial, lasting_fault, negative_box
from sigsym.dependence.round_off import rescaled
from sigsym.dependence.spans import SWITCHES, NoClosedFormError, T

_LEAST_TIE = 1e-24
_MOST_DOUBLINGS = 20


def checked_survival(
    expression: Expr, variables: Sequence[Symbol], components: Components, slack: float
) -> Expr:
    """Check the margins and the ties, and without parameters the boxes of a grid too.

    A function that starts within `slack` of 1 comes back scaled to start at 1.
    """
    if expression.has(*UNPROBED):
        raise InvalidInputError(
            "the survival function has an undefined function, or an unevaluated integral, sum or "
            "derivative; write it out, or use RelativeQuality.symbolic for lifetimes in general"
        )
    if slack:
        expression = rescaled(expression, only(expression, variables, []), slack)
    margins = [put(only(expression, variables, [v]), {v: T}) for v in variables]
    types = symmetry_types(expression, variables)
    pairs = {(types[i], types[j]): (i, j) for i, j in combinations(range(len(types)), 2)}
    if frailty_rates(expression, variables):  # then all pairs have ties, or none has
        pairs = {(types[0], types[1]): (0, 1)}

    def faults(trial: Trial) -> Iterator[str]:
        curves = [BallFunction(put(margin, trial), [T]) for margin in margins]
        for variable, margin, curve in zip(variables, margins, curves, strict=True):
            if fault := _margin_fault(curve, slack):
                own = brief(put(margin, {T: variable}))
                yield f"its margin in {variable}, {own}, {fault}"
        if not trial:
            function = BallFunction(expression, variables)
            if box := negative_box(
                function, variables, lambda i, level: _time(curves[i], level), slack
            ):
                yield f"it gives a negative probability to {box}"
        for i, j in pairs.values():
            section = put(only(expression, variables, [variables[i], variables[j]]), trial)
            try:
                tie = _tie(section, variables[i], variables[j], slack)
            except InvalidInputError:
                if not trial:
                    raise
                yield "it cannot be integrated"
            if tie > 0:
                yield (
                    f"components {brief(components.labels[i])} and {brief(components.labels[j])} "
                    f"tie, since they fail at the same time with probability {tie:.6g}"
                )
            if tie < 0:
                yield f"it gives a negative probability to {variables[i]} = {variables[j]}"

    if fault := lasting_fault(expression, variables, faults):
        raise InvalidInputError(
            f"this is not a survival function of lifetimes without ties: {fault}; q needs "
            "P(T1 > t1, ..., Tn > tn) for all times from 0 up, with one order of failure for sure"
            + " (if round-off is the cause, give fractions in place of the floats)"
            * bool(slack)
        )
    return expression


def _tie(section: Expr, u: Symbol, v: Symbol, slack: float) -> float:
    """P(T_u = T_v), or 0 if that cannot be told from 0."""
    tie = first_failures(section, [[u], [v]])[-1]
    if abs(tie) > max(slack, _LEAST_TIE):
        return float(tie)
    # An exact q would be wrong by a tie however small.
    if not slack and section.has(*SWITCHES):
        with suppress(NoClosedFormError):
            if sign_of(small := exact_tie(section, u, v)):
                return float(accurate(small))
    return 0


def _margin_fault(curve: BallFunction, slack: float) -> str | None:
    """Follow a margin out to very early and very late times."""
    for sign, limit in ((-1, 1), (1, 0)):
        near = 0
        for k in range(_MOST_DOUBLINGS):
            value = curve(arb(2) ** (sign * 2**k))
            if value < -slack or value - 1 > slack or (value.is_nan() and not near):
                return "leaves [0, 1] (end a bounded lifetime with Max(0, ...) or a Piecewise)"
            # A polynomial can pass through the limit, so it has to stay there.
            near = near + 1 if value.is_nan() or abs(value - limit) < TOLERANCE else 0
            if near == 3:
                break
        else:
            return "does not go to 0" if limit == 0 else "does not start at 1"
    return None


def _time(curve: BallFunction, level: fmpq) -> Ball:
    """Roughly when a margin comes down to a level, by bisection of the logarithm."""
    low, high = arb(-1), arb(1)
    while not curve(low.exp()) > level and low > -(2**_MOST_DOUBLINGS):
        low *= 2
    while not curve(high.exp()) < level and high < 2**_MOST_DOUBLINGS:
        high *= 2
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if curve(middle.exp()) > level else (low, middle)
    return high.exp().mid()
