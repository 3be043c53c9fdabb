"""The table in which `derive` looks up what it can show the working of."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from sigsym.core.errors import InvalidInputError, Message, Option, Phrase, choice, listing


class Target(NamedTuple):
    """A result that can be derived.

    `working(subject, log, **options)` notes the steps and returns the result. The options that it
    `takes` may be None, and those that it `needs` may not.
    """

    title: str
    working: Callable[..., Any]
    takes: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()

    @property
    def options(self) -> tuple[str, ...]:
        """The names of all its options."""
        return *self.takes, *self.needs

    def heading(self, method: str | None = None) -> str:
        """The title of a derivation, such as "The signature, by the reflection method"."""
        if not method:
            return f"The {self.title}"
        return f"The {self.title}, by the {method.replace('_', ' ')} method"


def look_up(
    targets: Mapping[str, Target], name: str, options: Mapping[str, object]
) -> tuple[Target, dict[str, Any]]:
    """The target of that name, and the options for its working. An option of None is not given."""
    target = targets[choice(name, targets, "target")]
    for option, value in options.items():
        if value is None and option in target.needs:
            demand = Phrase("to derive {}, give it {}", name, Option(option))
            raise InvalidInputError(Message(demand))
        if value is not None and option not in target.options:
            others = [other for other in targets if option in targets[other].options]
            cure = f", or derive one of {listing(others)}" if others else ""
            demand = Phrase("to derive {}, leave out {}{}", name, Option(option), cure)
            raise InvalidInputError(Message(demand))
    return target, {option: options.get(option) for option in target.options}
