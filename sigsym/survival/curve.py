"""A prediction at an array of times."""

from typing import Any

import numpy as np

from sigsym._stored import stored


@stored
class Curve(np.ndarray):
    """A read-only array of probabilities that knows its `times`, so that it can be drawn.

    What is cut or computed from it is a plain array, since those times may no longer be its own.
    """

    times: Any = None

    def __new__(cls, values: Any, times: Any) -> "Curve":
        curve = np.array(values).view(cls)
        curve.times = np.array(times, float)
        curve.flags.writeable = curve.times.flags.writeable = False
        return curve

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return np.asarray(array)[()]

    def __getitem__(self, index: Any) -> Any:
        return np.asarray(self)[index]

    def __reduce__(self) -> Any:
        if self.times is None:
            return np.asarray(self).__reduce__()
        return Curve, (self.tolist(), self.times.tolist())

    def __copy__(self) -> Any:
        curve = self.copy()
        curve.times = self.times
        return curve

    def __deepcopy__(self, memo: Any) -> Any:
        return np.array(self) if self.times is None else Curve(self, self.times)

    def __repr__(self) -> str:
        return repr(np.asarray(self))
