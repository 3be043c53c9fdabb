"""The questions that a system and each of its vectors answer alike."""

from typing import TYPE_CHECKING, Any, ClassVar, Self

import sympy
from sympy import Expr

from sigsym.base.algebra import polynomial_at
from sigsym.base.containers import pairs
from sigsym.base.errors import InvalidInputError, choice
from sigsym.base.numbers import exact, is_float, whole
from sigsym.front.derivation import Derivation, title_of
from sigsym.front.frozen import Frozen
from sigsym.front.lifetime import Lifetime
from sigsym.laws.law import has_floats, law_of
from sigsym.routes.convert import COUNTS, DOMINATION, SIGNATURE, TAIL, follow, indexed, route
from sigsym.routes.formulas import parity_gap
from sigsym.routes.steps import DEPENDENT, INDEPENDENT, Log, free_letter
from sigsym.routes.work import Work

if TYPE_CHECKING:
    from sigsym.front.vectors import Domination, PathCounts, Signature, TailSignature

# Filled in as the vector classes are defined.
VECTOR_CLASSES: dict[str, Any] = {}


class Design(Frozen):
    """A system or a vector. `_entries` is the vector of kind `_kind` from which it starts."""

    _kind: ClassVar[str]
    _targets: ClassVar[tuple[str, ...]] = (
        *(SIGNATURE, TAIL, DOMINATION, COUNTS),
        *("reliability_polynomial", "has_full_degree", "dual"),
    )
    _entries: tuple[Expr, ...]
    _is_dependent = False

    def signature(self, method: str | None = None) -> "Signature":
        """s: s_k is the probability that the k-th failure of a component stops the system.

        >>> from sigsym import bridge
        >>> bridge().signature(method="reflection")
        (0, 1/5, 3/5, 1/5, 0)
        """
        return self._convert(SIGNATURE, method)

    def tail_signature(self, method: str | None = None) -> "TailSignature":
        """S̄: S̄_k is the probability that the system outlives k failures.

        >>> from sigsym import bridge
        >>> bridge().tail_signature()
        (1, 1, 4/5, 1/5, 0, 0)
        """
        return self._convert(TAIL, method)

    def domination(self, method: str | None = None) -> "Domination":
        """d: the coefficients of h(x).

        >>> from sigsym import Signature
        >>> Signature([0, "1/5", "3/5", "1/5", 0]).domination(method="table")
        (0, 2, 2, -5, 2)
        """
        return self._convert(DOMINATION, method)

    def path_counts(self, method: str | None = None) -> "PathCounts":
        """φ_k: the number of path sets of each size.

        >>> from sigsym import bridge
        >>> bridge().path_counts()
        (0, 0, 2, 8, 5, 1)
        """
        return self._convert(COUNTS, method)

    def reliability_polynomial(self, x: Any = None, method: str | None = None) -> Expr:
        """h(x), in `Symbol("x")` unless `x` gives another symbol or a number.

        >>> from sigsym import bridge
        >>> bridge().reliability_polynomial()
        2*x**5 - 5*x**4 + 2*x**3 + 2*x**2
        >>> bridge().reliability_polynomial("9/10")
        12231/12500
        """
        coefficients = indexed(DOMINATION, self.domination(method))
        point = None if x is None else exact(x, "x")
        if point is None or point.is_Rational or not point.is_number or self.n < 10:
            return polynomial_at(coefficients, x)
        # At an irrational point the expanded form would cancel beyond what evalf recovers.
        terms = (
            c * point**k * (1 - point) ** (self.n - k) for k, c in enumerate(self.path_counts())
        )
        return sympy.Add(*terms).evalf() if is_float(x) else sympy.Add(*terms)

    def has_full_degree(self) -> Any:
        """Whether h has degree n (Proposition 5); a condition, if symbols leave that open.

        >>> from sigsym import Signature, bridge
        >>> bridge().has_full_degree(), Signature(["1/2", "1/2"]).has_full_degree()
        (True, False)
        """
        return self._full_degree(self._entries, None)

    def lifetime(self, distribution: Any, digits: int = 15) -> Lifetime:
        """The lifetime when the components are independent, with a `sympy.stats` distribution.

        A system also takes a mapping by component. `digits` is the precision of float results.

        >>> from sympy.stats import Exponential
        >>> from sigsym import parallel
        >>> parallel(2).lifetime({1: Exponential("A", 1), 2: Exponential("B", 2)}).mean()
        7/6
        """
        variables = self._by_component(distribution)
        laws = {
            variable: law_of(variable)
            for variable in variables
            if isinstance(variable, sympy.Basic)
        }
        found = tuple(laws[v] if isinstance(v, sympy.Basic) else law_of(v) for v in variables)
        return Lifetime._of(self, found, whole(digits, "digits"), any(map(has_floats, variables)))

    def derive(self, target: str, method: str | None = None, *, q: Any = None) -> Derivation:
        """The working of the method named `target`, with the result.

        >>> from sigsym import bridge
        >>> working = bridge().derive("signature", method="reflection")
        >>> working.steps[-2].value
        4*x**3 + 18*x**2 + 4*x
        """
        choice(target, self._targets, "target")
        is_conversion = target in VECTOR_CLASSES or target.endswith(("polynomial", "signature"))
        if method is not None and not is_conversion:
            raise InvalidInputError(f"{target} has only one method; leave out method=")
        if (q is not None) != target.startswith(("probability", "q_")):
            cure = "give it q=" if q is None else "leave out q=, or derive 'probability_signature'"
            raise InvalidInputError(f"to derive {target}, {cure}")
        log = Log(DEPENDENT if self._is_dependent or q is not None else INDEPENDENT)
        result = self._derive(target, method, q, log)
        return Derivation._of(title_of(target, method), tuple(log.notes), self._labels(), result)

    @property
    def n(self) -> int:
        raise NotImplementedError

    def dual(self) -> Self:
        raise NotImplementedError

    def _derive(self, target: str, method: str | None, q: Any, log: Log) -> Any:
        kind = target if target in VECTOR_CLASSES else DOMINATION
        way = route(self._kind, kind, method)
        entries = self._introduce(target, log)
        if target == "has_full_degree":
            return self._full_degree(entries, log)
        vector = VECTOR_CLASSES[kind]._of(
            follow(way, self._kind, kind, entries, log), self._is_dependent
        )
        if target in VECTOR_CLASSES:
            return vector
        x = free_letter("xzyw", vector)
        h = vector.reliability_polynomial(x)
        if log.notes[-1].value != h:
            log.add("Write the polynomial", "Eq. (7)", f"$h({x})", h, variables=(x,))
        return h

    def _introduce(self, target: str, log: Log) -> tuple[Expr, ...]:
        """Note the first steps of a derivation, and return the entries that they lead to."""
        raise NotImplementedError

    def _labels(self) -> tuple[Any, ...]:
        return ()

    def _by_component(self, distribution: Any) -> list[Any]:
        if pairs(distribution) is not None:
            raise InvalidInputError(
                "a vector does not tell components apart; give one distribution, or ask the System"
            )
        return [distribution]

    def _convert(self, target: str, method: str | None) -> Any:
        way = route(self._kind, target, method)
        entries = self._entries
        if method is not None or target != self._kind:
            entries = follow(way, self._kind, target, entries)
        return VECTOR_CLASSES[target]._of(entries, self._is_dependent)

    def _full_degree(self, entries: tuple[Expr, ...], log: Log | None) -> Any:
        work = Work(indexed(self._kind, entries), log)
        gap = work.expression(
            parity_gap(work, route(self._kind, SIGNATURE, None)(work, work.values))
        )
        return sympy.Ne(gap, 0) if gap.is_zero is None else not gap.is_zero
