"""Exact real roots in (0, 1), isolated by Descartes' rule of signs with bisection.

The map x = 1 / (y + 1) takes the positive numbers to (0, 1). So the sign changes in the
coefficients of (y + 1)^n g(1 / (y + 1)) bound the roots of g in (0, 1), and a count of 0 or 1 is
exact. Any other interval is halved, which ends if no root is repeated. Throughout, each root lies
in just one interval, finished or waiting. All arithmetic is on integers, so none can be missed.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

import sympy
from flint import fmpq, fmpq_poly, fmpz_poly
from sympy import Expr

from sigsym.core.cached import cached
from sigsym.core.numbers import fraction, rational

# The two ends of an interval that holds one root. They are equal where the root is known exactly.
Interval: TypeAlias = tuple[fmpq, fmpq]

_X_PLUS_ONE = fmpz_poly([1, 1])
_X_MINUS_ONE = fmpz_poly([-1, 1])
# An interval of this relative width is narrower than the gap between two floats.
_FLOAT_WIDTH = fmpq(1, 2**54)


class SignChanges:
    """The points in (0, 1) where a rational polynomial, other than 0, changes sign.

    The polynomial may be given by its coefficients, lowest first. `first_sign` is its sign just
    above 0.
    """

    def __init__(self, polynomial: Sequence[Expr] | fmpq_poly) -> None:
        if not isinstance(polynomial, fmpq_poly):
            polynomial = fmpq_poly([fraction(c) for c in polynomial])
        numerator = polynomial.numer()
        lowest_coefficient = next(c for c in numerator.coeffs() if c)
        self.first_sign = 1 if lowest_coefficient > 0 else -1
        self._without_end_roots = _without_roots_at_ends(numerator)

    @cached
    def exist(self) -> bool:
        """Whether the sign changes at all. The search stops at the first change."""
        bound = _root_bound(self._without_end_roots)
        if bound == 0:
            return False
        if bound % 2 == 1:  # the roots are odd in number, so one has an odd multiplicity
            return True
        return any(_isolated(self._odd_part))

    def approximate(self) -> list[float]:
        """The points, to the precision of a float."""
        points = []
        for low, high in self._intervals:
            while high - low > high * _FLOAT_WIDTH:
                low, high = halved(self._odd_part, low, high)
            points.append(float(rational(high)))
        return points

    def exact(self) -> list[Expr]:
        """The points as rationals, radicals or `CRootOf`."""
        if not self._intervals:
            return []
        _, factors = self._odd_part.factor()
        roots_found = [0] * len(factors)
        points = []
        for interval in self._intervals:
            for i, (factor, _) in enumerate(factors):
                if _has_root_in(factor, interval):
                    points.append(_positive_root(factor, roots_found[i]))
                    roots_found[i] += 1
        return points

    def samples(self) -> list[fmpq]:
        """A fraction that is not a root, in each stretch between the points.

        The signs of the polynomial at these fractions alternate.
        """
        at_zero = (fmpq(0), fmpq(0))
        at_one = (fmpq(1), fmpq(1))
        neighbours = pairwise([at_zero, *self._intervals, at_one])
        return [self._sample_between(left, right) for left, right in neighbours]

    @cached
    def _odd_part(self) -> fmpz_poly:
        """The product of the factors of odd multiplicity, whose roots are the sign changes."""
        _, factors = self._without_end_roots.factor_squarefree()
        product = fmpz_poly([1])
        for factor, multiplicity in factors:
            if multiplicity % 2:
                product *= factor
        return product

    @cached
    def _intervals(self) -> list[Interval]:
        """An isolating interval for each point, in order."""
        return isolate(self._odd_part)

    def _sample_between(self, left: Interval, right: Interval) -> fmpq:
        """A fraction that is not a root, between the points of two neighbouring intervals."""
        while left[1] >= right[0]:  # the intervals still touch
            left = halved(self._odd_part, *left)
            right = halved(self._odd_part, *right)
        point = (left[1] + right[0]) / 2
        while self._without_end_roots(point) == 0:  # a root of even multiplicity
            point = (left[1] + point) / 2
        return point


def constant_sign(polynomial: fmpq_poly) -> int | None:
    """The sign that the polynomial has in (0, 1) apart from its roots, or None if it changes."""
    if polynomial.is_zero():
        return 0
    changes = SignChanges(polynomial)
    return None if changes.exist else changes.first_sign


def isolate(f: fmpz_poly) -> list[Interval]:
    """An isolating interval for each root in (0, 1) of a square-free f, in order."""
    return sorted(_isolated(f))


def halved(f: fmpz_poly, low: fmpq, high: fmpq) -> Interval:
    """The half of an isolating interval that holds the root."""
    if low == high:
        return low, high
    middle = (low + high) / 2
    value = f(middle)
    if value == 0:
        return middle, middle
    # An end of the interval may be a root too; then the slope gives the sign beside it.
    beside_low = f(low) or f.derivative()(low)
    has_same_sign = (value > 0) == (beside_low > 0)
    return (middle, high) if has_same_sign else (low, middle)


def mirrored(f: fmpz_poly) -> fmpz_poly:
    """f(-x)."""
    return fmpz_poly([-c if k % 2 else c for k, c in enumerate(f.coeffs())])


def reciprocal(f: fmpz_poly) -> fmpz_poly:
    """x^n f(1 / x), where n is the degree of f."""
    return fmpz_poly(f.coeffs()[::-1])


def real_root(factor: fmpz_poly, index: int) -> Expr:
    """The real root of an irreducible polynomial that has `index` others below it."""
    if factor.degree() == 1:
        return rational(fmpq(-factor[0], factor[1]))
    poly = sympy.Poly([int(c) for c in reversed(factor.coeffs())], sympy.Symbol("x"))
    return sympy.rootof(poly, index)


def _isolated(f: fmpz_poly) -> Iterator[Interval]:
    """The intervals of `isolate`, in the order in which bisection finds them."""
    stack = [(f, fmpq(0), fmpq(1))]
    while stack:
        # The roots of g in (0, 1) are those of f in (low, high).
        g, low, high = stack.pop()
        bound = _root_bound(g)
        if bound == 1:
            yield low, high
        elif bound > 1:
            middle = (low + high) / 2
            # These are 2^n g(x / 2) and 2^n g((x + 1) / 2), for the two halves.
            left = fmpz_poly([c << (g.degree() - k) for k, c in enumerate(g.coeffs())])
            right = left(_X_PLUS_ONE)
            if right[0] == 0:
                yield middle, middle
            stack.append((left, low, middle))
            stack.append((_without_zero_root(right), middle, high))


def _root_bound(g: fmpz_poly) -> int:
    """The number of roots in (0, 1), with their multiplicities, or an even number more."""
    signs = [c > 0 for c in reciprocal(g)(_X_PLUS_ONE).coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))


def _has_root_in(factor: fmpz_poly, interval: Interval) -> bool:
    """Whether the one root in an isolating interval is a root of this factor."""
    low, high = interval
    if low == high:
        return factor(low) == 0
    return factor(low) * factor(high) < 0


def _positive_root(factor: fmpz_poly, index: int) -> Expr:
    """The root in (0, 1) of an irreducible polynomial that has `index` others between it and 0."""
    opposite = mirrored(factor)
    above_minus_one = len(isolate(opposite))
    below_minus_one = len(isolate(reciprocal(opposite)))
    return real_root(factor, below_minus_one + above_minus_one + index)


def _without_roots_at_ends(f: fmpz_poly) -> fmpz_poly:
    """f without its roots at 0 and 1. They can be very many, and factoring would be slower."""
    shifted = _without_zero_root(f)(_X_PLUS_ONE)
    return _without_zero_root(shifted)(_X_MINUS_ONE)


def _without_zero_root(f: fmpz_poly) -> fmpz_poly:
    """f over the highest power of x that divides it."""
    multiplicity = next(k for k, c in enumerate(f.coeffs()) if c)
    return f.right_shift(multiplicity)
