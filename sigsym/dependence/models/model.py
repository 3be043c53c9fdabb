"""What every model of q answers, and the simplest models."""

from collections.abc import Sequence
from math import comb
from typing import Any

from sympy import Expr, Rational, S

from sigsym.conversions.methods import DOMINATION, TAIL, follow, route
from sigsym.core.algebra import accurate, tidy, total
from sigsym.core.components import members
from sigsym.core.errors import InvalidInputError
from sigsym.core.numbers import rational
from sigsym.core.progress import tracked
from sigsym.dependence.joint.system_pair import SystemPair
from sigsym.dependence.models.critical_states import critical_by_rank, even_subsignature
from sigsym.diagram.folding.by_type import table_shape, working_states
from sigsym.diagram.folding.gradient import integrated_gradient
from sigsym.diagram.folding.polynomial import polynomial
from sigsym.diagram.folding.states import works_in_masks
from sigsym.diagram.model import Diagram


class QualityModel:
    """A relative quality function on n components, whose sets are masks.

    Values are exact SymPy objects. Where `digits` is set they only approximate, to that many
    digits, and are to be shown as floats.
    """

    digits: int | None = None

    def __init__(self, n: int) -> None:
        self.n = n

    def value(self, mask: int) -> Expr:
        """q(A), for a set that is neither empty nor full."""
        raise NotImplementedError

    def shares(self, diagram: Diagram) -> list[Expr]:
        """Eq. (41): Σ q(A) φ(A) over the sets of size k, for k = 0..n."""
        raise NotImplementedError

    def importance(self, diagram: Diagram) -> list[Expr]:
        """For each component, the probability that its failure ends the system's life."""
        raise _undetermined("the Barlow-Proschan importance")

    def subsignature(self, diagram: Diagram, subset: int) -> list[Expr]:
        """For each k, the probability that the k-th failure within a proper subset is fatal."""
        raise _undetermined("a subsignature")

    def joint_signature(self, pair: SystemPair) -> list[list[Expr]]:
        """The probability that failure i + 1 stops the first system and j + 1 the second."""
        raise _undetermined("a joint signature")

    def __call__(self, mask: int) -> Expr:
        return S.One if mask.bit_count() in (0, self.n) else self.value(mask)

    def shown(self, value: Expr) -> Expr:
        """A result as the user gets it."""
        if self.digits is None or value.is_Integer or value.is_Float:
            return value
        return accurate(value, self.digits)


class Exchangeable(QualityModel):
    """Every order of failure is as likely as any other."""

    def value(self, mask: int) -> Expr:
        return Rational(1, comb(self.n, mask.bit_count()))

    def shares(self, diagram: Diagram) -> list[Expr]:
        domination = [S(d) for d in polynomial(diagram)[1:]]
        return list(follow(route(DOMINATION, TAIL, None), DOMINATION, TAIL, domination))[::-1]

    def importance(self, diagram: Diagram) -> list[Expr]:
        return [rational(value) for value in integrated_gradient(diagram)]

    def subsignature(self, diagram: Diagram, subset: int) -> list[Expr]:
        states = working_states(diagram, [0 if subset >> i & 1 else 1 for i in range(self.n)])
        return [rational(value) for value in even_subsignature(states)]

    def joint_signature(self, pair: SystemPair) -> list[list[Expr]]:
        return [list(map(rational, row)) for row in pair.even_signature([None] * self.n)]


class Listed(QualityModel):
    """Values given set by set."""

    def __init__(self, n: int, values: dict[int, Expr]) -> None:
        super().__init__(n)
        self.values = values

    def value(self, mask: int) -> Expr:
        return self.values.get(mask, S.Zero)

    def shares(self, diagram: Diagram) -> list[Expr]:
        return level_sums(self, diagram, list(self.values))


class ModelByType(QualityModel):
    """A model in which q(A) depends only on how many components of each type A has."""

    def __init__(self, types: list[int]) -> None:
        super().__init__(len(types))
        self.types, self.shape = types, table_shape(types)

    def counts(self, mask: int) -> tuple[int, ...]:
        counts = [0] * len(self.shape)
        for i in members(mask):
            counts[self.types[i]] += 1
        return tuple(counts)

    def shares(self, diagram: Diagram) -> list[Expr]:
        import numpy as np

        states = working_states(diagram, self.types)
        sizes = sum(np.ogrid[tuple(map(slice, self.shape))])
        result = []
        for k in tracked(range(self.n + 1), "summing q", self.n + 1):
            count = states[sizes == k].sum()
            is_settled = count in (0, comb(self.n, k))
            result.append(S(min(count, 1)) if is_settled else self.share(states * (sizes == k)))
        return result

    def share(self, states: Any) -> Expr:
        """Σ q(A) over the sets of one size, given as their number by type."""
        raise NotImplementedError

    def subsignature(self, diagram: Diagram, subset: int) -> list[Expr]:
        parts: list[list[Expr]] = [[] for _ in range(subset.bit_count())]
        for k, kind, states in critical_by_rank(diagram, self.types, subset):
            parts[k].append(self.fatal_share(kind, states))
        return [tidy(total(part)) for part in parts]

    def fatal_share(self, kind: int, states: Any) -> Expr:
        """Σ P(j fails with just A left), for one j of this type and sets A counted by type."""
        raise NotImplementedError


def _undetermined(what: str) -> InvalidInputError:
    return InvalidInputError(
        f"the values q(A) alone do not determine {what}, which depends on the order of the "
        "failures; make q with exchangeable, from_orderings, from_samples, exponential, weibull, "
        "load_sharing, independent or from_survival_function"
    )


def level_sums(model: QualityModel, diagram: Diagram, masks: Sequence[int]) -> list[Expr]:
    """The shares, by going through the sets whose q is not zero."""
    levels: list[list[Expr]] = [[] for _ in range(model.n + 1)]
    for mask, works in zip(masks, works_in_masks(diagram, list(masks)), strict=True):
        if works:
            levels[mask.bit_count()].append(model(mask))
    return [total(level) for level in levels]
