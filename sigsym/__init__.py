"""Exact, symbolic system signatures and reliability polynomials, on SymPy.

The names below are the whole public interface; the submodules are private.

>>> import sigsym
>>> sigsym.System("x1 x4 | x2 x5 | x1 x3 x5 | x2 x3 x4").signature()
(0, 1/5, 3/5, 1/5, 0)
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from sigsym.base.version import __version__ as __version__

# A name loads on first use, so that importing the package costs next to nothing.
_HOMES = {
    "base.errors": ["InvalidInputError", "SigsymError", "TooLargeError"],
    "base.limits": ["limits"],
    "front.comparison": ["Comparison", "compare"],
    "front.derivation": ["Derivation", "Step"],
    "front.families": [
        "bridge",
        "coherent_systems",
        "consecutive_k_out_of_n",
        "k_out_of_n",
        "parallel",
        "series",
        "weighted_threshold",
    ],
    "front.lifetime": ["Lifetime"],
    "front.operators": ["inverse_mobius_transform", "mobius_transform", "multilinear", "reflect"],
    "front.quality": ["RelativeQuality"],
    "front.reading": ["read"],
    "front.survival": ["SurvivalSignature"],
    "front.system": ["System"],
    "front.table": ["Table", "table"],
    "front.vectors": ["Domination", "PathCounts", "Signature", "TailSignature"],
    "inputs.coproduct": ["coproduct"],
    "plots.blocks": ["plot_block_diagram"],
    "plots.charts": [
        "plot_hazard",
        "plot_reliability",
        "plot_signature",
        "plot_survival",
        "plot_survival_signature",
    ],
}
__all__ = sorted(name for names in _HOMES.values() for name in names)

if TYPE_CHECKING:
    from sigsym.base.errors import InvalidInputError as InvalidInputError
    from sigsym.base.errors import SigsymError as SigsymError
    from sigsym.base.errors import TooLargeError as TooLargeError
    from sigsym.base.limits import limits as limits
    from sigsym.front.comparison import Comparison as Comparison
    from sigsym.front.comparison import compare as compare
    from sigsym.front.derivation import Derivation as Derivation
    from sigsym.front.derivation import Step as Step
    from sigsym.front.families import bridge as bridge
    from sigsym.front.families import coherent_systems as coherent_systems
    from sigsym.front.families import consecutive_k_out_of_n as consecutive_k_out_of_n
    from sigsym.front.families import k_out_of_n as k_out_of_n
    from sigsym.front.families import parallel as parallel
    from sigsym.front.families import series as series
    from sigsym.front.families import weighted_threshold as weighted_threshold
    from sigsym.front.lifetime import Lifetime as Lifetime
    from sigsym.front.operators import inverse_mobius_transform as inverse_mobius_transform
    from sigsym.front.operators import mobius_transform as mobius_transform
    from sigsym.front.operators import multilinear as multilinear
    from sigsym.front.operators import reflect as reflect
    from sigsym.front.quality import RelativeQuality as RelativeQuality
    from sigsym.front.reading import read as read
    from sigsym.front.survival import SurvivalSignature as SurvivalSignature
    from sigsym.front.system import System as System
    from sigsym.front.table import Table as Table
    from sigsym.front.table import table as table
    from sigsym.front.vectors import Domination as Domination
    from sigsym.front.vectors import PathCounts as PathCounts
    from sigsym.front.vectors import Signature as Signature
    from sigsym.front.vectors import TailSignature as TailSignature
    from sigsym.inputs.coproduct import coproduct as coproduct
    from sigsym.plots.blocks import plot_block_diagram as plot_block_diagram
    from sigsym.plots.charts import plot_hazard as plot_hazard
    from sigsym.plots.charts import plot_reliability as plot_reliability
    from sigsym.plots.charts import plot_signature as plot_signature
    from sigsym.plots.charts import plot_survival as plot_survival
    from sigsym.plots.charts import plot_survival_signature as plot_survival_signature
else:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return globals().setdefault(name, getattr(_import_module(f"sigsym.{home}"), name))
        raise AttributeError(f"module 'sigsym' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
