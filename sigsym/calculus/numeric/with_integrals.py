"""Expressions in time that hold an `Integral`, as functions of a ball."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import partial

import sympy
from sympy import Basic, Expr, S, oo

from sigsym.calculus.numeric.cuts import marks_to_infinity
from sigsym.calculus.numeric.integrand import Integrand
from sigsym.calculus.numeric.quadrature import Cut, cuts_between, integrate
from sigsym.calculus.numeric.values import (
    FINE_BITS,
    ONE,
    UNDERFLOW,
    VANISHING,
    ZERO,
    TimeFunction,
    fine,
    power_of_two,
    probe,
)
from sigsym.calculus.times import Span, T
from sigsym.core.ball_functions import NAN, BallFunction
from sigsym.core.balls import Ball, precision

# The bulk of an integral is sought at the distances 2^k from its start, for these k.
_SCANNED_EXPONENTS = range(-64, 65, 4)
_SCAN_STEP = 16
_DOUBLINGS_TO_OVERFLOW = 24


class FunctionWithIntegrals(BallFunction):
    """A function of `T` whose integrals are taken by quadrature, and then count as exact.

    `corners` are the times at which an integrand may not be smooth.
    """

    def __init__(self, expression: Expr, accuracy: int, corners: Sequence[Ball]) -> None:
        self.accuracy = accuracy
        self.corners = corners
        super().__init__(expression, [T])

    def step_for(self, node: Basic) -> tuple[Callable[..., Ball], Sequence[Basic]]:
        if not isinstance(node, sympy.Integral) or list(map(len, node.limits)) != [3]:
            return super().step_for(node)
        ((variable, start, end),) = node.limits
        if start.is_infinite:
            return super().step_for(node)
        if end != oo and not node.function.has(T) and not start.has(T):
            integrand = BallFunction(node.function, [variable])
            return _RunningIntegral(integrand, fine(start), self._area), [end]
        integrand = BallFunction(node.function, [variable, T])
        ends = [start] if end == oo else [start, end]
        time = T if node.has(T) else S.Zero  # a constant is computed once for each precision
        return partial(self._integral, integrand), [time, *ends]

    def _integral(
        self, integrand: BallFunction, time: Ball, start: Ball, end: Ball | None = None
    ) -> Ball:
        """The integral at a time, up to ∞ if there is no end."""
        if not all(value is None or value.is_finite() for value in (time, start, end)):
            return NAN

        def function(x: Ball) -> Ball:
            return integrand(x, time.mid())

        first = Cut(start.mid(), True)
        if end is not None:
            return self._area(function, first, Cut(end.mid(), True))
        centre = first.time if first.time > 0 else ONE
        marks = marks_to_infinity(function, centre, ONE, self.accuracy, VANISHING)
        return self._area(function, first, Cut(marks[-1], False), marks=marks)

    def _area(
        self,
        function: TimeFunction,
        start: Cut,
        end: Cut,
        floor: Ball = ZERO,
        marks: Sequence[Ball] = (),
    ) -> Ball:
        if end.time < start.time:
            return -self._area(function, end, start, floor)
        if not start.time < end.time:
            return ZERO
        cuts = cuts_between(start, end, [ONE, *marks], self.corners)
        return integrate(Integrand(lambda x: [function(x)], self.accuracy, floor), cuts)[0]


def area_of(span: Span, accuracy: int) -> Ball:
    """The integral of a function that is smooth within a span, on whatever scale it lives."""
    if span.function == 0:
        return ZERO
    function = BallFunction(span.function, [T])
    start = fine(span.start)
    end = None if span.end == oo else fine(span.end)
    area, centre = _bulk(function, start, end)
    marks = [centre / _SCAN_STEP, centre]
    if end is None:
        end = _time_of_overflow(function, centre, area * power_of_two(-2 * accuracy))
    if end is None:
        marks += marks_to_infinity(function, centre, ONE, accuracy, area.max(VANISHING))
    last = Cut(marks[-1], False) if end is None else Cut(end, True)
    cuts = cuts_between(Cut(start, True), last, marks, [])
    return integrate(Integrand(lambda time: [function(time)], accuracy, ZERO), cuts)[0]


def _bulk(function: TimeFunction, start: Ball, end: Ball | None) -> tuple[Ball, Ball]:
    """The largest rectangle that reaches from the start to the graph: its area, and its end."""
    times = [start + power_of_two(k) for k in _SCANNED_EXPONENTS]
    inner = [time.mid() for time in times if end is None or time < end]
    best = ZERO, (inner[0] if inner else start.mid())
    for time in inner:
        area = (probe(function, time, noise=UNDERFLOW) * (time - start)).abs_lower()
        if area.is_finite() and area > best[0]:
            best = area, time
    return best


def _time_of_overflow(function: TimeFunction, time: Ball, negligible: Ball) -> Ball | None:
    """A time by which a tail is negligible, if soon after it has no value, as exp(-exp(t))."""
    end = None
    for _ in range(_DOUBLINGS_TO_OVERFLOW):
        time = 2 * time
        area = time * probe(function, time, noise=negligible / time)
        if not area.is_finite():
            return end
        end = time if area.abs_upper() < negligible else None
    return None


class _RunningIntegral:
    """An integral from a fixed start, which goes on from the latest end that is known already."""

    def __init__(self, function: TimeFunction, start: Ball, area: Callable[..., Ball]) -> None:
        self.function = function
        self.area = area
        self.ends = [start.mid()]
        self.values = [ZERO]

    def __call__(self, end: Ball) -> Ball:
        if not end.is_finite():
            return NAN
        end = end.mid()
        place = max(bisect_right(self.ends, end) - 1, 0)
        known = Cut(self.ends[place], is_corner=place == 0)
        if known.time == end:
            return self.values[place]
        floor = abs(self.values[place])
        more = self.area(self.function, known, Cut(end, False), floor)
        with precision(FINE_BITS):  # the sum is kept, so a probe's low precision must not round it
            value = (self.values[place] + more).mid()
        if end > known.time:
            self.ends.insert(place + 1, end)
            self.values.insert(place + 1, value)
        return value
