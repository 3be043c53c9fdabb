"""The rules for integrals, against mpmath's quadrature."""

import mpmath
import pytest
import sympy
from sympy import Max, Rational, atan, cos, erf, erfc, exp, log, oo, sin, sqrt, tanh

from sigsym.calculus.closed_forms import integral, integral_from_start, integral_to_end
from sigsym.calculus.exponential_sums import elementary_sum
from sigsym.calculus.piecewise_integrals import definite_integral, with_integrals_taken
from sigsym.calculus.times import Span, T

a, b, u = sympy.symbols("a b u")
VALUES = {a: Rational(7, 4), b: Rational(3, 5)}
HALF = Rational(1, 2)


def by_quadrature(function, *cuts):
    numeric = sympy.lambdify(T, function.subs(VALUES), "mpmath")
    with mpmath.workdps(30):
        return mpmath.quad(numeric, [mpmath.inf if cut == oo else cut for cut in cuts])


def is_close(formula, expected):
    return abs(sympy.N(formula.subs(VALUES), 30) - expected) < 1e-14 * abs(expected)


INTEGRALS = {
    "polynomial times exponential": ((1 + T) ** 3 * exp(-a * T), 0, oo),
    "growing exponential": (T**2 * exp(b * T), 1, 2),
    "gamma": (T**a * exp(-b * T**3), 0, oo),
    "gamma from a later time": (sqrt(T) * exp(-2 * T), 1, 3),
    "inverse gamma": (T**-4 * exp(-b / T), 0, oo),
    "exponential of a root": (exp(sqrt(T)), 0, 2),
    "Gaussian moment 0": (exp(-T - T**2), 0, oo),
    "Gaussian moment 1": (T * exp(-a * T - b * T**2), 0, oo),
    "Gaussian moment 3": (T**3 * exp(-T - 2 * T**2), 0, oo),
    "Gaussian moment 5, in a square root": (T**2 * exp(-sqrt(T) - T), 0, oo),
    "Gaussian moment about a peak": (T**4 * exp(-((T - 2) ** 2)), 1, 3),
    "Pareto": (T * (1 + b * T) ** (-a - 3), 0, oo),
    "from the end of a support": (T**2 * (2 - T) ** a, 0, 2),
    "shifted gamma": ((T / 3 - Rational(1, 3)) ** HALF * exp(-((T - 1) ** 3)), 1, oo),
    "inner derivative": (T / sqrt(1 + T**2), 0, 2),
    "inner derivative with a logarithm": (3 * T**2 / (1 + T**3), 0, 2),
    "two poles": (1 / ((1 + T) ** 2 * (1 + a * T)), 0, oo),
    "a pole after the span": (T / ((3 - T) * (1 + T)), 0, 2),
    "complex poles": (1 / ((1 + T**2) * (2 + T)), 0, oo),
    "logistic": (1 / ((1 + exp(T)) * (2 + exp(2 * T))), 0, oo),
    "hyperbolic": (tanh(T) ** 2, 0, 2),
    "log-logistic": (T ** (a - 1) / ((1 + T**a) ** 2 * (2 + T**a)), 0, oo),
    "a wave": (T * sin(3 * T + 1) ** 2, 0, 2),
    "a damped wave": (exp(-a * T) * (2 + cos(T)), 0, oo),
    "logarithm": (T * log(1 + T), 0, 2),
    "squared logarithm": (log(T) ** 2, 0, 2),
    "arc tangent": (T * atan(T), 0, 2),
    "error function": (erf(T), 0, 2),
    "squared normal tail": (erfc(T) ** 2, 0, oo),
    "terms for different rules": (exp(-(T**2)) + (1 + T) ** -3 + 1 / (1 + T**2), 0, oo),
}


@pytest.mark.parametrize("name", INTEGRALS)
def test_each_rule(name):
    function, start, end = INTEGRALS[name]
    span = Span(sympy.S(start), sympy.S(end), function)
    inner = start + Rational(2, 3)
    before = by_quadrature(function, start, inner)
    after = by_quadrature(function, inner, *([5, 20] if end == oo else []), end)
    assert is_close(integral(span), before + after)
    assert is_close(integral_from_start(span).subs(T, inner), before)
    assert is_close(integral_to_end(span).subs(T, inner), after)


@pytest.mark.parametrize(
    "function",
    [
        1 / (1 + T),
        T / (1 + T**2) - 1 / (2 + T) ** 2,
        1 / sqrt(1 + T),
        exp(-T) / T,
        exp(T),
        T**-2 * exp(-T) + T**-2,
        2 + sin(T),
        (1 + T) ** -a,
        exp(-T - T**3),
    ],
    ids=str,
)
def test_an_integral_that_diverges_or_may_do_so_has_no_closed_form(function):
    assert integral(Span(sympy.S.Zero, oo, function)) is None


def test_a_shift_is_not_taken_across_its_root():
    function = (T - 1) ** 2 * exp(-((T - 1) ** 4))
    value = integral(Span(sympy.S.Zero, oo, function))
    assert value is None or is_close(value, by_quadrature(function, 0, 1, 4))


def test_a_function_in_pieces():
    function = Max(1, T) * exp(-Max(T, 2 * T - 3))
    assert is_close(definite_integral(function), by_quadrature(function, 0, 1, 3, 60))


@pytest.mark.parametrize("rate", [Max(1, u**2), Max(1, (1 + u) ** u), T * u], ids=str)
def test_an_integral_in_a_formula_keeps_its_value(rate):
    taken = with_integrals_taken(sympy.Integral(rate, (u, 0, 2 * T)))
    for time in (Rational(1, 4), Rational(3, 2)):
        integrand = rate.subs(T, time).subs(u, T)
        assert is_close(
            taken.subs(T, time), by_quadrature(integrand, 0, min(1, 2 * time), 2 * time)
        )
    assert taken.has(sympy.Integral) == rate.has((1 + u) ** u)


@pytest.mark.parametrize("other", [T**2 * exp(-T), T * exp(-3 * T), 1 + T], ids=str)
def test_convolution(other):
    function = (1 + T**2) * exp(-T)
    value = elementary_sum(function).convolved(elementary_sum(other)).at(sympy.S(2))
    assert is_close(value, by_quadrature(function * other.subs(T, 2 - T), 0, 2))
