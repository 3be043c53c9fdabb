"""The symbol of time, spans of time, and which of two times comes first."""

from collections.abc import Iterable
from typing import NamedTuple

import sympy
from sympy import Expr, oo

from sigsym.core.algebra import sign_of
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.signs import as_positive

# It is not a Dummy, which would differ between processes. Pickled laws hold it.
T = sympy.Symbol("_t", positive=True)


class Span(NamedTuple):
    """A function of `T` between two times."""

    start: Expr
    end: Expr
    function: Expr

    @property
    def inner_time(self) -> Expr:
        """Some time strictly between the ends."""
        return self.start + 1 if self.end == oo else (self.start + self.end) / 2


def is_before(a: Expr, b: Expr) -> bool:
    """Whether a < b. It is refused if the symbols leave that open."""
    if a.is_infinite or b.is_infinite:
        return a != b and (a == -oo or b == oo)
    gap = b - a
    if gap.is_number and not gap.is_Rational:
        return sign_of(gap) > 0
    answer = as_positive(gap).is_positive
    if answer is None:
        raise InvalidInputError(
            f"it is not known whether {brief(a)} is before {brief(b)}; give numbers for the ends "
            "of the supports, or write them as a and a + w with positive symbols"
        )
    return answer


def in_order(times: Iterable[Expr]) -> list[Expr]:
    """The different times, earliest first."""
    result: list[Expr] = []
    for time in dict.fromkeys(times):
        earlier = sum(is_before(other, time) for other in result)
        result.insert(earlier, time)
    return result
