"""q for independent lifetimes, by the general rules and by quadrature."""

from itertools import permutations

import mpmath
import oracle
import pytest
import scipy.stats as st
import sympy
from sympy import Rational, stats

import sigsym as ss

Q = ss.RelativeQuality
t, a = sympy.symbols("t a")


def in_disguise(rates):
    """Survival functions G^rate, whose failure orders are those of exponential lifetimes."""
    return Q.independent([sympy.exp(-rate * (t**2 + sympy.sqrt(t))) for rate in rates])


@pytest.mark.parametrize(
    "survivals",
    [
        [1 / (1 + t), (1 + t) ** -2],
        [1 / (1 + t), 1 / (1 + a * t) ** 2],
        [(1 + t) ** -a, (1 + t) ** -2.345],
        [sympy.exp(-a * t), sympy.exp(-(t**2))],
        [sympy.Min(1, t**-2), sympy.Max(0, 1 - t / 3)],
        [1 / (1 + t), 1 / (1 + t**2), 1 / (1 + t)],
    ],
    ids=str,
)
def test_laws_and_their_joint_survival_function_give_one_q(survivals):
    times = sympy.symbols(f"t:{len(survivals)}")
    joint = sympy.Mul(*(s.subs(t, time) for s, time in zip(survivals, times, strict=True)))
    by_laws = Q.independent([sympy.Lambda(t, survival) for survival in survivals])
    by_function = Q.from_survival_function(joint, times)
    assert by_laws.digits is None and by_function.digits is None
    assert sympy.simplify(by_laws({1}) - by_function({1})) == 0
    # The first component outlives all the others.
    first, *others = (survival.subs(a, 2) for survival in survivals)
    outlives = -first.rewrite(sympy.Piecewise).diff(t) * sympy.Mul(*(1 - s for s in others))
    expected = mpmath.quad(sympy.lambdify(t, outlives, "mpmath"), [0, 1, 3, mpmath.inf])
    assert abs(by_laws({1}).subs(a, 2).evalf() - expected) < 1e-13


def test_fitted_numbers_give_a_float_and_round_ones_a_closed_form():
    def first_of(scale):
        return Q.independent([stats.Exponential("A", 0.001), stats.Weibull("B", scale, 2)])({2})

    for scale, is_float in ((1200.0, False), (1234.5678, True)):
        z = mpmath.mpf(scale) / 2000
        expected = mpmath.sqrt(mpmath.pi) * z * mpmath.exp(z**2) * mpmath.erfc(z)
        assert first_of(scale).is_Float == is_float and abs(first_of(scale) - expected) < 1e-14


def test_many_laws_with_proportional_hazards():
    rates = range(1, 11)
    q = Q.independent([stats.Lomax(f"T{rate}", rate, 5) for rate in rates])
    assert q(range(2, 11)) == Rational(1, sum(rates))


def test_a_shifted_frechet_law():
    q = Q.independent([stats.Frechet("A", 4, 100, 50), stats.Exponential("B", Rational(1, 100))])
    with mpmath.workdps(30):
        cuts = [0, 1e-8, 1e-6, 1e-4, 1e-2, 1, 10, 100]
        assert abs(q({2}) - mpmath.quad(lambda z: mpmath.exp(-z - 0.5 - z**-0.25), cuts)) < 1e-20


def test_everything_that_the_failure_orders_determine(by_quadrature):
    rates, paths = {1: 1, 2: 2, 3: 300, 4: 2}, [[1, 2], [3, 4], [2, 4]]
    q, orders = in_disguise(rates.values()), oracle.exponential_orders(rates)
    system, phi = ss.System.from_path_sets(paths), oracle.phi_of(paths)
    within = [0, 0]
    for order, weight in orders.items():
        if order[last := oracle.fatal(phi, order)] in (1, 2):
            within[len({1, 2} & set(order[:last]))] += Rational(weight)
    assert q.digits == 20
    pairs = [
        *((q(best), oracle.quality(orders, set(best))) for best in permutations(rates, 2)),
        *zip(system.barlow_proschan(q).values(), oracle.blame(phi, orders).values(), strict=True),
        *zip(system.subsignature([1, 2], q), within, strict=True),
    ]
    assert all(abs(Rational(value) - expected) <= 1e-20 * expected for value, expected in pairs)


def test_a_small_value_keeps_its_digits():
    q = Q.independent([stats.LogNormal("A", 0, Rational(3, 50)), stats.LogNormal("B", 1, 0.08)])
    with mpmath.workdps(40):
        assert abs(q({1}) / mpmath.ncdf(-10) - 1) < 1e-19


def test_every_kind_of_law():
    """The second is a gamma law of shape 2, which an exponential one outlives 1 time in 4."""
    A, B = stats.Exponential("A", 1), stats.Exponential("B", 1)
    assert Q.independent([sympy.exp(-t), A + B])({1}) == Rational(1, 4)
    q = Q.independent([st.expon(), st.gengamma(2, 1)])
    assert q.digits == 12 and abs(q({1}) - 0.25) < 1e-12
    with pytest.raises(ss.InvalidInputError, match="numbers in place of F"):
        Q.independent([sympy.Function("F"), A])


@pytest.mark.slow
def test_twelve_laws(by_quadrature):
    system, rates = ss.consecutive_k_out_of_n(3, 12), range(1, 13)
    found, exact = map(system.probability_signature, (in_disguise(rates), Q.exponential(rates)))
    assert all(abs(Rational(a) - b) <= 1e-20 * b for a, b in zip(found, exact, strict=True))
