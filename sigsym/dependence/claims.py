"""The steps that a derivation displays for dependent lifetimes, before and after Theorem 10.

Numbers of equations and definitions refer to Marichal (2015).
"""

from sympy import Eq, Function, IndexedBase, Symbol
from sympy import binomial as C

from sigsym.conversions.claims.expansion import phi
from sigsym.conversions.claims.letters import k, n, x
from sigsym.typeset.steps import Claim
from sigsym.typeset.vocabulary import Bold, Size, Subset, SumOver

# Sets of working components.
A = Symbol("A")
B = Symbol("B")

q = Function("q")  # the relative quality function
psi = Function("psi")  # the q-structure function ψ
g = Function("g")  # the multilinear extension of ψ
c = Function("c")  # the coefficients of g
psi_by_size = IndexedBase("psi")  # ψ_k, the sum of ψ(A) over the sets of size k
p = IndexedBase("p")  # the probability signature

WEIGH = Claim(
    caption="Weigh each path set",
    reference="Definition 9",
    name=lambda: psi(Bold(x)),
    rule=lambda: Eq(psi(A), C(n, Size(A)) * q(A) * phi(A)),
)
ADD_UP_LEVELS = Claim(
    caption="Add up each level",
    reference="Eq. (41)",
    name=Bold(psi_by_size),
    rule=lambda: Eq(psi_by_size[k], C(n, k) * SumOver(q(A) * phi(A), A, Eq(Size(A), k))),
)
SHORTEN = Claim(
    caption="Shorten",
    reference="Section 4",
    name=Bold(p),
    rule=lambda: Eq(SumOver(q(A), A, Eq(Size(A), k)), 1),
)
COLLECT = Claim(
    caption="Collect the multilinear form",
    reference="Eqs. (42), (43)",
    name=lambda: g(Bold(x)),
    rule=lambda: Eq(c(A), SumOver((-1) ** (Size(A) - Size(B)) * psi(B), B, Subset(B, A))),
)
