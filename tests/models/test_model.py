import math
import pickle
import pickletools

import mpmath
import oracle
import pytest
import sympy
from open_psa_text import T, define, group, refs, tree
from running import ROOT
from sympy import Float, Rational, Symbol, exp

import sigsym as ss

t = Symbol("t")
EITHER, BOTH = ("or", refs("a", "b")), ("and", refs("a", "b"))


@pytest.fixture
def model(write):
    return lambda *parts, **options: ss.read_model(write(tree(*parts), "m.xml"), **options)


@pytest.fixture
def single(model):
    return lambda expression, *more: model(refs("a"), {"a": expression}, *more)


def is_right(got, expected):
    """To 15 digits. `expected` is a function, since it must run at a higher precision."""
    with mpmath.workdps(120):
        return got.is_Float and abs(mpmath.mpf(got) / expected() - 1) < 1e-15


def test_the_example_by_enumeration():
    model = ss.read_model(ROOT / "examples/models/feedwater.xml")
    pump = 1 - exp(-Rational(24, 5000))
    q = {"tank": Rational(1, 10**6), "turbine": 1 - Rational(98, 100) * exp(-Rational(24, 1000))}
    q |= {"A": pump * 19 / 20, "B": pump * 19 / 20, "AB": pump / 20}
    expected = sum(
        math.prod(q[e] if e in failed else 1 - q[e] for e in q)
        for failed in oracle.subsets(q)
        if "tank" in failed or failed >= {"turbine", "AB"} or failed >= {"turbine", "A", "B"}
    )
    for got in model.unreliability(24), model.system.unreliability(model.reliabilities(24)):
        assert is_right(got, lambda: mpmath.mpf(expected.evalf(40)))
    assert abs((model.unreliability(t).subs(t, 24) / expected).evalf(40) - 1) < 1e-30


def test_tiny_probabilities_keep_their_digits(model):
    tiny = model(BOTH, {"a": "1e-20", "b": ("exponential", "1e-30", T)})
    assert tiny.fixed == {}
    assert is_right(tiny.unreliability(3), lambda: mpmath.mpf("3e-50"))
    p = tiny.reliabilities(3)
    assert abs((1 - p["a"]) * 10**20 - 1) < 1e-15
    assert is_right(tiny.system.unreliability(p), lambda: mpmath.mpf("3e-50"))
    assert is_right(tiny.reliabilities("1e36")["b"], lambda: mpmath.exp(-(10**6)))
    assert tiny.unreliability(0) == 0


def test_decimals_give_floats_and_whole_numbers_exact_values(model, single):
    assert single("0.01").reliabilities() == {"a": Float("0.99", 15)}
    exact = model(EITHER, {"a": ("div", 1, 3), "b": ("exponential", 2, T)})
    assert exact.unreliability(1) == 1 - 2 * exp(-2) / 3
    assert is_right(exact.unreliability(0.5), lambda: 1 - 2 * mpmath.exp(-1) / 3)
    assert is_right(
        single(("exponential", 0.5, T)).unreliability(sympy.pi),
        lambda: 1 - mpmath.exp(-mpmath.pi / 2),
    )


def m(text):
    return mpmath.mpf(text)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (
            ("Weibull", 1234.5, 1.23456789, 10, T),
            lambda: -mpmath.expm1(-((990 / m("1234.5")) ** m("1.23456789"))),
        ),
        (("GLM", 0.25, 0.001, 0.003, T), lambda: m("0.25")),
        (("exponential", 0.5, 0.001, 0, T), lambda: 1 - mpmath.exp(-1) / 2),
        (("periodic-test", 0.001, 300, 50, T), lambda: -mpmath.expm1(-m("0.05"))),
        (("periodic-test", 0.001, 300, 100, T), lambda: -mpmath.expm1(-m("0.3"))),
        (("sub", 1, ("pow", 0.999999, 10**6)), lambda: 1 - m("0.999999") ** 10**6),
        (("histogram", 100, ("bin", 170, 0.1), ("bin", 200, 0.2)), lambda: m("0.13")),
        (("div", ("floor", ("log10", T)), 10.0), lambda: m("0.3")),
        (("ite", ("gt", T, 5), 0.125, ("log", 0)), lambda: m("0.125")),
        (("lognormal-deviate", -5, 0.5), lambda: mpmath.exp(m("-4.875"))),
    ],
)
def test_fifteen_digits(single, expression, expected):
    assert is_right(single(expression).unreliability(1000), expected)


@pytest.mark.parametrize("repair", ["0.05", "0.002"])
def test_tests_with_repair_against_their_markov_chain(single, repair):
    def expected():
        rate, mu = m("0.002"), m(repair)
        rates = mpmath.matrix([[-rate, 0, mu], [rate, 0, 0], [0, 0, -mu]])  # up, down, in repair
        test = mpmath.matrix([[1, 0, 0], [0, 0, 0], [0, 1, 1]])
        state = mpmath.expm(rates * 50) * mpmath.matrix([1, 0, 0])
        for length in 300, 300, 300, 50:
            state = mpmath.expm(rates * length) * test * state
        return 1 - state[0]

    assert is_right(
        single(("periodic-test", 0.002, repair, 300, 50, T)).unreliability(1000), expected
    )
    full = "periodic-test", 0.002, 0.5, repair, 300, 50, 0, 0, True, 1, 0, T
    assert is_right(single(full).unreliability(1000), expected)


@pytest.mark.parametrize(
    "expression",
    [
        ("Weibull", 1234.5, 1.23456789, 0, T),
        ("Weibull", 900, 1.5, 100, T),
        ("GLM", 0.1, 0.001, 0.003, T),
        ("periodic-test", 0.001, 300, 100, T),
        ("periodic-test", 0.001, 0.05, 300, 100, T),
        ("switch", ("case", ("and", ("gt", T, 60), ("leq", T, 400)), 0.5), 0.25),
        ("div", ("mean", *((f, ("div", T, 999)) for f in ("sinh", "cosh", "tanh"))), 2.0),
        ("min", ("mul", 0.001, ("mod", T, 300)), 0.2),
    ],
)
def test_a_symbolic_time_agrees_with_numbers(single, expression):
    model = single(expression)
    formula = model.unreliability(t)
    for time in 150, 400, 1111:
        assert abs(formula.subs(t, time).evalf(20) / model.unreliability(time) - 1) < 1e-14


def test_the_time_is_asked_for_only_where_it_matters(model):
    events = {"a": 0.5, "b": ("exponential", 0.1, T), "flag": 0}
    assert model(("or", refs("a"), ("and", refs("b", "flag"))), events).unreliability() == 0.5
    timed = model(EITHER, events)
    for time, message in [(None, "'b'.*time=8760"), (-1, "from 0 up"), ("soon", "not a number")]:
        with pytest.raises(ss.InvalidInputError, match=message):
            timed.unreliability(time)


def test_a_parameter_without_a_value_is_a_symbol(model):
    events = {"a": ("exponential", "rate", T), "b": ("mul", "twice", "q")}
    parameters = define("parameter", "rate"), define("parameter", "twice", 2.0)
    rate, q = sympy.symbols("rate q")
    got = model(BOTH, events, *parameters).unreliability(t)
    assert sympy.expand(got - 2 * q * (1 - exp(-rate * t))) == 0


def test_mixed_units_are_pointed_out(single):
    rate, time = (define(f'parameter unit="{u}"', u, 2) for u in ("years-1", "hours"))
    with pytest.warns(UserWarning, match="'hours', 'years-1' are mixed"):
        assert "'hours', 'years-1' are not converted" in single(0.5, rate, time).description
    with pytest.warns(UserWarning, match="'hours', 'years-1' are mixed"):
        single(("exponential", "years-1", '<system-mission-time unit="hours"/>'), rate)
    assert "units" not in single(0.5, time).description


def test_private_parameters_shadow_public_ones(model):
    inner = define("parameter", "q", 0.25) + define("basic-event", "b", "q").replace(
        ">", ' role="public">', 1
    )
    part = f'<define-component name="P" role="private">{inner}</define-component>'
    got = model(BOTH, {"a": "q"}, define("parameter", "q", 0.5), part).reliabilities()
    assert got == {"a": 0.5, "b": 0.75}


def test_flags(model, tmp_path):
    formula = "or", ("and", refs("a"), ("not", refs("off"))), ("and", refs("b", "on", "never"))
    events = {"a": 0.5, "b": 0.25, "off": "0.000E+00", "on": ("sub", 2, 1.0)}
    events["never"] = "exponential", 0, T
    flagged = model(formula, events)
    assert flagged.fixed == {"never": True, "off": True, "on": False}
    assert flagged.system == ss.System("a", ["a", "b"])
    assert flagged.system == ss.read(tmp_path / "m.xml", given=flagged.fixed)
    assert flagged.reliabilities() == {"a": 0.5, "b": 0.75}
    assert model(formula, events, given={"off": False, "never": False}).unreliability() == 0.25


@pytest.mark.parametrize(
    ("formula", "flag", "top", "why"),
    [
        (EITHER, 1, 1, "is certain"),
        (BOTH, 0, 0, "never occurs"),
        (("or", BOTH, ("not", refs("a"))), 1, 1, "is certain"),
    ],
)
def test_flags_that_make_the_top_constant(model, formula, flag, top, why):
    constant = model(formula, {"a": 0.5, "b": flag})
    assert constant.unreliability() == top and constant._has_numbers and repr(constant)
    with pytest.raises(ss.InvalidInputError, match=f"flags.*{why}"):
        constant.system  # noqa: B018


def test_a_tree_that_stays_non_monotone(model):
    negated = model(("and", refs("a"), ("not", refs("b"))), {"a": 0.5, "b": 0.5})
    assert negated == negated
    with pytest.raises(ss.InvalidInputError, match=r"negates 'b'.*given=.*probability 0 or 1"):
        negated.system  # noqa: B018
    assert negated.unreliability() == 0.25


@pytest.mark.parametrize(
    ("kind", "factors", "shares"),
    [
        ("beta-factor", [0.1], ["9/10", 0, "1/10"]),
        ("MGL", [0.1, 0.3], ["9/10", "35/1000", "3/100"]),
        ("MGL", [0.1, 0], ["9/10", "1/20", 0]),
        ("alpha-factor", [0.9, 0.07, 0.03], ["90/113", "7/113", "9/113"]),
        ("phi-factor", [0.7, 0.2, 0.1], ["7/10", "1/5", "1/10"]),
    ],
)
def test_common_causes(model, tmp_path, kind, factors, shares):
    """The third member is not in the tree, but takes its part in the common events."""
    common = model(BOTH, {}, group(kind, "abc", "Q", factors))
    events = ["a", "b", "[a b]", "[a c]", "[b c]", "[a b c]"]
    expected = {e: 1 - Rational(shares[e.count(" ")]) * Symbol("Q") for e in events}
    assert common.reliabilities() == {e: p for e, p in expected.items() if p != 1}
    for failed in oracle.subsets(common.system.components):
        works = not {"a", "b"} <= set("".join(failed))
        assert common.system.works(set(common.system.components) - failed) == works
    assert common.fixed == {} and ss.read(tmp_path / "m.xml") == ss.System("a | b")


@pytest.mark.filterwarnings("error")
def test_phi_factors_sum_to_one(model):
    with pytest.warns(UserWarning, match="group 'G'.*sum to 0.8,"):
        model(BOTH, {}, group("phi-factor", "ab", 0.1, [0.7, 0.1]))
    for factors in ([0.5, 0.5], [0.66667, 0.33334], ["phi", 0.1]):
        assert model(BOTH, {}, group("phi-factor", "ab", 0.1, factors)).system.n == 3


def test_members_that_are_fixed_or_given(model):
    assert model(BOTH, {}, group("MGL", "ab", 0, [0.1])).fixed == {"a": True, "b": True}
    down = model(BOTH, {}, group("MGL", "ab", 0.5, [0.5]), given={"a": False})
    assert down.unreliability() == 1 - 0.75**2
    pair = BOTH, {}, group("MGL", "ab", 0.5, [0.5])
    assert model(*pair, given={"[a b]": True}).unreliability() == 0.25**2
    assert model(*pair, given={"[a b]": False}).unreliability() == 1
    with pytest.raises(ss.InvalidInputError, match=r"given names '\[a c\]'"):
        model(*pair, given={"[a c]": True})


@pytest.mark.parametrize("truth", ['constant value="true"', 'bool value="true"', "true"])
def test_spellings_of_a_constant(model, truth):
    house = f'<define-house-event name="h"><{truth}/></define-house-event>'
    assert model(("and", refs("a"), '<event name="h"/>'), {"a": 0.5}, house).unreliability() == 0.5


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([group("gamma", "ab", 0.1, [0.1])], "unknown common-cause model"),
        ([group("MGL", "ab", 0.1, [0.1, 0.1])], "one <factor>"),
        ([group("MGL", "abc", 0.1, [0.1, 0.1]).replace('"3"', '"4"')], "levels '2', '4'"),
        ([group("MGL", "ab", 0.1, [1.5])], "above 1"),
        ([group("MGL", "ab", 0.1, [0.1]), group("MGL", "ac", 0.1, [0.1], "H")], "another"),
        ([group("MGL", "ab", 0.1, [0.1]), define("basic-event", "a", 0.2)], "another"),
        ([group("MGL", ["a", "b", *range(60)], 0.1, [0.1] * 61)], "limit components"),
    ],
)
def test_faults_in_groups(model, parts, message):
    with pytest.raises(ss.SigsymError, match=message):
        model(BOTH, {}, *parts).unreliability()


def doubling(operation, first, count=200):
    names = [f"p{i}" for i in range(count)]
    steps = [(operation, ("add", name, 1), ("sin", name), name) for name in names[1:]]
    return [define("parameter", *pair) for pair in zip(names, [*steps, first], strict=True)]


@pytest.mark.parametrize(
    ("expression", "more", "message"),
    [
        (('extern-function name="f"', 1), [], "<extern-function> is not supported"),
        (("Weibull", 1, 2, T), [], "has 3 arguments; it takes 4"),
        (("exponential", ("lognormal-deviate", 0.001, 3), T), [], "need a third, the level"),
        ("1,5", [], "not a number"),
        ("1e99999999", [], "exponent of at most"),
        (1.5, [], "above 1"),
        (("sub", 1, 1.5), [], "negative"),
        (("div", 1, 0.0), [], "division by zero"),
        (("sqrt", -1.0), [], "fractional power"),
        (("exponential", -1.0, T), [], "rate or a time is negative"),
        (("pow", 10, ("pow", 10, 10)), [], "beyond 1e1000"),
        (("pow", 9.0, ("pow", 9, ("pow", 9, 9))), [], "beyond 1e1000"),
        (("pow", ("div", 1, 3), 10**9), [], "too long"),
        (("exp", ("mul", -(10**9), ("log", 3))), [], "too long"),
        (("Weibull", ("log10", "x"), "x", 0, "1e900"), [], "too long"),
        (("cosh", ("add", "x", 10**17)), [], "beyond 1e1000"),
        (("exp", ("exp", ("exp", 100))), [], "beyond 1e1000"),
        (("pow", ("add", "x", "y", "z"), 900), [], "limit terms"),
        ("p", [define("parameter", "p", "q"), define("parameter", "q", "p")], "p -> q -> p"),
        ("p0", doubling("mul", 3.0), "beyond 1e1000"),
        ("p0", doubling("add", "x"), "too long"),
        (
            ('parameter name="p" unit="fit"',),
            [define('parameter unit="hours-1"', "p", 0.5)],
            "unit",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:.*are mixed")
def test_a_number_is_refused_when_it_is_needed(single, tmp_path, expression, more, message):
    faulty = single(expression, *more)
    assert faulty.system == ss.read(tmp_path / "m.xml") == ss.System("a")
    for ask in faulty.unreliability, faulty.reliabilities:
        with pytest.raises(ss.SigsymError, match=rf"m.xml, line \d+, .* of 'a': .*{message}"):
            ask(1)


def test_a_reliability_too_close_to_one_is_refused(single):
    remote = single(("exp", "-1e900"))
    assert 0 < remote.unreliability() < 1e-300
    with pytest.raises(ss.InvalidInputError, match="too close to write out"):
        remote.reliabilities()


def test_deep_expressions_need_no_recursion(single):
    chain = [define("parameter", f"p{i}", f"p{i + 1}") for i in range(3000)]
    deep = "<neg>" * 3000 + '<float value="0.25"/>' + "</neg>" * 3000
    model = single("p0", *chain, define("parameter", "p3000", deep))
    assert pickle.loads(pickle.dumps(model)).unreliability() == 0.25


def test_lifetimes(model):
    fan = ss.read_model(ROOT / "examples/models/fan.dft").lifetime()
    # With the supply, two pairs of fans fail at 11e-5, one at 9e-5, and all three at 15e-5.
    assert is_right(fan.mean(), lambda: 10**5 * (m(2) / 11 + m(1) / 9 - m(2) / 15))
    events = {"a": ("sub", 1, ("exp", ("neg", T))), "b": ("GLM", 0, 2, 0, T), "c": 0.5, "d": 0}
    cut_off = model(("or", BOTH, ("and", refs("c", "d"))), events)
    assert cut_off.lifetime().mean() == Rational(7, 6)
    worn = model(refs("a"), {"a": ("Weibull", 1234.5, 1.23456789, 10, T)}).lifetime().mean()
    assert is_right(worn, lambda: 10 + m("1234.5") * mpmath.gamma(1 + 1 / m("1.23456789")))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([{"a": 0.5}], "does not depend on the time"),
        ([{"a": ("GLM", 0, 1, "mu", T)}], "is repaired"),
        ([{"a": ("GLM", 0.1, 1, 0, T)}], "failed at the start"),
        ([{"a": ("periodic-test", 1, 2, 3, T)}], "is repaired"),
        ([{}, group("MGL", "ab", ("exponential", 1, T), [0.1])], "common-cause"),
    ],
)
def test_events_without_a_law(model, parts, message):
    with pytest.raises(ss.InvalidInputError, match=f"no law.*{message}"):
        model(refs("a"), *parts).lifetime()


def test_files_without_numbers(model):
    graph = ss.read_model(ROOT / "examples/models/bridge.csv", given={3: True})
    assert graph.system == ss.bridge().given({3: True}) and graph.fixed == {}
    for bare in graph, model(EITHER, {"a": 0.5}):
        for ask in bare.unreliability, bare.reliabilities, bare.lifetime:
            with pytest.raises(ss.InvalidInputError, match="there is no probability for"):
                ask()
    with pytest.raises(ss.InvalidInputError, match="unknown option 'tops'"):
        model(EITHER, tops="top")


def test_a_model_is_a_value(model, write, tmp_path):
    first = model(
        EITHER, {"a": "0.10", "b": ("exponential", "r", T)}, define("parameter", "r", 0.5)
    )
    data = pickle.dumps(first)
    (tmp_path / "m.xml").unlink()
    same = ss.read_model(write("toplevel x; x or b a; b lambda=5e-1; a prob=.1;"))
    assert {first, same, pickle.loads(data)} == {first}
    assert pickle.loads(data).unreliability(2) == first.unreliability(2)
    assert first != model(BOTH, {"a": 0.1, "b": ("exponential", 0.5, T)})
    assert first != model(EITHER, {"a": 0.1, "b": ("exponential", 0.6, T)})
    named = {text for _, text, _ in pickletools.genops(data) if str(text).startswith("sigsym")}
    assert named == {"sigsym._stored"}
    first.fixed["a"] = True
    assert first.fixed == {}
    with pytest.raises(AttributeError):
        first.description = ""


def test_the_description_is_shown_as_text(write):
    odd = ss.read_model(write('toplevel "a_$%"; "a_$%" or b c;'))
    assert repr(odd) == "<Model of 2 components: a Galileo fault tree with top gate a_$%>"
    assert r"a\_\$\%" in odd._repr_latex_()
