import pickle

import oracle
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import sigsym as ss

x1, x2, x3, x4, x5 = X = sympy.symbols("x1:6")


@pytest.mark.parametrize(
    "text",
    [
        "x1 x4 ∐ x2 x5 ∐ x1 x3 x5 ∐ x2 x3 x4",
        "x1*x4 | x2*x5 | x1*x3*x5 | x2*x3*x4",
        "x1x4 ⊔ x2x5 ⊔ x1x3x5 ⊔ x2x3x4",
        "x₁x₄ ∐ x₂x₅ ∐ x₁x₃x₅ ∐ x₂x₃x₄",
        r"x_1 x_4 \amalg x_2 x_5 \amalg x_1 x_3 x_5 \amalg x_2 x_3 x_4",
        r"$\phi(x_1,\ldots,x_5) = x_{1}\left(x_4\amalg x_3\,x_5\right)"
        r"\amalg x_{2}(x_5 \vee x_3x_4)$.",
        "x1\xa0and (x4 OR x3 & x5) or\n x2 && [x5 || x3·x4]",
        "1 − (1 − x1 x4)(1 − x2 x5)(1 − x1 x3 x5)(1 − x2 x3 x4)",
        "x1²x4 + x2x5 + x1x3x5 + x2x3x4 - x1x2x3x4 - x1x2x3x5 - x1x2x4x5 - x1x3x4x5 - x2x3x4x5"
        " + 2 x1^{3} x2x3x4x5",
        "max(min(x1, x4), min(x2, x5), min(x1, x3, x5), min(x2, x3, x4))",
        r"T = \min\{\max(x_1, x_2), \max\{x_4, x_5\}, \max(x_1,x_3,x_5), x_2 | x_3 | x_4\}",
        "x[1]x[4] | x[2] * x[ 5 ] | x[3] Max(Min(x[1], x5), atleast(2, x2, x4))",
        "!min(!x1 | !x4, !x2 | !x5) | x3 max(x1 x5, min(x2) x4)",
        "{1, 4}, {2, 5}, {1, 3, 5}, {2, 3, 4}",
        r"\{\{x_1,x_4\},\{x_2,x_5\},\{x_1,x_3,x_5\},\{x_2,x_3,x_4\}\}",
    ],
)
def test_the_bridge_as_people_write_it(text):
    assert set(ss.System(text).minimal_path_sets()) == set(map(frozenset, oracle.BRIDGE))


def test_labels_in_text():
    system = ss.System(r'x_{10} "R&D #1" | Kühler \text{a\_b}')
    assert system.components == (10, "Kühler", "R&D #1", "a_b")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("x1 | | x2", "column 6"),
        ("x1 (x2 | x3", "column 4.*never closed"),
        ("x1 x2)", "column 6.*closes nothing"),
        ("x1 &", "found the end"),
        ("x1 @ x2", "column 4.*'@'"),
        ("x1 x2\nx3 x4", "line 2, column 1"),
        ("X1X4 | X2", "one component or several"),
        ("x1 x4 q x2 x5", r"write \|"),
        ("(a & b) v c", r"write \|"),
        ("x_Ax_B | x_C", "one component or several"),
        ("1 4 | 2 5", "x4"),
        ("a xor b", "not monotone"),
        ("a and not b", r"works with the working set \{a\} but fails with \{a, b\}"),
        ("x1 x2 + x3", r"is 2, not 0 or 1, for the working set \{1, 2, 3\}"),
        ("x1 + x2 - 2 x1 x2", r"\{1\} but fails with \{1, 2\}"),
        ("pump-1 | pump-2", "hyphen"),
        ("x1 | 1", "always works"),
        ("x1 - x1", "always fails"),
        ("x1' x2 | x3'", "column 3.*complement"),
        ("(a | b)′ c", "complement"),
        ("x̄1 x2", "complement"),
        ("min(x1|x2)", "looks like a function"),
        ("max (x1 x2) | x3", "looks like a function"),
        ("SUM(a | b)", "looks like a function"),
        ("f(a, b)", "comma belongs in min"),
        ("a, b", "comma belongs in min"),
        ("min(a, )", "expected a component"),
        ("max(1, 2) a", "write x1"),
        ("atleast(3, a, b)", "from 1 to 2"),
        ("atleast(a, b, c)", "whole k"),
        ("min(a + b, c)", "arithmetic"),
        ("x1 x x2", "times sign"),
        ("(x1 | x2) X x3", "times sign"),
        ("3p^2-2p^3", r"h\(p\).*from_polynomial"),
        ("1 - (1 - x)(1 - x)", r"h\(x\)"),
        ("R²", r"h\(R\)"),
    ],
)
def test_faults_in_text(text, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.System(text)


@pytest.mark.parametrize(
    ("text", "paths"),
    [
        ("x y | z", [["x", "y"], ["z"]]),
        ("w x y", [["w", "x", "y"]]),
        ("a x b | x c", [["a", "x", "b"], ["x", "c"]]),
        ('x1 "x" x2 | x3 & x & x4', [[1, "x", 2], [3, "x", 4]]),
        ("max(a | b) | max c", [["max", "a"], ["max", "b"], ["max", "c"]]),
        ("min (a | b)", [["min", "a"], ["min", "b"]]),
        ("min & (x1 | x2)", [["min", 1], ["min", 2]]),
        ("a('b c' | d)", [["a", "b c"], ["a", "d"]]),
        ("x1^2", [[1]]),
        ("{a, 1.05}, {2.0}", [["a", "1.05"], [2]]),
        ("1 - (1 - pump)", [["pump"]]),
        ("T[1] | T[2]", [["T[1]"], ["T[2]"]]),
        ("atleast(2, a, b, c d)", [["a", "b"], ["a", "c", "d"], ["b", "c", "d"]]),
        ("d + atleast(2, a, b, c) - d atleast(2, a, b, c)", ["d", "ab", "ac", "bc"]),
    ],
)
def test_names_that_are_components_and_functions_that_are_not(text, paths):
    assert ss.System(text) == ss.System.from_path_sets(map(list, paths))


def test_min_max_and_indexed_variables():
    x = sympy.IndexedBase("x")
    system = ss.System(sympy.Min(x[1], sympy.Max(x[2], x[3])))
    assert system == ss.System("x1 (x2 | x3)") and system.components == (1, 2, 3)
    assert system.reliability_function() == x[1] * x[2] + x[1] * x[3] - x[1] * x[2] * x[3]
    assert system.works({x[1], x[3]}) and system == ss.System(system.reliability_function())
    assert system.compose({2: ss.series([4, 5])}).symbols[0] == x[1]
    assert "x[1] x[2]" in str(system.derive("signature"))
    for form in (x[sympy.Symbol("i")], sympy.Min(x1 + x2, x3), sympy.Max(x1, sympy.S.Half)):
        with pytest.raises(ss.InvalidInputError):
            ss.System(form)
    p = sympy.Symbol("p")
    with pytest.raises(ss.InvalidInputError, match="from_polynomial"):
        ss.System(3 * p**2 - 2 * p**3)


def test_expressions():
    example_5 = ss.System.from_path_sets([[1, 2], [1, 3]])
    states = x1 * x2 * x3 + x1 * x2 * (1 - x3) + x1 * (1 - x2) * x3
    for form in (x1 * ss.coproduct(x2, x3), x1 & (x2 | x3), x1 & ~(~x2 & ~x3), states):
        assert ss.System(form) == example_5
    assert ss.System(sympy.Poly(states)) == example_5
    assert ss.System(ss.coproduct(*sympy.symbols("x1:61")).doit()) == ss.parallel(60)


@pytest.mark.parametrize("form", [x1 / x2, sympy.sin(x1), x1 / 2, x1 + x2, 1 - x1, [[1, 2]], None])
def test_what_is_no_structure_function(form):
    with pytest.raises(ss.InvalidInputError):
        ss.System(form)


def test_the_coproduct_is_a_sympy_expression():
    phi = ss.coproduct(x1 * x4, x2 * x5)
    assert phi.doit() == 1 - (1 - x1 * x4) * (1 - x2 * x5)
    assert sympy.latex(phi) == r"x_{1} x_{4} \amalg x_{2} x_{5}"
    assert sympy.latex(x3 * phi) == r"x_{3} \left(x_{1} x_{4} \amalg x_{2} x_{5}\right)"
    assert str(x3 * phi) == "x3*(x1*x4 ∐ x2*x5)"
    assert sympy.pretty(x3 * ss.coproduct(x1, x2), use_unicode=True) == "x₃⋅(x₁ ∐ x₂)"
    assert phi == ss.coproduct(x2 * x5, x1 * x4) == pickle.loads(pickle.dumps(phi))
    assert phi.subs({x1: 1, x4: 1, x2: 0}) == 1
    assert sympy.lambdify(X, x3 * phi)(0.5, 0.5, 0.5, 1, 1) == 0.375


@given(st.lists(st.booleans(), min_size=8, max_size=8))
def test_a_polynomial_is_accepted_exactly_when_it_is_semicoherent(values):
    table = dict(zip(oracle.subsets(3), values, strict=True))
    h = sympy.expand(oracle.reliability(table.get, dict(zip((1, 2, 3), X, strict=False))))
    is_monotone = all(table[a] <= table[b] for a in table for b in table if a <= b)
    if is_monotone and values[0] < values[-1]:
        assert ss.System(h, 3).path_counts() == oracle.path_counts(table.get, 3)
    else:
        with pytest.raises(ss.InvalidInputError):
            ss.System(h, 3)


@pytest.mark.parametrize(("text", "n"), [("a x b", 3), ("(pump | spare) X valve | backup", 5)])
def test_an_x_between_names_is_a_component_with_a_warning(text, n):
    with pytest.warns(UserWarning, match="read as a component.*times sign") as caught:
        assert ss.System(text).n == n
    assert caught[0].filename == __file__
