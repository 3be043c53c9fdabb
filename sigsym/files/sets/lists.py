"""Path sets and cut sets. Each line is a set, a title or a note, and each cell has its use."""

import re
from collections.abc import Hashable
from itertools import groupby

from sigsym.core.errors import Option, Phrase, brief, counted
from sigsym.files.sets import columns, reports
from sigsym.files.sets.incidence import is_like_matrix, read_incidence
from sigsym.files.sets.products import factors
from sigsym.files.sets.strays import Sets, refuse_strays
from sigsym.files.source import Source
from sigsym.files.spellings import warn_of_near_twins
from sigsym.files.tables.cells import (
    EMPTY,
    PUNCTUATION,
    Row,
    counts_up,
    is_number,
    refusal,
)
from sigsym.files.tables.header_words import end_columns, is_probability
from sigsym.files.tables.plain_text import Listing, TextTable, described
from sigsym.structure.circuit import Structure
from sigsym.structure.formula.set_notation import numbers_in
from sigsym.structure.sets import from_sets

_NOT_A_LABEL = re.compile(
    rf"\w[;\t*·]\w|[|∐{{}}∨∧∪∩]|^\[|^\([^)]*$|:$|^\w+=|^</?\w.*>$|^{PUNCTUATION}$"
    r"|^(?i:and|or|xor|nand|nor|at-?least|\d+(-\d+)++)$"
)
_SUCCESS = re.compile(r"[/~¬!-]\s*+[^/]+|\\[A-Z].*|(?i:(.*[.&])?not)([ (].*)?|.*\u0305.*")
_SAY_KIND = Phrase(
    "say which with {} or {}", Option("format", "cut_sets"), Option("format", "path_sets")
)


def are_cut_sets(listing: Listing) -> bool:
    """Nothing in the rows tells cut sets from path sets, so only the file's name can claim them."""
    return listing.is_named_as_cuts


def are_path_sets(listing: Listing) -> bool:
    """Plain rows may be path sets. With orders or probabilities, they are what the name says."""
    if not listing.is_named_as_cuts:
        return True
    words = re.split(r"[\s,;()]", listing.lines[len(listing.lines) // 2].cells[0])
    has_number = any(is_probability(word) and not numbers_in(word) for word in words)
    return not has_number and reports.first_heading(listing) is None


def read_cut_sets(listing: Listing) -> tuple[Structure, str]:
    return _read(listing, "cut_sets")


def read_path_sets(listing: Listing) -> tuple[Structure, str]:
    is_stated = "format" in listing.options or "path_sets" in listing.statements
    return _read(listing, "path_sets" if is_stated else None)


def _read(listing: Listing, kind: str | None) -> tuple[Structure, str]:
    """The structure of the sets that the file holds. Only with a `kind` may it be a report."""
    source = listing.source
    if kind is None and listing.header is not False and (row := reports.first_heading(listing)):
        raise refusal(source, row, "heads cut sets or path sets", _SAY_KIND)
    report = reports.take_apart(listing) if kind else reports.Report(listing.lines, {}, [], [])
    if not report.lines:
        raise source.error(None, "there is only a header; add the rows below it")
    declared = None
    if braced := listing.braced(report.lines):
        skipped, sets = braced
        rows = report.lines[len(skipped) :]
        _check_braced(source, sets, report.orders)
    else:
        table = listing.headed(listing.split(report.lines), False)
        skipped, rows = table.skipped, table.rows
        if skipped and end_columns(skipped[-1].cells) and "format" not in listing.options:
            cure = Phrase("choose with {}", Option("format"))
            raise refusal(source, skipped[-1], "heads the ends of links", cure)
        if listing.options.get("matrix"):
            sets, declared = read_incidence(listing, table)
        else:
            sets = _listed(listing, table, kind, report)
    reports.check_notes(source, report, rows, len(sets))
    names = [label for labels in sets for label in labels if isinstance(label, str)]
    if kind == "cut_sets" or listing.header is not False:
        _refuse_success(source, rows, names)
    warn_of_near_twins(source, (name for name in names if len(name) > 2), "two components")
    with source.naming():
        components = listing.options.get("components", declared)
        structure = from_sets(sets, components, "cut" if kind == "cut_sets" else "path")
    return structure, f"({counted(len(sets), 'set')}{described(skipped + report.notes)})"


def _listed(listing: Listing, table: TextTable, kind: str | None, report: reports.Report) -> Sets:
    source, orders = listing.source, report.orders
    rows, stated, has_data = columns.members(listing, table, kind)
    if orders:  # the sets of each order may be numbered afresh
        groups = [list(g) for _, g in groupby(range(len(rows)), lambda i: orders.get(rows[i].line))]
        stated = [c for c in stated if not all(counts_up([c[i] for i in g]) for g in groups)]
    sizes = [
        *orders.values(),
        *(int(s) for c in stated for s in c if re.fullmatch("[0-9]{1,9}", s)),
    ]
    rows = factors(listing, rows, kind, sizes)
    if listing.options.get("matrix") is None and is_like_matrix(rows):
        raise source.error(
            rows[0].line,
            "this looks like a 0/1 incidence matrix",
            Phrase(
                "pass {} if each row is a set and each column a component (with {} for a row of "
                "labels), or else {}",
                Option("matrix", True),
                Option("header", True),
                Option("matrix", False),
            ),
        )
    sets = [_labels(source, row, kind) for row in rows]
    for i, (row, labels) in enumerate(zip(rows, sets, strict=True)):
        if orders and orders.get(row.line) != len(labels):
            raise refusal(source, row, "is not one set of the order above it; correct either")
        for column in stated:
            if numbers_in(column[i]) != [len(labels)]:
                raise refusal(
                    source,
                    row,
                    f"has the number {brief(column[i])}, which is not its order or its place",
                    Phrase(
                        "correct it, head its column, or pass {} if it is a component",
                        Option("header", False),
                    ),
                )
    if listing.header is not False:
        refuse_strays(listing, table._replace(rows=rows), sets, kind == "cut_sets", has_data)
    return sets


def _labels(source: Source, row: Row, kind: str | None) -> list[Hashable]:
    labels: list[Hashable] = []
    filled = [cell for cell in row.cells if cell]
    while len(filled) > 1 and filled[-1].lower() in EMPTY:
        filled.pop()
    for cell in filled:
        numbers = numbers_in(cell)
        if numbers is None and is_number(cell.removeprefix("<") if kind else cell):
            cure = (
                "give each line one set, with its numbers before or after it"
                if kind
                else Phrase(
                    "pass {} for a report, or {} for an edge list",
                    Option("format", "cut_sets"),
                    Option("format", "edges"),
                )
            )
            raise source.error(row.line, f"{brief(cell)} is no component", cure)
        is_sum = kind == "cut_sets" and re.search(r"\w\+[^\W\d]|^\d+\+\d| (\+|OR) ", cell)
        if len(numbers) > 1 < len(filled) if numbers else is_sum or _NOT_A_LABEL.search(cell):
            cure = "give one set to a line, with one kind of separator"
            raise source.error(row.line, f"{brief(cell)} is not one label; {cure}")
        labels += numbers or [cell]
    if not labels:
        raise source.error(row.line, "this set is empty; remove the line")
    if len(set(labels)) < len(labels):
        raise refusal(source, row, "repeats a component; head or remove any column of numbers")
    return labels


def _check_braced(source: Source, sets: Sets, orders: dict[int, int]) -> None:
    sizes = set(orders.values())
    for labels in sets:
        for label in labels:
            if isinstance(label, str) and is_number(label) and is_probability(label):
                raise source.error(None, f"{brief(label)} is no component; remove it")
            if re.search(r"\w[*·]\w", str(label)) and f'"{label}"' not in source.text:
                raise source.error(None, f"{brief(label)} is not one label; write commas in a set")
        if sizes and len(labels) not in sizes:
            raise source.error(None, f"the set {brief(labels)} is of no order that a heading gives")


def _refuse_success(source: Source, rows: list[Row], names: list[str]) -> None:
    if term := next((name for name in dict.fromkeys(names) if _SUCCESS.fullmatch(name)), None):
        line = next((row.line for row in rows if any(term in cell for cell in row.cells)), None)
        raise source.error(
            line,
            f"{brief(term)} is a success term, and with one the system need not be monotone",
            Phrase("remove such terms, or read the fault tree itself with {}", Option("given")),
        )
