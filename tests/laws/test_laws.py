"""Every continuous law of sympy.stats that cannot be negative, against SciPy or a textbook."""

import math

import mpmath
import numpy as np
import pytest
import scipy.stats as st
import sympy
from sympy import stats

import sigsym as ss

ONE = ss.series(1)


class Textbook:
    """A law by its survival function in mpmath, with the calls of SciPy's that the tests use."""

    def __init__(self, survival, start, end=math.inf):
        self.survival, self.ends = survival, (start, end)

    def support(self):
        return self.ends

    def _at(self, function, time):
        with mpmath.workdps(60):
            return float(function(mpmath.mpf(repr(time))))

    def sf(self, time):
        return self._at(self.survival, time)

    def cdf(self, time):
        return self._at(lambda t: 1 - self.survival(t), time)

    def pdf(self, time):
        return self._at(lambda t: -mpmath.diff(self.survival, t, h=t * 1e-25), time)


def mapped(law, to_law, start=0, end=math.inf):
    """A law whose survival function is an mpmath function of a function of time."""
    return Textbook(lambda t: law(to_law(t)), start, end)


def normal(z):
    return mpmath.ncdf(-z)


def davis(b, n, start):
    def survival(t):
        z = b / (t - start)
        area = mpmath.quad(lambda x: x ** (n - 1) / mpmath.expm1(z * x), [0, 1]) * z**n
        return area / mpmath.gamma(n) / mpmath.zeta(n)

    return Textbook(survival, start)


def noncentral_beta(a, b, shift):
    def survival(t):
        weights = (
            mpmath.exp(-shift / 2) * mpmath.power(shift / 2, j) / mpmath.fac(j) for j in range(90)
        )
        return sum(w * mpmath.betainc(b, a + j, 0, 1 - t, True) for j, w in enumerate(weights))

    return Textbook(survival, 0, 1)


def noncentral_chi(k, shift):
    def survival(t):
        half = mpmath.mpf(shift) ** 2 / 2
        weights = (mpmath.exp(-half) * half**j / mpmath.fac(j) for j in range(120))
        return sum(
            w * mpmath.gammainc(k / 2 + j, t * t / 2, regularized=True)
            for j, w in enumerate(weights)
        )

    return Textbook(survival, 0)


def von_mises(mean, k):
    def survival(t):
        area = mpmath.quad(lambda x: mpmath.exp(k * mpmath.cos(x - mean)), [t, 2 * mpmath.pi])
        return area / (2 * mpmath.pi * mpmath.besseli(0, k))

    return Textbook(survival, 0, 2 * math.pi)


# By name: the same law elsewhere, mild parameters, and then extreme ones.
LAWS = {
    "Arcsin": (lambda a, b: st.arcsine(a, b - a), (0, 2), (1000, 1024)),
    "Benini": (
        lambda a, b, s: mapped(
            lambda z: mpmath.exp(-a * z - b * z * z), lambda t: mpmath.log(t / s), s
        ),
        (1, 2, 3),
        (0.01, 0.003, 1e-6),
    ),
    "Beta": (st.beta, (2.5, 3), (60, 60), (0.05, 0.7), (3000.5, 12000), (1, 900)),
    "BetaNoncentral": (noncentral_beta, (2, 3, 1), (0.5, 12.5, 16)),
    "BetaPrime": (st.betaprime, (2, 3.5), (0.2, 0.3), (400, 2)),
    "BoundedPareto": (
        lambda a, s, e: st.truncpareto(a, e / s, scale=s),
        (2, 1, 4),
        (0.013, 1, 1e12),
    ),
    "Chi": (st.chi, (3,), (1,), (1000,)),
    "ChiNoncentral": (noncentral_chi, (3, 1), (1, 4)),
    "ChiSquared": (st.chi2, (3,), (1,), (100_001,)),
    "Dagum": (
        lambda p, a, b: Textbook(lambda t: 1 - (1 + (t / b) ** -a) ** -p, 0),
        (2, 3, 1),
        (0.07, 31.7, 1e5),
    ),
    "Davis": (davis, (1, 4, 2), (300, 2.5, 1)),
    "Erlang": (lambda k, rate: st.erlang(k, scale=1 / rate), (3, 2), (90, 1e-7), (10**5, 1)),
    "Exponential": (lambda rate: st.expon(scale=1 / rate), (2,), (1e-30,), (1e30,)),
    "FDistribution": (st.f, (3, 8), (1, 1), (500, 900)),
    "Frechet": (
        lambda a, s, m: st.invweibull(a, m, s),
        (4, 100, 50),
        (0.21, 1e-5, 0),
        (317.3, 1, 0),
    ),
    "Gamma": (lambda k, s: st.gamma(k, scale=s), (2.5, 400), (0.05, 1e9), (12345.678, 1e-3)),
    "GammaInverse": (lambda a, b: st.invgamma(a, scale=b), (3, 2), (0.3, 1e-8), (750.5, 1e4)),
    "GaussianInverse": (lambda m, s: st.invgauss(m / s, scale=s), (1, 3), (100, 1), (1, 5000)),
    "Gompertz": (lambda b, eta: st.gompertz(eta, scale=1 / b), (1, 1), (1e-3, 1e-12), (50, 3000)),
    "Kumaraswamy": (
        lambda a, b: Textbook(lambda t: (1 - t**a) ** b, 0, 1),
        (2, 3),
        (0.13, 77.7),
        (150, 0.9),
    ),
    "Levy": (st.levy, (1, 2), (0, 1e-20)),
    "LogCauchy": (
        lambda m, s: mapped(
            lambda z: 0.5 - mpmath.atan(z) / mpmath.pi, lambda t: (mpmath.log(t) - m) / s
        ),
        (0, 1),
        (20, 0.01),
    ),
    "LogLogistic": (
        lambda s, b: mapped(lambda z: 1 / (1 + z**b), lambda t: t / s),
        (1, 2.5),
        (1e6, 0.17),
        (3, 400),
    ),
    "LogNormal": (lambda m, s: st.lognorm(s, scale=math.exp(m)), (7, 0.5), (0, 0.001), (-30, 12)),
    "LogitNormal": (
        lambda m, s: mapped(normal, lambda t: (mpmath.log(t / (1 - t)) - m) / s, 0, 1),
        (0, 1),
        (-9, 0.05),
    ),
    "Lomax": (lambda a, s: st.lomax(a, scale=s), (3, 1), (0.11, 1e-4), (5000, 1e7)),
    "Maxwell": (lambda s: st.maxwell(scale=s), (2,), (1e-12,)),
    "Nakagami": (lambda m, w: st.nakagami(m, scale=w**0.5), (2, 3), (0.5, 1e10), (800, 1)),
    "Pareto": (lambda s, a: st.pareto(a, scale=s), (1, 3), (1e-9, 0.21), (1024, 250)),
    "PowerFunction": (
        lambda k, a, b: st.powerlaw(k, a, b - a),
        (2, 1, 3),
        (0.07, 0, 1e6),
        (300, 0, 1),
    ),
    "QuadraticU": (
        lambda a, b: mapped(lambda z: (1 - z**3) / 2, lambda t: (2 * t - a - b) / (b - a), a, b),
        (1, 3),
        (0, 1e-9),
    ),
    "RaisedCosine": (lambda m, s: st.cosine(m, s / math.pi), (2, 1), (1e6, 1e6)),
    "Rayleigh": (lambda s: st.rayleigh(scale=s), (2,), (1e15,)),
    "Reciprocal": (st.loguniform, (1, 5), (1e-20, 1e20)),
    "ShiftedGompertz": (
        lambda b, eta: mapped(
            lambda x: 1 - (1 - x) * mpmath.exp(-eta * x), lambda t: mpmath.exp(-b * t)
        ),
        (1, 2),
        (1e-4, 1e5),
    ),
    "Trapezoidal": (
        lambda a, b, c, d: st.trapezoid((b - a) / (d - a), (c - a) / (d - a), a, d - a),
        (1, 2, 4, 5),
        (0, 1e-3, 1, 1024),
    ),
    "Triangular": (
        lambda a, b, c: st.triang((c - a) / (b - a), a, b - a),
        (0, 4, 1),
        (8, 16, 16),
        (0, 1, 0),
    ),
    "Uniform": (lambda a, b: st.uniform(a, b - a), (1, 3), (0, 1e-40)),
    "UniformSum": (st.irwinhall, (3,), (25,)),
    "VonMises": (von_mises, (3, 2), (1, 8)),
    "Weibull": (
        lambda s, k: st.weibull_min(k, scale=s),
        (1000, 3),
        (1234.5678901234, 1.7320508075688772),
        (1e-8, 0.06),
        (5, 2000),
    ),
}
SLOW = ("BetaNoncentral", "ChiNoncentral", "Davis", "VonMises")
CASES = [
    pytest.param(
        name, values, marks=[pytest.mark.slow] * (i > 0 or name in SLOW), id=f"{name}{values}"
    )
    for name, (_, *all_values) in LAWS.items()
    for i, values in enumerate(all_values)
]


def close(value, expected, tolerance):
    return abs(value - expected) <= tolerance * abs(expected)


@pytest.mark.parametrize(("name", "values"), CASES)
def test_a_law_in_both_tails_and_at_its_ends(name, values):
    law, other = getattr(stats, name)("T", *values), LAWS[name][0](*values)
    life, pair = ONE.lifetime(law), ss.parallel(2).lifetime(law)
    start, end = other.support()
    for p in (1e-12, 1e-3, 0.4, 1 - 1e-3, 1 - 1e-12):
        time = float(life.quantile(p))
        if not (1e-300 < time < 1e300 and start * (1 + 1e-4) < time < end * (1 - 1e-4)):
            continue  # a double does not hold this time well enough
        up, down, density = other.sf(time), other.cdf(time), other.pdf(time)
        assert close(min(up, down), min(p, 1 - p), 1e-3 if p > 0.9999 else 1e-8), p
        assert close(life.survival(time), up, 1e-8) and close(life.density(time), density, 1e-8)
        assert close(life.hazard(time), density / up, 1e-8)
        assert close(pair.density(time), 2 * density * down, 1e-8)
    assert close(life.survival(0), 1, 0) and close(life.survival(start), 1, 1e-12)
    assert life.density(start) >= 0 and pair.hazard(0) >= 0
    assert end == math.inf or life.survival(end) < 1e-14


@pytest.mark.slow
@pytest.mark.parametrize(("name", "values"), [case.values for case in CASES], ids=str)
def test_the_moments_of_a_law(name, values):
    law, other = getattr(stats, name)("T", *values), LAWS[name][0](*values)
    life = ONE.lifetime(law)
    mean, variance = float(life.mean()), float(life.variance())
    # The earlier and the later of two lifetimes add up to both.
    first, last = (float(system(2).lifetime(law).mean()) for system in (ss.series, ss.parallel))
    assert last == mean == math.inf or close(first + last, 2 * mean, 1e-14)
    if not isinstance(other, Textbook):
        for value, expected in (mean, other.mean()), (variance, other.var()):
            if value == math.inf:  # SciPy has nan, or a formula that holds only where it is finite
                assert not 0 < expected < math.inf or name == "Frechet"
            else:
                assert close(value, expected, 1e-6)


@pytest.mark.parametrize(
    "name", ["Benini", "Beta", "Chi", "Frechet", "GaussianInverse", "LogNormal"]
)
def test_exact_answers_survive_a_plain_n(name):
    law = getattr(stats, name)("T", *map(sympy.Rational, LAWS[name][1]))
    life = ss.bridge().lifetime(law)
    for p in (sympy.Rational(1, 10**300), 1 - sympy.Rational(1, 10**300)):
        time = sympy.Rational(ss.bridge().lifetime(law, 200).quantile(p))
        for part in (life.survival, life.hazard):
            exact = part(time)
            assert not exact.has(sympy.Float) and close(
                sympy.N(exact), part(sympy.Float(time, 200)), 1e-13
            )


@pytest.mark.parametrize(
    "law",
    [
        st.lognorm(0.5),
        st.weibull_min(1.7, 2, 30),
        st.gamma(a=2.5, scale=4),
        st.fatiguelife(0.7, scale=9),
    ],
    ids=lambda law: law.dist.name,
)
def test_laws_of_scipy(law):
    life, times = ss.series(2).lifetime(law), law.ppf([1e-9, 0.3, 0.999])
    assert np.allclose(life.survival(times), law.sf(times) ** 2, 1e-12, 0)
    assert np.allclose(life.hazard(times), 2 * law.pdf(times) / law.sf(times), 1e-9, 0)
    assert close(life.quantile("3/4"), law.median(), 1e-12)
    assert close(ONE.lifetime(law).mean(), law.mean(), 1e-12)
    assert isinstance(life.survival(3), sympy.Float)


def test_the_laws_of_scipy_that_have_formulas_here():
    from sigsym.laws.reading.from_scipy import _SAME_LAWS

    for name in _SAME_LAWS:
        family = getattr(st, name)
        law = family(*([0.25] if name == "triang" else [3, 1.5][: family.numargs]), 2, 5)
        time = law.ppf(0.7)
        assert close(ONE.lifetime(law).hazard(time), law.pdf(time) / 0.3, 1e-11), name
