"""Computed values, as plain text and as LaTeX."""

import pytest
import sympy
from sympy import Function, ImmutableMatrix, MatAdd, MatMul, MatPow, Rational, Sum, Symbol, exp
from sympy.abc import a, b, k, n, x
from sympy.core.symbol import Str
from sympy.parsing.sympy_parser import parse_expr

import sigsym as ss
from sigsym.core.labels import LabelSymbol
from sigsym.typeset.formula import FormulaPrinter
from sigsym.typeset.layout import plain_lines
from sigsym.typeset.letters import Spelling
from sigsym.typeset.value_latex import LatexValuePrinter
from sigsym.typeset.value_text import TextValuePrinter

h = Function("h")


@pytest.mark.parametrize(
    ("value", "text", "latex"),
    [
        (x**3 / 2 - 3 * x**2 + 1, "1 - 3 x^2 + (1/2) x^3", r"1 - 3\,x^{2} + \frac{1}{2}\,x^{3}"),
        (a * x - x - Rational(2, 3), "-2/3 + (a - 1) x", r"-\frac{2}{3} + (a - 1)\,x"),
        (2 * a / (3 * b), "(2 a)/(3 b)", r"\frac{2\,a}{3\,b}"),
        (x / (1 - x) ** 2, "x/((1 - x)^2)", r"\frac{x}{(1 - x)^{2}}"),
        (sympy.Tuple(0, Rational(1, 2)), "(0, 1/2)", r"\Bigl(0, \frac{1}{2}\Bigr)"),
        (sympy.Le(x, 1), "x <= 1", r"x \leq 1"),
        (h(n - 1) ** 2, "h(n - 1)**2", "h(n - 1)^{2}"),
        (exp(Symbol("a%b")), "exp(a%b)", r"e^{\mathrm{a\%b}}"),
        (Symbol("a b") * Symbol("c d"), "a b c d", r"\text{a b} \cdot \text{c d}"),
        (Str("50%"), "50%", r"\mathrm{50\%}"),
    ],
    ids=str,
)
def test_each_notation(value, text, latex):
    assert TextValuePrinter(variables=[x]).line(value) == text
    assert LatexValuePrinter(variables=[x]).line(value) == latex


@pytest.mark.parametrize(
    "value",
    [-((1 - x) ** 3) * x / 7, a / (2 * b) * x - x**2 / (a + b), (1 - a * x) / (3 - x) ** 2 + 1 / x],
    ids=str,
)
def test_text_reads_back(value):
    text = TextValuePrinter(variables=[x]).line(value)
    assert sympy.cancel(parse_expr(text, transformations="all") - value) == 0


def test_a_broken_fraction_is_closed_before_the_next_factor():
    line = LatexValuePrinter(variables=[x], room=245).line(x / (10**45 + 1))
    assert line == rf"(1/({10**45 + 1}))\,x"


def test_a_sum_sign_is_closed_before_the_next_factor():
    line = LatexValuePrinter(variables=[x]).line(Sum(k, (k, 1, n)) * x)
    assert line == r"\Bigl(\sum_{k=1}^{n} k\Bigr)\,x"


def test_a_long_value_keeps_its_ends_and_says_that_it_is_shortened():
    printer = TextValuePrinter(most=20)
    assert printer.line(sympy.Tuple(*range(20))) == str(tuple(range(20)))
    assert not printer.is_shortened
    assert printer.line(sympy.Tuple(*range(21))) == "(0, 1, 2, 3, 4, 5, 6, 7, ..., 17, 18, 19, 20)"
    assert printer.is_shortened
    assert printer.line(sympy.Integer(10**99 + 7)) == "100000[88 digits]000007"


def test_text_has_no_limit_on_the_digits_inside_a_function():
    assert TextValuePrinter().line(h(10**5000)) == f"h(1{'0' * 5000})"


def test_text_breaks_between_the_rows_of_a_matrix():
    power = MatPow(ImmutableMatrix(9, 9, lambda i, j: i * j), n)
    *lines, _ = plain_lines("M", TextValuePrinter().terms(power))
    assert lines and all(line.endswith("),") for line in lines)


def test_a_sum_of_matrices_has_one_pair_of_brackets():
    matrix = ImmutableMatrix([[x]])
    line = LatexValuePrinter().line(MatMul(2, MatAdd(matrix, matrix)))
    assert line.startswith(r"2\,(\left[")


def test_only_our_own_symbols_have_their_first_letter_renamed():
    class QualitySymbol(Symbol):
        """A user's class, which has the name of one of ours."""

    printer = LatexValuePrinter(spelling=Spelling({"q": "w", "x": "p"}))
    assert printer.line(ss.RelativeQuality.symbolic(3)({1})) == r"w(\{1\})"
    assert printer.line(LabelSymbol((1, 2))) == "p_{(1,2)}"
    assert printer.line(Symbol("q_1")) == printer.line(QualitySymbol("q_1")) == "q_{1}"


@pytest.mark.parametrize("value", [3 * 2**a, 2**a * 3**b, 3 * 2**a / b, b / (3 * 2**a + 1)])
def test_two_numbers_never_stand_side_by_side(value):
    for latex in (LatexValuePrinter().line(value), FormulaPrinter().doprint(value)):
        assert r" \cdot " in latex
    assert " * " in TextValuePrinter().line(value)


def test_a_long_integer_inside_a_function():
    long = sympy.Integer(10**5000 + 1)
    for value in (
        exp(-long * a),
        sympy.sin(a / long),
        sympy.Max(a, long),
        a ** (1 / long),
        h(long),
    ):
        assert LatexValuePrinter().line(value).count("0") == 4999
