"""A SymPy `Tuple` that `N`, `expand` and `diff` take entry by entry."""

from typing import Any, SupportsIndex

import sympy


class Tuple(sympy.Tuple):
    """SymPy's `Tuple`, with the methods that work on each entry.

    It equals SymPy's own and pickles as one. It has the same name since `srepr` prints that.
    """

    def evalf(self, *args: Any, **options: Any) -> "Tuple":
        return Tuple(*(entry.evalf(*args, **options) for entry in self))

    def expand(self, *args: Any, **hints: Any) -> "Tuple":
        return Tuple(*(entry.expand(*args, **hints) for entry in self))

    def diff(self, *symbols: Any, **options: Any) -> "Tuple":
        return Tuple(*(entry.diff(*symbols, **options) for entry in self))

    def _eval_simplify(self, **options: Any) -> "Tuple":
        return Tuple(*(sympy.simplify(entry, **options) for entry in self))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, tuple | sympy.Tuple) and self.args == tuple(other):
            return True
        return NotImplemented

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.args)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return sympy.Tuple, self.args
