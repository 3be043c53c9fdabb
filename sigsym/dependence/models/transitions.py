"""The steps of a chain of failures, in the arithmetic that suits its rates.

Adding fractions spends most of its time on common divisors. So the steps from all sets of one size
are put over one denominator, and the chain runs on integers, or on polynomials in a few symbols.
"""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import sympy
from flint import fmpq, fmpz, fmpz_mpoly_ctx
from sympy import Add, Expr, Mul, S

from sigsym.core.algebra import monomial, tidy
from sigsym.core.limits import check, limits, too_large
from sigsym.core.numbers import rational
from sigsym.dependence.joint_function import is_expandable

# For each set of survivors that can occur, the place of each member's rate among the values.
Rows = tuple[tuple[int, tuple[int, ...]], ...]

# A fraction with more bits has more digits than Python prints.
_MOST_BITS_FROM_FLOATS = 14_000
_FLOAT_DIGITS = 15
_MOST_SYMBOLS = 6
# Past this many terms, one fraction is longer than the nested sum over the orders.
_MOST_TERMS_PREFERRED = 500


class Level(NamedTuple):
    """`steps[A]` is (f, r): member i of A fails next with probability f r[i] / denominator."""

    denominator: Any
    steps: dict[int, tuple[Any, Sequence[Any]]]


class Transitions(NamedTuple):
    """The levels, largest sets first; how a quotient becomes SymPy's; and its digits if rounded."""

    levels: list[Level]
    quotient: Callable[[Any, Any], Expr]
    digits: int | None = None


def transitions(n: int, values: Sequence[Expr], rows: Rows, may_round: bool) -> Transitions:
    """The chain on integers, on polynomials, or else on SymPy's expressions as they are."""
    by_level: list[dict[int, tuple[int, ...]]] = [{} for _ in range(n)]
    for mask, row in rows:
        by_level[n - mask.bit_count()][mask] = row
    if all(value.is_Rational for value in values):
        return _on_integers(by_level, values, may_round)
    orders = math.prod(max(map(len, level.values())) for level in by_level)
    found = _on_polynomials(by_level, values, orders <= limits.terms)
    if found is None:
        what = "with these rates, q is a sum over up to {} orders (numbers would be quicker)"
        check("terms", orders, what)
        own = [{a: [values[i] for i in row] for a, row in level.items()} for level in by_level]
        levels = [Level(1, {a: (1 / Add(*r), r) for a, r in level.items()}) for level in own]
        found = Transitions(levels, lambda above, below: tidy(S(above)))
    return found


def _on_integers(by_level: list[Any], values: Sequence[Expr], may_round: bool) -> Transitions:
    def quotient(above: Any, below: Any) -> Expr:
        return rational(fmpq(above, below))

    whole = _whole_rates(by_level, [(value.p, value.q) for value in values], math.gcd)
    most = _MOST_BITS_FROM_FLOATS if may_round else 8 * limits.memory // sum(map(len, whole))
    levels = _common(whole, fmpz(1), lambda lcms: sum(x.bit_length() for x in lcms) <= most)
    if levels is not None:
        return Transitions(levels, quotient)
    if not may_round:
        cause = (
            "the exact values of q are too long to hold (rates given as floats would be rounded)"
        )
        raise too_large("memory", cause)
    return Transitions(list(map(_rounded, whole)), quotient, _FLOAT_DIGITS)


def _on_polynomials(
    by_level: list[Any], values: Sequence[Expr], has_other_way: bool
) -> Transitions | None:
    if len(sympy.Tuple(*values).free_symbols) > _MOST_SYMBOLS or not all(
        map(is_expandable, values)
    ):
        return None
    field, elements = sympy.sfield(values, domain=sympy.ZZ)
    ring = fmpz_mpoly_ctx.get(("y", field.ngens), "lex")
    pairs = [[ring.from_dict(dict(part)) for part in (f.numer, f.denom)] for f in elements]
    whole = _whole_rates(by_level, pairs, lambda a, b: a.gcd(b))
    sets = sum(map(len, whole))

    def fits(lcms: list[Any]) -> bool:
        degrees = [int(sum(each)) for each in zip(*(x.degrees() for x in lcms), strict=True)]
        degree, used = sum(int(x.total_degree()) for x in lcms), sum(map(bool, degrees))
        terms = min(math.prod(d + 1 for d in degrees), math.comb(degree + used, used))
        size = sets * terms * (16 + sum(int(max(x.coeffs())).bit_length() for x in lcms) // 16)
        most = _MOST_TERMS_PREFERRED if has_other_way else limits.terms
        return terms <= most and size <= limits.memory

    def expression(polynomial: Any) -> Expr:
        terms = polynomial.terms()
        return Add(*(int(c) * monomial(field.symbols, list(map(int, e))) for e, c in terms))

    def quotient(above: Any, below: Any) -> Expr:
        if above == 0:
            return S.Zero
        divisor = below.gcd(above := ring.constant(1) * above)
        (top, upper), (bottom, lower) = (above / divisor).factor(), (below / divisor).factor()
        factors = [expression(f) ** int(k) for f, k in upper]
        factors += [expression(f) ** -int(k) for f, k in lower]
        return Mul(rational(fmpq(top, bottom)), *factors)

    levels = _common(whole, ring.constant(1), fits)
    return None if levels is None else Transitions(levels, quotient)


def _whole_rates(
    by_level: list[Any], fractions: Sequence[Sequence[Any]], gcd: Callable[[Any, Any], Any]
) -> list[dict[int, list[Any]]]:
    """The rates of each set without denominators or a common factor: only their ratios matter."""
    known: dict[tuple[int, ...], list[Any]] = {}
    for row in dict.fromkeys(row for level in by_level for row in level.values()):
        own = [fractions[i] for i in row]
        scale = reduce(lambda a, b: a if a == b else a // gcd(a, b) * b, [b for _, b in own])
        rates = [a if b == scale else a * (scale // b) for a, b in own]
        divisor = reduce(gcd, rates)
        known[row] = rates if divisor == 1 else [rate // divisor for rate in rates]
    return [{mask: known[row] for mask, row in level.items()} for level in by_level]


def _common(
    whole: list[dict[int, list[Any]]], one: Any, fits: Callable[[list[Any]], bool]
) -> list[Level] | None:
    """Each level over the least common multiple of its total rates, unless those grow too long."""
    lcms, totals = [], []
    for level in whole:
        sums = {mask: sum(rates) for mask, rates in level.items()}
        totals.append({mask: (repr(total), total) for mask, total in sums.items()})
        lcms.append(one)
        for total in dict(totals[-1].values()).values():
            if (more := total // lcms[-1].gcd(total)) != 1:
                lcms[-1] = lcms[-1] * more
                if not fits(lcms):
                    return None
    levels = []
    for level, own, lcm in zip(whole, totals, lcms, strict=True):
        factors = {name: lcm // total for name, total in dict(own.values()).items()}
        levels.append(Level(lcm, {a: (factors[own[a][0]], rates) for a, rates in level.items()}))
    return levels


def _rounded(level: dict[int, list[int]]) -> Level:
    """The steps in fixed point. They still add up to 1, so a small result keeps its digits too."""
    spread = max(sum(rates) // min(filter(None, rates)) for rates in level.values())
    unit = 1 << 80 + spread.bit_length()
    steps: dict[int, Any] = {}
    for mask, rates in level.items():
        total = sum(rates)
        shares = [rate * unit // total for rate in rates]
        shares[shares.index(max(shares))] += unit - sum(shares)
        steps[mask] = (1, shares)
    return Level(unit, steps)
