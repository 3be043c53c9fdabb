"""Guarded formulas, against mpmath, SciPy and formulas worked by hand."""

import copy
import math
import pickle

import mpmath
import numpy
import pytest
import scipy.stats
import sympy
from sympy import Lambda, Rational, exp, lambdify, oo, stats

import sigsym as ss

t, x = sympy.symbols("t x")
p, q = sympy.symbols("p q", positive=True)
STANDBY = stats.Exponential("A", p) + stats.Exponential("B", q)


def near(value):
    return pytest.approx(value, rel=1e-12, abs=0)


def is_plain(result):
    nodes = sympy.preorder_traversal(result)
    return all(type(node).__module__.startswith("sympy.") for node in nodes)


@pytest.fixture(scope="module")
def density():
    """3 (1 - exp(-t))² exp(-t)."""
    return ss.parallel(3).lifetime(exp(-t)).density(t)


def test_small_results_are_plain():
    exponential = ss.bridge().lifetime(stats.Exponential("T", p))
    weibull = ss.bridge().lifetime(stats.Weibull("T", p, q))
    fitted = ss.k_out_of_n(20, 40).lifetime(stats.Weibull("T", 1234.5678, 1.7654321))
    results = [exponential.hazard(t), weibull.mean(), weibull.survival(t), fitted.survival(t)]
    results += [ss.bridge().unreliability(x), ss.series(2).unreliability(exp(-p * t))]
    assert all(map(is_plain, results))


def test_it_prints_as_its_formula(density):
    plain = density.doit()
    assert is_plain(plain) and not is_plain(density)
    for write in (str, sympy.latex, sympy.pretty, sympy.srepr, sympy.ccode, sympy.pycode):
        assert write(density) == write(plain)


def test_a_sum_has_brackets_within_a_larger_expression():
    risk = ss.parallel(2).unreliability(exp(-t))
    assert str(1 - risk) == "1 - (1 - 2*exp(-t) + exp(-2*t))"
    assert sympy.latex(1 - risk) == r"1 - \left(1 - 2 e^{- t} + e^{- 2 t}\right)"
    assert sympy.latex(risk**2) == r"\left(1 - 2 e^{- t} + e^{- 2 t}\right)^{2}"


def test_algebra_sees_the_formula(density):
    assert sympy.expand(density) == 3 * exp(-t) - 6 * exp(-2 * t) + 3 * exp(-3 * t)
    assert density.subs(exp(-t), x) == 3 * x * (1 - x) ** 2
    assert density.has(exp) and density.subs(t, oo) == 0
    h = ss.k_out_of_n(20, 40).reliability(x)
    assert h.coeff(x, 20) == math.comb(40, 20) and sympy.Poly(h, x).degree() == 40


def test_a_derivative_and_a_copy_are_guarded_too(density):
    assert float(density.diff(t).subs(t, 1e-20)) == near(6e-20)
    assert pickle.loads(pickle.dumps(density)) == density == copy.deepcopy(density)


def test_lambdify_gives_the_numbers_of_its_module(density):
    values = lambdify(t, 2 * density, cse=True)(numpy.array([[0, 1e-20], [math.inf, math.nan]]))
    numpy.testing.assert_allclose(values, [[0, 6e-40], [0, math.nan]], rtol=1e-14)
    assert lambdify(t, density, "math")(1e-20) == near(3e-40)
    with mpmath.workdps(50):
        right = 3 * mpmath.expm1(-1) ** 2 / mpmath.e
        assert abs(lambdify(t, density, "mpmath")(1) / right - 1) < 1e-48


@pytest.mark.parametrize("law", [scipy.stats.gamma(2.3, scale=0.2), scipy.stats.beta(2.5, 3.5)])
@pytest.mark.parametrize("modules", [None, "mpmath"])
def test_incomplete_functions(law, modules):
    survival = ss.parallel(2).lifetime(law).survival(t)
    assert float(lambdify(t, survival**2, modules)(0.4)) == near((1 - law.cdf(0.4) ** 2) ** 2)


def test_equal_rates():
    survival = ss.series(1).lifetime(STANDBY).survival(t)
    assert sympy.expand(survival.subs(p, q).doit() - (1 + q * t) * exp(-q * t)) == 0
    assert lambdify((p, q, t), survival)(1.0, 1.0, 2.0) == near(3 * math.exp(-2))
    mean = ss.parallel(3).lifetime(STANDBY).mean()
    # With G = (1 + t) exp(-t), the integrals of G, G² and G³ are 2, 5/4 and 26/27.
    assert is_plain(mean) and mean.subs({p: 1, q: 1}) == 6 - Rational(15, 4) + Rational(26, 27)


def test_an_integral_in_a_large_unit_of_time():
    mean = ss.series(2).lifetime(stats.LogNormal("T", 20, p)).mean()
    right = 2 * math.exp(20.5) * scipy.stats.norm.cdf(-(0.5**0.5))
    assert isinstance(mean, sympy.Integral) and pickle.loads(pickle.dumps(mean)) == mean
    assert float(mean.subs(p, 1)) == near(right) and lambdify(p, mean)(1.0) == near(right)


def test_an_integral_runs_over_the_support():
    law = 3 + stats.Beta("T", p, q)
    (integral,) = ss.parallel(2).lifetime(law).mean().atoms(sympy.Integral)
    assert integral.limits[0][1:] == (3, 4)


def test_reliabilities_that_are_irrational_or_come_later():
    failure = -math.expm1(-1e-5)
    for reliability in exp(-Rational(1, 10**5)), exp(-t):

        def number(result):
            return float(result.subs(t, 1e-5))

        assert number(ss.parallel(30).unreliability(reliability)) == near(failure**30)
        assert number(ss.parallel(30).birnbaum(reliability)[1]) == near(failure**29)
        criticality = ss.k_out_of_n(2, 25).importance("criticality", reliability)[1]
        assert number(criticality) == near(24 * (1 - failure) / (25 - 24 * failure))
    h = ss.k_out_of_n(20, 40).reliability(x)
    assert lambdify(x, h)(0.7) == near(scipy.stats.binom.sf(19, 40, 0.7))


def test_q_at_a_removable_pole():
    quality = ss.RelativeQuality.independent([1 / (1 + t), Lambda(t, 1 / (1 + p * t))])
    assert quality({1}).subs(p, 1) == Rational(1, 2)


def test_a_vector_of_guarded_entries_still_converts():
    laws = [1 / (1 + t), 1 / (1 + t), Lambda(t, 1 / (1 + p * t))]
    signature = ss.System("x1 (x2 | x3)").probability_signature(
        ss.RelativeQuality.independent(laws)
    )
    assert signature.tail_signature()[0] == 1
    assert tuple(signature.tail_signature().subs(p, 1)) == (1, Rational(2, 3), 0, 0)


def test_q_of_rates_that_are_far_apart():
    # The component of the rate 1 outlives five of the rate p with probability 5! p⁵ / Π (1 + k p).
    rates = sympy.symbols("r1:6", positive=True)
    value = ss.RelativeQuality.exponential([1, *rates])({1})
    right = math.prod(k * 1e-6 / (1 + k * 1e-6) for k in range(1, 6))
    assert lambdify(rates, value)(*[1e-6] * 5) == near(right)


def test_a_derivation_shows_the_formula():
    working = ss.parallel(16).lifetime(stats.Weibull("T", 1, p)).derive("mean")
    assert not is_plain(working.result)
    assert "guarded" not in working.to_latex() + str(working)


def test_n_with_exact_numbers_for_the_symbols():
    mean = ss.k_out_of_n(20, 40).lifetime(stats.Weibull("T", 1, p)).mean()
    right = mpmath.quad(lambda s: scipy.stats.binom.sf(19, 40, math.exp(-(s**3))), [0, 0.9, 3])
    assert float(sympy.N(mean, subs={p: 3})) == near(right)


def test_exact_parameters_of_ten_digits():
    survival = ss.k_out_of_n(7, 15).lifetime(stats.Pareto("T", p, q)).survival(t)
    value = survival.subs({t: 37, p: Rational("1.234567891"), q: Rational("2.718281829")})
    assert float(value) == near(scipy.stats.binom.sf(6, 15, (1.234567891 / 37) ** 2.718281829))


def test_early_densities_with_symbols_for_rates_or_weights():
    first, second = stats.Exponential("A", p), stats.Exponential("B", q)
    density = ss.parallel(4).lifetime([first, first, second, second]).density(t)
    assert density.subs({p: 1e-20, q: 2e-20, t: 1}) == near(1.6e-79)
    density = ss.Signature([x, 0, 0, 0, 0, 1 - x]).lifetime(exp(-t)).density(t)
    assert lambdify((x, t), density)(0, 1e-20) == near(6e-100)


def test_late_times():
    hazard = ss.k_out_of_n(30, 40).lifetime(stats.Weibull("T", 1, 2)).hazard(t)
    assert lambdify(t, hazard)(10.0) == near(600)
    survival = ss.series(2).lifetime(exp(-t), copula=ss.Copula.clayton(2, 50)).survival(t)
    assert lambdify(t, survival)(20.0) == near(math.exp(-20) / 2 ** (1 / 50))
