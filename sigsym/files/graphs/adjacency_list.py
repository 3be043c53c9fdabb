"""Adjacency lists: on each line a node, and then its neighbours."""

import re

from sigsym.core.errors import InvalidInputError
from sigsym.files.graphs.direction import obey_statements
from sigsym.files.graphs.edge_list import node_name
from sigsym.files.graphs.stated_graph import SAY_DIRECTION, Drawing
from sigsym.files.tables.cells import (
    EMPTY,
    PUNCTUATION,
    Row,
    counts_up,
    is_number,
    refusal,
    separator_of,
    split_cells,
)
from sigsym.files.tables.header_words import SET_STEM, words
from sigsym.files.tables.plain_text import Listing
from sigsym.structure.formula.set_notation import numbers_in

_HEAD = re.compile(r'\s*+("[^"]*"|[^:,;\t>→]{1,200}?) *+(:|-++>|→)(.*)')
_TITLE = re.compile(
    r"[#% ]*((un)?directed )?adjacency lists?\b.*"
    r"|(node|vertex)( id)? (neighbou?r|adjacent|successor).*"
)


def names_adjacency_list(listing: Listing) -> bool:
    said = [*listing.comments, listing.lines[0]]
    return listing.source.suffix == ".adjlist" or any(
        _TITLE.fullmatch(words(row.cells[0])) for row in said
    )


def is_adjacency_list(listing: Listing) -> bool:
    """Whether the rows are headed by different nodes, which the other rows list."""
    try:
        rows = _rows(listing)[1]
    except InvalidInputError:
        return False
    heads = {row.cells[0] for row in rows}
    pairs = {(row.cells[0], cell) for row in rows for cell in row.cells[1:]}
    listed = {v for _, v in pairs}
    if len(rows) < 2 or len(heads) < len(rows) or heads.isdisjoint(listed):
        return False
    if any(u == v for u, v in pairs) or listing.has_arrows:
        return False
    is_mirrored = all((v, u) in pairs for u, v in pairs)
    if not all(row.name for row in rows):  # then every node needs its own row
        widths = {len(row.cells) for row in rows}
        is_once = 1 in widths and not any((v, u) in pairs for u, v in pairs)
        return len(rows) > 2 and listed <= heads and widths != {2} and (is_mirrored or is_once)
    if not (listing.is_graph or is_mirrored) and counts_up([r.cells[0] for r in rows], SET_STEM):
        return False  # the path P1 may hold the pump P2
    numbers = {int(name) for name in heads | listed if re.fullmatch("[0-9]{1,18}", name)}
    if not numbers:
        return True
    # Weights would leave gaps among the numbers; numbered sets list smaller numbers too.
    is_dense = len(heads | listed) == len(numbers) == max(numbers) - min(numbers) + 1
    return is_dense and (listing.is_graph or is_mirrored or all(int(u) < int(v) for u, v in pairs))


def read_adjacency_list(listing: Listing) -> tuple[Drawing, list[Row]]:
    """The graph. An undirected link may be listed at one of its ends, or at both."""
    source, (titles, rows) = listing.source, _rows(listing)
    drawing = Drawing(source, any(row.name[-1:] in (">", "→") for row in rows))
    for row in rows:
        for cell in row.cells:
            is_weight = is_number(cell) and not numbers_in(cell)
            if is_weight or re.search(rf"^{PUNCTUATION}$|[{{}}\[\]():=]", cell):
                raise refusal(
                    source, row, "is not a node and its neighbours; leave out any weights"
                )
        u, *others = map(node_name, row.cells)
        drawing.labels |= {node: node for node in (u, *others)}
        for v in others:
            drawing.add_link(u, v, row.line)
    drawing.lists_twice = True
    is_stated = obey_statements(drawing, listing, titles) or drawing.directed
    pairs = {link[:2] for link in drawing.links}
    back = [
        link for link in drawing.links if (link.head, link.tail) in pairs and link.head != link.tail
    ]
    if back and not is_stated and not drawing.is_mirrored():
        row = next(row for row in rows if row.line == back[0].line)
        cause = "has a link that is listed at both ends, while others are not"
        drawing.doubt = refusal(source, row, cause, SAY_DIRECTION)
    return drawing, titles


def _rows(listing: Listing) -> tuple[list[Row], list[Row]]:
    """The titles, and the rows with the node first. A row's name is the sign after its node."""
    first = listing.lines[0]
    is_title = listing.header or (
        listing.header is None and _TITLE.fullmatch(words(first.cells[0]))
    )
    lines = listing.lines[1:] if is_title else listing.lines
    heads = [_HEAD.fullmatch(row.cells[0]) for row in lines]
    if not lines:
        raise listing.source.error(None, "there is only a header; add the rows below it")
    if all(heads):
        parts = [(head[1].strip('"'), head[2], head[3]) for head in heads if head]
    else:
        mark = separator_of(lines)
        split = [split_cells(listing.source, row.line, row.cells[0], mark) or [""] for row in lines]
        if any(len(cells) > 2 for cells in split) or mark == " ":
            return [first] * bool(is_title), [
                Row(row.line, cells[:1] + [c for c in cells[1:] if c.lower() not in EMPTY])
                for row, cells in zip(lines, split, strict=True)
            ]
        parts = [(cells[0], "", "".join(cells[1:])) for cells in split]  # all in the second cell
    rests = [
        Row(0, [re.sub(r"^[{\[](.*)[}\]]$", r"\1", rest.strip(" \t,;"))]) for *_, rest in parts
    ]
    mark = separator_of(rests)
    if mark == " " and any(" " in node for node, *_ in parts):
        mark = ","
    rows = []
    for row, (node, sign, _), rest in zip(lines, parts, rests, strict=True):
        others = split_cells(listing.source, row.line, rest.cells[0], mark)
        rows.append(Row(row.line, [node, *(c for c in others if c.lower() not in EMPTY)], sign))
    return [first] * bool(is_title), rows
