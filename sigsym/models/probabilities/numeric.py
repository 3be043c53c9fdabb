"""The arithmetic of numbers: exact fractions while they stay short, and balls otherwise."""

from collections.abc import Sequence

from flint import arb, fmpq

from sigsym.core.ball_functions import NAN, power
from sigsym.models.probabilities.arithmetic import (
    MOST_BITS,
    Branch,
    Value,
    check_growth,
    check_power,
    check_size,
)


class NumericArithmetic:
    """A comparison that the balls leave open gives NaN, which asks for a higher precision."""

    is_symbolic = False

    def fraction(self, numerator: int, denominator: int = 1) -> Value:
        return fmpq(numerator, denominator)

    def pi(self) -> Value:
        return arb.pi()

    def function(self, name: str, x: Value) -> Value:
        if name == "abs":
            return abs(x)
        if name in ("floor", "ceil") and isinstance(x, fmpq):
            return fmpq(getattr(x, name)())
        if name in ("exp", "sinh", "cosh"):
            check_growth(arb(x if name == "exp" else abs(x)))
        return self.settled(getattr(arb(x), name)())

    def power(self, base: Value, exponent: Value) -> Value:
        is_exact = isinstance(exponent, fmpq)
        is_whole = is_exact and exponent.q == 1
        check_power(base, exponent, is_whole or (not is_exact and exponent.contains_integer()))
        check_growth(abs(arb(base)).log() * exponent)
        if is_whole and isinstance(base, fmpq) and base.height_bits() * abs(exponent) < MOST_BITS:
            return base ** int(exponent.p)
        return self.settled(power(arb(base), arb(exponent.p if is_whole else exponent)))

    def extreme(self, name: str, values: Sequence[Value]) -> Value:
        if all(isinstance(value, fmpq) for value in values):
            return (min if name == "min" else max)(values)
        result = arb(values[0])
        for value in values[1:]:
            result = getattr(result, name)(arb(value))
        return result

    def less(self, a: Value, b: Value) -> bool | None:
        return True if a < b else False if a is b or a >= b else None

    def equal(self, a: Value, b: Value) -> bool | None:
        return True if a is b or a == b else False if a < b or a > b else None

    def all_of(self, conditions: Sequence[bool | None]) -> bool | None:
        return False if False in conditions else None if None in conditions else True

    def choose(self, condition: bool | None, then: Branch, other: Branch) -> Value:
        return NAN if condition is None else then() if condition else other()

    def settled(self, value: Value) -> Value:
        check_size(value)
        if isinstance(value, fmpq):
            return value if value.height_bits() < MOST_BITS else arb(value)
        whole = value.unique_fmpz() if value.is_exact() and value.is_finite() else None
        return value if whole is None else fmpq(whole)
