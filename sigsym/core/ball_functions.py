"""Compiles SymPy expressions into functions of balls. Call those under `balls.precision`."""

import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any, TypeAlias

import flint
import sympy
from flint import arb, fmpq, fmpz_poly
from mpmath.libmp import NoConvergence
from sympy import Basic, Expr
from sympy.core.function import AppliedUndef

from sigsym.core import special_functions
from sigsym.core.balls import Ball, rounded
from sigsym.core.errors import InvalidInputError, SigsymError, brief
from sigsym.core.special_functions import NAN, erfc, power
from sigsym.core.sympy_internals import mantissa_and_exponent, precision_of

# Most give a ball. A condition gives a `_Truth`, and the parameters of `hyper` give a list.
_Operation: TypeAlias = Callable[..., Any]
# The operation that gives the value of a node, and the nodes whose values it takes.
_Rule: TypeAlias = tuple[_Operation, Sequence[Basic]]
# The place of a result in the list of values, its operation, and the places of the operands.
_Step: TypeAlias = tuple[int, _Operation, list[int]]
# Whether a condition holds, or None where the balls leave that open.
_Truth: TypeAlias = bool | None

# SymPy's own evaluation of a sum or an integral takes very long beyond this precision.
_MOST_ESTIMATED_BITS = 2**11
# The second of two estimates has so many digits more, so that their gap shows the first's error.
_CHECKING_DIGITS = 10
# The arguments of an estimate have so many digits more than its result.
_GUARD_DIGITS = 5
# So many of the last bits of an estimate may be wrong.
_DOUBTFUL_BITS = 8


def ball(value: Expr) -> Ball:
    """A real number as a ball at the working precision."""
    if value.is_Rational:
        return arb(fmpq(value.p, value.q))
    return BallFunction(value, ())()


class BallFunction:
    """An expression as a function that takes a ball for each of some symbols.

    The expression becomes a list of steps, one for each distinct subexpression. Each step writes
    its result to a place of its own in a list of values, whose first places hold the arguments.
    The steps that depend on no argument are run only once for each precision.

    There are two ways to add a kind of node. Its class may have a method `_plain`, which gives an
    equal expression in SymPy's own classes. Or a subclass of this one overrides `step_for`.
    """

    def __init__(self, expression: Expr, symbols: Sequence[sympy.Symbol]) -> None:
        self._places: dict[Basic, int] = {symbol: i for i, symbol in enumerate(symbols)}
        self._varies = [True] * len(symbols)  # for each place, whether the arguments affect it
        self._constant_steps: list[_Step] = []
        self._varying_steps: list[_Step] = []
        self._constants_by_precision: dict[int, list[Any]] = {}
        self._result_place = self._compile(expression)

    def __call__(self, *arguments: Ball) -> Ball:
        bits = flint.ctx.prec
        if bits not in self._constants_by_precision:
            constants = [None] * len(self._varies)
            _run(self._constant_steps, constants)
            self._constants_by_precision[bits] = constants
        values = self._constants_by_precision[bits].copy()
        values[: len(arguments)] = arguments
        _run(self._varying_steps, values)
        return values[self._result_place]

    def step_for(self, node: Basic) -> _Rule:
        """The function of balls that gives this node, and the nodes whose values it takes."""
        if node.is_Rational:
            return partial(arb, fmpq(node.p, node.q)), ()
        if node.is_Float:
            return partial(arb, mantissa_and_exponent(node)), ()
        if node.is_Symbol or isinstance(node, AppliedUndef):
            raise InvalidInputError(f"{brief(node)} has no value; give a number in its place")
        if hasattr(node, "_plain"):
            return operator.pos, [node._plain()]
        if node.is_Add:
            return _rule_without_cancellation(node) or _rule_for_chain(operator.add, node.args)
        if node.is_Mul:
            return _rule_for_chain(operator.mul, node.args)
        return _rule_for_function(node)

    def _compile(self, node: Basic) -> int:
        """Add the steps that this node still needs, and return the place of its value."""
        if node in self._places:
            return self._places[node]
        operation, operands = self.step_for(node)
        inputs = [self._compile(operand) for operand in operands]
        place = len(self._varies)
        varies = any(self._varies[i] for i in inputs)
        self._places[node] = place
        self._varies.append(varies)
        steps = self._varying_steps if varies else self._constant_steps
        steps.append((place, operation, inputs))
        return place


def _run(steps: list[_Step], values: list[Any]) -> None:
    """Write the result of each step to its place among the values."""
    value_at = values.__getitem__
    for place, operation, inputs in steps:
        values[place] = operation(*map(value_at, inputs))


def _rule_for_chain(join: Callable[[Ball, Ball], Ball], operands: Sequence[Basic]) -> _Rule:
    """The rule for a sum or a product."""
    if len(operands) == 2:
        return join, operands
    return lambda *values: reduce(join, values), operands


def _rule_without_cancellation(total: Expr) -> _Rule | None:
    """The rule for a sum that holds a multiple of exp(z) - 1, 1 ± erf(z) or 2 - erfc(z).

    The two terms of each can cancel in more digits than any precision has, so they are computed
    together, as expm1 or erfc.
    """
    constant, terms = total.as_coeff_add()
    if constant == 0:
        return None
    for term in terms:
        coefficient, function = term.as_coeff_Mul()
        if isinstance(function, sympy.exp) and constant == -coefficient:
            factor = coefficient
            combined = arb.expm1
            argument = function.args[0]
        elif isinstance(function, sympy.erf) and abs(constant) == abs(coefficient):
            factor = constant
            combined = erfc
            argument = -coefficient / constant * function.args[0]
        elif isinstance(function, sympy.erfc) and constant == -2 * coefficient:
            factor = -coefficient
            combined = erfc
            argument = -function.args[0]
        else:
            continue
        others = [other for other in terms if other is not term]
        return partial(_sum_with, combined), [factor, argument, *others]
    return None


def _sum_with(function: Callable[[Ball], Ball], factor: Ball, z: Ball, *others: Ball) -> Ball:
    """factor * function(z), plus the other terms."""
    return sum(others, factor * function(z))


def _rule_for_function(node: Basic) -> _Rule:
    """The rule for a node that is not a fraction, a float, a symbol, a sum or a product."""
    if isinstance(node, sympy.Piecewise):
        return _first_that_holds, [part for case in node.args for part in case.args]
    if isinstance(node, sympy.CRootOf) and node.is_real:
        polynomial = fmpz_poly([int(c) for c in reversed(node.poly.all_coeffs())])
        return partial(special_functions.polynomial_root, polynomial, node.index), ()
    name = type(node).__name__
    has_branch_argument = isinstance(node, sympy.LambertW) and len(node.args) > 1
    if name in _OPERATIONS and not has_branch_argument:
        return _OPERATIONS[name], node.args
    if isinstance(node, sympy.Function) and all(isinstance(a, Expr) for a in node.args):
        return partial(_estimate, node.func), node.args
    symbols = list(node.free_symbols)

    def substituted(*values: Expr) -> Expr:
        return node.subs(list(zip(symbols, values, strict=True)))

    return partial(_estimate, substituted), symbols


def _estimate(function: Callable[..., Expr], *arguments: Ball) -> Ball:
    """A function that Arb lacks, as the ball around two values from SymPy. It is not proven.

    The two differ in precision, so their gap shows the error. One is taken at the lower ends of
    the arguments and one at the upper ends, so the gap covers the arguments' radii too.
    """
    bits = flint.ctx.prec
    if bits > _MOST_ESTIMATED_BITS:
        raise SigsymError(
            "two precisions of mpmath do not agree on a function that Arb lacks; "
            "write it with other functions, or ask for fewer digits"
        )
    if not all(argument.is_finite() for argument in arguments):
        return NAN
    digits = bits * 3 // 10  # a bit is 0.301 of a digit
    first = _estimate_at(function, [x.lower() for x in arguments], digits)
    if not first.is_finite():
        return NAN
    second = _estimate_at(function, [x.upper() for x in arguments], digits + _CHECKING_DIGITS)
    if not second.is_finite():
        return NAN
    return first.union(second)


def _estimate_at(function: Callable[..., Expr], point: list[Ball], digits: int) -> Ball:
    """SymPy's value at a point, with a radius for its last bits, or NaN if it finds no real one."""
    try:
        value = function(*(rounded(x, digits + _GUARD_DIGITS) for x in point)).evalf(digits)
    except (ArithmeticError, ValueError, RecursionError, NoConvergence):
        return NAN
    if not (value.is_Float or value.is_zero):
        return NAN
    bits = flint.ctx.prec
    if value.is_Float:
        bits = min(bits, precision_of(value))
    relative_error = arb(2) ** (_DOUBTFUL_BITS - bits)
    return ball(value) * arb(1, relative_error)


def _first_that_holds(*cases: Any) -> Ball:
    """A `Piecewise`, from its values and conditions in turn.

    Where conditions are left open, the result holds the value of every case that may apply.
    """
    possible = []
    for value, holds in zip(cases[::2], cases[1::2], strict=True):
        if holds is not False:
            possible.append(value)
        if holds:
            return reduce(arb.union, possible)
    return NAN


def _heaviside(x: Ball, at_zero: Ball) -> Ball:
    return at_zero if x.is_zero() else (1 + x.sgn()) / 2


def _is_less(a: Ball, b: Ball) -> _Truth:
    if a < b:
        return True
    return False if a >= b else None


def _is_at_most(a: Ball, b: Ball) -> _Truth:
    if a <= b:
        return True
    return False if a > b else None


def _is_equal(a: Ball, b: Ball) -> _Truth:
    if a == b:
        return True
    return None if a.overlaps(b) else False


def _negated(condition: _Truth) -> _Truth:
    return None if condition is None else not condition


def _all_hold(*conditions: _Truth) -> _Truth:
    if False in conditions:
        return False
    return None if None in conditions else True


def _any_holds(*conditions: _Truth) -> _Truth:
    if True in conditions:
        return True
    return None if None in conditions else False


# The functions that have the same name in SymPy and in Arb.
_SAME_NAME = (
    *("exp", "expm1", "log", "log1p", "gamma", "floor"),
    *("sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "coth", "sech", "asinh", "acosh", "atanh"),
    *("erf", "erfi", "erfinv", "erfcinv"),
)
# The operation for a node, by the name of its class in SymPy.
_OPERATIONS: dict[str, _Operation] = {
    **{name: getattr(arb, name) for name in _SAME_NAME},
    **dict.fromkeys(("NaN", "Infinity", "ComplexInfinity"), lambda: NAN),
    "Pi": arb.pi,
    "Exp1": arb.const_e,
    "EulerGamma": arb.const_euler,
    "Pow": power,
    "Abs": abs,
    "sign": arb.sgn,
    "ceiling": arb.ceil,
    "Min": lambda *xs: reduce(arb.min, xs),
    "Max": lambda *xs: reduce(arb.max, xs),
    "Heaviside": _heaviside,
    "erfc": erfc,
    "LambertW": arb.lambertw,
    "Ei": arb.ei,
    "expint": lambda s, z: z.expint(s),
    "factorial": lambda x: (x + 1).gamma(),
    "loggamma": arb.lgamma,
    "uppergamma": special_functions.upper_gamma,
    "lowergamma": special_functions.lower_gamma,
    "beta": special_functions.beta,
    "betainc": special_functions.incomplete_beta,
    "betainc_regularized": special_functions.regularized_beta,
    "besseli": lambda order, z: z.bessel_i(order),
    "besselk": lambda order, z: z.bessel_k(order),
    "zeta": arb.zeta,
    "TupleArg": lambda *xs: list(xs),
    "hyper": lambda above, below, z: z.hypgeom(above, below),
    "BooleanTrue": lambda: True,
    "StrictLessThan": _is_less,
    "LessThan": _is_at_most,
    "StrictGreaterThan": lambda a, b: _is_less(b, a),
    "GreaterThan": lambda a, b: _is_at_most(b, a),
    "Equality": _is_equal,
    "Unequality": lambda a, b: _negated(_is_equal(a, b)),
    "Not": _negated,
    "BooleanFalse": lambda: False,
    "And": _all_hold,
    "Or": _any_holds,
}
