"""Exact integrals of polynomials in several laws that are elementary: uniform, Erlang and the like.

Such a polynomial may have some 100,000 terms, which SymPy would take minutes to multiply out. So
the time, each exponential and each irrational constant become variables of a FLINT polynomial, and
only its finished terms are integrated.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import sympy
from flint import fmpq_mpoly
from sympy import Expr, S, oo

from sigsym.calculus.exponential_sums import ExponentialSum, Monomial, elementary_sum
from sigsym.calculus.times import in_order, is_before
from sigsym.core.algebra import monomial, tidy, total
from sigsym.core.limits import check
from sigsym.core.numbers import fraction
from sigsym.diagram.folding.by_type import grouped, sparse_ring, terms_of
from sigsym.laws.law import Law

# Past these sizes, quadrature is much quicker and the exact result is too long to read.
_MOST_TERMS = 150_000
_HIGHEST_DEGREE = 100


class LawPolynomials(NamedTuple):
    """The parts of an integrand: 1, the time, and each law's survival function and density."""

    one: fmpq_mpoly
    time: fmpq_mpoly
    survivals: list[fmpq_mpoly]
    densities: list[fmpq_mpoly]


Integrands = Callable[[LawPolynomials], list[fmpq_mpoly]]


def can_integrate(laws: Sequence[Law], sizes: Sequence[int], integrals: int) -> bool:
    """Whether so many integrals over `sizes` components of each law are exact at a fair cost."""
    degree = 1
    products = 1
    for law, size in zip(laws, sizes, strict=True):
        terms: list[tuple[Monomial, Expr]] = []
        for piece in law.pieces:
            found = elementary_sum(piece.survival)
            if found is None:
                return False
            terms += found
        degree += size * max(int(term.degree) for term, _ in terms)
        rates = {term.rate for term, _ in terms if term.decays}
        constants = {c for _, c in terms if not c.is_Rational}
        products *= math.comb(size + len(rates | constants), size)
    count = integrals * degree * products * sum(len(law.pieces) for law in laws)
    if any(law.parameters for law in laws):  # quadrature is no way out
        check("terms", count, "the exact integrals have about {} terms")
        return True
    return count <= _MOST_TERMS and degree <= _HIGHEST_DEGREE


def integrate_polynomials(
    laws: Sequence[Law], integrands: Integrands, start: Expr = S.Zero
) -> list[Expr]:
    """The integrals from a time to ∞, for laws that pass `can_integrate`."""
    corners = [corner for law in laws for corner in law.corners]
    if start != 0:
        corners = [corner for corner in corners if is_before(start, corner)]
    if len(laws) > 1:  # those of one law are in order, even if its symbols do not show that
        corners = in_order(corners)
    by_span = [_on_span(laws, integrands, a, b) for a, b in pairwise([start, *corners, oo])]
    return [tidy(total(parts)) for parts in zip(*by_span, strict=True)]


def _on_span(laws: Sequence[Law], integrands: Integrands, start: Expr, end: Expr) -> list[Expr]:
    pieces = [law.piece_from(start) for law in laws]
    survivals = [elementary_sum(piece.survival) or ExponentialSum() for piece in pieces]
    densities = [-survival.derivative() for survival in survivals]
    terms = [term for function in (*survivals, *densities) for term in function]
    rates, _ = grouped([term.rate for term, _ in terms if term.decays])
    constants, _ = grouped([c for _, c in terms if not c.is_Rational])

    one, (time, *variables) = sparse_ring(1 + len(rates) + len(constants))
    exponential_of = dict(zip(rates, variables, strict=False))
    variable_of = dict(zip(constants, variables[len(rates) :], strict=True))

    def polynomial(function: ExponentialSum) -> fmpq_mpoly:
        result = one - one
        for term, c in function:
            coefficient = fraction(c) if c.is_Rational else variable_of[c]
            result += coefficient * time ** int(term.degree) * exponential_of.get(term.rate, one)
        return result

    @cache
    def integral(powers: tuple[int, ...]) -> Expr:
        degree, *others = powers
        rate = sympy.Add(*(r * k for r, k in zip(rates, others, strict=False)))
        term = Monomial.elementary(degree, rate)
        area = term.antiderivative_at(end) - term.antiderivative_at(start)
        return area * monomial(constants, others[len(rates) :])

    parts = LawPolynomials(one, time, [*map(polynomial, survivals)], [*map(polynomial, densities)])
    return [
        total(c * integral(powers) for powers, c in terms_of(integrand))
        for integrand in integrands(parts)
    ]
