"""What a table is for, by its header, its title and its figures."""

import re

from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.places.blocks import Block
from cuttingstock.readers.tables.guessing.words.evidence import Evidence, figure, mostly, products
from cuttingstock.readers.tables.guessing.words.headers import COUNT_ROLES, LENGTH_ROLES, heading
from cuttingstock.readers.tables.guessing.words.lengths_in_text import length_inside
from cuttingstock.readers.tables.guessing.words.sections import (
    SIZE,
    TIMES,
    other_goods,
    section_in,
)
from cuttingstock.readers.tables.guessing.words.vocabulary import meanings, means, mentions

BY_HEADER, BY_NAMES, BY_COUNT = 3, 2, 1  # how surely a table is a list of lengths

_AREA = re.compile(f"{SIZE}{TIMES}{SIZE}", re.IGNORECASE)
_SAMPLE_ROWS = 200
_LEAST_SENTENCE = 8  # words; a size in so long a text is an aside
_FEW_BARS = 3  # rows
_SHORTEST_STOCK, _STOCK_STEP = 2400, 100  # mm
_STOCK_IN_INCHES = (96, 120, 144, 168, 192, 240, 288, 480, 720)


def rank(block: Block) -> float:
    """Say how surely a table lists lengths to cut: 0 if it does not even hold figures."""
    rows = block.body[:_SAMPLE_ROWS]
    roles = [heading(cell).role for cell in block.header.cells]
    is_counted = not set(roles).isdisjoint(COUNT_ROLES)
    for column, role in enumerate(roles):
        figures = sum(bool(figure(row.text(column))) for row in rows)
        if role in LENGTH_ROLES and (figures or not rows):
            return BY_HEADER
        if role in ("size", "profile") and is_counted and 2 * figures > len(rows):
            return BY_NAMES
    named = [column for column, role in enumerate(roles) if role not in (*COUNT_ROLES, "note")]
    named = [column for column in named if roles[column] != "size" or not _are_areas(rows, column)]
    texts = [text for row in rows for text in map(row.text, named) if not text.isdigit()]
    if is_counted and "total_length" not in roles and any(map(_is_bar_with_length, texts)):
        return BY_NAMES
    has_figures = any(figure(text) for row in rows for text in row.filled)
    return (BY_COUNT if is_counted else BY_COUNT / 2) if has_figures else 0


def _are_areas(rows: list[Row], column: int) -> bool:
    """Whether a column of sizes mostly has two sides and no length, as sheets do."""
    texts = [row.text(column) for row in rows]
    return mostly([_AREA.fullmatch(text) and not length_inside(text)[0] for text in texts])


def _is_bar_with_length(text: str) -> bool:
    length, rest = length_inside(text if len(text.split()) < _LEAST_SENTENCE else "")
    is_bar = not rest or section_in(rest) or mentions(rest, "shape")
    return bool(length and is_bar and not other_goods(text))


def may_be_parts(block: Block) -> bool:
    """Under "Round bar stock", rows with names may be what is cut from it."""
    title = block.title
    words = [word for word, found in meanings(title) if "shopping" in found]
    names_bars = mentions(title, "shape", "substance") or section_in(title)
    is_for_cuts = mentions(title, "raw") and "raw_length" in block.roles
    is_material = bool(words) and names_bars and (words == ["stock"] or is_for_cuts)
    return bool(is_material) and not block.roles.isdisjoint(("name", "mark"))


def purpose(block: Block) -> str | None:
    """Return "cutting" or "shopping", if one of the headings above a table says which it is."""
    for row in reversed(block.titles):
        if mentions(row.filled[0], "cutting"):
            return "cutting"
        if mentions(row.filled[0], "shopping") or means(row.filled[0], "stock_heading"):
            return "shopping"
    return None


def lengths_of(block: Block) -> set[float]:
    roles = [heading(text).role for text in block.header.cells]
    columns = [
        c for each in (*LENGTH_ROLES, "size") for c, role in enumerate(roles) if role == each
    ]
    return {size.value for row in block.body for c in columns[:1] if (size := figure(row.text(c)))}


def _usual_sizes(block: Block) -> set[float]:
    """Stand in for the lengths of a table whose headers are unknown."""
    rows = block.body[:_SAMPLE_ROWS]
    width = max((len(row.cells) for row in rows), default=0)
    columns = [Evidence(column, [row.text(column) for row in rows]) for column in range(width)]
    totals = {total.column for _, _, total in products(columns)}
    sizes = sorted(size for each in columns if each.column not in totals for size in each.values)
    return set(sizes[: len(sizes) * 3 // 4]) or {0}


def is_result(block: Block) -> bool:
    return purpose(block) != "cutting" and any(means(text, "result") for text in block.header.cells)


def is_stock(block: Block) -> bool:
    """Whether a table says that it lists the bars to cut from."""
    roles = block.roles
    if "bar_length" in roles or ("stock" in roles and block.width <= 2):
        return roles.isdisjoint(("length", "raw_length", "finished_length"))
    titles = (row.filled[0] for row in block.titles[-1:])
    return any(mentions(title, "stock_heading") and not may_be_parts(block) for title in titles)


def looks_like_stock(block: Block, others: list[Block]) -> bool:
    """Whether an untitled table's longest length is a round one that holds all other pieces."""
    is_named = not block.roles.isdisjoint(("name", "mark", "description"))
    if block.grid.headings or purpose(block) or (is_named and len(block.body) > _FEW_BARS):
        return False
    own = lengths_of(block)
    longest = max((max(lengths_of(other) or _usual_sizes(other)) for other in others), default=0)
    return any(
        each > longest > 0
        and (each in _STOCK_IN_INCHES or (each >= _SHORTEST_STOCK and each % _STOCK_STEP == 0))
        for each in own
    )
