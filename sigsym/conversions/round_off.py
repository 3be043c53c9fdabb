"""Finds the vector that floats stand for, when round-off has left them just short of valid.

Each float gets a range of a few units in the last place, and an exact entry a range of one point.
The proposals stay inside those ranges. Whether one is valid is for `validity.py` to say.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import comb
from typing import Any, NamedTuple

import sympy
from flint import fmpq, fmpq_mat
from sympy import Expr

from sigsym.conversions.methods import COUNTS, DOMINATION, SIGNATURE, TAIL, convert
from sigsym.core.numbers import (
    binomials,
    fraction,
    is_float,
    rational,
    significant_bits,
    simplest_between,
)
from sigsym.core.sympy_internals import is_multiprecision

_UNITS = 4
# An entry carries the round-off of the larger ones from which it came, up to this size.
_LARGEST_SCALE = 1024
# An error in a domination passes into the signature undamped.
_WIDEST_FOR_DOMINATIONS = fmpq(1, 1000)
_CHANCE = fmpq(1, 1000)
_MOST_CONSTRAINTS = 64


class Range(NamedTuple):
    """`simplest` is the simplest fraction that the float may mean; a repair begins at `start`."""

    low: fmpq
    high: fmpq
    simplest: fmpq
    start: fmpq

    def nearest(self, value: fmpq) -> fmpq:
        return min(max(value, self.low), self.high)


def proposals(kind: str, given: Sequence[Any], entries: Sequence[Expr]) -> Iterator[list[Expr]]:
    """Vectors near `entries`, which were read from `given`: the simplest first, then a repair."""
    if not any(is_float(v) and e.is_Rational for v, e in zip(given, entries, strict=True)):
        return
    largest = max(abs(fraction(entry)) for entry in entries if entry.is_Rational)
    scale = min(max(largest, fmpq(1)), fmpq(_LARGEST_SCALE))
    for is_narrow in (True, False):
        ranges = {
            i: _range(given[i], entry, scale, is_narrow)
            for i, entry in enumerate(entries)
            if entry.is_Rational
        }
        row = list(ranges.values())
        if kind == DOMINATION and any(r.high - r.low > _WIDEST_FOR_DOMINATIONS for r in row):
            return
        yield [rational(ranges[i].simplest) if i in ranges else e for i, e in enumerate(entries)]
        if len(row) == len(entries) > 1:
            repaired = _REPAIRS[kind](row)
            if all(r.low <= value <= r.high for r, value in zip(row, repaired, strict=True)):
                yield list(map(rational, repaired))


def _range(given: Any, entry: sympy.Rational, scale: fmpq, is_narrow: bool) -> Range:
    """A narrow range keeps a whole number as it is, and a small probability to its own digits."""
    if not is_float(given):
        return Range(*[fraction(entry)] * 4)
    bits = significant_bits(given)
    if is_multiprecision(given):
        value = fraction(sympy.Rational(sympy.Float(given, precision=bits)))
    else:
        value = fmpq(*float(given).as_integer_ratio())
    units = fmpq(_UNITS, 2 ** (bits - 1))
    radius = units * max(abs(value), scale)
    reach = radius
    if value.q == 1 and abs(value) < 2**bits:
        reach = fmpq(0)
    elif value > 0 and value.q > 2 ** (bits + 10):  # what a subtraction leaves has fewer bits
        reach = units * value
    simplest = value if value.q == 1 else simplest_between(value - reach, value + reach)
    # Some fraction lies in every range; only one far simpler than chance gives is worth keeping.
    start = simplest if simplest.q**2 * reach < _CHANCE else value
    span = reach if is_narrow else radius
    return Range(value - span, value + span, simplest, start)


def _summing_to_one(ranges: list[Range]) -> list[fmpq]:
    """No entry below 0; then the largest ones take up what the sum is off."""
    values = [r.nearest(max(r.start, fmpq(0))) for r in ranges]
    gap = 1 - sum(values)
    for i in sorted(range(len(values)), key=values.__getitem__, reverse=True):
        moved = ranges[i].nearest(max(values[i] + gap, fmpq(0)))
        values[i], gap = moved, gap - (moved - values[i])
    return values


def _falling(ranges: list[Range]) -> list[fmpq]:
    """From 1 down to 0: each entry at most the one before, and no lower than a later one can be."""
    floors = [*accumulate((r.low for r in ranges[::-1]), max, initial=fmpq(0))][:0:-1]
    values = [fmpq(1)]
    for r, floor in zip(ranges[1:-1], floors[1:-1], strict=True):
        values.append(min(max(r.start, floor), values[-1]))
    return [*values, fmpq(0)]


def _rising_shares(ranges: list[Range]) -> list[fmpq]:
    """The path counts, as a tail signature by Eq. (13)."""
    row = binomials(len(ranges) - 1)
    shares = [Range(*(end / count for end in r)) for r, count in zip(ranges, row, strict=True)]
    return [share * count for share, count in zip(_falling(shares[::-1])[::-1], row, strict=True)]


def _least_change(ranges: list[Range]) -> list[fmpq]:
    """The dominations of sum 1 that differ least from the floats, in units of their ranges.

    A signature entry that comes out negative is held at 0, through Eq. (18), and the change is
    found again. Each round holds one more at least.
    """
    n, values = len(ranges), [r.start for r in ranges]
    start = fmpq_mat(n, 1, values)
    weights = [(r.high - r.low) ** 2 for r in ranges]
    held: set[int] = set()
    while len(held) <= _MOST_CONSTRAINTS:
        rows = [[fmpq(1)] * n]
        rows += [[fmpq(comb(n - k, j), comb(n, j + 1)) for j in range(n)] for k in held]
        left = fmpq_mat(rows)
        right = fmpq_mat([[w * c for w, c in zip(weights, row, strict=True)] for row in rows])
        gaps = fmpq_mat([[1]] + [[0]] * len(held)) - left * start
        values = (start + right.transpose() * _solve(left * right.transpose(), gaps)).entries()
        signature = convert(DOMINATION, SIGNATURE, [*map(rational, values)])
        negative = {k for k, entry in enumerate(signature, 1) if entry.p < 0}
        if negative <= held:
            break
        held |= negative
    return values


def _solve(matrix: fmpq_mat, column: fmpq_mat) -> fmpq_mat:
    """A solution, if there is one; the matrix may be singular."""
    size = matrix.nrows()
    joined = [[*row, value] for row, value in zip(matrix.tolist(), column.entries(), strict=True)]
    solution = [fmpq(0)] * size
    for *row, value in fmpq_mat(joined).rref()[0].tolist():
        if 1 in row:
            solution[row.index(1)] = value
    return fmpq_mat(size, 1, solution)


_REPAIRS = {
    SIGNATURE: _summing_to_one,
    TAIL: _falling,
    COUNTS: _rising_shares,
    DOMINATION: _least_change,
}
