import pickle
from itertools import product

import mpmath
import oracle
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Max, Min, Rational, exp, log, sqrt
from sympy.abc import u, v, w, x

import sigsym as ss
from sigsym import Copula

S = ss.System("x1 (x2 | x3)")
theta = sympy.Symbol("theta", positive=True)
SKEW = u * v * w * (1 + (1 - u) * (1 - v) / 2)


def clayton(t):
    return lambda us: max(0, sum(a**-t for a in us) - len(us) + 1) ** (-1 / t)


def gumbel(t):
    return lambda us: mpmath.exp(-(sum((-mpmath.log(a)) ** t for a in us) ** (1 / t)))


def fgm(t):
    return lambda us: mpmath.fprod(us) * (1 + t * mpmath.fprod(1 - a for a in us))


def by_states(paths, copula, p):
    """Add up the probability of each working state, which is the volume of a box."""
    phi, n, whole = oracle.phi_of(paths), len(p), 0
    for state in filter(phi, oracle.subsets(n)):
        sides = [[(p[i], 1)] if i + 1 in state else [(1, 1), (p[i], -1)] for i in range(n)]
        for corner in product(*sides):
            whole += mpmath.fprod(s for _, s in corner) * copula([mpmath.mpf(a) for a, _ in corner])
    return whole


def distortion_in(copula, design, symbols):
    return sympy.Add(*copula._distortion_terms(design, symbols))


def test_the_example():
    expected = 2 * x**2 - x**3 - theta * x**3 * (1 - x) ** 3
    assert S.distortion(Copula.fgm(3, theta)) == expected.expand()
    own = Copula(u * v * w * (1 + theta * (1 - u) * (1 - v) * (1 - w)), [u, v, w])
    assert S.distortion(own) == distortion_in(own, S.signature(), [x]).expand() == expected.expand()


@given(
    oracle.path_families(5, 2),
    st.sampled_from(
        [(fgm, -0.5), (clayton, 2), (clayton, -0.25), (clayton, 0.72345671), (gumbel, 1.7234567)]
    ),
    st.lists(st.sampled_from([0.18, 0.5, 0.7, 0.9, 0.95]), min_size=5, max_size=5),
)
def test_named_copulas_against_the_states(family, named, p):
    (n, paths), (formula, t) = family, named
    system, copula = ss.System.from_path_sets(paths, n), getattr(Copula, formula.__name__)(n, t)
    assert abs(system.distortion(copula, p[0]) - by_states(paths, formula(t), p[:1] * n)) < 1e-12
    symbols = {value: sympy.Dummy() for value in p}
    found = distortion_in(copula, system, [symbols[value] for value in p[:n]])
    found = found.subs({symbol: value for value, symbol in symbols.items()})
    assert abs(found - by_states(paths, formula(t), p[:n])) < 1e-12


def test_limit_cases():
    for copula in (Copula.clayton(3, 0), Copula.gumbel(3, 1), Copula.fgm(3, 0)):
        assert S.distortion(copula) == 2 * x**2 - x**3
    assert [S.distortion(Copula.clayton(3, theta), end) for end in (0, 1)] == [0, 1]
    unsigned = ss.series(2).distortion(Copula.clayton(2, w))
    assert unsigned.subs({w: -1, x: Rational(1, 3)}) == 0
    assert ss.series(2).distortion(Copula.clayton(2, -1), "3/4") == Rational(1, 2)
    assert S.distortion(Copula(Min(u, v, w), [u, v, w])) == x
    assert ss.series(2).distortion(Copula(Min(sqrt(u) * v, u * v ** Rational(3, 4)), [u, v])) == (
        x ** Rational(7, 4)
    )


def test_which_symbol_belongs_to_which_component():
    extra = x**2 * (1 - x) ** 2 / 2
    plain = S.distortion(Copula(SKEW, [u, v, w]))
    assert plain == (2 * x**2 - x**3 + extra * (1 - x)).expand()
    assert ss.System(S, [3, 1, 2]).distortion(Copula(SKEW, [u, v, w])) == plain
    assert S.distortion(Copula(SKEW, [w, u, v])) == (2 * x**2 - x**3 - extra * x).expand()
    assert ss.System("c (a | b)").distortion(Copula(SKEW, {"c": u, "a": v, "b": w})) == plain
    assert ss.System("u (v | w)").distortion(Copula(SKEW, [w, v, u])) == plain
    found = distortion_in(Copula(SKEW, [u, v, w]), ss.System(S, [3, 1, 2]), [u, v, w])
    assert found.expand() == (v * w * (1 + (1 - v) * (1 - w) / 2) * (1 - u) + u * v).expand()


@pytest.mark.parametrize(
    ("expression", "diagonal"),
    [
        (exp(-sqrt(log(u) ** 2 + log(v) ** 2)), 0.5**2**0.5),
        (u * v * exp(((-log(u)) ** -theta + (-log(v)) ** -theta) ** (-1 / theta)), 0.5**1.5),
        (exp(-(((-log(u)) ** w + (-log(v)) ** w) ** (1 / w))), 0.25),
        (1 - ((1 - u) ** 2 + (1 - v) ** 2 - (1 - u) ** 2 * (1 - v) ** 2) ** 0.5, 1 - 7**0.5 / 4),
        (-log(1 + (exp(-u) - 1) * (exp(-v) - 1) / (exp(-1) - 1)), 0.280929803620161),
        (Max(u + v - 1, 0), 0),
        (sympy.Piecewise((u, u < v), (v, True)), 0.5),
    ],
)
def test_copulas_as_books_write_them(expression, diagonal):
    found = ss.parallel(2).distortion(Copula(expression, [u, v]), "1/2")
    assert abs(found.subs({theta: 1, w: 1}) - (1 - diagonal)) < 1e-14


def test_a_copula_in_general():
    c = sympy.Function("C")
    assert S.distortion(Copula(c(u, v, w), [u, v, w])) == c(x, x, 1) + c(x, 1, x) - c(x, x, x)
    integral = Copula(sympy.Integral(v + v * (1 - v) * (1 - 2 * x), (x, 0, u)), [u, v])
    assert ss.series(2).distortion(integral).doit().expand() == x**4 - 2 * x**3 + 2 * x**2


def test_a_float_under_extreme_parameters():
    """Clayton's copula tends to independence at 0, and to the least of its arguments."""
    assert abs(S.distortion(Copula.clayton(3, 1e-20), 0.9) - 0.891) < 1e-15
    assert abs(S.distortion(Copula.clayton(3, 1e20), 0.9) - 0.9) < 1e-15
    assert ss.series(2).distortion(Copula.clayton(2, -0.5), 0.25) == 0
    with pytest.raises(ss.TooLargeError, match="exact root"):
        S.distortion(Copula.clayton(3, 10**4), "9/10")


def test_two_hundred_components():
    """Clayton's lifetimes are independent given a frailty, here an exponential one."""
    found = ss.k_out_of_n(100, 200).distortion(Copula.clayton(200, 1), 0.25)
    expected = 1 - mpmath.fprod(1 - 1 / mpmath.mpf(3 * k + 1) for k in range(100, 201))
    assert abs(found - expected) < 1e-14


def test_it_is_a_value():
    for copula in (Copula.fgm(3, 0.5), Copula(SKEW, {"a": u, "b": v, "c": w})):
        again = pickle.loads(pickle.dumps(copula))
        assert again == copula != Copula.fgm(3, 1) and hash(again) == hash(copula)
        assert r"\hat{C}" in sympy.latex(copula)
    assert repr(Copula.fgm(3, 0.5)) == "Copula.fgm(3, 1/2)"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Copula.fgm(3, 1.5), "from -1 to 1"),
        (lambda: Copula.fgm(1, 0.5), "from 2 up"),
        (lambda: Copula.clayton(3, -0.6), "from -1/2 up"),
        (lambda: Copula.gumbel(3, -theta), "from 1 up"),
        (lambda: Copula("u*v", [u, v]), "SymPy symbols"),
        (lambda: Copula(u * v, [u, u]), "twice"),
        (lambda: Copula(u * v, [u, w]), "does not depend on w"),
        (lambda: Copula(u * v * w, [u, v]), "margin in u"),
        (lambda: Copula(u**2 * v, [u, v]), "margin in u.*u\\*\\*2"),
        (lambda: Copula(u + v - 1, [u, v]), "not grounded"),
        (lambda: Copula(u * v * (1 + 1.01 * (1 - u) * (1 - v)), [u, v]), "negative probability"),
        (lambda: Copula(Max(u + v + w - 2, 0), [u, v, w]), "negative probability"),
        (lambda: S.distortion(Copula.fgm(4, 1)), "for 4 components, but the design has 3"),
        (lambda: S.distortion(u * v), "make it with Copula"),
        (lambda: S.distortion(Copula.fgm(3, 1), 2), "between 0 and 1"),
        (lambda: S.distortion(Copula.fgm(3, x)), "parameter x"),
        (lambda: distortion_in(Copula(SKEW, [u, v, w]), S.signature(), [x]), "exchangeable"),
        (lambda: ss.System("a b c").distortion(Copula(SKEW, [u, v, w])), "mapping by component"),
        (lambda: S.distortion(Copula(SKEW, {"a": u, "b": v, "c": w})), r"on the components \{a"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ss.InvalidInputError, match=message):
        make()
