"""The kinds of law that a user may bring, beside the named ones."""

import cProfile
import pickle

import mpmath
import numpy as np
import pytest
import scipy.stats as st
import sympy
from flint import arb
from sympy import Lambda, Piecewise, Rational, exp, oo, stats

import sigsym as ss
from sigsym.calculus.times import T
from sigsym.core.balls import precision
from sigsym.laws.checks import check_density
from sigsym.laws.evaluation.evaluators import numeric_law
from sigsym.laws.evaluation.interpolated import Interpolated
from sigsym.laws.evaluation.tabulated import Tabulated
from sigsym.laws.given import law_of
from sigsym.laws.law import Law, Piece

t, x = sympy.symbols("t x")
a, b = sympy.symbols("a b", positive=True)
ONE, S = ss.series(1), ss.System("x1 (x2 | x3)")


def close(value, expected, tolerance=1e-14):
    return abs(value - expected) <= tolerance * abs(expected)


def test_a_law_in_general():
    F = sympy.Function("Fbar")
    life, survival = S.lifetime(F), 2 * F(t) ** 2 - F(t) ** 3
    assert life.survival(t) == survival and life.survival(0) == 1
    assert sympy.simplify(life.hazard(t) + survival.diff(t) / survival) == 0
    assert life.mean().replace(F, Lambda(x, exp(-x))).doit() == Rational(2, 3)
    with pytest.raises(ss.InvalidInputError, match="numbers in place of Fbar"):
        life.quantile(0.5)


def test_a_survival_function_has_the_closed_forms_of_its_family():
    eta = sympy.Symbol("eta")
    assert ONE.lifetime(Lambda(t, exp(-((t / eta) ** 2)))).mean() == eta * sympy.sqrt(sympy.pi) / 2
    assert S.lifetime((1 + t) ** -2).mean() == S.lifetime(stats.Lomax("T", 2, 1)).mean()
    assert S.lifetime((1 + t) ** -2).mean() == Rational(2, 3) - Rational(1, 5)
    assert ONE.lifetime(sympy.Max(0, 1 - t / 2)).variance() == Rational(1, 3)
    assert ONE.lifetime(sympy.Min(1, t**-3)).quantile("7/8") == 2
    assert ONE.lifetime(2**-t).mean() == 1 / sympy.log(2)


def test_a_mixture_with_symbols():
    life = ONE.lifetime(Lambda(t, x * exp(-a * t) + (1 - x) * exp(-b * t)))
    assert sympy.cancel(life.mean() - x / a - (1 - x) / b) == 0


def test_a_fitted_survival_function():
    start, scale, shape = 5.3, 7.1234567, 0.7654321
    life = ONE.lifetime(Piecewise((1, t < start), (exp(-(((t - start) / scale) ** shape)), True)))
    assert close(life.mean(), start + scale * mpmath.gamma(1 + 1 / shape))
    assert life.survival(start) == 1.0 and life.hazard(start) == oo


@pytest.mark.parametrize("tail", [sympy.erfc, lambda z: 1 - sympy.erf(z)])
def test_a_normal_tail_however_sympy_writes_it(tail):
    for sign in (1, -1):
        life = ONE.lifetime(tail((sympy.log(t) + 7 * sign) * 100) / 2)
        with mpmath.workdps(40):
            expected = mpmath.erfc((mpmath.log(1e9) + 7 * sign) * 100) / 2
            assert close(life.survival(1e9), expected)
            assert close(sympy.N(life.survival(10**9)), expected)


def test_a_survival_function_from_a_failure_rate():
    u = sympy.Symbol("u")
    assert ONE.lifetime(exp(-sympy.Integral(2 * u, (u, 0, t)))).mean() == sympy.sqrt(sympy.pi) / 2


def test_a_failure_rate_without_a_closed_form():
    u = sympy.Symbol("u")
    life = ss.parallel(2).lifetime(exp(-sympy.Integral((1 + u) ** u, (u, 0, t))))

    def survival(time):
        return 1 - mpmath.expm1(-mpmath.quad(lambda s: (1 + s) ** s, [0, time])) ** 2

    with mpmath.workdps(20):
        assert close(life.survival(1.5), survival(1.5))
        assert close(life.survival(t).subs(t, 2).evalf(20), survival(2))
        assert close(life.hazard(1), -mpmath.diff(survival, 1) / survival(1))
        assert close(life.mean(), mpmath.quad(survival, [0, 1, 2, 3.5], method="gauss-legendre"))
    assert life.survival(0) == 1


@pytest.mark.parametrize(
    ("survival", "time", "expected"),
    [
        (exp(-sympy.Integral(Piecewise((1, x < 0), (2, True)), (x, -t, 0))), 1, exp(-1)),
        (exp(-sympy.Integral(3 + abs(x), (x, -t, 0))), 1, exp(-3.5)),
        (sympy.Integral(exp(-abs(x)) / 2, (x, sympy.log(t), oo)), 0.5, 0.75),
        (exp(-sympy.Integral(sympy.Max(x, 1), (x, 2, t)) - Rational(5, 2)), 0.5, exp(-0.5)),
        (exp(-sympy.Integral(1 / t, (t, 1, t + 1))), 3, 0.25),
        (
            Piecewise((1, t < 1), (exp(-sympy.Integral(sympy.sqrt(x - 1), (x, 1, t))), True)),
            2,
            exp(-2 / 3),
        ),
    ],
    ids=str,
)
def test_the_limits_of_an_integral_may_be_any_functions_of_time(survival, time, expected):
    assert close(sympy.N(ONE.lifetime(survival).survival(time)), expected)


def test_a_density_scaled_by_its_own_integral():
    shape = exp(-(x**4) - x)
    density = shape / sympy.Integral(shape, (x, 0, oo))
    life = ONE.lifetime(sympy.Integral(density, (x, t, oo)))
    beyond = [mpmath.quad(lambda u: mpmath.exp(-(u**4) - u), [start, 1, 5]) for start in (0, 0.5)]
    assert close(life.survival(0.5), beyond[1] / beyond[0])


def test_an_answer_does_not_depend_on_a_profiler_or_on_what_was_asked_before():
    u = sympy.Symbol("u")
    rate = u**3 * sympy.cos(u) ** 2 * sympy.sin(u) ** 2 + 1

    def ask():
        return ONE.lifetime(exp(-sympy.Integral(rate, (u, 0, t)))).survival(1)

    sympy.core.cache.clear_cache()
    first = ask()
    assert first == ask() == cProfile.Profile().runcall(ask)
    hazard = mpmath.quad(sympy.lambdify(u, rate, "mpmath"), [0, 1])
    assert close(first.evalf(), mpmath.exp(-hazard))


@pytest.mark.slow
def test_the_interpolant_of_a_sum():
    """Lévy's law is stable, so the sum has the scale (1 + 2)²."""
    law = law_of(stats.Levy("A", 0, 1) + stats.Levy("B", 1, 4))
    interpolant, other = Interpolated(numeric_law(law, 36)), st.levy(1, 9)
    with precision(128):
        for time in (1.4, 7.0, 60.0, 1e7):
            survival, failure = interpolant.tails(arb(time))
            assert close(float(survival), other.sf(time), 1e-8)
            assert close(float(failure), other.cdf(time), 1e-8)
            assert close(float(interpolant.density(arb(time))), other.pdf(time), 1e-8)
    assert any(interpolant.polynomials.values())


def test_the_interpolant_of_a_bounded_law_in_two_pieces():
    """Each piece has a coordinate of its own, which stretches it over the whole line."""
    density = Piecewise((exp(-1 / t) / t**2 * exp(1) / 2, t < 1), (2 - t, True))
    law = law_of(stats.ContinuousRV(t, density, sympy.Interval(0, 2)))
    interpolant = Interpolated(Tabulated(law, 45))
    with precision(128):
        for time in (0.02, 0.3, 0.999):
            assert close(
                float(interpolant.tails(arb(time)).failure), np.exp(1 - 1 / time) / 2, 1e-9
            )
        for time in (1.001, 1.5, 1.999):
            assert close(float(interpolant.survival(arb(time))), (2 - time) ** 2 / 2, 1e-9)
            assert close(float(interpolant.density(arb(time))), 2 - time, 1e-9)


def test_rounding_may_leave_a_trace_at_the_end_of_time():
    life = ONE.lifetime(1 - 0.9999999999999998 * sympy.erf(t))
    assert close(life.mean(), 1 / mpmath.sqrt(mpmath.pi))


def test_sums_in_closed_form():
    A, B, C = stats.Exponential("A", a), stats.Exponential("B", b), stats.Exponential("C", a)
    expected = (a * exp(-b * t) - b * exp(-a * t)) / (a - b)
    assert sympy.simplify(ONE.lifetime(A + B).survival(t) - expected) == 0
    assert ONE.lifetime(A + C) == ONE.lifetime(stats.Gamma("G", 2, 1 / a))
    assert ONE.lifetime(2 * A).mean() == 2 / a and ONE.lifetime(A + 3).mean() == (3 * a + 1) / a
    parts = stats.Uniform("U", 0, 1) + stats.Triangular("V", 1, 4, 2) + stats.Erlang("W", 2, 3)
    life = ONE.lifetime(parts)
    assert life.mean() == Rational(1, 2) + Rational(7, 3) + Rational(2, 3)
    assert life.variance() == Rational(1, 12) + Rational(7, 18) + Rational(2, 9)


def test_the_moments_of_a_lone_sum_come_from_its_summands():
    life = ONE.lifetime(stats.Weibull("A", 2, 2) + 3 * stats.Weibull("B", 1, Rational(1, 2)) + 1)
    assert close(float(life.mean()), mpmath.sqrt(mpmath.pi) + 7)
    assert close(float(life.variance()), 184 - mpmath.pi)
    life = ONE.lifetime(stats.LogNormal("A", 0, 1) + stats.Uniform("B", 0, 2))
    assert close(life.moment(2), mpmath.e**2 + 2 * mpmath.sqrt(mpmath.e) + 4 / 3)
    assert ONE.lifetime(stats.Pareto("A", 1, 2) + stats.Weibull("B", 1, 2)).variance() == oo


def test_a_sum_by_quadrature():
    """Lévy's law is stable: the square roots of the scales add."""
    life, other = ONE.lifetime(stats.Levy("A", 0, 1) + stats.Levy("B", 1, 4)), st.levy(1, 9)
    for time in (1.05, 7.0, 1e9):
        assert close(life.survival(time), other.sf(time), 1e-13)
        assert close(life.density(time), other.pdf(time), 1e-13)
    assert close(life.quantile(1e-9), other.ppf(1e-9), 1e-13) and life.mean() == oo


@pytest.mark.slow
def test_a_sum_of_three_by_quadrature():
    life = ONE.lifetime(sum(stats.Weibull(f"T{k}", 1, k) for k in (2, 3, 4)))
    mean = sum(mpmath.gamma(1 + mpmath.mpf(1) / k) for k in (2, 3, 4))
    assert close(life.mean_residual_life(1e-20), mean)


@pytest.mark.slow
def test_a_system_of_sums_by_quadrature():
    """The first and the last of two failures add up to the two lifetimes."""
    law = stats.Weibull("A", 1, 2) + stats.Weibull("B", 2, 1.5)
    both = ss.series(2).lifetime(law).mean() + ss.parallel(2).lifetime(law).mean()
    assert close(both, 2 * (mpmath.gamma(1.5) + 2 * mpmath.gamma(mpmath.mpf(5) / 3)))


def test_a_density_alone():
    half_line = sympy.Interval(0, oo)
    peak = stats.ContinuousRV(t, exp(-100 * (t - 1000) ** 2) * 10 / sympy.sqrt(sympy.pi), half_line)
    assert close(ONE.lifetime(peak).survival(1001), mpmath.erfc(10) / 2)
    half_normal = stats.ContinuousRV(t, 2 * exp(-(t**2)) / sympy.sqrt(sympy.pi), half_line)
    assert ONE.lifetime(half_normal).survival(t) == sympy.erfc(t)
    cases = (Rational(1, 2), (t > 0) & (t < 1)), (Rational(1, 2), (t > 2) & (t < 3)), (0, True)
    with_a_gap = ONE.lifetime(stats.ContinuousRV(t, Piecewise(*cases)))
    assert list(with_a_gap.quantile([0.5, 0.75])) == [1, 2.5]


def test_every_kind_of_law_is_pickled_whole():
    laws = [
        st.fatiguelife(1),
        st.lognorm(0.5, 1, 2),
        stats.Weibull("A", 1, 2.345) + stats.Exponential("B", 1),
        stats.GaussianInverse("T", 1, 2),
        stats.Beta("T", 0.5, 300),
        sympy.Function("G"),
        1 / (1 + t**2.345),
    ]
    life = ss.parallel(len(laws)).lifetime(laws)
    assert pickle.loads(pickle.dumps(life)) == life and hash(life) and life._repr_latex_()


def test_a_density_must_be_the_slope_of_the_tails():
    wrong = Piece(sympy.S.Zero, oo, 2 * exp(-2 * T), exp(-T), 1 - exp(-T))
    with pytest.raises(ss.InvalidInputError, match="do not make a law"):
        check_density(Law((wrong,)))


def test_a_wrong_law_in_an_old_pickle_is_mended():
    def opened(law):
        density, life = law.pspace.distribution.pdf(T), ss.Lifetime.__new__(ss.Lifetime)
        old = Law((Piece(sympy.S.Zero, oo, density, sympy.S.One),), None)  # as 0.1.0 had it
        life.__setstate__((1, (ONE, (old,), 15, False)))
        return life

    life = opened(stats.Frechet("T", 4, 100, 50))
    assert close(life.survival(150.0), 1 - np.exp(-1))
    assert close(life.mean(), 50 + 100 * mpmath.gamma(0.75))
    life = opened(stats.BetaNoncentral("T", 2, 3, 1))
    assert close(life.survival(0.5), st.ncf.sf(1.5, 4, 6, 1), 1e-12)
    life = opened(stats.Frechet("T", 4, 100, -90))
    with pytest.raises(ss.InvalidInputError, match="earlier sigsym"):
        life.mean()


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (1 - exp(-t), "distribution function"),
        (exp(-sympy.Integral(sympy.sqrt(1 + x**4), (x, -1, t))), "not at 1"),
        (1 - t, r"Max\(0"),
        (exp(-t) * sympy.cos(t), "falls from 1 to 0"),
        ((1 + 9 * exp(-t)) / 10, "does not fall to 0"),
        (Lambda(t, exp(a * t)), "does not fall to 0"),
        (Lambda(t, b + (1 - b) * exp(-a * t)), "does not fall to 0"),
        (Piecewise((1, t < 1), (exp(-t), True)), "jumps at 1"),
        (exp(-a * t), "which one is the time"),
        ("exp(-t)", "not a distribution"),
        (st.poisson(2), "discrete"),
        (st.expon, "lacks its parameters"),
        (st.gamma(-1), "wrong values"),
        (st.norm(9), "can be negative"),
        (stats.Frechet("T", 2, 1, -1), "can be negative"),
        (stats.Exponential("T", stats.Gamma("G", 2, 1)), "compound"),
        (stats.Exponential("A", 1) - stats.Exponential("B", 1), "positive multiples"),
        (stats.ContinuousRV(t, 1 / (1 + t**2), sympy.Interval(0, oo)), "integrates to 1.57"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_law(law, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        S.lifetime(law)
