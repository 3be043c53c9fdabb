"""Values in SymPy's own text form, which `sympify` reads back, for integers of any length too."""

import sympy
from sympy.printing.str import StrPrinter

from sigsym.core.numbers import digits
from sigsym.typeset.shortening import KEPT_AT_END, KEPT_AT_START, shortened_digits

# An integer with more digits would take up most of a terminal's line.
_MOST_DIGITS = 60


def sympy_text(value: object, most: int | None = None) -> str:
    """The same as `str(value)`, without Python's limit on the digits of an integer.

    With `most`, sums and tuples that have more parts are shortened, and so are long integers.
    """
    return _SympyTextPrinter(most).doprint(value)


class _SympyTextPrinter(StrPrinter):
    def __init__(self, most: int | None) -> None:
        super().__init__()
        self.most = most

    def _print_Integer(self, number: sympy.Integer) -> str:
        return self._digits(number.p)

    def _print_Rational(self, number: sympy.Rational) -> str:
        return f"{self._digits(number.p)}/{self._digits(number.q)}"

    def _print_Add(self, expr: sympy.Add, order: str | None = None) -> str:
        if self.most and len(expr.args) > self.most:
            return f"[a sum of {len(expr.args):,} terms]"
        return super()._print_Add(expr, order)

    def _print_tuple(self, entries: tuple[object, ...]) -> str:
        if not self.most or len(entries) <= self.most:
            return super()._print_tuple(entries)
        first = ", ".join(map(self._print, entries[:KEPT_AT_START]))
        last = ", ".join(map(self._print, entries[-KEPT_AT_END:]))
        left_out = len(entries) - KEPT_AT_START - KEPT_AT_END
        return f"({first}, ... {left_out:,} more ..., {last})"

    def _digits(self, value: int) -> str:
        text = digits(value)
        if self.most is None or len(text) <= _MOST_DIGITS:
            return text
        return "".join(shortened_digits(text))
