"""A plain-text file: its rows, and what it says that they are."""

import re
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from sigsym.core.labels import label_text
from sigsym.core.limits import check
from sigsym.files.source import Source
from sigsym.files.tables import cells, header_words, headers
from sigsym.files.tables.cells import Row
from sigsym.structure.formula.set_notation import braced_sets

GRAPH_OPTIONS = ("terminals", "failing", "perfect", "directed")
ARROW = re.compile(r"<[-=]++>|(?<![-=])[-=]++>|<[-=]++|[→←↔⟶⟵⇒]|--++")
LINK_DATA = re.compile(
    r"(?<=[^\s,;:=])[\s,;]++\{(\s*|['\"][^:]*+:.*)\}\s*$"
)  # as NetworkX writes it
_OPENS = re.compile(r'[\s"$\\]*+[{\[(]')


class TextTable(NamedTuple):
    """The titles and the header, the rows of data, and what separates their cells."""

    skipped: list[Row]
    rows: list[Row]
    separator: str


class Listing:
    """The lines of a text file, with the options that it is read under."""

    def __init__(self, source: Source, options: dict[str, Any]) -> None:
        self.source, self.options, self.header = source, options, options.get("header")
        check("sets", source.text.count("\n"), f"{source.name} has {{}} lines")
        self.lines, self.comments = cells.without_comments(source)
        if not self.lines:
            raise source.error(None, "there is nothing but comments; add the sets, one to a line")
        self.texts = {row.line: row.cells[0] for row in self.lines}
        self.is_graph = bool(options.keys() & set(GRAPH_OPTIONS)) or options.get("format") in (
            "edges",
            "adjacency_list",
            "adjacency_matrix",
        )
        self.has_arrows = any(
            re.search(r"""[\w"']\s*+(<?[-=]++>|<[-=]++|[→←↔⟶⟵⇒]|(?<=\s)--++\s)\s*+[\w"']""", text)
            for text in self.texts.values()
        )
        self.has_link_data = all(
            LINK_DATA.search(text)
            and len(LINK_DATA.sub("", text).replace(",", " ").replace(";", " ").split()) == 2
            for text in self.texts.values()
        )

    @cached_property
    def statements(self) -> dict[str, int]:
        """The formats that comments, titles and the names of rows state, each with its line."""
        said = [(row.line, row.cells[0]) for row in self.comments]
        titles = 10
        for line, text in self.texts.items():
            name, rest = cells.name_and_rest(text)
            said += [(line, re.sub(r"\d", "", name))] if re.search(r"[^\W\d]{3}", name) else []
            titles = 0 if _OPENS.match(rest) or ARROW.search(rest) else titles
            if titles > 0 and (self.header is not False or header_words.says_sets(rest)):
                said.append((line, rest))
            is_header = titles > 0 and header_words.end_columns(re.split("[,;\t ]", rest))
            titles = 0 if is_header else titles - 1
        found = {"edges": 0} if self.has_arrows or self.has_link_data else {}
        for line, text in sorted(said):
            for kind in header_words.kinds_named(text):
                found.setdefault(kind, line)
        return found

    @cached_property
    def is_named_as_cuts(self) -> bool:
        """Whether the name of the file, or of its sheet, speaks of cut sets."""
        name = re.sub("(?<=[a-z])(?=[A-Z])", " ", re.split(r"[/\\]", self.source.name)[-1])
        parts = re.split(r"\.", name.lower())
        return any(
            re.search(r"cutset|(?<![a-z])(cut|mcs)[ _-]?list", part)
            or "cut_sets" in header_words.kinds_named(part.rstrip("0123456789_"))
            for part in parts
        )

    def braced(self, lines: Sequence[Row]) -> tuple[list[Row], list[list[Hashable]]] | None:
        """The titles and the sets, if these are written in brackets."""
        rests = [cells.name_and_rest(row.cells[0])[1] for row in lines]
        start = next((i for i, rest in enumerate(rests) if _OPENS.match(rest)), None)
        if self.has_link_data or start is None:
            return None
        for row in lines[:start]:
            text = row.cells[0].strip()
            if not self.header and not re.search(r"[^\W\d]{3}\S*+\s|(?i:set|path|cut)", text):
                raise self.source.error(
                    row.line, "this line has no braces, but later ones do; add them"
                )
        with self.source.naming():
            return list(lines[:start]), braced_sets("\n".join(r.cells[0] for r in lines[start:]))

    def split(self, lines: Sequence[Row]) -> TextTable:
        """All the lines as rows of cells, without their names and arrows."""
        bare = []
        for line, (text,), _ in lines:
            text = LINK_DATA.sub("", text) if self.has_link_data else text
            if self.has_arrows:
                text = ARROW.sub("\t", text.rstrip("; ").replace("\t", " "))
            name, rest = cells.name_and_rest(text)
            is_named = name and rest.strip(" \t,;")
            bare.append(Row(line, [rest.lstrip(" \t")], name) if is_named else Row(line, [text]))
        mark = cells.separator_of(bare)
        if self.is_graph and mark == " " and "|" in bare[-1].cells[0]:
            mark = "|"
        rows = [
            Row(line, cells.split_cells(self.source, line, text, mark), name)
            for line, (text,), name in bare
        ]
        return TextTable([], [row for row in rows if row.cells], mark)

    def headed(self, table: TextTable, is_graph: bool) -> TextTable:
        """The table with its titles and its header set apart."""
        count = headers.count_headers(self.source, table.rows, self.header, is_graph)
        rows = table.rows[count:]
        if not rows or (
            len(rows) == 1 and self.header is not False and header_words.names_columns(rows[0])
        ):
            raise self.source.error(None, "there is only a header; add the rows below it")
        return TextTable(table.skipped + table.rows[:count], rows, table.separator)

    @cached_property
    def grid(self) -> TextTable:
        """All the lines as rows, with no header set apart. What is in brackets is a row too."""
        last = self.lines[-1].cells[0]
        is_braced = re.search(r"[}\])][\s,;.]*$", last) and not self.has_arrows
        is_braced = is_braced and any(_OPENS.match(text) for text in self.texts.values())
        if not is_braced or not (braced := self.braced(self.lines)):
            return self.split(self.lines)
        titles, sets = braced
        lines = list(self.texts)[len(titles) :]
        lines = lines if len(lines) == len(sets) else lines[:1] * len(sets)
        rows = [Row(line, list(map(label_text, s))) for line, s in zip(lines, sets, strict=True)]
        if not all(sets):
            raise self.source.error(None, "a pair of brackets is empty; remove it")
        return TextTable(titles, rows, "{")


def described(skipped: Sequence[Row]) -> str:
    """The lines that were passed over, for the description of a reading."""
    lines = sorted({row.line for row in skipped})
    return f"; header: line {', '.join(map(str, lines))}" if lines else ""
