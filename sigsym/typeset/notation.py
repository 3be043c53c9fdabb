"""Writes any SymPy value in pieces between which a line may break.

What fits a line is left to SymPy's printer. What does not is taken apart: a function into its
arguments, a matrix into its rows.
"""

import re
from collections.abc import Sequence
from typing import Any

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.core.symbol import Str
from sympy.printing.latex import LatexPrinter

from sigsym._stored import HOMES
from sigsym.core.escape import latex_text, one_line
from sigsym.core.labels import label_latex, variable_latex
from sigsym.typeset.letters import marked
from sigsym.typeset.sums import Sums, Term

FOR_PRINT, FOR_SCREEN = 300, 40
_MOST_MATRIX_ROWS = 24
_RELATIONS = {"==": "=", "!=": r"\neq", "<=": r"\leq", ">=": r"\geq"}
_JOINTS = {sympy.And: r" \wedge ", sympy.Or: r" \vee ", sympy.Union: r" \cup ", sympy.MatAdd: " + "}
_SIMPLE_NAME = re.compile(r"[^\W_]+(_[^\W_]+|_\{\w+\})?|\\[a-z]+")


class Notation(Sums):
    """Vectors, relations, matrices and text, besides sums."""

    def terms(self, value: Any) -> list[Term]:
        """The entries of a vector, the terms of a sum, or those of both sides of a relation."""
        if isinstance(value, tuple | sympy.Tuple):
            return self._listed(value)
        if isinstance(value, sympy.FiniteSet):
            entries = sorted(value.args, key=sympy.default_sort_key)
            return self._listed(entries, (r"\{", r"\}") if self.is_latex else ("{", "}"))
        if isinstance(value, Relational):
            sign = value.rel_op if self.is_latex or value.rel_op == "==" else ""
            (first, *rest), *others = self.terms(value.rhs)
            joint = f" {_RELATIONS.get(sign, value.rel_op)} "
            return [*self.terms(value.lhs), [joint + first, *rest], *others]
        if isinstance(value, sympy.MatrixBase):
            return self._matrix(value)
        if isinstance(value, Str) or value is sympy.true or value is sympy.false:
            return [self.text(value.name if isinstance(value, Str) else str(value))]
        if isinstance(value, Expr) and not value.is_Matrix and value is not sympy.nan:
            return super().terms(value)
        return [self._other(value)]

    def operand(self, value: Any) -> Term:
        """A user's label or value, as it stands in a formula."""
        if isinstance(value, Str) and self.is_latex and len(value.name) == 1:
            return [label_latex(value.name)]
        pieces = self.pieces(value)
        is_whole = not isinstance(value, Expr) or value.is_Symbol or "".join(pieces).isdigit()
        return pieces if is_whole else self._bracketed(pieces)

    def text(self, text: str) -> Term:
        """A user's text, in words or even parts of words if it is long."""
        if not self.is_latex:
            return [one_line(text)]
        if self._fits(whole := latex_text(text)):
            return [whole]
        pieces: list[str] = []
        for word in re.findall(r"\S+\s*", text):
            pieces += [word] if self._fits(latex_text(word)) else word
        return [latex_text(piece) for piece in pieces] or [latex_text(" ")]

    def symbol(self, symbol: sympy.Symbol) -> Term:
        name, spell = symbol.name, self.spelling.spell
        if not self.is_latex:
            return [one_line(name)]
        if self._is_ours(symbol):
            return [spell(marked(self.spelling.ours[name]))]
        # Our own letter leads a state variable such as x_1, and a symbol such as q({1}).
        is_led = symbol in self.labels or type(symbol).__name__ in HOMES
        if symbol in self.labels:
            whole = variable_latex(self.labels[symbol])
        elif hasattr(symbol, "_latex") or _SIMPLE_NAME.fullmatch(name):
            whole = sympy.latex(symbol) if name.isascii() or len(name) > 2 else latex_text(name)
        else:
            whole = latex_text(name)
        lead = ""
        if is_led and re.match("[a-z][_(]", whole):
            lead = spell(f"«{whole[0]}»{whole[1]}")[:-1]
            whole, name = lead + whole[1:], name[1:]
        return [whole] if self._fits(whole) else [lead] * bool(lead) + self.text(name)

    def _listed(self, values: Sequence[Any], ends: tuple[str, str] | None = None) -> list[Term]:
        entries = [[self.dots] if e is None else self.pieces(e) for e in self.kept(values)]
        entries = entries or [[""]]
        for entry in entries[:-1]:
            entry[-1] += ", "
        opening, closing = ends or self._brackets([piece for entry in entries for piece in entry])
        entries[0][0] = opening + entries[0][0]
        entries[-1][-1] += closing
        return entries

    def _matrix(self, matrix: sympy.MatrixBase) -> list[Term]:
        if self.most and len(matrix) > 4 * self.most:
            return [self._summary(f"a {matrix.rows} by {matrix.cols} matrix")]
        rows = [tuple(row) for row in matrix.tolist()]
        if self.is_latex and 0 < len(rows) <= _MOST_MATRIX_ROWS and matrix.cols:
            cells = [[self.line(entry) for entry in row] for row in rows]
            if self._fits(whole := rf"\left({array('c' * matrix.cols, cells)}\right)"):
                return [[whole]]
        return [[row] if self._fits(row := "".join(t)) else t for t in self._listed(rows)]

    def _other(self, value: Any) -> Term:
        if isinstance(value, sympy.Symbol) or self._is_numbered_state(value):
            return self.symbol(value)
        if value.is_Pow and value.exp.is_Integer and value.exp > 0:
            base = value.base
            is_plain = base.is_Symbol or base.is_Add or base.is_Indexed
            if is_plain or (self.is_latex and isinstance(base, AppliedUndef)):
                return self._raised(self._factor(base), str(value.exp))
        if isinstance(value, sympy.betainc_regularized) and value.args[2] == 0:
            a, b, _, x = map(self.line, value.args)
            start = self.spelling.spell(f"«I»_{{{x}}}") if self.is_latex else f"I_{x}"
            return [f"{start}({a},{b})"]
        if isinstance(value, sympy.MatMul | sympy.MatPow):  # SymPy's printers would multiply out
            return self._parts(value)
        if not self.is_latex:
            return [one_line(str(value))]
        if value.is_Float and value.is_finite:
            number, dot, power = sympy.latex(value).partition(r" \cdot")
            return self._digits(number) + [dot + power] * bool(dot)
        if isinstance(value, AppliedUndef):  # SymPy's order reads better here: h(n - 1)
            arguments = ", ".join(map(_SymPyLatex(self).doprint, value.args))
            whole = self._function(value) + "".join(self._bracketed([arguments]))
            return [whole] if self._fits(whole) else self._parts(value)
        if isinstance(value, sympy.Integral | sympy.Sum | sympy.Product):
            return self._parts(value)
        whole = _SymPyLatex(self).doprint(value)
        return [whole] if self._fits(whole) else self._parts(value)

    def _is_numbered_state(self, value: Any) -> bool:
        """Whether this is a component's x[1], which is set and renamed as x_1 is."""
        return isinstance(value, sympy.Indexed) and type(self.labels.get(value)) is int

    def _parts(self, value: Any) -> Term:
        """A value that is taken apart, since it is wide or may hold our letters."""
        if isinstance(value, sympy.Integral | sympy.Sum | sympy.Product):
            return self._big_operator(value)
        if isinstance(value, sympy.Piecewise):
            cases = []
            for case, condition in value.args:
                words = [r"\text{ otherwise}"]
                if condition is not sympy.true:
                    words = [r"\text{ if }", *self.pieces(condition), r";\ "]
                cases += self.pieces(case) + words
            return self._bracketed(cases)
        if value.is_Pow or isinstance(value, sympy.MatPow):
            base, power = self.pieces(value.base), self.pieces(value.exp)
            base = base if value.base.is_Matrix and not value.base.is_Add else self._bracketed(base)
            if not self.is_latex:
                return self._raised(base, "".join(self.operand(value.exp)))
            if (value.exp.is_Atom and len(power[0]) < 3) or self._fits(base[-1] + "".join(power)):
                return self._raised(base, "".join(power))
            return [*base, r"\mathbin{\hat{\ }}", *self._bracketed(power)]
        if type(value) in _JOINTS or isinstance(value, sympy.MatMul):
            parts = [self.operand(a) if a.is_Add else self.pieces(a) for a in value.args]
            parts = [
                self._bracketed(part) if type(arg) in _JOINTS else part
                for arg, part in zip(value.args, parts, strict=True)
            ]
            joint = _JOINTS.get(type(value), self.times)
            return parts[0] + [p for first, *rest in parts[1:] for p in (joint + first, *rest)]
        if isinstance(value, sympy.Interval):
            ends = "[("[bool(value.left_open)], "])"[bool(value.right_open)]
            return [piece for term in self._listed(value.args[:2], ends) for piece in term]
        if isinstance(value, sympy.Function | sympy.Min | sympy.Max | sympy.CRootOf):
            first, *rest = self.pieces(value.args)
            return [self._function(value) + first, *rest]
        return (
            self._summary("a long expression") if self.most else [_SymPyLatex(self).doprint(value)]
        )

    def _function(self, call: Expr) -> str:
        name = type(call).__name__
        if name in self.spelling.ours:
            return self.spelling.spell(marked(self.spelling.ours[name]))
        if isinstance(call, AppliedUndef):
            return "".join(self.symbol(sympy.Symbol(name)))
        return rf"\operatorname{{{name.replace('_', '-')}}}"

    def _big_operator(self, value: Any) -> Term:
        pieces = self.pieces(value.function)
        if value.function.is_Add or pieces[0].startswith("-"):
            pieces = self._bracketed(pieces)
        for variable, *ends in value.limits:
            index, (low, high) = self.line(variable), [*map(self.line, ends), "", ""][:2]
            if isinstance(value, sympy.Integral):
                sign, pieces = r"\int", [*pieces[:-1], pieces[-1] + rf"\,d{index}"]
            else:
                sign, low = r"\sum" if isinstance(value, sympy.Sum) else r"\prod", f"{index}={low}"
            sign += f"_{{{low}}}^{{{high}}} " if ends else " "
            if not self._fits(sign):
                return self._summary("a long expression")
            pieces = [sign, *pieces]
        return pieces

    def _raised(self, base: Term, power: str) -> Term:
        *first, last = base
        if not self.is_latex:
            return [*first, f"{last}^{power}"]
        is_raised = re.search(r"\^|'", last) and not last.endswith(")")
        return [*first, (f"{{{last}}}" if is_raised else last) + f"^{{{power}}}"]


class _SymPyLatex(LatexPrinter):
    """SymPy's LaTeX, with a notation's way to write symbols, undefined functions and text."""

    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self.notation = notation

    def _print(self, expr: Any, **options: Any) -> str:
        if not isinstance(expr, sympy.Symbol | AppliedUndef | Str):
            return super()._print(expr, **options)
        latex = self.notation.line(expr)
        return f"{latex}^{{{options['exp']}}}" if options.get("exp") else latex

    def _print_Derivative(self, slope: sympy.Derivative) -> str:
        f = slope.expr
        if not (isinstance(f, AppliedUndef) and f.args == tuple(set(slope.variables))):
            return super()._print_Derivative(slope)
        name, primes = self.notation._function(f), "'" * slope.derivative_count
        return f"{{{name}}}{primes}{self.notation.line(f.args)}"


def array(shape: str, rows: Sequence[Sequence[str]], has_header: bool = False) -> str:
    """A LaTeX array."""
    # After the end of a row, LaTeX would take a square bracket for an option.
    lines = [re.sub(r"^(?=[\[*])", "{}", " & ".join(row)) for row in rows]
    if has_header and len(lines) > 1:
        lines[1] = r"\hline " + lines[1]
    return f"\\begin{{array}}{{{shape}}}\n" + " \\\\\n".join(lines) + "\n\\end{array}"
