"""Whether a design keeps the ageing class of its components.

The design's hazard rate is the component's times x h'(x) / h(x) at x = F̄(t), which falls in t. The
exponential law is both IFR and DFR, so that factor alone decides. For the reversed hazard rate the
factor is (1 - x) h'(x) / (1 - h(x)).
"""

from typing import Any

from sympy import Function, Symbol

from sigsym.core.errors import choice
from sigsym.core.roots import constant_sign
from sigsym.core.types import Design
from sigsym.orders.criteria import X, fall
from sigsym.orders.designs import polynomial, rational_signature, warn_if_dependent
from sigsym.orders.reasons import fall_claim, note_polynomial, note_sign
from sigsym.typeset.steps import Claim, Log

# 1 if the factor must never rise in x, and -1 if it must never fall.
_SIGNS = {"IFR": 1, "DFR": -1, "DRHR": -1}


def preserves(design: Design, ageing: str) -> bool:
    """Whether every i.i.d. law of the class gives a lifetime of that class."""
    wanted = _SIGNS[choice(ageing, _SIGNS, "ageing class")]
    warn_if_dependent(design, stacklevel=3)  # past the design's method `preserves`
    h = polynomial(rational_signature(design))
    return constant_sign(fall(*_factor(ageing, X, h, h.derivative()))) in (0, wanted)


def derive_preserves(design: Design, log: Log, ageing: str) -> bool:
    """The same, with the polynomial whose sign decides it."""
    wanted = _SIGNS[choice(ageing, _SIGNS, "ageing class")]
    warn_if_dependent(design, stacklevel=3)  # past the design's method `derive`
    h, x = polynomial(rational_signature(design)), Symbol("x")
    name = Function("h")(x)
    note_polynomial(log, "", name, h)
    top, bottom = _factor(ageing, x, name, name.diff(x))
    never = "rises" if wanted > 0 else "falls"
    claim = fall_claim(f"{ageing} is preserved exactly if ", top, bottom, never)
    result = note_sign(log, claim, fall(*_factor(ageing, X, h, h.derivative()))) in (0, wanted)
    log(Claim(f"So the design {'preserves' if result else 'does not preserve'} {ageing}"))
    return result


def _factor(ageing: str, x: Any, h: Any, slope: Any) -> tuple[Any, Any]:
    """Its numerator and denominator: as polynomials, or as formulas."""
    return ((1 - x) * slope, 1 - h) if ageing == "DRHR" else (x * slope, h)
