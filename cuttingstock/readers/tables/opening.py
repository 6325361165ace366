"""From a file of tables, as text or as a workbook, to the parts of an order that it holds."""

from dataclasses import replace

from cuttingstock.errors import OrderError
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.notices import CurableError, Cure, finding_of
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.readers.portion import Portion
from cuttingstock.readers.reading import column_number
from cuttingstock.readers.sources import Source
from cuttingstock.readers.tables.grids.grid import Grid, Row
from cuttingstock.readers.tables.grids.opening import read_grids
from cuttingstock.readers.tables.guessing.places.blocks import Block
from cuttingstock.readers.tables.guessing.places.finding import Tables, find_tables
from cuttingstock.readers.tables.guessing.proposal import Proposal
from cuttingstock.readers.tables.mapping import apply_mapping
from cuttingstock.readers.tables.ranges import parse_range
from cuttingstock.readers.tables.report import report, sheet_view, table_view
from cuttingstock.readers.trades.opticutter import read_keyed


def read_tables(source: Source, options: TableOptions, *, stock: bool) -> list[Portion]:
    """Read a file of pieces or of stock. Cells of `--stock-range` are a portion of their own."""
    grids = _grids(source, options)
    if not any(grid.rows for grid in grids):
        raise OrderError(
            f"{source.label}: is empty; it needs a header such as name,length,quantity"
        )
    options.findings.sheets += (sheet_view(grid, options.scope) for grid in grids if grid.rows)
    try:
        tables = find_tables(source.label, grids, options, stock=stock)
        if not tables.keyed:
            return _read_all(tables, source, options, stock=stock)
    except OrderError as error:
        place, cause, cures, _, flags = finding_of(error)
        raise CurableError(place, cause, *cures, Cure.POINT, flags=flags) from None
    return [read_keyed(tables.keyed, options)]


def _grids(source: Source, options: TableOptions) -> list[Grid]:
    """Parse a file once, however many answers are tried on it."""
    ranges = map(parse_range, options.values("range") + options.values("stock_range"))
    titles = (options.value("sheet") or "", *(each.sheet for each in ranges))
    wanted = {title.strip().casefold() for title in titles if title}
    key = source.name, source.content
    grids: list[Grid]
    grids, notices = options.parsed.get(key, ([], []))
    if not grids or not wanted <= {"*", *(grid.title.strip().casefold() for grid in grids)}:
        notices = []
        grids = read_grids(source, wanted, notices.append)
        options.parsed[key] = grids, notices
    for notice in notices:
        options.findings.notify(notice)
    return grids


def _read_all(
    tables: Tables, source: Source, options: TableOptions, *, stock: bool
) -> list[Portion]:
    findings = options.findings
    portions = [_read_block(block, own, stock=stock) for block, own in tables.lists]
    if not (stock or findings.questions or any(each.data["pieces"] for each in portions)):
        place = tables.lists[0][0].place if tables.lists else source.label
        raise CurableError(
            place, "no pieces follow the header; add a row with a length", Cure.KEEP_ROWS
        )
    portions = portions or [_portion(source.label, options, stock=stock)]
    for block, own in tables.stock:
        portions.append(replace(_read_block(block, own, stock=True), is_added_stock=True))
    for block in tables.unused_stock:
        if _holds_stock(block, options):
            answer = options.answer(f"The table in {block.area}", "stock_range", str(block.area))
            findings.stock_tables.append((block.place, answer))
    return portions


def _holds_stock(block: Block, options: TableOptions) -> bool:
    """Try the cells that would be offered, with findings of their own."""
    block = replace(block, body=list(filter(block.area.holds, block.body)))
    try:
        trial = replace(options, findings=Findings(), settings=())
        return bool(_read_block(block, trial, stock=True).data["stock"])
    except OrderError:
        return False


def _portion(place: str, options: TableOptions, *, stock: bool) -> Portion:
    portion = Portion(PlacedDict(place), file=options.file)
    portion.data.put("stock" if stock else "pieces", PlacedList(), place)
    return portion


def _read_block(block: Block, options: TableOptions, *, stock: bool) -> Portion:
    """Guess what the flags leave open, and read the rows. A question's first answer stands in."""
    findings = options.findings
    portion = _portion(block.grid.source, options, stock=stock)
    (rows,) = portion.data.values()
    asked = len(findings.questions)
    proposal = Proposal(_edited(block, options), options, stock=stock)
    try:
        mapping = proposal.mapping()
        portion.column_unit = proposal.table.unit
        for row in apply_mapping(mapping, portion):
            rows.add(row, row.place)
        mapping.cells.ask_decimal(options)
        report(proposal)
    except OrderError:
        # The fault may lie in a stand-in. If not, it is met again when the answers are tried.
        if len(findings.questions) == asked:
            raise
    finally:
        findings.tables.append(table_view(proposal))
    return portion


def _edited(block: Block, options: TableOptions) -> Block:
    """Put what `--cell` says in place of the file's cells."""
    if not (edits := options.values("cells")):
        return block
    header, *body = (Row(row.number, list(row.cells)) for row in (block.header, *block.body))
    rows = {row.number: row for row in (header, *body) if row.number}
    for address, _, text in (edit.partition("=") for edit in edits):
        letters = address.rstrip("0123456789")
        column, row = column_number(letters), rows.get(int(address[len(letters) :]))
        if row is not None and column in block.columns:
            row.cells.extend([""] * (column + 1 - len(row.cells)))
            row.cells[column] = text
        elif not options.several and not options.values("stock_range"):
            raise OrderError(f"{block.grid.source}: --cell: the table has no cell {address}")
    return replace(block, header=header, body=[row for row in body if row.filled])
