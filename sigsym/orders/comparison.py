"""Which of two designs is better, and where."""

from flint import fmpq_poly
from sympy import Expr

from sigsym._stored import stored
from sigsym.core.cached import cached
from sigsym.core.frozen import Frozen
from sigsym.core.numbers import fraction, rational
from sigsym.core.roots import SignChanges, constant_sign
from sigsym.orders import criteria
from sigsym.orders.designs import (
    DesignOrSignature,
    of_one_size,
    polynomial,
    rational_signature,
    warn_if_dependent,
)
from sigsym.orders.lifetimes import LifetimeOrders
from sigsym.orders.printout import Printout, reliability_sentence
from sigsym.orders.reasons import derived
from sigsym.orders.signatures import (
    BY_SIGN,
    HAZARD_RATE,
    LIKELIHOOD_RATIO,
    ORDERS,
    REVERSED_HAZARD_RATE,
    STOCHASTIC,
    Order,
    direction,
    gaps,
)
from sigsym.typeset.derivation import Derivation


@stored
class Comparison(Printout, Frozen):
    """The result of `compare`.

    Each order is "<" if the first design is the worse one, ">" if it is the better one, "=" if
    they are equivalent, and None if they are not ordered. An order of the signatures implies that
    of the `lifetimes`, which may hold without it.

    References
    ----------
    Rao and Naqvi (2023), abstract, for the orders that carry over from signatures to lifetimes.

    Examples
    --------
    >>> from sigsym import System, compare
    >>> result = compare(System("x1 (x2 | x3 | x4)"), System("x1 | x2 x3 x4"))
    >>> result.hazard_rate, result.lifetimes.hazard_rate
    (None, '<')
    """

    _stored = ("_first", "_second")
    _first: tuple[Expr, ...]
    _second: tuple[Expr, ...]

    @property
    def stochastic(self) -> str | None:
        r"""The order of the tail signatures: "<" if :math:`\overline{S}^a_k \le \overline{S}^b_k`.

        Examples
        --------
        >>> from sigsym import compare, parallel, series
        >>> compare(series(2), parallel(3)).stochastic
        '<'
        """
        return self._orders[STOCHASTIC]

    @property
    def hazard_rate(self) -> str | None:
        r"""A signature order: "<" if :math:`\overline{S}^b_k / \overline{S}^a_k` never falls.

        Examples
        --------
        >>> from sigsym import compare, parallel, series
        >>> compare(parallel(3), series(2)).hazard_rate
        '>'
        """
        return self._orders[HAZARD_RATE]

    @property
    def reversed_hazard_rate(self) -> str | None:
        r"""A signature order: "<" if :math:`S^b_k / S^a_k` never falls, for the cumulative ones.

        Examples
        --------
        >>> from sigsym import compare, parallel, series
        >>> compare(series(2), parallel(3)).reversed_hazard_rate
        '<'
        """
        return self._orders[REVERSED_HAZARD_RATE]

    @property
    def likelihood_ratio(self) -> str | None:
        r"""A signature order: "<" if :math:`s^b_k / s^a_k` never falls.

        Examples
        --------
        >>> from sigsym import bridge, compare
        >>> compare(bridge(), bridge().dual()).likelihood_ratio
        '='
        """
        return self._orders[LIKELIHOOD_RATIO]

    @property
    def reliability(self) -> str | None:
        r"""The order of the reliability polynomials: "<" if :math:`h_a \le h_b` on [0, 1].

        Examples
        --------
        >>> from sigsym import bridge, compare, series
        >>> compare(bridge(), series(2)).reliability
        '>'
        """
        if self._gap is None:
            return "="
        return None if self._gap.exist else BY_SIGN[-self._gap.first_sign]

    @property
    def crossings(self) -> tuple[Expr, ...]:
        """The exact points in (0, 1) where :math:`h_a - h_b` changes sign, in order.

        Examples
        --------
        >>> from sigsym import bridge, compare, series
        >>> compare(bridge(), series(1)).crossings
        (1/2,)
        """
        return self._crossings

    @property
    def lifetimes(self) -> LifetimeOrders:
        r"""The orders of the two lifetimes that hold for every continuous i.i.d. law.

        The attribute `stochastic` is "<" if :math:`h_a \le h_b` on (0, 1). The attributes
        `hazard_rate`, `reversed_hazard_rate` and `likelihood_ratio` are "<" if, in turn,
        :math:`h_b / h_a`, :math:`(1 - h_b) / (1 - h_a)` and :math:`h_b' / h_a'` never rise there.

        References
        ----------
        Rao and Naqvi (2023), abstract, for comparisons that hold for every law.

        Examples
        --------
        >>> from sigsym import compare, k_out_of_n, series
        >>> compare(series(2), k_out_of_n(2, 3)).lifetimes.hazard_rate
        '<'
        """
        return LifetimeOrders._of(self)

    @property
    def precedence(self) -> Expr:
        r""":math:`P(T_a < T_b) = \int_0^1 h_a'(x)\, h_b(x)\, dx`, for independent systems.

        It is the same for every continuous law that all their components share.

        Examples
        --------
        >>> from sigsym import System, compare, k_out_of_n
        >>> compare(System("x1 (x2 | x3)"), k_out_of_n(2, 3)).precedence
        3/5
        """
        return rational(criteria.precedence(*self._polynomials))

    def derive(self, target: str) -> Derivation:
        """The reason for a verdict: the values or the polynomial whose signs decide it.

        Parameters
        ----------
        target
            The name of an order, such as ``"hazard_rate"``, ``"lifetimes.hazard_rate"`` or
            ``"reliability"``; or ``"precedence"``.

        Examples
        --------
        >>> from sigsym import compare, parallel, series
        >>> compare(series(2), parallel(2)).derive("lifetimes.hazard_rate").steps[2].value
        2*x**2
        """
        return derived(target, self._values(), self._polynomials)

    @cached
    def _crossings(self) -> tuple[Expr, ...]:
        return tuple(self._gap.exact()) if self._gap else ()

    @cached
    def _orders(self) -> dict[str, Order]:
        a, b = ([fraction(entry) for entry in signature] for signature in self._values())
        return {order: direction(gaps(order, a, b).values()) for order in ORDERS}

    @cached
    def _polynomials(self) -> tuple[fmpq_poly, fmpq_poly]:
        return polynomial(self._first), polynomial(self._second)

    @cached
    def _gap(self) -> SignChanges | None:
        a, b = self._polynomials
        return None if a == b else SignChanges(a - b)

    @cached
    def _known(self) -> dict[str, Order]:
        return {STOCHASTIC: self.reliability}

    def _lifetime_order(self, order: str) -> Order:
        if order not in self._known:
            # An order of the signatures settles it, and curves that cross rule it out.
            verdict = self._orders[order]
            if verdict is None and self.reliability is not None:
                verdict = BY_SIGN[constant_sign(criteria.criterion(order, *self._polynomials))]
            self._known[order] = verdict
        return self._known[order]

    @cached
    def _sentence(self) -> str:
        return reliability_sentence(self._gap)

    def _paragraphs(self) -> list[tuple[str, object]]:
        return [
            (self._sentence, None),
            *self.lifetimes._paragraphs(),
            ("Orders of the signatures, which are sufficient for those but not necessary:", self),
        ]


def compare(a: DesignOrSignature, b: DesignOrSignature) -> Comparison:
    """Compare two designs with i.i.d. components, by their signatures and by their lifetimes.

    Parameters
    ----------
    a, b
        Systems or vectors of any sizes, with rational entries. The smaller one is extended.

    Examples
    --------
    >>> from sigsym import System, bridge, compare
    >>> result = compare(System("x1 (x2 | x3)"), bridge())
    >>> result.stochastic, result.reliability, result.crossings
    ('<', '<', ())
    """
    warn_if_dependent(a, b, stacklevel=2)
    return Comparison._of(*of_one_size([rational_signature(a), rational_signature(b)]))
