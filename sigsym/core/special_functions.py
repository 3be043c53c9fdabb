"""Special functions of balls, for the arguments at which Arb's own are slow or find no digit.

Each result is a ball that holds the true value. Use them under `balls.precision`.
"""

from collections.abc import Callable

import flint
from flint import arb, fmpz_poly

from sigsym.core.balls import Ball

NAN = arb("nan")
# Above this order, Arb can take a second over an incomplete gamma or beta function and find no
# digit, so their series of positive terms are summed here.
_LARGE_ORDER = 20
# A series is cut off here, and the bound on its remainder then widens the result.
_MOST_SERIES_TERMS = 10**6
# An asymptotic series is used where each term is at least so many times smaller than the last.
_LEAST_DECAY = 8
# The series of γ(s, z) is used where z is so many standard deviations √s below the mean s.
_DEVIATIONS_BELOW_MEAN = 3
# From this x on, the series of the incomplete beta function converges too slowly.
_LARGEST_BETA_ARGUMENT = 0.99


def power(base: Ball, exponent: Ball) -> Ball:
    """base^exponent. Arb's own power has no value where the base is a ball around 0."""
    value = base**exponent
    if value.is_finite():
        return value
    is_around_zero = base.is_finite() and base.contains(0)
    if is_around_zero and exponent > 0:
        largest = base.abs_upper() ** exponent
        return arb(0, largest.abs_upper())
    return value


def erfc(z: Ball) -> Ball:
    """1 - erf(z). For a large z, Arb gives only a bound, so this takes Γ(1/2, z²) / √π."""
    is_large = z > 0 and z * z > _LEAST_DECAY * (flint.ctx.prec + 1)
    if is_large:
        return upper_gamma(arb(0.5), z * z) / arb.pi().sqrt()
    return z.erfc()


def upper_gamma(s: Ball, z: Ball) -> Ball:
    """The upper incomplete gamma function Γ(s, z).

    For a large z, Arb may never finish, so this sums the asymptotic series
    z^(s-1) exp(-z) (1 + (s - 1)/z + (s - 1)(s - 2)/z² + ...). Integration by parts shows that the
    remainder is at most 8/7 of the first term left out, and the radius allows twice that term.
    """
    is_large = z > _LEAST_DECAY * (flint.ctx.prec + abs(s))
    if not is_large:
        return z.gamma_upper(s)
    negligible = _epsilon()
    total = arb(0)
    term = arb(1)
    for k in range(1, flint.ctx.prec):
        total += term
        term *= (s - k) / z
        if not term.abs_upper() > negligible:
            break
    remainder = arb(0, 2 * term.abs_upper())
    return z ** (s - 1) * (-z).exp() * (total + remainder)


def lower_gamma(s: Ball, z: Ball) -> Ball:
    """The lower incomplete gamma function γ(s, z).

    For a large s, this is Γ(s) - Γ(s, z), unless z is so small that the two would cancel. There
    it is the series z^s exp(-z) / s (1 + z/(s + 1) + z²/((s + 1)(s + 2)) + ...).
    """
    if not s > _LARGE_ORDER:
        return z.gamma_lower(s)
    is_in_lower_tail = z < s - _DEVIATIONS_BELOW_MEAN * s.sqrt()
    if not is_in_lower_tail:
        return s.gamma() - upper_gamma(s, z)
    return power(z, s) * (-z).exp() / s * _series(lambda k: z / (s + k))


def beta(a: Ball, b: Ball) -> Ball:
    """The beta function B(a, b)."""
    return a.gamma() * b.gamma() * (a + b).rgamma()


def incomplete_beta(a: Ball, b: Ball, start: Ball, end: Ball) -> Ball:
    """The integral of x^(a-1) (1 - x)^(b-1) from `start` to `end`."""
    return beta(a, b) * regularized_beta(a, b, start, end)


def regularized_beta(a: Ball, b: Ball, start: Ball, end: Ball) -> Ball:
    """The probability that a variable of the law Beta(a, b) lies between `start` and `end`."""
    if start.is_zero():
        return _beta_distribution(a, b, end)
    return _beta_distribution(a, b, end) - _beta_distribution(a, b, start)


def polynomial_root(polynomial: fmpz_poly, index: int) -> Ball:
    """The real root that has `index` other real roots below it."""
    roots = [root.real for root, _ in polynomial.complex_roots() if root.imag.is_zero()]
    roots.sort(key=arb.mid)
    return +roots[index]  # the plus rounds to the working precision


def _beta_distribution(a: Ball, b: Ball, x: Ball) -> Ball:
    """I_x(a, b). Above the mean a / (a + b), it is computed as 1 - I_(1-x)(b, a)."""
    if x * (a + b) > a:
        return 1 - _beta_below_mean(b, a, 1 - x)
    return _beta_below_mean(a, b, x)


def _beta_below_mean(a: Ball, b: Ball, x: Ball) -> Ball:
    """I_x(a, b). For large orders, it is x^a (1 - x)^b / (a B(a, b)) ₂F₁(a + b, 1; a + 1; x)."""
    has_large_orders = a > _LARGE_ORDER and b > _LARGE_ORDER
    if not (has_large_orders and x < _LARGEST_BETA_ARGUMENT):
        return x.beta_lower(a, b, regularized=1)
    first_term = power(x, a) * (1 - x) ** b / (a * beta(a, b))
    offset = a + b - 1
    return first_term * _series(lambda k: x * (offset + k) / (a + k))


def _series(ratio: Callable[[int], Ball]) -> Ball:
    """1 + r(1) + r(1) r(2) + ..., where the ratios r(k) are positive and fall with k.

    A geometric series bounds the remainder, once the ratio is below 1.
    """
    negligible = _epsilon()
    total = term = arb(1)
    for k in range(1, _MOST_SERIES_TERMS):
        term *= ratio(k)
        total += term
        if not term.abs_upper() > negligible:
            break
    next_ratio = ratio(k + 1)
    if not next_ratio < 1:
        return NAN
    remainder = term / (1 - next_ratio)
    return total + arb(0, remainder.abs_upper())


def _epsilon() -> Ball:
    """2^-p, for the working precision of p bits."""
    return arb((1, -flint.ctx.prec))
