"""The names by which a table or a chart tells its designs apart."""

from typing import Any, TypeAlias

import sympy

from sigsym.core import containers
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.labels import label_text
from sigsym.typeset.values import as_value

# Text, which is escaped, or a SymPy object, which is set as mathematics.
Name: TypeAlias = str | sympy.Basic


def as_name(name: object) -> Name:
    """A SymPy object stays mathematics, and anything else becomes text."""
    if isinstance(name, sympy.Basic | sympy.MatrixBase):
        return as_value(name)
    return label_text(name)


def named(things: object, kind: type | tuple[type, ...], what: str) -> dict[Name, Any]:
    """One thing of this `kind`, a list of them or a mapping, as a mapping by name.

    Things that come without names are numbered from 1. `what` names the kind in a refusal.
    """
    if isinstance(things, kind) or not containers.is_collection(things):
        things = [things]
    pairs = containers.pairs(things) or list(enumerate(containers.items(things, what, "sets"), 1))
    wrong = [thing for _, thing in pairs if not isinstance(thing, kind)]
    if wrong or not pairs:
        culprit = wrong[0] if wrong else things
        raise InvalidInputError(f"expected a {what}, or several, not {brief(culprit)}")
    by_name = {as_name(name): thing for name, thing in pairs}
    if len(by_name) < len(pairs):
        raise InvalidInputError("two of the names print alike; rename one")
    return by_name
