"""A user's program for version 0.2.0. It uses each name and flag that is new, and is never edited.

It runs as a script in an empty folder. The expected values follow by hand from the states of the
three-component system x1 (x2 | x3), whose reliability is 2 x² - x³, or of one as small.
"""

import contextlib
import io
import runpy
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy
import pandas
import sympy
from matplotlib.figure import Figure
from sympy import Rational as R
from sympy import exp, stats

import sigsym as ss

a, i, n, u, v, x, z, theta = sympy.symbols("a i n u v x z theta")
t = sympy.Symbol("t", positive=True)
S = ss.System("x1 (x2 | x3)")
SIGNATURE = (R(1, 3), R(2, 3), 0)
TAIL = (1, R(2, 3), 0, 0)
TYPES = {"valve": [1], "pump": [2, 3]}
LAW = stats.Exponential("T", 1)
FILES = {
    "rates.dft": """toplevel "Top";
        "Top" or a "Both" flag;
        "Both" and b c;
        a lambda=1; b lambda=1; c lambda=1; flag prob=0;""",
    "plain.dft": """toplevel "Top";
        "Top" or a "Both";
        "Both" and b c;
        a prob=0.1; b prob=0.5; c prob=0.2;""",
}
ROUND_OFF = 1e-13


def is_same(first, second):
    return sympy.simplify(first - second) == 0


def is_near(first, second):
    return abs(first - second) < ROUND_OFF


def refusal(function, *arguments):
    try:
        function(*arguments)
    except ss.SigsymError as error:
        return error
    raise AssertionError("it was not refused")


def use_designs():
    vectors = [
        ss.Signature(SIGNATURE),
        ss.TailSignature(TAIL),
        ss.Domination([0, 2, -1]),
        ss.PathCounts([0, 0, 2, 1]),
    ]
    for design in (S, *vectors):
        assert tuple(design.cumulative_signature()) == (0, R(1, 3), 1, 1)
        assert design.minimal_signature() == (0, 2, -1)
        assert design.maximal_signature() == (1, 1, -1)
        assert design.preserves(ageing="IFR")  # x h' / h = (4 - 3 x) / (2 - x) falls
        assert not design.preserves("DFR")
        assert design.derive(target="preserves", ageing="IFR").result
        working = design.derive("signature", method=None, q=None, types=None)
        assert working.result == SIGNATURE
        life = design.lifetime(distribution=LAW, digits=15, copula=ss.Copula.fgm(3, theta))
        assert is_same(life.mean(), R(2, 3) - theta / 60)


def use_symbolic_vectors():
    mixed = ss.mixture(designs=[ss.series(2), ss.parallel(2)], weights=[a, 1 - a])
    assert mixed == (a, 1 - a)
    slopes = [
        (mixed, (1, -1)),
        (mixed.tail_signature(), (0, -1, 0)),
        (mixed.domination(), (-2, 2)),
        (mixed.path_counts(), (0, -2, 0)),
    ]
    for vector, slope in slopes:
        assert vector.free_symbols == {a}
        assert tuple(vector.diff(a)) == slope
    assert tuple(sympy.lambdify(a, mixed)(0.25)) == (0.25, 0.75)
    assert sympy.Poly(S.domination(), x).all_coeffs() == [2, -1]
    assert ss.bridge().signature().residual(i=2) == (R(3, 4), R(1, 4), 0)


def use_systems():
    assert S.given(states={2: False}) == ss.series([1, 3])
    assert S.relabel(mapping={1: 3, 3: 1}) == ss.System("x3 (x1 | x2)")
    assert tuple(S.failure_counts(up_to=2)) == (0, 1, 3)
    assert ss.k_out_of_n(k=1, parts=3, kind="F") == ss.series(3)
    assert "tikzpicture" in S.to_tikz()
    assert r"\documentclass" in S.to_tikz(standalone=True)


def use_importance():
    # At p = 1/2 the risk is 5/8. It is 1 if the first has failed, and 1/4 if it works.
    of_first = {
        "birnbaum": R(3, 4),
        "improvement_potential": R(3, 8),
        "criticality": R(3, 5),
        "risk_achievement_worth": R(8, 5),
        "risk_reduction_worth": R(5, 2),
        "fussell_vesely": R(4, 5),
    }
    for measure, expected in of_first.items():
        assert S.importance(measure=measure, p="1/2")[1] == expected
    ax = Figure().subplots()
    assert ss.plot_importance(values=S.importance("birnbaum"), ax=ax, most=2) is ax


def use_comparisons():
    result = ss.compare(ss.series(2), ss.parallel(2))
    assert isinstance(result, ss.Comparison)
    assert result.precedence == R(5, 6)
    assert result.derive(target="precedence").result == R(5, 6)
    for order in ("stochastic", "hazard_rate", "reversed_hazard_rate", "likelihood_ratio"):
        assert getattr(result.lifetimes, order) == "<"
    mixed = ss.mixture([ss.series(3), ss.parallel(3)], [a, 1 - a])
    assert ss.ordered_when(a=S, b=mixed, order="stochastic") == sympy.Interval(0, R(1, 3))


def use_copulas():
    both = ss.series(2)
    fgm = both.distortion(copula=ss.Copula.fgm(n=2, theta=theta), x=x)
    assert is_same(fgm, x**2 * (1 + theta * (1 - x) ** 2))
    assert both.distortion(ss.Copula.clayton(n=2, theta=1), "1/2") == R(1, 3)
    assert both.distortion(ss.Copula.gumbel(n=2, theta=2), x) == x ** sympy.sqrt(2)
    together = ss.Copula(expression=sympy.Min(u, v), symbols=[u, v])
    assert ss.parallel(2).distortion(together, x) == x


def use_dependence():
    # In both models the components fail in the order of exponential lives of the rates 1, 2, 3.
    t1, t2, t3 = times = sympy.symbols("t1:4")
    frailty = (1 + t1 + 2 * t2 + 3 * t3) ** -2
    for q in (
        ss.RelativeQuality.from_survival_function(expression=frailty, symbols=times),
        ss.RelativeQuality.load_sharing(rate=lambda j, left: R(j, len(left)), components=3),
    ):
        assert S.probability_signature(q) == (R(1, 6), R(5, 6), 0)
        assert tuple(S.subsignature(subset={1}, q=q)) == (R(5, 12),)
        joint = ss.joint_signature(a=S, b=ss.parallel(3), q=q)
        assert joint == sympy.Matrix([[0, 0, R(1, 6)], [0, 0, R(5, 6)], [0, 0, 0]])
    assert tuple(S.subsignature({2, 3})) == (0, R(1, 3))
    assert ss.joint_signature(ss.series(2), ss.parallel(2)) == sympy.Matrix([[0, 1], [0, 0]])


def use_lifetimes():
    life = S.lifetime(sympy.Lambda(t, exp(-t)))
    assert isinstance(life, ss.Lifetime)
    assert life.derive(target="mean").result == R(2, 3)
    assert ss.series(2).lifetime(LAW).mean_residual_life(t=3) == R(1, 2)
    draws = life.sample(size=4000, seed=1)
    assert draws.shape == (4000,)
    assert abs(draws.mean() - 2 / 3) < 0.05  # over five standard errors
    assert (draws == life.sample(4000, seed=1)).all()


def use_tables_of_types():
    table = S.survival_signature(TYPES)
    entries = [[0, 0, 0], [0, 1, 1]]
    assert S.derive("survival_signature", types=TYPES).result == table
    assert ss.SurvivalSignature.from_rows(rows=table.rows()) == table
    assert sympy.Matrix(table) == sympy.Matrix(entries)
    assert numpy.array(table).tolist() == entries
    assert numpy.array(table, float).tolist() == entries
    frame = pandas.DataFrame(table)
    assert list(frame.columns) == ["valve", "pump", "probability"]
    assert list(frame["probability"]) == [0, 0, 0, 0, 1, 1]
    life = table.lifetime(distributions={"valve": exp(-2 * t), "pump": LAW}, digits=15)
    assert life.mean() == R(2, 3) - R(1, 4)


def use_prediction():
    # After a uniform prior the valve is Beta(5, 1), and two pumps of Beta(2, 3) fail with 2/5.
    table = S.survival_signature(TYPES)
    tests = {"valve": [6, 7, 8, 9], "pump": [3, 4, 7]}
    assert table.predict(tests=tests, t=5, prior=(1, 1)) == R(5, 6) * R(3, 5)
    assert table.predict_npi(tests=tests, t=5) == (R(4, 5) * R(2, 5), R(7, 10))
    assert table.predict_range(tests=tests, t=5, strength=2, mean="1/2") == (R(1, 2), R(1, 2))
    curve = table.predict(tests, [5])
    assert curve.tolist() == [0.5]
    assert curve.times.tolist() == [5]


def use_estimates():
    # The bounds fail for one seed in a million.
    options = {"samples": 2000, "seed": 1, "confidence": 0.999999}
    with ThreadPoolExecutor(1) as pool:
        estimate = S.estimate_signature(**options, executor=pool)
        by_type = S.estimate_survival_signature(types=TYPES, **options, executor=pool)
    assert isinstance(estimate, ss.Estimate)
    assert estimate == S.estimate_signature(**options)
    assert abs(estimate.value.at(1) - R(1, 3)) < R(1, 10)
    for lower, true, upper in zip(estimate.lower, TAIL, estimate.upper, strict=True):
        assert lower <= true <= upper
    lower, middle, upper = estimate.reliability(p="1/2")
    assert lower <= R(3, 8) <= upper
    assert lower <= middle <= upper
    assert by_type.value == S.survival_signature(TYPES)  # each cell is 0 or 1


def use_families():
    # It fails once two neighbours have failed.
    def step(run, works):
        return run if run == 2 else 0 if works else run + 1

    own = ss.Family.from_automaton(start=0, step=step, works=lambda run: run < 2)
    for family in (own, ss.consecutive_k_out_of_n(2, n)):
        assert isinstance(family, ss.Family)
        assert family.n == n
        assert family.at(n=3) == ss.System("x2 | x1 x3")
        at_three = [
            (family.signature(i=i), R(2, 3)),
            (family.tail_signature(i=i), R(1, 3)),
            (family.domination(i=i), 1),
            (family.path_counts(i=i), 3),
            (family.reliability_polynomial(x=x), x + x**2 - x**3),
        ]
        for formula, expected in at_three:
            assert is_same(formula.subs({n: 3, i: 2}).doit(), expected)
        h = sympy.Function("h")
        assert is_same(family.recurrence(x=x).rhs, x * h(n - 1) + x * (1 - x) * h(n - 2))
        assert family.derive(target="recurrence").result == family.recurrence()
    assert is_same(ss.series(n).generating_function(x=x, z=z, of="reliability"), 1 / (1 - x * z))


def write_files():
    for name, text in FILES.items():
        Path(name).write_text(text, "utf-8")


def use_models():
    write_files()
    model = ss.read_model(path_or_paths="rates.dft")
    assert isinstance(model, ss.Model)
    assert "Galileo" in model.description
    assert model.fixed == {"flag": True}
    assert model.system == ss.System("a (b | c)")
    assert model.reliabilities(time=t) == dict.fromkeys("abc", exp(-t))
    assert is_same(model.unreliability(time=t), 1 - 2 * exp(-2 * t) + exp(-3 * t))
    assert is_near(model.lifetime().mean(), 2 / 3)
    assert is_near(ss.read_model("plain.dft").unreliability(), 1 - 0.9 * 0.9)
    options = {"format": "galileo", "encoding": "utf-8"}
    spared = ss.read_model("plain.dft", given={"b": False}, **options)
    assert is_near(spared.unreliability(), 1 - 0.9 * 0.8)
    assert ss.read("plain.dft", given={"b": False}) == ss.series(["a", "c"])


def use_latex():
    working = S.domination().derive("reliability_polynomial")
    text = working.to_latex(width=245, references=False, names={"h": "R"}, label="eq:R")
    assert "R(x)" in text
    assert r"\label{eq:R}" in text
    text = ss.table({"S": S}).to_latex(booktabs=True, caption="Designs", label="tab:S")
    for part in (r"\toprule", r"\caption{Designs}", r"\label{tab:S}"):
        assert part in text


def use_errors():
    invalid = refusal(ss.Copula.fgm, 2, 3)
    assert isinstance(invalid, ss.InvalidInputError)
    assert isinstance(invalid, ValueError)
    too_large = refusal(ss.parallel(60).reliability_function)
    assert isinstance(too_large, ss.TooLargeError)
    assert "sigsym.limits.terms" in str(too_large)
    for error in (invalid, too_large):
        assert str(error)
        assert error.args == (str(error),)
    for kind in (ss.SigsymError, ss.InvalidInputError, ss.TooLargeError):
        own = kind("the user's own words")
        assert str(own) == "the user's own words"
        assert own.args == ("the user's own words",)


def command(*arguments):
    output = io.StringIO()
    sys.argv = ["sigsym", *arguments]
    with contextlib.redirect_stdout(output):
        try:
            runpy.run_module("sigsym", run_name="__main__")
        except SystemExit as end:
            assert not end.code
    return output.getvalue()


def use_command():
    write_files()
    assert "(1, 0)" in command("plain.dft", "--given", "b=failed")
    assert "0.7791165" in command("rates.dft", "--time", "1.0")  # 1 - 2 / e² + 1 / e³
    assert "3/5" in command("x1 (x2 | x3)", "--importance", "criticality")
    assert "500 samples" in command("x1 (x2 | x3)", "--estimate", "500", "--seed", "1")


if __name__ == "__main__":
    for use in [thing for name, thing in globals().items() if name.startswith("use_")]:
        use()
    print("all is as it was")
