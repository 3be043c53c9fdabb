"""SymPy expressions as functions of balls. Use them under `balls.precision`."""

import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import flint
import sympy
from flint import arb, fmpq, fmpz_poly
from mpmath.libmp import NoConvergence
from sympy import Basic, Expr

from sigsym.core.balls import Ball, rounded
from sigsym.core.errors import InvalidInputError, SigsymError, brief
from sigsym.core.sympy_internals import mantissa_and_exponent, precision_of

NAN = arb("nan")
# SymPy's own evaluation of a sum or an integral takes very long beyond this.
_MOST_ESTIMATED_BITS = 2**11
# Above this order, Arb can take a second over an incomplete gamma or beta function and find no
# digit, so their series of positive terms are summed here.
_LARGE_ORDER = 20
_MOST_SERIES_TERMS = 10**6
# The least factor by which the terms of an asymptotic series must fall.
_FAR = 8


def ball(value: Expr) -> Ball:
    """A real number as a ball at the working precision."""
    return arb(fmpq(value.p, value.q)) if value.is_Rational else BallFunction(value, ())()


class BallFunction:
    """An expression as a function of some symbols.

    It is a list of steps, one for each different subexpression. Those without the symbols are
    run once for each precision. A class of ours takes part by a method `_plain`, which gives an
    equal expression of SymPy's classes.
    """

    def __init__(self, expression: Expr, symbols: Sequence[sympy.Symbol]) -> None:
        self.places: dict[Basic, int] = {symbol: i for i, symbol in enumerate(symbols)}
        self.varies = [True] * len(symbols)
        self.fixed_steps: list[tuple[int, Callable[..., Any], list[int]]] = []
        self.steps: list[tuple[int, Callable[..., Any], list[int]]] = []
        self.constants: dict[int, list[Any]] = {}
        self.result = self._place(expression)

    def __call__(self, *arguments: Ball) -> Ball:
        bits = flint.ctx.prec
        if bits not in self.constants:
            self.constants[bits] = _run(self.fixed_steps, [None] * len(self.varies))
        values = self.constants[bits].copy()
        values[: len(arguments)] = arguments
        return _run(self.steps, values)[self.result]

    def step_for(self, node: Basic) -> tuple[Callable[..., Any], Sequence[Basic]]:
        """The function of balls that gives this node, and the nodes that it takes."""
        return _step(node)

    def _place(self, node: Basic) -> int:
        if node not in self.places:
            function, arguments = self.step_for(node)
            inputs = [self._place(argument) for argument in arguments]
            place = self.places[node] = len(self.varies)
            self.varies.append(any(self.varies[i] for i in inputs))
            (self.steps if self.varies[place] else self.fixed_steps).append(
                (place, function, inputs)
            )
        return self.places[node]


def _run(steps: list[tuple[int, Callable[..., Any], list[int]]], values: list[Any]) -> list[Any]:
    value = values.__getitem__
    for place, function, inputs in steps:
        values[place] = function(*map(value, inputs))
    return values


def _step(node: Any) -> tuple[Callable[..., Any], Sequence[Basic]]:
    """The function of balls that gives this node, and the nodes that it takes."""
    name = type(node).__name__
    if node.is_Rational:
        return partial(arb, fmpq(node.p, node.q)), ()
    if node.is_Float:
        return partial(arb, mantissa_and_exponent(node)), ()
    if node.is_Symbol or isinstance(node, sympy.core.function.AppliedUndef):
        raise InvalidInputError(f"{brief(node)} has no value; give a number in its place")
    if hasattr(node, "_plain"):
        return operator.pos, [node._plain()]
    if node.is_Add and (tail := _as_tail(node)):
        return tail
    if node.is_Add or node.is_Mul:
        join = operator.add if node.is_Add else operator.mul
        return (join if len(node.args) == 2 else lambda *parts: reduce(join, parts)), node.args
    if name == "Piecewise":
        return _first_that_holds, [part for case in node.args for part in case.args]
    if name == "ComplexRootOf" and node.is_real:
        polynomial = fmpz_poly([int(c) for c in reversed(node.poly.all_coeffs())])
        return partial(_real_root, polynomial, node.index), ()
    if name in _FUNCTIONS and (name != "LambertW" or len(node.args) == 1):
        return _FUNCTIONS[name], node.args
    if isinstance(node, sympy.Function) and all(isinstance(a, Expr) for a in node.args):
        return partial(_estimate, node.func), node.args
    symbols = list(node.free_symbols)
    return partial(_estimate, lambda *xs: node.subs(list(zip(symbols, xs, strict=True)))), symbols


def _as_tail(total: Expr) -> tuple[Callable[..., Ball], list[Expr]] | None:
    """The step for a sum that holds exp(z) - 1, 1 ± erf(z) or 2 - erfc(z), which cancel."""
    constant, terms = total.as_coeff_add()
    for term in terms if constant != 0 else ():
        c, f = term.as_coeff_Mul()
        if isinstance(f, sympy.exp) and constant == -c:
            factor, tail, z = c, arb.expm1, f.args[0]
        elif isinstance(f, sympy.erf) and abs(c) == abs(constant):
            factor, tail, z = constant, _erfc, -c / constant * f.args[0]
        elif isinstance(f, sympy.erfc) and constant == -2 * c:
            factor, tail, z = -c, _erfc, -f.args[0]
        else:
            continue
        others = [other for other in terms if other is not term]
        return partial(_tail_sum, tail), [factor, z, *others]
    return None


def _tail_sum(tail: Callable[[Ball], Ball], factor: Ball, z: Ball, *others: Ball) -> Ball:
    return sum(others, factor * tail(z))


def _estimate(function: Callable[..., Expr], *arguments: Ball) -> Ball:
    """Where Arb lacks a function: mpmath's values at two precisions, which must agree.

    They are taken at the two ends of the arguments, so that their gap covers those radii too.
    """
    bits = flint.ctx.prec
    if bits > _MOST_ESTIMATED_BITS:
        raise SigsymError(
            "two precisions of mpmath do not agree on a function that Arb lacks; "
            "write it with other functions, or ask for fewer digits"
        )
    if not all(argument.is_finite() for argument in arguments):
        return NAN
    values = []
    for end, digits in (arb.lower, bits * 3 // 10), (arb.upper, bits * 3 // 10 + 10):
        try:
            value = function(*(rounded(end(x), digits + 5) for x in arguments)).evalf(digits)
        except (ArithmeticError, ValueError, RecursionError, NoConvergence):
            return NAN
        if not (value.is_Float or value.is_zero):
            return NAN
        trusted = min(precision_of(value) if value.is_Float else bits, bits) - 8
        values.append(ball(value) * arb(1, arb(2) ** -trusted))
    return values[0].union(values[1])


def power(base: Ball, exponent: Ball) -> Ball:
    """base^exponent. Arb's own gives up on a ball around 0."""
    value = base**exponent
    if value.is_finite() or not (base.is_finite() and base.contains(0) and exponent > 0):
        return value
    return arb(0, (base.abs_upper() ** exponent).abs_upper())


def _erfc(z: Ball) -> Ball:
    """Far out, Arb's own gives only a bound."""
    is_far = z > 0 and z * z > _FAR * (flint.ctx.prec + 1)
    return _upper_gamma(arb(0.5), z * z) / arb.pi().sqrt() if is_far else z.erfc()


def _upper_gamma(s: Ball, z: Ball) -> Ball:
    """Far out, Arb's own may never finish. There it is z^(s-1) exp(-z) (1 + (s - 1)/z + ...).

    By parts, the rest is the next term times a series for a lower order, which is at most 8/7.
    """
    if not z > _FAR * (flint.ctx.prec + abs(s)):
        return z.gamma_upper(s)
    total, term, small = arb(0), arb(1), arb((1, -flint.ctx.prec))
    for k in range(1, flint.ctx.prec):
        total += term
        term *= (s - k) / z
        if not term.abs_upper() > small:
            break
    return z ** (s - 1) * (-z).exp() * (total + arb(0, 2 * term.abs_upper()))


def _lower_gamma(s: Ball, z: Ball) -> Ball:
    if not s > _LARGE_ORDER:
        return z.gamma_lower(s)
    if not z < s - 3 * s.sqrt():
        return s.gamma() - _upper_gamma(s, z)
    return power(z, s) * (-z).exp() / s * _series(lambda k: z / (s + k))


def _regularized_beta(a: Ball, b: Ball, start: Ball, end: Ball) -> Ball:
    def lower(a: Ball, b: Ball, x: Ball) -> Ball:
        if not (a > _LARGE_ORDER and b > _LARGE_ORDER and x < 0.99):
            return x.beta_lower(a, b, regularized=1)
        front, c = power(x, a) * (1 - x) ** b / (a * _beta(a, b)), a + b - 1
        return front * _series(lambda k: x * (c + k) / (a + k))

    def up_to(x: Ball) -> Ball:
        return 1 - lower(b, a, 1 - x) if x * (a + b) > a else lower(a, b, x)

    return up_to(end) if start.is_zero() else up_to(end) - up_to(start)


def _series(ratio: Callable[[int], Ball]) -> Ball:
    """1 + r(1) + r(1) r(2) + ..., for falling ratios below 1, so that the rest is geometric."""
    total = term = arb(1)
    small = arb((1, -flint.ctx.prec))
    for k in range(1, _MOST_SERIES_TERMS):
        term *= ratio(k)
        total += term
        if not term.abs_upper() > small:
            break
    last = ratio(k + 1)
    return total + arb(0, (term / (1 - last)).abs_upper()) if last < 1 else NAN


def _beta(a: Ball, b: Ball) -> Ball:
    return a.gamma() * b.gamma() * (a + b).rgamma()


def _real_root(polynomial: Any, index: int) -> Ball:
    roots = [root.real for root, _ in polynomial.complex_roots() if root.imag.is_zero()]
    return +sorted(roots, key=arb.mid)[index]


def _is_less(a: Ball, b: Ball, or_equal: bool) -> bool | None:
    """None where the balls leave it open."""
    if or_equal:
        return True if a <= b else False if a > b else None
    return True if a < b else False if a >= b else None


def _first_that_holds(*cases: Any) -> Ball:
    possible = []
    for value, holds in zip(cases[::2], cases[1::2], strict=True):
        if holds is not False:
            possible.append(value)
        if holds:
            return reduce(arb.union, possible)
    return NAN


_SAME_NAME = "exp expm1 log log1p sin cos tan cot sec csc asin acos atan sinh cosh tanh coth sech"
_SAME_NAME += " asinh acosh atanh erf erfi erfinv erfcinv gamma floor"
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(arb, name) for name in _SAME_NAME.split()},
    "Pow": power,
    "erfc": _erfc,
    "Pi": arb.pi,
    "Exp1": arb.const_e,
    "EulerGamma": arb.const_euler,
    "Abs": abs,
    "sign": arb.sgn,
    "ceiling": arb.ceil,
    "Min": lambda *xs: reduce(arb.min, xs),
    "Max": lambda *xs: reduce(arb.max, xs),
    "Heaviside": lambda x, at_zero: at_zero if x.is_zero() else (1 + x.sgn()) / 2,
    "LambertW": arb.lambertw,
    "Ei": arb.ei,
    "expint": lambda s, z: z.expint(s),
    "factorial": lambda x: (x + 1).gamma(),
    "loggamma": arb.lgamma,
    "uppergamma": _upper_gamma,
    "lowergamma": _lower_gamma,
    "beta": _beta,
    "betainc": lambda a, b, start, end: _beta(a, b) * _regularized_beta(a, b, start, end),
    "betainc_regularized": _regularized_beta,
    "besseli": lambda order, z: z.bessel_i(order),
    "besselk": lambda order, z: z.bessel_k(order),
    "zeta": arb.zeta,
    "TupleArg": lambda *xs: list(xs),
    "hyper": lambda above, below, z: z.hypgeom(above, below),
    "BooleanTrue": lambda: True,
    "StrictLessThan": lambda a, b: _is_less(a, b, False),
    "LessThan": lambda a, b: _is_less(a, b, True),
    "StrictGreaterThan": lambda a, b: _is_less(b, a, False),
    "GreaterThan": lambda a, b: _is_less(b, a, True),
    "Equality": lambda a, b: True if a == b else None if a.overlaps(b) else False,
    "And": lambda *xs: False if False in xs else None if None in xs else True,
    "Or": lambda *xs: True if True in xs else None if None in xs else False,
}
