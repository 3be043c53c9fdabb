"""Whatever a user gives as the lifetime of a component, as a `Law` that has been checked."""

from collections.abc import Hashable, Sequence

from sympy import Expr, Float
from sympy.core.function import UndefinedFunction

from sigsym.core.types import Distribution
from sigsym.laws.checks import check_density, check_survival
from sigsym.laws.law import Law
from sigsym.laws.reading.distributions import read_distribution
from sigsym.laws.reading.from_variables import random_variables


def law_of(given: Distribution) -> Law:
    """The law of any kind of distribution that `lifetime` takes."""
    reading = read_distribution(given)
    for law in reading.densities_to_check:
        check_density(law)
    if reading.is_typed_survival:
        check_survival(reading.law)
    return reading.law


def laws_of(given: Sequence[Distribution]) -> tuple[Law, ...]:
    """The law of each distribution. One that is given many times is read once."""
    known: dict[Hashable, Law] = {}
    for distribution in given:
        if _key(distribution) not in known:
            known[_key(distribution)] = law_of(distribution)
    return tuple(known[_key(distribution)] for distribution in given)


def has_floats(given: Sequence[Distribution]) -> bool:
    """Whether any distribution came with floats, so that results are to be floats."""
    different = {_key(distribution): distribution for distribution in given}
    return any(map(_has_floats, different.values()))


def _has_floats(given: Distribution) -> bool:
    if not isinstance(given, Expr):
        return not isinstance(given, UndefinedFunction)  # the other libraries work in floats
    distributions = [variable.pspace.distribution for variable in random_variables(given)]
    return any(part.has(Float) for part in (given, *distributions))


def _key(given: Distribution) -> Hashable:
    """Equal expressions are one law. Other objects need not be hashable."""
    return given if isinstance(given, Expr) and not given.is_Matrix else id(given)
