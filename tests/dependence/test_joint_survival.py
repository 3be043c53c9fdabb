import pickle
from fractions import Fraction

import mpmath
import oracle
import pytest
import sympy
from failure_orders import assert_close, check_q, check_relatives, load_sharing_orders
from sympy import Max, Mul, Piecewise, Rational, erfc, exp, log, sqrt
from sympy.abc import r, s, t, w

import sigsym as ss
from sigsym import RelativeQuality as Q

a, b = sympy.symbols("a b", positive=True)
theta = sympy.Symbol("theta")
PATHS = [[1, 2], [1, 3]]


def fgm(margins, strength):
    return Mul(*margins) * (1 + strength * Mul(*(1 - u for u in margins)))


def fgm_orders(rates, strength):
    """Each factor S (1 - S) is the rate's law less that of twice the rate."""
    orders = oracle.exponential_orders(rates)
    for doubled in oracle.subsets(rates):
        own = {i: rate * (1 + (i in doubled)) for i, rate in rates.items()}
        for order, weight in oracle.exponential_orders(own).items():
            orders[order] += (-1) ** len(doubled) * strength * weight
    return orders


@pytest.mark.parametrize(
    "survival",
    [
        (1 + r + 2 * s + 3 * t) ** -2,
        (1 + r + a * s + 3 * t) ** -b,
        exp(-sqrt(r**2 + 2 * s**2 + 3 * t**2)),
        Max(0, 1 - r - 2 * s - 3 * t) ** 2,
        exp(-(r**0.7234567) - 2 * s**0.7234567 - 3 * t**0.7234567),
    ],
)
def test_a_common_frailty_leaves_the_orders_of_independent_rates(survival):
    q = Q.from_survival_function(survival, [r, s, t])
    check_q(q, oracle.exponential_orders({1: 1, 2: 2, 3: 3}), PATHS, values={a: 2})
    assert q.digits is None and pickle.loads(pickle.dumps(q))({1, 3}) == q({1, 3})


def test_many_components_with_a_frailty_or_all_alike():
    times = sympy.symbols("t1:15")
    unlike = Q.from_survival_function(1 / (1 + sum(times) + times[0]), times)
    assert unlike(range(2, 15)) == Rational(2, 15)
    alike = Q.from_survival_function(fgm([exp(-x) for x in times], theta), times)
    assert alike({1, 2}) == Rational(1, 91)


@pytest.mark.slow
def test_what_only_looks_like_a_frailty():
    steps = exp(-sympy.floor(r) - 2 * sympy.floor(s) - 3 * sympy.floor(t))
    with pytest.raises(ss.InvalidInputError, match="jumps"):
        Q.from_survival_function(steps, [r, s, t])
    # The hazards are in proportion wherever r meets another time, but not where only s meets t.
    u, v, x = exp(-r), exp(-s), exp(-t)
    survival = u * v * x**2 * (1 + (u - v) ** 2 * (u - x) ** 2 * (1 - v) ** 2 * (1 - x) / 1000)
    first = ss.System("x2 x3", 3).barlow_proschan(Q.from_survival_function(survival, [r, s, t]))[2]
    pair = survival.subs(r, 0)
    assert first == sympy.integrate(-pair.diff(s).subs(s, t).expand(), (t, 0, sympy.oo))
    assert first != Rational(1, 3)


def test_fgm_with_a_symbol():
    rates = {1: 1, 2: 2, 3: 2, 4: 3}
    survival = fgm([exp(-k * x) for k, x in zip(rates.values(), (r, s, t, w), strict=True)], theta)
    q, orders = Q.from_survival_function(survival, [r, s, t, w]), fgm_orders(rates, -1)
    check_q(q, orders, [[1, 2], [3, 4]], values={theta: -1})


def test_freunds_law_is_load_sharing():
    early, late = 2 * exp(-r - 5 * s) - exp(-6 * s), 2 * exp(-4 * r - 2 * s) - exp(-6 * r)
    orders = load_sharing_orders(lambda j, left: [4, 2][j - 1], 2)
    for survival in (
        Piecewise((early, r < s), (late, True)),
        2 * exp(-r - 2 * s - 3 * Max(r, s)) - exp(-6 * Max(r, s)),
    ):
        check_q(Q.from_survival_function(survival, [s, r]), orders, [[1]])


@pytest.mark.parametrize(
    ("survival", "is_exact", "cuts"),
    [
        (exp(-r - 2 * s - a * r * s), True, []),
        (exp(-r - s**2), True, []),
        (exp(-r - s**2) * (1 + r + r**2 / 2 + r**3 / 6), True, []),
        (sympy.Min(exp(-r), exp(-(s**2))) ** 2, True, [1]),
        (1 / (exp(r) + exp(2 * s) - 1), True, []),
        (1 / ((1 + r) * (1 + a * s) ** 2), True, []),
        (1 / ((1 + r**2) * (1 + s)), True, []),
        (fgm([(1 + r) ** -a, (1 + s) ** -3], Rational(1, 2)), True, []),
        (Max(0, 1 - r / 3) * exp(-Max(0, s - 1)), True, [1, 3]),
        (exp(-((r**a + (2 * s) ** a) ** (1 / a))), True, []),
        (exp(-r - s**3), False, []),
        pytest.param(exp(-(r**7) - sqrt(Max(0, s - 1))), False, [1, 2], marks=pytest.mark.slow),
    ],
)
def test_against_the_integral(survival, is_exact, cuts):
    q = Q.from_survival_function(survival, {"pump": r, "valve": s})
    density = sympy.lambdify(t, -survival.subs(a, 2).diff(r).subs({r: t, s: t}), "mpmath")
    with mpmath.workdps(25):
        expected = sympy.Float(mpmath.quad(density, [0, *(cuts or [1]), mpmath.inf]), 25)
    assert_close([q({"valve"})], [expected], {a: 2}, 1e-20)
    assert q.digits == (None if is_exact else 20) and q({"valve"}).is_Float != is_exact


def test_a_sure_event_is_exactly_one_under_quadrature():
    """One of the three is the culprit, and of two in parallel the second failure is fatal."""
    q = Q.from_survival_function(exp(-r - s**3 - sqrt(t) ** 5), [r, s, t])
    model = q._model
    assert q.digits == 20 and sum(model(1 << i) for i in range(3)) == 1
    assert ss.System("x1", 3).barlow_proschan(q) == {1: 1, 2: 0, 3: 0}
    assert ss.System("x1 x2", 3).subsignature({1, 2}, q) == (1, 0)


@pytest.mark.slow
def test_a_narrow_peak_and_a_kink_at_an_unknown_time():
    narrow = erfc(10**12 * (r - Rational(4, 3))) / 2
    q = Q.from_survival_function(narrow * exp(-(s**3)), [r, s])
    assert_close([q({2})], [exp(-Rational(64, 27))], error=1e-20)
    # Here nothing but the peak itself shows where it is.
    q = Q.from_survival_function(narrow * exp(-((s / 10**40) ** 3)), [r, s])
    assert_close([q({2})], [1], error=1e-20)
    q = Q.from_survival_function(Max(0, 1 - r - r**3) * exp(-s), [r, s])
    with mpmath.workdps(30):
        end = mpmath.findroot(lambda x: 1 - x - x**3, 0.7)
        expected = mpmath.quad(lambda x: (1 + 3 * x**2) * mpmath.exp(-x), [0, end])
        assert_close([q({2})], [sympy.Float(expected, 30)], error=1e-20)


def test_digits_far_from_the_unit_of_time_and_in_a_tail():
    """The logarithms differ by a normal variable with mean 8 and variance 2."""
    survival = erfc((log(r) - 30) / sqrt(2)) * erfc((log(s) - 38) / sqrt(2)) / 4
    q = Q.from_survival_function(survival, [r, s])
    small = erfc(4) / 2
    assert_close([q({2})], [1 - small], error=1e-20)
    assert str(q({1})) == str(small.evalf(13))
    assert ss.parallel(2).probability_signature(q) == (0, 1)


@pytest.mark.parametrize(
    ("survival", "message"),
    [
        (exp(-r - 2 * s - Max(r, s)), "1 and 2 tie.*probability 0.25"),
        (exp(-r - s - Max(r, s) / 10**9), "tie.*5e-10"),
        (exp(-a * r - s - b * Max(r, s)), "tie"),
        (exp(-r - s - sqrt((r - s) ** 2) / 3), "tie"),
        (exp(-r - 2 * s - 3 * r * s), "negative probability"),
        ((1 - r) * (1 - s), r"margin in r, 1 - r, leaves \[0, 1\]"),
        ((1 + exp(-r)) * exp(-s) / 2, "does not go to 0"),
        ((1 - exp(-r)) * (1 - exp(-s)), "does not start at 1"),
        (exp(-r - s) * Piecewise((1, r < 1), (Rational(1, 2), True)), "jumps.*time 1.0"),
        (exp(-a * r - s**3), "numbers in place of a"),
        (sympy.Function("F")(r, s), "undefined function"),
        (exp(-r), "does not depend on s"),
        ("exp(-r - s)", "SymPy symbols"),
    ],
)
def test_bad_input(survival, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        Q.from_survival_function(survival, [r, s])


@pytest.mark.parametrize("n", [3, 4])
def test_relatives_under_fgm(n):
    rates, times = dict(enumerate([1, 2, 2, 3][:n], 1)), (r, s, t, w)[:n]
    survival = fgm([exp(-k * x) for k, x in zip(rates.values(), times, strict=True)], theta)
    q = Q.from_survival_function(survival, times)
    check_relatives(
        q, fgm_orders(rates, 1), [[1, 2], [n]], [[2], [1, 3]], {1, 2}, values={theta: 1}
    )


def test_a_joint_signature_in_floats_or_refused():
    """On the clock log(1 + t), these lifetimes have exponential margins."""
    survival = fgm([1 / (1 + r), 1 / (1 + s) ** 2, 1 / (1 + t) ** 2, 1 / (1 + w) ** 3], 1)
    q, orders = (
        Q.from_survival_function(survival, [r, s, t, w]),
        fgm_orders({1: 1, 2: 2, 3: 2, 4: 3}, 1),
    )
    check_relatives(q, orders, [[1, 2], [4]], [[2], [1, 3]], {1, 2}, error=1e-20)
    tangled = Q.from_survival_function(exp(-r - s - t - w - r * s), [r, s, t, w])
    with pytest.raises(ss.InvalidInputError, match=r"sum of products.*from_samples"):
        ss.joint_signature(ss.series(4), ss.parallel(4), tangled)


def test_relatives_of_bounded_lifetimes():
    """Component 4 outlives the others half of the time for sure, and else is like them."""
    survival = Mul(*(Max(0, 1 - x) for x in (r, s, t, w / 2)))
    orders = {o: p / 2 + Fraction(o[-1] == 4, 12) for o, p in oracle.uniform_orders(4).items()}
    q = Q.from_survival_function(survival, [r, s, t, w])
    check_relatives(q, orders, [[1, 4], [2]], [[4], [1, 3]], {1, 4})
