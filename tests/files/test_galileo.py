import math

import pytest
from scipy import stats
from sympy import Rational, Symbol, exp

import sigsym as ss

TREE = """toplevel "T";
"T" or "a" "G";
"G" 3of4 "b" "c" "d" "e";
""" + "".join(f'"{name}" lambda=0.002 dorm=0;\n' for name in "abcde")
SYSTEM = ss.series(["a", ss.k_out_of_n(2, list("bcde"))])
SPELLINGS = {
    "quoted": TREE,
    "bare": TREE.replace('"', "").replace("3of4", "vot3"),
    "capitals": TREE.replace("toplevel", "TopLevel").replace(" or", " OR").replace("of", "OF"),
    "one line": TREE.replace("\n", " ").replace("=", " = "),
    "comments": "/* a;\n'b' */ " + TREE.replace(";\n", '; // "x" pand y;\r\n').replace("4 ", "4\n"),
    "top last": "\n".join(reversed(TREE.splitlines())),
    "no top": TREE.split("\n", 1)[1],
    "no semicolons": TREE.replace(";", ""),
    "no events": TREE.split('"a" lambda')[0],
    "from Word": TREE.replace('"T"', "“T”").replace(" ", "\t"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_spellings(write, spelling, encoding):
    assert ss.read(write(SPELLINGS[spelling].encode(encoding))) == SYSTEM


def test_names_in_quotes_may_hold_anything(write):
    path = write('toplevel "T";\n"T" and "a; b" "or" "//" G; G or spare x\';')
    assert set(ss.read(path).components) == {"a; b", "or", "//", "spare", "x'"}
    assert ss.read(path, top="G").n == 2


def test_numbers_and_parameters(write):
    text = """param x; param half = 1/2; toplevel T; T and a b c on;
    a lambda=2*x dorm=x; b prob=-(1 - 3^2 * half^2)/ 5 cov=1 repl=1 res=0.0E+00; c prob=1e-1;
    on prob=1; off lambda=0.0;"""
    model, x = ss.read_model(write(text)), Symbol("x")
    assert model.fixed == {"on": False}
    assert model.unreliability(3) == (1 - exp(-6 * x)) / 40
    assert model.reliabilities(3)["b"] == Rational(3, 4)
    assert ss.read_model(write(text.replace("c on", "c off"))).unreliability() == 0


@pytest.mark.parametrize(
    "numbers",
    ["prob=0.1 repair=2", "lambda=1 cov=0.9", "shape=2", "lambda=1 prob=0.5", "dorm=0"],
)
def test_other_attributes_are_refused_when_the_number_is_needed(write, numbers):
    model = ss.read_model(write(f"toplevel T; T or a b; a prob=0.1;\nb {numbers};"))
    assert model.system == ss.System("a b")
    with pytest.raises(ss.InvalidInputError, match=r"line 2.*'b'.*not supported"):
        model.unreliability(1)


@pytest.mark.parametrize(
    ("numbers", "law", "remark"),
    [
        ("lambda=0.5 phases=3", stats.erlang(3, scale=2), ""),
        ("shape=1.5 rate=4", stats.weibull_min(1.5, scale=4), "rate= is the scale"),
        ("mean=1 stddev=0.5", stats.lognorm(0.5, scale=math.e), "lifetime's logarithm"),
    ],
)
def test_laws_as_storm_defines_them(write, numbers, law, remark):
    model = ss.read_model(write(f"toplevel T; T and a b; a {numbers} dorm=0; b prob=0.25;"))
    assert float(model.unreliability(3)) == pytest.approx(law.cdf(3) / 4, rel=1e-13)
    assert remark in model.description
    repaired = ss.read_model(write(f"toplevel a; a {numbers} repair=2;"))
    assert float(repaired.availability()) == pytest.approx(law.mean() / (law.mean() + 0.5))


def test_repair_and_laws_with_parameters(write):
    model = ss.read_model(write("param m; toplevel T; T and a b; a lambda=1 repair=m; b prob=1;"))
    m = Symbol("m")
    assert (model.unreliability(2) - (1 - exp(-2 - 2 * m)) / (1 + m)).simplify() == 0
    erlang = ss.read_model(write("param m; toplevel a; a lambda=m phases=2;"))
    assert (erlang.reliabilities(1)["a"] - (1 + m) * exp(-m)).simplify() == 0


@pytest.mark.parametrize(
    "numbers", ["lambda=1 phases=2.5", "lambda=-1 phases=2", "mean=0 stddev=0", "rate=0 shape=1"]
)
def test_a_parameter_out_of_range_is_refused_when_the_number_is_needed(write, numbers):
    model = ss.read_model(write(f"toplevel T; T or a b; a prob=0.1;\nb {numbers};"))
    with pytest.raises(ss.InvalidInputError, match=r"line 2, in the probability of 'b': .* is not"):
        model.unreliability(1)


@pytest.mark.parametrize("value", ["0,1", "1..2", "(1", "1)", "1)+(2", "2*", "2x", "inf", "1e"])
def test_values_that_are_not_numbers(write, value):
    with pytest.raises(ss.InvalidInputError, match="not a number"):
        ss.read_model(write(f"toplevel a; a prob={value};")).unreliability()


@pytest.mark.parametrize("kind", ["pand", "por<", "wsp", "CSP", "seq", "fdep", "pdep=0.2", "mutex"])
def test_a_dynamic_gate_is_refused_by_name_wherever_it_stands(write, kind):
    with pytest.raises(ss.InvalidInputError, match=f"line 9: 'D' is a dynamic gate .{kind[:4]}"):
        ss.read(write(f'{TREE}"D" {kind} "a" "b";'))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3of4", "3of5", "line 3: the 3of5 gate 'G' has 4 inputs"),
        ("3of4", "vot5", "has 4 inputs"),
        ("3of4", "vot0", "has 4 inputs"),
        ("3of4", "xor", "type 'xor'"),
        ('"G";', '"G"', "line 2: '3of4' stands among the inputs"),
        ('"a" "G"', '"a", "G"', "',' stands among the inputs"),
        ('"G";', '"g";', "undefined; write 'G'"),
        ('"G";', '"G" "f";', "'f' of 'T' is undefined"),
        ('"e";', '"T";', "cycle, T -> G -> T"),
        ('"b" lambda', '"a" lambda', "line 5: 'a' is already defined"),
        ('0;\n"b"', '0\n"b"', "line 4.*';'"),
        ("dorm=0", "repl=2", "replicated"),
        ('level "T"', 'level "U"', "top level 'U' is not defined"),
        ('"G";', '"G;', "line 2: .* not closed"),
    ],
)
def test_faults(write, old, new, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.read(write(TREE.replace(old, new, 1)))


@pytest.mark.parametrize("inputs", ["a, b", "a,b", "'a b' c", "(a b)", "a !b", "a G\nG 2/3 b c d"])
def test_other_notations_are_not_taken_for_undeclared_events(write, inputs):
    with pytest.raises(ss.InvalidInputError, match="stands among the inputs"):
        ss.read(write(f"toplevel T; T or {inputs};"))


def test_the_limit_on_nesting(write, limit):
    limit("nesting", 50)
    with pytest.raises(ss.TooLargeError, match="nesting"):
        ss.read_model(write(f"toplevel a; a prob={'(' * 60}1{')' * 60};"))
