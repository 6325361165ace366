"""Tables side by side. Empty columns part them, or a header that starts again.

An empty column may also stand within a table, so what goes on row for row stays with its list.
"""

import re
from dataclasses import replace
from itertools import pairwise

from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.tables.guessing.places.blocks import (
    Block,
    by_letter,
    counted_materials,
    figures_in,
    filled_columns,
    find_blocks,
    titled,
)
from cuttingstock.readers.tables.guessing.places.purposes import BY_NAMES, is_stock, purpose, rank
from cuttingstock.readers.tables.guessing.words.evidence import figure
from cuttingstock.readers.tables.guessing.words.headers import (
    COUNT_ROLES,
    LENGTH_ROLES,
    familiar,
    heading,
)
from cuttingstock.readers.tables.guessing.words.vocabulary import means, simplified
from cuttingstock.readers.tables.ranges import cropped
from cuttingstock.values.limits import MAX_TABLE_COLUMNS

_MOST_BANDS = 12
_SAMPLE_ROWS = 300
_LONGEST_FOOT = 4  # rows
_ALONGSIDE = 0.8  # of a list's rows, that a column of its own fills


def parted(block: Block, options: TableOptions, *, stock: bool) -> tuple[list[Block], list[Block]]:
    """Return the lists in a block, and the other tables beside them."""
    cuts = _cuts(block)
    if not 0 < len(cuts) < _MOST_BANDS:
        return [block], []
    length = options.columns.get("length", "")
    bands = [range(*ends) for ends in pairwise([0, *cuts, MAX_TABLE_COLUMNS])]
    own = [_blocks_of(block, band, length)[0] for band in bands]
    lists = _lists_among(own)
    groups = _joined(own, lists)
    picked = [columns for text in options.columns.values() if (columns := _named(block, text))]
    chosen = [band for band, _ in groups if all(any(c in band for c in each) for each in picked)]
    if len(groups) == 1 or not chosen:
        return [block], []
    is_named = bool(picked) and len(chosen) == 1
    found = [
        (each, is_list) for band, is_list in groups for each in _blocks_of(block, band, length)
    ]
    kept = [each for each, is_list in found if each.columns in chosen and (is_list or is_named)]
    if stock:
        kept = list(filter(is_stock, kept)) or kept
    elif not is_named:
        kept = [each for each in kept if not is_stock(each) and purpose(each) != "shopping"]
    are_rivals = len({each.columns for each in kept}) > 1
    others = [each for each, _ in found if each not in kept]
    return [replace(each, has_rivals=are_rivals) for each in kept], others


def _cuts(block: Block) -> list[int]:
    """Return the first column of each table but the leftmost."""
    if block.grid.header is not None:
        return []
    rows = [row for row in (block.header, *block.body[:_SAMPLE_ROWS]) if len(row.filled) > 1]
    rows = [row for row in rows if figures_in(row) or familiar(row) > 1] or rows
    used = sorted({*filled_columns(rows), *counted_materials(block.header)})  # some have no bars
    return [left + 1 for left, right in pairwise(used) if right > left + 1] or _repeats(block)


def _repeats(block: Block) -> list[int]:
    """In "Length, Qty, Length, Qty", a second list starts at the third column."""
    words = [(c, simplified(text)) for c, text in enumerate(block.header.cells) if text.strip()]
    starts = [index for index, (_, word) in enumerate(words) if word == words[0][1]]
    runs = {tuple(word for _, word in words[a:b]) for a, b in pairwise([*starts, len(words)])}
    is_repeat = len(runs) == 1 and len(words) > len(starts)
    return [words[index][0] for index in starts[1:]] if is_repeat else []


def _blocks_of(block: Block, band: range, length: str) -> list[Block]:
    headings = tuple(row for row in block.titles if row in block.grid.headings)
    rows = [row for row in block.rows if row not in headings]
    grid = replace(block.grid, rows=cropped(rows, band), headings=headings)
    return [replace(each, columns=band) for each in find_blocks(grid, length)]


def _named(block: Block, text: str) -> list[int]:
    first = re.split("[,+*]", text)[0]
    return titled(block.header, text) or titled(block.header, first) or by_letter(first)


def _lists_among(blocks: list[Block]) -> list[Block]:
    """A list has lengths and counts. So may a longer table of figures whose headers are unknown."""
    announced = [b for b in blocks if rank(b) >= BY_NAMES and _announces(b, COUNT_ROLES)]
    main = max(
        announced or blocks,
        key=lambda b: (not is_stock(b), _announces(b, LENGTH_ROLES), rank(b), len(_numbered(b))),
    )

    def is_rival(block: Block) -> bool:
        if not _has_pairs(block):
            return False
        is_alongside = _covers(block, main) and _covers(main, block)
        if announced:
            return is_stock(main) or (
                not is_alongside and len(_numbered(block)) > len(_numbered(main))
            )
        is_alike = _has_pairs(main) and _shape(block) == _shape(main)
        return is_alike or not is_alongside

    return [b for b in blocks if b is main or b in announced or is_rival(b)]


def _shape(block: Block) -> tuple[list[str], list[bool]]:
    """Return its header, and which cells of its first row are figures."""
    return block.header.filled, [bool(figure(text)) for text in block.body[0].filled]


def _announces(block: Block, roles: tuple[str, ...]) -> bool:
    return any(heading(text).role in roles for text in block.header.cells)


def _numbered(block: Block) -> set[int]:
    return {row.number for row in block.rows[:_SAMPLE_ROWS] if figures_in(row)}


def _covers(block: Block, other: Block) -> bool:
    """Whether a band has cells in nearly all rows in which another has figures."""
    wanted = _numbered(other)
    return len(wanted & {row.number for row in block.rows}) >= _ALONGSIDE * len(wanted)


def _has_pairs(block: Block) -> bool:
    rows = block.body[:_SAMPLE_ROWS]
    return 2 * sum(len(figures_in(row)) > 1 for row in rows) > len(rows)


def _joined(blocks: list[Block], lists: list[Block]) -> list[tuple[range, bool]]:
    """Give each list the bands that are columns of its own. Say of each band if it is a list."""
    first = next(index for index, block in enumerate(blocks) if block is lists[0])
    start = first
    while start and _goes_on(blocks[start - 1], lists[0]):
        start -= 1
    groups = [(block.columns, False) for block in blocks[:start]]
    groups.append((range(blocks[start].columns.start, lists[0].columns.stop), True))
    current: Block | None = lists[0]
    for block in blocks[first + 1 :]:
        is_list = any(block is each for each in lists)
        if current and not is_list and _goes_on(block, current):
            groups[-1] = range(groups[-1][0].start, block.columns.stop), True
        else:
            groups.append((block.columns, is_list))
            current = block if is_list else None
    return groups


def _goes_on(block: Block, main: Block) -> bool:
    """Whether a band is more columns of a list, and no table of its own."""
    area = main.area
    numbers = {
        row.number for row in block.rows if row.number > (main.header.number or area.top - 1)
    }
    top = next((row for row in block.rows if row.number == main.header.number), None)
    is_known = bool(top and familiar(top) and not figures_in(top))
    # A total and a footnote may follow a list's own column.
    overhang = range(1, 1 + (_LONGEST_FOOT if is_known else 2))
    if not numbers or all((area.bottom or 0) + down in numbers for down in overhang):
        return False
    if any(
        means(row.filled[0], "setting") and figures_in(row) for row in block.rows[:_SAMPLE_ROWS]
    ):
        return False
    titles = (row.filled[0] for row in block.rows if row.number < main.header.number)
    if any(means(title, "shopping") or means(title, "stock_heading") for title in titles):
        return False
    return _covers(block, main) or ((is_known or block.width == 1) and not is_stock(block))
