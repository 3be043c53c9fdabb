"""Laws at a stated precision: their values, quantiles, and integrals over them.

mpmath evaluates the special functions, in a context of its own so that threads do not disturb
each other. The sums over many states run on `Decimal`, which is several times quicker.
"""

import decimal
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import mpmath
import sympy

from sigsym.base.errors import InvalidInputError, SigsymError, listing
from sigsym.base.progress import Progress
from sigsym.laws.law import Law, T

_FINEST_LEVEL = 10
_FARTHEST = 14
_MOST_DIGITS = 3000


class Odds(NamedTuple):
    """At one time: the probability of working, that of having failed, and the density."""

    up: Decimal
    down: Decimal
    density: Decimal


def working_precision(digits: int) -> AbstractContextManager[Any]:
    """Decimal arithmetic for results of `digits` digits, with no underflow."""
    context = decimal.Context(2 * digits + 20, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    return decimal.localcontext(context)


def to_decimal(value: sympy.Expr) -> Decimal:
    """A SymPy number at the working precision."""
    if value.is_Rational:
        return Decimal(value.p) / value.q
    return (
        Decimal("inf")
        if value == sympy.oo
        else Decimal(str(value.evalf(decimal.getcontext().prec)))
    )


class NumericLaw:
    """Evaluates a law whose parameters are numbers. Use it under `working_precision`."""

    def __init__(self, law: Law) -> None:
        if law.parameters:
            raise InvalidInputError(
                "this has no closed form, so it needs numbers in place of "
                + listing(sorted(law.parameters, key=str))
            )
        self.context = mpmath.MPContext()
        names = {name: getattr(self.context, name) for name in dir(self.context) if name[0] != "_"}
        self.ends = [to_decimal(piece.end) for piece in law.pieces]
        self.functions = [
            sympy.lambdify(
                T, (piece.survival, 1 - piece.survival, piece.density), [names, "mpmath"]
            )
            for piece in law.pieces
        ]
        self.is_flat = [piece.density == 0 for piece in law.pieces]

    def odds(self, time: Decimal, is_relative: bool = False) -> Odds:
        """The values at a time above 0; each to full relative precision if `is_relative`."""
        piece = next(i for i, end in enumerate(self.ends) if time < end)
        digits = precision = decimal.getcontext().prec
        while True:
            self.context.dps = precision
            values = self.functions[piece](self.context.mpf(str(time)))
            odds = Odds(*map(self._decimal, values))
            is_clear = min(odds[:2]) > Decimal(10) ** (digits // 2 - precision)
            if is_clear or not is_relative or self.is_flat[piece] or precision > _MOST_DIGITS:
                return odds
            precision *= 4

    def _decimal(self, value: Any) -> Decimal:
        number = self.context.convert(value).real
        if number <= 0 or self.context.mag(number) < -(10**13):
            return Decimal(0)
        return +Decimal(self.context.nstr(number, decimal.getcontext().prec))


def solve(odds: Callable[[Decimal], Odds], p: Decimal, rest: Decimal, digits: int) -> Decimal:
    """The time by which a share p has failed and `rest` has not, by bisection."""

    def is_early(time: Decimal) -> bool:
        up, down, _ = odds(time)
        return down < p if p < rest else up > rest

    low = high = Decimal(1)
    for step in range(1, 400):
        if not is_early(low):
            low, high = low / 2**step, low
        elif is_early(high):
            low, high = high, high * 2**step
        else:
            break
    else:
        raise SigsymError("the quantile is too extreme to find; choose p further from 0 and 1")
    while high - low > high.scaleb(-digits - 2):
        middle = (low * high).sqrt()
        low, high = (middle, high) if is_early(middle) else (low, middle)
    return high


def cuts(laws: Sequence[NumericLaw], curves: Sequence[Callable[[Decimal], Odds]]) -> list[Decimal]:
    """Where to split [0, ∞): at the laws' corners, and around the mass of each curve."""
    times = {Decimal(0), *(end for law in laws for end in law.ends)}
    for curve in curves:
        marks = [solve(curve, p, 1 - p, 6) for p in map(Decimal, ("0.001", "0.5", "0.999"))]
        for i, mark in enumerate(marks):
            room = min(mark, *(abs(mark - other) for j, other in enumerate(marks) if j != i)) / 2
            if all(abs(mark - time) > room for time in times):
                times.add(mark)
    return sorted(times)


def integrate(function: Callable[[Decimal], Any], times: list[Decimal], digits: int) -> Any:
    """∫ over [0, ∞) of a number or an array, by the double-exponential rule between the cuts.

    mpmath's `quad` takes one number at a time, where the integrals here share their nodes.
    """
    tolerance = Decimal(10) ** (-digits - 2)
    with Progress("integrating", None) as progress:
        spans = [_Span(function, start, end, tolerance, progress) for start, end in pairwise(times)]
        scale = sum(_size(span.value) for span in spans)
        for span in spans:
            span.refine(tolerance * scale)
    return sum(span.value for span in spans)


class _Span:
    def __init__(
        self,
        function: Callable[[Decimal], Any],
        start: Decimal,
        end: Decimal,
        tolerance: Decimal,
        progress: Progress,
    ) -> None:
        self.function, self.start, self.end, self.progress = function, start, end, progress
        total = self._term(Decimal(0))
        self.reach = []
        for sign in (-1, 1):
            negligible = 0
            for step in range(1, _FARTHEST + 1):
                term = self._term(Decimal(sign * step) / 2)
                total = total + term
                negligible = negligible + 1 if _size(term) <= tolerance * _size(total) / 1000 else 0
                if negligible >= 2 and step >= 4:
                    break
            else:
                raise _no_convergence()
            self.reach.append(sign * step)
        self.value = total / 2

    def refine(self, tolerance: Decimal) -> None:
        for level in range(2, _FINEST_LEVEL + 1):
            first, last = (end * 2 ** (level - 1) for end in self.reach)
            new = sum(self._term(Decimal(i) / 2**level) for i in range(first + 1, last, 2))
            before, self.value = self.value, self.value / 2 + new / 2**level
            if _size(self.value - before) <= tolerance:
                return
        raise _no_convergence()

    def _term(self, u: Decimal) -> Any:
        self.progress.advance()
        growth, slope = _node(u, decimal.getcontext().prec)
        if self.end.is_infinite():
            time, weight = self.start * (1 + growth), self.start * growth * slope
        else:
            width = self.end - self.start
            time = self.start + width * growth / (1 + growth)
            weight = width * growth * slope / (1 + growth) ** 2
        if not self.start < time < self.end:  # nearer to an end than the precision can tell
            return Decimal(0)
        return self.function(time) * weight


@lru_cache(maxsize=4096)
def _node(u: Decimal, precision: int) -> tuple[Decimal, Decimal]:
    """exp(3 sinh u) and the derivative of its logarithm."""
    rising = u.exp()
    return (3 * (rising - 1 / rising) / 2).exp(), 3 * (rising + 1 / rising) / 2


def _size(value: Any) -> Decimal:
    return abs(value) if isinstance(value, Decimal) else abs(value).max()


def _no_convergence() -> SigsymError:
    return SigsymError(
        "the integral does not converge to the stated precision; it may be infinite, as for a "
        "heavy tail, or else ask for fewer digits="
    )
