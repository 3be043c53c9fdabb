"""A formula that is true as a SymPy object must be true on the page too."""

import pytest
import sympy
from sympy import Derivative, Eq, Function, IndexedBase, Integral, KroneckerDelta, Rational, Sum
from sympy import binomial as C
from sympy.abc import A, B, a, b, i, j, k, n, t, x
from sympy.parsing.sympy_parser import parse_expr

from sigsym.typeset import vocabulary as v
from sigsym.typeset.formula import FormulaPrinter
from sigsym.typeset.formula_text import plain
from sigsym.typeset.letters import Spelling

s, S, h, f = IndexedBase("s"), IndexedBase("Sbar^D"), Function("h"), Function("f")
total = Sum(s[k], (k, 1, n))


def written(formula):
    return Spelling().spell(FormulaPrinter().doprint(formula))


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        (1 - S[n - k + 1], r"1 - \overline{S}_{n-k+1}^D"),
        (S[k] ** 2, r"(\overline{S}_k^D)^{2}"),
        (KroneckerDelta(k, 0) - (-1) ** k * C(n, k), r"\delta_{k,0} - (-1)^k\,\binom{n}{k}"),
        (Sum(s[j] - 1, (j, k + 1, n)), r"\sum_{j=k+1}^n (s_j - 1)"),
        (1 + (x - 1) * total, r"1 + (x - 1)\,\sum_{k=1}^n s_k"),
        (total / n, r"(\sum_{k=1}^n s_k) / n"),
        (Integral(1 - h(t), (t, 0, x)), r"\int_{0}^x (1 - h(t))\,dt"),
        (v.Reflected(Derivative(h(x), x), x, n - 1, t + 1), "(R^{n-1} h')(t+1)"),
        (v.Reflected(f(t, x), t, n, t), "(R_t^n f)(t,x)"),
        (v.Reflected(h(x) + 1, x, n, t), "R^n(h(x) + 1)|_{x=t}"),
        (v.Coefficient(1 + h(x), x, k - 1), r"[x^{k-1}]\,(h(x) + 1)"),
        (v.Difference(s[i], i, k - 1, 1), r"\Delta_i^{k-1}\,s_i |_{i=1}"),
        (v.Blend(s[n - i], i, n, 0, x), r"(x \Delta_i + I)^n\,s_{n-i} |_{i=0}"),
        (v.SumOver(f(B), B, v.Subset(B, A)), r"\sum_{B \subseteq A} f(B)"),
        (v.SumOver(f(A), A, Eq(v.Size(A), k)), r"\sum_{|A|=k} f(A)"),
        (Function("phi")(v.Bold(1) - v.Bold(x)), r"\phi(\mathbf{1}-\mathbf{x})"),
        (v.Bold(IndexedBase("phi")), r"\boldsymbol{\phi}"),
        (sympy.betainc_regularized(a, b, 0, x), "I_x(a,b)"),
    ],
)
def test_each_operator(formula, latex):
    assert written(formula) == latex


@pytest.mark.parametrize(
    "formula",
    [
        (a - b) * (n - k + 1) / k,
        a - (b + 1) / (n * (k - 1)),
        -((1 - x) ** (n - k)) * x**k / 3,
        Rational(-2, 3) - a / b**2,
        (a**k) ** j + (-a) ** k + (a * b) ** (k - 1) + (a / b) ** k + Rational(2, 3) ** n,
        1 / (1 - x) - 1 / sympy.sqrt(x),
    ],
    ids=str,
)
def test_brackets_and_signs_read_back(formula):
    assert (parse_expr(plain(written(formula)), transformations="all") - formula).expand() == 0
