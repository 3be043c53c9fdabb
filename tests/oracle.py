"""Expected values by enumeration. Nothing here uses sigsym."""

from fractions import Fraction
from itertools import combinations, permutations
from math import factorial, prod

from hypothesis import strategies as st
from sympy import Rational

BRIDGE = [[1, 4], [2, 5], [1, 3, 5], [2, 3, 4]]
BRIDGE_SIGNATURE = tuple(Rational(k, 5) for k in (0, 1, 3, 1, 0))


@st.composite
def path_families(draw, most=6, least=1):
    """(n, path sets on 1..n); some components may be irrelevant."""
    n = draw(st.integers(least, most))
    path = st.sets(st.integers(1, n), min_size=draw(st.integers(1, min(n, 3))), max_size=4)
    return n, [sorted(p) for p in draw(st.lists(path, min_size=1, max_size=7))]


def phi_of(paths):
    return lambda working: any(set(path) <= set(working) for path in paths)


def labels(components):
    return list(range(1, components + 1)) if isinstance(components, int) else list(components)


def subsets(components):
    items = labels(components)
    return [frozenset(c) for k in range(len(items) + 1) for c in combinations(items, k)]


def path_counts(phi, components):
    counts = [0] * (len(labels(components)) + 1)
    for working in subsets(components):
        counts[len(working)] += bool(phi(working))
    return tuple(counts)


def minimal_sets(phi, components):
    return {a for a in subsets(components) if phi(a) and not any(phi(a - {i}) for i in a)}


def reliability(phi, p):
    """Eq. (5), for a mapping p."""
    return sum(prod(p[i] if i in a else 1 - p[i] for i in p) for a in subsets(p) if phi(a))


def uniform_orders(components):
    items = labels(components)
    return dict.fromkeys(permutations(items), Fraction(1, factorial(len(items))))


def exponential_orders(rates):
    """The probability of each failure order: each race is won in proportion to the rate."""
    return {
        order: prod(
            Fraction(rates[c]) / sum(rates[d] for d in order[k:]) for k, c in enumerate(order)
        )
        for order in permutations(rates)
    }


def fatal(phi, order):
    """The place in the order of the failure that stops the system."""
    return next(k for k in range(len(order)) if not phi(frozenset(order[k + 1 :])))


def signature(phi, orders):
    entries = [0] * len(next(iter(orders)))
    for order, weight in orders.items():
        entries[fatal(phi, order)] += weight
    return tuple(map(Rational, entries))


def blame(phi, orders):
    """The Barlow-Proschan importance."""
    shares = dict.fromkeys(next(iter(orders)), Rational(0))
    for order, weight in orders.items():
        shares[order[fatal(phi, order)]] += Rational(weight)
    return shares


def quality(orders, best):
    return Rational(
        sum(w for order, w in orders.items() if set(order[len(order) - len(best) :]) == best)
    )
