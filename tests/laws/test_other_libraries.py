"""Laws of SciPy that need care, models of surpyval, and laws given as probabilities."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.integrate
import scipy.stats as st
import sympy
from sympy import Rational, exp, stats
from sympy.abc import t

import sigsym as ss

ONE = ss.series(1)
S = ss.System("x1 (x2 | x3)")


@pytest.mark.parametrize(
    "law",
    [
        st.truncnorm(-100 / 11, np.inf, loc=100, scale=11),
        st.truncnorm(-9.091, np.inf, loc=100, scale=11),
        st.mielke(10.4, 4.6),
        st.semicircular(loc=3.3, scale=3.3),
    ],
)
def test_means(law):
    assert float(ONE.lifetime(law).mean()) == pytest.approx(law.mean(), rel=1e-11)


def test_a_start_that_misses_zero_by_rounding():
    law = st.truncnorm(-0.9 / 0.3, np.inf, loc=0.9, scale=0.3)
    assert law.support()[0] > 0
    expected = st.norm.pdf(3) / st.norm.cdf(3) / 0.3
    assert float(ONE.lifetime(law).hazard(0)) == pytest.approx(expected)
    with pytest.raises(ss.InvalidInputError, match="can be negative"):
        ONE.lifetime(st.truncnorm(-3.1, np.inf, loc=0.9, scale=0.3))


def test_a_histogram_with_empty_bins():
    histogram = st.rv_histogram(([0, 1, 0, 3, 0], [0, 1, 2, 4, 8, 9]), density=False)
    life = ONE.lifetime(histogram)
    assert float(life.mean()) == 1.5 / 4 + 6 * 3 / 4
    assert [float(life.hazard(time)) for time in (1, 2, 4)] == [0.25, 0, 0.25]
    assert float(life.survival(t).subs(t, 6)) == 3 / 8
    assert float(ONE.lifetime(histogram(loc=1, scale=2)).mean()) == 1 + 2 * 4.875


@pytest.mark.skipif(not hasattr(scipy.integrate, "tanhsinh"), reason="needs SciPy 1.15")
def test_a_far_tail_that_scipy_takes_as_a_complement():
    class Own(st.rv_continuous):
        def _pdf(self, x):
            return np.exp(-x)

        def _cdf(self, x):
            return 1 - np.exp(-x)

    assert float(ONE.lifetime(Own(a=0)).survival(50)) / math.exp(-50) == pytest.approx(1, 1e-11)


def surpyval_model(name, law, params, **fields):
    """An object with those attributes of surpyval's `Parametric` that are read."""
    members = {"__module__": "surpyval.parametric", "__hash__": object.__hash__}
    kind = type("Parametric", (SimpleNamespace,), members)
    start = law.support()[0]
    family = SimpleNamespace(name=name, qf=lambda p, *_: law.ppf(p) - start)
    functions = {"sf": law.sf, "ff": law.cdf, "df": law.pdf}
    support = np.array(law.support())
    return kind(dist=family, params=params, gamma=start, support=support, **functions, **fields)


def test_models_of_surpyval():
    weibull = st.weibull_min(2, loc=1, scale=10)
    life = ONE.lifetime(surpyval_model("Weibull", weibull, [10, 2]))
    assert float(life.survival(t).subs(t, 11)) == pytest.approx(math.exp(-1))
    other = surpyval_model("ExpoWeibull", st.exponweib(2, 3), [1, 3, 2], shape=np.float64(3))
    assert float(ONE.lifetime(other).hazard(1)) == pytest.approx(other.df(1) / other.sf(1))
    with pytest.raises(ss.InvalidInputError, match="some units never fail"):
        ONE.lifetime(surpyval_model("Weibull", weibull, [10, 2], lfp=True))
    with pytest.raises(ss.InvalidInputError, match="not a fitted parametric law"):
        ONE.lifetime(type("NonParametric", (), {"__module__": "surpyval.nonparametric"})())


@pytest.mark.parametrize(
    "law",
    [
        stats.Weibull("T", 1000, 2),
        2 * stats.Exponential("T", 1) + 1,
        st.expon(),
        sympy.Lambda(t, exp(-t)),
    ],
)
def test_a_law_is_no_probability(law):
    for call in (
        S.reliability,
        S.unreliability,
        S.signature().reliability_polynomial,
        lambda p: S.importance("criticality", {1: p, 2: 0.5, 3: 0.5}),
        lambda p: S.distortion(ss.Copula.fgm(3, 1), p),
        lambda p: S.survival_signature({"a": [1, 2, 3]}).reliability({"a": p}),
    ):
        with pytest.raises(ss.InvalidInputError, match=r"lifetime\(law\).survival"):
            call(law)


def test_an_uncertain_probability_is_taken():
    assert stats.E(ss.series(2).reliability(stats.Beta("p", 1, 1))) == Rational(1, 3)
    rate = stats.Gamma("rate", 2, 1)
    assert ss.series(2).reliability(exp(-rate * t)) == exp(-2 * rate * t)
