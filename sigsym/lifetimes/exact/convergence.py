"""Integrals that are finite only for some values of their symbols, as a `Piecewise`."""

from collections.abc import Callable

import sympy
from sympy import Basic, Expr, S, oo

from sigsym.core.signs import known_sign

# An exponent is left out of a condition if one of the first so many is known to be smaller.
_EXPONENTS_COMPARED = 3

# The terms {a: c} of Σ c x^-a.
Coefficients = dict[Expr, Expr]


def where_finite(
    coefficients: Coefficients, order: Expr, finite: Callable[[Coefficients], Expr | None]
) -> Expr | None:
    """A moment of a sum of terms that fall like x^-a, given its value where it is `finite`.

    It is finite if its order is below every a whose coefficient is not 0.
    """
    cases = []
    for own, condition in _finite_cases(coefficients, order.doit()):
        value = finite(own)
        if value is None:
            return None
        cases.append((value, condition))
    return sympy.Piecewise(*cases, (oo, True))


def in_finite_cases(value: Expr, change: Callable[[Expr, Basic], Expr]) -> Expr:
    """The value with a change in each finite case. The change is told the case's condition."""
    is_conditional = isinstance(value, sympy.Piecewise) and value.args[-1].expr == oo
    cases = value.args if is_conditional else [(value, S.true)]
    return sympy.Piecewise(*((oo if own == oo else change(own, c), c) for own, c in cases))


def finite_case(moment: Expr, condition: Basic) -> Expr:
    """The value of a lower moment, under a condition that makes a higher one finite."""
    if not isinstance(moment, sympy.Piecewise):
        return moment
    equations = condition.atoms(sympy.Eq)
    fitting = (own for own, c in moment.args if c.atoms(sympy.Eq) <= equations)
    return next(fitting).subs([equation.args for equation in equations])


def _finite_cases(coefficients: Coefficients, order: Expr) -> list[tuple[Coefficients, Basic]]:
    """The terms that are left, and the condition, for each way to be finite. Special ones lead."""
    exponents = {a.doit(): c for a, c in coefficients.items()}
    rivals = list(exponents)[:_EXPONENTS_COMPARED]
    least = [a for a in exponents if not any(known_sign(a - b) > 0 for b in rivals)]
    doubtful = [a for a in least if (a > order) is not S.true]
    cases = []
    if not any(exponents[a].is_number and (a > order) is S.false for a in doubtful):
        for equation in dict.fromkeys(e for a in doubtful for e in _ways_to_vanish(exponents[a])):
            left = _given(coefficients, equation)
            cases += [(own, equation & c) for own, c in _finite_cases(left, order)] if left else []
    converges = sympy.And(*(a > order for a in doubtful))
    return cases if converges is S.false else [*cases, (coefficients, converges)]


def _ways_to_vanish(coefficient: Expr) -> list[Basic]:
    """An equation for each factor that its symbols allow to be 0, solved where it is linear."""
    equations = []
    for factor, _ in sympy.factor_list(sympy.numer(sympy.together(coefficient)))[1]:
        equation = sympy.Eq(factor, 0)
        for symbol in sorted(factor.free_symbols, key=sympy.default_sort_key):
            if factor.diff(symbol).is_number:
                equation = sympy.Eq(symbol, symbol - factor / factor.diff(symbol))
                break
        if equation is not S.false:
            equations.append(equation)
    return equations


def _given(coefficients: Coefficients, equation: sympy.Eq) -> Coefficients:
    """The terms that do not vanish under an equation."""

    def under_equation(c: Expr) -> Expr:
        if equation.lhs.is_Symbol:
            return sympy.expand(c.subs(*equation.args))
        return S.Zero if equation in _ways_to_vanish(c) else c

    changed = {a: under_equation(c) for a, c in coefficients.items()}
    return {a: c for a, c in changed.items() if c != 0}
