"""Exact, symbolic system signatures and reliability polynomials, on SymPy.

The names below are the whole public interface; the submodules are private.

>>> import sigsym
>>> sigsym.System("x1 x4 | x2 x5 | x1 x3 x5 | x2 x3 x4").signature()
(0, 1/5, 3/5, 1/5, 0)
"""

from sigsym.base.errors import InvalidInputError, SigsymError, TooLargeError
from sigsym.base.limits import limits
from sigsym.base.version import __version__ as __version__
from sigsym.front.comparison import Comparison, compare
from sigsym.front.derivation import Derivation, Step
from sigsym.front.families import (
    bridge,
    coherent_systems,
    consecutive_k_out_of_n,
    k_out_of_n,
    parallel,
    series,
    weighted_threshold,
)
from sigsym.front.lifetime import Lifetime
from sigsym.front.operators import inverse_mobius_transform, mobius_transform, multilinear, reflect
from sigsym.front.quality import RelativeQuality
from sigsym.front.reading import read
from sigsym.front.survival import SurvivalSignature
from sigsym.front.system import System
from sigsym.front.table import Table, table
from sigsym.front.vectors import Domination, PathCounts, Signature, TailSignature
from sigsym.inputs.coproduct import coproduct
from sigsym.plots.blocks import plot_block_diagram
from sigsym.plots.charts import (
    plot_hazard,
    plot_reliability,
    plot_signature,
    plot_survival,
    plot_survival_signature,
)

__all__ = [
    "Comparison",
    "Derivation",
    "Domination",
    "InvalidInputError",
    "Lifetime",
    "PathCounts",
    "RelativeQuality",
    "Signature",
    "SigsymError",
    "Step",
    "SurvivalSignature",
    "System",
    "Table",
    "TailSignature",
    "TooLargeError",
    "bridge",
    "coherent_systems",
    "compare",
    "consecutive_k_out_of_n",
    "coproduct",
    "inverse_mobius_transform",
    "k_out_of_n",
    "limits",
    "mobius_transform",
    "multilinear",
    "parallel",
    "plot_block_diagram",
    "plot_hazard",
    "plot_reliability",
    "plot_signature",
    "plot_survival",
    "plot_survival_signature",
    "read",
    "reflect",
    "series",
    "table",
    "weighted_threshold",
]
