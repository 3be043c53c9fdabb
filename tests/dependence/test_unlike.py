"""Many unlike, independent components, by the fold that visits no set."""

from fractions import Fraction

import mpmath
import oracle
import pytest
import sympy
from hypothesis import given, settings
from sympy import Rational, stats

import sigsym as ss

Q = ss.RelativeQuality


def assert_digits_right(found, expected):
    """Each digit that is shown is right, and a true 0 is exact."""
    for value, truth in zip(found, map(Rational, expected), strict=True):
        digits = mpmath.libmp.prec_to_dps(value._prec) if value.is_Float else 12
        assert value >= 0 and (truth != 0 or value is sympy.S.Zero)
        assert abs(Rational(value) - truth) <= min(truth / 10**digits + 1e-24, 1e-12)


@settings(max_examples=5)
@given(oracle.path_families(most=5, least=3))
def test_against_all_failure_orders(family):
    n, paths = family
    rates = dict(zip(range(1, n + 1), [1, 2000, Fraction(1, 10**6), 1, 7], strict=False))
    system, phi = ss.System.from_path_sets(paths, n), oracle.phi_of(paths)
    orders, fold = oracle.exponential_orders(rates), Q.exponential(rates)._model.fold
    found = [*fold.signature(system._diagram), *fold.importance(system._diagram)]
    expected = [*oracle.signature(phi, orders), *oracle.blame(phi, orders).values()]
    assert_digits_right([entry.shown() for entry in found], expected)


def test_past_the_limit_come_floats_that_agree_with_the_exact_values(limit):
    system = ss.consecutive_k_out_of_n(2, 6).compose({3: ss.k_out_of_n(2, [7, 8, 9])})
    rates = {c: 3**c for c in reversed(system.components)}
    exact = system.probability_signature(Q.exponential(rates))
    assert all(entry.is_Rational for entry in exact)
    limit("states", 10)
    for method in (None, "generating_function"):
        p = system.probability_signature(Q.exponential(rates), method)
        assert p[1].is_Float
        assert_digits_right(p, exact)
    assert system.derive("probability_signature", q=Q.exponential(rates)).result == p


def test_fifty_rates():
    """In series, the first failure is fatal, and each component wins that race by its rate."""
    rates, n = [Rational(i * i, 7) for i in range(1, 51)], 50
    shares = [rate / sum(rates) for rate in rates]
    q, system = Q.exponential(rates), ss.series(range(1, 21)) & ss.parallel(range(21, 51))
    p = system.probability_signature(q)
    assert_digits_right([p[0], *p[31:]], [sum(shares[:20]), *[0] * 19])
    assert list(ss.series(n).barlow_proschan(q).values()) == shares  # this is still exact
    assert abs(p.reliability_polynomial(1) - 1) < 1e-12
    chances = [sympy.binomial(n, k) / 2**n for k in range(n + 1)]
    at_half = sum(tail * chance for tail, chance in zip(p.tail_signature(), chances, strict=True))
    assert abs(p.reliability_polynomial(0.5) / at_half - 1) < 1e-11
    assert abs(p.reliability_polynomial([0.5])[0] / at_half - 1) < 1e-11


def test_an_importance_with_too_many_terms(limit):
    system, rates = ss.k_out_of_n(2, 12), range(1, 13)
    exact = system.barlow_proschan(Q.exponential(rates))
    limit("terms", 100)
    limit("memory", 10**5)
    found = system.barlow_proschan(Q.exponential(rates))
    assert found[1].is_Float
    assert_digits_right(found.values(), exact.values())


def test_few_digits_of_laws_with_corners_and_infinite_densities():
    laws = [stats.Beta("A", 0.5, 0.5), stats.Pareto("B", 0.5, 2), stats.LogNormal("C", -3, 0.5)]
    system, q = ss.System("x1 (x2 | x3)"), Q.independent(laws, digits=12)
    assert "_model" not in vars(q)  # nothing is computed until it is asked

    def first(t):
        """The density of A, times the probability that neither B nor C has failed."""
        others = min(1, (2 * t) ** -2) * mpmath.ncdf(-2 * (mpmath.log(t) + 3))
        return others / (mpmath.pi * mpmath.sqrt(t * (1 - t)))

    with mpmath.workdps(25):
        expected = Rational(str(mpmath.quad(first, [0, 0.01, 0.1, 0.5, 1])))
    assert_digits_right(system.probability_signature(q), [expected, 1 - expected, 0])
    assert "_table" not in vars(q._model)


def test_symbols_are_still_refused():
    q = Q.exponential([sympy.Symbol("a", positive=True), *range(2, 31)])
    with pytest.raises(ss.TooLargeError, match="30 different rates"):
        ss.consecutive_k_out_of_n(2, 30).probability_signature(q)


@pytest.mark.slow
def test_twelve_digits_agree_with_the_sum_over_sets():
    laws = [stats.Weibull("T", 1 + Rational(i, 7), Rational(3 + i, 5)) for i in range(8)]
    laws += [stats.LogNormal("T", 0, 3), stats.Uniform("T", 1, 2), stats.Gamma("T", 0.3, 2)]
    system = ss.consecutive_k_out_of_n(3, 11)
    by_fold, by_sets = Q.independent(laws, digits=12), Q.independent(laws, digits=25)
    assert_digits_right(*map(system.probability_signature, (by_fold, by_sets)))
    assert_digits_right(*(system.barlow_proschan(q).values() for q in (by_fold, by_sets)))
