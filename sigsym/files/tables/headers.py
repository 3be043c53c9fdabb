"""Tells a title or a header from data."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile
from string import ascii_lowercase

from sigsym.core.errors import Option, Phrase
from sigsym.files.source import Source
from sigsym.files.tables.cells import EMPTY, Row, is_number, refusal
from sigsym.files.tables.header_words import (
    SHORT_COLUMN,
    TITLE,
    data_role,
    end_columns,
    heads_column,
    is_probability,
    kinds_named,
    name_style,
    says_sets,
    words,
)
from sigsym.structure.formula.set_notation import numbers_in

_MOST_HEADER_ROWS = 10


def count_headers(source: Source, rows: Sequence[Row], header: bool | None, is_graph: bool) -> int:
    """How many of the first rows are titles or headers. Refuses a row that could be either."""
    if header is False:  # but "cut sets" names no components
        return sum(1 for _ in takewhile(lambda row: says_sets(" ".join(row.cells)), rows[:-1]))
    count, has_columns = 0, False
    while count < min(len(rows) - 1, _MOST_HEADER_ROWS):
        row, later = rows[count], rows[count + 1 :]
        if row.name and name_style(row) != name_style(later[-1]):
            verdict = _is_named_title(row, later)
        elif all(any(map(is_probability, other.cells)) for other in (row, later[0])) and (
            not is_graph
        ):
            verdict = False
        elif all(map(numbers_in, filter(None, row.cells))):
            is_link = (
                is_graph and row.cells[0] and any(numbers_in(c) for r in later for c in r.cells[:2])
            )
            is_asked = not has_columns and not is_link
            verdict = is_asked and _is_counting_header(row, later)
        else:
            verdict = _is_header_of_words(row, later, is_graph, has_columns)
        if not verdict and not has_columns and _is_above_title(row, later):
            verdict = True
        if not verdict and _is_title(row) and len(later) > 1:
            below = _is_header_of_words(later[0], later[1:], is_graph, has_columns)
            if below or (below is None and len(later[0].cells) > 1 and not has_columns):
                verdict = True  # if the row below is in doubt, that is the one to ask about
        if verdict is None and header is None:
            if count:
                ways = "pass {}, or if it is data, start any title above it with # and pass {}"
            else:
                ways = "say which with {} or {}, or start the line with #"
            cure = Phrase(ways, Option("header", True), Option("header", False))
            raise refusal(source, row, "may be a header or data", cure)
        if verdict is False or (
            verdict is None and (has_columns or (count and len(row.cells) < 2))
        ):
            break
        count, has_columns = count + 1, has_columns or len(row.cells) > 1
    return max(count, int(bool(header)))


def _is_header_of_words(
    row: Row, later: Sequence[Row], is_graph: bool, has_columns: bool
) -> bool | None:
    """As `_is_header`, but in doubt about a row that stands apart, until the columns are named."""
    if end_columns(row.cells):  # where files were joined, the header comes again
        later = [other for other in later if other.cells != row.cells] or later
    if is_graph and [words(cell) for cell in row.cells[:2]] == ["source", "target"]:
        return not any("target" in map(words, other.cells) for other in later)  # a node's name
    verdict = _is_header(row, later)
    if verdict is False and not has_columns and _stands_apart(row, later, is_graph):
        verdict = None
    if verdict is None and is_graph and len(row.cells) > 1 and not any(map(numbers_in, row.cells)):
        # As a link it would have a word where all others have a number.
        columns = zip(row.cells, *(other.cells for other in later), strict=False)
        numbered = [not is_number(top) and all(map(is_number, rest)) for top, *rest in columns]
        is_title = (
            later[1:] and end_columns(later[0].cells) and _stands_apart(later[0], later[1:], True)
        )
        return True if is_title or all(numbered[:2]) or (numbered[2:] and any(numbered)) else None
    return verdict


def _is_named_title(row: Row, later: Sequence[Row]) -> bool | None:
    """Judge a line such as `Cut sets: cooling` above rows that are not named like it."""
    if name_style(later[-1]) == "numbered" and kinds_named(row.name):
        return True
    is_shared = any(cell in other.cells for other in later for cell in row.cells[:20])
    return False if is_shared and len(row.cells) > 1 else None


def _is_above_title(row: Row, later: Sequence[Row]) -> bool:
    """Whether a row stands just above words such as "cut sets", and shares none with the sets."""
    is_above = any(says_sets(" ".join(other.cells)) for other in later[:-1][:2])
    return (
        is_above
        and not any(map(numbers_in, row.cells))
        and all(set(row.cells[:20]).isdisjoint(other.cells) for other in later[2:])
    )


def _is_title(row: Row) -> bool:
    return len(row.cells) == 1 and not row.name and not numbers_in(row.cells[0])


def _is_counting_header(row: Row, later: Sequence[Row]) -> bool | None:
    """Whether a row of numbers is what pandas writes above columns that have no names."""
    cells = [cell for cell in row.cells if cell]
    is_widest = len(row.cells) >= max(len(other.cells) for other in later)
    if len(cells) < 2 or cells != [str(i) for i in range(len(cells))] or not is_widest:
        return False
    if not row.cells[0]:
        return True
    return False if any({"0", "0.0"} & set(other.cells) for other in later) else None


def _stands_apart(row: Row, later: Sequence[Row], is_graph: bool) -> bool:
    """Whether a row holds words that no later row has, though those share theirs."""
    names = {cell for cell in row.cells[: 2 if is_graph else None] if cell and not numbers_in(cell)}
    if len(names) < 2 or len(later) < 2:
        return False
    uses = Counter(cell for other in later for cell in {*other.cells} if cell.lower() not in EMPTY)
    if names & uses.keys():
        return False
    if is_graph:
        return True
    is_widest = len(names) >= max(len(other.cells) for other in later)
    are_letters = all(len(cell) == 1 for cell in [*names, *uses])
    sharing = sum(any(uses[cell] > 1 for cell in other.cells) for other in later)
    has_kin = _has_kin(map(words, names), uses)
    return is_widest and 2 * sharing > len(later) and not are_letters and not has_kin


def _has_kin(names: Iterable[str], others: Iterable[str]) -> bool:
    """Components may be called event1 or part2, and then the other rows have their like."""
    stems = {_stem(name) for name in names if name[-1:].isdigit()}
    return bool(stems) and any(
        cell[-1:].isdigit() and _stem(words(cell)) in stems for cell in others
    )


def _is_header(row: Row, later: Sequence[Row]) -> bool | None:
    """True for a title or a header, False for data, and None where it cannot be told."""
    cells = [cell for cell in row.cells if cell]
    others = {cell for other in later for cell in other.cells if cell.lower() not in EMPTY}
    if all(map(numbers_in, cells)) or any(c in others and not numbers_in(c) for c in cells):
        return False
    line, names = words(" ".join(cells)), [words(cell) for cell in cells]
    if any(map(numbers_in, cells)):  # spaces may have split "Component 1" in two
        names = re.split(r"(?<=\d) ", line)
    unknown = [name for name in names if not heads_column(name)]
    lower_half = (cell for other in later[len(later) // 2 :] for cell in other.cells)
    is_numbered = all(numbers_in(cell) or cell.lower() in EMPTY for cell in lower_half)
    is_widest = len(row.cells) >= max(len(other.cells) for other in later)
    if end_columns(row.cells) or (is_widest and not row.cells[0]):
        return True
    if kinds_named(line):  # but MPS and MCS may be components
        return (
            True
            if is_numbered
            or len(cells) == 1
            or kinds_named(re.sub("mps|mcs", "", line))
            or not unknown
            or any(map(is_probability, later[0].cells))
            else None
        )
    has_kin = _has_kin(names, others)
    if not unknown and not has_kin:
        return True if is_widest or len(cells) <= 2 or any(map(data_role, names)) else None
    if is_numbered:
        return _is_header_over_numbers(cells, unknown, others)
    if has_kin or others & set(cells):
        return False
    is_counting = len(cells) > 1 and all(
        SHORT_COLUMN.fullmatch(name) and name.endswith(f" {i}") for i, name in enumerate(names, 1)
    )
    is_wordier = any(
        all(map(trait, cells)) and not any(map(trait, others))
        for trait in (lambda cell: " " in cell, lambda cell: len(later) > 1 and cell[0].isupper())
    )
    is_suspect = is_counting or is_wordier or TITLE.search(line) or len(unknown) < len(names)
    return None if is_suspect else False


def _stem(name: str) -> str:
    return re.sub(r" \d+$", "", name)


def _is_header_over_numbers(cells: list[str], unknown: list[str], others: set[str]) -> bool | None:
    line = words(" ".join(cells))
    if TITLE.search(line):
        return True
    if any(map(numbers_in, cells)):
        return False if others & set(cells) else None
    stems = set(map(_stem, unknown))
    is_series = ascii_lowercase.startswith("".join(unknown)) or (len(stems) == 1 == len(min(stems)))
    is_series = is_series or all(map(SHORT_COLUMN.fullmatch, unknown))
    is_sentence = len(cells) == 1 and len(line.split()) > 2
    return True if (is_series and len(unknown) > 1) or is_sentence else None
