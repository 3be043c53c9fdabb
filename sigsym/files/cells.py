"""Splits text into rows of cells, however they are separated, and reads a cell as a label."""

import re
import unicodedata
from collections.abc import Hashable
from typing import NamedTuple

from sigsym.base.errors import InvalidInputError, brief
from sigsym.base.labels import label_of_name
from sigsym.files.source import Source

EMPTY = ("", "nan", "na", "n/a", "#n/a", "<na>", "null", "none", "-")
_QUOTED = r'"(?:[^"]|"")*"'
_INDEX = r"(?:x_?\{?[0-9₀-₉]+\}?)"
_SPREADSHEET_ERROR = re.compile(r"(?<![^,;\t]) *(#(DIV/0|REF|VALUE|NUM|NULL)!|#NAME\?|^#N/A)")
_INNERMOST = re.compile(r"[{\[(]([^{}\[\]()]*)[}\])]")
_NAME_PREFIX = re.compile(r"^[^\W\d][\w .]{0,40}[:=](?=\s|[{\[(0-9])|^\d+(?:[:)]|\.(?=\s))|^[-*•] ")


class Row(NamedTuple):
    """`cells` keeps the empty ones that stand before the last filled one."""

    line: int
    cells: list[str]


def without_comments(source: Source) -> tuple[list[Row], list[Row]]:
    """The lines that hold data and the comments, each as a row of one cell."""
    data, comments = [], []
    text = re.sub("[\xa0\u2007\u2009\u202f]", " ", source.text).replace("\u200b", "")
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
        if line.strip(' \t,;"') and not re.fullmatch(r"\s*(sep=.|[-=_]{3,})\s*", line):
            data.append(Row(number, [line]))
    return data, comments


def split_rows(source: Source, lines: list[Row]) -> list[Row]:
    """Split at the separator that most lines have: a tab, a semicolon, a comma, or else spaces."""
    bare = [re.sub(_QUOTED, "q", row.cells[0]) for row in lines]
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;,"}
    separator = max(counts, key=counts.__getitem__) if any(counts.values()) else " "
    return [Row(row.line, split_cells(source, row.line, row.cells[0], separator)) for row in lines]


def split_cells(source: Source, line: int, text: str, separator: str) -> list[str]:
    """The cells of one line, without their quotes."""
    text = text.strip(" ") if separator != " " else text.strip()
    cell = re.compile(rf" *(?:({_QUOTED}|'[^']*') *?|([^{separator}]*?))(?:{separator}|$)")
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


def without_name(text: str) -> str:
    """A line without a bullet or a name for its set, as in `P1: 1 4`."""
    rest = _NAME_PREFIX.sub("", text.lstrip(" "), count=1)
    return text.lstrip(" ") if re.search("[:=]", rest) else rest


def numbers_in(cell: str) -> list[Hashable] | None:
    """The components of a cell that holds only numbered ones, such as `4`, `4.0` or `x1 x4`."""
    if match := re.fullmatch(r"\+?(\d{1,18})(?:[.,]0+)?", cell):  # in any script's digits
        return [int(match[1])]
    if re.fullmatch(r"[0-9](\.[0-9]+)?[eE]\+0[0-9]", cell) and float(cell).is_integer():
        return [int(float(cell))]  # as NumPy saves it
    words = re.findall(rf"{_INDEX}|[0-9]+(?:\.0+)?|[^\s,;*·]", cell)
    labels = [
        label_of_name(w) if w[0] == "x" else label_of_name("x" + w.partition(".")[0]) for w in words
    ]
    is_numbered = labels and all(isinstance(label, int) for label in labels)
    is_one_word = len(labels) > 1 and re.search("(?<![0-9x_{])[0-9]+x", cell)  # such as 2x4
    return labels if is_numbered and not is_one_word else None


def cell_label(cell: str) -> Hashable:
    """The label that a cell holds."""
    numbers = numbers_in(cell)
    return numbers[0] if numbers and len(numbers) == 1 else cell


def braced_sets(text: str) -> list[list[Hashable]]:
    """The sets of text such as `{1, 4}, {2, 5}` or `P1 = [a, b]`."""
    text = re.sub(r"\\(left|right|[,; ]|(?=[{}]))|\$", "", text)
    text = re.sub(r"_\{(\w+)\}", r"_\1", text)
    outside = _INNERMOST.sub("\0", text)
    rest = re.sub(r"(?<![^\s,;\0\"{\[(])\w[\w .]{0,40}[:=]|\band\b|(?m:^\d+[.)]\s)", "", outside)
    if stray := re.search(r'[^\0\s,;."{}\[\]()]+', rest):
        raise InvalidInputError(
            f"{brief(stray[0])} stands outside the sets; write them as {{1, 4}}, {{2, 5}}"
        )
    shape = re.sub(r"[^\0{}\[\]()]", "", rest)
    if not re.fullmatch(r"\0+|[{\[(]\0+[}\])]", shape):
        raise InvalidInputError("the brackets do not pair up; write the sets as {1, 4}, {2, 5}")
    sets: list[list[Hashable]] = []
    for inside in _INNERMOST.findall(text):
        separators = ",;" if re.search("[,;]", inside) else r"\s"
        cells = re.findall(rf"""\s*(?:"([^"]*)"|'([^']*)'|([^{separators}]+))""", inside)
        words = [word for cell in cells if (word := "".join(cell).strip())]
        if any(word in ("...", "…", r"\ldots", r"\dots") for word in words):
            raise InvalidInputError(f"the set {{{inside}}} has dots; write out every component")
        sets.append([label for word in words for label in numbers_in(word) or [word]])
    return sets


def is_number(cell: str) -> bool:
    """Whether a cell holds a number of any kind, such as a weight."""
    return re.fullmatch(r"[-+−]?(\d+([.,]\d*)?|\.\d+)([eE][-+]?\d+)?", cell) is not None
