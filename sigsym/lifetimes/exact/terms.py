"""The terms of h, for the closed forms that take it term by term."""

from collections.abc import Sequence

from sympy import Add, Expr, S

from sigsym.lifetimes.survival.base import SystemSurvival, Terms


def terms_worth_having(system: SystemSurvival, argument: Expr) -> Terms | None:
    """The terms of h, unless they are many and the question can be answered in floats."""
    if system.is_numeric_at(argument) and not system.is_small:
        return None
    return system.powers or None


def by_total_exponent(terms: Terms, exponents: Sequence[Expr]) -> dict[Expr, Expr]:
    """h as {a: c} for Σ c u^a, if each law's survival function is u to its own exponent."""
    coefficients: dict[Expr, Expr] = {}
    for powers, c in terms:
        total = Add(*(k * exponent for k, exponent in zip(powers, exponents, strict=True) if k))
        coefficients[total] = coefficients.get(total, S.Zero) + c
    return {total: c for total, c in coefficients.items() if c != 0}
