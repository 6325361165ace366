"""A list above or below a table of stock or of results, which may have the plainer header."""

from dataclasses import replace
from itertools import pairwise

from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.places.blocks import Block, figures_in, find_blocks
from cuttingstock.readers.tables.guessing.places.purposes import (
    BY_NAMES,
    is_result,
    lengths_of,
    looks_like_stock,
    may_be_parts,
    purpose,
    rank,
)

_LEAST_ROWS = 3  # with several figures each; fewer may be a title block
_SAMPLE_ROWS = 300
_MOST_BARS = 50  # rows; a longer table is not looked through for its end
_BAR_SHARE = 1 / 3  # of the longest bar, that even an offcut on the rack has


def unstacked(blocks: list[Block], length: str) -> list[Block]:
    """Give such a list a block of its own, and let it compete though its headers are unknown."""
    blocks = [part for block in blocks for part in _parted(block, length)]
    unknown = [block for block in blocks if rank(block) < BY_NAMES and _is_table(block.body)]
    known = [block for block in blocks if rank(block) >= BY_NAMES]
    if not unknown or not known or not all(_has_no_pieces(each, unknown) for each in known):
        return blocks
    return [replace(block, has_rivals=block in (*known, *unknown)) for block in blocks]


def _parted(block: Block, length: str) -> list[Block]:
    if not block.header.number or block.grid.headings:
        return [block]
    last = max((n for n, row in enumerate(block.titles, 1) if figures_in(row)[1:]), default=0)
    above, below = block.titles[:last], block.body[_end(block.body) :]
    above, below = (rows if _is_table(rows) else [] for rows in (above, below))
    own_rows = block.body[: len(block.body) - len(below)]
    own = replace(block, titles=block.titles[len(above) :], body=own_rows)
    before, after = (
        find_blocks(replace(block.grid, rows=rows), length) if rows else []
        for rows in (above, below)
    )
    is_apart = (before or after) and _has_no_pieces(own, before + after)
    return [*before, own, *after] if is_apart else [block]


def _end(body: list[Row]) -> int:
    """Count the rows before an empty one that is followed by a row of another form."""
    for count, (row, following) in enumerate(pairwise(body[:_MOST_BARS]), 1):
        is_other = figures_in(row) != figures_in(following) or following.filled[len(row.filled) :]
        is_apart = following.number > row.number + 1
        if is_apart and (is_other or _ends_numbering(body[:count], following)):
            return count
    return len(body)


def _ends_numbering(rows: list[Row], following: Row) -> bool:
    """Whether rows count from 1, and the next neither goes on nor starts again."""
    is_numbered = all(row.filled[0] == str(number) for number, row in enumerate(rows, 1))
    return is_numbered and following.filled[0] not in ("1", str(len(rows) + 1))


def _is_table(rows: list[Row]) -> bool:
    return sum(len(figures_in(row)) > 1 for row in rows[:_SAMPLE_ROWS]) >= _LEAST_ROWS


def _has_no_pieces(block: Block, others: list[Block]) -> bool:
    if purpose(block) == "shopping":
        return not may_be_parts(block)
    lengths = lengths_of(block)
    are_bars = looks_like_stock(block, others) and min(lengths) > _BAR_SHARE * max(lengths)
    return are_bars or is_result(block)
