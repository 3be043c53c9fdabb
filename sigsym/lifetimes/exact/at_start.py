"""The density of a system at time 0, where symbols decide whether a component's is infinite.

Near 0 each law has F ~ a t^b, and the system's F is a sum of such powers over its least failed
states. Every other failed state holds one of these, so it counts only where the density is
infinite anyway.
"""

import math
from collections.abc import Iterator
from itertools import product
from operator import le

import sympy
from sympy import Expr, S, oo

from sigsym.calculus.leading_terms import LeadingTerm, X, leading_term
from sigsym.calculus.times import T
from sigsym.core.algebra import monomial
from sigsym.core.signs import known_sign
from sigsym.lifetimes.survival.base import FEW_TERMS, SystemSurvival, Terms


def density_at_start(system: SystemSurvival) -> Expr | None:
    """The density, in cases of the symbols."""
    if math.prod(size + 1 for size in system.sizes) > FEW_TERMS or not system.states:
        return None
    densities = [leading_term(law.pieces[0].density.subs(T, X)) for law in system.laws]
    if not all(map(_is_power, densities)):
        return None
    orders = [density.order + 1 for density in densities]
    factors = [density.factor / (density.order + 1) for density in densities]
    slopes = []
    for failed, count in _least_failed_states(system.sizes, system.states):
        if not count.is_number:
            return None
        order = sympy.Add(*(k * b for k, b in zip(failed, orders, strict=True) if k))
        slopes.append(_slope_at_zero(count * monomial(factors, failed), order))
    return sympy.Add(*slopes)


def _is_power(term: LeadingTerm) -> bool:
    return term.order == oo or (term.is_known and term.order != -oo and term.log_order == 0)


def _least_failed_states(sizes: list[int], states: Terms) -> Iterator[tuple[tuple[int, ...], Expr]]:
    """The least numbers of failures by law that can stop the system, and in how many ways."""
    working = dict(states)
    least: list[tuple[int, ...]] = []
    for failed in product(*(range(size + 1) for size in sizes)):
        if any(all(map(le, other, failed)) for other in least):
            continue
        left = tuple(size - k for size, k in zip(sizes, failed, strict=True))
        count = S(math.prod(map(math.comb, sizes, failed))) - working.get(left, 0)
        if count != 0:
            least.append(failed)
            yield failed, count


def _slope_at_zero(factor: Expr, order: Expr) -> Expr:
    """The derivative of factor · t^order at 0."""
    if known_sign(order - 1) > 0:
        return S.Zero
    return sympy.Piecewise((0, order > 1), (factor, sympy.Eq(order, 1)), (oo, True))
