from fractions import Fraction
from itertools import permutations
from math import comb

import mpmath
import numpy as np
import oracle
import pandas as pd
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, stats

import sigsym as ss
from sigsym import RelativeQuality as Q

METHODS = [None, "formula", "table", "reflection", "integral", "generating_function", "dual"]


def check(q, paths, orders, has_importance=True):
    n, phi = len(next(iter(orders))), oracle.phi_of(paths)
    system = ss.System.from_path_sets(paths, range(n, 0, -1))
    assert all(q(a) == oracle.quality(orders, a) for a in oracle.subsets(n))
    assert system.probability_signature(q) == oracle.signature(phi, orders)
    if has_importance:
        assert system.barlow_proschan(q) == oracle.blame(phi, orders)


@given(oracle.path_families(5), st.lists(st.fractions("1/3", 4, max_denominator=3), min_size=5))
def test_exponential_and_weibull(family, rates):
    n, paths = family
    rates = dict(enumerate(rates[:n], 1))
    check(Q.exponential(rates), paths, oracle.exponential_orders(rates))
    cubes = {i: rate**3 for i, rate in rates.items()}
    check(Q.weibull(list(rates.values()), 3), paths, oracle.exponential_orders(cubes))


@given(oracle.path_families(5), st.data())
def test_orderings_mappings_and_exchangeable(family, data):
    n, paths = family
    weights = data.draw(
        st.dictionaries(st.permutations(range(1, n + 1)).map(tuple), st.integers(1, 5), min_size=1)
    )
    orders = {order: Fraction(w, sum(weights.values())) for order, w in weights.items()}
    check(Q.from_orderings(orders), paths, orders)
    values = {a: value for a in oracle.subsets(n) if (value := oracle.quality(orders, a))}
    check(Q.from_mapping(values, n), paths, orders, has_importance=False)
    check(Q.exchangeable(n), paths, oracle.uniform_orders(n))


@given(oracle.path_families(5), st.data())
def test_samples_share_ties_evenly(family, data):
    n, paths = family
    rows = data.draw(
        st.lists(st.lists(st.integers(0, 3), min_size=n, max_size=n), min_size=1, max_size=5)
    )
    orders = {}
    for row in rows:
        fitting = [
            o for o in permutations(range(1, n + 1)) if [row[i - 1] for i in o] == sorted(row)
        ]
        for order in fitting:
            orders[order] = orders.get(order, 0) + Fraction(1, len(fitting) * len(rows))
    check(Q.from_samples(rows, ties="share"), paths, orders)


def test_symbolic_probabilities_of_orders_are_taken_to_sum_to_1():
    a, b = sympy.symbols("a b", positive=True)
    q = Q.from_orderings({(1, 2): a, (2, 1): b})
    assert ss.series(2).probability_signature(q) == (1, 0)


def test_unlike_components_with_like_critical_sets():
    """Component 1 is critical when only 3 of {3, 4} works, and component 2 when only 4 does."""
    rates = {1: 1, 2: 2, 3: 3, 4: 3}
    check(Q.exponential(rates), [[1, 3], [2, 4], [3, 4]], oracle.exponential_orders(rates))


def test_forms_of_a_table_of_samples():
    columns = {"b": [2.0, 1.0, 5.0], "a": [1.0, 3.0, 2.0]}
    frame = pd.DataFrame(columns)
    for table in (columns, frame, frame.to_dict("records")):
        assert Q.from_samples(table)({"b"}) == Rational(2, 3)
    assert Q.from_samples(frame.to_numpy())({1}) == Rational(2, 3)


def test_many_components():
    times = np.random.default_rng(1).random((200, 300))
    system = ss.series(["x1", ss.k_out_of_n(250, range(2, 301))])
    ends = np.minimum(times[:, 0], np.sort(times[:, 1:])[:, -250])
    counts = np.bincount((times < ends[:, None]).sum(axis=1), minlength=300)
    assert system.probability_signature(Q.from_samples(times)) == tuple(
        Rational(c, 200) for c in counts
    )
    assert system.probability_signature(Q.exchangeable(300)) == system.signature()


@pytest.mark.parametrize("rates", [[1] * 20 + [3] * 20, [Rational(k, 7) for k in range(1, 17)]])
def test_forty_of_two_kinds_and_sixteen_rates(rates):
    n, whole = len(rates), sympy.S(sum(rates))
    p = ss.System("x1", components=n).probability_signature(Q.exponential(rates))
    assert p[0] == rates[0] / whole
    assert p[1] == sum(rate / whole * rates[0] / (whole - rate) for rate in rates[1:])
    assert sum(p) == 1


@pytest.mark.parametrize("rates", ["a 1 1 1 1", "a a b 2 b", "a b c d e"])
def test_symbolic_rates(rates):
    given = [int(r) if r.isdigit() else sympy.Symbol(r, positive=True) for r in rates.split()]
    values = dict(zip(sympy.symbols("a:e", positive=True), (2, 3, 5, 7, 11), strict=True))
    orders = oracle.exponential_orders({i: values.get(r, r) for i, r in enumerate(given, 1)})
    phi, q = oracle.phi_of(oracle.BRIDGE), Q.exponential(given)
    p = ss.bridge().probability_signature(q)
    assert p.subs(values) == oracle.signature(phi, orders)
    assert p[0] == 0 and ss.bridge().probability_signature(q, "table") == p
    assert q({1, 3}).subs(values) == oracle.quality(orders, {1, 3})
    assert ss.bridge().barlow_proschan(q)[3].subs(values) == oracle.blame(phi, orders)[3]


def test_independent_is_exact_where_it_can_be():
    weibulls = [stats.Weibull(f"T{k}", Rational(1, k), 2) for k in (1, 2, 3)]
    check(Q.independent(weibulls), [[1, 2], [3]], oracle.exponential_orders({1: 1, 2: 4, 3: 9}))
    # Component 3 outlives the others half of the time for sure, and else is like them.
    uniforms = [stats.Uniform(name, 0, end) for name, end in zip("ABC", (1, 1, 2), strict=True)]
    orders = {o: w / 2 + Fraction(o[-1] == 3, 4) for o, w in oracle.uniform_orders(3).items()}
    check(Q.independent(uniforms), [[1, 2], [1, 3]], orders)
    rate = sympy.Symbol("r", positive=True)
    q = Q.independent([stats.Erlang("A", 2, 1), stats.Exponential("B", rate)])
    assert sympy.cancel(q({2}) - 1 / (1 + rate) ** 2) == 0 and q.digits is None


def test_quadrature_meets_its_stated_precision(by_quadrature):
    """Weibull laws in disguise, so that they take the numeric way."""
    t, rates = sympy.Symbol("t"), {1: 1, 2: 2, 3: 300, 4: 2}
    densities = (r * sympy.exp(-r * sympy.sqrt(t)) / (2 * sympy.sqrt(t)) for r in [rates[1]])
    laws = [stats.ContinuousRV(t, f, sympy.Interval(0, sympy.oo)) for f in densities]
    laws += [stats.Weibull(f"T{i}", Rational(1, rates[i] ** 2), Rational(1, 2)) for i in (2, 3, 4)]
    q, orders, paths = (
        Q.independent(laws, digits=8),
        oracle.exponential_orders(rates),
        [[1, 2], [3, 4]],
    )
    p = ss.System.from_path_sets(paths).probability_signature(q)
    assert q.digits == 8 and isinstance(p[1], sympy.Float)
    expected = oracle.signature(oracle.phi_of(paths), orders)
    assert max(abs(a - b) for a, b in zip(p, expected, strict=True)) < 1e-8


def test_quadrature_against_a_known_value():
    """The logarithms differ by a normal variable with mean 1/2 and variance 5."""
    q = Q.independent([stats.LogNormal("A", 10, 1), stats.LogNormal("B", 10.5, 2)], digits=25)
    with mpmath.workdps(40):
        expected = mpmath.ncdf(0.5 / mpmath.sqrt(5))
        assert abs(q({2}) - expected) < 1e-25
        assert abs(ss.parallel(2).barlow_proschan(q)[2] - expected) < 1e-25


@given(oracle.path_families(4), st.permutations([1, 2, 3, 5]))
def test_theorem_10(family, rates):
    n, paths = family
    system, orders = (
        ss.System.from_path_sets(paths, n),
        oracle.exponential_orders(dict(enumerate(rates[:n], 1))),
    )
    q, phi = Q.exponential(rates[:n]), oracle.phi_of(paths)
    g, c = system.q_structure_function(q), system.q_signed_dominations(q)
    psi = {a: comb(n, len(a)) * oracle.quality(orders, a) * int(phi(a)) for a in oracle.subsets(n)}
    for a, value in psi.items():
        assert g.subs({x: int(i in a) for i, x in enumerate(system.symbols, 1)}) == value
        assert sum(c[b] for b in c if b <= a) == value
    for method in METHODS:
        p = system.probability_signature(q, method)
        assert p == oracle.signature(phi, orders)
    assert p.reliability_polynomial() == g.subs(dict.fromkeys(system.symbols, sympy.Symbol("x")))
    assert p.path_counts() == tuple(
        sum(v for a, v in psi.items() if len(a) == k) for k in range(n + 1)
    )


def test_q_structure_of_a_system_that_lists_its_components_in_another_order():
    rates, paths = {1: 1, 2: 2, 3: 5}, [[1, 2], [1, 3]]
    orders, phi = oracle.exponential_orders(rates), oracle.phi_of(paths)
    c = ss.System.from_path_sets(paths, [2, 3, 1]).q_signed_dominations(Q.exponential(rates))
    for a in oracle.subsets(3):
        psi = comb(3, len(a)) * oracle.quality(orders, a) * int(phi(a))
        assert sum(c[b] for b in c if b <= a) == psi


CLASHING = {(1,): 1, (2, 3): 1}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Q.from_mapping({(1,): "1/2", (2,): "1/3"}, 2), "level 1.*sums to 5/6"),
        (lambda: Q.from_mapping({(1,): -1, (2,): 2}, 2), r"q\(\{1\}\) is -1"),
        (lambda: ss.System("x1", 3).probability_signature(Q.from_mapping(CLASHING, 3)), "negative"),
        (lambda: ss.series(3).barlow_proschan(Q.from_mapping(CLASHING, 3)), "do not determine"),
        (lambda: Q.from_orderings({(1, 2): "1/2"}), "sums to 1/2"),
        (lambda: Q.from_orderings({(1, 2): "1/2", (1, 1): "1/2"}), r"\(1, 1\) must list each"),
        (lambda: Q.exponential({"a": 1, "b": 0}), "component 'b' is 0"),
        (lambda: Q.weibull([1, 2], -1), "shape"),
        (lambda: ss.bridge().probability_signature(Q.symbolic(4)), r"\{1, 2, 3, 4\}, but"),
        (lambda: Q.from_samples([[1, 2], [3, 3]]), "row 2.*tie.*ties='share'"),
        (lambda: Q.from_samples(np.array([[1, 2], [3, np.nan]])), "row 2.*missing"),
        (lambda: Q.from_samples(np.ma.array([[1, 2]], mask=[[0, 1]])), "component 2 is missing"),
        (lambda: Q.from_samples([[1, 2], [3]]), "row 2"),
        (lambda: Q.from_samples([[1, -2]]), "row 1.*from 0 up"),
        (lambda: Q.independent([stats.Normal("A", 5, 1)] * 2), "negative"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        make()
