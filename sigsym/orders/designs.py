"""Reads the designs that an order is asked of."""

import warnings
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from flint import fmpq_poly
from sympy import Expr

from sigsym.conversions.methods import DOMINATION, SIGNATURE, convert
from sigsym.conversions.validity import read_entries
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.numbers import exact, fraction
from sigsym.core.types import Design, Number
from sigsym.synthesis.composition import padded

# A system, any of its vectors, or the entries of a signature.
DesignOrSignature: TypeAlias = Design | Iterable[Number]
Entries = tuple[Expr, ...]


def warn_if_dependent(*designs: DesignOrSignature, stacklevel: int) -> None:
    """Warn of each probability signature. `stacklevel` is as for a warning from the caller."""
    for design in designs:
        if isinstance(design, Design) and design._is_dependent:
            warnings.warn(
                "a probability signature is treated here as the signature of a system with i.i.d. "
                "components, which need not have this system's lifetime; for that lifetime call "
                "system.lifetime({component: law}), and for the i.i.d. case pass the system itself",
                stacklevel=stacklevel + 1,
            )


def signature_of(design: DesignOrSignature) -> Entries:
    """The exact entries of the signature."""
    if not isinstance(design, Design):
        if hasattr(design, "from_automaton"):
            raise InvalidInputError("this is a family; take one of its systems with .at(n)")
        return read_entries(SIGNATURE, design)
    return tuple(exact(entry) for entry in design.signature())


def rational_signature(design: DesignOrSignature) -> Entries:
    """The entries of the signature, which must be rational numbers."""
    entries = signature_of(design)
    for entry in entries:
        if not entry.is_Rational:
            cure = (
                "use a model with rational results"
                if entry.is_number
                else "put in values with .subs, or ask ordered_when for those that give an order"
            )
            raise InvalidInputError(
                f"an exact verdict needs rational entries, and one is {brief(entry)}; {cure}"
            )
    whole = sum(entries)  # not quite 1 where the entries came from quadrature
    return tuple(entry / whole for entry in entries)


def of_one_size(signatures: Sequence[Entries]) -> list[Entries]:
    """The signatures, with the shorter ones extended to the length of the longest."""
    n = max(map(len, signatures))
    return [
        s if len(s) == n else convert(DOMINATION, SIGNATURE, padded(domination(s), n))
        for s in signatures
    ]


def domination(signature: Entries) -> Entries:
    """The coefficients of h(x), from x up."""
    return convert(SIGNATURE, DOMINATION, signature)


def polynomial(signature: Entries) -> fmpq_poly:
    """h(x), for rational entries."""
    return fmpq_poly([0, *map(fraction, domination(signature))])
