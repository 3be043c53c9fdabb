"""An exact alternating sum that stays accurate when it is turned into a float."""

from mpmath.libmp import NoConvergence
from sympy import Add, Expr, Float, Mul, Pow, S, Tuple

from sigsym._stored import stored
from sigsym.core.algebra import accurate, total
from sigsym.core.ball_functions import ball
from sigsym.core.balls import is_narrow, precision
from sigsym.core.numbers import exact
from sigsym.core.powers import Verbatim, Wrapper, protected, unprotected
from sigsym.core.signs import is_number

# With smaller coefficients, a sum loses fewer digits than SymPy makes up for.
_LARGEST_HARMLESS = 10**6
# A number is tried at this precision. It is harmless if it keeps nearly all those bits, and beyond
# SymPy if it keeps few.
_TRIAL_BITS = 256
_NEARLY_ALL_BITS = 244
_FEW_BITS = 64
_DOUBLE_ACCURACY = 1e-15


@stored
class PowerSum(Wrapper):
    """Σ c_k b_k^e. It prints as that sum, and `.doit()` gives the plain one.

    SymPy gives up on a sum once about 100 digits cancel, and here several hundred may.
    """

    def __new__(cls, coefficients: Tuple, bases: Tuple, exponent: Expr) -> Expr:
        return Expr.__new__(cls, coefficients, bases, exponent)

    def doit(self, **hints: object) -> Expr:
        coefficients, bases, exponent = self.args
        power = unprotected(protected(_exact(exponent)))
        return total(c * _exact(b) ** power for c, b in zip(coefficients, bases, strict=True))

    def _plain(self) -> Expr:
        """The sum for ball arithmetic, with nothing worked out."""
        coefficients, bases, exponent = self.args
        powers = (Pow(_exact(base), _exact(exponent), evaluate=False) for base in bases)
        terms = (Mul(c, p, evaluate=False) for c, p in zip(coefficients, powers, strict=True))
        return Add(*terms, evaluate=False)

    def _eval_evalf(self, precision: int) -> Expr | None:
        digits = precision // 3 + 5  # a digit is 3.32 bits
        return None if self.free_symbols else accurate(self, digits)


def _exact(value: Expr) -> Expr:
    """`exact` would ask whether the number is real, which SymPy may get wrong where it cancels."""
    return exact(value) if value.has(Float) else value


def power_sum(terms: dict[Expr, Expr], exponent: Expr) -> Expr:
    """Σ c b^exponent for the terms {b: c}, as a plain sum wherever that is safe."""
    is_harmless = all(not c.is_Rational or abs(c) < _LARGEST_HARMLESS for c in terms.values())
    is_rational = exponent.is_Integer and all(base.is_Rational for base in terms)
    if is_harmless or is_rational:
        return total(c * base**exponent for base, c in terms.items())
    return PowerSum(Tuple(*terms.values()), Tuple(*terms), exponent)


def cancels(value: Expr) -> bool:
    """Whether this is a number that SymPy's `N` gets wrong, or well might."""
    if not is_number(value) or value.is_Rational or isinstance(value, PowerSum):
        return False
    with precision(_TRIAL_BITS):
        true = ball(value)
        # Balls take some differences, such as 1 - erf(z), without the loss that `N` has.
        has_differences = any(part.as_coeff_add()[0] for part in value.atoms(Add))
        if is_narrow(true, _NEARLY_ALL_BITS) and not has_differences:
            return False
        if not is_narrow(true, _FEW_BITS) or value.has(Verbatim):
            return True
        try:
            error = abs(ball(value.evalf()) - true)
        except (ValueError, NoConvergence):
            return True
        return not error <= _DOUBLE_ACCURACY * abs(true)


def guarded(value: Expr) -> Expr:
    """The value, in a form that `N` and `float` get right."""
    return PowerSum(Tuple(1), Tuple(value), S.One) if cancels(value) else value
