"""Everything that version 0.2.0 could pickle and 0.1.0 could not, and questions to ask of it.

Run with that version installed, this script wrote `format-2-every-kind.pickle`. For each name the
file holds a pickle of its own, so that one which fails hides no other, and the object's text.
"""

import contextlib
import pickle
import sys
import tempfile
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import scipy.stats
import sympy
from sympy import Integral, Interval, Lambda, Max, Min, Piecewise, Rational, exp, log, sqrt, stats

import sigsym as ss
from sigsym import RelativeQuality as Q

PROTOCOL = 4
a, t, s = sympy.symbols("a t s", positive=True)
i, k, n, u, v, w, x = sympy.symbols("i k n u v w x")
t1, t2, t3 = TIMES = sympy.symbols("t1:4")
HALF = Rational(1, 2)
LONG_SHAPE = Rational(12345679, 10**7)
SYSTEM = ss.System("x1 (x2 | x3)")
TYPES = {"valve": [1], "pump": [2, 3]}
TESTS = {"valve": [6, 7, 8, 9], "pump": [3, 4, 7]}
A, B = stats.Exponential("A", 1), stats.Exponential("B", 2)

# By name, a function that makes the object.
MAKERS = {}


def add(group, makers):
    MAKERS.update({f"{group}/{name}": make for name, make in makers.items()})


def table():
    return SYSTEM.survival_signature(TYPES)


def with_density(density, end=sympy.oo):
    return stats.ContinuousRV(s, density, Interval(0, end))


LAWS = {
    "exponential": stats.Exponential("T", a),
    "long shape": stats.Weibull("T", 2, LONG_SHAPE),
    "fitted gamma": stats.Gamma("T", 2.3471928374, 1.71),
    "lognormal": stats.LogNormal("T", 0, 1),
    "beta": stats.Beta("T", HALF, 2),
    "Frechet": stats.Frechet("T", 3, 1, Rational(1, 4)),
    "Gompertz": stats.Gompertz("T", 1, HALF),
    "Lomax": stats.Lomax("T", 3, 1),
    "symbolic uniform": stats.Uniform("T", 0, a),
    "uniform sum": stats.UniformSum("T", 3),
    "noncentral beta": stats.BetaNoncentral("T", 2, 3, 1),
    "density in pieces": with_density(Piecewise((HALF, s < 1), (HALF / 2, True)), 3),
    "density with a closed tail": with_density(exp(-1 / s) / s**3),
    "density alone": with_density(2 / (sympy.pi * (1 + s**2))),
    "closed sum": A + B,
    "open sum": stats.Weibull("W", 1, 2) + A,
    "moved": 2 * A + Rational(1, 4),
    "typed": 1 / (1 + t + t**3),
    "typed with a symbol": Lambda(t, (exp(-t) + exp(-a * t**2)) / 2),
    "typed with Max": Max(0, 1 - t**2 / 4),
    "typed with floats": Piecewise((1, t < 0.3), (exp(-(((t - 0.3) / 7.1) ** 1.7)), True)),
    "removable": log(1 + t) / t,
    "rate": exp(-Integral(1 + s, (s, 0, t))),
    "undefined": sympy.Function("Fbar"),
    "undefined rate": Lambda(t, exp(-Integral(sympy.Function("rate")(s), (s, 0, t)))),
    "SciPy as a formula": scipy.stats.lognorm(0.5),
    "SciPy by name": scipy.stats.exponweib(2, 1.3),
}
add("law", {name: partial(SYSTEM.lifetime, law) for name, law in LAWS.items()})

COPULAS = {
    "fgm": partial(ss.Copula.fgm, 3, -HALF),
    "clayton": partial(ss.Copula.clayton, 3, 1.3),
    "negative clayton": partial(ss.Copula.clayton, 3, Rational(-1, 4)),
    "symbolic clayton": partial(ss.Copula.clayton, 3, a),
    "independent clayton": partial(ss.Copula.clayton, 3, 0),
    "gumbel": partial(ss.Copula.gumbel, 3, LONG_SHAPE),
    "exchangeable": partial(ss.Copula, Min(u, v, w), [u, v, w]),
    "by mapping": partial(ss.Copula, u * Min(v, w), {3: u, 1: v, 2: w}),
    "floats": partial(ss.Copula, 0.3 * Min(u, v, w) + 0.7 * u * v * w, [u, v, w]),
    "logarithms": partial(ss.Copula, u * v * w * exp(-log(u) * log(v) / 2), [u, v, w]),
    "undefined": partial(ss.Copula, sympy.Function("C")(u, v, w), [u, v, w]),
}
add("copula", COPULAS)


def under(copula, design=SYSTEM, law=A):
    return design.lifetime(law, copula=COPULAS[copula]())


add("under a copula", {name: partial(under, name) for name in COPULAS})
add(
    "lifetime",
    {
        "by component": lambda: SYSTEM.lifetime({1: A + B, 2: exp(-(t**2)), 3: A}),
        "of a signature": lambda: SYSTEM.signature().lifetime(1 / (1 + t) ** 2, digits=25),
        "of a tail signature": lambda: SYSTEM.tail_signature().lifetime(A),
        "of a domination": lambda: SYSTEM.domination().lifetime(A),
        "of path counts": lambda: SYSTEM.path_counts().lifetime(A),
        "of a mixture": lambda: ss.mixture([SYSTEM, ss.series(2)], [x, 1 - x]).lifetime(A),
        "of a table": lambda: table().lifetime({"valve": A, "pump": Max(0, 1 - t)}),
        "of a vector under a copula": lambda: under("fgm", SYSTEM.signature()),
        "by component under a copula": lambda: under("fgm", law={1: A, 2: B, 3: Max(0, 1 - t)}),
        "of a model": lambda: model("Galileo").lifetime(),
    },
)


def joint(function):
    return partial(Q.from_survival_function, function, TIMES)


add(
    "q",
    {
        "load sharing": partial(Q.load_sharing, lambda j, left: Rational(j, sum(left) + j), 3),
        "symbolic load": partial(Q.load_sharing, lambda j, left: 1 if j - 1 in left else a, 3),
        "float load": partial(Q.load_sharing, lambda j, left: 0.3 * j + 1 / len(left), 3),
        "cold spare": partial(Q.load_sharing, lambda j, left: 0 if j - 1 in left else j, 3),
        "symmetric": joint(exp(-sqrt(t1**2 + t2**2 + t3**2))),
        "frailty": joint((1 + t1 + a * t2 + 3 * t3) ** -2),
        "closed form": joint(exp(-t1 - 2 * t2 - t3 - t1 * t2)),
        "in pieces": joint(Max(0, 1 - t1) * exp(-t2 - 2 * t3)),
        "numeric": joint(exp(-(t1**3) - t2 - t3)),
        "floats": joint((exp(-0.3 * t1 - t2 - t3) + exp(-t1 - 1.7 * t2 - t3)) / 2),
        "long shape": partial(Q.weibull, [1, 2, 3], LONG_SHAPE),
        "typed laws": partial(Q.independent, [Max(0, 1 - t), A + B, exp(-t)]),
        "numeric laws": partial(Q.independent, [LAWS["long shape"], A, A], 10),
        "SciPy's laws": partial(Q.independent, [LAWS["SciPy by name"], A, A], 8),
    },
)


def automaton():
    return ss.Family.from_automaton(0, lambda count, up: min(count + up, 2), lambda c: c == 2)


FAMILIES = {
    "series": partial(ss.series, n),
    "parallel": partial(ss.parallel, n),
    "voting": partial(ss.k_out_of_n, 2, n),
    "voting in k": partial(ss.k_out_of_n, k, n, "F"),
    "all but one": partial(ss.k_out_of_n, n - 1, n),
    "line": partial(ss.consecutive_k_out_of_n, 2, n),
    "line in k": partial(ss.consecutive_k_out_of_n, k, n, "G"),
    "circle": partial(ss.consecutive_k_out_of_n, 3, n, circular=True),
    "automaton": automaton,
}
add("family", FAMILIES)
add(
    "term",
    {
        "finite sum": lambda: ss.k_out_of_n(k, n).reliability_polynomial(),
        "nested sum": lambda: FAMILIES["line in k"]().domination(i),
        "on a circle": lambda: FAMILIES["circle"]().signature(i),
        "polynomial": lambda: automaton().reliability_polynomial(),
        "signature": lambda: automaton().signature(i),
        "tail signature": lambda: automaton().tail_signature(i),
        "domination": lambda: automaton().domination(i),
        "path counts": lambda: automaton().path_counts(i),
    },
)
add(
    "result",
    {
        "held shape": lambda: SYSTEM.lifetime(LAWS["long shape"]).survival(t),
        "held shape in a number": lambda: SYSTEM.lifetime(LAWS["long shape"]).mean(),
        "long shape in q": lambda: Q.weibull([1, 2, 3], LONG_SHAPE)({1}),
        "alternating sum": lambda: ss.parallel(40).lifetime(stats.Weibull("T", 1, 2)).mean(),
        "symbolic sum": lambda: ss.parallel(40).lifetime(stats.Weibull("T", 1, a)).mean(),
        "guarded number": lambda: SYSTEM.lifetime(1 - sympy.erf(t)).survival(12),
        "symbolic subsignature": lambda: SYSTEM.subsignature({1, 2}, Q.symbolic(3)),
        "symbols of labels": lambda: ss.series([(1, 2), "pump 1"]).reliability_function(),
        "coproduct": lambda: SYSTEM.structure_function(),
        "cumulative signature": lambda: SYSTEM.cumulative_signature(),
        "residual signature": lambda: ss.bridge().signature().residual(2),
        "mixture": lambda: ss.mixture([SYSTEM, ss.series(2)], [x, 1 - x]),
        "probability signature": lambda: SYSTEM.probability_signature(Q.exponential([1, 2, 3])),
        "tail signature": SYSTEM.tail_signature,
        "domination": SYSTEM.domination,
        "path counts": SYSTEM.path_counts,
    },
)
add(
    "system",
    {
        "given": lambda: ss.bridge().given({3: False}),
        "given network": lambda: ss.System.from_graph(nx.complete_graph(4)).given({(0, 1): True}),
        "network": lambda: ss.System.from_graph(nx.grid_2d_graph(2, 3), [(0, 0), (1, 2)]),
        "relabelled": lambda: SYSTEM.relabel({1: "valve"}),
        "of kind F": lambda: ss.k_out_of_n(2, 4, "F"),
        "of a family": lambda: automaton().at(4),
        "of a model": lambda: model("groups").system,
        "function": lambda: ss.System.from_function(bool, 30),
        "given function": lambda: ss.System.from_function(bool, 30).given({1: False}),
    },
)
add(
    "estimate",
    {
        "signature": lambda: ss.bridge().estimate_signature(200, seed=1, confidence=0.9),
        "table": lambda: SYSTEM.estimate_survival_signature(TYPES, 200, seed=2),
        "lower table": lambda: SYSTEM.estimate_survival_signature(TYPES, 200, seed=2).lower,
    },
)
add(
    "survival",
    {
        "table": table,
        "published": lambda: ss.SurvivalSignature.from_rows([(0, 0), (1, 0.33), (2, 1)]),
        "symbolic": lambda: ss.SurvivalSignature.from_rows([(0, 0), (1, x), (2, 1)]),
        "curve": lambda: table().predict(TESTS, [1, 5, 8]),
        "band": lambda: table().predict_npi(TESTS, [1, 5, 8]),
        "range": lambda: table().predict_range(TESTS, [5], 2, ("2/5", "4/5")),
    },
)


def comparison():
    return ss.compare(ss.System("x1 (x2 | x3 | x4)"), ss.System("x1 | x2 x3 x4"))


add(
    "comparison",
    {
        "ordered": comparison,
        "crossing": lambda: ss.compare(ss.bridge().signature(), ss.series(1)),
        "of lifetimes": lambda: comparison().lifetimes,
    },
)


def xml(tag, *parts):
    """An element of Open-PSA, in which a number or a word stands for a constant or a parameter."""

    def written(part):
        if not isinstance(part, str):
            return f'<{type(part).__name__} value="{str(part).lower()}"/>'
        return part if part.startswith("<") else f'<parameter name="{part}"/>'

    return f"<{tag}>{''.join(map(written, parts))}</{tag.split()[0]}>"


def events(names):
    return [xml(f'basic-event name="{name}"') for name in names]


def tree(values, *groups, members=""):
    """A model that fails once two of its events have occurred."""
    top = xml('define-gate name="Top"', xml('atleast min="2"', *events([*values, *members])))
    defined = [xml(f'define-basic-event name="{name}"', one) for name, one in values.items()]
    parameter = xml('define-parameter name="a"')
    return xml("opsa-mef", xml('define-fault-tree name="F"', top, parameter, *defined, *groups))


def group(kind, members, first_level, *factors):
    levels = [xml(f'factor level="{j}"', one) for j, one in enumerate(factors, first_level)]
    return xml(
        f'define-CCF-group name="{members}" model="{kind}"',
        xml("members", *events(members)),
        xml("distribution", xml("exponential", 0.001, MISSION)),
        xml("factors", *levels),
    )


def numbered(*values):
    return {f"e{j}": value for j, value in enumerate(values)}


MISSION = xml("system-mission-time")
UNARY = ("abs", "acos", "asin", "atan", "cos", "cosh", "exp", "sin", "sinh", "tan", "tanh", "sqrt")
OTHER_UNARY = ("log", "log10", "neg", "ceil", "floor")
BINARY = ("add", "sub", "mul", "div", "pow", "min", "max", "mean", "mod")
COMPARISONS = ("eq", "df", "lt", "gt", "leq", "geq")
CONDITIONS = [
    *(xml(name, MISSION, 20) for name in COMPARISONS),
    *(xml(name, True, xml("not", True)) for name in ("and", "or")),
]
OPERATIONS = [
    *(xml(name, 0.3) for name in UNARY + OTHER_UNARY),
    *(xml(name, 7, 3) for name in BINARY),
    *(xml("ite", condition, 0.1, 0.2) for condition in CONDITIONS),
    xml("switch", xml("case", CONDITIONS[0], 0.5), 0.25),
    xml("pi"),
]
FILES = {
    "Galileo": 'toplevel "T"; "T" 2of3 p q r; p lambda=1e-2; q lambda=2e-2; r lambda=2e-2;',
    "Galileo with a symbol": 'param a; toplevel "T"; "T" and p q; p lambda=2*a; q prob=0.1;',
    "Galileo with a repair": 'toplevel "T"; "T" or p q; p lambda=1 repair=2; q prob=0.1;',
    "constant": 'toplevel "T"; "T" or p q; p prob=1; q prob=0.1;',
    "SAPHIRE": "PLANT, TOP =\nTOP OR A BOTH\nBOTH AND B C\n^EOS\n",
    "sets": "path sets\n1 2\n1 3\n",
    "flags": tree(numbered(0, 1, 0.25, xml("div", 1, 3))),
    "symbol": tree(numbered(xml("exponential", "a", MISSION), 0.5)),
    "laws": tree(
        numbered(
            xml("exponential", 0.001, MISSION),
            xml("GLM", 0.02, 0.001, 0.003, MISSION),
            xml("Weibull", 1234.5, 1.23456789, 10, MISSION),
        )
    ),
    "periodic tests": tree(
        numbered(
            xml("periodic-test", 0.001, 10, 5, MISSION),
            xml("periodic-test", 0.002, 0.5, 10, 5, MISSION),
            xml("periodic-test", 0.002, 0.003, 0.5, 10, 5, 0.01, 1, True, 0.9, 0.02, MISSION),
        )
    ),
    "deviates": tree(
        numbered(
            xml("uniform-deviate", 0.1, 0.2),
            xml("normal-deviate", 0.1, 0.01),
            xml("lognormal-deviate", 0.002, 3, 0.95),
            xml("lognormal-deviate", -5, 0.5),
            xml("gamma-deviate", 2, 0.01),
            xml("beta-deviate", 1, 9),
            xml("histogram", 100, xml("bin", 170, 0.1), xml("bin", 200, 0.2)),
        )
    ),
    "operations": tree(numbered(xml("div", xml("add", *OPERATIONS), 1000), 0.5)),
    "groups": tree(
        {},
        group("beta-factor", "pq", 2, 0.1),
        group("MGL", "rst", 2, 0.1, 0.3),
        group("alpha-factor", "uv", 1, 0.9, 0.1),
        group("phi-factor", "wx", 1, 0.8, 0.2),
        members="pqrstuvwx",
    ),
}


def model(name, **options):
    """It is read by a relative path, since a model remembers where its numbers stood."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("model.txt").write_text(FILES[name], "utf-8")
        return ss.read_model("model.txt", **options)


add("model", {name: partial(model, name) for name in FILES})
add("model", {"given": partial(model, "groups", given={"p": False, "[u v]": True})})

TARGETS = (
    "signature",
    "tail_signature",
    "domination",
    "path_counts",
    "reliability_polynomial",
    "has_full_degree",
    "dual",
    "structure_function",
    "reliability_function",
    "signed_dominations",
    "barlow_proschan",
)
TARGETS_WITH_Q = (
    "probability_signature",
    "q_structure_function",
    "q_signed_dominations",
    "barlow_proschan",
)
ORDERS = ("stochastic", "hazard_rate", "reversed_hazard_rate", "likelihood_ratio")
VERDICTS = (*ORDERS, *(f"lifetimes.{order}" for order in ORDERS), "precedence")


def verdict(target):
    return comparison().derive(target)


add("derivation", {target: partial(SYSTEM.derive, target) for target in TARGETS})
add("derivation with q", {g: partial(SYSTEM.derive, g, q=Q.symbolic(3)) for g in TARGETS_WITH_Q})
add("derivation", {target: partial(verdict, target) for target in VERDICTS})
add(
    "derivation",
    {
        "preserves": lambda: ss.bridge().derive("preserves", ageing="IFR"),
        "survival_signature": lambda: SYSTEM.derive("survival_signature", types=TYPES),
        "generating_function": lambda: SYSTEM.signature().derive("generating_function"),
        "difference table": lambda: SYSTEM.derive("signature", "table"),
        "omitted": lambda: ss.k_out_of_n(10, 20).derive("signature", "table"),
        "mean": lambda: SYSTEM.lifetime(LAWS["exponential"]).derive("mean"),
        "mean of a long shape": lambda: SYSTEM.lifetime(LAWS["long shape"]).derive("mean"),
        "mean by quadrature": lambda: SYSTEM.lifetime(LAWS["lognormal"]).derive("mean"),
        "mean under a copula": lambda: under("fgm").derive("mean"),
        "of a family": lambda: FAMILIES["line"]().derive("generating_function"),
        "recurrence": lambda: automaton().derive("recurrence"),
        "step": lambda: ss.bridge().derive("signature", "reflection").steps[-1],
    },
)

DESIGNS = {"R&D": SYSTEM, sympy.Symbol("S_2"): ss.bridge().signature()}
OWN_COLUMNS = [
    (sympy.Symbol("R_90"), lambda design: design.reliability_polynomial("9/10")),
    ("float", lambda design: 0.25),
    ("IFR", lambda design: design.preserves("IFR")),
    ("text", lambda design: "50%"),
    ("vector", lambda design: design.maximal_signature()),
    ("set", lambda design: {design.n}),
]
add(
    "table",
    {
        "named columns": partial(ss.table, DESIGNS, ["signature", "reliability_polynomial"]),
        "own columns": partial(ss.table, DESIGNS, OWN_COLUMNS),
    },
)


def refusal(function, *arguments):
    try:
        function(*arguments)
    except ss.SigsymError as error:
        return error
    raise AssertionError("it was not refused")


def missing_extra():
    import matplotlib

    sys.modules["matplotlib"] = None
    try:
        return refusal(ss.plot_signature, SYSTEM)
    finally:
        sys.modules["matplotlib"] = matplotlib


add(
    "error",
    {
        "base": partial(ss.SigsymError, "a cause; a cure"),
        "invalid input": partial(refusal, ss.Copula.fgm, 2, 3),
        "too large": partial(refusal, ss.parallel(60).reliability_function),
        "missing extra": missing_extra,
    },
)
add("name", {name: partial(getattr, ss, name) for name in ss.__all__ if name != "limits"})
add(
    "method",
    {
        "of a class": lambda: ss.Copula.clayton,
        "of q's class": lambda: Q.exponential,
    },
)

VALUES = {a: Rational(3, 2), t: HALF, x: Rational(1, 3), n: 6, k: 2, i: 3}
MISSION_TIME = 24


def questions(thing):
    """What a later release must agree on. It may word a derivation or an error otherwise."""
    match thing:
        case ss.Lifetime():
            return [partial(thing.survival, HALF), partial(thing.hazard, 0.75)]
        case ss.Copula():
            return [partial(SYSTEM.distortion, thing, HALF)]
        case ss.RelativeQuality():
            asked = SYSTEM.probability_signature, SYSTEM.barlow_proschan
            return [lambda: thing.digits, *(partial(one, thing) for one in asked)]
        case ss.Family():
            return [partial(thing.signature, i), partial(thing.at, 4)]
        case ss.System() if thing.n > 20:
            return [partial(thing.failure_counts, 1)]
        case ss.System():
            return [lambda: thing.components, thing.signature, thing.to_tikz]
        case ss.Estimate():
            return [lambda: (thing.lower, thing.value, thing.upper), lambda: thing.reliability(0.9)]
        case ss.SurvivalSignature():
            return [thing.rows]
        case ss.Comparison():
            return [lambda: (thing.crossings, thing.precedence, thing.lifetimes.hazard_rate)]
        case ss.Model():
            asked = thing.unreliability, thing.reliabilities
            at_a_time = [partial(one, MISSION_TIME) for one in asked]
            return [lambda: thing.fixed, lambda: thing.system, *at_a_time]
        case ss.Derivation():
            return [lambda: thing.result]
        case ss.Step():
            return [lambda: thing.value]
        case ss.Table():
            return [thing.to_latex, thing.to_markdown]
        case Exception():
            return [lambda: (thing.args == (str(thing),), isinstance(thing, ss.SigsymError))]
        case np.ndarray():
            return [thing.tolist, thing.times.tolist]
        case (np.ndarray(), np.ndarray()):
            return [question for curve in thing for question in questions(curve)]
        case sympy.Expr() if not thing.is_Matrix:
            return [lambda: sympy.N(thing.subs(VALUES).doit(), 30)]
    return [lambda: thing]


if __name__ == "__main__":
    things = {name: make() for name, make in MAKERS.items()}
    shown = ss.Derivation | ss.Step | Exception
    record = {
        name: (pickle.dumps(thing, PROTOCOL), str(thing) if isinstance(thing, shown) else None)
        for name, thing in things.items()
    }
    Path(sys.argv[1]).write_bytes(pickle.dumps(record, PROTOCOL))
