"""Survival copulas, and the distortion that one gives to a system."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, Self

import sympy
from sympy import Add, Expr, Rational, S, Symbol

from sigsym._stored import stored
from sigsym.core import containers
from sigsym.core.algebra import accurate
from sigsym.core.ball_functions import BallFunction, ball
from sigsym.core.balls import proven
from sigsym.core.cached import cached
from sigsym.core.components import Components, members
from sigsym.core.errors import InvalidInputError, SigsymError, brief, counted
from sigsym.core.frozen import Frozen
from sigsym.core.labels import set_text
from sigsym.core.limits import check
from sigsym.core.numbers import exact, is_float, probability, whole
from sigsym.core.types import ByComponent, Number
from sigsym.dependence.copulas.checks import checked_copula, section
from sigsym.dependence.copulas.families import FAMILIES
from sigsym.dependence.joint_function import put, read_function, symmetry_types
from sigsym.dependence.round_off import slack_for
from sigsym.diagram.folding.by_type import grouped, sparse_ring, sparse_step, table_shape, terms_of
from sigsym.diagram.folding.fold import fold
from sigsym.diagram.folding.minimal_sets import multilinear_terms
from sigsym.diagram.folding.polynomial import polynomial
from sigsym.diagram.model import Diagram
from sigsym.lifetimes.power_sum import guarded

_LONGEST_SHOWN = 400


@stored
class Copula(Frozen):
    r"""A survival copula :math:`\hat C`.

    It ties the lifetimes together by
    :math:`\Pr(T_1 > t_1, \dots, T_n > t_n) = \hat C(\bar F_1(t_1), \dots, \bar F_n(t_n))`.

    Parameters
    ----------
    expression
        :math:`\hat C` as a SymPy expression, which may have parameters. It is refused if a margin
        is not uniform, if it is not grounded, or if a box of a grid gets a negative probability.
    symbols
        Its arguments: a list for the components 1..n, or a mapping by component. For an
        exchangeable copula only their number matters.

    References
    ----------
    McNeil and Nešlehová (2009), for survival copulas.

    Examples
    --------
    >>> from sympy.abc import u, v
    >>> from sigsym import Copula, series
    >>> series(2).distortion(Copula(u * v / (u + v - u * v), [u, v]), "1/2")
    1/3
    """

    # `_data` is θ; or the expression, its symbols, and their labels if a mapping gave them.
    _stored = ("_family", "_n", "_data")
    _family: str
    _n: int
    _data: Any

    def __init__(self, expression: Expr, symbols: ByComponent[Symbol]) -> None:
        function, components, variables = read_function(expression, symbols, "the copula")
        function = checked_copula(function, variables, slack_for(expression))
        labels = None if containers.pairs(symbols) is None else components.labels
        self._store("expression", len(variables), (function, tuple(variables), labels))

    @classmethod
    def fgm(cls, n: int, theta: Number) -> Self:
        r"""The Farlie-Gumbel-Morgenstern copula :math:`\prod u_i\,(1 + \theta \prod (1 - u_i))`.

        Parameters
        ----------
        n
            The number of components, from 2 up.
        theta
            A number from -1 to 1, or a symbolic expression.

        References
        ----------
        Nelsen (2006), as stated for two components in the R package RTDE, ``FGM``.

        Examples
        --------
        >>> from sigsym import Copula, series
        >>> series(2).distortion(Copula.fgm(2, 1))
        x**4 - 2*x**3 + 2*x**2
        """
        return cls._named("FGM", whole(n, "n", 2), theta, S.NegativeOne, S.One)

    @classmethod
    def clayton(cls, n: int, theta: Number) -> Self:
        r"""Clayton's copula :math:`\max(0, \sum u_i^{-\theta} - n + 1)^{-1/\theta}`.

        Parameters
        ----------
        n
            The number of components, from 2 up.
        theta
            A number from :math:`-1/(n-1)` up, where 0 is independence, or a symbolic expression.
            The maximum is left out if `theta` is known not to be negative.

        References
        ----------
        McNeil and Nešlehová (2009), for the n-monotone generators that give the range.

        Examples
        --------
        >>> from sigsym import Copula, series
        >>> series(3).distortion(Copula.clayton(3, 1))
        1/(-2 + 3/x)
        """
        size = whole(n, "n", 2)
        return cls._named("Clayton", size, theta, Rational(-1, size - 1), S.Infinity)

    @classmethod
    def gumbel(cls, n: int, theta: Number) -> Self:
        r"""Gumbel's copula :math:`\exp(-(\sum (-\log u_i)^\theta)^{1/\theta})`.

        Parameters
        ----------
        n
            The number of components, from 2 up.
        theta
            A number from 1 up, where 1 is independence, or a symbolic expression.

        References
        ----------
        Nelsen (2006), as stated in the R package copBasic, ``GHcop``.

        Examples
        --------
        >>> from sigsym import Copula, parallel
        >>> parallel(2).distortion(Copula.gumbel(2, 2))
        2*x - x**(sqrt(2))
        """
        return cls._named("Gumbel", whole(n, "n", 2), theta, S.One, S.Infinity)

    @classmethod
    def _named(cls, family: str, n: int, theta: Number, low: Expr, high: Expr) -> Self:
        check("components", n, "there are {} components")
        value = exact(theta, "theta")
        is_outside = (value - low).is_negative or (high - value).is_extended_negative
        if is_outside or value.is_extended_real is False:
            allowed = f"from {low} up" if high == S.Infinity else f"from {low} to {high}"
            raise InvalidInputError(
                f"theta is {brief(theta)}; for the {family} copula of {n} components give a "
                f"value {allowed}"
            )
        return cls._of(family, n, value)

    @property
    def _parameters(self) -> set[Symbol]:
        if self._family in FAMILIES:
            return self._data.free_symbols
        return self._data[0].free_symbols.difference(self._data[1])

    @cached
    def _is_exchangeable(self) -> bool:
        """Whether that is proved. The general way is right for every copula, only slower."""
        return self._family in FAMILIES or not any(symmetry_types(*self._data[:2]))

    def _distortion(self, design: Any, u: Sequence[Symbol]) -> Expr:
        """Σ d(A) Ĉ(u on A, 1 elsewhere); `u` has one symbol for all, or one for each component."""
        places = self._places(design)
        symbols, types = grouped(u)
        if not self._is_exchangeable:
            each = list(u) * (design.n // len(u))
            terms = [
                d * self._at({places[i]: each[i] for i in members(mask)})
                for mask, d in multilinear_terms(design._diagram).items()
            ]
        elif len(symbols) == 1:
            entries = enumerate(design.domination(), 1)
            terms = [d * self._at_counts({u[0]: k}) for k, d in entries if d != 0]
        else:
            terms = [
                d * self._at_counts({s: k for s, k in zip(symbols, counts, strict=True) if k})
                for counts, d in _dominations_by_type(design._diagram, types)
            ]
        return Add(*terms)

    def _at_counts(self, counts: Mapping[Symbol, int]) -> Expr:
        """An exchangeable Ĉ with each symbol in so many places, and 1 in the others."""
        if self._family not in FAMILIES or sum(counts.values()) == 1:
            return self._at(dict(enumerate(Counter(counts).elements())))
        return FAMILIES[self._family](counts, self._data, self._n)

    def _at(self, values: Mapping[int, Symbol]) -> Expr:
        """A user's Ĉ with symbols in some places, and 1 in the others."""
        if len(values) == 1:
            return next(iter(values.values()))
        return section(self._data[0], self._data[1], values)

    def _places(self, design: Any) -> Sequence[int]:
        """The argument that belongs to each component of a design that fits this copula."""
        if design.n != self._n:
            raise InvalidInputError(
                f"the copula is for {counted(self._n, 'component')}, but the design has "
                f"{design.n}; make the copula of that size"
            )
        if design._is_dependent:
            raise InvalidInputError(
                "this vector comes from a q, which holds a dependence already; give the copula "
                "to the system"
            )
        components = design._components
        if components is None and not self._is_exchangeable:
            raise InvalidInputError(
                "a vector does not say which component stands where, so it needs a copula that "
                "can be shown to be exchangeable; give this one to the system"
            )
        if components is None or self._family in FAMILIES:
            return range(self._n)
        _, variables, labels = self._data
        if labels is None:
            return range(self._n) if self._is_exchangeable else _listed(variables, components)
        places = Components(labels).match(components)
        if places is None:
            raise InvalidInputError(
                f"the copula is on the components {set_text(labels)}, but the system is on "
                f"{set_text(components.labels)}; map the system's components to the symbols"
            )
        return places

    def __repr__(self) -> str:
        if self._family in FAMILIES:
            return f"Copula.{self._family.lower()}({self._n}, {brief(self._data)})"
        return f"<Copula of {counted(self._n, 'component')}: {brief(self._data[0], 200)}>"

    def _formula(self) -> str:
        if self._family in FAMILIES:
            theta = sympy.latex(self._data)
            return rf"\hat{{C}}:\ \text{{{self._family}}},\ n = {self._n},\ \theta = {theta}"
        expression, variables, _ = self._data
        text = rf"\hat{{C}}({', '.join(map(sympy.latex, variables))}) = {sympy.latex(expression)}"
        return text if len(text) <= _LONGEST_SHOWN else rf"\hat{{C}}(u_1, \ldots, u_{{{self._n}}})"


def distortion(design: Any, copula: Copula, x: Number | None) -> Expr:
    """Σ d(A) Ĉ(x on A, 1 elsewhere)."""
    if not isinstance(copula, Copula):
        raise InvalidInputError(
            f"the copula is {brief(copula)}; make it with Copula(expression, symbols), or with "
            "Copula.fgm, Copula.clayton or Copula.gumbel"
        )
    point = Symbol("x") if x is None else probability(x, "x")
    u = point if point.is_Symbol and point not in copula._parameters else sympy.Dummy()
    value = copula._distortion(design, [u])
    if x is None and any(s.name == "x" and s != u for s in value.free_symbols):
        raise InvalidInputError(
            "the copula has a parameter x, which is also the distortion's variable; choose "
            "another with x=Symbol('z')"
        )
    if is_float(x) and point.is_number and 0 < point < 1 and value.free_symbols <= {u}:
        # An exact root can be very long, and is needed only to show a true 0.
        with suppress(SigsymError):
            function = BallFunction(value, [u])
            return proven(lambda: [function(ball(point))], 15, most_bits=4 * design.n + 2000)[0]
    if point != u:
        value = point if point in (0, 1) else put(value, {u: point})
    if value.is_number:
        return accurate(value) if is_float(x) else guarded(value)
    return _expanded(value) if value.is_polynomial(*point.free_symbols) else value


def _expanded(value: Expr) -> Expr:
    """Arithmetic in a ring is several times quicker than `expand`, where the terms allow it."""
    try:
        return sympy.ring(list(value.free_symbols), sympy.QQ)[0].from_expr(value).as_expr()
    except ValueError:
        return value.expand()


def _listed(variables: Sequence[Symbol], components: Components) -> list[int]:
    """Where each component stands in a list of symbols: by its number, or else by its name."""
    n = len(variables)
    named = [components.find(variable) for variable in variables]
    by_name = [named.index(i) for i in range(n)] if set(named) == set(range(n)) else None
    by_number = Components(range(1, n + 1)).match(components)
    if (by_name and by_number and by_name != by_number) or not (places := by_name or by_number):
        raise InvalidInputError(
            "the copula is not exchangeable, and its list of symbols does not settle which "
            f"belongs to which of {set_text(components.labels)}; give a mapping by component"
        )
    return places


def _dominations_by_type(diagram: Diagram, types: list[int]) -> list[tuple[Sequence[int], Any]]:
    """Σ d(A) over the sets with so many components of each type, where that is not 0."""
    import numpy as np

    shape = table_shape(types)
    if len(shape) > 3:
        one, variables = sparse_ring(len(shape))
        return list(terms_of(fold(diagram, [variables[t] for t in types], one, sparse_step)))
    check("terms", int(np.prod(shape)), "the distortion has up to {} terms")
    strides = [int(np.prod(shape[t + 1 :])) for t in types]
    return [
        cell
        for cell in zip(np.ndindex(shape), polynomial(diagram, strides), strict=True)
        if cell[1]
    ]
