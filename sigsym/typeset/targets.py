"""The table in which `derive` looks up what it can show the working of."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from sigsym.core.errors import InvalidInputError, Message, Option, Phrase, choice, listing


class Target(NamedTuple):
    """`working(subject, log, **options)` notes the steps and returns the result."""

    title: str
    working: Callable[..., Any]
    takes: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()

    def heading(self, method: str | None = None) -> str:
        how = f", by the {method.replace('_', ' ')} method" if method else ""
        return f"The {self.title}{how}"


def look_up(
    targets: Mapping[str, Target], name: str, options: Mapping[str, Any]
) -> tuple[Target, dict[str, Any]]:
    """The target of that name, and the options that its working takes. None means not given."""
    target = targets[choice(name, targets, "target")]
    known = (*target.takes, *target.needs)
    for option, value in options.items():
        if value is None and option in target.needs:
            raise InvalidInputError(
                Message(Phrase("to derive {}, give it {}", name, Option(option)))
            )
        if value is not None and option not in known:
            others = [other for other, t in targets.items() if option in (*t.takes, *t.needs)]
            cure = f", or derive one of {listing(others)}" if others else ""
            demand = Phrase("to derive {}, leave out {}{}", name, Option(option), cure)
            raise InvalidInputError(Message(demand))
    return target, {option: options.get(option) for option in known}
