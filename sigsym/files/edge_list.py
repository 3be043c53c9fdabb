"""Edge lists."""

import re

from sigsym.files import cells, header_words
from sigsym.files.cells import Row
from sigsym.files.drawing import Drawing
from sigsym.files.listing import Listing


def read_edges(listing: Listing, rows: list[Row], directed: bool | None) -> Drawing:
    """The rows as links. Columns after the two ends, such as weights, are passed over."""
    arrows = {
        ("-" not in a[-1:])
        for row in listing.lines
        for a in re.findall(r"-+>|→|\s--+(?=\s)", row.cells[0])
    }
    if len(arrows) > 1:
        raise listing.source.error(None, "directed and undirected links are mixed; use one kind")
    drawing = Drawing(listing.source, True in arrows if directed is None else directed)
    columns = header_words.end_columns(listing.skipped[-1]) if listing.skipped else None
    for line, texts in rows:
        ends = [texts[i] for i in columns or (0, 1) if i < len(texts) and texts[i]]
        is_longer = len(texts) != len(rows[0].cells) or not all(map(cells.is_number, texts[2:]))
        if len(ends) < 2 or (
            len(texts) > 2 and (listing.has_arrows or (is_longer and not columns))
        ):
            raise listing.source.error(
                line, "expected the two ends of one link, and at most its weights"
            )
        u, v = (end if end.startswith("x") else cells.cell_label(end) for end in ends)
        drawing.labels |= {u: u, v: v}
        drawing.add_link(u, v, line)
    return drawing
