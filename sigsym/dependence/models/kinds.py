"""The kinds of q, and the model that each one's stored data stands for."""

from typing import Any

from sigsym.core.components import Components
from sigsym.dependence.joint_function import power
from sigsym.dependence.models.exponential import Exponential
from sigsym.dependence.models.failure_orders import FailureOrders
from sigsym.dependence.models.independent import independent_model
from sigsym.dependence.models.joint_survival import joint_survival_model
from sigsym.dependence.models.load_sharing import LoadSharing
from sigsym.dependence.models.model import Exchangeable, Listed, QualityModel
from sigsym.dependence.models.symbolic import Symbolic

KINDS = {
    "symbolic": "symbolic",
    "exchangeable": "exchangeable lifetimes",
    "mapping": "given set by set",
    "orderings": "from failure orders",
    "samples": "from samples",
    "exponential": "independent exponential lifetimes",
    "weibull": "independent Weibull lifetimes",
    "independent": "independent lifetimes",
    "load_sharing": "load sharing",
    "survival_function": "from a joint survival function",
}


def model_of(kind: str, components: Components, data: Any) -> QualityModel:
    """The model for a kind and its data."""
    n = len(components)
    if kind == "symbolic":
        return Symbolic(components)
    if kind == "mapping":
        return Listed(n, dict(data))
    if kind in ("orderings", "samples"):
        import numpy as np

        return FailureOrders(np.frombuffer(data[0], "<i4").reshape(n, -1), data[1])
    if kind == "independent":
        return independent_model(*data)
    if kind == "survival_function":
        return joint_survival_model(*data)
    if kind == "load_sharing":
        return LoadSharing(n, *data)
    if kind == "exchangeable" or len(set(data[0])) == 1:
        return Exchangeable(n)
    # A common Weibull shape only changes the clock.
    return Exponential([power(rate, data[1]) for rate in data[0]])
