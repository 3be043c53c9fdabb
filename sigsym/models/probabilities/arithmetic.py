"""What the two kinds of value share: numbers (numeric.py) and SymPy expressions (symbolic.py).

Both add, multiply and divide with Python's operators. SymPy alone would not do for numbers, since
it multiplies out a power such as (24/1000)^1.23456789 to millions of digits.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

import sympy
from flint import arb

from sigsym.core.errors import InvalidInputError

Value: TypeAlias = Any
Condition: TypeAlias = Any
Branch: TypeAlias = Callable[[], Value]
# No value may pass 10^MOST_DIGITS, and no exact fraction MOST_BITS.
MOST_DIGITS, MOST_BITS = 1000, 20_000
_LARGEST = 10**MOST_DIGITS


class Arithmetic(Protocol):
    """`settled` gives a value in its plainest form, and refuses one that is past the limits."""

    is_symbolic: bool

    def fraction(self, numerator: int, denominator: int = 1) -> Value: ...
    def pi(self) -> Value: ...
    def function(self, name: str, x: Value) -> Value: ...
    def power(self, base: Value, exponent: Value) -> Value: ...
    def extreme(self, name: str, values: Sequence[Value]) -> Value: ...
    def less(self, a: Value, b: Value) -> Condition: ...
    def equal(self, a: Value, b: Value) -> Condition: ...
    def all_of(self, conditions: Sequence[Condition]) -> Condition: ...
    def choose(self, condition: Condition, then: Branch, other: Branch) -> Value: ...
    def settled(self, value: Value) -> Value: ...


def refuse_if(condition: Condition, cause: str) -> None:
    """Refuse if a comparison of values is known to hold."""
    if condition is True or condition is sympy.true:
        raise InvalidInputError(f"{cause}; correct it")


def check_size(number: Value) -> None:
    refuse_if(abs(number) > _LARGEST, f"a value is beyond 1e{MOST_DIGITS}")


def check_growth(logarithm: arb) -> None:
    """Refuse a power before it is taken."""
    refuse_if(logarithm > MOST_DIGITS * math.log(10), f"a power is beyond 1e{MOST_DIGITS}")


def check_power(base: Value, exponent: Value, may_be_whole: bool) -> None:
    if not may_be_whole:
        refuse_if(base < 0, "a negative number has a fractional power")
    if base == 0:
        refuse_if(exponent < 0, "a division by zero")
