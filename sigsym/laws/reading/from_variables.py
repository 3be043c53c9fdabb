"""The law of a sum of multiples of random variables from `sympy.stats`."""

import sympy
from sympy import Basic, Expr, S

from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.powers import with_protected_shapes
from sigsym.laws.law import Law, transformed
from sigsym.laws.reading.named import named_law
from sigsym.laws.reading.sums import sum_of_laws
from sigsym.laws.refusals import discrete_law


def random_variables(given: Basic) -> list[Expr]:
    """The random variables in an expression. They are found without loading `sympy.stats`."""
    return [node for node in given.atoms(Expr) if hasattr(node, "pspace")]


def from_variables(given: Expr) -> tuple[Law, tuple[Law, ...]]:
    """The law of Σ c_i X_i + shift, and the law of each X_i."""
    symbol_of = {variable: sympy.Dummy() for variable in random_variables(given)}
    linear = with_protected_shapes(given.xreplace(symbol_of))
    variables = [variable for variable, symbol in symbol_of.items() if linear.has(symbol)]
    variables.sort(key=sympy.default_sort_key)
    scales = [linear.diff(symbol_of[variable]) for variable in variables]
    if any(scale.has(*symbol_of.values()) or scale.is_positive is False for scale in scales):
        raise InvalidInputError(
            f"{brief(given)} is not a sum of positive multiples of random variables; give its "
            "survival function as a Lambda, or a component for each part of a Min or a Max"
        )
    shift = linear.xreplace(dict.fromkeys(symbol_of.values(), S.Zero))
    laws = tuple(map(_law_of_variable, variables))
    summands = [transformed(law, scale) for law, scale in zip(laws, scales, strict=True)]
    return transformed(sum_of_laws(summands), shift=shift), laws


def _law_of_variable(variable: Expr) -> Law:
    from sympy.stats.compound_rv import CompoundDistribution
    from sympy.stats.crv import SingleContinuousDistribution

    distribution = getattr(variable.pspace, "distribution", None)
    has_random_parameter = distribution is not None and random_variables(distribution)
    if has_random_parameter or isinstance(distribution, CompoundDistribution):
        raise InvalidInputError(
            f"{brief(variable)} has a compound law, with a random parameter. If each component "
            "draws its own, give the mixed survival function as a Lambda; if they share one, they "
            "are dependent, so give copula= too"
        )
    if isinstance(distribution, SingleContinuousDistribution):
        return named_law(distribution)
    if variable.pspace.is_Finite or variable.pspace.is_Discrete:
        raise discrete_law(variable)
    raise InvalidInputError(
        f"{brief(variable)} is conditioned, or is part of a joint law or a process; give its "
        "survival function as a Lambda"
    )
