"""The tables of a file: those that flags point at, and else the likeliest."""

from dataclasses import dataclass, field, replace

from cuttingstock.errors import OrderError
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.tables.grids.grid import Grid
from cuttingstock.readers.tables.guessing.columns.harmless import is_idle
from cuttingstock.readers.tables.guessing.places.blocks import Block, find_blocks
from cuttingstock.readers.tables.guessing.places.choosing import choose_blocks
from cuttingstock.readers.tables.guessing.places.pointed import blocks_in
from cuttingstock.readers.tables.guessing.places.purposes import is_stock, looks_like_stock, purpose
from cuttingstock.readers.tables.guessing.places.sheets import (
    choose_sheets,
    sheet_named,
    stock_sheets,
)
from cuttingstock.readers.tables.guessing.places.sides import parted
from cuttingstock.readers.tables.guessing.places.stacks import unstacked
from cuttingstock.readers.tables.guessing.words.evidence import Evidence
from cuttingstock.readers.tables.ranges import CellRange, parse_range, without
from cuttingstock.readers.trades.opticutter import is_keyed

_Read = list[tuple[Block, TableOptions]]


@dataclass
class Tables:
    """`lists` hold what the file is read for, and `stock` is that of `--stock-range` beside pieces.
    `unused_stock` may be offered. A `keyed` grid is a whole order, and no table."""

    lists: _Read = field(default_factory=list)
    stock: _Read = field(default_factory=list)
    unused_stock: list[Block] = field(default_factory=list)
    keyed: Grid | None = None


def find_tables(source: str, grids: list[Grid], options: TableOptions, *, stock: bool) -> Tables:
    own = [parse_range(text) for text in options.values("stock_range" if stock else "range")]
    added = [] if stock else [parse_range(text) for text in options.values("stock_range")]
    shown = grids
    if grids[0].title and not (own and all(area.sheet for area in own)):
        shown = choose_sheets(grids, source, options, stock=stock)
    elif own and own[0].sheet:
        shown = [sheet_named(grids, own[0].sheet, source)]
    if not shown:  # a question is open
        return Tables()

    def pointed(area: CellRange) -> list[Block]:
        sheets = [sheet_named(grids, area.sheet, source)] if area.sheet else shown
        blocks = [block for grid in sheets for block in blocks_in(grid, area, options)]
        if not blocks:
            raise OrderError(f"{source}: the cells {area} hold no rows")
        return blocks

    bars = [block for area in added for block in pointed(area)]
    for block in () if own else bars:
        shown = [without(g, block.extent) if g.source == block.grid.source else g for g in shown]
    shown = [grid for grid in shown if grid.rows]
    length = options.columns.get("length", "")
    if not (own or length) and (keyed := next(filter(is_keyed, shown), None)):
        return Tables(keyed=keyed)
    blocks, asides = _all_blocks(shown, options, stock=stock)
    if own:
        named = [block for area in dict.fromkeys(own) for block in pointed(area)]
        lists = _numbered(_told_apart(named), options)
    else:
        for block in asides:
            reason = "another table, beside the list"
            options.findings.leave_out(block.place, block.title, reason, is_part=False)
        lists = choose_blocks(_numbered(blocks, options), options, stock=stock)
    tables = Tables(lists, [(block, options.of_stock_range()) for block in bars])
    if not stock and not bars:
        tables.unused_stock = _stock_among([*blocks, *asides], [block for block, _ in lists])
        tables.unused_stock += stock_sheets([grid for grid in grids if grid not in shown])
    return tables


def _all_blocks(
    grids: list[Grid], options: TableOptions, *, stock: bool
) -> tuple[list[Block], list[Block]]:
    """Return the tables that may be lists, and the others that stand beside them."""
    length = options.columns.get("length", "")
    found = [find_blocks(grid, length, stock=stock) for grid in grids]
    whole = [block for each in found for block in (each if stock else unstacked(each, length))]
    sides = [parted(block, options, stock=stock) for block in whole]
    if blocks := [block for lists, _ in sides for block in lists]:
        return blocks, [block for _, others in sides for block in others]
    return whole, []


def _stock_among(blocks: list[Block], lists: list[Block]) -> list[Block]:
    def is_offered(block: Block) -> bool:
        others = [each for each in lists if not each.overlaps(block)]
        is_read = len(others) < len(lists)
        return looks_like_stock(block, others) or (is_stock(block) and not is_read)

    return list(filter(is_offered, blocks)) if len(blocks) > 1 else []


def _told_apart(blocks: list[Block]) -> list[Block]:
    """Lists side by side under titles of their own may be of as many materials."""
    titles = [block.title for block in blocks if block.titles and not purpose(block)]
    is_beside = len({block.columns for block in blocks}) == len(set(titles)) == len(blocks) > 1
    if not is_beside or is_idle(Evidence(0, titles)):
        return blocks
    return [replace(block, material=block.title) for block in blocks]


def _numbered(blocks: list[Block], options: TableOptions) -> _Read:
    if len(blocks) == 1:
        return [(blocks[0], options)]
    return [(block, options.of_part(number)) for number, block in enumerate(blocks, 1)]
