"""The table in the cells that a user points at. Its header and its title may stand above them."""

from dataclasses import replace
from itertools import pairwise

from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.tables.grids.grid import Grid, Row
from cuttingstock.readers.tables.guessing.places.blocks import (
    SEARCHED_ROWS,
    Block,
    figures_in,
    find_blocks,
)
from cuttingstock.readers.tables.guessing.words.headers import familiar, noted_unit
from cuttingstock.readers.tables.ranges import CellRange, cropped


def blocks_in(grid: Grid, area: CellRange, options: TableOptions) -> list[Block]:
    rows = cropped(grid.rows, area.columns)
    inside = [row for row in rows if area.holds(row)]
    if not inside:
        return []
    above = [row for row in rows if row.number < area.top]
    length = options.columns.get("length", "")
    first, *others = find_blocks(replace(grid, rows=inside), length)
    if not first.header.cells and (header := _header_above(above, inside)):
        above = [row for row in above if row.number < header[0].number]
        first, *others = find_blocks(replace(grid, rows=[*header, *inside]), length)
    first = replace(first, titles=[*_titles(above, first), *first.titles])
    blocks = [first, *others] if area.bottom else [_to_its_end(first)]
    return [replace(block, columns=area.columns) for block in blocks if block.body]


def _header_above(above: list[Row], inside: list[Row]) -> list[Row]:
    """Return the nearest header that these rows go on from, and the units below it."""
    usual = set(figures_in(inside[0]))
    words: list[Row] = []
    for row in reversed(above):
        if not (figures := set(figures_in(row))):
            words.insert(0, row)
            if familiar(row) and usual and all(map(row.text, usual)):
                return words[:2] if words[1:] and words[1].number == row.number + 1 else [row]
        elif figures.isdisjoint(usual):
            break
        else:
            words = []
    return []


def _titles(above: list[Row], block: Block) -> list[Row]:
    """A title may name the material, and a note the unit."""
    top = next(row.number for row in (*block.titles, block.header, *block.body) if row.number)
    titles = [row for row in above[-SEARCHED_ROWS:-1] if noted_unit([row])]
    for row in above[-1:]:
        if noted_unit([row]) or (len(row.filled) == 1 and top - row.number <= 2):
            titles.append(row)
    return titles


def _to_its_end(block: Block) -> Block:
    """After an empty row, a table goes on only with figures in the columns that had them."""
    with_figures = [(row, set(figures_in(row))) for row in block.body if len(row.filled) > 1]
    with_figures = [each for each in with_figures if each[1]]
    numbers = {row.number for row in block.body}
    for (last, before), (row, figures) in pairwise(with_figures):
        has_gap = not numbers.issuperset(range(last.number, row.number))
        if has_gap and len(figures & before) < min(len(before), 2):
            return replace(block, body=[each for each in block.body if each.number <= last.number])
    return block
