"""Tells a title or a header from data, and reads what it says about the rows below."""

import re
from collections.abc import Sequence
from string import ascii_lowercase

from sigsym.base.errors import brief
from sigsym.files.cells import Row, numbers_in
from sigsym.files.source import Source

_MOST_HEADER_ROWS = 10
_SAYS = {
    "cut_sets": r"cut ?sets?|cuts|mcs|min(imal|imum)? ?cut|^\W*cut\W*$",
    "path_sets": r"(path|tie) ?sets?|paths|mps|min(imal|imum)? ?path|^\W*path\W*$",
    "edges": r"edge ?list|^\W*(list of )?(edges|links|arcs)\W*$|\bsource\W+target|^\W*from\W+to",
}
_ENDS = [
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("start", "end")),
    *(("source", "destination"), ("origin", "destination"), ("tail", "head")),
    *(("node 1", "node 2"), ("node a", "node b"), ("from node", "to node")),
]
_COLUMN = re.compile(
    r"((basic |minimal |min )?(component|comp|element|member|item|event|column|col|field|part"
    r"|komponente|composant|componente|path|cut|set|path ?set|cut ?set|mps|mcs)s?|unnamed)"
    r"( ?[0-9]+| [a-z]| name| id)?|first|second|third|fourth|fifth"
)
_TITLE = re.compile(r"\b(systems?|sets?|table|report|export(ed)?|generated|created|list of)\b")
_ROW_NAME = re.compile(
    r"|#|id|no|nr|number|index|row|name|(minimal )?(path|cut)? ?(set)?( id| no| name)?|mps|mcs"
)
_OTHER_DATA = re.compile(
    r"\b(prob\w*|order|size|length|weight|freq\w*|importance|cost|rate|total)\b"
)


def words(cell: str) -> str:
    """A cell in lower case, with one space between its words and numbers."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+|#", cell.lower()))


def kinds_named(text: str) -> set[str]:
    """The formats that a header or a comment names."""
    spaced = re.sub(r"[_-]", " ", text.lower())
    kinds = {
        kind
        for kind, pattern in _SAYS.items()
        if re.search(rf"(?<![a-z])({pattern})(?![a-z])", spaced)
    }
    is_hedged = kinds & {"cut_sets", "path_sets"} and re.search(
        r"\b(not|no|dual)\b(?!\W*[,;\t])", spaced
    )
    return {"cut_sets", "path_sets"} if is_hedged else kinds


def end_columns(header: Row) -> tuple[int, int] | None:
    """The two columns that a header gives to the ends of links."""
    names = [words(cell) for cell in header.cells]
    for first, second in _ENDS:
        if first in names and second in names:
            return names.index(first), names.index(second)
    return None


def count_headers(source: Source, rows: Sequence[Row], header: bool | None) -> int:
    """How many of the first rows are titles or headers. Refuses a row that could be either."""
    if header is False:
        return 0
    count, has_columns = 0, False
    while count < min(len(rows) - 1, _MOST_HEADER_ROWS):
        row, later = rows[count], rows[count + 1 :]
        verdict = _is_header(row, later)
        if not verdict and _is_title(row) and len(later) > 1 and _is_header(later[0], later[1:]):
            verdict = True
        if verdict is None and header is None:
            raise source.error(
                row.line,
                f"{brief(', '.join(row.cells))} may be a header or data; say which with "
                "header=True or header=False, or start the line with #",
            )
        if verdict is False or (
            verdict is None and (has_columns or (count and len(row.cells) < 2))
        ):
            break
        count, has_columns = count + 1, has_columns or len(row.cells) > 1
    return max(count, int(bool(header)))


def names_columns(row: Row) -> bool:
    """Whether a row, wherever it stands, reads as a header and not as a set."""
    names = [words(cell) for cell in row.cells if not numbers_in(cell)]
    numbered = [f"component {i + 1}" for i in range(len(row.cells))]
    return bool(kinds_named(" ".join(names))) or (len(names) > 1 and names == numbered)


def data_columns(source: Source, header: Row, rows: Sequence[Row]) -> int:
    """The first column that holds components: 1 if the header gives the first to row names."""
    names = [words(cell) for cell in header.cells]
    if (len(names) < max(len(row.cells) for row in rows) and len(names) != 2) or len(names) < 2:
        return 0
    for cell, name in zip(header.cells, names, strict=True):
        if _OTHER_DATA.search(name):
            raise source.error(
                header.line, f"the column {brief(cell)} holds no components; remove it"
            )
    firsts = [row.cells[0] for row in rows]
    if _ROW_NAME.fullmatch(names[0]) and all(len(row.cells) > 1 for row in rows):
        if len(set(firsts)) == len(firsts):
            return 1
        raise source.error(
            header.line, "a set's name repeats in the first column; give one row to each set"
        )
    return 0


def _is_title(row: Row) -> bool:
    return len(row.cells) == 1 and not numbers_in(row.cells[0])


def _is_header(row: Row, later: Sequence[Row]) -> bool | None:
    """True for a title or a header, False for data, and None where it cannot be told."""
    cells = [cell for cell in row.cells if cell]
    others = {cell for other in later for cell in other.cells if cell}
    is_widest = len(row.cells) >= max(len(other.cells) for other in later)
    if all(map(numbers_in, cells)):
        # What pandas writes above a table whose columns have no names.
        if len(cells) < 2 or cells != [str(i) for i in range(len(cells))] or not is_widest:
            return False
        return True if not row.cells[0] else False if others & {"0", "0.0"} else None
    if any(cell in others and not numbers_in(cell) for cell in cells):
        return False
    if end_columns(row) or kinds_named(" ".join(cells)):
        return True
    line = words(" ".join(cells))
    # Spaces may have split "Component 1 Component 2" into four cells.
    names = (
        [words(cell) for cell in cells]
        if not any(map(numbers_in, cells))
        else re.split(r"(?<=\d) ", line)
    )
    known = [any(p.fullmatch(name) for p in (_COLUMN, _ROW_NAME, _OTHER_DATA)) for name in names]
    has_kin = any(_COLUMN.fullmatch(words(cell)) for cell in later[-1].cells + later[0].cells)
    if all(known) and not has_kin:
        return True if is_widest or len(cells) <= 2 else None
    if all(numbers_in(cell) for other in later[len(later) // 2 :] for cell in other.cells if cell):
        return _is_header_over_numbers(
            cells, [n for n, k in zip(names, known, strict=True) if not k], others
        )
    if others & set(cells):
        return False
    is_counting = len(cells) > 1 and names == [f"c {i + 1}" for i in range(len(cells))]
    is_counting = is_counting and not any(re.fullmatch(r"[cC]_?\d+", cell) for cell in others)
    is_wordier = any(
        all(map(trait, cells)) and not any(map(trait, others))
        for trait in (lambda cell: " " in cell, lambda cell: len(later) > 1 and cell[0].isupper())
    )
    is_suspect = is_counting or is_wordier or _TITLE.search(line) or (any(known) and not has_kin)
    return None if is_suspect else False


def _is_header_over_numbers(cells: list[str], unknown: list[str], others: set[str]) -> bool | None:
    line = words(" ".join(cells))
    if _TITLE.search(line):
        return True
    if any(map(numbers_in, cells)):
        return False if others & set(cells) else None
    stems = {re.sub(r" \d+$", "", name) for name in unknown}
    is_series = ascii_lowercase.startswith("".join(unknown)) or (len(stems) == 1 == len(min(stems)))
    is_sentence = len(cells) == 1 and len(line.split()) > 2
    return True if (is_series and len(unknown) > 1) or is_sentence else None
