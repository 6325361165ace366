import io
import re
import struct
import sys
import zipfile

import pytest

from tests.readers.test_hostile_input import SHEET, with_part

BARS = {"stock": ["6000"]}


def test_a_formula_that_was_never_computed_is_not_zero(desk):
    book = desk.workbook(S=[["length", "qty"], [900, 2], [800, "=B2*2"]])
    book = with_part(book, SHEET, lambda xml: re.sub("<v ?/>|<v></v>", "<v>0</v>", xml))
    assert "cell B3" in desk.refusal("l.xlsx", book, **BARS)
    computed = with_part(book, "xl/workbook.xml", lambda xml: xml.replace("fullCalcOnLoad", "x"))
    computed = with_part(computed, "xl/workbook.xml", lambda xml: xml.replace(' x="1"', ""))
    assert [row[2] for row in desk.pieces(computed, "l.xlsx")] == [2, 0]


@pytest.mark.parametrize("cell", ["#N/A", "#REF!", "=A2"])
def test_a_failed_formula_is_no_material(desk, cell):
    book = desk.workbook(S=[["Profile", "Length"], ["U80", 900], [cell, 800]])
    assert "cell A3: material" in desk.refusal("l.xlsx", book, **BARS)


def test_merged_numbers_and_blocks_are_filled_down(desk):
    def merge(book):
        book["S"].merge_cells("A2:B3")
        book["S"].merge_cells("A4:B5")

    rows = [["Dia", None, "Length"], [12, None, 9], [None, None, 8], [20, None, 7], [None, None, 6]]
    pieces = desk.pieces(desk.workbook(merge, S=rows), "l.xlsx")
    assert [row[3] for row in pieces] == ["12", "12", "20", "20"]


def test_a_piece_that_is_merged_over_two_rows_counts_once(desk):
    def merge(book):
        book["S"].merge_cells("A2:A3")
        book["S"].merge_cells("B2:B3")

    book = desk.workbook(
        merge, S=[["Length", "Qty", "Note"], [900, 2, "drill"], [None, None, "oil"]]
    )
    assert desk.groups(book, "l.xlsx") == [[(900, 2)]]


def test_a_format_that_shows_thousands_as_metres_is_read_as_shown(desk):
    def scale(book):
        book["S"]["B2"].number_format = '#,##0.0," m"'

    book = desk.workbook(scale, S=[["name", "length"], ["Top_x000D_ rail", 1800]])
    assert desk.pieces(book, "l.xlsx") == [("Top rail", 1800, 1, None)]


def open_document(*last_row, styles="", columns=""):
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    rows = [text.format("Length") + text.format("Qty"), number.format(1.125) + number.format(3)]
    rows += last_row
    spaces = (
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style", "number")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {' '.join(spaces)}>{styles}<office:body><office:spreadsheet>"
            f'<table:table table:name="S">{columns}'
            + "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
            + "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def binary_workbook(last_row):
    """An .xlsb file, record by record, as [MS-XLSB] lays it out."""

    def record(kind, body=b""):
        return (
            bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7])
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def row(number, *values):
        cells = (
            record(6, struct.pack("<II", column, 0) + text(value))
            if isinstance(value, str)
            else record(5, struct.pack("<IId", column, 0, value))
            for column, value in enumerate(values)
        )
        return record(0, struct.pack("<I", number) + bytes(13)) + b"".join(cells)

    rows = row(0, "Length", "Qty") + row(last_row, 1.125, 3)
    relation = '<Relationships><Relationship Id="r" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    parts = {
        "_rels/.rels": relation.format(kinds + "officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": relation.format(kinds + "worksheet", "worksheets/sheet1.bin"),
        "xl/workbook.bin": record(156, bytes(8) + text("r") + text("S"))
        + record(144)
        + record(132),
        "xl/worksheets/sheet1.bin": record(148, bytes(16)) + record(145) + rows + record(146),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


def old_workbook(*cells, sheets=1, styles=b"", records=b""):
    """An .xls file with a number in each (row, column), as [MS-XLS] and [MS-CFB] lay it out."""

    def start(kind):
        return record(0x809, struct.pack("<HH", 0x600, kind) + bytes(12))

    def entry(name, kind, child, first, size):
        title = f"{name}\0".encode("utf-16-le")
        links = struct.pack("<HBBiii", len(title), kind, 1, -1, -1, child)
        return title.ljust(64, b"\0") + links + bytes(36) + struct.pack("<iQ", first, size)

    sheet = struct.pack(
        "<IBBBB", 24 + len(styles) + 13 * sheets, 0, 0, 1, 0
    )  # all have the same cells
    stream = (
        start(5) + styles + b"".join(record(0x85, sheet + bytes([65 + n])) for n in range(sheets))
    )
    stream += record(10)
    numbers = (record(0x203, struct.pack("<HHHd", *cell, 0, 1125)) for cell in cells)
    stream += start(16) + records + b"".join(numbers) + record(10)
    header = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(16)
    header += struct.pack("<5H6x10i", 62, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0)
    chains = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    folder = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    folder += (bytes(68) + b"\xff" * 12 + bytes(48)) * 2
    sectors = header.ljust(512, b"\xff") + chains.ljust(512, b"\xff") + folder
    return sectors + stream.ljust(4096, b"\0")


def test_other_kinds_of_workbook_are_read(desk):
    assert desk.groups(old_workbook((0, 0), (1, 0)), "l.xls") == [[(1125, 1), (1125, 1)]]
    assert desk.groups(open_document(), "l.ods", "--list-units m") == [[(1125, 3)]]
    assert desk.groups(binary_workbook(1), "l.xlsb", "--list-units m") == [[(1125, 3)]]


def test_a_small_file_that_spans_too_many_cells_is_refused(desk):
    repeated = 'table:number-columns-repeated="999999" office:value-type="float" office:value="1"'
    book = open_document(f"<table:table-cell {repeated}/>")
    assert "limit" in desk.refusal("l.ods", book, **BARS)
    assert "limit" in desk.refusal("l.xlsb", binary_workbook(1_048_000), **BARS)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems may not limit the memory")
@pytest.mark.parametrize("sheets", [1, 4])  # half a gigabyte each
def test_a_far_off_cell_in_an_old_workbook_is_refused(desk, sheets):
    book = old_workbook((0, 0), (65_535, 255), sheets=sheets)
    assert "limit" in desk.refusal("l.xls", book, **BARS)


def test_a_damaged_old_workbook_is_refused(desk):
    assert "damaged" in desk.refusal("l.xls", b"\xd0\xcf\x11\xe0" + bytes(600), **BARS)


def test_a_library_that_will_not_load_is_blamed_and_not_the_workbook(desk, monkeypatch):
    desk.save("python_calamine.py", "raise ImportError('DLL load failed')")
    monkeypatch.setenv("PYTHONPATH", str(desk.folder))
    refusal = desk.refusal("l.xlsb", binary_workbook(1), **BARS)
    assert "python-calamine" in refusal and "DLL load failed" in refusal
    assert "damaged" not in refusal


def test_a_frozen_program_reads_a_workbook_without_starting_itself(desk, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(desk.folder / "absent"))
    assert desk.groups(binary_workbook(1), "l.xlsb", "--list-units m") == [[(1125, 3)]]
    assert "damaged" in desk.refusal("l.xls", b"\xd0\xcf\x11\xe0" + bytes(600), **BARS)


def styled_old_workbook(style, *more):
    """Lengths of 120 in style 0 (plain), 1 (in centimetres) or 2 (struck through)."""
    fonts = (record(0x31, struct.pack("<HH10xBBc", 200, flags, 1, 0, b"A")) for flags in (0, 8))
    pattern = record(0x41E, struct.pack("<HHB", 164, 6, 0) + b'0 "cm"')
    looks = (record(0xE0, struct.pack("<HH16x", *each)) for each in ((0, 0), (0, 164), (1, 0)))
    cells = record(0x203, struct.pack("<HHHd", 1, 0, style, 120)) + b"".join(more)
    return old_workbook((0, 0), styles=b"".join([*fonts, pattern, *looks]), records=cells)


def test_an_old_workbook_has_its_units_its_errors_and_its_struck_rows(desk):
    assert desk.groups(styled_old_workbook(1), "l.xls", "--units mm") == [[(1125, 1), (1200, 1)]]
    assert "struck" in desk.read(styled_old_workbook(2), "l.xls").questions[0].text
    error = record(0x205, struct.pack("<HHHBB", 2, 0, 0, 0x17, 1))
    assert "#REF!" in desk.refusal("l.xls", styled_old_workbook(0, error), **BARS)


OPEN_STYLES = (
    '<number:number-style style:name="N"><number:number/><number:text> cm</number:text>'
    '</number:number-style><style:style style:name="cm" style:data-style-name="N"/>'
    '<style:style style:name="out"><style:text-properties style:text-line-through-style="solid"/>'
    "</style:style>"
)


def open_row(style="", length='office:value="120"', shows="120"):
    cell = (
        '<table:table-cell office:value-type="float" table:style-name="{}" {}>{}</table:table-cell>'
    )
    return cell.format(style, length, f"<text:p>{shows}</text:p>") + cell.format(
        "", 'office:value="2"', ""
    )


def test_an_open_document_has_its_units_its_errors_and_its_struck_rows(desk):
    def book(row):
        return open_document(row, styles=OPEN_STYLES)

    assert desk.groups(book(open_row("cm")), "l.ods", "--units mm")[0][1] == (1200, 2)
    assert "struck" in desk.read(book(open_row("out")), "l.ods").questions[0].text
    failed = open_row(length='office:value="0"', shows="#REF!")
    assert "cell A3" in desk.refusal("l.ods", book(failed), **BARS)


def test_a_struck_row_is_a_question_and_a_hidden_column_loses(desk):
    from openpyxl.styles import Font

    def edit(book):
        book["S"].column_dimensions["A"].hidden = True
        book["S"]["B3"].font = Font(strike=True)

    book = desk.workbook(edit, S=[["Cut length", "Length", "Qty"], [1, 900, 2], [2, 800, 3]])
    (question,) = desk.read(book, "l.xlsx").questions
    answered = [desk.groups(book, "l.xlsx", " ".join(each.flags)) for each in question.answers]
    assert answered == [[[(900, 2)]], [[(900, 2), (800, 3)]]]


def test_strict_ooxml_is_read(desk):
    strict = io.BytesIO()
    usual = io.BytesIO(desk.workbook(S=[["Length", "Qty"], [900, 2]]))
    with zipfile.ZipFile(usual) as source, zipfile.ZipFile(strict, "w") as target:
        for name in source.namelist():
            pattern = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006"
            target.writestr(name, re.sub(pattern, rb"purl.oclc.org/ooxml/\1", source.read(name)))
    assert desk.groups(strict.getvalue(), "l.xlsx") == [[(900, 2)]]
