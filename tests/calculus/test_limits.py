"""One-sided limits and leading terms. The expected values are those of the Taylor series."""

import pytest
import sympy
from sympy import Max, Rational, S, atan, cos, erf, erfc, exp, gamma, log, oo, pi, sin, sqrt, tanh

from sigsym.calculus.leading_terms import LeadingTerm, X, leading_term
from sigsym.calculus.limits import Side, estimated_leading_term, limit_at, limit_in_several
from sigsym.calculus.times import T

a, u, v = sympy.symbols("a u v")
HALF = S.Half


@pytest.mark.parametrize(
    ("function", "factor", "order", "log_order"),
    [
        (1 - exp(-(X**a)), 1, a, 0),
        (X - sin(X), Rational(1, 6), 3, 0),
        ((1 - exp(-X)) / X - 1, -HALF, 1, 0),
        (1 - cos(X) - X**2 / 2, Rational(-1, 24), 4, 0),
        (sqrt(1 / X**2 + 1) - 1 / X, HALF, 1, 0),
        (1 + X + X**a - 1 / (1 + X), None, None, None),
        (log(1 + X), 1, 1, 0),
        (log(3 / X**2), 2, 0, 1),
        (X * log(X) + X, -1, 1, 1),
        (pi / 2 - atan(1 / X), 1, 1, 0),
        (pi / 2 - atan(-log(X)), 1, 0, -1),
        (erf(sqrt(X)), 2 / sqrt(pi), HALF, 0),
        (exp(-a * log(2 + 3 / X)), 3**-a, a, 0),
        (Max(X, X**2, 3 * X**3), 1, 1, 0),
        (sympy.besseli(HALF, 2 * X), 2 / sqrt(pi), HALF, 0),
        (sympy.lowergamma(a, X), 1 / a, a, 0),
    ],
    ids=str,
)
def test_leading_terms(function, factor, order, log_order):
    term = leading_term(function)
    if factor is None:  # it depends on whether a is below 1
        assert not term.is_known
    else:
        assert (term.order, term.log_order) == (order, log_order)
        assert sympy.simplify(term.factor - factor) == 0


@pytest.mark.parametrize(
    ("function", "point", "side", "expected"),
    [
        (T**-5 * exp(-1 / T), 0, Side.ABOVE, 0),
        (exp(-(log(T) ** 2)) / T**9, 0, Side.ABOVE, 0),
        (T**T, 0, Side.ABOVE, 1),
        (-log(T), 0, Side.ABOVE, oo),
        (-1 / T, 0, Side.ABOVE, -oo),
        (erfc(log(T)), 0, Side.ABOVE, 2),
        ((1 - tanh(1 / T) ** 2) / T**2, 0, Side.ABOVE, 0),
        (1 / (1 + exp(1 / (T - 1))), 1, Side.ABOVE, 0),
        (1 / (1 + exp(1 / (T - 1))), 1, Side.BELOW, 1),
        ((1 + a / T) ** T, oo, Side.BELOW, exp(a)),
        (T**3 * erfc(T), oo, Side.BELOW, 0),
        (sin(T), oo, Side.BELOW, sympy.nan),
    ],
    ids=str,
)
def test_limits(function, point, side, expected):
    assert limit_at(function, S(point), side) == expected


def test_a_derivative_does_not_tell_what_is_left_where_infinities_cancel():
    assert limit_at(log(T + 2) - log(T) + 5, oo, Side.BELOW) in (5, sympy.nan)


def test_a_limit_in_two_variables_is_taken_in_turn():
    frechet = (1 - exp(-1 / u)) * erfc(log(v)) / 2 * exp(-a)
    assert limit_in_several(frechet, [u, v], S.Zero, Side.ABOVE) == exp(-a)


def test_an_order_that_no_rule_finds_is_estimated():
    """Γ(z + 1/2) / Γ(z + 3) ~ z^(-5/2), by Stirling's formula."""
    function = gamma(1 / X + HALF) / gamma(1 / X + 3)
    assert not leading_term(function).is_known
    term = estimated_leading_term(function)
    assert term.order == Rational(5, 2) and abs(term.factor - 1) < 1e-20


def test_a_slowly_varying_factor_gives_only_a_lower_bound():
    term = estimated_leading_term(gamma(1 / X) / gamma(1 / X + 2) / log(1 / X))
    assert not term.is_known and 2 < term.order < 2.02


def test_the_integral_of_a_leading_term():
    assert LeadingTerm(S(6), S(2)).integrated() == LeadingTerm(S(2), S(3))
    assert LeadingTerm(S(3), S(-1), S(-4)).integrated() == LeadingTerm(S.One, S.Zero, S(-3))
