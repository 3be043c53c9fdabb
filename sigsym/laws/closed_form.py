"""Exact integrals for laws made of polynomials and exponentials: uniform, Erlang and the like."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import sympy
from sympy import Expr

from sigsym.base.algebra import monomial, tidy, total
from sigsym.base.numbers import fraction
from sigsym.diagram.types import grouped, sparse_ring, terms_of
from sigsym.laws.law import Law, antiderivative, exponential_terms, in_order

# integrand(one, t, survivals, densities) gives sparse polynomials.
Integrand = Callable[[Any, Any, list[Any], list[Any]], list[Any]]
_MOST_COMPONENTS = {True: 60, False: 12}


def has_closed_form(laws: Sequence[Law], n: int) -> bool:
    """Whether the integrals over n components are exact, and worth having so."""
    parts = [exponential_terms(piece.survival) for law in laws for piece in law.pieces]
    if None in parts:
        return False
    is_polynomial = all(rate == 0 for terms in parts for _, _, rate in terms or ())
    is_small = n <= _MOST_COMPONENTS[is_polynomial and len(laws) <= 2]
    return is_small or any(law.parameters for law in laws)


def integrate_exactly(laws: Sequence[Law], integrand: Integrand) -> list[Expr]:
    """The integrals over [0, ∞), interval by interval and term by term."""
    times = in_order(time for law in laws for piece in law.pieces for time in piece[:2])
    spans = [_integrate_span(laws, integrand, start, end) for start, end in pairwise(times)]
    return [tidy(total(parts)) for parts in zip(*spans, strict=True)]


def _integrate_span(
    laws: Sequence[Law], integrand: Integrand, start: Expr, end: Expr
) -> list[Expr]:
    pieces = [law.piece_from(start) for law in laws]
    parts = [exponential_terms(p.survival) or [] for p in pieces]
    parts += [exponential_terms(p.density) or [] for p in pieces]
    rates, _ = grouped([rate for terms in parts for _, _, rate in terms if rate != 0])
    atoms, _ = grouped([c for terms in parts for c, _, _ in terms if not c.is_Rational])
    one, (t, *others) = sparse_ring(1 + len(rates) + len(atoms))
    decays = dict(zip(rates, others, strict=False))
    constants = dict(zip(atoms, others[len(rates) :], strict=True))

    def sparse(terms: list[tuple[Expr, int, Expr]]) -> Any:
        products = (
            (fraction(c) if c.is_Rational else constants[c]) * t**a * decays.get(r, one)
            for c, a, r in terms
        )
        return sum(products, one - one)

    @cache
    def integral(powers: tuple[int, ...]) -> Expr:
        rate = sympy.Add(*(r * k for r, k in zip(rates, powers[1:], strict=False)))
        area = antiderivative(powers[0], rate, end) - antiderivative(powers[0], rate, start)
        return area * monomial(atoms, powers[1 + len(rates) :])

    functions = list(map(sparse, parts))
    results = integrand(one, t, functions[: len(laws)], functions[len(laws) :])
    return [total(c * integral(powers) for powers, c in terms_of(result)) for result in results]
