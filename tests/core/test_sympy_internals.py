"""Each use of a private name of SymPy, against SymPy's public way to the same result."""

import ast
import re

import mpmath
import pytest
import sympy
from running import ROOT
from sympy import QQ, Float, Poly, Rational, Symbol
from sympy.abc import a, b, x
from sympy.polys import rootoftools

from sigsym.core import sympy_internals as internals

PRIVATE = re.compile(
    r"_reals_cache|_complexes_cache|_new|_from_mpmath|_to_mpmath|_as_mpf_val|_prec|_mpf_|_mpc_"
    r"|__xnew__|from_coprime_ints|_from_args|_new_rawargs|_subs|_evalf|_assumptions|rep"
    r"|DMP|dup_\w+|dmp_\w+"
)
MAY_USE_THEM = {"core/sympy_internals.py"}


def foreign_names(tree):
    """The attributes that a module reads, also by `getattr`, and what it imports from SymPy."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) not in ("self", "cls"):
            yield node.attr
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("sympy"):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("getattr", "hasattr"):
            yield ast.unparse(node.args[1]).strip("'")


def test_no_other_module_uses_a_private_name_of_sympy():
    package = ROOT / "sigsym"
    users = {
        path.relative_to(package).as_posix()
        for path in package.rglob("*.py")
        if any(map(PRIVATE.fullmatch, foreign_names(ast.parse(path.read_text("utf-8")))))
    }
    assert "core/sympy_internals.py" in users
    assert users - MAY_USE_THEM == set()


def test_precision_of():
    assert internals.precision_of(Float(0.1)) == 53
    assert internals.precision_of(Float(1, precision=200)) == 200


@pytest.mark.parametrize("number", [Float(-0.375), Float(96), Float("0.1", 50), Float(0)])
def test_mantissa_and_exponent(number):
    mantissa, exponent = internals.mantissa_and_exponent(number)
    assert type(mantissa) is int and type(exponent) is int
    assert mantissa * Rational(2) ** exponent == Rational(number)


def test_binary_magnitude():
    numbers = Float(1), Float(0.75), Float(-5), Float(2) ** -5000
    assert list(map(internals.binary_magnitude, numbers)) == [1, 0, 3, -4999]


def test_is_multiprecision():
    assert all(map(internals.is_multiprecision, [Float(0.5), mpmath.mpf(0.5), mpmath.pi]))
    assert not any(map(internals.is_multiprecision, [0.5, Rational(1, 2), sympy.pi]))


def test_float_from_mpmath():
    context = mpmath.mp.clone()
    context.prec = 100
    assert internals.float_from_mpmath(context.mpf(1) / 3) == Float(Rational(1, 3), precision=100)
    assert internals.float_from_mpmath(context.mpf(0)) is sympy.S.Zero


def test_evaluated_to_bits():
    assert internals.evaluated_to_bits(Rational(1, 3), 80) == Float(Rational(1, 3), precision=80)
    assert internals.evaluated_to_bits(x, 80) == x


@pytest.mark.parametrize("parts", [(-3, 7), (1, 2), (5, 1), (0, 1)])
def test_coprime_fraction(parts):
    fraction = internals.coprime_fraction(*parts)
    assert fraction == Rational(*parts) and type(fraction) is type(Rational(*parts))


@pytest.mark.parametrize("factors", [[], [a], [a, b, x], [sympy.Integer(-2), a, x]])
def test_product_in_order(factors):
    product = internals.product_in_order(factors)
    assert product == sympy.Mul(*factors) and product.is_commutative


def test_uncached_symbol():
    class Tagged(Symbol):
        pass

    first, second = (internals.uncached_symbol(Tagged, "q", positive=True) for _ in range(2))
    assert first == second and first is not second
    assert type(first) is Tagged and first.name == "q" and first.is_positive


def test_poly_in_domain():
    made = internals.poly_in_domain([QQ(0), QQ(1, 2), QQ(0), QQ(3)], QQ, x)
    assert made == Poly(x**2 / 2 + 3, x, domain=QQ) and made.degree() == 2
    assert internals.poly_in_domain([QQ(0)], QQ, x).is_zero
    ring = QQ[a]
    assert internals.poly_in_domain([ring(a), ring(1)], ring, x) == Poly(a * x + 1, x, domain=ring)


def test_isolate_with_scaling(monkeypatch):
    root = sympy.CRootOf(x**5 - 10**6 * x - 7, 2)
    sympy.CRootOf.clear_cache()
    internals.isolate_with_scaling(root)
    monkeypatch.delattr(rootoftools, "dup_isolate_real_roots_sqf")  # SymPy's slow isolation
    expected = mpmath.findroot(lambda z: z**5 - 10**6 * z - 7, 32, tol=1e-12)
    assert float(root) == pytest.approx(float(expected), rel=1e-14)
