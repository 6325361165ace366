"""Tables as the sheets of a workbook, dressed for the screen and for paper."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from io import BytesIO
from itertools import zip_longest

from rich.cells import cell_len
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from cuttingstock.values.lengths import format_length, plain_number
from cuttingstock.writers.data.delimited import Cell, looks_like_formula
from cuttingstock.writers.files import OutputError
from cuttingstock.writers.progress import tracked
from cuttingstock.writers.text import printable

MIN_COLUMN_WIDTH, MAX_COLUMN_WIDTH = 4, 60  # in letters
PADDING = 4  # letters, for the indent and for bold type
PORTRAIT_WIDTH = 110  # letters; a wider sheet is printed across the paper
LINE_HEIGHT, ROW_MARGIN, MAX_ROW_HEIGHT = 15, 3, 409  # points; the last is Excel's limit
MAX_ROWS = 2**20  # of a sheet; XlsxWriter drops any further ones without a word
FRACTION_FORMAT, MAX_DENOMINATOR = "# ??/??", 99
HIDDEN_EVERYWHERE = 2  # XlsxWriter's code for grid lines that are neither shown nor printed

# A cell has the first of these, and any of the others. The indent keeps a number clear of the
# text beside it: 6 and 2x4 must not read as 62x4.
STYLES: dict[str, dict[str, object]] = {
    "cell": {"valign": "vcenter", "indent": 1, "bottom": 1, "bottom_color": "#CCCCCC"},
    "left": {"align": "left", "text_wrap": True},
    "right": {"align": "right"},
    "header": {"bold": True, "bg_color": "#DCE9F7"},
    "fraction": {"num_format": FRACTION_FORMAT},
    "quoted": {"quote_prefix": True},  # it stays text when someone edits the cell
}

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# The first row is a header, and so is each after an empty row. Only a length is a Fraction.
Table = Sequence[Sequence[Cell]]


def workbook(tables: Mapping[str, Table], units: str, footers: Mapping[str, str]) -> bytes:
    """`footers` has the words for each printed page of a sheet, by its title."""
    output = BytesIO()
    book = Workbook(output, {"in_memory": True})
    book.set_properties({"author": "cuttingstock"})
    style = cache(partial(_add_format, book))
    rows = []
    for title, table in tables.items():
        if len(table) > MAX_ROWS:
            raise OutputError(
                f"the sheet {title} would have {len(table):,} rows, and the limit is {MAX_ROWS:,}"
            )
        sheet = _Sheet(book.add_worksheet(title), table, units, style)
        sheet.set_up(footers.get(title))
        rows += [(sheet, index) for index in range(len(table))]
    for sheet, index in tracked(rows, len(rows), end=0.6):  # the rest goes into packing the file
        sheet.write_row(index)
    book.close()
    return output.getvalue()


def _add_format(book: Workbook, *styles: str) -> Format:
    return book.add_format({key: v for name in styles for key, v in STYLES[name].items()})


class _Sheet:
    def __init__(
        self, sheet: Worksheet, table: Table, units: str, style: Callable[..., Format]
    ) -> None:
        self._sheet, self._table, self._units, self._style = sheet, table, units, style
        columns = list(zip_longest(*table))
        self._widths = [_column_width(column) for column in columns]
        self._sides = [_side(column) for column in columns]

    def set_up(self, footer: str | None) -> None:
        """Fit the columns to their content, and keep the header in sight on screen and paper."""
        sheet = self._sheet
        for column, width in enumerate(self._widths):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(HIDDEN_EVERYWHERE)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        if sum(self._widths) > PORTRAIT_WIDTH:
            sheet.set_landscape()
        if footer:
            sheet.set_footer(f"&C{footer}")

    def write_row(self, index: int) -> None:
        values = self._table[index]
        lines = max((_line_count(text) for text in values if isinstance(text, str)), default=1)
        self._sheet.set_row(index, min(MAX_ROW_HEIGHT, LINE_HEIGHT * lines + ROW_MARGIN))
        if not values:
            return
        is_header = index == 0 or not self._table[index - 1]
        styles = ("cell", "header") if is_header else ("cell",)
        for column, (value, side) in enumerate(zip_longest(values, self._sides)):
            self._write_cell(index, column, value, (*styles, side))

    def _write_cell(self, row: int, column: int, value: Cell, styles: tuple[str, ...]) -> None:
        if value is None:
            self._sheet.write_blank(row, column, None, self._style(*styles))
        elif isinstance(value, str):
            if looks_like_formula(value):
                styles += ("quoted",)
            text = _NOT_XML.sub(lambda match: printable(match.group()), value)
            self._sheet.write_string(row, column, text, self._style(*styles))
        elif isinstance(value, int | float):
            self._sheet.write_number(row, column, value, self._style(*styles))
        else:
            if _shows_as_fraction(value, self._units):
                styles += ("fraction",)
            self._sheet.write_number(row, column, plain_number(value), self._style(*styles))


def _column_width(column: Sequence[Cell]) -> int:
    return max(MIN_COLUMN_WIDTH, min(MAX_COLUMN_WIDTH, max(map(_letters, column)))) + PADDING


def _side(column: Sequence[Cell]) -> str:
    """A column of nothing but numbers is set to the right, and its header with it."""
    return "left" if any(isinstance(value, str) for value in column[1:]) else "right"


def _letters(value: Cell) -> int:
    if value is None:
        return 0
    if isinstance(value, str | int | float):
        return cell_len(str(value))
    return len(str(int(value))) + (len(" 15/16") if value.denominator > 1 else 0)


def _line_count(text: str) -> int:
    return sum(math.ceil(cell_len(line) / MAX_COLUMN_WIDTH) or 1 for line in text.split("\n"))


def _shows_as_fraction(length: Fraction, units: str) -> bool:
    return 1 < length.denominator <= MAX_DENOMINATOR and "/" in format_length(length, units)
