"""What a model asks of its events' probabilities: reliabilities, the top event's, and laws."""

from collections.abc import Hashable, Sequence
from typing import Any

import sympy
from sympy import Expr, Float

from sigsym.calculus.guarding.handing_out import handed_out_risk
from sigsym.core.algebra import accurate
from sigsym.core.errors import InvalidInputError, SigsymError, brief
from sigsym.core.numbers import exact, is_float
from sigsym.core.sympy_internals import binary_magnitude
from sigsym.diagram.folding.reliability import evaluate, failing, working
from sigsym.diagram.model import Diagram
from sigsym.models.probabilities.arithmetic import MOST_DIGITS
from sigsym.models.probabilities.evaluation import Evaluation
from sigsym.models.probabilities.laws import FULL_TEST, GLM
from sigsym.models.probabilities.operations import PROBABILITY
from sigsym.models.probabilities.program import DECIMAL, SYMBOL, TIME, Instruction, needed

_DIGITS = 15
_MOST_NINES = 4 * MOST_DIGITS


class Events:
    """Some events at one time. `roots` has the step of each, by its label."""

    def __init__(
        self,
        steps: Sequence[Instruction],
        places: Sequence[str],
        roots: dict[Hashable, int],
        time: Any,
    ) -> None:
        self.steps, self.roots = steps, roots
        self.labels: dict[int, Hashable] = {}  # events with one expression share its step
        for label, step in roots.items():
            self.labels.setdefault(step, label)
        moment = None if time is None else exact(time, "the time")
        if moment is not None and moment.is_negative:
            raise InvalidInputError(f"the time is {brief(time)}; give one from 0 up")
        self.evaluation = Evaluation(steps, places, moment)
        # The steps that depend on a symbol, and those whose results are to be floats.
        self.symbolic, self.rounded = set[int](), set[int]()
        for step in needed(steps, self.labels):
            name, args, _ = steps[step]
            is_open = name == TIME and moment is not None and not moment.is_number
            if name == SYMBOL or is_open or not self.symbolic.isdisjoint(args):
                self.symbolic.add(step)
            is_rough = name in (DECIMAL, FULL_TEST) or (name == TIME and is_float(time))
            if is_rough or not self.rounded.isdisjoint(args):
                self.rounded.add(step)

    def reliabilities(self) -> dict[Hashable, Expr]:
        """Floats for the events that have decimals and no symbol, and else exact values."""
        values = self._reliabilities(self.rounded - self.symbolic)
        return {label: values[step] for label, step in self.roots.items()}

    def unreliability(self, diagram: Diagram, labels: Sequence[Hashable]) -> Expr:
        """The probability of the top event. A component that is not an event here is irrelevant."""

        def by_component(values: dict[int, Expr]) -> list[Expr]:
            return [values[self.roots[c]] if c in self.roots else sympy.S.One for c in labels]

        if self.rounded and not self.symbolic:
            # The top event is monotone in the events, so relative errors in them at most add up.
            chances = self.evaluation.floats(self.labels, False, 2 * _DIGITS)
            return (
                evaluate(working, diagram.dual(), by_component(chances), _DIGITS)[0] or sympy.S.Zero
            )
        hard = {step for step in self.rounded - self.symbolic if not self._is_exact(step)}
        value = evaluate(failing, diagram, by_component(self._reliabilities(hard)), None)[0]
        if self.rounded and value.is_number:
            return accurate(value)
        return handed_out_risk(value, diagram.n)

    def laws(self) -> dict[Hashable, Expr]:
        """The survival function of each event, for a time that is a symbol."""
        t = self.evaluation.time
        for step, label in self.labels.items():
            if cause := self._why_no_law(step):
                raise InvalidInputError(
                    f"{self.evaluation.places[step]}: the event {brief(label)} has no law of a "
                    f"lifetime, since {cause}; use unreliability(time), or give each component "
                    "of model.system a distribution"
                )
        # One float among exact values asks for float results, and rounds nothing.
        one = Float(1) if self.rounded else 1
        survivals = self.evaluation.exactly(self.labels, True)
        return {label: sympy.Lambda(t, one * survivals[step]) for label, step in self.roots.items()}

    def _why_no_law(self, root: int) -> str | None:
        steps = [self.steps[step] for step in needed(self.steps, [root])]
        names = {name for name, _, _ in steps}
        if PROBABILITY in names:
            return "its common-cause group shares out a probability, which then never reaches 1"
        repairs = [args[2] for name, args, _ in steps if name == GLM]
        if not self._are_zero(repairs) or any(name.startswith("periodic-test") for name in names):
            return "it is repaired"
        if TIME not in names:
            self.evaluation.exactly({root: self.labels[root]}, True)  # a fault comes first
            return "its probability does not depend on the time"
        on_demand = [args[0] for name, args, _ in steps if name == GLM]
        return None if self._are_zero(on_demand) else "it can have failed at the start"

    def _are_zero(self, steps: list[int]) -> bool:
        constants = self.evaluation.constants(steps)
        return all(constants.get(step) == 0 for step in steps)

    def _is_exact(self, step: int) -> bool:
        try:
            return step not in self.labels or bool(self.evaluation.exactly({step: ""}, True))
        except SigsymError:
            return False

    def _reliabilities(self, rounded: set[int]) -> dict[int, Expr]:
        """Floats for these steps, with digits enough that 1 - p is right to 15 too."""
        values = self.evaluation.exactly(
            {step: label for step, label in self.labels.items() if step not in rounded}, True
        )
        events = {step: label for step, label in self.labels.items() if step in rounded}
        by_digits: dict[int, dict[int, Hashable]] = {}
        for step, chance in self.evaluation.floats(events, False, 3).items():
            nines = -binary_magnitude(chance) * 30103 // 10**5 if chance else 0
            if nines > _MOST_NINES:
                raise InvalidInputError(
                    f"the reliability of {brief(events[step])} is within 1e-{_MOST_NINES} of 1, "
                    "too close to write out; use unreliability()"
                )
            by_digits.setdefault(_DIGITS + max(nines, 0) + 3, {})[step] = events[step]
        for digits, some in by_digits.items():
            for step, long in self.evaluation.floats(some, True, digits).items():
                values[step] = _shortest(long, digits)
        return values


def _shortest(long: Expr, digits: int) -> Expr:
    """15 digits do where they keep the complement too, as they do for 0.5 and 0.999."""
    short = Float(long, _DIGITS) if long else long
    if long < 0.5 or (long < 1 and abs(exact(short) - long) < (1 - long) * 1e-16) or long == 1:
        return short
    return short if digits == _DIGITS + 3 else long
