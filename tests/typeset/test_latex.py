from functools import partial

import pytest
import sympy
from running import compile_tex, needs_tex, python
from sympy import stats

import sigsym as ss
from sigsym import RelativeQuality as Q
from sigsym.conversions.methods import METHODS
from sigsym.typeset.environments import standalone

a, b = sympy.symbols("alpha b_1", positive=True)
LABELS = [
    "a_b",
    "50%",
    "R&D #1",
    "Kühler",
    r"\input{x}$^~<|>",
    "насос",
    "λ",
    "a rather long name " * 6,
]
ODD = ss.series([LABELS[0], ss.parallel([ss.series(LABELS[1:4]), ss.series(LABELS[4:])])])
DESIGNS = {
    "bridge": ss.bridge,
    "one": lambda: ss.series(1),
    "twelve": lambda: ss.consecutive_k_out_of_n(2, 12),
    "large": lambda: ss.consecutive_k_out_of_n(3, 130),
    "symbolic": lambda: ss.Signature([a, b, 0, 1 - a - b]),
    "dependent": lambda: ss.bridge().probability_signature(Q.symbolic(5)),
    "rates": lambda: ss.bridge().probability_signature(Q.exponential([a, 1, 1, 1, 1])),
}
slow = partial(pytest.param, marks=pytest.mark.slow)
widths = pytest.mark.parametrize("width", [245, slow(None), slow(180)])


def compile_all(derivations, folder, width):
    body = "\n\n".join(d.to_latex(width=width) for d in derivations)
    compile_tex(standalone(body, width), folder)


@needs_tex
@widths
@pytest.mark.parametrize(
    "name", [slow(name) if name in ("rates", "large") else name for name in DESIGNS]
)
def test_every_method_compiles_inside_the_margins(tmp_path, name, width):
    design, derivations = DESIGNS[name](), []
    for (source, target), methods in METHODS.items():
        vector = getattr(design, source)()
        for method in (None, *methods):
            derivations.append(vector.derive(target, method))
            assert derivations[-1].result == getattr(design, target)()
        others = (
            ("dual", "generating_function", "has_full_degree") if target == "domination" else ()
        )
        derivations += map(vector.derive, others)
    compile_all(derivations, tmp_path, width)


@needs_tex
@widths
def test_expansions_and_dependent_cases_compile(tmp_path, width):
    targets = [
        "structure_function",
        "reliability_function",
        "reliability_polynomial",
        "dual",
        "signature",
    ]
    systems = [ss.bridge(), ODD, ss.series(80), ss.k_out_of_n(4, 9), ss.series(1)]
    derivations = [system.derive(target) for system in systems for target in targets]
    derivations.append(ss.parallel(400).derive("signature"))
    numeric = Q.independent(
        [stats.LogNormal("A", 0, 1), *[stats.Exponential("B", 1)] * 4], digits=8
    )
    for q in (
        Q.symbolic(5),
        Q.exponential([1, 2, 3, 4, 5]),
        Q.exponential(sympy.symbols("l:5")),
        numeric,
    ):
        derivations += [
            ss.bridge().derive("probability_signature", m, q=q) for m in (None, "integral")
        ]
    derivations.append(ss.bridge().derive("q_structure_function", q=Q.symbolic(5)))
    derivations.append(
        ss.parallel(LABELS[:4]).derive("probability_signature", q=Q.symbolic(LABELS[:4]))
    )
    compile_all(derivations, tmp_path, width)


@needs_tex
def test_standalone_documents(tmp_path):
    compile_tex(ODD.derive("signature").to_latex(standalone=True), tmp_path)
    designs = dict(zip(LABELS, (ss.k_out_of_n(k, 2 * k) for k in range(1, 9)), strict=True))
    table = ss.table(designs, ["signature", "reliability_polynomial"])
    compile_tex(table.to_latex(standalone=True), tmp_path)
    compile_tex(ss.table(ss.coherent_systems(5)).to_latex(standalone=True), tmp_path)
    formula = " ".join(f"(x{i} | x{i + 1})" for i in range(1, 300))
    compile_tex(
        python("-m", "sigsym", formula, "--format", "latex", "--standalone").stdout, tmp_path
    )


def test_notation():
    latex = ss.bridge().derive("tail_signature", "reflection").to_latex()
    for part in (
        r"\amalg",
        r"\overline{S}_k",
        "R^{5} h",
        r"2\,x^{2} + 2\,x^{3} - 5\,x^{4} + 2\,x^{5}",
    ):
        assert part in latex
    assert r"\usepackage" not in latex


def test_labels_stay_text():
    latex = ODD.derive("structure_function").to_latex()
    for part in (r"\mathrm{a\_b}", r"\mathrm{50\%}", r"\mathrm{R\&D\ \#1}", r"\text{Kühler}"):
        assert part in latex
    assert r"\input" not in latex
    markdown = ss.table({"<b>|*": ss.series(1)}).to_markdown()
    assert r"| &lt;b&gt;\|\* |" in markdown


def test_plain_text_and_markdown():
    derivation = ss.Signature([0, 1, 0]).derive("domination", "table")
    assert "\n      0\n           3\n      3        -2\n          -3\n      0\n" in str(derivation)
    assert "\\" not in str(derivation)
    assert derivation.to_markdown().count("$$") == 2 * len(derivation.steps)


def test_a_step_too_large_to_show_says_so():
    derivation = ss.parallel(70).derive("signature", "table")
    assert derivation.result == (0,) * 69 + (1,)
    assert "too large to show" in derivation.steps[0].caption
    for text in (str(derivation), derivation.to_latex(), derivation.to_markdown()):
        assert text.count("Too large to show") == 3


def test_steps_keep_clear_of_the_users_x_and_t():
    x, t, z = sympy.symbols("x t z")
    steps = ss.Signature([x * t, 1 - x * t]).domination().derive("signature", "integral").steps
    assert steps[-2].value == sympy.expand(2 * x * t * z + (1 - x * t) * z**2)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["sig"], {}, "unknown target 'sig'.*'signature'"),
        (["dual", "table"], {}, "leave out method"),
        (["probability_signature"], {}, "give it q="),
        (["signature"], {"q": Q.symbolic(5)}, "leave out q="),
    ],
)
def test_bad_requests(arguments, options, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.bridge().derive(*arguments, **options)
