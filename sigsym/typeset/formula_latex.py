"""Writes a stored formula as LaTeX, in pieces between which a line may break."""

import re
from collections.abc import Sequence

from sympy import Basic

from sigsym.typeset.environments import ALLOW_BREAK
from sigsym.typeset.formula import DOT
from sigsym.typeset.layout import filled
from sigsym.typeset.letters import PLACEHOLDER
from sigsym.typeset.value_latex import LatexValuePrinter
from sigsym.typeset.value_printer import Pieces
from sigsym.typeset.width import width

# A formula has no sign or bracket beside it, so it may be this many points wider than a piece.
_EXTRA_ROOM = 30
_TOKEN = re.compile(
    r"\\left\b|\\right\b|\\begin|\\end|\\allowbreak | \\cdot |\\.| [-+=] |.", re.DOTALL
)
_OPENING = ("{", r"\left", r"\begin")
_CLOSING = ("}", r"\right", r"\end")
# Outside all groups, a line may break before one of these.
_BREAKS = (" + ", " - ", " = ", r"\,", DOT, ALLOW_BREAK)


def formula_pieces(formula: str, given: Sequence[Basic], printer: LatexValuePrinter) -> Pieces:
    """A stored formula with the `given` values in their places: in one piece, if it fits a line."""

    def value_latex(placeholder: re.Match[str]) -> str:
        pieces = printer.operand(given[int(placeholder[1])])
        before = placeholder.string[: placeholder.start()]
        is_in_group = before.count("{") != before.count("}")
        return _cut_short(pieces, printer) if is_in_group else ALLOW_BREAK.join(pieces)

    latex = PLACEHOLDER.sub(value_latex, printer.spelling.spell(formula))
    if width(latex) <= printer.widest_piece + _EXTRA_ROOM:
        return [latex.replace(ALLOW_BREAK, "")]
    return _broken(latex)


def _cut_short(pieces: Pieces, printer: LatexValuePrinter) -> str:
    """As much of a value as fits half a line. This is for an index, in which nothing can break."""
    first, *rest = filled([pieces], printer.widest_piece / 2, width)
    if not rest:
        return first
    printer.is_shortened = True
    return first + printer.DOTS


def _broken(latex: str) -> Pieces:
    pieces = [""]
    depth = 0
    for token in _TOKEN.findall(latex):
        if token in _OPENING:
            depth += 1
        elif token in _CLOSING:
            depth -= 1
        elif depth == 0 and token in _BREAKS:
            pieces.append("")
        if token != ALLOW_BREAK:
            pieces[-1] += token
    return pieces
