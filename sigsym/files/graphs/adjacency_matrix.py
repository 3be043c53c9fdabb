"""Adjacency matrices, with or without the names of their rows and columns."""

import re
from typing import NamedTuple

from sigsym.core.errors import InvalidInputError, Option, Phrase
from sigsym.files.graphs.direction import obey_statements
from sigsym.files.graphs.edge_list import node_name
from sigsym.files.graphs.stated_graph import SAY_DIRECTION, Drawing
from sigsym.files.tables.cells import EMPTY, Row, counts_up, is_number, is_zero, refusal
from sigsym.files.tables.header_words import end_columns, words
from sigsym.files.tables.plain_text import Listing, TextTable

_NO_LINK = (*EMPTY, ".", "inf", "infinity", "∞", "false", "no")
_LINK = ("x", "✓", "true", "yes")


class _Matrix(NamedTuple):
    """The rows are square and hold only entries. Names are empty where the file has none."""

    skipped: list[Row]
    rows: list[Row]
    row_names: list[str]
    column_names: list[str]


def names_adjacency_matrix(listing: Listing) -> bool:
    """Whether the rows and columns have the same names in words, or a title says what this is."""
    matrix = _square(listing)
    if matrix is None or (listing.options.get("matrix") is not None and not listing.is_graph):
        return False
    titles = [" ".join(row.cells) for row in [*listing.comments, *matrix.skipped]]
    names = set(matrix.row_names)
    is_named = names and names == set(matrix.column_names) and not all(map(is_number, names))
    return bool(is_named) or any("adjacency matrix" in words(title) for title in titles)


def is_adjacency_matrix(listing: Listing) -> bool:
    """Whether the entries are square and symmetric, or 0 and 1, or alike on the diagonal."""
    matrix = _square(listing)
    if matrix is None or listing.options.get("matrix") is False:
        return False
    if listing.options.get("matrix"):
        return True
    cells, n = [row.cells for row in matrix.rows], len(matrix.rows)
    is_symmetric = all(cells[i][j] == cells[j][i] for i in range(n) for j in range(i))
    is_hollow = not any(_is_link(cells[i][i]) for i in range(n))
    if not listing.is_graph:
        return n > 2 and is_hollow and is_symmetric
    is_level = len({cells[i][i] for i in range(n)}) == 1
    is_binary = all(re.fullmatch(r"[01]([.,]0*)?", cell) for row in cells for cell in row)
    return n > 2 and (is_hollow or is_binary or ((is_symmetric or is_level) and n > 3))


def read_adjacency_matrix(listing: Listing) -> tuple[Drawing, list[Row]]:
    """A link from each row to each column where the entry is not zero, the diagonal aside."""
    source, matrix = listing.source, _square(listing)
    if matrix is None:
        raise refusal(
            source,
            listing.grid.rows[0],
            "does not begin a square matrix of numbers; give every node one row and one column",
        )
    skipped, rows, tails, heads = matrix
    numbers = [str(i) for i in range(1, len(rows) + 1)]
    if tails and heads and set(tails) != set(heads):
        if not (counts_up(tails, r"\D*") or counts_up(heads, r"\D*")):
            raise refusal(
                source, skipped[-1], "names other nodes than the rows do; name them alike"
            )
        # One side only counts, as pandas and R do where names are missing.
        tails = heads = heads if counts_up(tails) and not counts_up(heads, "[VX]") else tails
    tails, heads = tails or heads or numbers, heads or tails or numbers
    if listing.header is None and not matrix.row_names and len(rows) > 3:
        edge = rows[0].cells
        if counts_up(edge) and edge == [row.cells[0] for row in rows]:
            raise refusal(
                source,
                rows[0],
                "may be entries or node numbers",
                Phrase(
                    "empty its first cell if it numbers the nodes, or else pass {}",
                    Option("header", False),
                ),
            )
    drawing = Drawing(source, False)
    is_unnamed = counts_up(tails, "[VX]")  # R's names for columns that have none
    for name, row in zip(tails, rows, strict=True):
        drawing.add_node(name, node_name(name), row.line, int(name[1:]) if is_unnamed else None)
        if any(_is_link(cell) and cell[0] in "-−" for cell in row.cells):
            raise refusal(source, row, "has a negative entry; write 0 where there is no link")
    places = [(i, j) for i, row in enumerate(rows) for j, c in enumerate(row.cells) if _is_link(c)]
    if listing.header is not False and sum(i != j for i, j in places) == len(rows) ** 2 - len(rows):
        for row in rows:
            if any(re.fullmatch(r"9{3,}(\.0*)?", cell) for cell in row.cells):
                cure = Phrase("write 0, or pass {} for weights", Option("header", False))
                raise refusal(source, row, "may write nines for no link", cure)
    drawing.add_entries((tails[i], heads[j], rows[i].line) for i, j in places)
    is_triangular = len({i < j for i, j in places if i != j}) == 1
    if obey_statements(drawing, listing, skipped) or not is_triangular:
        return drawing, skipped
    cause = "may be one half of a symmetric matrix"
    if not any(rows[j].cells[i] for i, j in places if i != j):
        drawing.doubt = source.error(rows[0].line, f"this triangle {cause}", SAY_DIRECTION)
    drawing.caution = f"the matrix is triangular, and is read as directed, but {cause}"
    return drawing, skipped


def _is_link(cell: str) -> bool:
    return cell.lower() not in _NO_LINK and not (is_number(cell) and is_zero(cell))


def _is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _NO_LINK or cell.lower() in _LINK


def _printed(listing: Listing) -> TextTable | None:
    """The rows of a matrix as MATLAB takes it, `A = [0 1; 1 0]`, or as R prints it."""
    text = "\n".join(listing.texts.values())
    if re.match(r"\s*+\[,1\]", text):
        lines = [(n, re.sub(r"^\s*+\[\d+,\]", "", t)) for n, t in listing.texts.items()][1:]
    elif re.fullmatch(r"\s*+(\w++\s*+=\s*+)?\[[^\[\]]*+\][\s;]*+", text):
        lines = [(n, t.rpartition("[")[2].partition("]")[0]) for n, t in listing.texts.items()]
    else:
        return None
    rows = [Row(n, part.replace(",", " ").split()) for n, t in lines for part in t.split(";")]
    return TextTable([], [row for row in rows if row.cells], " ")


def _square(listing: Listing) -> _Matrix | None:
    """The way, if any, to take off titles and names so that a square of entries is left."""
    try:
        titles, rows, separator = _printed(listing) or listing.grid
    except InvalidInputError:
        return None
    if all(re.fullmatch("[01]{3,}", " ".join(row.cells)) for row in rows):
        rows = [row._replace(cells=list(row.cells[0])) for row in rows]
    rows = [r._replace(cells=[r.name.rstrip(":=.) "), *r.cells]) if r.name else r for r in rows]
    if listing.has_arrows or not any(row.cells[1:] for row in rows):
        return None
    for start in range(min(len(rows) - 1, 1 if listing.header is False else 6)):
        above, body = rows[:start], rows[start:]
        corner, *others = body[0].cells
        is_header = (listing.header and not above) or (
            not corner and counts_up(others[:-1]) and others[1:]
        )
        for left in () if is_header else (1, 0):
            width = len(body) + left
            # Empty cells at the end of a row show only in its separators.
            is_square = all(
                len(row.cells) == width
                or (
                    len(row.cells) < width <= listing.texts[row.line].count(separator) + 1
                    and separator != " "
                )
                for row in body
            )
            if is_square and (matrix := _named(listing, above, body, left)):
                return matrix._replace(skipped=titles + above)
    return None


def _named(listing: Listing, above: list[Row], body: list[Row], left: int) -> _Matrix | None:
    """The matrix, if the rows above it and `left` columns beside it can be titles and names."""
    n, header = len(body), above[-1].cells if above else []
    tails = [row.cells[0] for row in body] if left else []
    heads = header[-n:] if len(header) in (n, n + left) else []
    for names in (tails, heads) if not listing.header else (tails,):
        is_number_of_node = counts_up(names) or sorted(tails) == sorted(heads)
        if len({*names}) < len(names) or (any(map(is_number, names)) and not is_number_of_node):
            return None
    for row in above[: -1 if heads else None]:  # words, or the size
        if all(map(_is_entry, row.cells[1:] or row.cells)) and {*row.cells} != {str(n)}:
            return None
    rows = [Row(row.line, (row.cells[left:] + [""] * n)[:n]) for row in body]
    is_matrix = not end_columns(header) and all(_is_entry(c) for row in rows for c in row.cells)
    return _Matrix(above, rows, tails, heads) if is_matrix else None
