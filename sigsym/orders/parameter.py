"""The values of a parameter for which two designs are ordered."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy
from flint import fmpq, fmpq_poly
from sympy.polys.polyerrors import CoercionFailed

from sigsym.core.errors import InvalidInputError, brief, choice, listing
from sigsym.core.numbers import fraction, rational
from sigsym.orders import criteria
from sigsym.orders.designs import (
    DesignOrSignature,
    Entries,
    of_one_size,
    polynomial,
    signature_of,
    warn_if_dependent,
)
from sigsym.orders.elimination import nowhere_negative
from sigsym.orders.regions import EVERYWHERE, Point, Region, as_set, nonnegative, sifted
from sigsym.orders.signatures import LIFETIME_ORDERS, ORDERS, PRECEDENCE, QUESTIONS, gaps


def ordered_when(
    a: DesignOrSignature, b: DesignOrSignature, order: str = "stochastic"
) -> sympy.Set:
    r"""The real values of the one symbol for which both are signatures and :math:`a \le b`.

    The set is exact, and equivalent designs count as ordered. As in SymPy's `solveset`, the
    symbol's own assumptions play no part.

    Parameters
    ----------
    a, b
        Systems or vectors of any sizes. Their entries are rational functions of the symbol.
    order
        An attribute of `Comparison`: ``"stochastic"``, ``"hazard_rate"``,
        ``"reversed_hazard_rate"`` or ``"likelihood_ratio"`` for the signatures; the same after
        ``"lifetimes."`` for the lifetimes; ``"reliability"``; or ``"precedence"``, which asks for
        :math:`P(T_a < T_b) \ge 1/2`.

    Examples
    --------
    >>> from sympy.abc import a
    >>> from sigsym import Signature, System, ordered_when
    >>> ordered_when(System("x1 (x2 | x3)"), Signature([a, 0, 1 - a]))
    Interval(0, 1/3)
    """
    choice(order, QUESTIONS, "order")
    warn_if_dependent(a, b, stacklevel=2)
    signatures = [signature_of(a), signature_of(b)]
    symbol = _one_symbol(signatures)
    first, second = (_read(signature, symbol) for signature in signatures)
    region = second.valid(first.valid(EVERYWHERE))
    # Each condition is linear in both designs, so their denominators only lend it their sign.
    scale = first.denominator * second.denominator
    if order in ORDERS:
        region = _by_signatures(region, order, first, second, scale)
    else:
        region = nowhere_negative(region, _criterion(order, first, second, scale))
    # Near a pole some entry is far from a probability, so a pole can only be a single point.
    return as_set(sifted(region, lambda point: point.sign(scale) != 0))


class _Mixed(NamedTuple):
    """A signature whose entries are polynomials in the symbol, over one denominator."""

    entries: list[fmpq_poly]
    denominator: fmpq_poly

    def valid(self, region: Region) -> Region:
        """The part of the region where the entries are probabilities that add up to 1."""
        excess = sum(self.entries) - self.denominator
        return nonnegative(region, [excess, -excess, *(e * self.denominator for e in self.entries)])

    def by_power(self) -> list[Entries]:
        """The vector that goes with each power of the symbol."""
        powers = range(max(1, *map(len, self.entries)))
        return [tuple(rational(entry[j]) for entry in self.entries) for j in powers]


def _by_signatures(region: Region, order: str, a: _Mixed, b: _Mixed, scale: fmpq_poly) -> Region:
    vectors = [a.by_power(), b.by_power()]
    extended = of_one_size([*vectors[0], *vectors[1]])
    u, v = (
        [fmpq_poly(list(map(fraction, column))) for column in zip(*rows, strict=True)]
        for rows in (extended[: len(vectors[0])], extended[len(vectors[0]) :])
    )
    region = nonnegative(region, [gap * scale for gap in gaps(order, u, v).values()])

    # Where two entries vanish together, other places become neighbours. An order holds on a closed
    # set, so that can matter only at a single point.
    def holds(point: Point) -> bool:
        return all(point.sign(gap * scale) >= 0 for gap in gaps(order, u, v, point.sign).values())

    return sifted(region, holds)


def _criterion(order: str, a: _Mixed, b: _Mixed, scale: fmpq_poly) -> list[fmpq_poly]:
    """The polynomial in x that must be nowhere negative, by power of the symbol."""
    firsts, seconds = ([polynomial(vector) for vector in side.by_power()] for side in (a, b))
    rows = [fmpq_poly(0)] * (len(firsts) + len(seconds) + scale.degree())
    for i, f in enumerate(firsts):
        for j, g in enumerate(seconds):
            if order == PRECEDENCE:
                part = fmpq_poly([criteria.precedence(f, g) - criteria.precedence(g, f)])
            else:
                part = criteria.criterion(LIFETIME_ORDERS[order], f, g)
            for k, factor in enumerate(scale.coeffs()):
                rows[i + j + k] = rows[i + j + k] + factor * part
    return rows


def _one_symbol(signatures: Sequence[Entries]) -> sympy.Symbol:
    symbols = {symbol for entries in signatures for e in entries for symbol in e.free_symbols}
    if not symbols:
        raise InvalidInputError("neither design has a symbol; to order them, call compare")
    if len(symbols) > 1:
        raise InvalidInputError(
            f"the designs have the symbols {listing(sorted(symbols, key=str))}; put in values "
            "for all but one with .subs"
        )
    return symbols.pop()


def _read(signature: Entries, symbol: sympy.Symbol) -> _Mixed:
    field, fractions = sympy.QQ.frac_field(symbol), []
    for entry in signature:
        try:
            value = field.from_sympy(entry)
        except (ValueError, CoercionFailed):
            raise InvalidInputError(
                f"the entry {brief(entry)} is not a quotient of polynomials in {symbol} with "
                "rational coefficients; put a new symbol for the part that is not, with .subs"
            ) from None
        fractions.append([_flint(value.numer), _flint(value.denom)])
    denominator = fmpq_poly([1])
    for _, bottom in fractions:
        denominator *= bottom // bottom.gcd(denominator)
        denominator /= denominator.leading_coefficient()
    return _Mixed([top * denominator // bottom for top, bottom in fractions], denominator)


def _flint(polynomial: sympy.polys.rings.PolyElement) -> fmpq_poly:
    return fmpq_poly([fmpq(c.numerator, c.denominator) for c in reversed(polynomial.to_dense())])
