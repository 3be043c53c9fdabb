"""The sheet of an .xlsx or .ods workbook as CSV text, so that it reads as its CSV does."""

import io
import re
import zipfile
import zlib
from itertools import product
from typing import Any
from xml.parsers import expat

from sigsym.core.errors import InvalidInputError, SigsymError, brief, listing
from sigsym.core.limits import check

# The row and the column of a cell, from 0, and the first and the last cell of a rectangle.
_Place = tuple[int, int]
_Range = tuple[_Place, _Place]

# What a cell counts toward the unpacked size beside its text, even if it is empty.
_CELL_BYTES = 8
_NOTES = re.compile(r"(?i)read[ _-]?me|notes?|info|about|cover|legend")
# What a sheet's name or first rows call the structure, and a table of its parts.
_STRUCTURE = re.compile(
    r"(?im)(cut|path|tie)[ _-]?set|\b(mcs|mps|cuts|paths|edges|links|adjacency)\b"
    r"|\bsource\W+target\b|\bfrom\W+to\b"
)
_PARTS = re.compile(
    r"(?i)(nodes|vertices|(basic[ _-]?)?events|components|parameters|probabilities)\n"
    r"|.*\n(id|name|node|vertex|(basic )?event|component),"
    r"(label|name|description|x|lat\w*|lon\w*|probability|reliability|(failure )?rate)\b"
)


def sheet_as_csv(data: bytes) -> tuple[str, str]:
    """The name and the text of the one visible sheet that holds the structure."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    survey = _survey(data)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        visible = [book.get_sheet_by_name(name) for name in names]
        filled = {sheet.name: rows for sheet in visible if (rows := sheet.to_python())}
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic of calamine's Rust is no Exception
        raise _unreadable(error) from None
    for sheet in visible:
        merged = sheet.merged_cell_ranges or survey.merged.get(sheet.name)
        if merged and sheet.start and sheet.name in filled:
            _fill_merged(filled[sheet.name], sheet.start, merged, survey)
    sheets = {name: "\n".join(",".join(map(_cell, r)) for r in filled[name]) for name in filled}
    if not sheets:
        raise InvalidInputError("the workbook is empty")
    name = _chosen(sheets)
    if survey.faults:  # calamine would give an empty cell, and a set would lose a member
        raise InvalidInputError(f"{survey.faults[0]}; correct it, or save the sheet as CSV")
    return name, sheets[name]


def _fill_merged(
    rows: list[list[Any]], origin: _Place, merged: list[_Range], survey: "_Survey"
) -> None:
    """Give a merged cell's value to each of its rows that has a cell of its own.

    A row without one only makes the row above taller. A value is not repeated across columns, nor
    a heading beside its subheadings. What a merged cell hides is dropped. `origin` is the place of
    the first cell in `rows`.
    """
    header = _header_row(rows)
    repeats = []
    for (top, left), (bottom, right) in merged:
        down = range(max(top - origin[0], 0), min(bottom - origin[0] + 1, len(rows)))
        across = range(max(left - origin[1], 0), min(right - origin[1] + 1, len(rows[0])))
        if not down or not across:
            continue
        is_inside = top >= origin[0] and left >= origin[1]
        value = rows[down[0]][across[0]] if is_inside else ""
        survey.grow(len(down) * (len(across) + len(str(value))))
        for i, j in product(down, across):
            rows[i][j] = ""
        rows[down[0]][across[0]] = value
        if down[0] != header:
            repeats += [(i, across[0], value) for i in down[1:]]
    has_own_cell = [any(cell != "" for cell in row) for row in rows]
    for i, j, value in repeats:
        if has_own_cell[i]:
            rows[i][j] = value


def _header_row(rows: list[list[Any]]) -> int | None:
    """The first row with several cells, if it says what the sheet holds."""
    for i, row in enumerate(rows):
        cells = [str(cell) for cell in row if cell != ""]
        if len(cells) > 1:
            return i if _STRUCTURE.search(",".join(cells)) else None
    return None


def _chosen(sheets: dict[str, str]) -> str:
    """The only sheet beside notes, or one that says what it is beside tables of its parts."""
    names = [name for name in sheets if not _NOTES.fullmatch(name)] or list(sheets)
    heads = {name: f"{name}\n{sheets[name][:300]}" for name in names}
    stated = [name for name in names if _STRUCTURE.search(heads[name])]
    others = [name for name in names if name not in stated and not _PARTS.match(heads[name])]
    if len(names) > 1 and (len(stated) != 1 or others):
        raise InvalidInputError(
            f"several sheets hold data ({listing(names)}); hide the others, or save one as CSV"
        )
    return (stated or names)[0]


def _cell(value: Any) -> str:
    is_whole = isinstance(value, float) and value.is_integer()
    text = re.sub(r"\s*[\r\n]\s*", " ", str(int(value) if is_whole else value))
    return '"' + text.replace('"', '""') + '"' if re.search('[,;\t"]', text) else text


def _unreadable(error: BaseException) -> InvalidInputError:
    return InvalidInputError(
        f"this is an archive, but no sound .xlsx or .ods spreadsheet ({brief(str(error))}); "
        "unpack it, or save it as CSV"
    )


def _survey(data: bytes) -> "_Survey":
    """Refuse a workbook past the limits before calamine allocates it; list its faulty cells."""
    survey = _Survey()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            check("file_size", sum(part.file_size for part in parts), "it unpacks to {} bytes")
            if not {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
                raise ValueError("it has no workbook")
            # Cells refer to the shared strings, so those come first.
            for part in sorted(
                parts, key=lambda part: "sharedstrings" not in part.filename.lower()
            ):
                with archive.open(part) as file:
                    content = file.read(part.file_size + 1)
                if re.match(rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff\0)?\s*<", content) and (
                    not part.filename.endswith((".vml", ".svg"))
                ):
                    survey.scan(content)
    except SigsymError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        ValueError,
        LookupError,
        OSError,
        EOFError,
        RuntimeError,
    ) as error:
        raise _unreadable(error) from None
    return survey


class _Survey:
    """The size that the sheets unpack to.

    A few bytes can stand for a cell in the far corner, for a million copies of a row, or for a
    long shared string in every cell. So a sheet counts as the whole rectangle up to its last
    filled cell, with each text as often as it occurs.
    """

    def __init__(self) -> None:
        self.size = self.depth = self.length = 0
        self.strings: list[int] = []
        self.faults: list[str] = []
        # The merged cells of an .ods by sheet, which calamine gives only for an .xlsx.
        self.merged: dict[str, list[_Range]] = {}
        self.sheet = ""
        self.row = self.column = self.height = self.width = 0
        self.rows = self.columns = 1  # how often the current row and cell repeat
        self.kind, self.value, self.inner = "", "", set[str]()

    def scan(self, content: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self.text, self.entity
        parser.Parse(content, True)

    def entity(self, *details: object) -> None:
        raise ValueError("it declares an XML entity")

    def grow(self, size: int) -> None:
        self.size += size
        check("file_size", self.size, "its cells unpack to at least {} bytes")

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        fields = {key.rpartition(":")[2]: value for key, value in given.items()}
        self.depth += 1
        check("nesting", self.depth, "its elements nest at least {} deep")
        self.inner.add(tag)
        if tag in ("sheetData", "table"):
            self.row = self.height = self.width = 0
            self.sheet = fields.get("name", "")
        elif tag in ("row", "table-row"):
            self.rows, self.column = abs(int(fields.get("number-rows-repeated", 1))), 0
            self.row = int(fields.get("r", self.row + self.rows))
        elif tag in ("c", "table-cell", "covered-table-cell", "si"):
            self.columns = abs(int(fields.get("number-columns-repeated", 1)))
            self.column += self.columns
            if place := re.fullmatch(r"([A-Z]{1,9})(\d+)", fields.get("r", "").upper()):
                self.row = int(place[2])
                self.column = sum((ord(c) - 64) * 26**i for i, c in enumerate(place[1][::-1]))
            self.note_merge(fields)
            self.kind = fields.get("t", fields.get("value-type", ""))
            self.length = sum(len(fields.get(key, "")) for key in ("value", "string-value"))
            self.value, self.inner = "", {"f"} if "formula" in fields else set()
        elif tag == "s":  # a run of spaces
            self.length += abs(int(fields.get("c", 1)))
        elif tag == "sst":
            self.grow(abs(int(fields.get("uniqueCount", 0))))

    def note_merge(self, fields: dict[str, str]) -> None:
        height = int(fields.get("number-rows-spanned", 1))
        width = int(fields.get("number-columns-spanned", 1))
        if height > 1 or width > 1:
            self.grow(self.columns * _CELL_BYTES)
            top = self.row - 1
            for left in range(self.column - self.columns, self.column):
                last = (top + height - 1, left + width - 1)
                self.merged.setdefault(self.sheet, []).append(((top, left), last))

    def text(self, text: str) -> None:
        self.length += len(text)
        self.value = (self.value + text)[-40:]

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self.depth -= 1
        if tag == "f":
            self.value = ""
        elif tag == "si":
            self.strings.append(self.length)
        elif tag in ("c", "table-cell", "covered-table-cell") and (self.kind or self.inner):
            place = f"the cell in row {self.row}, column {self.column}"
            if self.kind in ("e", "error"):
                self.faults.append(f"{place} is a spreadsheet's error")
            elif "f" in self.inner and not self.value.strip() and self.kind in ("", "n"):
                self.faults.append(f"{place} has a formula that was never calculated")
            if self.kind == "s" and self.value.strip():
                self.length = self.strings[int(self.value)]
            area = self.height * self.width
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            self.grow(
                (self.height * self.width - area) * _CELL_BYTES
                + self.length * self.rows * self.columns
            )
