"""Writes a joint survival function as a sum of products, with one factor for each time."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import sympy
from sympy import Expr, Mul, Symbol

from sigsym.calculus.times import T
from sigsym.core.powers import substitute

_MOST_PRODUCTS = 64


class Product(NamedTuple):
    """A coefficient, and a function of `T` for each component."""

    coefficient: Expr
    factors: list[Expr]


def as_products(expression: Expr, variables: Sequence[Symbol]) -> list[Product] | None:
    """The products, or None if the function is no short sum of such."""
    terms = _separated(expression, set(variables))
    if terms is None:
        return None
    products = []
    for factors in terms:
        coefficient = Mul(*(factor for factor in factors if not factor.has(*variables)))
        own = (Mul(*(factor for factor in factors if factor.has(v))) for v in variables)
        in_time = [substitute(factor, {v: T}) for factor, v in zip(own, variables, strict=True)]
        products.append(Product(coefficient, in_time))
    return products


def _separated(node: Expr, variables: set[Symbol]) -> list[list[Expr]] | None:
    """The terms of an expression, each as factors that have at most one of the variables."""
    if len(node.free_symbols & variables) < 2:
        return [[node]]
    node = _with_powers_split(node)
    if not node.is_Add and not node.is_Mul:
        return None
    terms: list[list[Expr]] = [[]] if node.is_Mul else []
    for argument in node.args:
        own = _separated(argument, variables)
        if own is None:
            return None
        terms = [a + b for a, b in product(terms, own)] if node.is_Mul else terms + own
        if len(terms) > _MOST_PRODUCTS:
            return None
    return terms


def _with_powers_split(node: Expr) -> Expr:
    """a^(x + y) as a^x a^y, and (x y)^a as x^a y^a."""
    node = sympy.expand_power_base(sympy.expand_power_exp(node, deep=False), deep=False, force=True)
    if isinstance(node, sympy.exp):
        return sympy.expand_power_exp(sympy.exp(sympy.expand_mul(node.exp)), deep=False)
    return node
