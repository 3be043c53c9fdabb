"""Open-PSA's four common-cause models, which share out a member's probability Q among events."""

from collections.abc import Sequence
from math import comb

from sigsym.core.errors import InvalidInputError
from sigsym.models.probabilities.program import Program

# The number of failing members that each model's first factor stands for.
FIRST_LEVELS = {"beta-factor": 2, "mgl": 2, "alpha-factor": 1, "phi-factor": 1}
_MOST_FACTORS = 100


def levels(
    program: Program, model: str, n: int, total: int, factors: Sequence[int], place: str
) -> dict[int, int]:
    """For each k, the step of Q_k: the probability of the event that fails just k given members."""

    def step(name: str, *args: int) -> int:
        return program.operation(name, args, place)

    def whole(number: int) -> int:
        return program.number(str(number), place)

    if len(factors) > _MOST_FACTORS:
        raise InvalidInputError(
            f"{place}: the group has {len(factors)} factors; keep at most {_MOST_FACTORS}"
        )
    factors = [program.probability(factor, place) for factor in factors]
    if model == "beta-factor":
        shares = {1: step("sub", whole(1), factors[0]), n: factors[0]}
    elif model == "phi-factor":
        shares = dict(enumerate(factors, 1))
    else:
        # First the share of all events of size k that hold one given member.
        if model == "mgl":
            shares, reaches = {}, whole(1)
            for k, factor in enumerate(factors, 1):
                shares[k] = step("mul", reaches, step("sub", whole(1), factor))
                reaches = step("mul", reaches, factor)
            shares[len(factors) + 1] = reaches
        else:
            weights = {k: step("mul", whole(k), factor) for k, factor in enumerate(factors, 1)}
            weight = step("add", *weights.values())
            shares = {k: step("div", weights[k], weight) for k in weights}
        shares = {k: step("div", shares[k], whole(comb(n - 1, k - 1))) for k in shares}
    total = program.probability(total, place)
    return {k: step("mul", share, total) for k, share in shares.items()}
