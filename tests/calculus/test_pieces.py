"""Splitting a function where it switches."""

import pytest
import sympy
from sympy import Abs, Heaviside, Max, Min, Piecewise, Rational, exp, log, oo, sqrt

import sigsym as ss
from sigsym.calculus.pieces import LEAD, smooth_spans
from sigsym.calculus.times import T

a, w = sympy.symbols("a w", positive=True)
VALUES = {a: Rational(3, 2), w: 2}


@pytest.mark.parametrize(
    ("function", "corners"),
    [
        (Max(0, 1 - T**a), [1]),
        (Min(1, 8 / T**3), [2]),
        (Max(T, 2 - T, Rational(3, 2)), [Rational(1, 2), Rational(3, 2)]),
        (Abs(Abs(T - 2) - 1), [1, 2, 3]),
        (Min(exp(-T), 2 * exp(-3 * T)), [log(2) / 2]),
        (Max(T**2, 3 * T), [3]),
        (Max(0, 1 - log(1 + T)), [exp(1) - 1]),
        (Max(Rational(1, 4), 2**-T), [2]),
        (Heaviside(T - a) * Piecewise((T, a + w > T), (1, True)), [a, a + w]),
        (Piecewise((T, (T > 1) & (T < 2)), (T, T < 3), (3, True)), [3]),
        (Max(0, (T - 1) * (T - 4)), [1, 4]),
        (Max(3, 1 / (T - 2)), [2, Rational(7, 3)]),
    ],
    ids=str,
)
def test_the_pieces_are_the_function(function, corners):
    spans = smooth_spans(function, may_solve=True)
    assert [sympy.simplify(span.start) for span in spans] == [0, *corners] and spans[-1].end == oo
    for span in spans:
        assert not span.function.has(Max, Min, Abs, Heaviside, Piecewise)
        gap = (span.function - function).subs(T, span.inner_time).subs(VALUES)
        assert abs(gap.evalf()) < 1e-14


def test_a_lead_breaks_a_tie():
    (span,) = smooth_spans(Max(T - LEAD, T) + 10 * Min(sqrt(T - LEAD), sqrt(T)))
    assert span.function == T + 10 * sqrt(T - LEAD)


def test_the_solver_is_asked_only_where_that_is_allowed():
    with pytest.raises(ss.InvalidInputError, match="changes sign"):
        smooth_spans(Max(0, (T - 1) * (T - 4)))


def test_a_case_that_is_missing_is_refused():
    with pytest.raises(ss.InvalidInputError, match="which case"):
        smooth_spans(Piecewise((T, T < 1)))
