"""All that exists only to open the pickles of earlier releases.

Format 1 named private modules that are gone, so stand-ins take their place. `migrated` turns the
fields that an earlier format stored into those of today.
"""

import sys
from types import ModuleType
from typing import Any

from sigsym import _stored

_MODULES = {
    "analysis": "powersum",
    "base": "components errors labels",
    "dependent": "symbolic",
    "front": "comparison derivation families lifetime operators quality reading survival system "
    "table vectors",
    "inputs": "circuit coproduct",
    "laws": "law",
    "routes": "steps",
}


class _StandIn(ModuleType):
    def __getattr__(self, name: str) -> object:
        package = sys.modules["sigsym"]
        return getattr(package if name in package.__all__ else _stored, name)


def install_stand_ins() -> None:
    """Let the import system find the stand-ins."""
    for folder, files in _MODULES.items():
        for name in (folder, *(f"{folder}.{file}" for file in files.split())):
            sys.modules[f"sigsym.{name}"] = _StandIn(f"sigsym.{name}")


def migrated(kind: type, version: int, values: tuple[Any, ...]) -> tuple[Any, ...]:
    """The stored fields of today, from those of an earlier format."""
    from sigsym.lifetimes.law import from_format_1

    names = {base.__name__ for base in kind.__mro__}
    if version == 1 and "Comparison" in names:
        return tuple(map(tuple, values))
    if version == 1 and "Lifetime" in names:
        design, laws, digits, has_floats = values
        return design, from_format_1(laws), digits, has_floats, None
    if version == 1 and "RelativeQuality" in names and values[1] == "independent":
        components, model, (laws, digits) = values
        return components, model, (from_format_1(laws), digits)
    return values
