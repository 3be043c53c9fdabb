"""The direction that a plain-text graph states in its comments, titles and columns."""

import re
from collections.abc import Sequence

from sigsym.files.graphs.stated_graph import SAY_DIRECTION, Drawing
from sigsym.files.tables.cells import Row, refusal
from sigsym.files.tables.header_words import words
from sigsym.files.tables.plain_text import ARROW, Listing

FORWARD, BACKWARD, BOTH = 1, -1, 0
_SAYS = re.compile(
    r"\b(?P<un>un ?|non |not (?:an? )?|bi ?)?"
    r"(?:digraph\b|one way (?:link|edge)s|(?:directed|(?<=bi)directional)"
    r"(?: (?P<no>false|no|0)$|$| (?=true$|yes$|1$|edge|link|arc|acyclic|adj|(?:un)?weighted|list"
    r"|(?:(?!to|through|into|by|at|over|from)\w+ ){0,2}(?:(?:multi|di)?graph|network|matrix))))"
    r"|^% (?:(?P<sym>sym)|asym) \w+$"  # as KONECT writes it
)
_WORDS = {
    **dict.fromkeys(("directed", "one way", "oneway", "unidirectional"), FORWARD),
    **dict.fromkeys(("undirected", "mutual", "two way", "bidirectional"), BOTH),
}
_UNDER_DIRECTION = {"forward": FORWARD, "backward": BACKWARD, "reverse": BACKWARD, "both": BOTH}
_TRUTHS = {
    **dict.fromkeys(("true", "yes", "y", "t", "1"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0"), False),
}


def says_direction(text: str) -> set[bool]:
    """Whether a line calls the graph directed, undirected, both or neither."""
    clauses = [
        words(clause) for clause in re.split(r"[,;(.]|:(?! *(?i:true|false|yes|no|[01])\b)", text)
    ]
    found = (match for clause in clauses for match in _SAYS.finditer(clause))
    return {not any(match.groups()) for match in found}


def obey_statements(drawing: Drawing, listing: Listing, titles: Sequence[Row]) -> bool:
    """Give the drawing the direction that comments and titles state. Tell whether they do."""
    stated: dict[bool, Row] = {}
    for row in sorted([*listing.comments, *titles]):
        for directed in says_direction(listing.texts.get(row.line, row.cells[0])):
            stated.setdefault(directed, row)
    if len(stated) > 1:
        cause = "leaves open whether the graph is directed"
        drawing.doubt = refusal(listing.source, max(stated.values()), cause, SAY_DIRECTION)
    elif stated:
        [drawing.directed] = stated
    return bool(stated)


def is_direction(cell: str) -> bool:
    return words(cell) in _WORDS


def arrow_way(text: str) -> int | None:
    """Where the first arrow points, if there is one."""
    arrow = ARROW.search(text)
    return (arrow[0][-1] in ">→⟶⇒") - (arrow[0][0] in "<←⟵") if arrow else None


def column_ways(heading: str, column: Sequence[str]) -> list[int | None] | None:
    """How each link runs, if this column says so; None for a cell that does not."""
    name, cells = words(heading), [words(cell) for cell in column]
    is_headed = name in ("direction", "dir")
    if is_headed and all(map(ARROW.fullmatch, column)):
        return list(map(arrow_way, column))
    known = _WORDS | (_UNDER_DIRECTION if is_headed else {})
    way = _WORDS.get(re.sub("^is ?", "", name))
    if way is not None:
        known = known | {text: way if truth else 1 - way for text, truth in _TRUTHS.items()}
    is_coded = is_headed and {*cells} <= {"0", "1", "2"}  # in a way that only its author knows
    is_stated = way is not None or is_coded or any(cell in known for cell in cells)
    return [known.get(cell) for cell in cells] if is_stated else None
