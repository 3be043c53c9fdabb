"""Lays out a difference table, in which each entry stands between the two that it comes from.

A table too wide for a line goes on in further blocks. If even one column is too wide, there are
no blocks.
"""

from collections.abc import Sequence

from sigsym.typeset.environments import array
from sigsym.typeset.width import GAP, TEXT_LINE, width

# The entries of each column, as LaTeX or as text. Each column is one shorter than the last.
Columns = Sequence[Sequence[str]]

# The points that the dots take with which a further array starts.
_DOTS = 15
# The spaces between two columns of plain text.
_TEXT_GAP = 3


def latex_blocks(columns: Columns, room: float) -> list[str]:
    """The table as arrays that each fit a line of `room` points."""
    widths = [max(map(width, column)) + GAP for column in columns]
    blocks = []
    for group in _column_groups(widths, room, room - _DOTS):
        rows = _staggered_rows(columns, group)
        if group[0] > 0:
            blocks.append(r"\cdots " + array("c" * len(group), rows))
        elif len(group) > 1:
            blocks.append(array("c|" + "c" * (len(group) - 1), rows))
        else:
            blocks.append(array("c", rows))
    return blocks


def text_blocks(columns: Columns) -> list[str]:
    """The table as blocks of plain text that each fit a terminal."""
    widths = [max(map(len, column)) + _TEXT_GAP for column in columns]
    blocks = []
    for group in _column_groups(widths, TEXT_LINE, TEXT_LINE):
        sizes = [widths[k] for k in group]
        lines = ("".join(map(str.rjust, row, sizes)) for row in _staggered_rows(columns, group))
        blocks.append("\n".join(line.rstrip() for line in lines))
    return blocks


def _column_groups(
    widths: Sequence[float], first_room: float, later_room: float
) -> list[list[int]]:
    """The numbers of the columns in each block."""
    if max(widths) > later_room:
        return []
    groups: list[list[int]] = [[]]
    room = first_room
    for k, size in enumerate(widths):
        if sum(widths[i] for i in groups[-1]) + size > room:
            groups.append([])
            room = later_room
        groups[-1].append(k)
    return groups


def _staggered_rows(columns: Columns, group: Sequence[int]) -> list[list[str]]:
    """The rows of one block. In the whole table, entry j of column k stands in row k + 2j."""
    height = 2 * len(columns[0]) - 1
    entries = {(k + 2 * j, k): entry for k in group for j, entry in enumerate(columns[k])}
    # The table is a triangle, so a later block has empty rows at its top and bottom to leave out.
    rows = range(group[0], height - group[0])
    return [[entries.get((row, k), "") for k in group] for row in rows]
