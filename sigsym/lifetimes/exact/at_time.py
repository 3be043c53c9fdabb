"""The survival function, the density and the hazard at an exact or a symbolic time from 0 up."""

from collections.abc import Callable, Sequence
from functools import partial

import sympy
from sympy import Expr, S, oo

from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.signs import is_finite
from sigsym.laws.evaluation.evaluators import needs_scipy
from sigsym.lifetimes.exact.at_start import density_at_start
from sigsym.lifetimes.power_sum import cancels
from sigsym.lifetimes.survival.base import SystemSurvival


def survival_at(system: SystemSurvival, time: Expr) -> Expr | None:
    """S(t)."""
    survivals = _survivals(system, time)
    if survivals is None:
        return None
    return _without_cancellation(system, time, survivals, partial(system.formula, survivals))


def density_at(system: SystemSurvival, time: Expr) -> Expr | None:
    """-S'(t), just after t."""
    survivals = _survivals(system, time)
    if survivals is None:
        return None
    densities = [law.density_at(time) for law in system.laws]
    # A power such as 0^(shape - 1) is 0, 1 or infinite, as the shape decides.
    undecided = {power for f in densities for power in f.atoms(sympy.Pow) if power.base == 0}
    may_be_infinite = undecided or not all(map(is_finite, densities))
    if time == 0 and may_be_infinite and not system.is_numeric_at(time):
        by_cases = density_at_start(system)
        if by_cases is not None:
            return by_cases
    write = partial(system.density_formula, survivals, densities)
    result = _without_cancellation(system, time, survivals, write)
    if undecided and not result.has(*undecided):  # SymPy has taken 0 · ∞ for 0
        return None
    return result


def hazard_at(system: SystemSurvival, time: Expr) -> Expr | None:
    """-S'(t) / S(t), just after t."""
    survival = survival_at(system, time)
    if survival == 0:
        raise cannot_survive(system, time)
    density = density_at(system, time)
    if survival is None or density is None:
        return None
    return density / survival


def cannot_survive(system: SystemSurvival, time: Expr) -> InvalidInputError:
    """The refusal of a question about a system that has surely failed."""
    cause = f"the system cannot survive to t = {brief(time)}"
    if needs_scipy(system.laws):
        cause += ", or its chance is too small for SciPy's doubles"
    return InvalidInputError(f"{cause}; take an earlier time")


def _survivals(system: SystemSurvival, time: Expr) -> list[Expr] | None:
    """Each law's survival probability, unless a float serves better than an exact result."""
    is_numeric = system.is_numeric_at(time)
    if is_numeric and time != 0 and not all(law.is_explicit for law in system.laws):
        return None
    survivals = [law.survival_at(time) for law in system.laws]
    if is_numeric and not _are_rational(survivals) and not system.is_small:
        return None
    return survivals


def _without_cancellation(
    system: SystemSurvival,
    time: Expr,
    survivals: Sequence[Expr],
    write: Callable[[Sequence[Expr] | None], Expr],
) -> Expr:
    """Write a result in expanded terms, or in positive ones if those would cancel."""

    def in_positive_terms() -> Expr:
        return write([law.failure_at(time) for law in system.laws])

    if not _are_rational(survivals) and system.has_large_coefficients and system.states:
        return in_positive_terms()
    expanded = write(None)
    is_number = system.is_numeric_at(time) and not expanded.has(oo, S.NaN, sympy.zoo)
    if is_number and cancels(expanded) and system.states:
        return in_positive_terms()
    return expanded


def _are_rational(values: Sequence[Expr]) -> bool:
    return all(value.is_Rational for value in values)
