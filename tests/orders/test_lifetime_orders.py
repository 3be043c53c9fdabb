import pickle
from collections import Counter
from itertools import combinations
from math import comb

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from running import ROOT
from sympy import Poly, Rational
from sympy.abc import x

import sigsym as ss

ORDERS = ["stochastic", "hazard_rate", "reversed_hazard_rate", "likelihood_ratio"]
S = ss.System("x1 (x2 | x3)")
weights = st.lists(st.integers(0, 4), min_size=1, max_size=5).filter(any)
signatures = weights.map(lambda w: ss.Signature([Rational(k, sum(w)) for k in w]))


def survival(signature):
    """h(x) as a mixture of order statistics."""
    n = len(signature)
    terms = (
        s * comb(n, j) * Poly(1 - x, x) ** j * Poly(x, x) ** (n - j)
        for k, s in enumerate(signature, 1)
        for j in range(k)
    )
    return sum(terms, Poly(0, x))


def sign(f):
    """By Sturm's theorem: "<" if f ≥ 0 on (0, 1), ">" if f ≤ 0."""
    if f.is_zero:
        return "="
    for factor, count in f.sqf_list()[1]:
        if count % 2 and factor.count_roots(0, 1) > (factor(0) == 0) + (factor(1) == 0):
            return None
    return "<" if f(Rational(500, 1009)) > 0 else ">"


def falls(top, bottom):
    return sign(top * bottom.diff() - top.diff() * bottom)


@given(signatures, signatures)
def test_lifetime_orders_against_sturm(a, b):
    f, g, result = survival(a), survival(b), ss.compare(a, b).lifetimes
    expected = [sign(g - f), falls(g, f), falls(1 - g, 1 - f), falls(g.diff(), f.diff())]
    assert [getattr(result, order) for order in ORDERS] == expected


@given(signatures, signatures)
def test_precedence_counts_the_ways_to_merge_the_failures(a, b):
    merges = list(combinations(range(a.n + b.n), a.n))
    wins = sum(
        s * t
        for own in merges
        for s, first in zip(a, own, strict=True)
        for t, second in zip(b, sorted(set(range(a.n + b.n)) - set(own)), strict=True)
        if first < second
    )
    assert ss.compare(a, b).precedence == sympy.S(wins) / len(merges)


def test_lifetimes_may_be_ordered_where_signatures_are_not():
    result = ss.compare(ss.System("x1 (x2|x3|x4)"), ss.System("x1 | x2 x3 x4"))
    _, lifetimes, by_signature = str(result).split("Orders of the ")
    assert lifetimes.startswith("lifetimes") and "\n  hazard rate order: the second" in lifetimes
    assert "not necessary" in by_signature and "\n  hazard rate order: neither" in by_signature
    twin = pickle.loads(pickle.dumps(result.lifetimes))
    assert twin == result.lifetimes and twin.hazard_rate == "<" and twin._repr_latex_()
    assert b"sigsym.orders" not in pickle.dumps(twin)


@pytest.mark.slow
def test_the_pairs_that_signatures_miss_among_systems_of_five_components():
    systems = [system for n in range(1, 6) for system in ss.coherent_systems(n)]
    # The smallest system of each law of lifetime: extending two signatures can put them in order.
    distinct = {s.reliability_polynomial(): s.signature() for s in reversed(systems)}.values()
    counts = Counter()
    for a, b in combinations(distinct, 2):
        result = ss.compare(a, b)
        for order in ("hazard_rate", "likelihood_ratio"):
            if getattr(result.lifetimes, order):
                counts[order] += 1
                counts[order, "missed"] += getattr(result, order) is None
    assert counts == {
        "hazard_rate": 3416,
        ("hazard_rate", "missed"): 93,
        "likelihood_ratio": 3081,
        ("likelihood_ratio", "missed"): 183,
    }


def test_a_comparison_of_format_1_answers_the_new_questions():
    old = pickle.loads((ROOT / "tests/data/format-1.pickle").read_bytes())["comparison"]
    assert (old.precedence, old.lifetimes.hazard_rate) == (Rational(1, 2), None)


def test_large_systems():
    # Each is a module in series with a part of 150 components, so the hazard rates add.
    shared = ss.consecutive_k_out_of_n(3, 150)
    a, b = (shared & ss.System(text) for text in ("a (b|c|d)", "a | b c d"))
    assert ss.compare(a, b).lifetimes.hazard_rate == "<"
    assert ss.k_out_of_n(100, 300).preserves("IFR")


@given(signatures)
def test_ageing_against_sturm(signature):
    h = survival(signature)
    factor = falls(Poly(x) * h.diff(), h)
    reversed_factor = falls(Poly(1 - x) * h.diff(), 1 - h)
    assert signature.preserves("IFR") is (factor in ("<", "="))
    assert signature.preserves("DFR") is (factor in (">", "="))
    assert signature.preserves("DRHR") is (reversed_factor in (">", "="))


def test_known_ageing():
    classes = ("IFR", "DFR", "DRHR")
    assert [ss.series(3).preserves(name) for name in classes] == [True, True, True]
    assert [ss.k_out_of_n(2, 4).preserves(name) for name in classes] == [True, False, True]
    assert not ss.bridge().preserves("IFR")


def test_a_probability_signature_is_treated_as_iid_with_a_warning():
    a = sympy.Symbol("a", positive=True)
    p = S.probability_signature(ss.RelativeQuality.exponential([1, 2, 3]))
    for call in (
        lambda: ss.compare(S, p),
        lambda: p.tail_signature().preserves("IFR"),
        lambda: p.derive("preserves", ageing="IFR"),
        lambda: ss.ordered_when(p, [a, 1 - a]),
    ):
        with pytest.warns(UserWarning, match=r"i\.i\.d\..*system\.lifetime") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]
        assert caught[0].lineno == call.__code__.co_firstlineno


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: S.preserves("NBU"), "'IFR', 'DFR', 'DRHR'"),
        (lambda: ss.Signature([x, 1 - x]).preserves("IFR"), "subs"),
        (lambda: ss.compare(ss.series(x), S), r"\.at\(n\)"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        make()
