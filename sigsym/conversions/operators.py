"""The paper's operators, for users' own derivations."""

from collections.abc import Hashable, Iterable
from typing import Any

import sympy
from sympy import Expr

from sigsym.core import containers
from sigsym.core.algebra import coefficients_of, namesake, polynomial_at, tidy
from sigsym.core.components import Components, Mentions
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.limits import check
from sigsym.core.numbers import exact, whole
from sigsym.core.types import Labels, Number, SetFunction
from sigsym.structure.formula.syntax import tree_of
from sigsym.structure.multilinear import expand, expression, subset_sums


def reflect(f: Number | sympy.Poly, n: int, x: sympy.Symbol | None = None) -> Expr:
    r"""The reflection :math:`(R^n f)(x) = x^n f(1/x)`.

    It exchanges the coefficients of :math:`x^k` and :math:`x^{n-k}`.

    Parameters
    ----------
    f
        A polynomial of degree at most :math:`n`, as a SymPy expression.
    n
        The degree about which to reflect.
    x
        The variable: by default the symbol named x, or else the only symbol.

    References
    ----------
    Marichal (2015), Section 3.4.

    Examples
    --------
    >>> from sympy.abc import x
    >>> from sigsym import reflect
    >>> reflect(4*x + 6*x**2, 4)
    4*x**3 + 6*x**2
    """
    degree = whole(n, "n", 0)
    check("terms", degree, "the reflection has {} terms")
    coefficients, variable = coefficients_of(f, degree, x)
    return polynomial_at(coefficients[::-1], variable)


def multilinear(expr: Number, symbols: sympy.Symbol | Iterable[sympy.Symbol] | None = None) -> Expr:
    r"""The expansion of a polynomial under :math:`x_i^2 = x_i`.

    It is the one form :math:`\sum_A d(A) \prod_{i \in A} x_i` that agrees with the polynomial
    wherever each :math:`x_i` is 0 or 1.

    Parameters
    ----------
    expr
        A SymPy polynomial in the symbols, which may hold coproducts.
    symbols
        The :math:`x_i`: by default, all the symbols of the expression.

    References
    ----------
    Marichal (2015), Eq. (6) and Example 1.

    Examples
    --------
    >>> from sympy.abc import a, x, y
    >>> from sigsym import coproduct, multilinear
    >>> multilinear(coproduct(x*y, x))
    x
    >>> multilinear((a*x + y)**2, [x, y])
    a**2*x + 2*a*x*y + y
    """
    given = expr if isinstance(expr, sympy.Basic) else exact(expr, "the expression")
    if symbols is None:
        symbols = given.free_symbols
    variables = [symbols] if isinstance(symbols, Expr) else containers.items(symbols, "the symbols")
    if not all(isinstance(variable, sympy.Symbol) for variable in variables):
        raise InvalidInputError(f"the symbols are {brief(symbols)}; give SymPy symbols")
    present = sympy.Tuple(*given.free_symbols)
    distinct = dict.fromkeys(namesake(variable, present) for variable in variables)
    places = {symbol: i for i, symbol in enumerate(distinct)}
    terms = expand(tree_of(given, places), places.__getitem__)
    return expression(
        {m: c if isinstance(c, int) else c.expand() for m, c in terms.items()}, [*places]
    )


def mobius_transform(
    values: SetFunction, components: Labels | None = None
) -> dict[frozenset[Hashable], Expr]:
    r"""The nonzero values of :math:`d(A) = \sum_{B \subseteq A} (-1)^{|A|-|B|} \phi(B)`.

    Parameters
    ----------
    values
        The set function :math:`\phi`: a mapping by set, in which a missing set has 0, or a function
        of a frozenset.
    components
        The labels, or n for 1..n. A function needs them; a mapping has those that it mentions.

    References
    ----------
    Marichal (2015), Eq. (9).

    Examples
    --------
    >>> from sigsym import mobius_transform, parallel
    >>> mobius_transform(parallel(2).works, 2)
    {frozenset({1}): 1, frozenset({2}): 1, frozenset({1, 2}): -1}
    """
    return _transform(values, components, -1)


def inverse_mobius_transform(
    values: SetFunction, components: Labels | None = None
) -> dict[frozenset[Hashable], Expr]:
    r"""The nonzero values of :math:`\phi(A) = \sum_{B \subseteq A} d(B)`.

    Parameters
    ----------
    values
        The set function :math:`d`: a mapping by set, in which a missing set has 0, or a function of
        a frozenset.
    components
        The labels, or n for 1..n. A function needs them; a mapping has those that it mentions.

    References
    ----------
    Marichal (2015), Eq. (9).

    Examples
    --------
    >>> from sigsym import inverse_mobius_transform, parallel
    >>> inverse_mobius_transform(parallel(2).signed_dominations())
    {frozenset({1}): 1, frozenset({2}): 1, frozenset({1, 2}): 1}
    """
    return _transform(values, components, 1)


def _transform(values: Any, declared: Any, sign: int) -> dict[frozenset[Hashable], Expr]:
    pairs = containers.pairs(values)
    if pairs is None and not (callable(values) and declared is not None):
        raise InvalidInputError("give a mapping by set, or a function together with components=")
    mentions = Mentions()
    for labels, _ in pairs or ():
        for label in containers.items(labels, "a set of components"):
            mentions.add(label)
    components = Components.mentioned(mentions, declared)[0]
    size = 2 ** len(components)
    check("states", size, f"a set function on {len(components)} components has {{}} values")
    if pairs is None:
        given = {mask: values(components.subset(mask)) for mask in range(size)}
    else:
        given = {components.mask(labels): value for labels, value in pairs}
        if len(given) < len(pairs):
            raise InvalidInputError("a set is given twice; keep one value for each")
    table = [given.get(mask, 0) for mask in range(size)]
    sums = subset_sums([int(v) if isinstance(v, int) else exact(v) for v in table], sign)
    tidied = (value if isinstance(value, int) else tidy(value) for value in sums)
    return components.by_set({mask: value for mask, value in enumerate(tidied) if value != 0})
