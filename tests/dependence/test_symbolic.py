import pickle

import oracle
import pytest
import sympy

import sigsym as ss
from sigsym import RelativeQuality as Q

q = Q.symbolic(5)
RATES = {1: 1, 2: 2, 3: 3, 4: 5, 5: 7}


def test_the_symbol():
    symbol = q({2, 1})
    assert str(symbol) == sympy.pretty(symbol) == "q({1,2})"
    assert sympy.latex(symbol**2) == r"q(\{1,2\})^{2}"
    assert (symbol + 1).subs(q([1, 2]), 2) == 3
    assert sympy.simplify((symbol**2 - 1) / (symbol - 1)) == symbol + 1
    assert sympy.lambdify([symbol, q({3})], symbol - q({3}))(5, 2) == 3
    assert pickle.loads(pickle.dumps(1 - symbol)) == 1 - symbol
    assert q(set()) == q(range(1, 6)) == 1


def test_labels_cannot_make_two_sets_one_symbol():
    odd = Q.symbolic(["a", "b", "a,b"])
    assert odd({"a", "b"}) != odd({"a,b"})


@pytest.mark.parametrize(
    "method", [None, "formula", "table", "reflection", "integral", "generating_function", "dual"]
)
def test_the_bridge_is_equation_40_by_every_method(method):
    phi = oracle.phi_of(oracle.BRIDGE)
    level = [sum(q(a) for a in oracle.subsets(5) if len(a) == k and phi(a)) for k in range(6)]
    p = ss.bridge().probability_signature(q, method)
    assert p == tuple(level[6 - k] - level[5 - k] for k in range(1, 6))
    assert p.domination("beta").tail_signature("generating_function") == tuple(level[::-1])


def test_simplify_takes_the_shorter_side():
    p = ss.bridge().probability_signature(q)
    short = q.simplify(p)
    assert short[:2] == (0, q({1, 2, 3}) + q({3, 4, 5}))
    assert short[2] == 1 - short[1] - q({1, 4}) - q({2, 5})
    assert q.simplify(p.reliability_polynomial()).expand() == short.reliability_polynomial()


def test_simplify_prefers_plus_signs_at_equal_length():
    assert q.simplify(1 - q({1}) - q({2})) == q({3}) + q({4}) + q({5})


def test_simplify_returns_to_a_level_once_another_has_changed_the_constant():
    three = Q.symbolic(3)
    singles = three({1}) + three({2}) + three({3})
    difference = three({1, 2}) - three({1, 3})
    assert three.simplify(difference + 2 * singles - 2) == difference


def test_substitute():
    orders, phi = oracle.exponential_orders(RATES), oracle.phi_of(oracle.BRIDGE)
    concrete, bridge = Q.exponential(RATES), ss.bridge()
    assert concrete.substitute(q.simplify(bridge.probability_signature(q))) == oracle.signature(
        phi, orders
    )
    assert concrete.substitute(bridge.barlow_proschan(q)) == oracle.blame(phi, orders)
    with pytest.raises(ss.InvalidInputError, match="same components"):
        Q.exchangeable(4).substitute(q({1}))


@pytest.mark.parametrize("constant", [1, 2, 3, 4, 5])
def test_simplify_cancels_the_constant_when_all_coefficients_differ(constant):
    weighted = sum(k * q({k}) for k in range(1, 6))
    assert q.simplify(weighted - constant) == sum((k - constant) * q({k}) for k in range(1, 6))
