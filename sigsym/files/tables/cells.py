"""Splits text into rows of cells, however they are separated, and reads a cell as a label."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from sigsym.core.errors import InvalidInputError, Wording, brief
from sigsym.files.source import Source

EMPTY = ("", "nan", "na", "n/a", "#n/a", "<na>", "null", "none", "-")
_QUOTED = r'"(?:[^"]|"")*"'
_SPREADSHEET_ERROR = re.compile(r"(?<![^,;\t]) *(#(DIV/0|REF|VALUE|NUM|NULL)!|#NAME\?|^#N/A)")
_NAME_PREFIX = re.compile(
    r"[^\W\d][\w .#-]{0,40}(?:\((?i:order|size)[ =]*\d+\))?[:=](?=\s|[{\[(0-9]|$)"
    r"|\d+(?: ?:|\)|\.(?=\s))|(?:[a-z]\)|[ivx]+[.)])(?=\s)|[-*•] "
    r"|[(\[]\d+[)\]]\s+(?=\w)(?!and\b)"
)
_HASHED = re.compile(r"(?m)^[ \t]*+#(\d++)[:.)]?[ \t]++(?=[A-Z{]|\d[.,]\d)")
_RULE = re.compile(r"sep=.|[-=_*+|:,; \t]*")
PUNCTUATION = r"[!-/:-@\[-`{-~…–—·]*"
NUMBER = r"[-+−]?(?:\d++(?:[.,]\d*+)?|\.\d++)(?:[eE][-+−]?\d++)?"


class Row(NamedTuple):
    """`cells` keeps the empty ones that stand before the last filled one.

    `name` is the bullet, number or name that the line began with, as in `P1: 1 4`.
    """

    line: int
    cells: list[str]
    name: str = ""


def refusal(source: Source, row: Row, cause: str, cure: Wording = "") -> InvalidInputError:
    """A refusal that quotes the row's line."""
    text = source.text.split("\n", row.line)[row.line - 1]
    return source.error(row.line, f"{brief(text.strip())} {cause}", cure)


def without_comments(source: Source) -> tuple[list[Row], list[Row]]:
    """The lines that hold data and the comments, each as a row of one cell."""
    data, comments = [], []
    text = re.sub("[\xa0\u2007\u2009\u202f]", " ", source.text).replace("\u200b", "")
    numbers = _HASHED.findall(text) if re.search("(?i)cut.?set", text) else []
    if numbers[1:] and counts_up(numbers):  # a report's row numbers
        text = _HASHED.sub(r"\1) ", text)
    for number, line in enumerate(unicodedata.normalize("NFC", text).split("\n"), 1):
        if fault := _SPREADSHEET_ERROR.search(line):
            raise source.error(number, f"{fault[1]} is a spreadsheet's error; correct the cell")
        if re.match(r"\s*#\d", line):
            raise source.error(
                number, "#1 may be a label or a comment; quote it, or put a space after #"
            )
        if re.match(r'\s*(#(?![,;\t]\w)|"#\s|//|%(?![,;\t]))', line):
            comments.append(Row(number, [line]))
            continue
        # A # starts a comment after a space, outside quotes, but not in "pump #1" or "Set #,".
        marks = re.finditer(rf"{_QUOTED}|(?<=[\s,;])(#(?![\d,;\t])|//)", line)
        line = line[: next((mark.start() for mark in marks if mark[1]), None)]
        is_rule = _RULE.fullmatch(line.strip()) and re.search("sep|[-=_*]{3}|-[| :]+-", line)
        if line.strip(' \t,;"') and not is_rule:
            data.append(Row(number, [line]))
    texts = [row.cells[0].strip() for row in data]
    if texts[1:] and all(text[0] == text[-1] == "|" for text in texts[-2:]):  # a table in Markdown
        data = [
            Row(row.line, [text.strip("|").replace("|", "\t")])
            for row, text in zip(data, texts, strict=True)
        ]
    return data, comments


def separator_of(lines: Sequence[Row]) -> str:
    """The separator that most lines have: a tab, a semicolon, a comma, or else spaces."""
    bare = [re.sub(_QUOTED, "q", row.cells[0]) for row in lines]
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;,"}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else " "


def split_cells(source: Source, line: int, text: str, separator: str) -> list[str]:
    """The cells of one line, without their quotes."""
    text = text.strip(" ") if separator != " " else text.strip()
    cell = re.compile(rf" *+(?:({_QUOTED}|'[^']*') *?|([^{separator}]*+))(?:[{separator}]|$)")
    cells, position = [], 0
    while position < len(text):
        match = cell.match(text, position)
        assert match is not None
        if (match[2] or "").startswith('"'):
            raise source.error(
                line, "a quote is not closed at the end of its cell; close or remove it"
            )
        cells.append(
            match[1][1:-1].replace('""', '"').strip() if match[1] else match[2].strip(" \t,;")
        )
        position = match.end()
    while cells and not cells[-1]:
        cells.pop()
    return cells


def name_and_rest(text: str) -> tuple[str, str]:
    """A line's bullet or name, as in `P1: 1 4`, and what follows it."""
    name = _NAME_PREFIX.match(text, len(text) - len(text.lstrip()))
    if name is None or re.search("[:=]", rest := text[name.end() :]):
        return "", text.lstrip(" ")
    return name[0].strip(), rest


def is_number(cell: str) -> bool:
    """Whether a cell holds a number of any kind, such as a weight."""
    return re.fullmatch(NUMBER, cell) is not None


def is_zero(number: str) -> bool:
    return not re.match(r"[^eE]*?[^\D0]", number)


def counts_up(column: Sequence[str], stem: str = "") -> bool:
    """Whether the cells are 1, 2, 3, ... or 0, 1, 2, ..., each after a stem of this pattern."""
    cell = re.compile(rf"(?i)({stem})(\d{{1,9}})(?:\.0*)?")
    if not all(found := [cell.fullmatch(text) for text in column]):
        return False
    starts = {(match[1], int(match[2]) - i) for i, match in enumerate(found) if match}
    return len(starts) == 1 and starts.pop()[1] in (0, 1)
