"""A table with a header, as LaTeX, Markdown or plain text."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import sympy

from sigsym.core.escape import markdown_text, one_line
from sigsym.typeset.environments import ALLOW_BREAK, array
from sigsym.typeset.formula_text import plain
from sigsym.typeset.layout import filled, inner_terms
from sigsym.typeset.letters import Spelling
from sigsym.typeset.shortening import FOR_PRINT
from sigsym.typeset.tabular import Cell
from sigsym.typeset.value_latex import LatexValuePrinter
from sigsym.typeset.value_printer import SymbolLabels
from sigsym.typeset.value_text import TextValuePrinter
from sigsym.typeset.width import LINE, width

# What a cell holds: text, a `Formula`, a SymPy value, or a tuple of values.
Content: TypeAlias = str | sympy.Basic | tuple[sympy.Basic, ...]

# A cell has no indent, so it gets back this many points of the margin that the printer keeps.
_UNUSED_MARGIN = 15


class Formula(str):
    """A cell that holds our own LaTeX, and not a user's text."""


class Grid(NamedTuple):
    """Rows of cells, of which the first is the header. The other fields are a `ValuePrinter`'s."""

    rows: Sequence[Sequence[Content]]
    variables: tuple[sympy.Symbol, ...] = ()
    labels: SymbolLabels | None = None
    spelling: Spelling | None = None

    def as_array(self, most: int | None) -> str:
        """The table as one formula, as notebooks show it."""
        printer = self._latex_printer(most)
        rows = [[_math_cell(content, printer) for content in row] for row in self.rows]
        return array("l|" + "c" * (len(rows[0]) - 1), rows, has_header=True)

    def cells(self, room: float) -> list[list[Cell]]:
        """The cells for a tabular, in pieces of which two fit side by side in `room` points."""
        printer = self._latex_printer(FOR_PRINT, room / 2 + _UNUSED_MARGIN)
        return [[_tabular_cell(content, printer) for content in row] for row in self.rows]

    def as_markdown(self) -> str:
        """The table as Markdown, with its mathematics between dollar signs."""
        printer = self._latex_printer(FOR_PRINT)
        rows = [[_markdown_cell(content, printer) for content in row] for row in self.rows]
        header, *body = ("| " + " | ".join(row) + " |" for row in rows)
        rule = "|" + "---|" * len(rows[0])
        return "\n".join([header, rule, *body]) + "\n"

    def as_text(self, most: int | None) -> str:
        """The table as plain text, with each column aligned on the left."""
        printer = TextValuePrinter(most, self.variables, self.labels, self.spelling)
        rows = [[_text_cell(content, printer) for content in row] for row in self.rows]
        sizes = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, sizes)).rstrip() for row in rows)

    def _latex_printer(self, most: int | None, room: float = LINE) -> LatexValuePrinter:
        return LatexValuePrinter(most, self.variables, self.labels, self.spelling, room)


def _math_cell(content: Content, printer: LatexValuePrinter) -> str:
    if isinstance(content, Formula):
        return content.replace(ALLOW_BREAK, "")
    if isinstance(content, str):
        return "".join(printer.text(content))
    return printer.line(content)


def _tabular_cell(content: Content, printer: LatexValuePrinter) -> Cell:
    if isinstance(content, Formula):
        return Cell.of_math(content.split(ALLOW_BREAK))
    if isinstance(content, str):
        return Cell.of_text(content)
    pieces = []
    for term in inner_terms(printer.pieces(content)):
        pieces += filled([term], printer.widest_piece, width)
    return Cell.of_math(pieces)


def _markdown_cell(content: Content, printer: LatexValuePrinter) -> str:
    if isinstance(content, str) and not isinstance(content, Formula):
        return markdown_text(content)
    # A line break would end the row, and a bar would end the cell.
    latex = _math_cell(content, printer).replace("\n", " ")
    latex = latex.replace(r"\|", r"\Vert ").replace("|", r"\vert ")
    return f"${latex.strip()}$"


def _text_cell(content: Content, printer: TextValuePrinter) -> str:
    if isinstance(content, Formula):
        return plain(content)
    if isinstance(content, str):
        return one_line(content)
    return printer.line(content)
