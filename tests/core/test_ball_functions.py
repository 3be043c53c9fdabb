import mpmath
import pytest
import sympy
from flint import arb
from sympy import Piecewise, Rational
from sympy.abc import x, y

import sigsym as ss
from sigsym.core import special_functions
from sigsym.core.ball_functions import BallFunction
from sigsym.core.balls import precision


def exactly(value):
    return mpmath.ldexp(*map(int, value.man_exp()))


@pytest.mark.parametrize(
    ("name", "arguments", "oracle"),
    [
        ("erfc", [0.5], mpmath.erfc),
        ("erfc", [40], mpmath.erfc),
        ("upper_gamma", [2.5, 3], mpmath.gammainc),
        ("upper_gamma", [2.5, 2000], mpmath.gammainc),
        ("lower_gamma", [100.5, 30], lambda s, z: mpmath.gammainc(s, 0, z)),
        ("lower_gamma", [100.5, 120], lambda s, z: mpmath.gammainc(s, 0, z)),
        ("incomplete_beta", [2.5, 3, 0.25, 0.75], mpmath.betainc),
        ("regularized_beta", [30.5, 45, 0, 0.125], lambda *args: mpmath.betainc(*args, True)),
        ("regularized_beta", [30.5, 45, 0.25, 0.5], lambda *args: mpmath.betainc(*args, True)),
    ],
)
def test_a_special_function_gives_a_narrow_ball_around_its_value(name, arguments, oracle):
    with precision(128):
        value = getattr(special_functions, name)(*map(arb, arguments))
    with mpmath.workprec(400):
        assert abs(exactly(value.mid()) - oracle(*arguments)) <= exactly(value.rad())
    assert value.rel_accuracy_bits() > 100


def test_a_power_of_a_ball_around_zero():
    with precision(64):
        root = special_functions.power(arb(0, 0.25), arb(0.5))
        assert root.contains(0) and root.contains(0.5) and root < 0.51
        assert not special_functions.power(arb(0, 0.25), arb(-0.5)).is_finite()


@pytest.mark.parametrize(
    "condition",
    [x < 1, x <= 1, x > 1, x >= 1, sympy.Eq(x, 1), (x > 0) & (x < 2), (x < 1) | (x > 1)],
    ids=str,
)
def test_a_condition_at_exact_points(condition):
    expression = Piecewise((5, condition), (7, True))
    function = BallFunction(expression, [x])
    with precision(64):
        for point in (0, 1, 2):
            assert function(arb(point)) == int(expression.subs(x, point))


@pytest.mark.parametrize(
    "condition",
    [x < 1, x >= 1, sympy.Eq(x, 1), (x > 0) & (x < 1), (x < 0) | (x > 1)],
    ids=str,
)
def test_an_open_condition_gives_a_ball_around_both_cases(condition):
    with precision(64):
        value = BallFunction(Piecewise((5, condition), (7, True)), [x])(arb(1, 0.125))
    assert value.contains(5) and value.contains(7)


def test_a_symbol_without_a_value_is_refused():
    with pytest.raises(ss.InvalidInputError, match="y has no value"):
        BallFunction(x + y, [x])


def test_a_class_takes_part_by_its_plain_form():
    class Half(sympy.Function):
        def _plain(self):
            return self.args[0] * Rational(1, 2)

    with precision(64):
        assert BallFunction(Half(x) + 1, [x])(arb(3)) == 2.5


def test_a_subclass_adds_a_step_and_constants_are_computed_once_for_each_precision():
    f = sympy.Function("f")
    seen = []

    def doubled(value):
        seen.append(value)
        return 2 * value

    class WithDoubling(BallFunction):
        def step_for(self, node):
            return (doubled, node.args) if node.func == f else super().step_for(node)

    function = WithDoubling(f(10) + f(x) + f(x) ** 2, [x])
    for bits, point, expected in (64, 1, 26), (64, 2, 40), (128, 3, 62):
        with precision(bits):
            assert function(arb(point)) == expected
    assert seen == [10, 1, 2, 10, 3]
