"""q when each failure rate depends on who is left: a Markov chain on the sets of survivors.

From a set A the chain goes to A - j with probability r_j(A) / Σ_i r_i(A), and q(A) is the
probability that it passes through A. One pass over the sets, largest first, replaces the n! orders.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import Any

from sympy import Expr, S

from sigsym.core.cached import cached
from sigsym.core.components import Components, members
from sigsym.core.errors import InvalidInputError, SigsymError, brief
from sigsym.core.limits import check
from sigsym.core.numbers import exact, is_float
from sigsym.core.progress import tracked
from sigsym.dependence.joint.system_pair import SystemPair, works_by_mask
from sigsym.dependence.models.model import QualityModel
from sigsym.dependence.models.transitions import Level, Rows, transitions
from sigsym.diagram.model import Diagram


def check_chain(n: int) -> None:
    """Refuse a chain with too many steps."""
    check("states", n << n - 1, f"the sets of survivors of {n} components have {{}} failure rates")


def read_rates(rate: Any, components: Components) -> tuple[tuple[Expr, ...], Rows, bool]:
    """Ask for the rates in each set that can occur: the values, the rows, and if any is a float."""
    if not callable(rate):
        raise InvalidInputError(f"{brief(rate)} is not a function rate(component, survivors)")
    check_chain(n := len(components))
    numbers: dict[Expr, int] = {S.Zero: 0}
    seen: dict[tuple[type, Any], int] = {}

    def ask(label: Hashable, survivors: frozenset[Hashable]) -> int:
        try:
            given = rate(label, survivors)
        except SigsymError:
            raise
        except Exception as error:
            raise InvalidInputError(
                f"{_call(label, survivors)} failed with {brief(error, 120)}; the function gets a "
                "component and the frozenset of those that work, itself included"
            ) from error
        key = (type(given), given if _is_hashable(given) else repr(given))
        if key not in seen:
            try:
                value = exact(given, "it")
            except InvalidInputError as error:
                raise InvalidInputError(f"{_call(label, survivors)}: {error}") from None
            if value.is_negative:
                raise InvalidInputError(
                    f"{_call(label, survivors)} is {brief(given)}; a rate cannot be negative"
                )
            seen[key] = numbers.setdefault(value, len(numbers))
        return seen[key]

    rows, masks = [], {2**n - 1}
    for _ in tracked(range(n), "asking for the rates", n):
        later: set[int] = set()
        for mask in sorted(masks):
            places = list(members(mask))
            labels = [components.labels[i] for i in places]
            survivors = frozenset(labels)
            row = tuple([ask(label, survivors) for label in labels])
            if not any(row):
                raise InvalidInputError(
                    f"every rate is 0 once {components.text(mask)} is left, so the order of "
                    "failures never ends; give one of them a positive rate"
                )
            rows.append((mask, row))
            later.update([mask ^ 1 << i for i, r in zip(places, row, strict=True) if r])
        masks = later
    return tuple(numbers), tuple(rows), any(is_float(given) for _, given in seen)


def _is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _call(label: Hashable, survivors: frozenset[Hashable]) -> str:
    return f"rate({brief(label)}, {brief(set(survivors))})"


class LoadSharing(QualityModel):
    """Probabilities are numerators here: all those of one level share a denominator."""

    def __init__(self, n: int, values: tuple[Expr, ...], rows: Rows, may_round: bool) -> None:
        super().__init__(n)
        self.levels, self.quotient, self.digits = transitions(n, values, rows, may_round)

    def value(self, mask: int) -> Expr:
        k = self.n - mask.bit_count()
        return self._over([0] * (k - 1) + [self._masses[k].get(mask, 0)])

    def shares(self, diagram: Diagram) -> list[Expr]:
        works, result = works_by_mask(diagram), []
        for k, masses in enumerate(self._masses):
            working = [mass for mask, mass in masses.items() if works[mask]]
            is_sure = len(working) == len(masses)  # which a sum of symbols would not show
            result.append(S.One if is_sure else self._over([0] * (k - 1) + [sum(working)]))
        return result[::-1]

    def importance(self, diagram: Diagram) -> list[Expr]:
        fatal = self._fatal(diagram, lambda mask, j: j)
        return [self._over(fatal[j]) for j in range(self.n)]

    def subsignature(self, diagram: Diagram, subset: int) -> list[Expr]:
        def rank(mask: int, j: int) -> int | None:
            return (subset & ~mask).bit_count() if subset >> j & 1 else None

        fatal = self._fatal(diagram, rank)
        return [self._over(fatal[k]) for k in range(subset.bit_count())]

    def joint_signature(self, pair: SystemPair) -> list[list[Expr]]:
        ended = pair.follow(
            lambda mask, mass: _flows(self.levels[self.n - mask.bit_count()], mask, mass), 1
        )
        return [
            [self._over([0] * max(i, j) + [sum(ended[i, j].values())]) for j in range(self.n)]
            for i in range(self.n)
        ]

    @cached
    def _masses(self) -> list[dict[int, Any]]:
        """q, by the number of failures and then by set."""
        result: list[dict[int, Any]] = [{2**self.n - 1: 1}]
        for level in tracked(self.levels, "following failures", self.n):
            later: dict[int, Any] = defaultdict(int)
            for mask, mass in result[-1].items():
                for _, left, flow in _flows(level, mask, mass):
                    later[left] += flow
            result.append(dict(later))
        return result

    def _fatal(self, diagram: Diagram, key: Callable[[int, int], Any]) -> dict[Any, list[Any]]:
        """The flow through the fatal failures, by `key(survivors before, culprit)` and by level."""
        works = works_by_mask(diagram)
        sums: dict[Any, list[Any]] = defaultdict(lambda: [0] * self.n)
        for k, level in enumerate(self.levels):
            for mask, mass in self._masses[k].items():
                for j, left, flow in _flows(level, mask, mass) if works[mask] else ():
                    if not works[left]:
                        sums[key(mask, j)][k] += flow
        return sums

    def _over(self, numerators: list[Any]) -> Expr:
        """Add up the numerators of the first levels, each over its denominator."""
        above, below = 0, 1
        for numerator, level in zip(numerators, self.levels, strict=False):
            above, below = above * level.denominator + numerator, below * level.denominator
        return self.quotient(above, below)


def _flows(level: Level, mask: int, mass: Any) -> Iterator[tuple[int, int, Any]]:
    """Each component that can fail next, the set that it leaves, and its share of the mass."""
    factor, rates = level.steps[mask]
    mass = mass * factor
    for j, rate in zip(members(mask), rates, strict=True):
        if rate != 0:
            yield j, mask ^ 1 << j, mass * rate
