"""Questions that come with an array of times or of probabilities."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from sympy import Expr

from sigsym.core.containers import is_collection
from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.numbers import exact

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

# NumPy's codes for integers, floats, Python objects and text.
_KINDS_OF_NUMBER = "iufOU"


def is_array(given: object) -> bool:
    """Whether this asks for an array, which NumPy's does even if it has no axes."""
    return is_collection(given) or type(given).__name__ == "ndarray"


def elementwise(
    function: Callable[[list[Expr]], list[float]], given: object, what: str
) -> "NDArray[float64]":
    """An array of floats with the shape of the given one, from a function of its exact entries."""
    import numpy as np

    refusal = InvalidInputError(f"{what} is {brief(given)}; give a number, or an array of numbers")
    try:
        array = np.asanyarray(given)
    except ValueError:  # its rows differ in length
        raise refusal from None
    is_unordered = array.ndim == 0 and array is not given  # such as a set
    if is_unordered or array.dtype.kind not in _KINDS_OF_NUMBER or np.ma.is_masked(array):
        raise refusal
    numbers = [exact(entry, f"an entry of {what}") for entry in np.asarray(array).flat]
    if not all(number.is_number for number in numbers):
        raise InvalidInputError(f"{what} has symbols among its entries; give a symbol by itself")
    return np.array(function(numbers), float).reshape(array.shape)
