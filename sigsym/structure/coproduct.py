"""The coproduct x ∐ y = 1 - (1 - x)(1 - y) as a SymPy expression."""

from collections.abc import Iterable
from typing import Any

from sympy import Expr, Mul
from sympy.printing.precedence import PRECEDENCE

from sigsym._stored import stored
from sigsym.core import containers
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.numbers import exact


@stored
class Coproduct(Expr):
    """An unevaluated coproduct. Its terms keep the order in which they were written."""

    is_commutative = True
    precedence = PRECEDENCE["Add"] - 1

    def __new__(cls, *terms: Expr) -> Expr:
        flat = [part for t in terms for part in (t.args if isinstance(t, Coproduct) else (t,))]
        if len(flat) == 1:
            return flat[0]
        result = Expr.__new__(cls, *flat)
        return result.doit() if all(term.is_Number for term in flat) else result

    def _hashable_content(self) -> tuple[Expr, ...]:
        # The operation commutes, so equality ignores the order that printing keeps.
        return tuple(sorted(self.args, key=hash))

    def doit(self, **hints: Any) -> Expr:
        terms = [term.doit(**hints) for term in self.args] if hints.get("deep", True) else self.args
        return 1 - Mul(*(1 - term for term in terms))

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return self.doit().diff(symbol)

    def _sympystr(self, printer: Any) -> str:
        return " ∐ ".join(
            printer.parenthesize(term, PRECEDENCE["Add"], strict=False) for term in self.args
        )

    def _latex(self, printer: Any) -> str:
        return r" \amalg ".join(printer.parenthesize(term, PRECEDENCE["Add"]) for term in self.args)

    def _pretty(self, printer: Any) -> Any:
        form = printer._print_seq(
            self.args,
            delimiter=" ∐ " if printer._use_unicode else " | ",
            parenthesize=lambda term: term.is_Add,
        )
        form.binding = form.OPEN  # looser than a sum, so that it is bracketed inside one
        return form

    def _pythoncode(self, printer: Any) -> str:
        return f"({printer._print(self.doit())})"

    _numpycode = _mpmathcode = _lambdacode = _pythoncode


def coproduct(*terms: Expr | int | Iterable[Expr]) -> Expr:
    r"""The coproduct of some terms, which stands for "or".

    :math:`\coprod_j y_j = 1 - \prod_j (1 - y_j)`. It stays unevaluated until ``doit()``.

    Parameters
    ----------
    *terms
        SymPy expressions, or one list of them.

    References
    ----------
    Marichal (2015), Example 1.

    Examples
    --------
    >>> from sympy import symbols
    >>> from sigsym import coproduct
    >>> x1, x2, x3 = symbols("x1:4")
    >>> coproduct(x1*x2, x3)
    x1*x2 ∐ x3
    >>> coproduct(x1, x2).doit().expand()
    -x1*x2 + x1 + x2
    """
    if len(terms) == 1 and containers.is_collection(terms[0]):
        terms = tuple(containers.items(terms[0], "the terms of a coproduct", "sets"))
    if not terms:
        raise InvalidInputError("a coproduct needs at least one term: one for each path set")
    for term in terms:
        if isinstance(term, str) or getattr(term, "is_Boolean", False):
            raise InvalidInputError(
                f"the term {brief(term)} is not a product of SymPy symbols; give text or "
                "And/Or expressions to System instead"
            )
    return Coproduct(*(exact(term, "a term") for term in terms))
