"""Tells the kinds of distribution apart, and hands each to its reader."""

from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.core.function import UndefinedFunction

from sigsym.calculus.times import T
from sigsym.core.errors import InvalidInputError, brief, listing
from sigsym.core.types import Distribution
from sigsym.laws.law import Law
from sigsym.laws.reading.from_scipy import from_scipy, is_from_scipy
from sigsym.laws.reading.from_surpyval import from_surpyval, is_from_surpyval
from sigsym.laws.reading.from_survival import from_survival_function
from sigsym.laws.reading.from_variables import from_variables, random_variables


class LawReading(NamedTuple):
    """A law, with what reading could not vouch for and has left to the checks."""

    law: Law
    # The laws of its random variables, whose parameters may be out of range.
    densities_to_check: tuple[Law, ...] = ()
    # Whether it is a user's own survival function, which may not fall from 1 to 0.
    is_typed_survival: bool = False


def read_distribution(given: Distribution) -> LawReading:
    """Read a law of SciPy or surpyval, a sum of random variables, or a survival function."""
    if isinstance(given, UndefinedFunction):
        given = given(T)
    if is_from_surpyval(given):
        return LawReading(from_surpyval(given))
    if is_from_scipy(given):
        return LawReading(from_scipy(given))
    if not isinstance(given, Expr) or given.is_number or given.is_Matrix:
        raise InvalidInputError(
            f"{brief(given)} is not a distribution; give a variable such as "
            "sympy.stats.Exponential('T', rate), a survival function such as Lambda(t, exp(-t)), "
            "or a frozen law of SciPy"
        )
    if random_variables(given):
        law, of_variables = from_variables(given)
        return LawReading(law, densities_to_check=of_variables)
    return LawReading(from_survival_function(*_function_and_time(given)), is_typed_survival=True)


def _function_and_time(given: Expr) -> tuple[Expr, sympy.Symbol]:
    is_lambda = isinstance(given, sympy.Lambda)
    function = given.expr if is_lambda else given
    times = set(given.variables) if is_lambda else given.free_symbols
    if len(times) != 1 or not isinstance(function, Expr):
        raise InvalidInputError(
            f"the survival function is in {listing(sorted(times, key=str)) or 'no symbol'}; "
            "say which one is the time, with Lambda(t, expression)"
        )
    return function, next(iter(times))
