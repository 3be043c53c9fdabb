"""What all public objects share: they are immutable, comparable, picklable and typeset."""

from typing import Any, ClassVar, Self

from sympy.printing.latex import LatexPrinter

from sigsym._older_pickles import migrated
from sigsym.core.errors import InvalidInputError

# The version of the pickled state. A change to any `_stored` field needs a new one, and a
# migration in `_older_pickles.py`.
_FORMAT = 3


class Frozen:
    """The base of the public classes, whose objects cannot be changed.

    `_stored` names the attributes that make up an object. They alone are compared, hashed and
    pickled, and all others are caches.
    """

    _stored: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def _of(cls, *values: Any) -> Self:
        """An instance from values that need no checking."""
        instance = object.__new__(cls)
        instance._store(*values)
        return instance

    def _store(self, *values: Any) -> None:
        """Set the stored attributes, in the order of `_stored`."""
        self.__dict__.update(zip(self._stored, values, strict=True))

    def _values(self) -> tuple[Any, ...]:
        """The stored attributes, in the order of `_stored`."""
        return tuple(self.__dict__[name] for name in self._stored)

    def _formula(self) -> str:
        """The LaTeX that a notebook shows, for math mode. It must be short and quick to make."""
        raise NotImplementedError

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed; make a new one")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __getstate__(self) -> tuple[int, tuple[Any, ...]]:
        return _FORMAT, self._values()

    def __setstate__(self, state: tuple[int, tuple[Any, ...]]) -> None:
        version, values = state
        if version > _FORMAT:
            raise InvalidInputError("this was pickled by a later sigsym; upgrade to open it")
        if version < _FORMAT:
            values = migrated(type(self), version, values)
        self._store(*values)

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._values())

    def _latex(self, printer: LatexPrinter) -> str:
        return self._formula()

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._formula()}$"
