"""Shortens an expression by identities of the form s_1 + ... + s_m = 1 between its symbols."""

from collections import Counter
from collections.abc import Callable, Sequence

import sympy
from sympy import Add, Expr, Mul, S

# Identities interact through the constant term, so a second pass can gain where the first did not.
_PASSES = 2
# How many of the most frequent coefficients are tried as the multiple of an identity.
_MULTIPLES_TRIED = 3


def linear_parts(
    expression: Expr, is_variable: Callable[[Expr], bool], shorten: Callable[[Expr], Expr]
) -> dict[Expr, Expr]:
    """Write a sum or a product as Σ f × L_f, and give the L_f by their factors f.

    Each L_f is a number plus multiples of the variables. So terms that differ only in their
    number and in one variable fall into the same L_f. `shorten` is applied to each compound
    factor of a term first.
    """
    terms_by_factor: dict[Expr, list[Expr]] = {}
    for term in Add.make_args(sympy.expand_mul(expression, deep=False)):
        number, rest = term.as_coeff_Mul()
        factors = [part if part.is_Atom else shorten(part) for part in Mul.make_args(rest)]
        variable = next(filter(is_variable, factors), S.One)
        others = Mul(*(part for part in factors if part is not variable))
        terms_by_factor.setdefault(others, []).append(number * variable)
    return {factor: Add(*terms) for factor, terms in terms_by_factor.items()}


def shortest_linear(linear: Expr, groups: Sequence[Sequence[Expr]]) -> Expr:
    """Shorten a linear sum, given groups of symbols each of which sums to 1.

    Subtracting c (Σ s - 1) keeps the value, and removes the symbols s of the group that have the
    coefficient c. It also brings in those that were absent, so the shortest of the options is kept.
    """
    for _ in range(_PASSES):
        for group in groups:
            zero = Add(*group) - 1
            options = [linear, *(linear - c * zero for c in _multiples_to_try(linear, group))]
            linear = min(options, key=_length)
    return linear


def _multiples_to_try(linear: Expr, group: Sequence[Expr]) -> list[Expr]:
    """The most frequent coefficients of the group's symbols, in increasing order.

    Among equally frequent ones, that which also cancels the constant term is preferred.
    """
    coefficients = linear.as_coefficients_dict()
    constant = coefficients.get(S.One, 0)
    frequency = Counter(coefficients.get(symbol, 0) for symbol in group)
    best_first = sorted(frequency, key=lambda c: (frequency[c], c == -constant), reverse=True)
    return sorted(best_first[:_MULTIPLES_TRIED])


def _length(linear: Expr) -> tuple[int, int]:
    """The number of terms and, to decide between equals, the number of minus signs."""
    terms = [term for term in Add.make_args(linear) if term != 0]
    minus_signs = sum(term.could_extract_minus_sign() for term in terms)
    return len(terms), minus_signs
