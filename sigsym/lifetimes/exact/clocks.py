"""Exact quantiles, for laws whose survival functions are all powers of one function u of time."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import sympy
from sympy import Expr, Rational, S

from sigsym.core.roots import SignChanges
from sigsym.laws.families import Burr, common_burr, common_weibull
from sigsym.laws.law import Law

# A root of a polynomial of a higher degree, or with longer coefficients, is too slow to use.
_HIGHEST_DEGREE = 30
_LARGEST_DENOMINATOR = 10**50


class Clock(NamedTuple):
    """Each law's survival function is u to its exponent, and `time_at` gives the time from u."""

    exponents: Sequence[Expr]
    time_at: Callable[[Expr], Expr]


def common_clock(laws: Sequence[Law]) -> Clock | None:
    """The clock of laws that are all Weibull of one shape, or all of one Burr family."""
    weibull = common_weibull(laws)
    if weibull is not None:
        return Clock(weibull.rates, lambda u: weibull.unit * _minus_log(u) ** (1 / weibull.shape))
    burr = common_burr(laws)
    if burr is None:
        return None
    first = burr.exponents[0]
    return Clock([a / first for a in burr.exponents], partial(_burr_time, burr.family, first))


def clock_at(coefficients: dict[Expr, Expr], p: Expr, is_exact: bool) -> Expr | None:
    """The u in (0, 1) at which Σ c u^a is 1 - p, for the terms {a: c}.

    Unless `is_exact`, the result will be rounded, so SymPy is kept from working out its powers.
    """
    if len(coefficients) == 1:
        (exponent,) = coefficients
        return sympy.Pow(1 - p, 1 / exponent, evaluate=is_exact)
    if not all(a.is_Integer for a in coefficients):
        return None
    n = int(max(coefficients))
    if _is_parallel(coefficients, n):
        return 1 - sympy.Pow(p, Rational(1, n), evaluate=is_exact)
    numbers = (p, *coefficients.values())
    is_short = all(c.is_Rational and c.q <= _LARGEST_DENOMINATOR for c in numbers)
    if not is_exact or not is_short or n > _HIGHEST_DEGREE:
        return None
    polynomial = [p - 1, *(coefficients.get(S(a), S.Zero) for a in range(1, n + 1))]
    return SignChanges(polynomial).exact()[0]


def _is_parallel(coefficients: dict[Expr, Expr], n: int) -> bool:
    """Whether the sum is 1 - (1 - u)^n."""
    terms = coefficients.items()
    return len(terms) == n and all(c == -((-1) ** a) * math.comb(n, a) for a, c in terms)


def _burr_time(family: Burr, exponent: Expr, u: Expr) -> Expr:
    base = u ** (-family.sign / exponent)
    if family.is_pareto:
        return family.scale * base
    return family.start + family.scale * (family.sign * (base - 1)) ** (1 / family.shape)


def _minus_log(u: Expr) -> Expr:
    """-log u, with the exponent of a power taken out where SymPy would leave it in."""
    base, exponent = u.as_base_exp()
    is_irrational_power = u.is_Pow and base.is_Rational and not exponent.is_Rational
    if is_irrational_power or base.free_symbols:
        return -exponent * sympy.log(base)
    return -sympy.log(u)
