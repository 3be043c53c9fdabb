"""Multilinear polynomials as {set of variables: coefficient}, in which x² = x by construction."""

from collections.abc import Callable, Sequence
from functools import cmp_to_key
from itertools import pairwise
from typing import Any

import sympy

from sigsym.core.components import members
from sigsym.core.errors import InvalidInputError
from sigsym.core.limits import check
from sigsym.core.sympy_internals import product_in_order
from sigsym.structure.formula.syntax import (
    AT_LEAST,
    COPRODUCT,
    NAME,
    NEGATION,
    NUMBER,
    POWER,
    SUM,
    Tree,
)

Terms = dict[int, Any]

_HIGHEST_POWER = 1000


def expand(tree: Tree, place: Callable[[Any], int]) -> Terms:
    """Expand a syntax tree. `place` gives the bit of each variable."""
    last_use = {arg: i for i, node in enumerate(tree) for arg in node.args}
    values: dict[int, Terms] = {}
    for i, (kind, args, value) in enumerate(tree):
        parts = [values[arg] for arg in args]
        if kind == NAME:
            result = {1 << place(value): 1}
        elif kind == NUMBER:
            result = {0: value}
        elif kind == SUM:
            result = _sum(parts)
        elif kind == COPRODUCT:
            result = _complement(_product([_complement(part) for part in parts]))
        elif kind == NEGATION:
            result = _complement(parts[0])
        elif kind == AT_LEAST:
            result = _at_least(value, parts)
        elif kind == POWER:
            result = _power(parts[0], value)
        else:
            result = _product(parts)
        values[i] = result
        for arg in args:
            if last_use[arg] == i:
                values.pop(arg, None)
    return _sum([values[len(tree) - 1]])


def expression(terms: Terms, symbols: Sequence[sympy.Symbol]) -> sympy.Expr:
    """The terms as an expanded SymPy expression."""
    # Sorting the symbols once spares SymPy from sorting each of many thousand products.
    ranked = sorted(symbols, key=cmp_to_key(sympy.Basic.compare))
    ranks = {symbol: rank for rank, symbol in enumerate(ranked)}
    rank_of = [ranks[symbol] for symbol in symbols]
    products = []
    for mask, coefficient in terms.items():
        factors = [ranked[rank] for rank in sorted(rank_of[i] for i in members(mask))]
        if not isinstance(coefficient, int):
            products += [sympy.Mul(part, *factors) for part in sympy.Add.make_args(coefficient)]
            continue
        if coefficient != 1:
            factors.insert(0, sympy.Integer(coefficient))
        products.append(product_in_order(factors))
    return sympy.Add(*products)


def subset_sums(values: list[Any], sign: int) -> list[Any]:
    """Eq. (9) on a table indexed by mask: sums over subsets, alternating if `sign` is -1."""
    for _ in range(len(values).bit_length() - 1):
        # Each pass handles the lowest bit and rotates it to the top.
        without, with_ = values[::2], values[1::2]
        values = without + [
            b + a if sign > 0 else b - a for a, b in zip(without, with_, strict=True)
        ]
    return values


def _sum(parts: Sequence[Terms]) -> Terms:
    total: Terms = {}
    for part in parts:
        for mask, coefficient in part.items():
            total[mask] = total.get(mask, 0) + coefficient
    check("terms", len(total), "the expansion has at least {} terms")
    return {mask: coefficient for mask, coefficient in total.items() if coefficient != 0}


def _complement(terms: Terms) -> Terms:
    return _sum([{0: 1}, {mask: -coefficient for mask, coefficient in terms.items()}])


def _product(parts: Sequence[Terms]) -> Terms:
    result = parts[0]
    for part in parts[1:]:
        check("terms", len(result) * len(part) // 100, "the expansion multiplies {} hundred terms")
        total: Terms = {}
        for right, b in part.items():
            for left, a in result.items():
                total[left | right] = total.get(left | right, 0) + a * b
            if len(total) > 1000:
                check("terms", len(total), "the expansion has at least {} terms")
        result = {mask: coefficient for mask, coefficient in total.items() if coefficient != 0}
    return result


def _at_least(k: int, parts: Sequence[Terms]) -> Terms:
    reached: list[Terms] = [{0: 1}, *[{}] * k]  # entry j: at least j of the parts so far
    for part in parts:
        rest = _complement(part)
        reached[1:] = [
            _sum([_product([part, fewer]), _product([rest, same])])
            for fewer, same in pairwise(reached)
        ]
    return reached[k]


def _power(terms: Terms, exponent: int) -> Terms:
    if _product([terms, terms]) == terms:
        return terms
    size = max(abs(c).bit_length() if isinstance(c, int) else 1 for c in terms.values())
    if exponent * size > _HIGHEST_POWER:
        raise InvalidInputError("a number or a sum is raised to too high a power; lower it")
    return _product([terms] * exponent)
