"""A list of steps as LaTeX, Markdown or plain text.

Where `title` is empty there is only one step, which is shown without a number.
"""

import re
import textwrap
from collections.abc import Sequence

from sigsym.core.escape import for_pdflatex, latex_prose, latex_text, markdown_text
from sigsym.typeset.environments import align
from sigsym.typeset.letters import Spelling
from sigsym.typeset.passage import LatexPassage, TextPassage
from sigsym.typeset.shortening import FOR_PRINT, FOR_SCREEN
from sigsym.typeset.steps import Note
from sigsym.typeset.style import Style
from sigsym.typeset.tabular import STRETCH, running_latex, tabulars
from sigsym.typeset.value_printer import Pieces, SymbolLabels

_SOURCE = "Numbers refer to J.-L. Marichal, arXiv:1312.7456."
# A reference that starts in one of these ways names no author, and is a place in that paper.
_IN_THE_PAPER = re.compile(r"Eqs?\.|Section|Example|Algorithm|Proposition|Theorem|Definition")
# The points that the number of an equation takes from its line.
_EQUATION_NUMBER = 35
# Pages may break inside a long display, but not inside the caption above it.
_OPENING = r"\begingroup\raggedright\allowdisplaybreaks\interlinepenalty=10000"
_CLOSING = r"\par\endgroup"
_TEXT_INDENT = "   "


def as_latex(title: str, notes: Sequence[Note], labels: SymbolLabels, style: Style) -> str:
    """Paragraphs and displays that need only amsmath and amssymb."""
    source = _source(notes) if style.references else ""
    parts = [_OPENING, rf"\noindent\textbf{{{_latex_title(title, style)}.}}{source}\nopagebreak"]
    for number, note in enumerate(notes, 1):
        tag = style.tags.get(number, "")
        room = style.room - _EQUATION_NUMBER if tag else style.room
        passage = LatexPassage(note, labels, FOR_PRINT, style.renamed, room)
        paragraph = _latex_paragraph(passage, style.references)
        parts.append(rf"\par\smallskip\noindent\textbf{{{number}.}} {paragraph}")
        parts += _latex_displays(passage, tag)
    return for_pdflatex("\n".join([*parts, _CLOSING]))


def as_markdown(title: str, notes: Sequence[Note], labels: SymbolLabels, most: int) -> str:
    """Markdown with its mathematics between dollar signs."""
    parts = [f"**{title}.**{_source(notes)}"] if title else []
    for number, note in enumerate(notes, 1):
        passage = LatexPassage(note, labels, most)
        paragraph = _markdown_paragraph(passage)
        parts.append(f"**{number}.** {paragraph}" if title else paragraph)
        parts += [f"$$\n{display}\n$$" for display in _math_displays(passage)]
    return "\n\n".join(parts) + "\n"


def as_formula(notes: Sequence[Note], labels: SymbolLabels) -> str:
    """All the steps in one formula, for front ends that show only LaTeX."""
    rows = []
    for note in notes:
        passage = LatexPassage(note, labels, FOR_SCREEN)
        sentences = f"{note.caption}{_reference(note)}. {passage.remark}"
        rows.append("&" + latex_text(sentences.strip()))
        rows += [r"&\quad " + display for display in _math_displays(passage)]
    return align(rows, "aligned")


def as_text(title: str, notes: Sequence[Note], labels: SymbolLabels, most: int) -> str:
    """Plain text for a terminal."""
    parts = [f"{title}.{_source(notes)}"] if title else []
    for number, note in enumerate(notes, 1):
        paragraph = _text_paragraph(TextPassage(note, labels, most))
        parts.append(f"{number}. {paragraph}" if title else paragraph)
    return "\n\n".join(parts)


def _source(notes: Sequence[Note]) -> str:
    """The sentence that names the paper, if a step refers to a place in it."""
    cites_the_paper = any(_IN_THE_PAPER.match(note.reference) for note in notes)
    return f" {_SOURCE}" if cites_the_paper else ""


def _reference(note: Note) -> str:
    return f" [{note.reference}]" if note.reference else ""


def _sentence(caption: str, rules: Sequence[str]) -> str:
    return f"{caption}: {', '.join(rules)}." if rules else f"{caption}."


def _latex_title(title: str, style: Style) -> str:
    """The title, with the author's letter in a term such as "q-structure function"."""
    latex = latex_prose(title)
    if "q" not in style.renamed:
        return latex
    letter = Spelling(style.renamed).letter("q")
    return re.sub(r"\bq(?=-)", lambda _: f"${letter}$", latex)


def _latex_paragraph(passage: LatexPassage, has_references: bool) -> str:
    caption = "".join(map(running_latex, passage.caption))
    if has_references:
        # The tie keeps "Eq." on the line of its number.
        caption += latex_prose(_reference(passage.note)).replace(". (", ".~(")
    paragraph = _sentence(caption, [running_latex(rule) for rule in passage.rules])
    if passage.remark:
        paragraph += rf" \emph{{{running_latex(passage.remark)}}}"
    return paragraph


def _latex_displays(passage: LatexPassage, tag: str) -> list[str]:
    """What stands below the caption. With a `tag`, its last line is numbered and labelled."""
    if passage.lines and tag:
        *others, last = passage.lines
        return [align([*(line + r" \notag" for line in others), f"{last} {tag}"], "align")]
    if passage.lines:
        return [align(passage.lines)]
    blocks = passage.blocks
    if passage.grid:
        cells = passage.grid.cells(passage.room)
        tables = tabulars(cells, passage.room, beside=_EQUATION_NUMBER if tag else 0)
        blocks = [f"{STRETCH}\n{table}" for table in tables]
    displays = [f"\\[\n{block}\n\\]" for block in blocks]
    if displays and tag:
        displays[-1] = align([f"{blocks[-1]} {tag}"], "equation")
    return displays


def _markdown_paragraph(passage: LatexPassage) -> str:
    caption = "".join(map(_running_markdown, passage.caption)) + _reference(passage.note)
    paragraph = _sentence(caption, [_running_markdown(rule) for rule in passage.rules])
    if passage.remark:
        paragraph += f" *{markdown_text(passage.remark)}*"
    return paragraph


def _running_markdown(part: str | Pieces) -> str:
    return markdown_text(part) if isinstance(part, str) else f"${''.join(part)}$"


def _math_displays(passage: LatexPassage) -> list[str]:
    """What stands below the caption, as formulas for math mode."""
    if passage.grid:
        return [passage.grid.as_array(passage.most)]
    if passage.lines:
        return [align(passage.lines, "aligned")]
    return passage.blocks


def _text_paragraph(passage: TextPassage) -> str:
    below = []
    if passage.rules:
        below.append("by " + ", ".join("".join(rule) for rule in passage.rules))
    if passage.remark:
        below.append(passage.remark)
    if passage.grid:
        below.append(passage.grid.as_text(passage.printer.most))
    elif passage.lines:
        below += passage.lines
    else:
        below.append("\n\n".join(passage.blocks))
    caption = passage.note.caption + _reference(passage.note)
    indented = textwrap.indent("\n".join(below), _TEXT_INDENT)
    return f"{caption}\n{indented}".rstrip()
