"""The integrals of a survival function whose laws are of no one family, by the general rules."""

from collections.abc import Callable
from itertools import pairwise

import sympy
from sympy import Expr, S, oo

from sigsym.calculus.piecewise_integrals import definite_integral
from sigsym.calculus.times import T, in_order, is_before
from sigsym.core.errors import InvalidInputError
from sigsym.core.signs import known_sign
from sigsym.lifetimes.exact.at_time import survival_at
from sigsym.lifetimes.survival.base import SystemSurvival
from sigsym.lifetimes.survival.under_copula import SurvivalUnderCopula

# The rules take some milliseconds for a term, and a longer result is of no use to a reader.
_MOST_TERMS = 64

# A function of time that multiplies the survival function.
Weight = Callable[[Expr], Expr]


def by_rules(system: SystemSurvival, weight: Weight, start: Expr) -> Expr | None:
    """∫ weight(t) S(t) dt from a time to ∞, in a form that stays right when numbers are put in."""
    if not all(law.is_explicit for law in system.laws) or not _suits_rules(system):
        return None
    corners = [corner for law in system.laws for corner in law.corners]
    parts = []
    try:
        later = in_order(corner for corner in corners if is_before(start, corner))
        for begin, end in pairwise([start, *later, oo]):
            survivals = [law.piece_from(begin).survival for law in system.laws]
            part = definite_integral(weight(T) * system.formula(survivals), begin, end)
            if part is None:
                return None
            parts.append(part)
    except InvalidInputError:  # the symbols leave the order of the corners open
        return None
    result = sympy.Add(*parts)
    return None if _may_fail_with_numbers(result) else result


def unevaluated(system: SystemSurvival, weight: Weight, start: Expr) -> Expr:
    """The same as an `Integral`, in a variable whose name is not taken."""
    symbols = system.all_parameters | start.free_symbols | weight(S.One).free_symbols
    taken = {str(symbol) for symbol in symbols}
    free = (sympy.Symbol(name, positive=True) for name in ("t", "u") if name not in taken)
    time = next(free, sympy.Dummy("t", positive=True))
    return sympy.Integral(weight(time) * survival_at(system, time), (time, start, oo))


def _suits_rules(system: SystemSurvival) -> bool:
    """The rules take a symbol of no declared sign as positive, which a copula's need not be."""
    if not isinstance(system, SurvivalUnderCopula):
        return system.is_small and len(system.powers or ()) <= _MOST_TERMS
    has_signs = all(symbol.is_positive for symbol in system.parameters)
    return len(system.terms) <= _MOST_TERMS and (has_signs or system.powers is not None)


def _may_fail_with_numbers(result: Expr) -> bool:
    """Whether numbers for its symbols could give a wrong value, as they cannot in the `Integral`.

    A difference may cancel or, as in log(a) / (a - 1), leave no value. An error function comes with
    an exponential that overflows.
    """
    for part in result.atoms(sympy.Add, sympy.erf, sympy.erfc):
        if not part.free_symbols:
            continue
        if not part.is_Add or {known_sign(term) for term in part.args} not in ({1}, {-1}):
            return True
    return False
