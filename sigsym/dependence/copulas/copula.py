"""Survival copulas."""

import math
from collections.abc import Sequence
from typing import Self

from sympy import Expr, Rational, S, Symbol

from sigsym._stored import stored
from sigsym.core import containers
from sigsym.core.cached import cached
from sigsym.core.components import members
from sigsym.core.errors import InvalidInputError, brief, counted
from sigsym.core.frozen import Frozen
from sigsym.core.limits import check
from sigsym.core.numbers import exact, whole
from sigsym.core.types import ByComponent, Design, Number
from sigsym.dependence.copulas.checks import checked_copula
from sigsym.dependence.copulas.forms import NamedCopula, TypedCopula
from sigsym.dependence.joint_function import read_function
from sigsym.diagram.folding.by_type import grouped, sparse_ring, sparse_step, table_shape, terms_of
from sigsym.diagram.folding.fold import fold
from sigsym.diagram.folding.minimal_sets import multilinear_terms
from sigsym.diagram.folding.polynomial import polynomial
from sigsym.diagram.model import Diagram
from sigsym.lifetimes.survival.base import as_system

# With more types, most cells of the table of dominations are 0, so it is not held whole.
_MOST_TYPES_IN_A_TABLE = 3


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

    _stored = ("_form", "_n")
    _form: NamedCopula | TypedCopula
    _n: int

    def __init__(self, expression: Expr, symbols: ByComponent[Symbol]) -> None:
        function = read_function(expression, symbols, "the copula")
        is_mapping = containers.pairs(symbols) is not None
        labels = function.components.labels if is_mapping else None
        form = TypedCopula(checked_copula(function), tuple(function.variables), labels)
        self._store(form, len(function.variables))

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
        return cls._of(NamedCopula(family, n, value), n)

    @cached
    def _is_exchangeable(self) -> bool:
        return self._form.is_exchangeable()

    def _distortion_terms(self, design: Design, u: Sequence[Symbol]) -> list[Expr]:
        """The terms d(A) Ĉ(u on A, 1 elsewhere), where like sets may share one.

        `u` has one symbol for all the components, or one for each.
        """
        form = self._form
        places = self._places(design)
        if isinstance(form, TypedCopula) and not self._is_exchangeable:
            each = list(u) * design.n if len(u) == 1 else u
            dominations = multilinear_terms(as_system(design)._diagram)
            return [
                d * form.with_symbols({places[i]: each[i] for i in members(subset)})
                for subset, d in dominations.items()
            ]
        symbols, types = grouped(u)
        if len(symbols) == 1:
            by_size = enumerate(design.domination(), 1)
            return [d * form.with_places({u[0]: size}) for size, d in by_size if d != 0]
        return [
            d * form.with_places({s: k for s, k in zip(symbols, counts, strict=True) if k})
            for counts, d in _dominations_by_type(as_system(design)._diagram, types)
        ]

    def _places(self, design: Design) -> Sequence[int]:
        """The argument that belongs to each component. A design that does not fit is refused."""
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
        is_vector = isinstance(design, Sequence)
        if is_vector and not self._is_exchangeable:
            raise InvalidInputError(
                "a vector does not say which component stands where, so it needs a copula that "
                "can be shown to be exchangeable; give this one to the system"
            )
        if is_vector or isinstance(self._form, NamedCopula):
            return range(self._n)
        return self._form.places_of(as_system(design)._components, self._is_exchangeable)

    def __repr__(self) -> str:
        return self._form.as_text()

    def _formula(self) -> str:
        return self._form.as_latex()


def _dominations_by_type(
    diagram: Diagram, types: list[int]
) -> Sequence[tuple[Sequence[int], int | Rational]]:
    """Σ d(A) over the sets with so many components of each type, where that is not 0."""
    import numpy as np

    shape = table_shape(types)
    if len(shape) > _MOST_TYPES_IN_A_TABLE:
        one, variables = sparse_ring(len(shape))
        return terms_of(fold(diagram, [variables[kind] for kind in types], one, sparse_step))
    check("terms", math.prod(shape), "the distortion has up to {} terms")
    # With these powers of one variable for the types, each cell gets a power of its own.
    strides = [math.prod(shape[kind + 1 :]) for kind in types]
    cells = zip(np.ndindex(shape), polynomial(diagram, strides), strict=True)
    return [(counts, d) for counts, d in cells if d]
