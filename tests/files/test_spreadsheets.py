import datetime
import io
import random
import zipfile

import openpyxl
import pytest

import sigsym as ss

CUTS = [["No", "Cut set", "Probability"], [1, "POWER", 0.01], [2, "PA, PB", 1e-06]]
LINKS = [["From", "To", "km"], ["s", "Köln; Süd", 1.5], ["Köln; Süd", "t", 2], ["s", "t", 4]]
PATHS = [[None], [None, 1, 4], [None, 2, 5], [], [None, 1, 3, 5], [None, 2, 3, 4]]
SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def packed(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unpacked(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def ods_cell(value, more=""):
    if value is None:
        return f"<table:table-cell {more}/>"
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return (
        f"<table:table-cell office:value-type={kind} {more}><text:p>{value}</text:p>"
        "</table:table-cell>"
    )


def ods(rows, last=""):
    """As LibreOffice saves it, with the empty rest of the sheet written out."""
    rest = ods_cell(None, 'table:number-columns-repeated="16000"')
    body = "".join(
        f"<table:table-row>{''.join(map(ods_cell, row))}{rest}</table:table-row>" for row in rows
    )
    body += (
        f'<table:table-row table:number-rows-repeated="1048000">{last or rest}</table:table-row>'
    )
    return packed(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {SPACES}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


@pytest.mark.parametrize(("name", "save"), [("a.XLSX", lambda rows: xlsx(a=rows)), ("a.ods", ods)])
def test_a_sheet_reads_as_its_csv(write, name, save):
    assert ss.read(write(save(CUTS), name)) == ss.System("POWER (PA | PB)")
    assert ss.read(write(save(PATHS), name)) == ss.bridge()
    network = ss.read(write(save(LINKS), name), terminals=["s", "t"])
    assert set(network.components) == {("s", "Köln; Süd"), ("Köln; Süd", "t"), ("s", "t")}


def test_empty_and_hidden_sheets_and_notes_are_passed_over(write):
    assert (
        ss.read(write(xlsx(empty=[], hidden=CUTS, ReadMe=[["text"]], paths=PATHS))) == ss.bridge()
    )


def test_tables_of_parts_are_passed_over(write):
    events = [["Event", "Probability"], ["POWER", 0.01]]
    assert ss.read(write(xlsx(a=events, b=CUTS))) == ss.System("POWER (PA | PB)")
    assert ss.read(write(xlsx(Nodes=[["s"], ["t"]], b=LINKS)), terminals=["s", "t"]).n == 3


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"a": CUTS, "b": LINKS}, "several sheets"),
        ({"Components": PATHS, "b": PATHS}, "several sheets"),
        ({"a": CUTS, "b": PATHS}, "several sheets.*'a', 'b'"),
        ({"a": []}, "empty"),
        ({"Cut sets": PATHS}, "sheet 'Cut sets'.*format='cut_sets'"),
        ({"a": [[1, 4], [2, "#REF!", 5]]}, "row 2, column 2.*error"),
        ({"a": [[1, 4], [2, "=1+2", 5]]}, "row 2, column 2.*never calculated"),
        ({"a": [[1, 4], [2, datetime.date(2024, 3, 5)]]}, "line 2.*2024-03-05"),
    ],
)
def test_faults(write, sheets, message):
    with pytest.raises(ss.InvalidInputError, match=f"a.xlsx.*{message}"):
        ss.read(write(xlsx(**sheets), "a.xlsx"))


def test_the_unpacked_size_is_limited(write, limit):
    limit("file_size", 100_000)
    parts = unpacked(xlsx(a=PATHS))
    sheet = "xl/worksheets/sheet1.xml"
    for data in (
        packed(parts | {"padding": " " * 200_000}),
        packed(parts | {sheet: parts[sheet].replace(b'r="B2"', b'r="XFD1048576"')}),
        xlsx(a=[["x" * 5000] * 50]),
        ods(PATHS, ods_cell(1)),
        ods([['<text:s text:c="999999999"/>']]),
    ):
        assert len(data) < 10_000
        with pytest.raises(ss.TooLargeError, match=r"unpack.*file_size"):
            ss.read(write(data))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("save", [lambda rows: xlsx(a=rows), ods])
def test_a_damaged_workbook_gives_a_system_or_a_refusal(write, save):
    rng, outcomes, data = random.Random(1), set(), save(CUTS)
    parts = unpacked(data)
    names = [name for name in parts if any(w in name for w in ("sheet", "content", "book", "Str"))]
    for _ in range(100):
        name = rng.choice([*names, None])
        old = parts.get(name, data)
        i = rng.randrange(len(old))
        new = (
            old[:i] + rng.choice([b"", b"9", b"-1", b"Z", b"9" * 12]) + old[i + rng.randrange(3) :]
        )
        try:
            outcomes.add(bool(ss.read(write(packed(parts | {name: new}) if name else new)).n))
        except ss.SigsymError:
            outcomes.add(False)
    assert outcomes == {True, False}


def merged(rows, *ranges):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(a=rows)))
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_a_merged_cell_holds_for_all_its_rows(write):
    rows = [[None], [None, "A", "B"], [None, None, "C"], [None, "D", "E"]]
    expected = ss.System("A B | A C | D E")
    assert ss.read(write(merged(rows, "B2:B3")), format="path_sets") == expected
    parts = unpacked(ods([rows[0], rows[1], [None, "hidden", "C"], rows[3]]))
    spanning = ods_cell("A", 'table:number-rows-spanned="2"')
    covered = ods_cell("hidden").replace("table:table-cell", "table:covered-table-cell")
    content = parts["content.xml"].decode().replace(ods_cell("A"), spanning)
    parts["content.xml"] = content.replace(ods_cell("hidden"), covered)
    assert ss.read(write(packed(parts)), format="path_sets") == expected


def test_cells_merged_for_the_layout_add_nothing(write):
    title = merged([["Minimal cut sets"], ["A", "B"], ["C"]], "A1:D1", "A3:B3")
    assert ss.read(write(title)) == ss.System("(A | B) C")
    tall = merged([["From", "To"], ["s", "t"], [None], ["t", "u"]], "A2:A3", "B2:B3", "A9:B99")
    assert ss.read(write(tall)).n == 2
    tiers = [["No", "Cut set"], [None, "Event 1", "Event 2"], [1, "A", "B"], [2, "C"]]
    assert ss.read(write(merged(tiers, "A1:A2", "B1:C1"))) == ss.System("(A | B) C")
