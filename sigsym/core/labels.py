"""What names a component: labels, the symbols that stand for them, and their natural order."""

import re
import unicodedata
from collections.abc import Hashable, Iterable
from numbers import Integral, Real
from typing import Any

from sympy import Add, Dummy, Indexed, Mul, Pow, Symbol
from sympy.logic.boolalg import BooleanFunction
from sympy.printing.latex import LatexPrinter

from sigsym._stored import stored
from sigsym.core.containers import is_missing
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.escape import latex_text
from sigsym.core.numbers import digits
from sigsym.core.sympy_internals import uncached_symbol

# A longer run of digits is a name, and not the number of a component.
_MOST_DIGITS = 18
# The number of a component, without leading zeros.
_NUMBER = rf"(0|[1-9][0-9]{{0,{_MOST_DIGITS - 1}}})"
_NUMERAL = re.compile(_NUMBER)
# The variable of a numbered component: x3, x_3 or x_{3}.
_NUMBERED_VARIABLE = re.compile(rf"x_?{_NUMBER}|x_\{{{_NUMBER}\}}")
# Several such variables with operators between them, as in "x1 x2 | x3".
_FORMULA = re.compile(r"x_?[0-9]+([ *&|∐]+x_?[0-9]+)+")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
# The names of the class of True and False, in Python and in NumPy, which need not be imported.
_BOOLEAN_CLASSES = ("bool", "bool_")


@stored
class LabelSymbol(Symbol):
    """The symbol of a label that is not a plain name, such as `50%` or a link."""

    __slots__ = ("label",)
    label: Hashable

    def __new__(cls, label: Hashable) -> "LabelSymbol":
        name = label if isinstance(label, str) else f"x[{label_text(label)}]"
        symbol = uncached_symbol(cls, name)
        symbol.label = label
        return symbol

    def __getnewargs_ex__(self) -> tuple[tuple[Hashable], dict[str, Any]]:
        return (self.label,), {}

    def _latex(self, printer: LatexPrinter) -> str:
        return variable_latex(self.label)


def label_of(value: Any) -> Hashable:
    """The label that a user's value names: `x3` gives 3, and `Symbol("pump")` gives "pump"."""
    if type(value) is int:
        return value
    if isinstance(value, LabelSymbol):
        return value.label
    if isinstance(value, Symbol):
        return value if isinstance(value, Dummy) else label_of_name(value.name)
    if type(value).__name__ in _BOOLEAN_CLASSES or is_missing(value):
        raise InvalidInputError(f"{brief(value)} cannot name a component; use a number or a name")
    if _is_formula(value):
        raise InvalidInputError(f"{brief(value)} is a formula, not a label; make a System of it")
    if isinstance(value, str):
        return str(value)  # without its subclass, such as NumPy's
    if _is_whole_number(value):
        return int(value)
    try:
        hash(value)
    except TypeError:
        raise InvalidInputError(
            f"{brief(value)} cannot name a component; use a number, a name or a tuple"
        ) from None
    return value


def _is_formula(value: object) -> bool:
    if isinstance(value, str):
        return _FORMULA.fullmatch(value) is not None
    return isinstance(value, Mul | Add | Pow | BooleanFunction)


def _is_whole_number(value: object) -> bool:
    if isinstance(value, Integral):
        return True
    return isinstance(value, Real) and value % 1 == 0


def label_of_name(name: str) -> Hashable:
    """The label of a variable written in a formula: `x3` gives 3, and `pump` gives "pump"."""
    match = _NUMBERED_VARIABLE.fullmatch(name.translate(_SUBSCRIPTS))
    return int(match[1] or match[2]) if match else name


def label_of_indexed(text: str) -> Hashable:
    """The label of an indexed variable: `x[3]` gives 3, and `T[3]` gives "T[3]"."""
    text = text.replace(" ", "")
    match = re.fullmatch(rf"x\[{_NUMBER}\]", text)
    return int(match[1]) if match else text


def key_of(label: Hashable) -> Hashable:
    """The one form of all spellings of a label: 3, "3", "x3" and `x[3]` all have the key 3."""
    if isinstance(label, str):
        if is_numeral(label):
            return int(label)
        return label_of_name(unicodedata.normalize("NFC", label))
    if isinstance(label, Indexed):
        return label_of_indexed(str(label))
    return tuple(map(key_of, label)) if isinstance(label, tuple) else label


def is_numeral(label: object) -> bool:
    """Whether the label is a number in quotes, such as "1"."""
    return isinstance(label, str) and _NUMERAL.fullmatch(label) is not None


def symbol_of(label: Hashable) -> Symbol:
    """The symbol for a label that came without one."""
    if isinstance(label, Dummy):
        return label
    if isinstance(label, str) and label.isidentifier():
        return Symbol(label)
    key = key_of(label)
    if isinstance(key, int) and 0 <= key < 10**_MOST_DIGITS:
        return Symbol(f"x{key}")
    return LabelSymbol(label)


def natural_key(label: Hashable) -> tuple[Any, ...]:
    """A key that sorts numbers by value, then names with `a2` before `a10`, then tuples.

    Labels of any other class come last, in the order of their text.
    """
    key = key_of(label)
    if isinstance(key, Real):
        return (0, key)
    if isinstance(key, tuple):
        return (2, tuple(map(natural_key, key)))
    text = str(key)
    rank = 1 if isinstance(key, str) else 3
    return (rank, _natural_runs(text), text)


def _natural_runs(text: str) -> list[Any]:
    """The text split at its numbers, each of which is put in a form that sorts by value."""
    runs: list[Any] = re.split("([0-9]+)", text)
    for i in range(1, len(runs), 2):
        number = runs[i].lstrip("0")
        runs[i] = (len(number), number)  # `int` would refuse a very long one
    return runs


def label_text(label: Hashable) -> str:
    """A label as people write it."""
    if isinstance(label, tuple):
        return "(" + ",".join(map(label_text, label)) + ")"
    return digits(label) if isinstance(label, int) else str(label)


def label_latex(label: Hashable) -> str:
    """A label for math mode."""
    if isinstance(label, tuple):
        return "(" + ",".join(map(label_latex, label)) + ")"
    text = label_text(label)
    is_number_or_letter = re.fullmatch("[0-9]+|[A-Za-z]", text)
    return text if is_number_or_letter else latex_text(text)


def variable_latex(label: Hashable) -> str:
    """The state variable of a component, for math mode."""
    key = key_of(label)
    return label_latex(label) if isinstance(key, str) else f"x_{{{label_latex(key)}}}"


def set_text(labels: Iterable[Hashable], most: int = 20) -> str:
    """A set of labels for a message, which names at most so many of them."""
    texts = [label_text(label) for label in sorted(labels, key=natural_key)]
    if len(texts) > most:
        texts[most:] = [f"and {len(texts) - most} more"]
    return "{" + ", ".join(texts) + "}"
