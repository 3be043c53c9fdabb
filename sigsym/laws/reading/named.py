"""The laws of `sympy.stats`, with supports and tails of our own.

SymPy's densities are used, and are checked against these tails. Its supports and distribution
functions are not used: some are wrong, and none keeps its digits in the upper tail.
"""

from collections.abc import Callable
from functools import lru_cache
from math import comb, factorial

import sympy
from sympy import Add, Basic, Expr, S, exp, gamma, oo, pi, sqrt
from sympy.codegen.cfunctions import expm1

from sigsym.calculus.times import Span, T
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.limits import check
from sigsym.core.powers import protected, with_protected_shapes
from sigsym.laws.law import Law, Piece, law_on, weibull_law
from sigsym.laws.reading.from_density import from_density, from_density_on
from sigsym.laws.reading.named_tails import TAILS, gamma_tails

_REAL = sympy.Symbol("_u", real=True)
# A sum of n uniform laws has about this many times n² terms in its formulas.
_TERMS_OF_UNIFORM_SUM = 20


@lru_cache(maxsize=256)
def named_law(distribution: Basic) -> Law:
    """The law of a continuous distribution of `sympy.stats`."""
    name = type(distribution).__name__.removesuffix("Distribution")
    if name == "ContinuousDistributionHandmade":
        return _handmade_law(distribution)
    args = [with_protected_shapes(argument) for argument in distribution.args]
    for place in _SHAPES.get(name, ()):
        args[place] = protected(args[place])
    distribution = distribution.func(*args)
    if name == "Gamma" and args[0] == 1:
        return weibull_law(args[1], S.One)
    if name in _WHOLE_LAWS:
        return _WHOLE_LAWS[name](*args)
    if name not in TAILS:
        return from_density_on(distribution.pdf(_REAL), _REAL, distribution.set)
    start, end, tails = TAILS[name](*args)
    density = _DENSITIES[name](*args) if name in _DENSITIES else distribution.pdf(T)
    return law_on([Piece(S(start), S(end), density, *tails)])


def _handmade_law(distribution: Basic) -> Law:
    """The law of a `ContinuousRV`."""
    (variable,) = distribution.pdf.variables
    density = with_protected_shapes(distribution.pdf.expr, {variable: _REAL})
    support = distribution.set
    if support != S.Reals:
        support = with_protected_shapes(support)
    return from_density_on(density, _REAL, support)


def gamma_law(shape: Expr, scale: Expr) -> Law:
    """The gamma law."""
    density = T ** (shape - 1) * exp(-T / scale) / (gamma(shape) * scale**shape)
    return law_on([Piece(S.Zero, oo, density, *gamma_tails(shape, T / scale))])


def uniform_sum(count: Expr) -> Law:
    """The law of Irwin and Hall: that of a sum of uniform laws on [0, 1]."""
    if not count.is_Integer:
        raise InvalidInputError(f"UniformSum has {brief(count)} terms; give a whole number")
    n = int(count)
    check("terms", _TERMS_OF_UNIFORM_SUM * n * n, "the law has about {} terms")

    def spline(x: Expr, whole_part: int, degree: int) -> Expr:
        """The distribution function if the degree is n, and the density if it is n - 1."""
        terms = ((-1) ** j * comb(n, j) * (x - j) ** degree for j in range(whole_part + 1))
        return Add(*terms) / factorial(degree)

    pieces = []
    for k in range(n):
        survival = spline(n - T, n - 1 - k, n)  # by symmetry
        pieces.append(Piece(S(k), S(k + 1), spline(T, k, n - 1), survival, spline(T, k, n)))
    return law_on(pieces)


def noncentral_beta(a: Expr, b: Expr, noncentrality: Expr) -> Law:
    """The noncentral beta law, whose series SymPy cannot evaluate."""
    density = T ** (a - 1) * (1 - T) ** (b - 1) / sympy.beta(a, b)
    if noncentrality != 0:
        density *= exp(-noncentrality / 2) * sympy.hyper([a + b], [a], noncentrality * T / 2)
    return from_density([Span(S.Zero, S.One, density)])


def _davis(b: Expr, n: Expr, start: Expr) -> Law:
    z = b / (T - start)
    density = z ** (n + 1) * exp(-z) / -expm1(-z) / (b * gamma(n) * sympy.zeta(n))
    return from_density([Span(start, oo, density)])


# The laws that are not built from `TAILS`.
_WHOLE_LAWS: dict[str, Callable[..., Law]] = {
    "BetaNoncentral": noncentral_beta,
    "Davis": _davis,
    "Exponential": lambda rate: weibull_law(1 / rate, S.One),
    "Rayleigh": lambda s: weibull_law(sqrt(2) * s, S(2)),
    "UniformSum": uniform_sum,
    "Weibull": weibull_law,
}
# The densities that SymPy writes as a Piecewise, or with parts that overflow.
_DENSITIES: dict[str, Callable[..., Expr]] = {
    "Gompertz": lambda b, eta: b * eta * exp(b * T + eta - eta * exp(b * T)),
    "QuadraticU": lambda a, b: 12 * (T - (a + b) / 2) ** 2 / (b - a) ** 3,
    "RaisedCosine": lambda m, s: (1 + sympy.cos(pi * (T - m) / s)) / (2 * s),
    "Uniform": lambda a, b: 1 / (b - a),
}
# The places of the parameters that end up in exponents and in gamma functions.
_SHAPES = {
    "Benini": [0],
    "Beta": [0, 1],
    "BetaNoncentral": [0, 1],
    "BetaPrime": [0, 1],
    "BoundedPareto": [0],
    "Chi": [0],
    "ChiNoncentral": [0],
    "ChiSquared": [0],
    "Dagum": [0, 1],
    "Davis": [1],
    "FDistribution": [0, 1],
    "Frechet": [0],
    "Gamma": [0],
    "GammaInverse": [0],
    "Kumaraswamy": [0, 1],
    "LogLogistic": [1],
    "Lomax": [0],
    "Nakagami": [0],
    "Pareto": [1],
    "PowerFunction": [0],
    "Weibull": [1],
}
