"""A formula agrees with the direct call under `subs`, `N` and `lambdify`.

The direct call takes numbers from the start, and is computed in ball arithmetic with no formula.
`python tests/lifetimes/test_formulas_in_use.py FIRST LAST` runs a range of seeds.
"""

import math
import random
import sys
import warnings

import pytest
import sympy
from sympy import Lambda, Max, Rational, stats

import sigsym as ss

t, u, v = sympy.symbols("t u v")
a = sympy.Symbol("a", positive=True)
TOLERANCE = 1e-9
SMALLEST_COMPARED = 1e-290
QUICK_SEEDS = (3, 9, 10, 13, 16, 17, 19, 21, *range(26, 31), *range(32, 36), *range(39, 43), 44)

# Each takes a scale and a shape above 1.
LAWS = {
    "exponential": lambda scale, shape: stats.Exponential("T", shape / scale),
    "weibull": lambda scale, shape: stats.Weibull("T", scale, shape),
    "falling weibull": lambda scale, shape: stats.Weibull("T", scale, shape / 8),
    "delayed weibull": lambda scale, shape: stats.Weibull("T", scale, shape) + scale / 4,
    "gamma": lambda scale, shape: stats.Gamma("T", shape, scale),
    "lognormal": lambda scale, shape: scale * stats.LogNormal("T", 0, 1 / shape),
    "beta": lambda scale, shape: scale * stats.Beta("T", shape, shape + 1),
    "lomax": lambda scale, shape: stats.Lomax("T", shape + 2, scale),
    "pareto": lambda scale, shape: stats.Pareto("T", scale, shape + 2),
    "log-logistic": lambda scale, shape: stats.LogLogistic("T", scale, shape + 2),
    "frechet": lambda scale, shape: stats.Frechet("T", shape + 2, scale),
    "gompertz": lambda scale, shape: stats.Gompertz("T", 1 / scale, shape),
    "uniform": lambda scale, shape: stats.Uniform("T", 0, scale * shape),
    "power": lambda scale, shape: stats.PowerFunction("T", shape, 0, scale),
    "typed power": lambda scale, shape: Lambda(t, Max(0, 1 - (t / scale) ** shape)),
    "standby": lambda scale, shape: (
        stats.Exponential("A", 1 / scale) + stats.Exponential("B", shape / scale)
    ),
}
COPULAS = {
    "clayton": lambda n, strength: ss.Copula.clayton(n, strength),
    "negative clayton": lambda n, strength: ss.Copula.clayton(n, -1 / (strength * n)),
    "gumbel": lambda n, strength: ss.Copula.gumbel(n, strength),
    "fgm": lambda n, strength: ss.Copula.fgm(n, 1 / strength),
}
OF_TIME = ("survival", "density", "hazard", "mean_residual_life")
OF_A_PARAMETER = ("mean", "variance", "survival", "hazard")
LEVELS = (1e-12, 1e-5, 0.3, 1 - 1e-4, 1 - Rational(1, 10**30))
# Near the end of a support, the rounding of the time alone exceeds the tolerance.
BOUNDED = {"beta", "uniform", "power", "typed power", "negative clayton"}


def some_system(rng, most):
    n = rng.choice([size for size in (2, 3, 4, 6, 10, 20, 40) if size <= most])
    return rng.choice(
        [
            ss.parallel(n),
            ss.k_out_of_n(rng.randint(1, n), n),
            ss.k_out_of_n(n // 2, n),
            ss.consecutive_k_out_of_n(2, n),
            ss.bridge(),
            ss.System("x1 (x2 | x3)"),
        ]
    )


def some_number(rng, is_fitted, low, high):
    """A float of ten digits, or a short fraction."""
    value = low * (high / low) ** rng.random()
    return float(f"{value:.10g}") if is_fitted else Rational(max(round(2 * value), 3), 2)


class Case:
    """A lifetime as a function of one shape, and a question about it."""

    def __init__(self, seed):
        rng = random.Random(seed)
        is_fitted = rng.random() < 0.6
        self.is_of_time = rng.random() < 0.65
        self.question = rng.choice(OF_TIME if self.is_of_time else OF_A_PARAMETER)
        self.law = rng.choice(list(LAWS))
        self.other_law = rng.choice(list(LAWS)) if rng.random() < 0.25 else None
        self.copula = rng.choice(list(COPULAS)) if rng.random() < 0.4 else None
        self.system = some_system(rng, 6 if self.other_law else 40)
        self.scale = some_number(rng, is_fitted, 1e-2, 1e5)
        self.shape = some_number(rng, is_fitted, 1.1, 5)
        self.strength = some_number(rng, is_fitted, 1.1, 4)

    def __repr__(self):
        return repr({**vars(self), "system": (self.system.n, self.system.signature()[:3])})

    def lifetime(self, shape):
        law = LAWS[self.law](self.scale, shape)
        if self.other_law:
            other = LAWS[self.other_law](2 * self.scale, self.shape)
            law = [law if i % 2 else other for i in range(self.system.n)]
        copula = self.copula and COPULAS[self.copula](self.system.n, self.strength)
        return self.system.lifetime(law, copula=copula)

    def comparisons(self):
        """The formula, its symbol, and some numbers for that, each with the direct answer."""
        life = self.lifetime(self.shape)
        ask = getattr(life, self.question)
        levels = LEVELS[:-1] if BOUNDED & {self.law, self.other_law, self.copula} else LEVELS
        times = [float(f"{float(life.quantile(level)):.10g}") for level in levels]
        if self.is_of_time:
            answers = [(time, ask(time)) for time in [0.0, *times]]
            return ask(t), t, [(time, answer) for time, answer in answers if answer.is_finite]
        arguments = [] if self.question in ("mean", "variance") else [times[1]]
        formula = getattr(self.lifetime(a), self.question)(*arguments)
        return formula, a, [(float(self.shape), ask(*arguments))]


def uses(formula, symbol):
    """What users do to a formula, each as a function of a float."""
    return {
        "subs of an exact number": lambda x: sympy.N(formula.subs(symbol, Rational(str(x)))),
        "subs of a float": lambda x: formula.subs(symbol, x),
        "N": lambda x: sympy.N(formula).subs(symbol, x),
        "N with subs": lambda x: sympy.N(formula, subs={symbol: x}),
        "lambdify": sympy.lambdify(symbol, formula),
        "lambdify for mpmath": sympy.lambdify(symbol, formula, "mpmath"),
    }


def faults(seed):
    formula, symbol, answers = Case(seed).comparisons()
    found = []
    for name, use in uses(formula, symbol).items():
        for number, answer in answers:
            right = float(answer)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", RuntimeWarning)  # NumPy's, in a case that is unused
                try:
                    got = complex(use(number))
                except (ArithmeticError, TypeError, ValueError) as error:
                    found.append(f"{name} at {number}: {error!r}")
                    continue
            is_close = abs(got - right) <= TOLERANCE * abs(right) + SMALLEST_COMPARED
            if not (got == right if math.isinf(right) else is_close):
                found.append(f"{name} at {number}: {got}, not {right}")
    return found


@pytest.mark.parametrize("seed", QUICK_SEEDS)
def test_formula_agrees_with_the_direct_call(seed):
    assert not faults(seed), Case(seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(100, 160))
def test_more_formulas(seed):
    assert not faults(seed), Case(seed)


if __name__ == "__main__":
    for seed in range(*map(int, sys.argv[1:])):
        print(seed, *faults(seed), sep="\n  ", flush=True)
