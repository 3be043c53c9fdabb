"""Writes out the survival function of independent components, for which h is a polynomial."""

from collections.abc import Iterator, Sequence

from sympy import Add, Expr, Mul, S, exp

from sigsym.core.algebra import monomial
from sigsym.core.limits import check
from sigsym.lifetimes.survival.base import SystemSurvival, Terms

# A term holds a power of every law, so it counts against the limit once for so many laws.
_LAWS_IN_A_TERM = 30
# Terms with coefficients up to this lose about three digits when they cancel.
_LARGEST_COEFFICIENT = 1000


class PolynomialSurvival(SystemSurvival):
    @property
    def term_weight(self) -> int:
        """How many terms one term counts as."""
        return max(len(self.laws) // _LAWS_IN_A_TERM, 1)

    @property
    def has_large_coefficients(self) -> bool:
        coefficients = (c for _, c in self.powers or ())
        return any(c.is_Rational and abs(c) > _LARGEST_COEFFICIENT for c in coefficients)

    def check_terms(self, count: int) -> None:
        """Refuse a formula in very many laws that would take minutes to write."""
        if self.term_weight > 1:
            what = f"a formula in {len(self.laws):,} different laws counts as over {{}} terms"
            check("terms", count * self.term_weight, what)

    def formula(self, survivals: Sequence[Expr], failures: Sequence[Expr] | None = None) -> Expr:
        if failures is None:
            return Add(*_power_products(self.powers or [], survivals))
        return Add(*_state_products(self.states or [], self.sizes, [*survivals, *failures]))

    def density_formula(
        self,
        survivals: Sequence[Expr],
        densities: Sequence[Expr],
        failures: Sequence[Expr] | None = None,
    ) -> Expr:
        if failures is None:
            return self._density_in_powers(survivals, densities)
        parts: list[Expr] = []
        for place, density in enumerate(densities):
            if density != 0:
                slope = derivative_of_states(self.states or [], place, self.sizes[place])
                sizes = one_fewer(self.sizes, place)
                parts += _state_products(slope, sizes, [*survivals, *failures], density)
        return Add(*parts)

    def _density_in_powers(self, survivals: Sequence[Expr], densities: Sequence[Expr]) -> Expr:
        """A law whose failure rate shows only puts a factor to each term of h, which is quicker."""
        terms = self.powers or []
        rates = _plain_failure_rates(survivals, densities)
        others = [place for place, f in enumerate(densities) if f != 0 and place not in rates]
        self._check_derivatives(terms, others)
        parts: list[Expr] = []
        if rates:
            for (powers, _), product in zip(terms, _power_products(terms, survivals), strict=True):
                parts += [powers[i] * rate * product for i, rate in rates.items() if powers[i]]
        for place in others:
            parts += _power_products(_derivative(terms, place), survivals, densities[place])
        return Add(*parts)

    def _check_derivatives(self, terms: Terms, places: list[int]) -> None:
        if self.term_weight == 1:
            return
        count = 0
        for powers, _ in terms:
            derivatives = sum(1 for place in places if powers[place])
            factors = sum(1 for exponent in powers if exponent)
            count += derivatives * (1 + factors // self.term_weight)
        self.check_terms(count)


def one_fewer(counts: Sequence[int], place: int) -> tuple[int, ...]:
    """The counts with one less in one place."""
    return (*counts[:place], counts[place] - 1, *counts[place + 1 :])


def derivative_of_states(states: Terms, place: int, size: int) -> Terms:
    """The derivative in the S of one law, as the states of one component fewer."""
    slope = dict(_derivative(states, place))
    for powers, c in states:
        failed = size - powers[place]
        if failed:
            slope[powers] = slope.get(powers, 0) - failed * c
    return list(slope.items())


def _derivative(terms: Terms, place: int) -> Terms:
    return [(one_fewer(powers, place), powers[place] * c) for powers, c in terms if powers[place]]


def _power_products(
    terms: Terms, survivals: Sequence[Expr], factor: Expr = S.One
) -> Iterator[Expr]:
    for powers, c in terms:
        yield c * factor * monomial(survivals, powers)


def _state_products(
    states: Terms, sizes: Sequence[int], tails: Sequence[Expr], factor: Expr = S.One
) -> Iterator[Expr]:
    """`tails` has each law's survival probability, and then each one's failure probability."""
    for working, c in states:
        failed = [size - count for size, count in zip(sizes, working, strict=True)]
        yield c * factor * monomial(tails, [*working, *failed])


def _plain_failure_rates(survivals: Sequence[Expr], densities: Sequence[Expr]) -> dict[int, Expr]:
    """f / S for each law whose S is an exponential that is a factor of its f."""
    return {
        place: density / survival
        for place, (survival, density) in enumerate(zip(survivals, densities, strict=True))
        if isinstance(survival, exp) and survival in Mul.make_args(density)
    }
