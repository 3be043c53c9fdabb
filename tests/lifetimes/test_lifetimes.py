from math import comb

import mpmath
import oracle
import pytest
import sympy
from hypothesis import given
from sympy import Rational, stats

import sigsym as ss

rate, scale, shape, t = sympy.symbols("lambda theta k t", positive=True)


def close(value, expected, tolerance=1e-13):
    return abs(value - expected) <= tolerance * abs(expected)


def bridge_h(p):
    return 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5


def test_the_bridge_with_exponential_components():
    life = ss.bridge().lifetime(stats.Exponential("T", rate))
    survival = bridge_h(sympy.exp(-rate * t))
    assert life.mean() == 49 / (60 * rate)
    assert life.survival(t) == survival
    assert sympy.expand(life.density(t) + survival.diff(t)) == 0
    assert sympy.simplify(life.hazard(t) + survival.diff(t) / survival) == 0
    assert life.quantile("1/2") == sympy.log(2) / rate
    assert life.survival(-1) == life.survival(0) == 1


@given(oracle.path_families(5))
def test_moments_from_the_spacings_of_order_statistics(family):
    n, paths = family
    s = oracle.signature(oracle.phi_of(paths), oracle.uniform_orders(n))
    means = [sum(Rational(1, n - j) for j in range(k + 1)) for k in range(n)]
    variances = [sum(Rational(1, n - j) ** 2 for j in range(k + 1)) for k in range(n)]
    mean = sum(p * m for p, m in zip(s, means, strict=True))
    second = sum(p * (v + m**2) for p, m, v in zip(s, means, variances, strict=True))
    system = ss.System.from_path_sets(paths, n)
    life = system.lifetime(stats.Exponential("T", rate))
    assert (life.mean(), life.variance()) == (mean / rate, (second - mean**2) / rate**2)
    uniform = system.signature().lifetime(stats.Uniform("U", 0, scale))
    assert uniform.mean() == scale * sum(p * Rational(k, n + 1) for k, p in enumerate(s, 1))


def test_weibull_closed_forms_need_no_integrate(monkeypatch):
    monkeypatch.setattr(sympy.Integral, "doit", None)
    life = ss.bridge().lifetime(stats.Weibull("T", scale, shape))
    expected = mpmath.quad(lambda u: bridge_h(mpmath.exp(-((u / 2) ** 3))), [0, 2, 10])
    assert close(life.mean().subs({scale: 2, shape: 3}).evalf(), expected)
    for p in ("1/10", 0.1):
        time = life.quantile(p).subs({scale: 2, shape: 3}).evalf()
        assert close(bridge_h(mpmath.exp(-((time / 2) ** 3))), 0.9)


LAWS = {
    "lognormal": (
        stats.LogNormal("T", 8, 0.5),
        lambda u: mpmath.ncdf((8 - mpmath.log(u)) * 2),
        [0, 1e3, 3e3, 1e4, 1e6],
    ),
    "gamma": (
        stats.Gamma("T", Rational(1, 2), 2),
        lambda u: mpmath.erfc(mpmath.sqrt(u / 2)),
        [0, 1, 10, 100],
    ),
    "erlang": (stats.Erlang("T", 2, 1), lambda u: (1 + u) * mpmath.exp(-u), [0, 2, 10, 60]),
    "pareto": (stats.Pareto("T", 1, 3), lambda u: min(1, u**-3), [0, 1, 3, mpmath.inf]),
    "triangular": (
        stats.Triangular("T", 0, 2, 1),
        lambda u: 1 - u**2 / 2 if u < 1 else (2 - u) ** 2 / 2,
        [0, 1, 2],
    ),
    "beta": (stats.Beta("T", Rational(1, 2), 1), lambda u: 1 - mpmath.sqrt(u), [0, 1]),
    "gompertz": (stats.Gompertz("T", 1, 1), lambda u: mpmath.exp(1 - mpmath.exp(u)), [0, 1, 5]),
}


@pytest.mark.parametrize("name", LAWS)
def test_other_laws_against_quadrature(name):
    variable, survival, points = LAWS[name]
    life = ss.bridge().lifetime(variable)
    assert close(float(life.mean()), mpmath.quad(lambda u: bridge_h(survival(u)), points))
    median = float(life.quantile(0.5))
    assert close(survival(median), 0.5)
    assert close(life.density(median), -mpmath.diff(lambda u: bridge_h(survival(u)), median), 1e-9)
    assert close(life.survival(t).subs(t, median).evalf(), 0.5)


def test_a_law_for_each_component():
    a, b = sympy.symbols("a b", positive=True)
    life = ss.parallel(2).lifetime({1: stats.Exponential("A", a), 2: stats.Exponential("B", b)})
    assert sympy.cancel(life.mean() - (1 / a + 1 / b - 1 / (a + b))) == 0
    laws = {i: stats.Weibull(f"T{i}", 1, i) for i in range(1, 6)}
    life, phi = ss.bridge().lifetime(laws), oracle.phi_of(oracle.BRIDGE)

    def survival(u):
        return oracle.reliability(phi, {i: mpmath.exp(-(u**i)) for i in laws})

    assert close(life.mean(), mpmath.quad(survival, [0, 1, 2, 8]))
    assert close(life.hazard(0.7), -mpmath.diff(survival, 0.7) / survival(0.7), 1e-9)
    assert close(life.hazard(t).subs(t, 0.7), life.hazard(0.7))


@pytest.mark.parametrize("n", [300, pytest.param(1000, marks=pytest.mark.slow)])
def test_hundreds_of_components(n):
    """The lifetime is the order statistic that follows the first half."""
    half = n // 2
    life = ss.k_out_of_n(half, n).lifetime(stats.Exponential("T", 1))
    assert life.mean() == sum(Rational(1, j) for j in range(half, n + 1))
    with mpmath.workdps(30):

        def survival(u):
            p = mpmath.exp(-mpmath.mpf(u))
            return sum(comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(half, n + 1))

        assert close(life.survival(0.7), survival("0.7")) and close(life.survival(3.0), survival(3))
        assert close(life.survival(t).subs(t, 0.7), survival("0.7"), 1e-11)
        assert close(float(life.survival(1)), survival(1))
        assert close(survival(life.quantile("1/4")), 0.75, 1e-12)

        def density(u):
            return half * comb(n, half) * mpmath.exp(-half * u) * (1 - mpmath.exp(-u)) ** half

        mean = mpmath.quad(lambda u: mpmath.sqrt(u) * density(u), mpmath.linspace(0.1, 1.6, 16))
        assert close(life.density(0.7), density(mpmath.mpf("0.7")))
    weibull = ss.k_out_of_n(half, n).lifetime(stats.Weibull("T", 1, shape))
    assert close(float(weibull.mean().subs(shape, 2)), mean)
    assert close(float(weibull.variance().subs(shape, 2.0)), life.mean() - mean**2, 1e-10)


def test_floats_in_reliability_keep_every_digit():
    system, q = ss.k_out_of_n(990, 1000), Rational(1, 1000)
    failure = sum(comb(1000, j) * q**j * (1 - q) ** (1000 - j) for j in range(11, 1001))
    assert close(system.reliability(0.999), 1 - failure, 1e-15)
    assert close(system.reliability_polynomial(0.999), 1 - failure, 1e-15)
    assert close(system.unreliability(0.999), failure, 1e-15)
    assert close(system.dual().reliability(0.001), failure, 1e-15)
    assert close(float(ss.parallel(300).reliability(sympy.sqrt(2) / 2)), 1)
    each = dict.fromkeys(range(1, 101), 0.9) | {1: 0.5}
    assert close(ss.parallel(100).unreliability(each), 0.5e-99, 1e-14)
    assert close(ss.parallel(100).birnbaum(each)[1], 1e-99, 1e-14)


@pytest.mark.parametrize(
    ("variable", "message"),
    [
        (stats.Poisson("N", 2), "discrete"),
        (stats.Die("D"), "discrete"),
        (stats.Normal("T", 9, 1), "can be negative"),
        (stats.Uniform("T", -1, 1), "can be negative"),
        (0.5, "not a distribution"),
        ({1: stats.Exponential("T", 1)}, "component 2 has no value"),
    ],
    ids=str,
)
def test_bad_distributions(variable, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.series(2).lifetime(variable)
