"""Tells a title or a header from data, and reads what it says about the rows below."""

import re
from collections.abc import Sequence
from string import ascii_lowercase

from sigsym.base.errors import brief
from sigsym.files.cells import EMPTY, Row, numbers_in
from sigsym.files.source import Source

_MOST_HEADER_ROWS = 10
_SAYS = {
    "cut_sets": r"cut ?sets?|cuts|mcs|min(imal|imum)? ?cut|^\W*cut\W*$",
    "path_sets": r"(path|tie) ?sets?|paths|mps|min(imal|imum)? ?path|^\W*path\W*$",
    "edges": r"edge ?list|^\W*(list of )?(edges|links|arcs)\W*$|\bsource\W+target|^\W*from\W+to",
}
_END = r"(node )?({})( (id|node|bus|name|vertex))?|(node|vertex) ({})"
_ENDS = [
    re.compile(_END.format("source|src|from|start|origin|tail", "1|a|u")),
    re.compile(_END.format("target|dst|dest|destination|sink|to|end|head", "2|b|v")),
]
_COLUMN = re.compile(
    r"((basic |minimal |min )?(component|element|member|item|event|column|field|komponente"
    r"|composant|componente|path|cut|set|path ?set|cut ?set)s?|unnamed)"
    r"( ?[0-9]+| [a-z]| name| id)?|first|second|third|fourth|fifth"
)
# These head columns too, but may as well be components: a compressor, a valve.
_SHORT_COLUMN = re.compile(r"(comp|col|part|c|v) [0-9]+")
_TITLE = re.compile(r"\b(systems?|sets?|table|report|export(ed)?|generated|created|list of)\b")
_ROW_NAME = re.compile(
    r"((minimal |min )?(path|cut)? ?(set)?|mps|mcs) ?(#|id|no|nr|number|index|row|name)?"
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
        r"\b(not|dual)\b(?!\W*[,;\t])", spaced
    )
    return {"cut_sets", "path_sets"} if is_hedged else kinds


def end_columns(header: Row) -> tuple[int, int] | None:
    """The two columns that a header gives to the ends of links."""
    names = [words(cell) for cell in header.cells]
    first, second = ([i for i, name in enumerate(names) if end.fullmatch(name)] for end in _ENDS)
    return (first[0], second[0]) if first and second else None


def count_headers(source: Source, rows: Sequence[Row], header: bool | None, is_graph: bool) -> int:
    """How many of the first rows are titles or headers. Refuses a row that could be either."""
    if header is False:
        return 0
    count, has_columns = 0, False
    while count < min(len(rows) - 1, _MOST_HEADER_ROWS):
        row, later = rows[count], rows[count + 1 :]
        if all(map(numbers_in, filter(None, row.cells))):
            verdict = False if is_graph or has_columns else _is_counting_header(row, later)
        else:
            verdict = _is_header(row, later)
        if verdict is False and is_graph and not has_columns and _stands_apart(row, later):
            verdict = None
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


def data_columns(source: Source, header: Row, rows: Sequence[Row], is_matrix: bool) -> int:
    """The first column that holds components: 1 if the header gives the first to row names."""
    names = [words(cell) for cell in header.cells]
    if (len(names) < max(len(row.cells) for row in rows) and len(names) != 2) or len(names) < 2:
        return 0
    if not is_matrix:
        is_named = any(map(_COLUMN.fullmatch, names[1:])) or _ROW_NAME.fullmatch(names[0])
        for i, name in enumerate(names):
            is_known = _COLUMN.fullmatch(name) or _SHORT_COLUMN.fullmatch(name) or len(name) < 3
            is_row_name = i == 0 and _ROW_NAME.fullmatch(name)
            if _OTHER_DATA.search(name) or (is_named and not is_known and not is_row_name):
                raise source.error(
                    header.line,
                    f"the column {brief(header.cells[i])} may hold no components; remove it, or "
                    "head it 'component'",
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


def _is_counting_header(row: Row, later: Sequence[Row]) -> bool | None:
    """Whether a row of numbers is what pandas writes above columns that have no names."""
    cells = [cell for cell in row.cells if cell]
    is_widest = len(row.cells) >= max(len(other.cells) for other in later)
    if len(cells) < 2 or cells != [str(i) for i in range(len(cells))] or not is_widest:
        return False
    if not row.cells[0]:
        return True
    return False if any({"0", "0.0"} & set(other.cells) for other in later) else None


def _stands_apart(row: Row, later: Sequence[Row]) -> bool:
    """Whether the first link of a graph is a pair of words that no other link touches."""
    ends = {cell for cell in row.cells[:2] if not numbers_in(cell)}
    return len(ends) == 2 and len(later) > 1 and not any(ends & set(other.cells) for other in later)


def _is_header(row: Row, later: Sequence[Row]) -> bool | None:
    """True for a title or a header, False for data, and None where it cannot be told."""
    cells = [cell for cell in row.cells if cell]
    others = {cell for other in later for cell in other.cells if cell.lower() not in EMPTY}
    if all(map(numbers_in, cells)) or any(c in others and not numbers_in(c) for c in cells):
        return False
    line, names = words(" ".join(cells)), [words(cell) for cell in cells]
    if any(map(numbers_in, cells)):  # spaces may have split "Component 1" in two
        names = re.split(r"(?<=\d) ", line)
    unknown = [
        n for n in names if not any(p.fullmatch(n) for p in (_COLUMN, _ROW_NAME, _OTHER_DATA))
    ]
    lower_half = (cell for other in later[len(later) // 2 :] for cell in other.cells)
    is_numbered = all(numbers_in(cell) or cell.lower() in EMPTY for cell in lower_half)
    is_widest = len(row.cells) >= max(len(other.cells) for other in later)
    if end_columns(row) or (is_widest and not row.cells[0]):
        return True
    if kinds_named(line):  # but MPS and MCS may be components
        return (
            True
            if is_numbered
            or len(cells) == 1
            or kinds_named(re.sub("mps|mcs", "", line))
            or not unknown
            else None
        )
    # Components may be called event1 or part2, and then the other rows have their like.
    has_kin = bool(
        {_stem(name) for name in names if name[-1:].isdigit()} & {_stem(words(c)) for c in others}
    )
    if not unknown and not has_kin:
        return True if is_widest or len(cells) <= 2 else None
    if is_numbered:
        return _is_header_over_numbers(cells, unknown, others)
    if has_kin or others & set(cells):
        return False
    is_counting = len(cells) > 1 and all(
        _SHORT_COLUMN.fullmatch(name) and name.endswith(f" {i}") for i, name in enumerate(names, 1)
    )
    is_wordier = any(
        all(map(trait, cells)) and not any(map(trait, others))
        for trait in (lambda cell: " " in cell, lambda cell: len(later) > 1 and cell[0].isupper())
    )
    is_suspect = is_counting or is_wordier or _TITLE.search(line) or len(unknown) < len(names)
    return None if is_suspect else False


def _stem(name: str) -> str:
    return re.sub(r" \d+$", "", name)


def _is_header_over_numbers(cells: list[str], unknown: list[str], others: set[str]) -> bool | None:
    line = words(" ".join(cells))
    if _TITLE.search(line):
        return True
    if any(map(numbers_in, cells)):
        return False if others & set(cells) else None
    stems = set(map(_stem, unknown))
    is_series = ascii_lowercase.startswith("".join(unknown)) or (len(stems) == 1 == len(min(stems)))
    is_series = is_series or all(map(_SHORT_COLUMN.fullmatch, unknown))
    is_sentence = len(cells) == 1 and len(line.split()) > 2
    return True if (is_series and len(unknown) > 1) or is_sentence else None
