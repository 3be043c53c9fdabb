"""Results that come in cases, and rates as limits from the right. The values are worked by hand."""

import numpy
import pytest
import sympy
from sympy import Lambda, Max, Min, Piecewise, Rational, exp, oo, sqrt, stats

import sigsym as ss

t, a, u, v, w = sympy.symbols("t a u v w")
b, c = sympy.symbols("b c", positive=True)
MIXED = ss.mixture([ss.series(2), ss.parallel(2)], [a, 1 - a])
TOGETHER = ss.Copula(Min(u, v), [u, v])


def test_a_heavy_part_of_weight_0():
    life = MIXED.lifetime(Lambda(t, (1 + t) ** -b))
    # At a = 1 the survival function is (1 + t)^-2b.
    assert life.mean().subs({a: 1, b: 1}) == 1
    assert life.variance().subs({a: 1, b: 2}) == Rational(2, 9)
    assert life.mean_residual_life(t).subs({a: 1, b: 1, t: 2}) == 3
    assert life.mean().subs({a: 0, b: 1}) == life.mean().subs({a: 1, b: Rational(1, 2)}) == oo


def test_a_copula_that_cancels_the_heavy_tail():
    life = ss.series(2).lifetime((1 + t) ** Rational(-2, 5), copula=ss.Copula.fgm(2, a))
    # At a = -1 the distortion is 2 x³ - x⁴.
    assert life.mean() == Piecewise((10 - Rational(5, 3), sympy.Eq(a, -1)), (oo, True))


@pytest.mark.parametrize("function", [1 - t**b, (1 - t / b) ** 2, 1 + b * t - t**2])
def test_a_symbolic_function_that_does_not_tend_to_0(function):
    with pytest.raises(ss.InvalidInputError, match="Max"):
        ss.series(2).lifetime(Lambda(t, function))


def test_a_symbolic_function_that_goes_below_0():
    with pytest.warns(UserWarning, match="trial values of b"):
        ss.series(2).lifetime(Lambda(t, (1 - b * t) * exp(-t)))


@pytest.mark.filterwarnings("error")
def test_symbolic_functions_that_are_laws_for_some_values():
    def mean(function):
        return ss.series(1).lifetime(Lambda(t, function)).mean()

    assert sympy.gammasimp(mean(Max(0, 1 - t**b))) == b / (b + 1)
    assert mean((1 + b * t) * exp(-t)) == 1 + b
    assert mean(a * exp(-t) + (1 - a) * exp(-c * t)).subs({a: 0, c: 2}) == Rational(1, 2)


def test_marshall_and_olkin():
    """Shocks of the rates 1, 2 and 1 hit the first, the second and both components."""
    copula = ss.Copula(Min(sqrt(u) * v, u * v ** Rational(2, 3)), [u, v])
    laws = [exp(-2 * t), exp(-3 * t)]
    first = ss.series(2).lifetime(laws, copula=copula)
    assert [first.hazard(time) for time in (t, 0, 1)] == [4, 4, 4]
    times = numpy.array([0, 1e-40, 0.5, 30])
    numpy.testing.assert_allclose(first.hazard(times), 4, rtol=1e-14)
    last = ss.parallel(2).lifetime(laws, copula=copula)
    right = 2 * numpy.exp(-2 * times) + 3 * numpy.exp(-3 * times) - 4 * numpy.exp(-4 * times)
    numpy.testing.assert_allclose(last.density(times), right, rtol=1e-14)


@pytest.mark.parametrize(
    "copula",
    [Min(u, v), (u + v - abs(u - v)) / 2, Piecewise((u, u < v), (v, True))],
    ids=["Min", "Abs", "Piecewise"],
)
def test_laws_that_cross(copula):
    life = ss.series(2).lifetime([exp(-t), exp(-(t**2))], copula=ss.Copula(copula, [u, v]))
    assert [life.hazard(0), life.hazard(1), life.hazard(t).subs(t, 1)] == [1, 2, 2]
    assert life.hazard([0, 0.5, 1, 2]).tolist() == [1, 1, 2, 4]


def test_three_equal_arguments():
    laws = [exp(-t), exp(-2 * t), exp(-3 * t)]
    life = ss.series(3).lifetime(laws, copula=ss.Copula(Min(u, v, w), [u, v, w]))
    assert life.hazard(0) == 3 and float(life.hazard(0.0)) == 3


def test_a_kink_whose_time_the_symbols_leave_open():
    life = ss.series(2).lifetime([Lambda(t, exp(-b * t)), Lambda(t, exp(-c * t))], copula=TOGETHER)
    for hazard in life.hazard(0), life.hazard(t).subs(t, 0), life.hazard(1):
        assert [hazard.subs({b: rate, c: 2}) for rate in (1, 2, 3)] == [2, 2, 3]


def test_a_density_that_jumps():
    life = ss.parallel(2).lifetime(stats.Uniform("T", 0, 2), copula=ss.Copula.clayton(2, -1))
    assert life.density(t) == Piecewise((0, t < 1), (1, t < 2), (0, True))
    assert life.density([0, 0.5, 1, 2]).tolist() == [0, 0, 1, 0]


def test_claytons_parameter_may_be_negative():
    life = ss.series(2).lifetime(exp(-t), copula=ss.Copula.clayton(2, a))
    # At a = -1 the survival function is 2 exp(-t) - 1, until that reaches 0.
    for formula in life.survival(t), life.density(t), life.density(3):
        assert formula.subs({a: -1, t: 3}) == 0
    assert life.density(t).subs({a: -1, t: Rational(1, 2)}) == 2 * exp(-Rational(1, 2))
    assert float(life.mean().subs(a, -1)) == pytest.approx(1 - numpy.log(2))


def test_a_stretch_in_which_the_system_cannot_fail():
    """The terms come to 1 while the roots of the three probabilities add up to over 2."""
    laws = [exp(-t), exp(-2 * t), exp(-(t**2))]
    life = ss.parallel(3).lifetime(laws, copula=ss.Copula.clayton(3, Rational(-1, 2)))
    assert life.density(0.25) == 0


@pytest.mark.parametrize("copula", [ss.Copula.clayton(2, 2), ss.Copula.gumbel(2, 2)])
def test_after_one_law_has_ended(copula):
    life = ss.parallel(2).lifetime([exp(-t), stats.Uniform("U", 0, 1)], copula=copula)
    assert life.density(t).subs(t, 2) == life.survival(t).subs(t, 2) == exp(-2)
    ends = ss.parallel(2).lifetime([stats.Uniform("U", 0, e) for e in (b, c)], copula=copula)
    assert ends.density(t).subs({b: 1, c: 3, t: 2}) == Rational(1, 3)


def test_gumbel_at_time_0():
    life = ss.series(2).lifetime([exp(-t), Lambda(t, exp(-b * t))], copula=ss.Copula.gumbel(2, 2))
    assert life.hazard(0).subs(b, 2) == life.hazard(t).subs({b: 2, t: 0}) == sqrt(5)
    assert life.mean().subs(b, 2) == 1 / sqrt(5)


def test_a_density_that_is_infinite_at_0():
    assert ss.series(1).lifetime(sympy.expint(2, t)).density(0) == oo


def test_a_tail_that_overflows_under_a_copula():
    law = stats.Gompertz("T", 1, 5)
    life = ss.series(2).lifetime(law, copula=ss.Copula.clayton(2, 1))
    times = numpy.linspace(0, 4, 40_001)
    x = numpy.exp(-5 * numpy.expm1(times))
    survival = x / (2 - x)
    area = (survival[1:] + survival[:-1]).sum() / 2 * times[1]
    assert float(life.mean()) == pytest.approx(area, rel=1e-6)
