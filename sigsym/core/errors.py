"""The refusals, and helpers that word them."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from sigsym._stored import stored


@stored
class SigsymError(Exception):
    """The base of every refusal.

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
    """A library of one of the extras is not installed."""


@contextmanager
def naming(place: Callable[[], str]) -> Iterator[None]:
    """Put a place before any refusal."""
    try:
        yield
    except SigsymError as error:
        raise type(error)(f"{place()}: {error}") from None


def brief(value: object, width: int = 60) -> str:
    """Quote a user's value on one short line."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # an integer too long to print, or very deep nesting
        text = f"<a very large {type(value).__name__}>"
    text = text.replace("\n", " ")
    return text if len(text) <= width else text[: width - 3] + "..."


def listing(values: Iterable[object], most: int = 12) -> str:
    """Quote the first few of a user's values."""
    shown = [brief(value) for value in islice(values, most + 1)]
    return ", ".join([*shown[:most], "..."] if len(shown) > most else shown)


def counted(number: int, noun: str) -> str:
    """A number with its noun, as in "1 set" and "2 sets"."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def choice(value: object, known: Collection[str], what: str) -> str:
    """Return `value` if it is one of the known words, or refuse with the list."""
    if not isinstance(value, str) or value not in known:
        raise InvalidInputError(f"unknown {what} {brief(value)}; use one of {listing(known, 20)}")
    return value
