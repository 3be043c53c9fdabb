"""Powers with long exponents, and the size of an expansion."""

import mpmath
import pytest
import sympy
from sympy import Rational, S, oo

import sigsym as ss
from sigsym.core.expansion import longest_expansion
from sigsym.core.powers import Verbatim, power, protected, substitute, unprotected

a, b, x = sympy.symbols("a b x")
LONG = Rational("1.7320508")


def test_a_long_root_is_exact():
    value = substitute((18 * x) ** a, {a: LONG, x: Rational(1234, 5)})
    assert not value.has(sympy.Float)
    with mpmath.workdps(30):
        assert abs(value.evalf(30) / mpmath.mpf("4442.4") ** mpmath.mpf("1.7320508") - 1) < 1e-25


def test_the_variable_of_an_integral_is_left_alone():
    integral = sympy.Integral(a * x, (x, 1, x))
    assert substitute(integral, {x: b, a: S(2)}) == sympy.Integral(2 * x, (x, 1, b))
    assert substitute(integral, {x: S.One}) == 0


def test_a_power_that_is_too_long_is_refused():
    with pytest.raises(ss.TooLargeError, match="digits"):
        power(S(1234), S(10**9))


def test_powers_of_zero_and_infinity_take_a_symbol_as_positive():
    assert [power(S.Zero, a), power(oo, -a), power(oo, a)] == [0, 0, oo]
    assert power(S.Zero, a - 1).has(a)


def test_a_protected_shape_cancels_its_reciprocal():
    assert protected(LONG) * protected(1 / LONG) == 1 and protected(Rational(3, 2)) == Rational(
        3, 2
    )
    assert unprotected(protected(Rational(123, 100))) == Rational(123, 100)
    assert unprotected(x ** protected(LONG)) == x ** Verbatim(LONG)


@pytest.mark.parametrize(
    "expression", [(a + b + x) ** 4, (1 + a) * (1 + b) * (1 + x), sympy.exp((a + b) ** 5)], ids=str
)
def test_the_size_of_an_expansion(expression):
    inner = expression.args[0] if isinstance(expression, sympy.exp) else expression
    assert longest_expansion(expression) == len(inner.expand().args)
