"""The four vectors that each determine h(x)."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, Self

import sympy
from sympy import Expr

from sigsym.analysis.realization import obstacle, realization
from sigsym.base import containers
from sigsym.base.algebra import coefficients_of, differs, polynomial_at, substitution, tidy
from sigsym.base.errors import InvalidInputError, brief
from sigsym.base.limits import check
from sigsym.base.numbers import exact, whole
from sigsym.front.questions import VECTOR_CLASSES, Design
from sigsym.routes.convert import COUNTS, DOMINATION, DUALS, SIGNATURE, TAIL, follow, indexed
from sigsym.routes.steps import Log, free_letter
from sigsym.routes.validity import validate
from sigsym.routes.work import ENTRY_NAMES, FIRST_INDEX, VECTOR_NAMES
from sigsym.typeset.document import FOR_SCREEN
from sigsym.typeset.notation import Notation
from sigsym.typeset.source import sympy_text

if TYPE_CHECKING:
    from sigsym.front.system import System


class Vector(Design, Sequence[Expr]):
    """A sequence of exact entries, equal to the tuple of them."""

    _stored = ("_entries", "_is_dependent")
    _targets = (*Design._targets, "generating_function")

    def __init_subclass__(cls) -> None:
        VECTOR_CLASSES.setdefault(cls._kind, cls)

    def __init__(self, values: Any) -> None:
        if isinstance(values, Design) and type(values) is not type(self):
            raise InvalidInputError(
                f"this is a {type(values).__name__}; to convert it, call its .{self._kind}()"
            )
        given = containers.ordered(values, "the entries")
        entries = tuple(exact(value, f"entry {i}") for i, value in enumerate(given, 1))
        validate(self._kind, entries)
        self._store(entries, False)

    @property
    def n(self) -> int:
        """The number of components.

        >>> from sigsym import TailSignature
        >>> TailSignature([1, "1/2", 0]).n
        2
        """
        return len(self) - 1 + FIRST_INDEX[self._kind]

    def at(self, k: int) -> Expr:
        """The entry with the paper's index k.

        >>> from sigsym import bridge
        >>> bridge().signature().at(3), bridge().tail_signature().at(3)
        (3/5, 1/5)
        """
        first = FIRST_INDEX[self._kind]
        index = whole(k, "the index", first)
        if index > self.n:
            raise InvalidInputError(f"the index is {brief(k)}; it runs from {first} to {self.n}")
        return self._entries[index - first]

    def dual(self) -> Self:
        """The same vector of the dual system (Section 3.5).

        >>> from sigsym import Signature
        >>> Signature(["1/3", "2/3", 0]).dual()
        (0, 2/3, 1/3)
        """
        return self._dual(None)

    def generating_function(self, x: Any = None) -> Expr:
        """Σ v_k x^k, with the paper's index k.

        >>> from sigsym import bridge
        >>> bridge().signature().generating_function()
        x**4/5 + 3*x**3/5 + x**2/5
        """
        return polynomial_at(indexed(self._kind, self._entries), x)

    def subs(self, *args: Any, simultaneous: bool = False) -> Self:
        """The vector with values put in for symbols, as by SymPy's `subs`; floats become exact.

        >>> from sympy import Symbol
        >>> from sigsym import Signature
        >>> a = Symbol("a")
        >>> Signature([a, 1 - a]).subs(a, 0.2)
        (1/5, 4/5)
        """
        before = sympy.Tuple(*self._entries)
        after = before.subs(substitution(args, before.free_symbols), simultaneous=simultaneous)
        return (
            self if after == before else self._replaced([exact(tidy(e), "an entry") for e in after])
        )

    def _replaced(self, entries: Sequence[Expr]) -> Self:
        validate(self._kind, entries)
        return self._of(tuple(entries), self._is_dependent)

    def _dual(self, log: Log | None) -> Self:
        kind = self._kind
        return self._of(follow(DUALS[kind], kind, kind, self._entries, log), self._is_dependent)

    def _introduce(self, target: str, log: Log) -> tuple[Expr, ...]:
        reference = (
            "Theorem 10"
            if self._is_dependent
            else "Eq. (8)"
            if self._kind == COUNTS
            else "Section 1"
        )
        log.add("Start from the given vector", reference, VECTOR_NAMES[self._kind], self._sympy_())
        return self._entries

    def _derive(self, target: str, method: str | None, q: Any, log: Log) -> Any:
        if target not in ("dual", "generating_function"):
            return super()._derive(target, method, q, log)
        self._introduce(target, log)
        if target == "dual":
            return self._dual(log)
        x = free_letter("xzyw", self)
        function, name = self.generating_function(x), rf"\sum_k {ENTRY_NAMES[self._kind]} {x}^k"
        log.add("Form the generating function", "Section 3.1", name, function, variables=(x,))
        return function

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[Expr]:
        return iter(self._entries)

    def __getitem__(self, index: Any) -> Any:
        return self._entries[index]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, tuple | sympy.Tuple) or type(other) is type(self):
            return self._entries == tuple(other)
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._entries)

    def __str__(self) -> str:
        return sympy_text(self._entries)

    def __repr__(self) -> str:
        return sympy_text(self._entries, FOR_SCREEN)

    def _sympy_(self) -> sympy.Tuple:
        return sympy.Tuple(*self._entries)

    def _latex(self, printer: Any) -> str:
        return Notation(True).line(self._entries)

    def _formula(self) -> str:
        return Notation(True, FOR_SCREEN).line(self._entries)


class Signature(Vector):
    """The signature s, or a probability signature p, indexed 1..n.

    >>> from sigsym import Signature
    >>> Signature([1/3, 2/3, 0]).reliability_polynomial()
    -x**3 + 2*x**2
    """

    _kind = SIGNATURE

    def extend(self, n: int) -> "Signature":
        """The equivalent signature of order n: that of the system with irrelevant components added.

        >>> from sigsym import Signature
        >>> Signature([1, 0]).extend(3)
        (2/3, 1/3, 0)
        """
        order = whole(n, "the new order", self.n)
        check("components", order, "there are {} components")
        padded = (*self.domination(), *[sympy.S.Zero] * (order - self.n))
        return self if order == self.n else Domination._of(padded, self._is_dependent).signature()

    def is_realizable(self) -> bool:
        """Whether some semicoherent system has this signature.

        >>> from sigsym import Signature
        >>> Signature(["1/3", "2/3", 0]).is_realizable()
        True
        >>> Signature(["1/2", 0, "1/2"]).is_realizable()
        False
        """
        return obstacle(self.path_counts()) is None

    def realize(self) -> "System":
        """A semicoherent system on 1..n that has this signature.

        >>> from sigsym import Signature
        >>> Signature(["1/3", "2/3", 0]).realize().structure_function()
        x1*x3 ∐ x2*x3
        """
        # The one import against the flow: a system gives vectors, and here a vector a system.
        from sigsym.front.system import System

        return System._of(realization(self.path_counts()))


class TailSignature(Vector):
    """The tail signature S̄, or P̄, indexed 0..n.

    >>> from sigsym import TailSignature
    >>> TailSignature([1, 1, "4/5", "1/5", 0, 0]).domination()
    (0, 2, 2, -5, 2)
    """

    _kind = TAIL


class Domination(Vector):
    """The domination vector d, or c: the coefficients of h(x), or g(x), indexed 1..n.

    >>> from sigsym import Domination
    >>> Domination([0, 3, -2]).signature()
    (0, 1, 0)
    """

    _kind = DOMINATION

    @classmethod
    def from_polynomial(cls, h: Any, n: int, x: Any = None) -> Self:
        """The coefficients of a reliability polynomial, for n components.

        >>> from sympy.abc import x
        >>> from sigsym import Domination
        >>> Domination.from_polynomial(x**2, 3)
        (0, 1, 0)
        """
        order = whole(n, "n")
        check("components", order, "there are {} components")
        constant, *coefficients = coefficients_of(h, order, x)[0]
        if differs(constant, 0):
            raise InvalidInputError(
                f"h(0) is {brief(constant)}; a reliability polynomial has h(0) = 0"
            )
        return cls(coefficients)


class PathCounts(Vector):
    """The numbers φ_k of path sets by size, or ψ_k, indexed 0..n.

    >>> from sigsym import PathCounts
    >>> PathCounts([0, 0, 2, 1]).signature()
    (1/3, 2/3, 0)
    """

    _kind = COUNTS
