"""A model that is built in Python."""

import math
import pickle

import oracle
import pytest
import sympy
from open_psa_text import T, refs, tree
from scipy import stats
from sympy import Rational, exp
from sympy.stats import Exponential, Gamma, Weibull

import sigsym as ss

p, t = sympy.symbols("p t", positive=True)
S = ss.System("a (b | c)")
LAWS = {"a": Exponential("T", 2), "b": Weibull("T", 3, 2), "c": Gamma("T", 2, 1)}


def test_constants_and_laws_mix():
    model = ss.Model(S, LAWS | {"a": "9/10"})
    b, c = exp(-(t**2) / 9), (1 + t) * exp(-t)
    assert model.system is S and model.fixed == {}
    assert model.reliabilities(t) == {"a": Rational(9, 10), "b": b, "c": c}
    assert sympy.expand(model.unreliability(t) - 1 + Rational(9, 10) * (b + c - b * c)) == 0
    assert model.importance("birnbaum", 1)["c"] == Rational(9, 10) * (1 - b.subs(t, 1))
    assert model.description == "2 with a law and 1 with a constant reliability"


def test_a_polynomial_is_a_constant_and_any_other_formula_a_law():
    assert ss.Model(S, 1 - p).reliabilities()["a"] == 1 - p
    assert ss.Model(S, exp(-p)).reliabilities(2)["a"] == exp(-2)
    assert ss.Model(S, {"a": 1, "b": 0, "c": 0.25}).unreliability() == 0.75
    with pytest.raises(ss.InvalidInputError, match=r"component 'a'.*which one is the time"):
        ss.Model(S, exp(-p * t))


def test_the_answers_under_its_own_laws():
    rates = {"a": 1, "b": 2, "c": 3}
    model = ss.Model(S, {name: Exponential("T", rate) for name, rate in rates.items()})
    # The system outlives a unless b and c both fail first, in either order.
    b_last, c_last = Rational(3, 6) * Rational(2, 3), Rational(2, 6) * Rational(3, 4)
    assert model.barlow_proschan() == {"a": 1 - b_last - c_last, "b": b_last, "c": c_last}
    assert tuple(model.probability_signature()) == (Rational(1, 6), Rational(5, 6), 0)
    assert ss.Model(S, LAWS).lifetime() == S.lifetime(LAWS)


@pytest.mark.parametrize(
    ("law", "risk"),
    [(Gamma("T", 2, 1.0), 1e-20 / 2 - 1e-30 / 3), (stats.exponweib(2, 3), 1e-60)],
)
def test_a_small_risk_of_any_law_keeps_its_digits(law, risk):
    model = ss.Model(ss.parallel(2), law)
    assert math.isclose(model.unreliability(1e-10), risk**2, rel_tol=1e-13)
    assert math.isclose(model.importance("birnbaum", 1e-10)[1], risk, rel_tol=1e-13)


def test_it_equals_the_file_that_says_the_same(write):
    events = {"a": 0.001, "b": ("GLM", 0, 0.002, 0.5, T), "c": ("Weibull", 100, 2, 0, T)}
    read = ss.read_model(write(tree(("or", refs("a"), ("and", refs("b", "c"))), events), "m.xml"))
    laws = {"a": 0.999, "b": Exponential("T", 0.002), "c": Weibull("T", 100, 2)}
    built = ss.Model(S, laws, {"b": 0.5})
    assert {built, read} == {built} and built != ss.Model(S, laws, {"b": 0.25})


def test_a_model_is_a_value():
    model = ss.Model(S, LAWS | {"a": p}, {"c": 2})
    again = pickle.loads(pickle.dumps(model))
    assert {model, again} == {model} and again.availability() == p * Rational(4, 5)
    turned = ss.System(S, ["c", "b", "a"])
    assert ss.Model(turned, LAWS) == ss.Model(S, LAWS)
    assert ss.Model(turned, LAWS | {"a": LAWS["c"], "c": LAWS["a"]}) != ss.Model(S, LAWS)


def test_one_repair_rate_is_for_the_components_with_a_law():
    laws = LAWS | {"a": 0.9}
    assert ss.Model(S, laws, 2) == ss.Model(S, laws, {"a": None, "b": 2, "c": 2})
    assert ss.Model(S, laws, 0) == ss.Model(S, laws)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("plant.xml", 0.9), "give a System, or use read_model"),
        ((S.signature(), 0.9), "give a System"),
        ((S, {"a": 0.9}), "'b', 'c' has no value"),
        ((S, 1000), "between 0 and 1"),
        ((S, None), "not a distribution"),
        ((S, 1e-3, 0.1), "for a failure rate give"),
        ((S, LAWS | {"a": 0.9}, {"a": 1}), "'a' has a repair rate, but a number"),
        ((S, LAWS, {"d": 1}), "'d' is not among"),
        ((S, LAWS, -1), "mean time to repair"),
        ((S, LAWS, True), "mean time to repair"),
        ((S, LAWS, Exponential("R", 1)), "give 1 / its mean"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.Model(*arguments)


def test_a_tree_that_is_not_monotone_has_a_probability(write):
    q = {"a": Rational(1, 3), "b": Rational(1, 5), "c": Rational(2, 7), "d": Rational(1, 2)}
    formula = "or", ("xor", refs("a", "b")), ("and", refs("a", "c"), ("not", refs("d")))
    events = {name: ("div", value.p, value.q) for name, value in q.items()}
    model = ss.read_model(write(tree(formula, events), "m.xml"))
    expected = sum(
        math.prod(q[e] if e in failed else 1 - q[e] for e in q)
        for failed in oracle.subsets(q)
        if ("a" in failed) != ("b" in failed) or (failed >= {"a", "c"} and "d" not in failed)
    )
    assert (model.unreliability(), model.availability()) == (expected, 1 - expected)
    for ask in model.failure_frequency, lambda: model.importance("birnbaum"), lambda: model.system:
        with pytest.raises(ss.InvalidInputError, match="The tree negates"):
            ask()


def test_a_negated_event_that_is_nearly_certain_keeps_its_digits(write):
    events = {"a": 0.5, "b": ("exponential", 1.0, T)}
    model = ss.read_model(write(tree(("and", refs("a"), ("not", refs("b"))), events), "m.xml"))
    assert math.isclose(model.unreliability(200), math.exp(-200) / 2, rel_tol=1e-15)
