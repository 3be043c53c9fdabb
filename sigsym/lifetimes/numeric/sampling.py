"""Random lifetimes, by inverting the distribution function.

It is interpolated in log time, on intervals that are halved until the interpolant is right to
`_TOLERANCE`. Only the intervals that hold a draw are looked at, so the cost of the exact values
does not grow with the size of the sample.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import arb
from numpy.polynomial.chebyshev import chebval
from numpy.typing import NDArray

from sigsym.calculus.numeric.chebyshev import chebyshev_basis, has_converged
from sigsym.calculus.numeric.quantiles import quantile
from sigsym.core.balls import doubling, precision, unproven
from sigsym.core.numbers import exact
from sigsym.lifetimes.numeric.numeric_lifetime import NumericLifetime

Doubles = NDArray[np.float64]

_TOLERANCE = 1e-11
_NOISE = _TOLERANCE / 1000
_POINTS = 25
_BITS = 128
_ACCURACY = 50
# Doubles cannot tell the times of an interval apart if it is a smaller share of its place.
_SHORTEST_RADIUS = 1e-14
# The interpolant is inverted by a table of its values, and then by a few secant steps.
_GRID = np.linspace(-1, 1, 1025)
_SECANT_STEPS = 3


class _End(NamedTuple):
    """An end of an interval: its log time, F there, and the number of draws before it."""

    logarithm: float
    failure: float
    draws: int


def times_at(life: NumericLifetime, shares: Doubles) -> Doubles:
    """The quantile of each share in a flat array."""
    order = np.argsort(shares)
    times = np.empty(len(shares))
    with precision(_BITS), np.errstate(over="ignore"):
        times[order] = np.exp(_log_times(life, shares[order]))
    return times


def _log_times(life: NumericLifetime, draws: Doubles) -> Doubles:
    """The logarithms of the quantiles, for shares in rising order."""

    def end_at(logarithm: float) -> _End:
        failure = _failure(life, logarithm)
        return _End(logarithm, failure, int(np.searchsorted(draws, failure)))

    low, high = (float(quantile(life.tails, exact(p), _ACCURACY).log()) for p in draws[[0, -1]])
    corners = sorted(float(corner.log()) for corner in life.corners.values() if corner > 0)
    inner = [end_at(corner) for corner in corners if low < corner < high]
    ends = [end_at(low)._replace(draws=0), *inner, end_at(high)._replace(draws=len(draws))]
    logarithms = np.empty(len(draws))
    waiting = list(pairwise(ends))
    while waiting:
        start, end = waiting.pop()
        own = slice(start.draws, end.draws)
        middle = (start.logarithm + end.logarithm) / 2
        radius = (end.logarithm - start.logarithm) / 2
        if start.draws >= end.draws or radius < _SHORTEST_RADIUS * max(abs(middle), 1):
            logarithms[own] = middle
            continue
        series = _fitted(life, start, end)
        if series is None:
            waiting += pairwise([start, end_at(middle), end])
        else:
            logarithms[own] = middle + radius * _inverted(series, draws[own])
    return logarithms


def _fitted(life: NumericLifetime, start: _End, end: _End) -> Doubles | None:
    """The Chebyshev series of F between two ends, if it is right there and at the ends."""
    basis = chebyshev_basis(_POINTS, _BITS)
    middle = (start.logarithm + end.logarithm) / 2
    radius = (end.logarithm - start.logarithm) / 2
    series = basis.series([arb(_failure(life, middle + radius * float(x))) for x in basis.points])
    doubles = np.array([float(c) for c in series])
    errors = chebval([-1, 1], doubles) - [start.failure, end.failure]
    return doubles if has_converged(series, _TOLERANCE) and abs(errors).max() < _TOLERANCE else None


def _failure(life: NumericLifetime, logarithm: float) -> float:
    """F at a logarithm of time. Time 1 itself is avoided, as it is often a corner."""
    for bits in doubling(_ACCURACY):
        with precision(bits):
            survival = life.survival(arb(logarithm or 1e-30).exp())
            if survival.is_finite() and survival.rad() < _NOISE:
                return float(1 - survival)
    raise unproven(survival, bits)


def _inverted(series: Doubles, draws: Doubles) -> Doubles:
    """Where a rising Chebyshev series takes these values."""
    table = np.maximum.accumulate(chebval(_GRID, series))
    cell = np.clip(np.searchsorted(table, draws), 1, len(table) - 1)
    low = _GRID[cell - 1]
    high = _GRID[cell]
    inverse_slope = (high - low) / np.maximum(table[cell] - table[cell - 1], _NOISE)
    x = np.clip(low + (draws - table[cell - 1]) * inverse_slope, low, high)
    for _ in range(_SECANT_STEPS):
        x = np.clip(x + (draws - chebval(x, series)) * inverse_slope, low, high)
    return x
