"""How one component fails and is repaired: its availability, and how often it fails.

A component starts as new, and each repair takes an exponential time and makes it new again. With
the mean life 1/λ and the repair rate μ, a cycle lasts 1/λ + 1/μ on average. So in the long run it
works with the probability μ/(λ + μ), and fails λμ/(λ + μ) times in a unit of time, whatever its
law. At a finite time only an exponential law gives a closed form.
"""

from typing import NamedTuple, TypeAlias

import sympy
from sympy import Expr, S, oo

from sigsym.calculus.numeric.values import ZERO
from sigsym.core.errors import InvalidInputError, Message, Option, Phrase
from sigsym.core.numbers import DOUBLE_DIGITS
from sigsym.laws.evaluation.evaluators import digits_of_integrals
from sigsym.laws.law import Law
from sigsym.lifetimes.answering import Answering
from sigsym.lifetimes.moments import Moments
from sigsym.lifetimes.survival.by_type import SurvivalByType
from sigsym.lifetimes.values import DENSITY, SURVIVAL, value_at
from sigsym.models.probabilities.evaluation import Chances
from sigsym.models.probabilities.laws import LAWS
from sigsym.models.probabilities.symbolic import Expressions

# A float that goes into h has this many digits, so that the result has 15.
INNER_DIGITS = 20
_FAILED = Chances(S.Zero, S.One)


class TwoStates(NamedTuple):
    """Constant rates of failure and of repair, from a start that has failed `on_demand`."""

    rate: Expr
    repair: Expr = S.Zero
    on_demand: Expr = S.Zero

    def chances(self, time: Expr, as_float: bool) -> Chances:
        """The chances at a time from 0 up to oo."""
        if time != oo:
            _, reliability = LAWS["glm", 4]
            works = reliability(Expressions(), self.on_demand, self.rate, self.repair, time)
            return Chances(works, 1 - works)
        total = self.rate + self.repair
        if total == 0:
            return Chances(1 - self.on_demand, self.on_demand)
        return Chances(self.repair / total, self.rate / total)

    def frequency(self, time: Expr, as_float: bool) -> Expr:
        """The expected number of failures in a unit of time."""
        works = self.chances(time, as_float).works
        # SymPy would multiply a sum out, where it is to stay one factor as in the slopes of h.
        is_sum_scaled = works.is_Add and self.rate not in (0, 1)
        return sympy.Mul(self.rate, works, evaluate=not is_sum_scaled)


class Renewal:
    """Lives of any law, with repairs between them unless the rate `repair` is 0."""

    def __init__(self, law: Law, name: str, repair: Expr = S.Zero) -> None:
        self.law = law
        self.name = name
        self.repair = repair
        self._life = Answering(SurvivalByType.of_one(law), INNER_DIGITS)
        self._means: dict[bool, Expr] = {}

    @property
    def long_run_digits(self) -> int:
        """The digits of results that rest on the mean life, which is an integral."""
        return DOUBLE_DIGITS if self.repair == 0 else digits_of_integrals([self.law], DOUBLE_DIGITS)

    def chances(self, time: Expr, as_float: bool) -> Chances:
        """The chances at a time from 0 up to oo."""
        if time == oo:
            return _FAILED if self.repair == 0 else self._long_run(as_float)
        self._refuse_repair()
        as_float = self._life.wants_float(time, as_float)
        works = value_at(self._life, SURVIVAL, time, as_float)
        if not works.is_Float:
            return Chances(works, 1 - works)
        fails = self._life.numeric._at(time, lambda state: state.tails[0].failure, ZERO)
        return Chances.of_floats(works, self._life.from_value(fails))

    def frequency(self, time: Expr, as_float: bool) -> Expr:
        """The expected number of failures in a unit of time. It may be oo."""
        if time == oo:
            return self.repair * self.chances(time, as_float).fails
        self._refuse_repair()
        return value_at(self._life, DENSITY, time, self._life.wants_float(time, as_float))

    def _long_run(self, as_float: bool) -> Chances:
        mean = self._mean(as_float and not self.law.parameters)
        if isinstance(mean, sympy.Piecewise):
            # In a case where the mean is infinite, this form gives the limit.
            rate = sympy.Piecewise(*((1 / value, condition) for value, condition in mean.args))
            return TwoStates(rate, self.repair).chances(oo, as_float)
        odds = mean * self.repair
        works, fails = odds / (odds + 1), 1 / (odds + 1)
        return Chances.of_floats(works, fails) if odds.is_Float else Chances(works, fails)

    def _mean(self, as_float: bool) -> Expr:
        if as_float not in self._means:
            self._means[as_float] = Moments(self._life).moment(S.One, as_float)
        if self._means[as_float] == oo:
            raise InvalidInputError(
                f"it is repaired and has {self.name} with an infinite mean, so it has no cycle of "
                "failure and repair in the long run; give a law with a finite mean"
            )
        return self._means[as_float]

    def _refuse_repair(self) -> None:
        if self.repair != 0:
            cause = (
                f"it is repaired and has {self.name}, and at a finite time repair needs an "
                "exponential law"
            )
            cure = Phrase("ask for the long run, with {}", Option("time", oo))
            raise InvalidInputError(Message(cause, cure))


class Share(NamedTuple):
    """A common-cause event, which has a constant share of the failures of a group's member."""

    share: Expr
    whole: "Process"

    def chances(self, time: Expr, as_float: bool) -> Chances:
        """The chances at a time from 0 up to oo."""
        fails = self.share * self.whole.chances(time, as_float).fails
        return Chances(1 - fails, fails)

    def frequency(self, time: Expr, as_float: bool) -> Expr:
        """The expected number of failures in a unit of time."""
        return self.share * self.whole.frequency(time, as_float)


Process: TypeAlias = TwoStates | Renewal | Share
