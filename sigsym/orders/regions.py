"""Closed sets of real numbers whose end points are algebraic, and exact signs at such points."""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any, Self

import sympy
from flint import fmpq, fmpq_poly, fmpz_poly

from sigsym.core.roots import Interval, halved, isolate, mirrored, real_root, reciprocal
from sigsym.core.sympy_internals import isolate_with_scaling


class Point:
    """The real root of an irreducible polynomial that has `index` others below it.

    It lies in [low, high], which narrows as questions need. A fraction has low = high.
    """

    def __init__(self, polynomial: fmpz_poly, index: int, low: fmpq, high: fmpq) -> None:
        self.polynomial, self.index, self.low, self.high = polynomial, index, low, high

    @classmethod
    def of(cls, value: fmpq) -> Self:
        return cls(fmpz_poly([-value.p, value.q]), 0, value, value)

    @property
    def is_rational(self) -> bool:
        return self.polynomial.degree() == 1

    def narrow(self, bits: int = 1) -> None:
        for _ in range(bits):
            self.low, self.high = halved(self.polynomial, self.low, self.high)

    def sign(self, f: fmpq_poly) -> int:
        """The sign of f here. Unless it is 0, f at `low` has it once f cannot vary that much."""
        if not self.is_rational:
            if (f % fmpq_poly(self.polynomial)).is_zero():
                return 0
            steepest = fmpq_poly([abs(c) for c in f.derivative().coeffs()])
            while abs(f(self.low)) <= (self.high - self.low) * steepest(max(-self.low, self.high)):
                self.narrow(8)
        value = f(self.low)
        return (value > 0) - (value < 0)

    def __lt__(self, other: Self) -> bool:
        """Leaves the intervals of two different points apart."""
        if (self.polynomial, self.index) == (other.polynomial, other.index):
            return False
        while self.low <= other.high and other.low <= self.high:
            self.narrow()
            other.narrow()
        return self.high < other.low

    def expression(self) -> sympy.Expr:
        value = real_root(self.polynomial, self.index)
        for root in value.atoms(sympy.CRootOf):
            isolate_with_scaling(root)  # a set will ask for the root's value
        return value


# A closed interval. None is an infinite end, and a single point is one object at both ends.
Piece = tuple[Point | None, Point | None]
# Pieces that are apart, in order.
Region = list[Piece]
EVERYWHERE: Region = [(None, None)]


def nonnegative(region: Region, polynomials: Iterable[fmpq_poly]) -> Region:
    """The part of the region where none of the polynomials is negative."""
    for f in polynomials:
        region = where(region, [f], lambda point, f=f: point.sign(f) >= 0)  # type: ignore[misc]
    return region


def where(region: Region, critical: list[fmpq_poly], holds: Callable[[Point], bool]) -> Region:
    """The part of the region where a closed condition holds, which changes only at given roots.

    One fraction decides each stretch between roots. A root needs its own test only if neither
    stretch beside it passes.
    """
    roots = _real_roots(critical) if any(not is_point(piece) for piece in region) else []
    result: Region = []
    for low, high in region:
        inner = (r for r in roots if (low is None or low < r) and (high is None or r < high))
        points = [low] if is_point((low, high)) else [low, *sorted(inner), high]
        passed = [False, *(holds(inside(piece)) for piece in pairwise(points)), False]
        for point, (before, after) in zip(points, pairwise(passed), strict=True):
            if before:
                result[-1] = result[-1][0], point
            elif after or (point is not None and holds(point)):
                result.append((point, point))
    return result


def sifted(region: Region, holds: Callable[[Point], bool]) -> Region:
    """The region without those of its single points that fail a test."""
    return [(low, high) for low, high in region if not low or low is not high or holds(low)]


def is_point(piece: Piece) -> bool:
    """Whether the piece is a single point."""
    return piece[0] is piece[1] is not None


def inside(piece: Piece) -> Point:
    """A fraction strictly between the two ends."""
    low, high = piece
    if low is None:
        return Point.of(high.low - 1 if high else fmpq(0))
    return Point.of((low.high + high.low) / 2 if high and low < high else low.high + 1)


def as_set(region: Region) -> sympy.Set:
    """The region as a SymPy set."""
    return sympy.Union(
        *(
            sympy.Interval(
                low.expression() if low else -sympy.oo, high.expression() if high else sympy.oo
            )
            for low, high in region
        )
    )


def _real_roots(polynomials: list[fmpq_poly]) -> list[Point]:
    factors: list[Any] = []
    for f in polynomials:
        factors += [factor for factor, _ in f.numer().factor()[1] if factor not in factors]
    roots = []
    for f in factors:
        if f.degree() == 1:
            roots.append(Point.of(fmpq(-f[0], f[1])))
        else:
            negative = [(-high, -low) for low, high in _positive_roots(mirrored(f))]
            intervals = sorted(negative + _positive_roots(f))
            roots += [Point(f, index, *interval) for index, interval in enumerate(intervals)]
    return roots


def _positive_roots(f: fmpz_poly) -> list[Interval]:
    bound = 1 + fmpq(max(map(abs, f.coeffs())), abs(f.leading_coefficient()))  # Cauchy's
    large = [(1 / high, 1 / low if low else bound) for low, high in isolate(reciprocal(f))]
    return isolate(f) + large
