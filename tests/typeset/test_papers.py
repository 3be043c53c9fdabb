"""What an author asks of a derivation: a width, no references, other letters, a label."""

import pickle
import re

import pytest
import sympy
from running import ROOT, compile_tex, needs_tex
from sympy import Eq, Function, ImmutableMatrix, IndexedBase, Integral, Rational, Sum, Symbol, oo
from sympy.abc import i, k, n, t, x, z

import sigsym as ss
from sigsym.typeset.derivation import derivation_of
from sigsym.typeset.environments import standalone
from sigsym.typeset.steps import Claim, Log
from sigsym.typeset.vocabulary import Given

Q = ss.RelativeQuality


def every_kind_of_step(label, size):
    h, rate, log = Function("h"), Symbol("lambda"), Log()
    run = ((1 - x) ** size * x).expand()
    matrix = ImmutableMatrix(size, size, lambda a, b: x if b == 0 else (1 - x) * int(b == a + 1))
    decay = sum(sympy.binomial(size, j) * sympy.exp(-j * rate * t) for j in range(1, size))
    log(Claim("List", name=(i, label, "works")), [(0, label, True), (1, (1, label), False)])
    log(Claim("Transfer", name=Symbol("M")), matrix, [x])
    log(Claim("Power", name=h(n)), sympy.MatMul(matrix[0, :], sympy.MatPow(matrix, n)), [x])
    log(Claim("Recur"), Eq(h(n), sum(x * (1 - x) ** j * h(n - j - 1) for j in range(size))), [x, h])
    log(Claim("Sum", name=Sum(h(n) * z**n, (n, 0, oo))), (1 - run * z) / (1 + run * z**2), [z, x])
    name = Function("I_BP")(i)
    claim = Claim(("Take ", Given(label), f" of {label}"), "A & B (1975)", name)
    log(claim, Integral(run, (x, 0, 1)), [x], at={i: label})
    log(Claim("Mean", name=Symbol("MTTF")), Integral(decay, (t, 0, oo)), [t])
    cells = [[Rational(a, b + 97) for b in range(size + 1)] for a in range(3 * size)]
    log(Claim("Tabulate", name=(IndexedBase("l")[Given(label)], *sympy.Range(size))), cells)
    log(Claim(("So it is positive for ", x > 0)))
    log(Claim("Set"), sympy.Union(*(sympy.Interval.open(2 * j, 2 * j + 1) for j in range(size))))
    cases = sympy.Piecewise((run, n > size), (0, True))
    log(Claim("Close", name=h(n)), Sum(run**k, (k, 0, n)) + sympy.sqrt(run) * cases, [x, k])
    log(Claim("Root", name=Symbol("x_0")), sympy.CRootOf(x ** (size + 2) + x - 3, 0))
    log(Claim("Sign"), sympy.Ge(run, 0), [x])
    log(Claim("Digits", name=h(1)), sympy.pi.evalf(8 * size) * 10**200)
    return derivation_of("The rest", log, None)


@needs_tex
def test_every_kind_of_step_fits_a_column(tmp_path):
    labels = {"pump_1": 3, "[a rather long name] " * 6: 7, "W%" * 60: 13}
    derivations = [every_kind_of_step(*pair) for pair in labels.items()]
    body = "\n\n".join(d.to_latex(width=245, label=f"e:{i}") for i, d in enumerate(derivations))
    assert "long expression" not in body
    compile_tex(standalone(body, 245), tmp_path)


def test_every_kind_of_step_prints_and_pickles():
    derivation = every_kind_of_step("<b>_1", 3)
    text, markdown = str(derivation), derivation.to_markdown()
    for line in ("h(n) = x h(n - 1) + x (1 - x) h(n - 2)", "9. So it is positive for x > 0\n"):
        assert line in text
    assert "I_BP(<b>_1) = " in text and "Marichal" not in text and "<b>" not in markdown
    assert pickle.loads(pickle.dumps(derivation)) == derivation
    assert (derivation.steps[8].value, derivation.steps[8].reference) == ((), "")


def test_a_users_symbol_that_stands_for_a_letter_is_escaped():
    log, size = Log(), Symbol("a%b")
    log(Claim(("It holds for ", n > 1), name=Function("h")(n)), size - 1, {n: size})
    derivation = derivation_of("A family", log, None)
    assert derivation.steps[0].caption == "It holds for a%b > 1"
    assert derivation.to_latex().count(r"\mathrm{a\%b}") == 3


def test_wide_difference_tables_are_shown_by_column():
    vector = ss.bridge().probability_signature(Q.symbolic(5))
    latex = vector.derive("domination", "table").to_latex(width=245)
    assert "Too large" not in latex and latex.count("next column") == 4


def test_references_can_be_dropped():
    derivation = ss.bridge().derive("signature")
    places = "Eq\\.|Section|Algorithm|Example|Proposition|Marichal"
    assert re.search(places, derivation.to_latex())
    assert not re.search(places, derivation.to_latex(references=False))


def test_letters_are_renamed_everywhere():
    names = {"h": "R", "x": "p", "n": "m", "s": r"\sigma", "φ": r"\varphi", "k": "k^*"}
    latex = ss.bridge().derive("has_full_degree").to_latex(names=names)
    latex += ss.bridge().derive("signature", "generating_function").to_latex(names=names)
    for part in (
        r"\varphi(\mathbf{p}) &= p_{1}\,p_{4} \amalg",
        r"R(p) &= 2\,p^{2}",
        r"(\mathcal{R}^{4} R')(p+1)",
        "The degree is $m$ exactly",
        r"\boldsymbol{\sigma} &=",
        r"\sigma_{k^*}\,p^{k^*}",
    ):
        assert part in latex
    formulas = re.findall(r"\$(.*?)\$|\\begin\{align\*\}(.*?)\\end", latex, re.S)
    assert not set("hxns") & set(re.sub(r"\\[a-zA-Z]+", "", "".join(map("".join, formulas))))


def test_the_differential_and_the_dual_are_not_letters():
    derivation = ss.bridge().domination().derive("signature", "integral")
    assert r"\,dt" in derivation.to_latex(names={"d": "a"})
    assert r"\mathbf{a}^D" in ss.bridge().domination().derive("dual").to_latex(
        names={"d": "a", "D": "E"}
    )


def test_users_labels_and_symbols_are_not_renamed():
    names = {"h": "R", "x": "p"}
    latex = ss.series(["h", "x", "hex"]).derive("reliability_polynomial").to_latex(names=names)
    assert r"R(\mathbf{p}) &= h\,\text{hex}\,x" in latex and "R(p) &= p^{3}" in latex
    h = Symbol("h")
    latex = ss.Signature([h * x, 1 - h * x]).derive("reliability_polynomial").to_latex(names=names)
    assert r"R(p) &= (2 - 2\,h\,x)\,p" in latex


def test_the_letters_of_the_dependent_case_are_renamed():
    derivation = ss.System("x1 (x2 | x3)").derive("probability_signature", q=Q.symbolic(3))
    latex = derivation.to_latex(names={"q": "w", "x": "p"})
    assert r"w(\{1,2\})" in latex and "w(A)" in latex and "q(" not in latex
    assert r"\boldsymbol{\tilde{p}}" in latex


@needs_tex
def test_an_equation_can_be_referred_to(tmp_path):
    derivation = ss.bridge().tail_signature().derive("reliability_polynomial", "table")
    body = derivation.to_latex(width=245, label="eq:h_1")
    body += derivation.to_latex(width=245, label={2: "eq:table", 3: "eq:d"})
    compile_tex(standalone(body, 245), tmp_path)
    numbers = re.findall(r"newlabel\{(.*?)\}\{\{(\d)\}", (tmp_path / "test.aux").read_text())
    assert numbers == [("eq:h_1", "1"), ("eq:table", "2"), ("eq:d", "3")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"width": "245pt"}, "number of points"),
        ({"width": 8.5}, "from 180"),
        ({"width": float("nan")}, "number of points"),
        ({"names": {"hx": "R"}}, "unknown letter 'hx'.* h, i, j"),
        ({"names": ["h"]}, "give a mapping"),
        ({"names": {"h": "$R$"}}, "without dollar"),
        ({"names": {"h": r"\mathbf{R"}}, "braces closed"),
        ({"names": {"h": ""}}, "give LaTeX"),
        ({"names": {"h": "y", "x": "y"}}, "h and x would both be y"),
        ({"names": {"x": "p"}}, "a symbol or a component of yours"),
        ({"label": "a}b"}, "ASCII letters"),
        ({"label": {99: "a"}}, "one of the steps 1, 2"),
        ({"label": {1: "a", 2: "a"}}, "same label"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.series(["p", 2]).derive("signature").to_latex(**options)


@needs_tex
def test_a_derivation_of_format_1_fits_a_column_too(tmp_path):
    stored = pickle.loads((ROOT / "tests/data/format-1-every-kind.pickle").read_bytes())
    old = [derivation for derivation, _ in stored["derivations"].values()]
    compile_tex(standalone("\n\n".join(d.to_latex(width=245) for d in old), 245), tmp_path)
    with pytest.raises(ss.InvalidInputError, match="derive it again"):
        old[0].to_latex(names={"h": "R"})


@pytest.mark.parametrize(
    "target", ["reliability_function", "reliability_polynomial", "signed_dominations", "dual"]
)
def test_indexed_states_are_derived_and_renamed_as_plain_ones(target):
    v = IndexedBase("x")
    indexed = ss.System(sympy.Min(v[1], sympy.Max(v[2], v[3]))).derive(target)
    plain = ss.System("x1 (x2 | x3)").derive(target)
    assert indexed.to_latex(names={"x": "p"}) == plain.to_latex(names={"x": "p"})
