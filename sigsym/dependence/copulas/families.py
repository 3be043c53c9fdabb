"""The named copulas of n components, with each symbol in so many places and 1 in the others."""

from collections.abc import Mapping

import sympy
from sympy import Add, Expr, Mul, S, Symbol

from sigsym.dependence.joint_function import power


def _independent(counts: Mapping[Symbol, int]) -> Expr:
    return Mul(*(u**k for u, k in counts.items()))


def _fgm(counts: Mapping[Symbol, int], theta: Expr, n: int) -> Expr:
    if sum(counts.values()) < n:
        return _independent(counts)
    return _independent(counts) * (1 + theta * Mul(*((1 - u) ** k for u, k in counts.items())))


def _clayton(counts: Mapping[Symbol, int], theta: Expr, n: int) -> Expr:
    if theta.is_zero:
        return _independent(counts)
    base = Add(*(k * u**-theta for u, k in counts.items()), 1 - sum(counts.values()))
    return (base if theta.is_nonnegative else sympy.Max(0, base, evaluate=False)) ** (-1 / theta)


def _gumbel(counts: Mapping[Symbol, int], theta: Expr, n: int) -> Expr:
    if theta == 1 or len(counts) == 1:
        return Mul(*(u ** power(S(k), 1 / theta) for u, k in counts.items()))
    return sympy.exp(
        -(Add(*(k * (-sympy.log(u)) ** theta for u, k in counts.items())) ** (1 / theta))
    )


FAMILIES = {"FGM": _fgm, "Clayton": _clayton, "Gumbel": _gumbel}
