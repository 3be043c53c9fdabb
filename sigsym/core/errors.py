"""The exceptions that sigsym raises, and the wording of their messages.

A message names a cause and a cure, and may be one plain string. A message that names an option is
built from parts instead, because Python writes ``format='edges'`` where the command writes
``--read-as edges``:

>>> cure = Phrase("pass {} for an edge list", Option("format", "edges"))
>>> print(InvalidInputError(Message("'0.5' is no component", cure).at("links.csv, line 1")))
links.csv, line 1: '0.5' is no component; pass format='edges' for an edge list

Never put such a part, or an error, into an f-string: that keeps only Python's wording.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple, Self, TypeAlias

from sigsym._stored import stored

Wording: TypeAlias = "str | Option | ByInterface | Phrase"

# A list of the words that may be chosen is cut after this many.
_MOST_CHOICES = 20


@stored
class SigsymError(Exception):
    """The base class of every exception with which sigsym refuses a job.

    >>> from sigsym import InvalidInputError, SigsymError
    >>> issubclass(InvalidInputError, SigsymError)
    True
    """


@stored
class InvalidInputError(SigsymError, ValueError):
    """The input is wrong or ambiguous. The message names the cause and the cure.

    >>> from sigsym import InvalidInputError, System
    >>> try:
    ...     System.from_path_sets([])
    ... except InvalidInputError as error:
    ...     print(error)
    there are no path sets; give at least one, such as [[1, 2], [3]]
    """

    # Set where the cause is a system that always works (True) or always fails (False).
    _constant_state: bool | None = None


@stored
class TooLargeError(SigsymError):
    """The job is past a limit. The message names the limit, the size and how to raise it.

    >>> from sigsym import TooLargeError, parallel
    >>> try:
    ...     parallel(60).reliability_function()
    ... except TooLargeError as error:
    ...     print("sigsym.limits.terms" in str(error))
    True
    """


@stored
class MissingExtraError(SigsymError, ImportError):
    """The job needs an optional library that is not installed."""


class Option(NamedTuple):
    """An option that a message names, by its keyword in Python, and any value that it suggests."""

    name: str
    value: object = None


class ByInterface(NamedTuple):
    """Words that differ between Python and the command. By default the command leaves them out."""

    python: str
    command: Wording = ""


class Phrase:
    """A template with ``{}`` for each of its parts. A user's text must be a part."""

    def __init__(self, template: str, *parts: Wording) -> None:
        self.template = template
        self.parts = parts


class Message(str):
    """The text of a refusal or a warning as Python words it, with the parts that it is made of.

    It reads "place: cause; cure. Advice". The places run from the outermost to the innermost. The
    advice is a sentence added by a caller that knows another way out.
    """

    cause: Wording
    cure: Wording
    places: tuple[str, ...]
    advice: Wording

    def __new__(
        cls, cause: Wording, cure: Wording = "", places: tuple[str, ...] = (), advice: Wording = ""
    ) -> Self:
        message = super().__new__(cls, _joined(places, worded(cause), worded(cure), worded(advice)))
        message.cause = cause
        message.cure = cure
        message.places = places
        message.advice = advice
        return message

    def at(self, place: str) -> "Message":
        """The same message with a place in front."""
        return Message(self.cause, self.cure, (place, *self.places), self.advice)

    def without_place(self) -> "Message":
        """The same message with no place."""
        return Message(self.cause, self.cure, (), self.advice)

    def with_advice(self, advice: Wording) -> "Message":
        """The same message with this advice instead of any that it had."""
        return Message(self.cause, self.cure, self.places, advice)

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        """A pickle holds only the text, so that it depends on none of the classes here."""
        return str, (str(self),)


def worded(wording: Wording, as_flag: Callable[[Option], str] | None = None) -> str:
    """The text for Python, or for the command if `as_flag` is given to write its options."""
    match wording:
        case Option():
            return as_flag(wording) if as_flag else _as_keyword(wording)
        case ByInterface():
            return worded(wording.command, as_flag) if as_flag else wording.python
        case Phrase():
            return wording.template.format(*(worded(part, as_flag) for part in wording.parts))
        case Message():
            parts = (wording.cause, wording.cure, wording.advice)
            return _joined(wording.places, *(worded(part, as_flag) for part in parts))
    return wording


def _joined(places: tuple[str, ...], cause: str, cure: str, advice: str) -> str:
    text = ": ".join([*places, cause])
    if cure:
        text += f"; {cure}"
    if advice:
        text += f". {advice}"
    return text


def _as_keyword(option: Option) -> str:
    if option.value is None:
        return f"{option.name}="
    if isinstance(option.value, dict):  # its keys are a user's labels, which may be long
        items = ", ".join(f"{brief(key)}: {value!r}" for key, value in option.value.items())
        return f"{option.name}={{{items}}}"
    return f"{option.name}={option.value!r}"


def message_of(error: BaseException) -> Message:
    """The message of an exception or a warning. A plain string counts as a cause alone."""
    if len(error.args) == 1 and isinstance(error.args[0], Message):
        return error.args[0]
    return Message(str(error))


def placed(error: SigsymError, place: str) -> SigsymError:
    """A refusal of the same class, with a place in front of its message."""
    return type(error)(message_of(error).at(place))


@contextmanager
def naming(place: Callable[[], str]) -> Iterator[None]:
    """Put a place in front of any refusal in this block. `place` is called only if there is one."""
    try:
        yield
    except SigsymError as error:
        raise placed(error, place()) from None


def brief(value: object, width: int = 60) -> str:
    """Quote a user's value on one line of at most `width` characters."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # an integer too long to print, or very deep nesting
        text = f"<a very large {type(value).__name__}>"
    text = text.replace("\n", " ")
    if len(text) <= width:
        return text
    return text[: width - len("...")] + "..."


def listing(values: Iterable[object], most: int = 12) -> str:
    """Quote the first `most` of a user's values, followed by "..." if there are more."""
    shown = [brief(value) for value in islice(values, most + 1)]
    if len(shown) > most:
        shown[most] = "..."
    return ", ".join(shown)


def counted(number: int, noun: str) -> str:
    """A number with its noun, as in "1 set" and "2 sets"."""
    ending = "" if number == 1 else "s"
    return f"{number} {noun}{ending}"


def choice(value: object, known: Collection[str], what: Wording) -> str:
    """Return `value` if it is one of the known words. Otherwise refuse, and list them."""
    if isinstance(value, str) and value in known:
        return value
    cause = Phrase("unknown {} {}", what, brief(value))
    raise InvalidInputError(Message(cause, f"use one of {listing(known, _MOST_CHOICES)}"))
