"""The columns beside the components: row names, orders and probabilities.

Columns are taken off at the two edges, since the sets between them differ in length. One goes only
if its heading or its content accounts for it; any other stays, and must then hold components.
"""

import re
from typing import NamedTuple

from sigsym.core.errors import Option, Phrase, brief
from sigsym.files.tables import header_words as vocabulary
from sigsym.files.tables.cells import EMPTY, NUMBER, Row, counts_up, refusal
from sigsym.files.tables.header_words import COMPONENTS, ROW_NAME, data_role, is_probability, words
from sigsym.files.tables.plain_text import Listing, TextTable
from sigsym.structure.formula.set_notation import numbers_in

_VALUE = re.compile(rf"<?{NUMBER}%?")
_MOST_COLUMNS = 12
_LEADING = re.compile(rf"((?:{_VALUE.pattern}\s++)++)(.+)")
_TRAILING = re.compile(rf"(?<=\S)\s++({_VALUE.pattern})$")


class Members(NamedTuple):
    """`sizes` are the columns that must give the size of each set."""

    rows: list[Row]
    sizes: list[list[str]]
    has_data: bool


def headings(listing: Listing, table: TextTable) -> Row | None:
    """The header, unless it is a title. It may stand in the comment above the rows."""
    above = [row for row in listing.comments if row.line < table.rows[0].line]
    header = max(table.skipped[-1:] + above[-1:], default=None)
    for row in [header, *table.skipped[-1:]] if header else []:
        is_comment = row.line not in listing.texts
        text = row.cells[0].lstrip('#%/" ') if is_comment else listing.texts[row.line]
        if not is_comment and re.search("[,;\t]", text) and len(row.cells) > 1:
            return row
        for names in (re.split(r"[,;\t]|  +", text.strip()), vocabulary.phrases(text, _is_phrase)):
            plain = [words(name) for name in names]
            is_known = len(names) > 1 and all(map(vocabulary.heads_column, plain))
            if is_known and any(map(COMPONENTS.fullmatch, plain)):
                return Row(row.line, names)
        if not is_comment:
            return None if vocabulary.kinds_named(text) else row
    return None


def _is_phrase(name: str) -> bool:
    """In "cut set probability" the first two words may head a column of their own."""
    is_joined = data_role(name) and "set" in name
    return vocabulary.heads_column(name) and not is_joined and not re.search(". %.|% .", name)


def members(listing: Listing, table: TextTable, kind: str | None) -> Members:
    """The rows without their other columns. Without a `kind`, only row names are taken off."""
    header, rows = headings(listing, table), table.rows
    if kind == "cut_sets":
        parted = [_unglued(row) for row in rows]
        gains = {len(new.cells) - len(old.cells) for new, old in zip(parted, rows, strict=True)}
        rows = parted if len(gains) == 1 else rows  # only what all rows have is a column
    names = _aligned(header.cells, rows) if header and len(header.cells) > 1 else []
    is_even = all(len(row.cells) == len(names) for row in rows)
    has_numbers = bool(kind) and all(
        any(is_probability(c) and (kind == "cut_sets" or "%" not in c) for c in row.cells)
        for row in rows
    )
    is_report = has_numbers or (
        kind == "cut_sets" and listing.header is not False and _is_framed(rows)
    )
    sizes: list[list[str]] = []
    roles: list[str] = []
    for side in (-1, 0):
        while len(roles) < _MOST_COLUMNS:
            column = [row.cells[side] for row in rows]
            rest = [_without(row, side) for row in rows]
            role = _by_heading(names, side, rest, "name" in roles)
            if role and header:
                _check_column(listing, header, names[side], role, column, rest, kind, is_even)
            elif is_report and not (names and COMPONENTS.fullmatch(words(names[side]))):
                role = _by_content(column, rest, side, has_numbers)
                role = None if role == "order" and listing.header is False else role
            if role is None:
                break
            names = names[:-1] if side else names[1:]
            sizes += [column] if role == "order" else []
            rows, roles = rest, [*roles, role]
    if header:
        _check_headings(listing, header, names, bool(roles), rows)
    return Members(rows, sizes, has_numbers or "order" in roles)


def _is_framed(rows: list[Row]) -> bool:
    """Whether every row is words between the same columns of numbers."""
    shapes = {
        re.sub("w+", "w", "".join("wn"[_is_numeric(c)] for c in row.cells if c)) for row in rows
    }
    return len(rows) > 1 == len(shapes) and shapes.pop().count("w") == 1


def _aligned(names: list[str], rows: list[Row]) -> list[str]:
    """One heading for each column. `3)` is no cell, and the row names or the sets may have none."""
    first = words(names[0])
    is_name = ROW_NAME.fullmatch(first)
    if all(row.name for row in rows) and is_name:
        is_left = not COMPONENTS.fullmatch(first) or any(
            COMPONENTS.fullmatch(words(n)) for n in names[1:]
        )
        return names[1:] if is_left else names
    is_shifted = all(len(row.cells) == len(names) + 1 for row in rows) and not is_name
    is_bare = all(data_role(words(name)) for name in names[bool(is_name) :])
    if is_bare and not COMPONENTS.fullmatch(first) and all(row.cells[len(names) :] for row in rows):
        return [*names, "events"]
    return ["", *names] if is_shifted and counts_up([row.cells[0] for row in rows]) else names


def _unglued(row: Row) -> Row:
    """Spaces may part the numbers from a list that has commas, as in `2  1e-6  A, B`."""
    cells = list(row.cells)
    if leading := _LEADING.fullmatch(cells[0]):
        numbers = leading[1].split()
        if any(map(is_probability, numbers)) or not numbers_in(leading[2]):
            cells[:1] = [*numbers, leading[2]]
    last, numbers = cells.pop(), []
    while len(numbers) < 4 and (trailing := _TRAILING.search(last)):
        last, numbers = last[: trailing.start()], [trailing[1], *numbers]
    while numbers and not is_probability(numbers[0]):
        last += " " + numbers.pop(0)
    return row._replace(cells=[*cells, last, *numbers])


def _without(row: Row, side: int) -> Row:
    cells = row.cells[1:] if side == 0 else row.cells[:-1]
    while side and len(cells) > 1 and cells[-1].lower() in EMPTY:
        cells.pop()
    return row._replace(cells=cells)


def _by_heading(names: list[str], side: int, rest: list[Row], is_named: bool) -> str | None:
    if len(names) < 2:
        return None
    name, others = words(names[side]), [words(other) for other in names[1:]]
    if role := data_role(name):
        return role
    if side or not ROW_NAME.fullmatch(name) or not all(row.cells for row in rest):
        return None
    # "Cut set" heads the sets themselves, unless other columns are left for them.
    is_left = (
        any(map(COMPONENTS.fullmatch, others)) if is_named else not all(map(data_role, others))
    )
    return "name" if is_left else None


def _by_content(column: list[str], rest: list[Row], side: int, has_numbers: bool) -> str | None:
    """Whole numbers that neither name components nor count rows must prove to be orders."""
    if not all(row.cells for row in rest) or not all(map(_VALUE.fullmatch, column)):
        return None
    has_words = all(not all(map(_is_numeric, row.cells)) for row in rest)
    if not all(map(numbers_in, column)):
        is_decimal = has_words or not any(cell.isdigit() for cell in column)
        return "measure" if has_numbers and is_decimal else None
    inner = [row.cells[0] for row in rest]
    is_outside = not side and all(map(is_probability, inner)) and not all(map(numbers_in, inner))
    if not (has_words or is_outside):
        return None
    return "name" if not side and counts_up(column) and (has_numbers or column[2:]) else "order"


def _is_numeric(cell: str) -> bool:
    return all(map(_VALUE.fullmatch, re.findall(r"[^\s,;*{}]+", cell)))


def _check_column(
    listing: Listing,
    header: Row,
    name: str,
    role: str,
    column: list[str],
    rest: list[Row],
    kind: str | None,
    is_even: bool,
) -> None:
    source = listing.source
    if role == "name":
        if any(column) and (len(set(column)) < len(column) or not all(column)):
            raise source.error(
                header.line, "a set's name repeats in the first column; give one row to each set"
            )
        return
    if kind is None:
        raise source.error(
            header.line,
            f"the column {brief(name)} belongs to a report, which must say what its sets are",
            Phrase("pass {} or {}", Option("format", "cut_sets"), Option("format", "path_sets")),
        )
    # In rows of different lengths, a component could stand in for a number that is missing.
    is_unsure = role == "measure" and not is_even and not all(map(str.isdigit, column))
    for cell, row in zip(column, rest, strict=True):
        is_component = is_unsure and cell.isdigit() and all(map(_is_numeric, row.cells))
        if not row.cells or is_component or not _VALUE.fullmatch(cell):
            raise refusal(
                source, row, f"has no set, or no number in the column {brief(name)}; complete it"
            )


def _check_headings(
    listing: Listing, header: Row, names: list[str], has_others: bool, rows: list[Row]
) -> None:
    """What is left must be headed as components, unless no heading is known at all."""
    plain = [words(name) for name in names]
    is_whole = len(names) == 2 or len(names) >= max(len(row.cells) for row in rows)
    is_known = has_others or (is_whole and any(map(COMPONENTS.fullmatch, plain[1:])))
    for name, text in zip(plain, names, strict=True):
        is_member = COMPONENTS.fullmatch(name) or vocabulary.SHORT_COLUMN.fullmatch(name)
        is_data = any(map(data_role, name.split())) and not vocabulary.says_sets(name)
        if is_data or (is_known and not is_member and len(name) > 2):
            raise listing.source.error(
                header.line,
                f"the column {brief(text)} may hold no components; remove it, or head it "
                "'component'",
            )
