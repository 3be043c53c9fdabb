import pickle
from collections import UserList

import oracle
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational
from sympy.abc import a, x

import sigsym as ss

S = ss.System("x1 (x2 | x3)")


def test_sympy_takes_a_vector_entry_by_entry():
    v = ss.Signature([a * (1 - a), 1 - a * (1 - a)])
    assert sympy.expand(v) == (a - a**2, 1 - a + a**2) and v.free_symbols == {a}
    assert sympy.diff(v, a) == (1 - 2 * a, 2 * a - 1) and sympy.diff(v, a, 2) == (-2, 2)
    assert sympy.lambdify(a, v)(0.5) == (0.25, 0.75) == sympy.lambdify(a, v, "math")(0.5)
    assert str(sympy.N(S.signature(), 3)) == "(0.333, 0.667, 0)"
    wave = ss.Signature([sympy.sin(a) ** 2 + sympy.cos(a) ** 2, 0])
    assert sympy.simplify(wave) == (1, 0)
    rate = sympy.Symbol("lambda")
    assert sympy.lambdify(rate, [v.subs(a, rate), rate])(0) == [(0, 1), 0]


def test_a_vector_is_still_a_tuple_and_a_sequence_to_sympy():
    v, plain = S.domination(), sympy.Tuple(0, 2, -1)
    converted = sympy.sympify(v)
    assert isinstance(converted, sympy.Tuple) and converted == plain == converted == v
    assert {plain: 1}[converted] and sympy.srepr(converted) == sympy.srepr(plain)
    assert not converted != plain and converted != sympy.Tuple(0, 2)  # noqa: SIM202
    assert sympy.N(pickle.loads(pickle.dumps(converted)))[1] == 2.0
    assert sympy.Matrix([v, v]).shape == (2, 3) and sympy.Poly(v, x).as_expr() == 2 * x - 1


@pytest.mark.parametrize("module", ["math", "mpmath", "numpy", "sympy"])
@pytest.mark.parametrize("dummify", [False, True])
def test_lambdify_takes_a_vector_for_a_tuple(module, dummify):
    v = ss.Signature([a**2, 1 - a**2])
    values = sympy.lambdify(a, v, module, dummify=dummify)(0.5)
    assert type(values) is tuple and values == (0.25, 0.75)
    assert sympy.lambdify(a, tuple(v), module, dummify=dummify, cse=True)(0.5) == (0.25, 0.75)


def test_the_rest_of_sympy_takes_a_vector_for_a_sequence():
    v, entries = ss.Signature([a, 1 - a]), [a, 1 - a]
    assert sympy.Matrix([v, v]) == sympy.Matrix([entries, entries])
    assert sympy.Matrix(1, 2, v) == sympy.Matrix([entries])
    assert sympy.Array([v, v]) == sympy.Array([entries, entries])
    assert sympy.Poly(v, x) == sympy.Poly(a * x + 1 - a, x)
    assert sympy.flatten([v, [v]]) == entries * 2
    assert "%s" % v == "(a, 1 - a)"  # noqa: UP031


def test_lambdify_refuses_other_sequences():
    """Once SymPy prints any sequence, `Vector._iterable` can go."""
    with pytest.raises(NotImplementedError):
        sympy.lambdify(a, UserList([a, 1 - a]))


@given(oracle.path_families(most=5))
def test_the_names_of_the_field(family):
    n, paths = family
    system, phi = ss.System.from_path_sets(paths, n), oracle.phi_of(paths)
    h = sympy.expand(oracle.reliability(phi, dict.fromkeys(range(1, n + 1), x)))
    for parts, shape in (
        (system.minimal_signature(), lambda k: x**k),
        (system.signature().maximal_signature(), lambda k: 1 - (1 - x) ** k),
    ):
        assert sympy.expand(sum(c * shape(k) for k, c in enumerate(parts, 1))) == h
    s = oracle.signature(phi, oracle.uniform_orders(n))
    assert system.cumulative_signature() == tuple(sum(s[:k]) for k in range(n + 1))
    for i in range(n + 2):
        if sum(s[i:]):
            assert system.signature().residual(i) == tuple(e / sum(s[i:]) for e in s[i:])
        else:
            with pytest.raises(ss.InvalidInputError, match="never outlives"):
                system.signature().residual(i)


@given(oracle.path_families(most=5), oracle.path_families(most=5), st.fractions(0, 1))
def test_a_mixture_is_a_system_chosen_at_random(first, second, weight):
    n, weight = max(first[0], second[0]), Rational(weight)
    designs = [ss.System.from_path_sets(paths, size) for size, paths in (first, second)]
    one, other = (
        oracle.signature(oracle.phi_of(paths), oracle.uniform_orders(n))
        for _, paths in (first, second)
    )
    expected = tuple(weight * u + (1 - weight) * v for u, v in zip(one, other, strict=True))
    assert ss.mixture([designs[0], designs[1].domination()], [a, 1 - a]).subs(a, weight) == expected


@pytest.mark.parametrize(
    ("designs", "weights", "message"),
    [
        ([S, S], [0.5, 0.6], "sum to exactly 1"),
        ([S, S], [2, -1], "probabilities"),
        ([S, S], [1], "a weight for each"),
        ([], [], "at least one"),
        ([S, (1, 0)], [0.5, 0.5], "not a design"),
    ],
)
def test_faults_in_a_mixture(designs, weights, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        ss.mixture(designs, weights)


def test_lambdify_with_common_subexpressions():
    shared = ss.Signature([sympy.exp(-a) / 2, 1 - sympy.exp(-a) / 2])
    assert sympy.lambdify(a, shared, cse=True)(0) == (0.5, 0.5)
    assert sympy.lambdify(a, ss.Signature([1]), cse=True)(0) == (1,)
    assert len(sympy.cse(shared)[1]) == 2


def test_a_subsignature_goes_through_sympy_as_a_vector_does():
    for subset, first in (({1, 2}, 1 / 15), (range(1, 6), 0)):
        entries = ss.bridge().subsignature(subset)
        assert isinstance(entries, sympy.Tuple)
        assert float(sympy.N(entries)[0]) == float(entries.n()[0]) == first


@pytest.mark.filterwarnings("ignore:this vector comes from a q")
def test_a_long_signature_of_floats_keeps_its_digits():
    """Entries in proportion to 1..n, against the same as fractions and against a sum by hand."""
    n = 40
    exact = ss.Signature([sympy.Rational(2 * k, n * (n + 1)) for k in range(1, n + 1)])
    floats = exact._rounded(12)._mapped(lambda entry: entry)  # this forgets the fractions
    questions = [
        lambda s: s.extend(45)[8],
        lambda s: s.domination().dual().signature()[9],
        lambda s: s.domination().reliability_polynomial(0.8),
        lambda s: ss.series(2).compose({1: s})[9],
    ]
    for ask in questions:
        assert ask(floats).is_Float and abs(ask(floats) / ask(exact) - 1) < 1e-10
    # The k-th failure comes after 1/n + ... + 1/(n - k + 1), in the mean.
    mean = sum(s * sum(1 / (n - j) for j in range(k + 1)) for k, s in enumerate(exact))
    assert abs(floats.lifetime(sympy.exp(-sympy.Symbol("t"))).mean() / mean - 1) < 1e-10
