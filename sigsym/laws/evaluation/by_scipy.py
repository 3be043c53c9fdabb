"""A law that SciPy evaluates, in double precision."""

import math
from typing import Any

from flint import arb
from sympy import Expr

from sigsym.calculus.numeric.values import ZERO, Tails, fine
from sigsym.core.ball_functions import NAN
from sigsym.core.balls import Ball
from sigsym.core.errors import InvalidInputError
from sigsym.laws.evaluation.numeric_law import EstimatedLaw, from_smaller
from sigsym.laws.law import Law

# What the noise in SciPy's values leaves of an integral.
SCIPY_DIGITS = 12
SCIPY_BITS = 42
# Doubles are safe between these.
_SMALLEST = 1e-300
_LARGEST = 1e300


class ByScipy(EstimatedLaw):
    def __init__(self, law: Law) -> None:
        super().__init__(law, SCIPY_BITS)
        self.distribution = _distribution_of(law)
        # SciPy's older and newer distributions have different names for the survival function.
        self.survival_method = "sf" if hasattr(self.distribution, "sf") else "ccdf"

    def density_at_corner(self, corner: Expr) -> Ball:
        if corner == self.law.support[0].start:
            return self._call("pdf", fine(corner))
        return super().density_at_corner(corner)

    def _tails(self, place: int, time: Ball) -> Tails:
        survival, failure = from_smaller(
            lambda: self._call(self.survival_method, time), lambda: self._call("cdf", time)
        )
        return Tails(survival, failure)

    def _density(self, place: int, time: Ball) -> Ball:
        return self._call("pdf", time)

    def _call(self, method: str, time: Ball) -> Ball:
        """A method of the distribution, through its logarithm where it underflows."""
        import numpy as np

        point = float(time)
        with np.errstate(all="ignore"):
            if math.isinf(point):  # beyond the doubles, only a tail that has ended is known
                has_ended = getattr(self.distribution, self.survival_method)(_LARGEST) == 0
                return ZERO if has_ended else NAN
            value = float(getattr(self.distribution, method)(point))
            if value < _SMALLEST and hasattr(self.distribution, f"log{method}"):
                logarithm = float(getattr(self.distribution, f"log{method}")(point))
                return ZERO if logarithm == -math.inf else arb(logarithm).exp().mid()
        return arb(value) if math.isfinite(value) else NAN


def _distribution_of(law: Law) -> Any:
    """SciPy's object, which the law holds itself or by its name and parameters."""
    if not isinstance(law.scipy, tuple):
        return law.scipy
    name, parameters = law.scipy
    try:
        import scipy.stats
    except ImportError:
        raise InvalidInputError(f"the law {name} is SciPy's; install scipy") from None
    return getattr(scipy.stats, name)(*parameters)
