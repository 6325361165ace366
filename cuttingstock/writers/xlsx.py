"""Workbooks: the plan with its summary and buy list, and the rack."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from io import BytesIO

from openpyxl import Workbook
from openpyxl.cell import Cell as SheetCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from cuttingstock.order import Piece
from cuttingstock.plan import Plan, Row
from cuttingstock.values.lengths import format_length, plain_number
from cuttingstock.writers.delimited import Cell, decimal_text, looks_like_formula
from cuttingstock.writers.rack import Bar, new_offcuts, rack_table
from cuttingstock.writers.report import Report, purchases
from cuttingstock.writers.text import printable

MIN_COLUMN_WIDTH, MAX_COLUMN_WIDTH = 8, 60
FRACTION_FORMAT, MAX_DENOMINATOR = "# ??/??", 99

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# The first row is the header. In a table only a length is a Fraction.
Table = Sequence[Sequence[Cell]]


def plan_xlsx(plan: Plan) -> bytes:
    pieces = plan.order.pieces
    tables: dict[str, Table] = {
        "Summary": list(_summary(Report(plan))),
        "Plan": [Row._fields, *plan.rows()],
        "Buy list": list(_buy_list(plan)),
    }
    uncut = [(pieces[cut.piece], cut.count) for cut in plan.uncut or ()]
    lists: dict[str, Sequence[tuple[Piece | Bar, int]]] = {
        "Left uncut": uncut,
        "Offcuts to keep": list(new_offcuts(plan).items()),
    }
    for title, rows in lists.items():
        if rows:
            tables[title] = [
                ("material", "name", "length", "quantity"),
                *((row.material, row.name, row.length, count) for row, count in rows),
            ]
    return _workbook(tables, plan.order.units)


def rack_xlsx(plan: Plan, *, unlimited: bool = False) -> bytes:
    header, rows = rack_table(plan, unlimited=unlimited)
    exact_rows = [[_with_every_digit(value) for value in row] for row in rows]
    return _workbook({"Rack": [header, *exact_rows]}, plan.order.units)


def _with_every_digit(value: Cell) -> Cell:
    """A spreadsheet keeps 15 digits of a number, so a longer one goes in as text."""
    if isinstance(value, int | float) and float(f"{value:.15g}") != value:
        return decimal_text(value)
    return value


def _summary(report: Report) -> Iterator[Sequence[Cell]]:
    plan = report.plan
    yield "Order", report.title
    yield "Status", plan.status
    yield "Result", report.verdict
    yield "Cost", plan.cost
    yield "Lower bound", plan.lower_bound
    yield "Bars", plan.bars
    yield "Patterns", len(plan.patterns)
    if plan.uncut is not None:
        yield "Pieces left uncut", sum(cut.count for cut in plan.uncut)
    yield "Units", plan.order.units
    yield "Settings", report.settings
    if plan.patterns:
        yield ()
        yield "Totals", "length", "percent"
        for label, length in report.amounts.items():
            yield label, length, round(plan.totals.percent(length), 2)


def _buy_list(plan: Plan) -> Iterator[Sequence[Cell]]:
    yield "material", "stock", "stock_length", "bars", "cost_each", "cost", "source"
    for purchase in purchases(plan):
        stock = purchase.stock
        costs = plain_number(stock.price), plain_number(purchase.cost)
        source = "rack" if stock.offcut else "buy"
        yield purchase.material, stock.name, stock.length, purchase.bars, *costs, source


def _workbook(tables: Mapping[str, Table], units: str) -> bytes:
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "cuttingstock"
    for title, table in tables.items():
        sheet = book.create_sheet(title)
        for row, values in enumerate(table, 1):
            for column, value in enumerate(values, 1):
                _fill(sheet.cell(row, column), value, units)
        _dress(sheet)
    output = BytesIO()
    book.save(output)
    return output.getvalue()


def _fill(cell: SheetCell, value: Cell, units: str) -> None:
    if isinstance(value, str):
        cell.value = _NOT_XML.sub(lambda match: printable(match.group()), value)
        cell.data_type = "s"  # openpyxl takes "=1+1" for a formula and "#N/A" for an error
        if looks_like_formula(value):
            cell.quotePrefix = True  # it stays text when someone edits the cell
        if len(value) > MAX_COLUMN_WIDTH:
            cell.alignment = Alignment(wrap_text=True)
    elif isinstance(value, Fraction):
        cell.value = plain_number(value)
        if 1 < value.denominator <= MAX_DENOMINATOR and "/" in format_length(value, units):
            cell.number_format = FRACTION_FORMAT
    else:
        cell.value = value


def _dress(sheet: Worksheet) -> None:
    """Keep the header in sight, on screen and on paper, and fit the columns to their content."""
    for index, column in enumerate(sheet.columns, 1):
        column[0].font = Font(name="Calibri", size=11, bold=True)
        longest = max(len(str(cell.value)) for cell in column)
        width = max(MIN_COLUMN_WIDTH, min(MAX_COLUMN_WIDTH, longest)) + 3
        sheet.column_dimensions[get_column_letter(index)].width = width
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
