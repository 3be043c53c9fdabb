"""Quadrature, interpolation and the search for a quantile, on functions with known answers."""

import pytest
from flint import arb
from sympy import Rational

import sigsym as ss
from sigsym.calculus.numeric.chebyshev import chebyshev_basis, has_converged
from sigsym.calculus.numeric.integrand import Integrand
from sigsym.calculus.numeric.quadrature import Cut, integrate
from sigsym.calculus.numeric.quantiles import quantile
from sigsym.calculus.numeric.running_integrals import RunningIntegrals
from sigsym.calculus.numeric.values import Tails
from sigsym.core.balls import precision


@pytest.fixture(autouse=True)
def high_precision():
    with precision(384):
        yield


def area(function, start, end, is_corner=False):
    cuts = [Cut(arb(start), is_corner), Cut(arb(end), is_corner)]
    return integrate(Integrand(lambda t: [function(t)], 80), cuts)[0]


def test_a_singular_end_and_a_hidden_kink():
    assert abs(area(lambda t: 1 / (t * (1 - t)).sqrt(), 0, 1, is_corner=True) - arb.pi()) < 1e-23
    assert abs(area(lambda t: abs(3 * t - 1), 0, 1) - arb(5) / 6) < 1e-23


def test_an_integral_that_diverges_is_refused():
    with pytest.raises(ss.SigsymError, match="does not converge"):
        area(lambda t: 1 / t, 0, 1, is_corner=True)


def test_a_chebyshev_series_and_its_integrals():
    basis = chebyshev_basis(24, 384)
    values = [x.exp() for x in basis.points]
    series = basis.series(values)
    assert has_converged(series, 1e-25) and not has_converged(series[:12], 1e-25)
    assert abs(basis.polynomial(series)(arb(0.25)) - arb(0.25).exp()) < 1e-25
    for x, integral in zip([*basis.points, arb(1)], basis.running_integrals(values), strict=True):
        assert abs(integral - x.exp() + arb(-1).exp()) < 1e-25


def test_an_even_function_does_not_pass_for_converged():
    basis = chebyshev_basis(8, 384)
    assert not has_converged(basis.series([abs(x) for x in basis.points]), 1e-6)


def test_nested_integrals():
    """With rates 1, 2 and 3, the failures come in that order with probability 1/6 · 2/5."""
    survivals = [lambda t, rate=rate: (-rate * t).exp() for rate in (1, 2, 3)]
    panels = RunningIntegrals(survivals)
    first, _ = panels.integrate(panels.density(survivals[0]))
    second = first * panels.density(survivals[1]) * panels.values(survivals[2])
    assert abs(panels.integrate(second)[1] - arb(1) / 15) < 1e-24 and panels.was_smooth


def test_running_integrals_find_a_peak_in_each_half_and_notice_what_is_rough():
    def survival(t):
        return sum((10**5 * (t - peak)).erfc() for peak in (arb(5) / 4, arb(2))) / 4

    panels = RunningIntegrals([survival])
    density = panels.density(survival)
    assert abs(panels.integrate(density)[1] - 1) < 1e-24 and panels.was_smooth
    panels.integrate(density * panels.values(lambda t: (10**9 * t).sin()))
    assert not panels.was_smooth


def test_a_quantile_far_from_the_unit_of_time():
    def tails(time):
        return Tails((-time * 10**40).exp(), -(-time * 10**40).expm1())

    assert abs(quantile(tails, Rational(1, 2), 100) * 10**40 - arb(2).log()) < 1e-29
