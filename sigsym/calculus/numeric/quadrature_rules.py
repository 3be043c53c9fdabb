"""The nodes and weights of the two quadrature rules, on [0, 1].

Both are nested: each level keeps the nodes of the level before, and adds one between each two.
"""

from functools import cache
from typing import NamedTuple

from flint import arb

from sigsym.core.balls import Ball, precision


class QuadratureNode(NamedTuple):
    """A node that lies this share of the way from an end, with its weight."""

    share: Ball
    weight: Ball


@cache
def double_exponential_node(step: int, level: int, bits: int) -> QuadratureNode:
    """A node of the tanh-sinh rule, whose nodes crowd toward the ends and never reach them.

    It is the trapezoidal rule in u, for the share 1 / (1 + exp(π sinh u)). The node is at
    u = step / 2^level, and the weight is the slope of the share there.
    """
    with precision(bits + 2 * (step >> level)):  # exp(π sinh u) costs about 1.5 u bits
        sinh, cosh = arb((step, -level)).sinh_cosh()
        share = 1 / (1 + (arb.pi() * sinh).exp())
        slope = arb.pi() * cosh * share * (1 - share)
        return QuadratureNode(share.mid(), slope.mid())


@cache
def clenshaw_curtis_rule(n: int, bits: int) -> list[QuadratureNode]:
    """The n + 1 nodes sin²(jπ / 2n) of Clenshaw and Curtis's rule, for an even n.

    The weights integrate the Chebyshev series through the nodes term by term.
    """
    with precision(bits):
        cosines = [(arb(2 * j) / n).cos_pi() for j in range(n)]
        series = [arb(1 if 2 * k == n else 2) / (4 * k * k - 1) for k in range(1, n // 2 + 1)]
        nodes = []
        for j in range(n + 1):
            total = arb(1) - sum(c * cosines[j * k % n] for k, c in enumerate(series, 1))
            is_end = j in (0, n)
            weight = total / (2 * n if is_end else n)
            share = (arb(j) / (2 * n)).sin_pi() ** 2
            nodes.append(QuadratureNode(share.mid(), weight.mid()))
        return nodes
