"""SciPy's laws. The common ones become the same law with formulas; SciPy evaluates the others.

SciPy's objects are `Any` here: its older and newer kinds of distribution share no base class.
"""

import math
from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr, S, oo

from sigsym.core.errors import InvalidInputError
from sigsym.core.numbers import exact
from sigsym.laws.law import Law, Piece, ScipySource, law_on, transformed
from sigsym.laws.reading.named import named_law
from sigsym.laws.refusals import discrete_law

_SAME_LAWS: dict[str, Callable[..., tuple[str | Expr | int, ...]]] = {
    "beta": lambda a, b: ("Beta", a, b),
    "betaprime": lambda a, b: ("BetaPrime", a, b),
    "burr": lambda c, d: ("Dagum", d, c, 1),
    "chi": lambda k: ("Chi", k),
    "chi2": lambda k: ("ChiSquared", k),
    "erlang": lambda k: ("Gamma", k, 1),
    "expon": lambda: ("Exponential", 1),
    "fisk": lambda c: ("LogLogistic", 1, c),
    "gamma": lambda k: ("Gamma", k, 1),
    "gompertz": lambda c: ("Gompertz", 1, c),
    "halfnorm": lambda: ("Chi", 1),
    "invgamma": lambda a: ("GammaInverse", a, 1),
    "invgauss": lambda mean: ("GaussianInverse", mean, 1),
    "invweibull": lambda c: ("Frechet", c, 1, 0),
    "levy": lambda: ("Levy", 0, 1),
    "lognorm": lambda s: ("LogNormal", 0, s),
    "lomax": lambda c: ("Lomax", c, 1),
    "pareto": lambda b: ("Pareto", 1, b),
    "rayleigh": lambda: ("Rayleigh", 1),
    "triang": lambda c: ("Triangular", 0, 1, c),
    "uniform": lambda: ("Uniform", 0, 1),
    "weibull_min": lambda c: ("Weibull", 1, c),
}


def is_from_scipy(given: object) -> bool:
    """Whether this answers as SciPy's distributions do, of the older kind or of the newer."""
    return hasattr(given, "support") and (hasattr(given, "sf") or hasattr(given, "ccdf"))


def from_scipy(given: Any) -> Law:
    """The law of a frozen continuous distribution."""
    given = _frozen(given)
    family = getattr(given, "dist", given)
    is_discrete = any("Discrete" in base.__name__ for base in type(given).__mro__)
    if is_discrete or not hasattr(given, "pdf"):
        raise discrete_law(getattr(family, "name", family))
    start, end = _support(given, getattr(family, "name", "law"))
    if not _is_listed(family):
        return _without_formulas(given, start, end)
    parameters = _parameters(given)
    if family.name not in _SAME_LAWS:
        return _without_formulas((family.name, parameters), start, end)
    return _with_formulas(family.name, parameters)


def _frozen(given: Any) -> Any:
    """A user's own subclass without parameters may come uncalled."""
    if not callable(given) or not hasattr(given, "freeze"):
        return given
    if given.numargs or _is_listed(given):
        raise InvalidInputError(
            f"SciPy's {given.name} lacks its parameters; call it, as in lognorm(0.5, scale=10)"
        )
    return given.freeze()


def _support(given: Any, name: str) -> tuple[Expr, Expr]:
    import numpy as np

    def exact_time(value: float) -> Expr:
        return exact(float(value)) if math.isfinite(value) else sympy.sign(value) * oo

    start, end = given.support()
    if np.ndim(start) or not start < end:
        raise InvalidInputError(
            f"SciPy's {name} has arrays or wrong values as parameters; "
            "give one valid number for each"
        )
    return exact_time(start), exact_time(end)


def _is_listed(family: Any) -> bool:
    """Whether `scipy.stats` has this family under its name, so that the name can stand for it."""
    if not type(family).__module__.startswith("scipy."):
        return False
    import scipy.stats

    listed = getattr(scipy.stats, getattr(family, "name", ""), None)
    return type(listed) is type(family)


def _parameters(given: Any) -> tuple[float, ...]:
    """The shapes, the location and the scale, whether they were given by place or by name."""
    shapes = (given.dist.shapes or "").replace(",", " ").split()
    names = [*shapes, "loc", "scale"]
    values = {"loc": 0, "scale": 1} | dict(zip(names, given.args, strict=False)) | given.kwds
    return tuple(float(values[name]) for name in names)


def _with_formulas(family: str, parameters: tuple[float, ...]) -> Law:
    from sympy.stats import crv_types

    *shapes, shift, scale = map(exact, parameters)
    name, *arguments = _SAME_LAWS[family](*shapes)
    distribution = getattr(crv_types, f"{name}Distribution")(*arguments)
    return transformed(named_law(distribution), scale, shift)


def _without_formulas(source: ScipySource, start: Expr, end: Expr) -> Law:
    return law_on([Piece(start, end, S.NaN, S.NaN, S.NaN)], scipy=source)
