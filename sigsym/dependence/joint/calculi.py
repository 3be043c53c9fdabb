"""Two ways to multiply functions of time and integrate them up to t: exactly, or in floats."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Generic, TypeVar

from sympy import Expr, S, oo

from sigsym.calculus.exponential_sums import CONSTANT, ExponentialSum, elementary_sum
from sigsym.calculus.numeric.running_integrals import RunningIntegrals
from sigsym.calculus.pieces import smooth_spans
from sigsym.calculus.times import T, in_order
from sigsym.core.ball_functions import BallFunction
from sigsym.core.errors import InvalidInputError
from sigsym.dependence.sure_digits import as_fraction

if TYPE_CHECKING:
    from sigsym.calculus.numeric.running_integrals import Tabulation

Function = TypeVar("Function")

# With more terms than this, floats are far quicker.
_MOST_TERMS = 3000


class NotElementaryError(Exception):
    """A function is not made of polynomials and exponentials, or has too many terms."""


class Calculus(Generic[Function]):
    """Each given expression in `T`, and minus its derivative, in a form that has + and *."""

    survivals: dict[Expr, Function]
    densities: dict[Expr, Function]

    def integrate(self, density: Function) -> tuple[Function, Expr]:
        """The integral up to t, and the integral over all time."""
        raise NotImplementedError


class Spanwise:
    """An elementary sum for each span of time."""

    def __init__(self, sums: Sequence[ExponentialSum]) -> None:
        if sum(map(len, sums)) > _MOST_TERMS:
            raise NotElementaryError
        # Numbers such as (e - 1)(e + 1) are multiplied out, so that they stay short and cancel.
        self.sums = [
            ExponentialSum((term, c.expand() if c.is_number else c) for term, c in own)
            for own in sums
        ]

    def __add__(self, other: "Spanwise | int") -> "Spanwise":
        if isinstance(other, int):  # the 0 with which a sum starts
            return self
        return Spanwise([a + b for a, b in zip(self.sums, other.sums, strict=True)])

    __radd__ = __add__

    def __mul__(self, other: "Spanwise") -> "Spanwise":
        return Spanwise([a * b for a, b in zip(self.sums, other.sums, strict=True)])


class ExactCalculus(Calculus[Spanwise]):
    """For functions that are elementary between their corners."""

    def __init__(self, functions: Sequence[Expr]) -> None:
        try:
            spans = {function: smooth_spans(function) for function in functions}
            starts = in_order(span.start for own in spans.values() for span in own)
        except InvalidInputError:  # the corners, or their order, are not known
            raise NotElementaryError from None
        self.ends = [*starts, oo]
        self.survivals = {}
        self.densities = {}
        for function, own in spans.items():
            sums = []
            for span in own:
                terms = elementary_sum(span.function)
                if terms is None:
                    raise NotElementaryError
                sums += [terms] * (self.ends.index(span.end) - self.ends.index(span.start))
            self.survivals[function] = Spanwise(sums)
            self.densities[function] = Spanwise([-terms.derivative() for terms in sums])

    def integrate(self, density: Spanwise) -> tuple[Spanwise, Expr]:
        running = []
        so_far = S.Zero
        for terms, (start, end) in zip(density.sums, pairwise(self.ends), strict=True):
            antiderivative = terms.antiderivative()
            constant = so_far - antiderivative.at(start)
            running.append(antiderivative + ExponentialSum([(CONSTANT, constant)]))
            so_far = constant if end == oo else constant + antiderivative.at(end)
        return Spanwise(running), so_far


class NumericCalculus(Calculus["Tabulation"]):
    """For any continuous functions. Use it under `core.balls.precision`."""

    def __init__(self, functions: Sequence[Expr]) -> None:
        self.functions = {function: BallFunction(function, [T]) for function in functions}
        self.panels = RunningIntegrals(list(self.functions.values()))
        self._tabulate()

    def refine(self) -> None:
        """Halve the panels."""
        self.panels.halve()
        self._tabulate()

    def integrate(self, density: "Tabulation") -> tuple["Tabulation", Expr]:
        running, total = self.panels.integrate(density)
        return running, as_fraction(total)

    def _tabulate(self) -> None:
        self.survivals = {key: self.panels.values(f) for key, f in self.functions.items()}
        self.densities = {key: self.panels.density(f) for key, f in self.functions.items()}
