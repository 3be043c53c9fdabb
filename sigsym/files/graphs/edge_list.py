"""Edge lists: a link on each line, as two ends beside its other data or around an arrow."""

import re
from collections import Counter
from collections.abc import Hashable

from sigsym.core.errors import InvalidInputError, Option, Phrase
from sigsym.files.graphs import direction, link_columns
from sigsym.files.graphs.direction import BACKWARD, BOTH, FORWARD
from sigsym.files.graphs.stated_graph import SAY_DIRECTION, Drawing
from sigsym.files.sets.columns import members
from sigsym.files.sets.reports import is_note
from sigsym.files.spellings import warn_of_near_twins
from sigsym.files.tables import header_words
from sigsym.files.tables.cells import PUNCTUATION, Row, is_number, refusal
from sigsym.files.tables.header_words import end_columns, is_probability
from sigsym.files.tables.plain_text import ARROW, Listing, TextTable
from sigsym.structure.formula.set_notation import cell_label

_DASHED = re.compile(r"([^\s–—-][^–—-]*?) *(?:-+|[–—]) *([^\s–—-][^–—-]*)")
_NOT_A_NODE = re.compile(rf"^{PUNCTUATION}$|^[{{\[]|:$")


def node_name(cell: str) -> Hashable:
    """A number is a number, but `x1` is a name like any other."""
    return cell if cell.startswith("x") else cell_label(cell)


def is_edge_list(listing: Listing) -> bool:
    """Whether the rows may be links. Unless a graph is asked for, they must join up like links."""
    if listing.is_graph:
        rows = listing.grid.rows
        names = {row.name.rstrip(" :") for row in rows if not row.name[:1].isdigit()}
        is_even = len({len(row.cells) for row in rows}) == 1 and len(rows[0].cells) > 1
        return is_even and all(names.isdisjoint(row.cells) for row in rows)
    if not listing.has_link_data and any("{" in text for text in listing.texts.values()):
        return False
    try:
        table = listing.grid
        if table.separator == "{":
            return link_columns.join_up(table.rows, table.rows)
        table = listing.headed(table, False)
        rows = members(listing, table, None).rows  # without a column of row names
    except InvalidInputError:
        return False
    if all(len(row.cells) == 1 and " " in row.cells[0] for row in rows):  # as in `1 2 10 ;`
        rows = [row._replace(cells=row.cells[0].split()) for row in rows]
    is_even = len({len(row.cells) for row in rows}) == 1
    return link_columns.join_up([_undashed(row) if is_even else row for row in rows], rows)


def names_edge_list(listing: Listing) -> bool:
    """Whether a header names the two ends."""
    try:
        grid = listing.grid
    except InvalidInputError:
        return False
    if not any(end_columns(_headings(listing, row, grid)) for row in grid.rows[:10]):
        return False
    return any(
        end_columns(_headings(listing, r, grid)) for r in listing.headed(grid, False).skipped
    )


def read_edges(listing: Listing) -> tuple[Drawing, list[Row]]:
    """The rows as links, and the lines above them."""
    source, table = listing.source, _table(listing)
    header = _header(listing, table)
    names = _headings(listing, header, table) if header else []
    rows = table.rows
    if (
        names
        and all(row.name for row in rows)
        and link_columns.heads_number(header_words.words(names[0]))
    ):
        del names[0]  # `3)` is no cell
    if listing.options.get("matrix") or (
        "format" not in listing.options
        and not end_columns(names)
        and link_columns.is_like_matrix(rows)
    ):
        raise refusal(
            source,
            rows[0],
            "may begin a matrix, but no adjacency matrix, which is square",
            Phrase(
                "correct it, or for links pass {} without {}",
                Option("format", "edges"),
                Option("matrix"),
            ),
        )
    columns, is_headed = link_columns.ends(listing, names, rows)
    drawing = Drawing(source, False)
    titles = [r for r in table.skipped if r is not header or not end_columns(names)]
    direction.obey_statements(drawing, listing, titles)
    ways = _ways(listing, drawing, names, rows, columns)
    spellings: dict[object, dict[str, None]] = {}
    for row, way in zip(rows, ways, strict=True):
        ends = [row.cells[i] for i in columns if i < len(row.cells)]
        data = row.cells[max(columns) + 1 :]
        is_plain = len(row.cells) == len(rows[0].cells) or not data
        is_plain = is_plain and all(is_number(c) or direction.is_direction(c) for c in data)
        if (
            len(ends) < 2
            or any(map(_NOT_A_NODE.search, ends))
            or (data and (listing.has_arrows or not (is_headed or is_plain)))
        ):
            raise refusal(
                source,
                row,
                "is not the two ends of one link and its weights",
                Phrase(
                    "head the ends source and target, or for a node and its neighbours pass {}",
                    Option("format", "adjacency_list"),
                ),
            )
        u, v = map(node_name, ends[::-1] if way == BACKWARD else ends)
        for end in ends:
            spellings.setdefault(node_name(end), {})[end] = None
        drawing.labels |= {u: u, v: v}
        drawing.add_link(u, v, row.line, None if way is None else way != BOTH)
    if listing.header is not False:
        _refuse_strays(listing, table, columns)
    alike = (end for ends in spellings.values() if len(ends) > 1 for end in ends)
    warn_of_near_twins(source, alike, "one node")
    return drawing, table.skipped


def _table(listing: Listing) -> TextTable:
    """The links, under any titles, header and count line."""
    table = listing.grid
    if table.separator == "{":
        return table
    skipped: list[Row] = []
    rows = table.rows
    while rows[1:] and len(skipped) < 10 and _is_title(listing, rows[0]):
        skipped, rows = [*skipped, rows[0]], rows[1:]
    if not listing.has_arrows and all(len(_undashed(row).cells) == 2 for row in rows[-2:]):
        rows = [_undashed(row) for row in rows]
    counts = link_columns.count_lines(listing, rows)
    table = TextTable(skipped + rows[:counts], rows[counts:], table.separator)
    is_settled = counts or (listing.header and skipped and not end_columns(rows[0].cells))
    if is_settled and not end_columns(_headings(listing, table.rows[0], table)):
        return table
    return listing.headed(table, True)


def _is_title(listing: Listing, row: Row) -> bool:
    """Whether a row only states a count or the direction, unlike the link `a,b,directed`."""
    text = listing.texts[row.line]
    if re.fullmatch(
        r"(?i)(\W*+(\d+ )?(nodes|vertices|edges|links|arcs)\b[\s:=,;]*+\d*+){1,2}\W*", text
    ):
        return True
    is_link = ARROW.search(text) or any(map(direction.is_direction, row.cells[2:]))
    return bool(direction.says_direction(text)) and not is_link and not end_columns(row.cells)


def _undashed(row: Row) -> Row:
    """`a-b`, `a - b` and `a to b` as their two ends."""
    if len(row.cells) == 3 and row.cells[1] in ("-", "–", "—", "to"):
        return row._replace(cells=row.cells[::2])
    pair = len(row.cells) == 1 and len(row.cells[0]) < 200 and _DASHED.fullmatch(row.cells[0])
    return row._replace(cells=[pair[1], pair[2]]) if pair else row


def _header(listing: Listing, table: TextTable) -> Row | None:
    """The row or comment that names the ends, or else the row above the links."""
    above = [row for row in listing.comments if row.line < table.rows[0].line][-1:]
    for row in [*table.skipped[::-1], *above]:
        names = _headings(listing, row, table)
        is_whole = row.line in listing.texts or len(names) == len(table.rows[0].cells)
        if is_whole and end_columns(names):
            return row
    return table.skipped[-1] if table.skipped else None


def _headings(listing: Listing, row: Row, table: TextTable) -> list[str]:
    """The cells of a header. Where spaces part them, "From node" is still one."""
    is_comment = row.line not in listing.texts
    text = row.cells[0].lstrip('#%/" ') if is_comment else " ".join(row.cells)
    if is_comment and re.search("[,;\t]", text):
        return re.split("[,;\t]", text)
    width = len(table.rows[-1].cells)
    if not is_comment and (table.separator != " " or len(row.cells) <= width):
        return list(row.cells)
    return header_words.phrases(
        text, lambda name: header_words.heads_end(name) or link_columns.heads_number(name)
    )


def _ways(
    listing: Listing, drawing: Drawing, names: list[str], rows: list[Row], ends: tuple[int, int]
) -> list[int | None]:
    """How each link runs, where an arrow or a column says so."""
    if listing.has_arrows:
        return [direction.arrow_way(listing.texts[row.line]) for row in rows]
    if listing.has_link_data:
        flags = [re.search(r"directed['\"]: (\w+)", listing.texts[row.line]) for row in rows]
        return [flag and (FORWARD if flag[1] in ("True", "1") else BOTH) for flag in flags]
    for i in range(min(max(len(row.cells) for row in rows), 50)):
        column = [row.cells[i] if i < len(row.cells) else "" for row in rows]
        heading = names[i] if i < len(names) else ""
        if i not in ends and (ways := direction.column_ways(heading, column)):
            if None in ways:
                cause = "does not say how its link runs, as others do"
                drawing.doubt = refusal(
                    listing.source, rows[ways.index(None)], cause, SAY_DIRECTION
                )
            return ways
    return [None] * len(rows)


def _refuse_strays(listing: Listing, table: TextTable, columns: tuple[int, int]) -> None:
    """A second header, a total, a remark, a closing `0 0`, or an end with more than a node."""
    tails, heads = ({row.cells[i] for row in table.rows} for i in columns)
    are_words = not any(re.search(r"[\s,;]", tail) for tail in tails)
    uses = Counter(row.cells[i] for row in table.rows for i in columns)
    # With neighbours in place of weights, rows begin with different nodes and differ in length.
    is_ragged = len(tails) == len(table.rows) and len({len(row.cells) for row in table.rows}) > 1
    is_ragged = (
        is_ragged and columns == (0, 1) and not table.skipped and "format" not in listing.options
    )
    named = {node for node in uses if not is_number(node)}
    is_square = len(table.rows) == len(uses) ** 2  # a matrix with a row for each entry
    for row in table.rows:
        tail, head = (row.cells[i] for i in columns)
        first, *others = re.split(r"[\s,;:\[(]+", head)
        is_glued = others and (first in tails or first in heads or is_probability(others[0]))
        is_total = tail not in heads and head[0].isdigit() and is_note(f"{tail} {head}")
        is_end_mark = row is table.rows[-1] and tail == head and uses[tail] == 2
        is_remark = named == {tail, head} and uses[tail] == uses[head] == 1 and len(uses) > 2
        is_absent = is_square and tail == head and row.cells[2:] and row.cells[-1] in ("0", "0.0")
        is_listing = is_ragged and row.cells[2:] and row.cells[2] in uses
        if (
            (are_words and is_glued)
            or is_total
            or is_end_mark
            or is_remark
            or is_absent
            or is_listing
            or any(r.cells == row.cells for r in table.skipped)
        ):
            raise refusal(
                listing.source,
                row,
                "does not read as one link like the others",
                Phrase(
                    "correct it, pass {} if it is one, or for a node and its neighbours pass {}",
                    Option("header", False),
                    Option("format", "adjacency_list"),
                ),
            )
