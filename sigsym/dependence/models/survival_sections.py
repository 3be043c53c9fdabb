"""What a joint survival function shows where the times are equal: who fails first, and ties."""

from collections.abc import Sequence

import sympy
from sympy import Expr, S, Symbol

from sigsym.core.ball_functions import BallFunction
from sigsym.core.balls import Ball
from sigsym.dependence.diagonal_integrals import first_failure
from sigsym.dependence.joint_function import at_edge, put, quotient, usual_sign
from sigsym.dependence.panels import panels, slope_step
from sigsym.dependence.spans import LEAD, SWITCHES, T


def only(expression: Expr, variables: Sequence[Symbol], kept: Sequence[Symbol]) -> Expr:
    """The survival function of some components."""
    others = [variable for variable in variables if variable not in kept]
    return at_edge(expression, others, S.Zero, "the survival function")


def first_failures(section: Expr, groups: Sequence[Sequence[Symbol]]) -> list[Ball]:
    """For each group of like components, P(one of them alone fails first); and last, P(a tie)."""
    variables = [v for group in groups for v in group]
    function = BallFunction(section, variables)
    places = [variables.index(group[0]) for group in groups]

    def survival(t: Ball) -> Ball:
        return function(*[t] * len(variables))

    def densities(t: Ball, width: Ball) -> list[Ball]:
        step = slope_step(width)
        earlier, now = (t - t * step).mid(), survival(t)
        alone = [
            len(group)
            * (function(*(earlier if i == j else t for i in range(len(variables)))) - now)
            for j, group in zip(places, groups, strict=True)
        ]
        return [mass / step for mass in (*alone, survival(earlier) - now - sum(alone))]

    parts = [panel.integrals() for panel in panels(survival, densities)]
    return [sum(column) for column in zip(*parts, strict=True)]


def exact_tie(section: Expr, u: Symbol, v: Symbol) -> Expr:
    """P(T_u = T_v) in closed form, from the survival function of the two."""
    firsts = (first_failure(put(section, {a: T - LEAD, b: T})) for a, b in ((u, v), (v, u)))
    return 1 - sympy.Add(*firsts)


def frailty_rates(expression: Expr, variables: Sequence[Symbol]) -> list[Expr] | None:
    """The λ_i if F̄ = g(Σ λ_i h(t_i)), whose orders of failure are those of exponential lifetimes.

    From three variables up, a smooth function has that form if each ratio of two of its partial
    derivatives has only those two variables, and is constant where they are equal.
    """
    if len(variables) < 3 or expression.has(*SWITCHES):
        return None
    times = {v: sympy.Dummy(positive=True) for v in variables}
    function, (first, *others) = put(expression, times), times.values()
    slope, rates = function.diff(first), [S.One]
    for time in others:
        ratio = quotient(function.diff(time), slope)
        rates.append(quotient(put(ratio, {first: T, time: T}), S.One))
        strangers = ratio.free_symbols.intersection(others) - {time}
        if strangers or rates[-1].has(T) or usual_sign(rates[-1]) != 1:
            return None
    scale = sympy.Mul(*{sympy.denom(rate).as_coeff_Mul()[1] for rate in rates})
    return [rate * scale for rate in rates]
