"""Questions about laws, copulas and models of q, which version 0.2.0 has answered.

`tests/data/answers-0.2.json` holds what the release said. It is no oracle: a difference shows that
something changed, and not which side is right. `answers.py` has the rule of comparison.

    python tests/release/questions_0_2.py [part of a name ...]
    python tests/release/questions_0_2.py --write [part of a name ...]

The first compares whichever sigsym is importable with the record. The second records, and is for
the released code alone. It leaves out a question that is slow, and an unrecorded one is not asked.
"""

import sys
from functools import partial
from operator import methodcaller as ask
from pathlib import Path

import sympy
from sympy import (
    Abs,
    Heaviside,
    Integral,
    Interval,
    Lambda,
    Max,
    Min,
    Piecewise,
    Rational,
    atan,
    cos,
    cosh,
    erf,
    erfc,
    exp,
    gamma,
    log,
    oo,
    pi,
    sin,
    sinh,
    sqrt,
    stats,
    tanh,
)

import sigsym as ss

t, s, a, b, k, r, theta = sympy.symbols("t s a b k r theta", positive=True)
c, phi = sympy.symbols("c phi")  # of no declared sign
u, v, w = sympy.symbols("u v w")
t1, t2, t3, t4 = sympy.symbols("t1:5")
Fbar, Gbar, rate_of, C = sympy.symbols("Fbar Gbar rate_of C", cls=sympy.Function)
HALF, THIRD, TIME = Rational(1, 2), Rational(1, 3), Rational(7, 10)

ONE = "x1"
PARALLEL = "x1 | x2"
SERIES = "x1 x2"
THREE = "x1 (x2 | x3)"
BRIDGE = "x1 x4 | x2 x5 | x1 x3 x5 | x2 x3 x4"
# Two systems for each number of components.
PAIRS = {
    2: (SERIES, PARALLEL),
    3: (THREE, "x2 | x1 x3"),
    4: ("x1 x2 | x3 x4", "x1 (x2 | x3) | x4"),
}

# By name, a function that makes the subject, and the questions to put to it.
CASES = {}
# The case and the question of each answer that the release got wrong.
WRONG = {
    ("smooth/expint", "density(0)"),  # it is oo, and came as a number that has no value
    ("smooth/expint", "hazard(0)"),
    # At a kink these were the mean of both sides, or the left one.
    *(
        (f"copula/{name}", question)
        for name in ("Piecewise", "Min of two with heavy by component")
        for question in ("density(0)", "hazard(0)", "hazard(array)")
    ),
}


def add(name, make, questions):
    assert name not in CASES, name
    kept = {key: question for key, question in questions.items() if (name, key) not in WRONG}
    CASES[name] = make, kept


# Lifetimes

OF_ANY_LIFETIME = {
    "survival(0)": ask("survival", 0),
    "survival(7/10)": ask("survival", TIME),
    "density(7/10)": ask("density", TIME),
    "hazard(0.3)": ask("hazard", 0.3),
    "survival(2.5)": ask("survival", 2.5),
    "survival(t)": ask("survival", t),
    "density(t)": ask("density", t),
    "survival(array)": ask("survival", [0, 0.01, 1, 6, 40]),
    "hazard(array)": ask("hazard", [0, 0.5, 3]),
}
OF_INTEGRALS = {
    "mean": ask("mean"),
    "quantile(1/2)": ask("quantile", HALF),
    "variance": ask("variance"),
    "mean_residual_life(1/2)": ask("mean_residual_life", HALF),
}
# These come last, since their limits can use up the time of a case.
AT_THE_START = {
    "density(0)": ask("density", 0),
    "hazard(0)": ask("hazard", 0),
}
OF_TAILS = {
    "moment(1/2)": ask("moment", HALF),
    "moment(3)": ask("moment", 3),
    "quantile(0.99)": ask("quantile", 0.99),
    "sample": ask("sample", 3, seed=1),
}


def lifetime_questions(corners=(), is_thorough=False):
    questions = dict(OF_ANY_LIFETIME)
    for corner in corners:
        for method in ("survival", "density", "hazard"):
            questions[f"{method}({corner})"] = ask(method, corner)
    return questions | OF_INTEGRALS | (OF_TAILS if is_thorough else {}) | AT_THE_START


def add_laws(group, laws, system=ONE, is_thorough=False):
    """Each law is an expression or a function that makes one, alone or in a list with corners."""
    for name, entry in laws.items():
        law, *corners = entry if isinstance(entry, list) else [entry]
        make = partial(lifetime, system, law)
        add(f"{group}/{name}", make, lifetime_questions(corners, is_thorough))


def made(thing):
    return thing if isinstance(thing, sympy.Basic | type) or not callable(thing) else thing()


def lifetime(system, law, copula=None):
    return ss.System(system).lifetime(made(law), copula=made(copula))


def variable(family, *parameters, name="T"):
    return getattr(stats, family)(name, *parameters)


# Exact parameters, fitted ones, and symbolic ones.
FAMILIES = {
    "Arcsin": [(0, 2), (0.25, 3.1), (0, b)],
    "Benini": [(1, 2, HALF), (1.3, 0.7, 0.2), (a, b, HALF)],
    "Beta": [(2, 3), (0.8731, 2.4177), (a, b)],
    "BetaNoncentral": [(2, 3, 1)],
    "BetaPrime": [(2, 3), (1.7, 0.9), (a, 3)],
    "BoundedPareto": [(2, HALF, 3), (1.37, 0.2, 9.5), (a, HALF, 3)],
    "Chi": [(3,), (1,), (k,)],
    "ChiNoncentral": [(2, 1)],
    "ChiSquared": [(3,), (1,), (k,)],
    "Dagum": [(2, 3, 1), (0.61, 1.83, 2.2), (a, k, b)],
    "Davis": [(1, 4, THIRD)],
    "Erlang": [(3, 2), (2, 0.37), (2, r)],
    "Exponential": [(2,), (0.00123,), (c,)],
    "FDistribution": [(4, 6), (1, 3), (2, k)],
    "Frechet": [(3, 1, 0), (1.62, 2.3, 0.4), (k, b, 0)],
    "Gamma": [(HALF, 2), (2.3471928374, 1.71), (k, b)],
    "GammaInverse": [(2, 1), (2.71, 0.93), (k, b)],
    "GaussianInverse": [(1, 2), (1.9, 0.47), (a, b)],
    "Gompertz": [(1, HALF), (0.083, 0.0021), (a, b)],
    "Kumaraswamy": [(2, 3), (0.74, 1.92), (a, b)],
    "Levy": [(0, 1), (0.2, 1.7), (0, b)],
    "LogCauchy": [(0, 1), (0.3, 0.6), (0, b)],
    "LogLogistic": [(1, 3), (2.1, 0.8734), (b, k)],
    "LogNormal": [(0, 1), (1.2931, 0.4177), (c, b)],
    "LogitNormal": [(0, 1), (0.3, 0.8), (c, b)],
    "Lomax": [(3, 2), (1.4142, 0.9), (k, b)],
    "Maxwell": [(1,), (2.37,), (b,)],
    "Nakagami": [(2, 1), (0.71, 1.3), (k, b)],
    "Pareto": [(HALF, 3), (0.4, 1.73), (HALF, k)],
    "PowerFunction": [(2, 0, 3), (0.63, 0.1, 4.2), (k, 0, 3)],
    "QuadraticU": [(0, 2), (0.2, 3.3), (0, b)],
    "RaisedCosine": [(1, 1), (2.2, 1.9), (b, b)],
    "Rayleigh": [(1,), (3.17,), (b,)],
    "Reciprocal": [(HALF, 4), (0.1, 7.3), (HALF, 1 + b)],
    "ShiftedGompertz": [(1, 2), (0.4, 1.7), (a, b)],
    "Trapezoidal": [(0, 1, 2, 4), (0.1, 0.7, 2.5, 3.3)],
    "Triangular": [(0, 3, 1), (0.1, 5.3, 2.5), (0, a + b, a)],
    "Uniform": [(0, 2), (0.3, 7.1), (a, a + b)],
    "UniformSum": [(3,)],
    "Weibull": [(2, HALF), (1.73, 1.2345678901234), (b, k)],
}
for family, choices in FAMILIES.items():
    for parameters, system in zip(choices, (PARALLEL, ONE, SERIES), strict=False):
        law = partial(variable, family, *parameters)
        add_laws("named", {f"{family}{parameters}": law}, system, system == PARALLEL)


def with_density(density, start=0, end=oo):
    return partial(stats.ContinuousRV, s, density, Interval(start, end))


add_laws(
    "density",
    {
        "linear": [with_density(2 * s, 0, 1), 1],
        "polynomial": [with_density(12 * s**2 * (1 - s), 0, 1), 1],
        "steps": [with_density(Piecewise((HALF, s < 1), (HALF / 2, True)), 0, 3), 1, 3],
        "gap": [with_density(Piecewise((HALF, s < 1), (0, s < 2), (HALF, True)), 0, 3), 1, 2],
        "flat, exponential": [with_density(Piecewise((HALF, s < 1), (exp(1 - s) / 2, True))), 1],
        "tent": [with_density(1 - Abs(s - 1), 0, 2), 1, 2],
        "pole at 0": [with_density(1 / (2 * sqrt(s)), 0, 1), 1],
        "pole at the end": [with_density(1 / (2 * sqrt(1 - s)), 0, 1), 1],
        "power": [with_density(3 / s**4, 1), 1],
        "power without mean": with_density((1 + s) ** -2),
        "symbolic power": with_density(k * (1 + s) ** (-k - 1)),
        "symbolic rising power": [with_density(k * s ** (k - 1), 0, 1), 1],
        "reciprocal": [with_density(1 / (s * log(3)), 1, 3), 1, 3],
        "Lindley": with_density((1 + s) * exp(-s) / 2),
        "symbolic Lindley": with_density(r**2 * (1 + s) * exp(-r * s) / (1 + r)),
        "float mixture": with_density(0.3 * 1.7 * exp(-1.7 * s) + 0.7 * 0.2 * exp(-0.2 * s)),
        "half normal": with_density(sqrt(2 / pi) * exp(-(s**2) / 2)),
        "generalised gamma": with_density(3 * s**4 * exp(-(s**3)) / gamma(Rational(5, 3))),
        "symbolic generalised gamma": with_density(k * s ** (2 * k - 1) * exp(-(s**k))),
        "stretched": with_density(exp(-sqrt(s)) / 2),
        "inverse gamma": with_density(exp(-1 / s) / s**3),
        "inverse Weibull": with_density(2 * exp(-1 / s**2) / s**3),
        "shifted gamma": [with_density(sqrt(s - 1) * exp(1 - s) * 2 / sqrt(pi), 1), 1],
        "half Cauchy": with_density(2 / (pi * (1 + s**2))),
        "sine": [with_density(sin(s) / 2, 0, pi), pi],
        "secant": with_density(2 / (pi * cosh(s))),
        "logarithm": [with_density(-log(s), 0, 1), 1],
        "Planck": with_density(6 * s / (pi**2 * (exp(s) - 1))),
        "log over a square": [with_density(log(s) / s**2, 1), 1],
    },
)

A, B = stats.Exponential("A", 1), stats.Exponential("B", 2)
U, V = stats.Uniform("U", 0, 1), stats.Uniform("V", 0, 2)
add_laws(
    "sum",
    {
        "exponentials": A + B,
        "equal rates": 2 * B + A,
        "symbolic rates": stats.Exponential("A", a) + stats.Exponential("B", b),
        "uniforms": [U + V, 1, 2, 3],
        "uniform and exponential": [U + A, 1],
        "gammas": stats.Gamma("G", HALF, 1) + stats.Gamma("H", THIRD, 1),
        "multiple and delay": [2 * A + HALF, HALF],
        "float delay": [1.5 * stats.Weibull("W", 1, 0.7) + 0.2, 0.2],
        "symbolic delay": [b * A + a, a],
        "delayed Lomax": [stats.Lomax("L", 2, 1) + HALF, HALF],
        "multiple of lognormal": 3 * stats.LogNormal("L", 0, HALF),
    },
    PARALLEL,
)
add_laws(
    "sum",
    {
        "Weibull and exponential": stats.Weibull("W", 1, 2) + A,
        "Lomax and exponential": stats.Lomax("L", 1, 1) + A,
    },
)


def of_scipy(family, *parameters, **options):
    import scipy.stats

    return getattr(scipy.stats, family)(*parameters, **options)


add_laws(
    "scipy",
    {
        "expon": partial(of_scipy, "expon", loc=0.2, scale=3),
        "lognorm": partial(of_scipy, "lognorm", 0.5, scale=2),
        "gamma": partial(of_scipy, "gamma", 0.8),
        "weibull_min": partial(of_scipy, "weibull_min", 1.5, scale=2),
        "uniform": [partial(of_scipy, "uniform", 0.5, 2), HALF],
        "lomax": partial(of_scipy, "lomax", 1.5),
        "fisk": partial(of_scipy, "fisk", 3),
        "halfnorm": partial(of_scipy, "halfnorm"),
        "fatiguelife": partial(of_scipy, "fatiguelife", 0.6),
        "exponweib": partial(of_scipy, "exponweib", 2, 1.3),
        "truncexpon": [partial(of_scipy, "truncexpon", 3), 3],
    },
    PARALLEL,
    is_thorough=True,
)
add_laws(
    "undefined",
    {
        "function": Fbar,
        "call": Fbar(t),
        "scaled": Lambda(t, Fbar(t / b)),
        "power": Lambda(t, Fbar(t) ** k),
        "mixture": Fbar(t) / 3 + 2 * exp(-t) / 3,
        "rate": Lambda(t, exp(-Integral(rate_of(s), (s, 0, t)))),
    },
    PARALLEL,
)


def typed(functions):
    """With `t` as the time of each survival function."""
    listed = {name: f if isinstance(f, list) else [f] for name, f in functions.items()}
    return {name: [Lambda(t, f), *corners] for name, (f, *corners) in listed.items()}


PIECEWISE = {
    "Max linear": [Max(0, 1 - t / 2), 2],
    "Max squared": [Max(0, 1 - t / 3) ** 2, 3],
    "Max root": [sqrt(Max(0, 1 - t)), 1],
    "Max quadratic": [Max(0, 1 - t**2 / 4), 2],
    "Max cubic": [Max(0, 1 - t**3 / 2), 2**THIRD],
    "Max of a root": [Max(0, 1 - sqrt(t)), 1],
    "Max of an exponential": [Max(0, 2 * exp(-t) - 1), log(2)],
    "Max of a logarithm": [Max(0, 1 - log(1 + t)), sympy.E - 1],
    "Max symbolic": [Max(0, 1 - t / b), b],
    "Max unsigned": [Max(0, 1 - t / c) ** 2, c],
    "Max symbolic power": [Max(0, 1 - t) ** k, 1],
    "Max floats": [Max(0, 1 - t / 7.1) ** 1.3, 7.1],
    "Max of two lines": [Max(0, 1 - t, HALF - t / 4), Rational(2, 3), 2],
    "Max of two exponentials": [Max(exp(-2 * t), exp(-t - 1)), 1],
    "Max in an exponent": [exp(-Max(0, t - 1)), 1],
    "Max in a Weibull": [exp(-sqrt(Max(0, t - HALF))), HALF],
    "Max in a float Weibull": [exp(-((Max(0, t - 5.3) / 7.1) ** 1.7)), 5.3, 9],
    "Min Pareto": [Min(1, t**-2), 1],
    "Min without mean": [Min(1, 1 / t), 1],
    "Min exponential": [Min(1, 2 * exp(-t)), log(2)],
    "Min of two laws": [Min(exp(-t), exp(-(t**2))), 1],
    "Min and Max": [Min(1, Max(0, 2 - t)), 1, 2],
    "Min in a cosine": [cos(Min(t, pi / 2)), pi / 2],
    "Abs": [(1 - t + Abs(1 - t)) / 2, 1],
    "Abs in an exponent": [exp(1 - 2 * t - Abs(t - 1)), 1],
    "Abs quadratic": [exp(1 - 2 * t**2 - Abs(t**2 - 1)), 1],
    "Heaviside": [(1 - t / 2) * Heaviside(2 - t), 2],
    "Heaviside in an exponent": [exp(-t - (t - 1) * Heaviside(t - 1)), 1],
    "sign": [(1 - t) * (1 + sympy.sign(1 - t)) / 2, 1],
    "two rates": [Piecewise((exp(-t), t < 1), (exp(2 - 3 * t), True)), 1],
    "symbolic rates": [Piecewise((exp(-a * t), t < 1), (exp(-a - b * (t - 1)), True)), 1],
    "symbolic corner": [Piecewise((1, t < a), (exp(a - t), True)), a],
    "plateau": [Piecewise((1 - t / 2, t < 1), (HALF, t <= 2), (exp(2 - t) / 2, True)), 1, 2],
    "later first": [Piecewise((1 / (2 * t**3), t > 1), (1 - t / 2, True)), 1],
    "And": [Piecewise((2 - t, (t >= 1) & (t < 2)), (1, t < 1), (0, True)), 1, 2],
    "square condition": [Piecewise((1 - t**2 / 2, t**2 < 2), (0, True)), sqrt(2)],
    "exp condition": [Piecewise((1, exp(t) < 3), (3 * exp(-t), True)), log(3)],
    "log condition": [Piecewise((1, log(t) < 1), (exp(3) / t**3, True)), sympy.E],
    "float Weibull": [Piecewise((1, t < 5.3), (exp(-(((t - 5.3) / 7.1) ** 1.7)), True)), 5.3, 9],
    "float early": [Piecewise((1, t < 5.3), (exp(-(((t - 5.3) / 7.1) ** 0.6)), True)), 5.3, 9],
    "float line": [Piecewise((1, t < 5.3), (1 - (t - 5.3) / 7.1, t < 12.4), (0, True)), 5.3, 12.4],
    "float rates": [Piecewise((exp(-0.3 * t), t < 1.7), (exp(0.68 - 0.7 * t), True)), 1.7],
    "flat start": [Piecewise((1, t <= 1), (1 - exp(-1 / (t - 1)), True)), 1],
    "flat end": [Piecewise((exp(-t / (1 - t)), t < 1), (0, True)), 1],
    "log at the end": [Piecewise((1 / (1 - log(1 - t)), t < 1), (0, True)), 1],
    "t log t": [Piecewise((1 - t + t * log(t), t < 1), (0, True)), 1],
    "acos": [Piecewise((2 * sympy.acos(t) / pi, t < 1), (0, True)), 1],
    "transcendental corner": Max(0, exp(-t) - t),
    "quintic corner": Max(0, 1 - t - t**5),
}
SMOOTH = {
    "exponential mixture": exp(-t) / 3 + 2 * exp(-4 * t) / 3,
    "float mixture": 0.1 * exp(-0.3 * t) + 0.2 * exp(-1.1 * t) + 0.7 * exp(-2.3 * t),
    "symbolic mixture": (exp(-a * t) + exp(-b * t)) / 2,
    "Weibull mixture": (exp(-sqrt(t)) + exp(-(t**3))) / 2,
    "fitted Weibull mixture": 0.35 * exp(-((t / 1.3) ** 0.81)) + 0.65 * exp(-((t / 4.7) ** 3.27)),
    "symbolic Weibull mixture": (exp(-(t**k)) + exp(-t)) / 2,
    "far scales": (exp(-1000 * t) + exp(-t / 1000)) / 2,
    "power of two": 2**-t,
    "unsigned Weibull": exp(-((t / b) ** c)),
    "exponentiated Weibull": 1 - (1 - exp(-(t**2))) ** THIRD,
    "symbolic exponentiated": 1 - (1 - exp(-t)) ** k,
    "Makeham": exp(-t / 10 - (exp(t) - 1) / 5),
    "Chen": exp(1 - exp(sqrt(t))),
    "half logistic": 2 / (1 + exp(t)),
    "float logistic": 1.7 / (0.7 + exp(0.9 * t)),
    "geometric exponential": (1 - exp(-2 * exp(-t))) / (1 - exp(-2)),
    "float geometric exponential": (exp(1.3 * exp(-t)) - 1) / (exp(1.3) - 1),
    "tanh": 1 - tanh(t),
    "sech": 1 / cosh(t),
    "erfc": erfc(t),
    "one less erf": 1 - erf(t / b),
    "lognormal": (1 - erf(log(t) / sqrt(2))) / 2,
    "fatigue": erfc(sqrt(t) - 1 / sqrt(t)) / 2,
    "truncated normal": erfc(t - 2) / erfc(-2),
    "upper gamma": sympy.uppergamma(Rational(5, 2), t) / gamma(Rational(5, 2)),
    "reciprocal gamma": 1 / gamma(t + 2),
    "Bessel": t * sympy.besselk(1, t),
    "expint": sympy.expint(2, t),
    "Lambert": exp(-t * sympy.LambertW(t)),
    "wavy": exp(-t) * (1 + sin(t) / 2),
}
REMOVABLE = {
    "uniform rate": (1 - exp(-t)) / t,
    "symbolic uniform rate": (exp(-a * t) - exp(-(a + b) * t)) / (b * t),
    "float uniform rate": (exp(-0.3 * t) - exp(-1.7 * t)) / (1.4 * t),
    "second order": 2 * (exp(-t) - 1 + t) / t**2,
    "squared": ((1 - exp(-t)) / t) ** 2,
    "Bose": t / (exp(t) - 1),
    "sinh": t / sinh(t),
    "tanh": tanh(t) / t,
    "atan": atan(t) / t,
    "log": log(1 + t) / t,
    "log of a square": log(1 + t**2) / t**2,
    "erf": sqrt(pi) * erf(t) / (2 * t),
    "root": 2 * (sqrt(1 + t) - 1) / t,
    "root inside": (1 - exp(-sqrt(t))) / sqrt(t),
    "essential": 1 - exp(-1 / t**3),
    "t log": 1 - t * log(1 + 1 / t),
    "power of itself": exp(1 - t) * (1 + t) ** (-1 / t),
    "sinc": exp(-t) * (2 + sin(t) / t) / 3,
    "slow start": 1 - 1 / (1 + log(1 + 1 / t)),
}
HEAVY = {
    "order 1": 1 / (1 + t),
    "order 2": 1 / (1 + t**2),
    "order 1/2": 1 / sqrt(1 + t),
    "just over 1": (1 + t) ** Rational(-101, 100),
    "float under 1": (1 + t / 3.3) ** -0.97,
    "rational": (1 + t) / (1 + 2 * t + t**3),
    "root of a quadratic": 1 / sqrt(1 + t + t**2),
    "difference of roots": sqrt(t**2 + 1) - t,
    "Student": 1 - t / sqrt(1 + t**2),
    "mixture": 99 * exp(-t) / 100 + 1 / (100 * (1 + t)),
    "two powers": ((1 + t) ** -3 + (1 + t) ** Rational(-3, 2)) / 2,
    "irrational power": (1 + t + t**2) ** (-1 / sqrt(2)),
    "symbolic Burr": (1 + t**k) ** -a,
    "log": 1 / (1 + log(1 + t)),
    "log log": 1 / (1 + log(1 + log(1 + t))),
    "t log": 1 / ((1 + t) * (1 + log(1 + t))),
    "t log squared": 1 / ((1 + t) * (1 + log(1 + t)) ** 2),
    "log over t": (1 + log(1 + t)) / (1 + t),
    "log over a square": (1 + log(1 + t)) / (1 + t) ** 2,
    "log over a cube": (1 + log(1 + t)) / (1 + t) ** 3,
    "log with e": 1 / ((1 + t) ** 2 * log(sympy.E + t)),
    "root of a log": exp(-sqrt(log(1 + t))),
    "square of a log": exp(-(log(1 + t) ** 2)),
    "atan": 1 - 2 * atan(t) / pi,
    "atan of a reciprocal": 2 * atan(1 / t) / pi,
    "atan of a square": 1 - 2 * atan(t**2) / pi,
    "atan squared": (1 - 2 * atan(t) / pi) ** 2,
    "acot": 2 * sympy.acot(t) / pi,
    "erf": erf(1 / sqrt(t)),
    "erf of a square": erf(1 / t**2),
    "scaled erfc": exp(t) * erfc(sqrt(t)),
    "tanh": tanh(1 / t),
    "Frechet": 1 - exp(-1 / t),
    "sine": sin(pi / (2 + 2 * t)),
    "cosine": 1 - cos(pi / (2 + 2 * t)),
    "asinh": exp(-2 * sympy.asinh(t)),
    "gamma ratio 1/2": gamma(t + 1) * gamma(Rational(3, 2)) / gamma(t + Rational(3, 2)),
    "gamma ratio 1": gamma(t + 1) / gamma(t + 2),
    "gamma ratio 5/2": gamma(t + 1) * gamma(Rational(7, 2)) / gamma(t + Rational(7, 2)),
    "Bessel": exp(-t) * sympy.besseli(0, t),
    "Lambert": exp(-sympy.LambertW(t)),
    "wavy": (1 + sin(log(1 + t)) / 2) / (1 + t),
}
add_laws("piecewise", typed(PIECEWISE))
add_laws("smooth", typed(SMOOTH))
add_laws("removable", typed(REMOVABLE))
add_laws("heavy", typed(HEAVY), is_thorough=True)
IN_SERIES = ("order 1/2", "root of a quadratic", "log", "log over t", "atan", "erf", "Frechet")
add_laws("heavy in series", typed({name: HEAVY[name] for name in IN_SERIES}), SERIES)

RATES = {
    "constant": sympy.Integer(2),
    "linear": 1 + 2 * s,
    "bathtub": (s - 1) ** 2 + HALF,
    "float polynomial": 0.2 + 0.013 * s + 0.7 * s**3,
    "product": (1 + s) * (2 + s) ** 2,
    "power": s ** Rational(3, 2),
    "pole": 1 / sqrt(s),
    "float power": 1.7 / 2.3 * (s / 2.3) ** 0.7,
    "float bathtub": 0.1 * s**-0.4 + 0.02 * s**2.5,
    "shifted power": (1 + 2 * s) ** THIRD,
    "hyperbola": 3 / (1 + s),
    "hyperbola without mean": 1 / (2 + s),
    "saturating": s / (1 + s),
    "Hjorth": s + 1 / (1 + 2 * s),
    "log-logistic": 3 * s**2 / (1 + s**3),
    "rational with atan": 1 + 1 / (1 + s**2),
    "rational with two poles": (5 + 3 * s) / ((1 + s) * (2 + s)),
    "rational with a double pole": s**2 / (1 + s) ** 2,
    "rational with complex poles": s**2 / (1 + s + s**2),
    "rational of degree 4": 1 + 1 / (1 + s**4),
    "float rational": 2.3 * s / (1.7 + s**2),
    "exp": exp(s / 2),
    "burn-in": 1 + 3 * exp(-2 * s),
    "float Makeham": 0.01 + 0.002 * exp(0.09 * s),
    "power of two": 2**s,
    "polynomial times exp": s * exp(s),
    "hump": HALF + s**2 * exp(-s),
    "Gaussian hump": 1 + exp(-((s - 1) ** 2)),
    "exp of a square": s * exp(s**2),
    "exp of a root": exp(sqrt(s)),
    "root times exp": 1 + sqrt(s) * exp(-s),
    "logistic": 1 / (1 + exp(-s)),
    "sin": 2 + sin(s),
    "cos": 1 + cos(2 * pi * s) / 2,
    "float season": 0.5 + 0.2 * sin(6.28 * s + 0.4),
    "sin squared": sin(s) ** 2,
    "sin times cos": 1 + sin(s) * cos(s),
    "growing wave": s * (2 + cos(s)),
    "damped wave": 1 + exp(-s) * sin(s),
    "sinc": 1 + sin(s) / s,
    "Abs of a sine": Abs(sin(s)),
    "log": log(1 + s),
    "log squared": log(s) ** 2,
    "polynomial times log": s * log(1 + s),
    "log over a line": log(1 + s) / (1 + s),
    "log of a quadratic": log(1 + s**2),
    "atan": atan(s),
    "polynomial times atan": s * atan(s),
    "tanh": tanh(s),
    "tanh squared": tanh(s) ** 2,
    "shifted tanh": 2 + tanh(s - 1),
    "cosh": cosh(s),
    "sinh": sinh(2 * s),
    "erf": erf(s),
    "root of a line": sqrt(1 + s),
    "root of a quadratic": sqrt(1 + s**2),
    "over a root of a quadratic": 2 / sqrt(1 + s**2),
    "line over a root": s / sqrt(1 + s**2),
    "over one plus a root": 1 / (1 + sqrt(s)),
    "steps": [Piecewise((1, s < 1), (3, True)), 1],
    "three pieces": [Piecewise((2 - s, s < 1), (1, s < 2), (s - 1, True)), 1, 2],
    "float steps": [Piecewise((0.3, s < 1.7), (0.05, s < 5.3), (0.9, True)), 1.7, 5.3],
    "delay": [Piecewise((0, s < HALF), (s, True)), HALF],
    "Max": [Max(1, s), 1],
    "Min": [Min(s, 2), 2],
    "Abs": [Abs(s - 1), 1],
    "Heaviside": [1 + Heaviside(s - 1), 1],
    "without a closed form": (1 + s) ** s,
    "symbolic linear": a + b * s,
    "unsigned linear": c * s,
    "symbolic power": k * s ** (k - 1) / b**k,
    "unsigned power": c * s ** (c - 1),
    "symbolic exp": a * exp(b * s),
    "unsigned exp": exp(c * s),
    "symbolic hyperbola": k / (b + s),
    "symbolic rational": 2 * k * s / (b + s**2),
    "symbolic wave": 1 + sin(a * s) / 2,
    "symbolic log": a * log(1 + b * s),
    "symbolic steps": [Piecewise((a, s < 1), (b, True)), 1],
    "symbolic corner": [Piecewise((1, s < a), (2, True)), a],
    "symbolic without a closed form": a * (1 + s) ** s,
}
for name, entry in RATES.items():
    rate, *corners = entry if isinstance(entry, list) else [entry]
    add_laws("rate", typed({name: [exp(-Integral(rate, (s, 0, t))), *corners]}))
add_laws(
    "integral",
    typed(
        {
            "tail of a density": Integral(s * exp(-s), (s, t, oo)),
            "tail of a power": Integral(2 / (1 + s) ** 3, (s, t, oo)),
            "one less a density": 1 - Integral(2 * exp(-(s**2)) / sqrt(pi), (s, 0, t)),
            "mixed rate": Integral(exp(-s * t), (s, 1, 2)),
            "gamma frailty": Integral(s * exp(-s) * exp(-s * t), (s, 0, oo)),
            "scaled end": exp(-Integral(1 + s, (s, 0, 2 * t))),
            "used part": exp(-Integral(s**2, (s, 1, 1 + t))),
            "two rates": exp(-Integral(s, (s, 0, t)) - 2 * Integral(exp(s), (s, 0, t))),
        }
    ),
)
add_laws(
    "invalid/law",
    {
        "distribution function": 1 - exp(-t),
        "starts at 1/2": exp(-t) / 2,
        "starts at 2": (1 - exp(-2 * t)) / t,
        "starts at oo": exp(-t) / t,
        "never fails": (1 + exp(-t)) / 2,
        "atan never fails": 1 - atan(t) / pi,
        "finite total rate": exp(-Integral(exp(-s), (s, 0, t))),
        "negative": 1 - t,
        "rises": exp(-t) * (1 + 3 * t),
        "jumps": Piecewise((exp(-t), t < 1), (exp(-2 * t), True)),
        "floor": 2 ** -sympy.floor(t),
        "normal": stats.Normal("T", 5, 1),
        "mass 2": with_density(2 * exp(-s)),
        "infinite mass": with_density(1 / (1 + s)),
    },
)

LOGNORMAL, WEIBULL = stats.LogNormal("L", 0, 1), stats.Weibull("W", 2, HALF)
BY_COMPONENT = {
    "exponentials": [A, B, exp(-3 * t)],
    "symbolic exponentials": [stats.Exponential("A", a), stats.Exponential("B", b), A],
    "Weibulls of one shape": [exp(-(t**2)), exp(-3 * t**2), stats.Rayleigh("R", 1)],
    "Weibulls of three shapes": [exp(-(t**2)), WEIBULL, exp(-(t**THIRD))],
    "two infinite densities": [A, WEIBULL, exp(-sqrt(t))],
    "symbolic shapes": [A, Lambda(t, exp(-(t**k))), Lambda(t, exp(-(t**a)))],
    "bounded": [V, U, stats.Triangular("T", 0, 3, 1)],
    "bounded and heavy": [1 / (1 + t), U, 1 / sqrt(1 + t)],
    "Lomax": [(1 + t) ** -2, 1 / (1 + t), (1 + t) ** -3],
    "heavy at the border": [1 / sqrt(1 + t), 1 / sqrt(1 + 2 * t), A],
    "heavy with a log": [1 / (1 + log(1 + t)), 1 / (1 + t) ** 2, LOGNORMAL],
    "mixed kinds": [LOGNORMAL, stats.Gamma("G", 2.5, 0.7), A + B],
    "undefined": [Fbar, Gbar, A],
}


def by_type(first, second):
    table = ss.bridge().survival_signature({"outer": [1, 2, 4, 5], "middle": [3]})
    return table.lifetime({"outer": first, "middle": second})


for name, laws in BY_COMPONENT.items():
    make = partial(lifetime, THREE, dict(enumerate(laws, 1)))
    add(f"by component/{name}", make, lifetime_questions([1], is_thorough=True))
    add(f"by type/{name}", partial(by_type, *laws[:2]), lifetime_questions())
add_laws(
    "bridge",
    {"exponential": stats.Exponential("T", r), "root": WEIBULL, "heavy": 1 / sqrt(1 + t)},
    BRIDGE,
    is_thorough=True,
)

# Copulas


def copula_of(expression):
    return partial(ss.Copula, expression, [u, v, w])


def frank(strength):
    product = sympy.prod(exp(-strength * x) - 1 for x in (u, v, w))
    return -log(1 + product / (exp(-strength) - 1) ** 2) / strength


NAMED_COPULAS = {
    "fgm": [HALF, -1, 0.37, phi],
    "clayton": [2, 0, 1.3, -HALF, Rational(-1, 4), -0.3, theta, phi],
    "gumbel": [2, 1, 1.7, 1 + theta],
}
COPULAS = {
    f"{family}({strength})": partial(getattr(ss.Copula, family), 3, strength)
    for family, strengths in NAMED_COPULAS.items()
    for strength in strengths
} | {
    "product": copula_of(u * v * w),
    "Min": copula_of(Min(u, v, w)),
    "Min of two": copula_of(u * Min(v, w)),
    "Max of two": copula_of(u * Max(0, v + w - 1)),
    "Max with the first": copula_of(w * Max(0, u + v - 1)),
    "float mixture": copula_of(0.3 * Min(u, v, w) + (1 - 0.3) * u * v * w),
    "symbolic mixture": copula_of(phi * Min(u, v, w) + (1 - phi) * u * v * w),
    "Marshall-Olkin": copula_of(w * Min(sqrt(u) * v, u * v**THIRD)),
    "Piecewise": copula_of(w * Piecewise((u * sqrt(v), u < v), (v * sqrt(u), True))),
    "float Clayton": copula_of((u**-1.3 + v**-1.3 + w**-1.3 - 2) ** (-1 / 1.3)),
    "Gumbel": copula_of(exp(-sqrt(log(u) ** 2 + log(v) ** 2 + log(w) ** 2))),
    "Barnett": copula_of(u * v * w * exp(-log(u) * log(v) / 2)),
    "Frank": copula_of(frank(2)),
    "symbolic Frank": copula_of(frank(theta)),
    "Ali-Mikhail-Haq": copula_of(u * v * w / (1 - (1 - u) * (1 - v) / 2)),
    "Joe": copula_of(w * (1 - sqrt((1 - u) ** 2 + (1 - v) ** 2 - (1 - u) ** 2 * (1 - v) ** 2))),
    "undefined": copula_of(C(u, v, w)),
}
INVALID_COPULAS = {
    "margin": copula_of(u**2 * v * w),
    "lower bound": copula_of(Max(0, u + v + w - 2)),
    "range": partial(ss.Copula.clayton, 3, -1),
}


def distortion(system, x, copula):
    return ss.System(system).distortion(copula, x)


DISTORTIONS = {
    f"{system} at {x}": partial(distortion, system, x)
    for system in (THREE, "x1 | x2 | x3")
    for x in (None, 0, 1, Rational(9, 10), THIRD, 0.6, 1e-9)
}
for name, copula in COPULAS.items():
    add(f"distortion/{name}", copula, DISTORTIONS)
    add(f"copula/{name}", partial(lifetime, THREE, A, copula), lifetime_questions())
for name, copula in INVALID_COPULAS.items():
    add(f"invalid/copula/{name}", copula, DISTORTIONS)

UNDER_COPULAS = {
    "uniform": V,
    "root": WEIBULL,
    "order 1": 1 / (1 + t),
    "order 2/3": (1 + t) ** Rational(-2, 3),
    "by component": {1: V, 2: A, 3: 1 / (1 + t)},
    "heavy by component": {1: 1 / sqrt(1 + t), 2: 1 / (1 + 2 * t), 3: U},
}
for name in ("fgm(-1)", "clayton(2)", "clayton(-1/4)", "gumbel(2)", "Min of two", "Frank"):
    for law_name, law in UNDER_COPULAS.items():
        make = partial(lifetime, THREE, law, COPULAS[name])
        add(f"copula/{name} with {law_name}", make, lifetime_questions([2]))

# Models of q


def quality_questions(n):
    first, second = map(ss.System, PAIRS[n])
    return {
        "q({1})": lambda q: q({1}),
        "q({2..n})": lambda q: q(set(range(2, n + 1))),
        "probability_signature": first.probability_signature,
        "barlow_proschan": lambda q: [first.barlow_proschan(q)[i + 1] for i in range(n)],
        "subsignature": partial(second.subsignature, {1, n}),
        "joint_signature": partial(ss.joint_signature, first, second),
    }


def add_quality(name, n, constructor, *arguments):
    make = partial(getattr(ss.RelativeQuality, constructor), *arguments)
    add(name, make, quality_questions(n))


INDEPENDENT = BY_COMPONENT | {
    "identical": [LOGNORMAL] * 3,
    "Erlang": [A + B, stats.Erlang("E", 2, 1), U],
    "symbolic uniform": [stats.Uniform("U", 0, b), A],
    "symbolic lognormal": [stats.LogNormal("L", c, 1), A],
    "fitted Weibulls": [stats.Weibull("W", 1.3, 0.8123456789), stats.Weibull("X", 2.1, 3.3)],
    "narrow peak": [stats.LogNormal("L", 0, Rational(1, 1000)), A],
    "far scales": [stats.Weibull("W", 10**9, 2), stats.Exponential("E", 1000)],
    "apart": [U, stats.Uniform("V", 2, 3), LOGNORMAL],
    "Frechet": [stats.Frechet("F", 2), stats.Levy("L", 0, 1)],
    "rate": [exp(-Integral(1 + s, (s, 0, t))), A],
    "four exact": [U, V, A, B],
    "four numeric": [exp(-(t**2)), A, A, (1 + t) ** -2],
}
for name, laws in INDEPENDENT.items():
    add_quality(f"independent/{name}", len(laws), "independent", laws)
for rates in ([1, 2, 3], [0.1, 0.25, 1e-7], [a, b, 1], [1, sqrt(2), pi], [1, 1, r, 2]):
    add_quality(f"exponential/{rates}", len(rates), "exponential", rates)
for rates, shape in [
    ([1, 2, 3], 2),
    ([1, 2, 3], HALF),
    ([1, 2, 3], k),
    ([a, 1, 1], 2),
    ([0.3, 1.7, 2.9], 1.2345678901234),
    ([1, 2, 3], Rational(1234567, 1000000)),
    ([1, 2, 2, 5], 0.7312894),
]:
    add_quality(f"weibull/{rates}, {shape}", len(rates), "weibull", rates, shape)

LOADS = {
    "even": lambda i, left: Rational(i, len(left)),
    "neighbour": lambda i, left: 1 if i - 1 in left else 1 + r,
    "floats": lambda i, left: 0.3 * i + 1.7 / sum(left),
    "cold spare": lambda i, left: 0 if i == 3 and 2 in left else i,
}
for name, load in LOADS.items():
    for n in (3, 4):
        add_quality(f"load_sharing/{name}, {n}", n, "load_sharing", load, n)


def fgm(*margins):
    return sympy.prod(margins) * (1 + sympy.prod(1 - m for m in margins) / 2)


def clayton(*margins):
    return 1 / (sum(1 / m for m in margins) - len(margins) + 1)


def lognormal(time, median, width):
    return erfc(log(time / median) / (width * sqrt(2))) / 2


JOINT = {
    "symmetric": exp(-sqrt(t1**2 + t2**2 + t3**2)),
    "frailty": (1 + t1 + 2 * t2 + 3 * t3) ** -2,
    "symbolic frailty": (1 + a * t1**2 + b * t2**2 + t3**2) ** -k,
    "frailty of four": exp(-sqrt(t1 + 2 * t2 + 3 * t3 + t4)),
    "constant share": exp(-sqrt(t1**2 + 4 * t2**2) - t3),
    "terms": fgm(exp(-t1), exp(-2 * t2), exp(-3 * t3)),
    "terms of four": fgm(exp(-t1), exp(-2 * t2), exp(-t3), exp(-3 * t4)),
    "symbolic terms": fgm(exp(-a * t1), exp(-c * t2)),
    "float terms": fgm(exp(-0.3 * t1), exp(-1.7 * t2)),
    "terms with powers": fgm((1 + t1) * exp(-t1), exp(-2 * t2)),
    "Weibull terms": fgm(exp(-(t1**3)), exp(-2 * t2**3)),
    "long decimal shape": fgm(exp(-(t1**1.2345678)), exp(-((2 * t2) ** 1.2345678))),
    "mixture of four": (exp(-t1 - t2 - 2 * t3 - 3 * t4) + exp(-4 * t1 - t2 - t3 - t4)) / 2,
    "error function": exp(-t1 - 2 * t2 - t1 * t2),
    "symbolic error function": exp(-t1 - 2 * t2 - phi * t1 * t2),
    "error function of three": exp(-t1 - 2 * t2 - t3 - t1 * t2 / 2),
    "shape and its double": exp(-sqrt(t1) - t2),
    "polynomials": fgm(Max(0, 1 - t1), Max(0, 1 - t2 / 2)),
    "polynomials of three": Max(0, 1 - t1) * Max(0, 1 - t2 / 2) * Max(0, 1 - t3 / 3) ** 2,
    "delay": exp(-Max(0, t1 - 1) - 2 * t2),
    "bounded and Weibull": Max(0, 1 - t1) * exp(-(t2**2)),
    "shifted": fgm((1 + t1) ** -2, (1 + t2) ** -HALF),
    "symbolic shifted": fgm((1 + t1) ** -a, (1 + t2) ** -b),
    "falling line": fgm(sqrt(Max(0, 1 - t1)), Max(0, 1 - t2)),
    "Pareto": fgm(Min(1, t1**-2), Min(1, t2**-3)),
    "rational": 1 / ((1 + t1) * (1 + 2 * t2)),
    "symbolic rational": 1 / ((1 + t1) * (1 + b * t2)),
    "rational with atan": 1 / (1 + t1 + t2**2),
    "rational with real roots": 1 / (1 + 3 * t1 + t2**2),
    "rational of three": 1 / ((1 + t1 + t2) * (1 + 2 * t3)),
    "rational in exp": clayton(exp(-t1), exp(-2 * t2)),
    "symbolic rational in exp": clayton(exp(-r * t1), exp(-2 * r * t2)),
    "logistic": 2 * exp(-t2) / (1 + exp(t1)),
    "cubic poles": 1 / (1 + t1 + t2**3),
    "numeric Clayton": clayton(exp(-t1), exp(-2 * t2), exp(-3 * t3)),
    "numeric float Clayton": (exp(1.3 * t1) + exp(0.47 * t2) - 1) ** (-1 / 1.3),
    "numeric Gumbel": exp(-sqrt(t1**2 + t2**4)),
    "numeric shapes": exp(-(t1**0.8) - t2**2.7),
    "numeric of four": exp(-t1 - t2 - t3**3 - t4**3),
    "numeric with a parameter": exp(-sqrt(t1**2 + a * t2**4)),
    "kink": clayton(exp(-Max(t1, 2 * t1 - 1)), 1 / (1 + t2)),
    "kink off the diagonal": Min(exp(-t1), exp(-2 * t2)),
    "crossing margins": Min(exp(-t1), exp(-(t2**2))),
    "countermonotone": Max(0, exp(-t1) + exp(-2 * t2) - 1),
    "negative Clayton": Max(0, exp(-t1 / 2) + exp(-(t2**2) / 2) - 1) ** 2,
    "Piecewise": Piecewise((1 - t1**2, t1 < 1), (0, True)) / (1 + t2) ** THIRD,
    "narrow peak": exp(-(t1**200) - t2),
    "narrow lognormal": lognormal(t1, 3, Rational(1, 1000)) * exp(-t2),
    "large scale": exp(-((t1 / 10**12) ** 3) - t2 / 10**12),
    "small scale": exp(-((t1 * 10**12) ** 3) - t2 * 10**12),
    "far scales": exp(-((t1 / 10**4) ** 3) - t2),
    "Frechet": fgm(1 - exp(-1 / t1**2), 1 - exp(-2 / t2)),
    "Frechet of one shape": (1 - exp(-1 / t1)) * (1 - exp(-2 / t2)),
    "lognormal": fgm(lognormal(t1, 1, 1), lognormal(t2, 2, HALF)),
    "log tail": 1 / ((1 + log(1 + t1)) * (1 + t2)),
    "removable": (1 - exp(-t1)) * exp(-t2) / t1,
}
INVALID_JOINT = {
    "Marshall-Olkin": exp(-t1 - 2 * t2 - Max(t1, t2)),
    "symmetric ties": exp(-Max(t1, t2)),
    "ties of three": exp(-t1 - t2**2 - t3 - Max(t2, t3)),
    "ties after a time": Min(exp(-t1), exp(-Min(t2, t2**2))),
    "margin": exp(-t1) * (1 + exp(-t2)) / 2,
    "negative box": exp(-t1 - 2 * t2 - 9 * t1 * t2),
}
for group, functions in {"joint": JOINT, "invalid/joint": INVALID_JOINT}.items():
    for name, function in functions.items():
        times = [time for time in (t1, t2, t3, t4) if function.has(time)]
        add_quality(f"{group}/{name}", len(times), "from_survival_function", function, times)


if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).parent.parent)
    from release.answers import main

    sys.exit(main(CASES, sys.argv[1:]))
