"""An adjacency matrix in the Matrix Market exchange format, dense or sparse."""

import re

from sigsym.core.errors import brief
from sigsym.files.graphs.stated_graph import Drawing, check_count, whole
from sigsym.files.source import Source
from sigsym.files.tables.cells import is_number, is_zero

_BANNER = re.compile(
    r"(?i)\s*%%?\s*MatrixMarket\s+matrix\s+(coordinate|array)\s+(pattern|integer|real|double"
    r"|unsigned-integer|complex)\s+(general|symmetric|skew-symmetric|hermitian)[ \t]*\n"
)


def is_matrix_market(source: Source) -> bool:
    return re.match(r"(?i)\s*%%?\s*MatrixMarket\b", source.text) is not None


def read_matrix_market(source: Source) -> Drawing:
    """The graph on the nodes 1..n with a link for each entry that is not zero."""
    banner, lines = _BANNER.match(source.text), source.words("%")
    if not banner or not lines:
        raise source.error(
            1, "begin as in '%%MatrixMarket matrix coordinate pattern symmetric', then the size"
        )
    layout, field, symmetry = map(str.lower, banner.groups())
    (first, size), *rows = lines
    places = 2 if layout == "coordinate" else 0
    if len(size) != (3 if places else 2) or size[0] != size[1]:
        raise source.error(
            first, f"{brief(' '.join(size))} is not the size of a square matrix; give one that is"
        )
    drawing = Drawing(source, False)
    drawing.number_nodes(size[0], first)
    n = len(drawing.labels)
    # A dense matrix runs down its columns, from this far below the diagonal if it is symmetric.
    below = {"general": None, "skew-symmetric": 1}.get(symmetry, 0)
    dense = (
        (i, j) for j in range(1, n + 1) for i in range(1 if below is None else j + below, n + 1)
    )
    stated = n * n if below is None else n * (n + 1) // 2 - below * n
    check_count(
        source, first, whole(source, size[2], first) if places else stated, len(rows), "entries"
    )
    width, entries = places + {"pattern": 0, "complex": 2}.get(field, 1), []
    for line, words in rows:
        if len(words) != width or not all(map(is_number, words)):
            raise source.error(
                line, f"{brief(' '.join(words))} is no {field} entry; give {width} numbers"
            )
        i, j = (whole(source, word, line) for word in words[:2]) if places else next(dense)
        if field == "pattern" or not all(map(is_zero, words[places:])):
            ends = [(i, j)] if below is None else [(j, i), (i, j)]
            entries += [(u, v, line, " ".join(words[places:])) for u, v in ends]
    drawing.add_entries(entries)
    return drawing
