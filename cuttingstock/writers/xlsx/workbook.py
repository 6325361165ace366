"""Tables as the sheets of a workbook, dressed for the screen and for paper."""

import math
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from io import BytesIO

from openpyxl import Workbook
from openpyxl.cell import Cell as SheetCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from rich.cells import cell_len

from cuttingstock.values.lengths import format_length, plain_number
from cuttingstock.writers.data.delimited import Cell, looks_like_formula
from cuttingstock.writers.text import printable

MIN_COLUMN_WIDTH, MAX_COLUMN_WIDTH = 4, 60  # in letters
PADDING = 4  # letters, for the indent and for bold type
PORTRAIT_WIDTH = 110  # letters; a wider sheet is printed across the paper
LINE_HEIGHT, ROW_MARGIN, MAX_ROW_HEIGHT = 15, 3, 409  # points; the last is Excel's limit
FRACTION_FORMAT, MAX_DENOMINATOR = "# ??/??", 99

BOLD = Font(name="Calibri", size=11, bold=True)
HEADER_FILL = PatternFill("solid", fgColor="DCE9F7")
RULED = Border(bottom=Side("thin", color="CCCCCC"))
# The indent keeps a number clear of the text beside it: 6 and 2x4 must not read as 62x4.
LEFT = Alignment("left", "center", wrap_text=True, indent=1)
RIGHT = Alignment("right", "center", indent=1)

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# The first row is a header, and so is each after an empty row. Only a length is a Fraction.
Table = Sequence[Sequence[Cell]]


def workbook(tables: Mapping[str, Table], units: str, footers: Mapping[str, str]) -> bytes:
    """`footers` has the words for each printed page of a sheet, by its title."""
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "cuttingstock"
    for title, table in tables.items():
        sheet = book.create_sheet(title)
        widths = _column_widths(table)
        _write_rows(sheet, table, widths, units)
        _set_up(sheet, widths)
        sheet.oddFooter.center.text = footers.get(title)
    output = BytesIO()
    book.save(output)
    return output.getvalue()


def _column_widths(table: Table) -> list[int]:
    widths = [MIN_COLUMN_WIDTH] * max(map(len, table))
    for row in table:
        for column, value in enumerate(row):
            widths[column] = max(widths[column], min(MAX_COLUMN_WIDTH, _letters(value)))
    return widths


def _letters(value: Cell) -> int:
    if isinstance(value, Fraction):
        return len(str(int(value))) + (len(" 15/16") if value.denominator > 1 else 0)
    return 0 if value is None else cell_len(str(value))


def _write_rows(sheet: Worksheet, table: Table, widths: list[int], units: str) -> None:
    # A column of nothing but numbers is set to the right, and its header with it.
    texts = {at for row in table[1:] for at, value in enumerate(row) if isinstance(value, str)}
    for index, values in enumerate(table):
        is_header = index == 0 or not table[index - 1]
        for column in range(len(widths) if values else 0):
            cell = sheet.cell(index + 1, column + 1)
            _fill(cell, values[column] if column < len(values) else None, units)
            cell.alignment = LEFT if column in texts else RIGHT
            cell.border = RULED
            if is_header:
                cell.font, cell.fill = BOLD, HEADER_FILL
        height = LINE_HEIGHT * max(map(_line_count, values), default=1) + ROW_MARGIN
        sheet.row_dimensions[index + 1].height = min(MAX_ROW_HEIGHT, height)


def _line_count(value: Cell) -> int:
    lines = value.split("\n") if isinstance(value, str) else [""]
    return sum(math.ceil(cell_len(line) / MAX_COLUMN_WIDTH) or 1 for line in lines)


def _fill(cell: SheetCell, value: Cell, units: str) -> None:
    if isinstance(value, str):
        cell.value = _NOT_XML.sub(lambda match: printable(match.group()), value)
        cell.data_type = "s"  # openpyxl takes "=1+1" for a formula and "#N/A" for an error
        if looks_like_formula(value):
            cell.quotePrefix = True  # it stays text when someone edits the cell
    elif isinstance(value, Fraction):
        cell.value = plain_number(value)
        if 1 < value.denominator <= MAX_DENOMINATOR and "/" in format_length(value, units):
            cell.number_format = FRACTION_FORMAT
    else:
        cell.value = value


def _set_up(sheet: Worksheet, widths: list[int]) -> None:
    """Fit the columns to their content, and keep the header in sight on screen and on paper."""
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width + PADDING
    sheet.sheet_view.showGridLines = False
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    if sum(widths) + PADDING * len(widths) > PORTRAIT_WIDTH:
        sheet.page_setup.orientation = "landscape"
