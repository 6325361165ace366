"""From a file of tables, as text or as a workbook, to the parts of an order that it holds."""

import re
from dataclasses import replace

from cuttingstock.errors import OrderError
from cuttingstock.readers import files
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.readers.portion import Portion
from cuttingstock.readers.sources import MARKDOWN_SUFFIXES, OLD_OFFICE_MARK, Source
from cuttingstock.readers.tables.grids.delimited import parse_delimited
from cuttingstock.readers.tables.grids.grid import Grid
from cuttingstock.readers.tables.grids.markdown import TitledGrid, has_table, parse_markdown
from cuttingstock.readers.tables.grids.typed import parse_typed
from cuttingstock.readers.tables.grids.typed_line import starts_with_count
from cuttingstock.readers.tables.guessing.places.blocks import Block, by_letter, find_blocks
from cuttingstock.readers.tables.guessing.places.choosing import choose_blocks, choose_sheets
from cuttingstock.readers.tables.guessing.words.evidence import figure
from cuttingstock.readers.tables.guessing.words.headers import LENGTH_ROLES, heading
from cuttingstock.readers.tables.rows import read_block
from cuttingstock.readers.trades.opticutter import is_keyed, read_keyed

_NOT_XLSX = re.compile(rb"xl/workbook\.bin|mimetypeapplication/vnd\.oasis|META-INF/manifest\.xml")
_FENCE = re.compile(r"^```\w*(?=\r?$)", re.MULTILINE)  # around a list that was copied from a chat
_SAMPLE_ROWS = 200


def read_tables(source: Source, options: TableOptions, *, stock: bool) -> list[Portion]:
    """Read a file of pieces or of stock. Its content, not its name, says whether it is text."""
    asked = len(options.findings.questions)
    length = options.columns.get("length", "")
    blocks: list[Block] = []
    for titles, grid in _grids(source, options, stock=stock):
        if not grid.rows:
            raise OrderError(
                f"{grid.source}: is empty; it needs a header such as name,length,quantity"
            )
        if not length and is_keyed(grid):
            return [read_keyed(grid, options)]
        first, *others = find_blocks(grid, length)
        blocks += [replace(first, titles=[*titles, *first.titles]), *others]
    chosen = choose_blocks(blocks, options, stock=stock) if blocks else []
    portions = [read_block(_edited(block, own), own, stock=stock) for block, own in chosen]
    key = "stock" if stock else "pieces"
    if len(options.findings.questions) > asked:
        return portions or [_empty(source, key)]
    if not stock and not any(portion.data[key] for portion in portions):
        place = chosen[0][0].place if chosen else source.label
        raise OrderError(
            f"{place}: no pieces follow the header; add a row with a length, "
            "or read rows that were left out with --keep"
        )
    return portions or [_empty(source, key)]


def _empty(source: Source, key: str) -> Portion:
    portion = Portion(PlacedDict(source.label), file=source.name)
    portion.data.put(key, PlacedList(), source.label)
    return portion


def _grids(source: Source, options: TableOptions, *, stock: bool) -> list[TitledGrid]:
    if source.is_workbook:
        sheets = _read_sheets(source, options.value("sheet"))
        grids = choose_sheets(sheets, source.label, options, stock=stock)
        return [TitledGrid([], grid) for grid in grids]
    text = files.decode(source.content, source.label, options.findings.notify)
    text = _FENCE.sub("", text) if "```" in text else text
    lines = files.unix_lines(text)
    if has_table(lines) and (
        tables := [t for t in parse_markdown(lines, source.label) if t.grid.rows]
    ):
        return tables
    is_prose = source.suffix in MARKDOWN_SUFFIXES
    grid = Grid(source.label, []) if is_prose else parse_delimited(text, source.label)
    if not _has_columns(grid):
        grid = parse_typed(lines, source.label, among_prose=is_prose) or grid
    if is_prose and not grid.rows:
        raise OrderError(f"{source.label}: has no table, and no lines such as 4 x 1200")
    return [TitledGrid([], grid)]


def _read_sheets(source: Source, wanted: str | None) -> dict[str, Grid]:
    # Both libraries are slow to import.
    if source.content.startswith(OLD_OFFICE_MARK) or _NOT_XLSX.search(source.content):
        from cuttingstock.readers.tables.grids import binary_workbooks

        return binary_workbooks.read_sheets(source.content, source.label, wanted)
    from cuttingstock.readers.tables.grids import xlsx

    return xlsx.read_sheets(source.content, source.label, wanted)


def _has_columns(grid: Grid) -> bool:
    """Whether text is a table, and not lines that hold a comma here and there."""
    rows = grid.rows[:_SAMPLE_ROWS]
    if any(heading(cell).sure_role in LENGTH_ROLES for row in rows for cell in row.cells):
        return True
    with_digits = [row for row in rows if re.search(r"\d", "".join(row.cells))]
    split = [row for row in with_digits if len(row.cells) > 1 and any(map(figure, row.filled))]
    split = [row for row in split if not starts_with_count(row.text(0))]
    return 2 * len(split) > len(with_digits)


def _edited(block: Block, options: TableOptions) -> Block:
    """Put what `--cell` says in place of the file's cells."""
    if edits := options.values("cells"):
        rows = {row.number: row for row in (block.header, *block.body) if row.number}
        for address, _, text in (edit.partition("=") for edit in edits):
            letters = address.rstrip("0123456789")
            (column,), row = by_letter(f"@{letters}"), rows.get(int(address[len(letters) :]))
            if row is not None:
                row.cells.extend([""] * (column + 1 - len(row.cells)))
                row.cells[column] = text
            elif not options.several:
                raise OrderError(f"{block.grid.source}: --cell: the table has no cell {address}")
    return block
