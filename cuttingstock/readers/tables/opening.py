"""From a CSV, TSV or XLSX file to the part of an order that it holds."""

from cuttingstock.errors import OrderError, quoted, suggestion
from cuttingstock.readers import files
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.tables import vocabulary
from cuttingstock.readers.tables.columns import find_header
from cuttingstock.readers.tables.delimited import parse_delimited
from cuttingstock.readers.tables.grid import Grid
from cuttingstock.readers.tables.headers import familiar, simplified
from cuttingstock.readers.tables.listing import Listing, read_listing
from cuttingstock.readers.trades.opticutter import is_keyed, read_keyed

_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"  # .xls, and any workbook that has a password


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", _OLD_OFFICE_MARK))


def read_table(content: bytes, source: str, options: TableOptions, *, stock: bool) -> Listing:
    """Read a table of pieces or of stock. Its content, not its name, says whether it is text."""
    if content.startswith(_OLD_OFFICE_MARK):
        raise OrderError(f"{source}: is an old or protected workbook; save it as .xlsx or .csv")
    if is_workbook(content):
        grid = _choose_sheet(content, source, options, stock=stock)
    else:
        grid = parse_delimited(files.decode(content, source, options.notify), source, familiar)
    if "length" not in options.columns and is_keyed(grid):
        return read_keyed(grid, options)
    return read_listing(grid, options, stock=stock)


def _choose_sheet(content: bytes, source: str, options: TableOptions, *, stock: bool) -> Grid:
    from cuttingstock.readers.tables.workbook import read_sheets  # openpyxl is slow to import

    sheets = read_sheets(content, source, options.sheet)
    if options.sheet is not None:
        for title, grid in sheets.items():
            if title.strip().casefold() == options.sheet.strip().casefold():
                return grid
        advice = suggestion(options.sheet, sheets)
        raise OrderError(f"{source}: --sheet: there is no sheet {quoted(options.sheet)}; {advice}")
    filled = [title for title, grid in sheets.items() if grid.rows]
    lists = [
        title
        for title in filled
        if is_keyed(sheets[title]) or find_header(sheets[title], options.columns) is not None
    ]
    apt = [title for title in lists if (simplified(title) in vocabulary.STOCK_SHEETS) == stock]
    choices = apt or lists or filled
    if not choices:
        raise OrderError(f"{source}: is empty; it needs a header such as name,length,quantity")
    if len(choices) > 1:
        raise OrderError(
            f"{source}: the list could be on sheet {' or '.join(map(quoted, choices))}; "
            "choose one with --sheet NAME"
        )
    return sheets[choices[0]]
