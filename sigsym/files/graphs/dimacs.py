"""The graphs of the DIMACS challenges: a problem line, and lines of edges or of arcs."""

import re

from sigsym.core.errors import brief
from sigsym.files.graphs.reliabilities import WEIGHT
from sigsym.files.graphs.stated_graph import Drawing, check_count, whole
from sigsym.files.source import Source
from sigsym.files.tables.cells import is_number

_PROBLEM = re.compile(r"(?i)p\s+([a-z]+)\s+\d+\s+\d+(\s.*)?")
_KINDS = ("edge", "edges", "col", "sp", "max", "min", "asn", "tw", "cnf")


def _lines(source: Source) -> list[tuple[int, list[str]]]:
    lines = source.words("#%")
    return [(line, words) for line, words in lines if words[0].lower() != "c"]


def is_dimacs(source: Source) -> bool:
    if not re.search(r"(?im)^[ \t]*p[ \t]+[a-z]+[ \t]+\d", source.text):
        return False
    lines = [words for _, words in _lines(source)[:2]]
    problem = _PROBLEM.fullmatch(" ".join(lines[0]))
    return bool(problem) and (lines[0][1].lower() in _KINDS or lines[-1][0].lower() in ("e", "a"))


def read_dimacs(source: Source) -> Drawing:
    """The graph on the nodes 1..n. The source and sink of a flow problem are its terminals."""
    first, problem = (lines := _lines(source) or [(1, [""])])[0]
    if not _PROBLEM.fullmatch(" ".join(problem)) or problem[1].lower() == "cnf":
        raise source.error(
            first, f"{brief(' '.join(problem))} states no graph; begin with 'p edge NODES LINKS'"
        )
    drawing = Drawing(source, False)
    drawing.number_nodes(problem[2], first)
    ends: dict[str, list[int]] = {"s": [], "t": []}
    for line, words in lines[1:]:
        kind, *fields = ["e", *words] if words[0].isdigit() else [w.lower() for w in words]
        if kind in ("e", "a") and len(fields) > 1 and all(map(is_number, fields)):
            u, v = (whole(source, end, line) for end in fields[:2])
            drawing.add_link(u, v, line, kind == "a", {WEIGHT: fields[2]} if fields[2:] else {})
        elif kind == "n" and len(fields) == 2 and fields[1] in ends:
            ends[fields[1]].append(whole(source, fields[0], line))
        elif kind not in ("n", "v") or not all(map(is_number, fields)):  # weights, coordinates
            raise source.error(
                line, f"{brief(' '.join(words))} is no edge, arc or node; begin a comment with c"
            )
    # Many of the colouring instances list each edge from both ends, and count it once or twice.
    drawing.lists_twice = drawing.is_mirrored()
    stated, found = whole(source, problem[3], first), len(drawing.links)
    if not drawing.lists_twice or 2 * stated != found:
        check_count(source, first, stated, found, "links")
    if len(ends["s"]) == 1 and ends["t"]:
        drawing.terminals = [*ends["s"], *ends["t"]]
    return drawing
