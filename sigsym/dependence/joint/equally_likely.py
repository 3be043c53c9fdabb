"""The joint signature of two systems when all orders of failure are equally likely.

It follows from the polynomial G(x, y) of `two_moments.py` as the signature follows from h(x). With

    P(i, j) = Pr(system a survives i failures, and system b survives j failures),

failure i + 1 stops a and failure j + 1 stops b with the probability

    P(i, j) - P(i + 1, j) - P(i, j + 1) + P(i + 1, j + 1).
"""

from itertools import accumulate
from math import perm
from operator import mul

from flint import fmpq, fmpz_mpoly


def signature_from_polynomials(
    a_then_b: fmpz_mpoly, b_then_a: fmpz_mpoly, n: int
) -> list[list[fmpq]]:
    """The joint signature, from G with system a at the earlier moment, and with b at it."""
    a_earlier = _joint_tails(a_then_b, n)
    b_earlier = _joint_tails(b_then_a, n)

    def tail(i: int, j: int) -> fmpq:
        return a_earlier[i, j] if i <= j else b_earlier[j, i]

    return [
        [tail(i, j) - tail(i + 1, j) - tail(i, j + 1) + tail(i + 1, j + 1) for j in range(n)]
        for i in range(n)
    ]


def _joint_tails(g: fmpz_mpoly, n: int) -> dict[tuple[int, int], fmpq]:
    """Pr(the earlier system of G survives i failures, and the later one j), for i ≤ j.

    A term x^a y^b of G stands for the event that b given components are among the last n - j to
    fail, and a others among the last n - i. Of the n! orders, this holds in

        perm(n - j, b) perm(n - i - b, a) (n - a - b)!.

    Only the first factor depends on j, so the others are summed over a once for each i.
    """
    factorials = list(accumulate(range(1, n + 1), mul, initial=1))
    terms = [(int(a), int(b), c * factorials[n - a - b]) for (a, b), c in g.terms()]
    tails = {}
    for i in range(n + 1):
        sums_by_b = [0] * (n - i + 1)
        for a, b, weight in terms:
            if a + b <= n - i:
                sums_by_b[b] += weight * perm(n - i - b, a)
        for j in range(i, n + 1):
            fitting = enumerate(sums_by_b[: n - j + 1])
            orders = sum(weight * perm(n - j, b) for b, weight in fitting if weight)
            tails[i, j] = fmpq(orders, factorials[n])
    return tails
