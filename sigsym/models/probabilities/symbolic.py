"""The arithmetic of exact SymPy expressions, refused before SymPy would take long over them."""

from collections.abc import Sequence

import sympy
from sympy import Piecewise, Rational

from sigsym.core.algebra import accurate
from sigsym.core.ball_functions import ball
from sigsym.core.balls import precision
from sigsym.core.errors import InvalidInputError
from sigsym.core.expansion import longest_expansion
from sigsym.core.limits import check
from sigsym.core.powers import is_slow_power
from sigsym.models.probabilities.arithmetic import (
    MOST_BITS,
    Branch,
    Condition,
    Value,
    check_growth,
    check_power,
    check_size,
    refuse_if,
)

# SymPy recurses over an expression, and visits a shared part each time that it occurs.
_MOST_DEPTH = 40
_MOST_PARTS = 2000
_MOST_COMPARED = 32
# It evaluates a function of a number whenever it wants a sign, slowly if that number is extreme.
_MOST_ARGUMENT = 10**30
_MOST_DEGREE = 1000
# A symbol gets a float for its exponent if that has a larger denominator.
_FINEST_ROOT = 10
_NAMES = {"abs": "Abs", "ceil": "ceiling", "min": "Min", "max": "Max"}


class Expressions:
    """A truth value that is not known is the Piecewise of 1 and 0."""

    is_symbolic = True

    def __init__(self) -> None:
        self._sizes: dict[sympy.Basic, tuple[int, int]] = {}

    def fraction(self, numerator: int, denominator: int = 1) -> Value:
        return Rational(numerator, denominator)

    def pi(self) -> Value:
        return sympy.pi

    def function(self, name: str, x: Value) -> Value:
        if not (x.is_Rational and name in _NAMES):
            with precision(64):
                constant = ball(x if x.is_number else x.as_coeff_Add()[0])
                if name in ("exp", "sinh", "cosh"):
                    check_growth(constant if name == "exp" else abs(constant))
                if abs(constant) > _MOST_ARGUMENT:
                    raise too_long()
        if name in ("sinh", "cosh", "tanh") and not x.is_number:
            # For their sign, SymPy would expand the argument into real and imaginary parts.
            up, down = self.function("exp", x), self.function("exp", -x)
            odd, even = (up - down) / 2, (up + down) / 2
            return {"sinh": odd, "cosh": even, "tanh": odd / even}[name]
        if name == "exp":  # SymPy turns each multiple of a logarithm inside into a power
            for term in x.atoms(sympy.Mul):
                factor, rest = term.as_coeff_Mul()
                for logarithm in rest.atoms(sympy.log):
                    if is_slow_power(logarithm.args[0], factor):
                        raise too_long()
        return getattr(sympy, _NAMES.get(name, name))(x)

    def power(self, base: Value, exponent: Value) -> Value:
        check_power(base, exponent, exponent.is_integer is not False)
        if exponent.is_number:
            with precision(64):
                if base.is_number:
                    check_growth(abs(ball(base)).log() * ball(exponent))
                if abs(ball(exponent)) > (_MOST_ARGUMENT if base.is_number else _MOST_DEGREE):
                    raise too_long()
        factor, rest = base.as_coeff_Mul()
        if exponent.is_Rational and exponent.q > _FINEST_ROOT and factor > 0 and rest.free_symbols:
            # As a fraction, such an exponent gives long radicals, and SymPy can hang on them.
            scale = accurate(sympy.Pow(factor, exponent, evaluate=False), 20)
            return scale * rest ** accurate(exponent, 20)
        if is_slow_power(base, exponent.as_coeff_Add()[0]):
            raise too_long()
        return base**exponent

    def extreme(self, name: str, values: Sequence[Value]) -> Value:
        if sum(not value.is_Rational for value in values) > _MOST_COMPARED:
            raise too_long()
        try:
            return getattr(sympy, _NAMES[name])(*values)
        except ValueError:  # SymPy cannot order a number that cancels to very many digits
            raise too_long() from None

    def less(self, a: Value, b: Value) -> Condition:
        return sympy.false if a == b else sympy.Lt(a, b)

    def equal(self, a: Value, b: Value) -> Condition:
        if b == 0 and a.is_Piecewise and [value for value, _ in a.args] in ([1, 0], [0, 1]):
            return ~a.args[0].cond if a.args[0].expr else a.args[0].cond
        return sympy.Eq(a, b)

    def all_of(self, conditions: Sequence[Condition]) -> Condition:
        return sympy.And(*conditions)

    def choose(self, condition: Condition, then: Branch, other: Branch) -> Value:
        if condition in (sympy.true, sympy.false):
            return then() if condition else other()
        # SymPy would go on trying to decide a tie of numbers, or to solve for a Piecewise.
        if condition.has(Piecewise) or not all(r.free_symbols for r in condition.atoms(sympy.Rel)):
            raise too_long()
        return Piecewise((then(), condition), (other(), True))

    def settled(self, value: Value) -> Value:
        depth, parts = self._size(value)
        if depth > _MOST_DEPTH or parts > _MOST_PARTS:
            raise too_long()
        check("terms", longest_expansion(value), "an expression has about {} terms")
        refuse_if(
            value.has(sympy.nan, sympy.zoo, sympy.oo, sympy.I), "a value is not a real number"
        )
        if value.is_number:
            with precision(64):
                check_size(ball(value))
        return value

    def _size(self, value: sympy.Basic) -> tuple[int, int]:
        """The depth of an expression, and the number of its parts."""
        if value not in self._sizes:
            if value.is_Rational and max(abs(value.p), value.q).bit_length() > MOST_BITS:
                raise too_long()
            below = [self._size(arg) for arg in value.args]
            depth = 1 + max((depth for depth, _ in below), default=0)
            self._sizes[value] = depth, 1 + sum(parts for _, parts in below)
        return self._sizes[value]


def too_long() -> InvalidInputError:
    return InvalidInputError(
        "the exact expression is too long; give a float for the time and a value for each "
        "parameter, or write the numbers as decimals"
    )
