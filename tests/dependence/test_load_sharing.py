import pickle
from fractions import Fraction

import oracle
import pytest
import sympy
from failure_orders import check_q, check_relatives, load_sharing_orders
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

import sigsym as ss
from sigsym import RelativeQuality as Q

a, b, c, d = sympy.symbols("a:d", positive=True)


@settings(max_examples=25)
@given(oracle.path_families(5), st.randoms(use_true_random=False))
def test_against_the_orders(family, random):
    n, paths = family
    table = {
        (j, left): Fraction(random.randint(j == max(left), 4), random.randint(1, 3))
        for left in oracle.subsets(n)
        for j in left
    }
    q = Q.load_sharing(lambda j, left: table[j, left], n)
    check_q(q, load_sharing_orders(lambda j, left: table[j, left], n), paths)
    assert pickle.loads(pickle.dumps(q)) == q and q.digits is None


@pytest.mark.parametrize(
    "rate",
    [
        lambda j, left: j + a * int(j + 1 not in left),
        lambda j, left: (a if j < 3 else b) / (1 + (j - 1 in left)),
        lambda j, left: [a, b, c, d][j - 1] * (1 + a * int(j - 1 in left)),
        lambda j, left: j * sympy.S(len(left)) ** (-a if j % 2 else -b),
        lambda j, left: a * j / sympy.sqrt(len(left)) ** b,
    ],
)
def test_symbolic_rates(rate):
    values, paths = {a: 3, b: 2, c: 5, d: 7}, [[1, 2], [2, 3], [4]]
    orders = load_sharing_orders(lambda j, left: sympy.S(rate(j, left)).subs(values), 4)
    q = Q.load_sharing(rate, 4)
    check_q(q, orders, paths, values=values)
    check_relatives(q, orders, paths, [[1, 4], [3]], {2, 4}, values=values)


def test_a_factor_that_all_share_cancels():
    q = Q.load_sharing(lambda j, left: (a if j == 1 else 1) * b ** len(left), 3)
    assert q({1}) == 2 / ((a + 1) * (a + 2))


def test_a_cold_spare_is_asked_only_about_sets_that_occur():
    rates = {("main", 2): 1, ("spare", 2): 0, ("spare", 1): 1}
    q = Q.load_sharing(lambda j, left: rates[j, len(left)], ["main", "spare"])
    assert ss.System("main | spare").barlow_proschan(q) == {"main": 0, "spare": 1}


@pytest.mark.slow
def test_sixteen_components():
    q = Q.load_sharing(lambda j, left: 1 + (j - 1 not in left), 16)
    p = ss.System("x1", components=16).probability_signature(q)
    # Component 1 has the rate 2 throughout, and a first failure other than 16's adds 1 to the sum.
    assert p[:2] == (Rational(2, 17), Rational(14, 17) * Rational(2, 17) + Rational(2, 17 * 16))
    assert sum(p) == 1
    with pytest.raises(ss.TooLargeError, match=r"17 components.*states"):
        Q.load_sharing(lambda j, left: 1, 17)


def test_floats_are_exact_until_the_fractions_grow_too_long():
    assert Q.load_sharing(lambda j, left: 0.5 * j, 2)({1}) == Rational(2, 3)

    def rate(j, left):
        return (j + sum(left)) ** 0.5 * (1e-30 if j == 1 else 1)

    q = Q.load_sharing(rate, 7)
    assert q.digits == 15
    first = rate(1, range(1, 8)) / sum(rate(j, range(1, 8)) for j in range(1, 8))
    p = ss.System("x1", components=7).probability_signature(q)
    assert abs(p[0] / first - 1) < 1e-14 and isinstance(p[0], sympy.Float)


def test_rounding_keeps_the_digits_of_two_unlikely_failures():
    def rate(j, left):
        return (j + sum(left)) ** 0.5 * (1e-30 if j <= 2 else 1)

    def chance(j, left):
        return rate(j, left) / sum(rate(i, left) for i in left)

    everyone = set(range(1, 8))
    expected = sum(chance(i, everyone) * chance(j, everyone - {i}) for i, j in [(1, 2), (2, 1)])
    q = Q.load_sharing(rate, 7)
    p = ss.System("x1 | x2", components=7).probability_signature(q)
    assert q.digits == 15
    assert abs(p[1] / expected - 1) < 1e-14


def test_a_float_is_not_taken_for_an_equal_fraction():
    """The float 0.1 is read as 1/10, although Python finds it equal to its binary value."""
    rates = {1: Fraction(0.1), 2: 0.1}
    orders = oracle.exponential_orders({1: Fraction(0.1), 2: Fraction(1, 10)})
    assert Q.load_sharing(lambda j, left: rates[j], 2)({1}) == oracle.quality(orders, {1})


def test_a_certain_event_is_exactly_1_with_many_symbols():
    q = Q.load_sharing(lambda j, left: sympy.Symbol(f"r{j}_{len(left)}", positive=True), 3)
    expected = oracle.signature(oracle.phi_of([[1], [2], [3]]), oracle.uniform_orders(3))
    assert ss.parallel(3).probability_signature(q) == expected


@pytest.mark.parametrize(
    ("rate", "message"),
    [
        ({1: 1}, "not a function"),
        (lambda j: 1, r"rate\(1, \{1, 2, 3\}\) failed with TypeError"),
        (lambda j, left: 1 / (len(left) - 1), "ZeroDivisionError"),
        (lambda j, left: len(left) - j, r"rate\(3, \{[12], 3\}\) is -1"),
        (lambda j, left: 0, "every rate is 0"),
        (lambda j, left: [1], "not a finite real number"),
        (lambda j, left: float("nan"), "not a finite real number"),
    ],
)
def test_bad_input(rate, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        Q.load_sharing(rate, 3)
