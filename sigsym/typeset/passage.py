"""One step, laid out as LaTeX or as plain text: its caption, its rules and what stands below."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

import sympy
from sympy import Basic
from sympy.core.symbol import Str

from sigsym.typeset.difference_table import latex_blocks, text_blocks
from sigsym.typeset.environments import ALLOW_BREAK
from sigsym.typeset.formula_latex import formula_pieces
from sigsym.typeset.formula_text import formula_text
from sigsym.typeset.grid import Formula, Grid
from sigsym.typeset.layout import aligned_lines, plain_lines
from sigsym.typeset.steps import BETWEEN_RULES, DIFFERENCES, TABLE, WORDS, Note, spelling_of
from sigsym.typeset.value_latex import LatexValuePrinter
from sigsym.typeset.value_printer import Pieces, SymbolLabels, ValuePrinter
from sigsym.typeset.value_text import TextValuePrinter
from sigsym.typeset.width import LINE


class Passage(ABC):
    """A step that is ready to be placed in a document.

    Below its caption and `rules` it displays at most one thing: the `lines` of an equation, the
    `blocks` of a difference table, or a table with headings, which is its `grid`.
    """

    def __init__(self, note: Note, printer: ValuePrinter) -> None:
        self.note = note
        self.printer = printer
        self.omitted = note.omitted
        self.rules = [self._formula(rule) for rule in note.rule.split(BETWEEN_RULES) if rule]
        self.lines: list[str] = []
        self.blocks: list[str] = []
        self.grid: Grid | None = None
        if note.omitted or note.form == WORDS:
            return
        if note.form == TABLE:
            self.grid = self._table()
        elif note.form == DIFFERENCES and not note.name:
            self._lay_out_differences(note.value)
        else:
            self.lines = self._equation(self._formula(note.name), note.value)

    @property
    def has_display(self) -> bool:
        """Whether anything stands below the caption."""
        return bool(self.lines or self.blocks or self.grid)

    @property
    def remark(self) -> str:
        """The sentence that says what is left out, or empty text if nothing is."""
        if self.omitted:
            return f"Too large to show: {self.omitted}."
        if self.printer.is_shortened:
            return "Too large to show in full, so shortened."
        return ""

    @abstractmethod
    def _formula(self, stored: str) -> Pieces:
        """One of the step's stored formulas."""

    @abstractmethod
    def _heading(self, stored: str) -> str:
        """A stored formula as a cell in the header of a `Grid`."""

    @abstractmethod
    def _equation_lines(self, name: Pieces, terms: list[Pieces]) -> list[str]:
        """The lines of name = terms."""

    @abstractmethod
    def _difference_blocks(self, columns: list[list[str]]) -> list[str]:
        """The blocks of a difference table. There are none if a column is wider than a line."""

    def _equation(self, name: Pieces, value: Basic) -> list[str]:
        if isinstance(value, sympy.Eq) and not any(name):
            name = self.printer.pieces(value.lhs)
            value = value.rhs
        return self._equation_lines(name, self.printer.terms(value))

    def _lay_out_differences(self, columns: sympy.Tuple) -> None:
        written = [[self.printer.line(entry) for entry in column] for column in columns]
        self.blocks = self._difference_blocks(written)
        if not self.blocks:
            self._lay_out_wide_differences(columns)

    def _lay_out_wide_differences(self, columns: sympy.Tuple) -> None:
        self.omitted = f"a table of {len(columns)} wide columns"

    def _table(self) -> Grid:
        rows = [[self._heading(heading) for heading in self.note.headings]]
        for row in self.printer.kept(self.note.value):
            if row is None:
                rows.append(["..."] * len(self.note.headings))
            else:
                rows.append([cell.name if isinstance(cell, Str) else cell for cell in row])
        return Grid(rows, self.note.variables, self.printer.labels, self.printer.spelling)


class TextPassage(Passage):
    """A step as plain text. Values with more than `most` parts are shortened."""

    printer: TextValuePrinter

    def __init__(self, note: Note, labels: SymbolLabels, most: int) -> None:
        spelling = spelling_of(note.letters, {}, TextValuePrinter())
        super().__init__(note, TextValuePrinter(most, note.variables, labels, spelling))

    def _formula(self, stored: str) -> Pieces:
        return [formula_text(stored, self.note.given, self.printer)]

    def _heading(self, stored: str) -> str:
        return formula_text(stored, self.note.given, self.printer)

    def _equation_lines(self, name: Pieces, terms: list[Pieces]) -> list[str]:
        return plain_lines("".join(name), terms)

    def _difference_blocks(self, columns: list[list[str]]) -> list[str]:
        return text_blocks(columns)


class LatexPassage(Passage):
    """A step as LaTeX, on lines of `room` points and with some letters `renamed`.

    Each part of its `caption` is either text, not yet escaped, or the pieces of a formula.
    """

    printer: LatexValuePrinter

    def __init__(
        self,
        note: Note,
        labels: SymbolLabels,
        most: int,
        renamed: Mapping[str, str] | None = None,
        room: float = LINE,
    ) -> None:
        self.most = most
        self.room = room
        spelling = spelling_of(note.letters, renamed or {}, LatexValuePrinter())
        super().__init__(note, LatexValuePrinter(most, note.variables, labels, spelling, room))
        # A step that version 0.1.0 stored has no wording, and no formula in its caption.
        wording = note.wording or (note.caption,)
        self.caption: list[str | Pieces] = list(wording)
        self.caption[1::2] = [self._formula(stored) for stored in wording[1::2]]

    def _formula(self, stored: str) -> Pieces:
        return formula_pieces(stored, self.note.given, self.printer)

    def _heading(self, stored: str) -> str:
        # A heading shares the line with the first column, so it has half the room.
        printer = LatexValuePrinter(
            self.most, (), self.printer.labels, self.printer.spelling, self.room / 2
        )
        return Formula(ALLOW_BREAK.join(formula_pieces(stored, self.note.given, printer)))

    def _equation_lines(self, name: Pieces, terms: list[Pieces]) -> list[str]:
        return aligned_lines(name, terms, self.room)

    def _difference_blocks(self, columns: list[list[str]]) -> list[str]:
        return latex_blocks(columns, self.room)

    def _lay_out_wide_differences(self, columns: sympy.Tuple) -> None:
        """List each column as a vector, unless that takes more terms than two equations may."""
        term_count = sum(len(self.printer.terms(entry)) for column in columns for entry in column)
        if term_count > 2 * self.most:
            super()._lay_out_wide_differences(columns)
            return
        for k, column in enumerate(columns):
            title = "first column" if k == 0 else "next column"
            self.lines.append(rf"&\text{{{title}}}{{:}}")
            self.lines += self._equation_lines([], self.printer.terms(column))
