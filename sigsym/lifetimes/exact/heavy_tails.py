"""Which moments are infinite. If S(t) ~ c t^-a, they are those of the orders from a up."""

from flint import arb
from sympy import Expr, Rational, S, oo

from sigsym.calculus.leading_terms import NEGLIGIBLE, LeadingTerm, X, leading_term
from sigsym.calculus.limits import estimated_leading_term
from sigsym.calculus.numeric.values import ONE, probe
from sigsym.calculus.times import T
from sigsym.core.balls import bits_for, precision
from sigsym.core.numbers import DOUBLE_DIGITS
from sigsym.core.powers import substitute
from sigsym.core.signs import is_finite, known_sign
from sigsym.laws.evaluation.evaluators import numeric_law
from sigsym.laws.law import Law
from sigsym.lifetimes.survival.base import SystemSurvival

# A density below t^-_STEEPEST at the time exp(_FAR) is taken to be light without more ado.
_FAR = 2**24
_STEEPEST = 2**12
_PROBING_BITS = 128
# A factor that varies slowly is in the end above t to the power of minus this.
_SMALL_ORDER = Rational(1, 10**9)


def has_infinite_moment(system: SystemSurvival, k: Expr) -> bool:
    """Whether E[T^k] can be shown to be infinite, for a system without symbols."""
    tails = [_tail(law) for law in system.laws]
    if all(tail == NEGLIGIBLE for tail in tails):
        return False
    survival = system.leading_term(tails)
    if not is_finite(survival.order):
        return False
    if k != survival.order:
        return known_sign(k - survival.order) > 0
    # The integrand is then a multiple of (log t)^b / t, whose integral is finite only if b < -1.
    return survival.is_known and known_sign(survival.log_order + 1) >= 0


def _tail(law: Law) -> LeadingTerm:
    """The leading term in X = 1/t of the survival function, or of a lower bound."""
    if law.parts:
        return _tail(law.parts[0]) + _tail(law.parts[1])
    last = law.pieces[-1]
    if law.weibull or law.scipy is not None or last.density == 0:
        return NEGLIGIBLE
    numeric = numeric_law(law, bits_for(DOUBLE_DIGITS))
    with precision(_PROBING_BITS):
        if probe(numeric.density, ONE, arb(_FAR)) < arb(-_FAR * _STEEPEST).exp():
            return NEGLIGIBLE
    # The density comes first, because a survival function is often a difference that cancels.
    term = leading_term(substitute(last.density, {T: 1 / X}) / X**2).integrated()
    if not term.is_known:
        survival = substitute(last.survival, {T: 1 / X})
        term = estimated_leading_term(survival, lambda x: numeric.survival(1 / x))
    if not is_finite(term.order) or known_sign(term.order) < 0:
        return NEGLIGIBLE
    if not term.is_known or term.log_order in (oo, -oo):
        return LeadingTerm(S.One, term.order + _SMALL_ORDER)
    return term
