"""Where in a grid its tables are: each has titles, perhaps a header, and a body."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.tables.grids.grid import Grid, Row
from cuttingstock.readers.tables.guessing.words.evidence import figure
from cuttingstock.readers.tables.guessing.words.headers import (
    COUNT_ROLES,
    LENGTH_ROLES,
    familiar,
    heading,
    lone_unit,
    without_unit,
)
from cuttingstock.readers.tables.guessing.words.vocabulary import simplified

SEARCHED_ROWS = 100  # a title block is never longer
LISTED_HEADERS = 20

_NO_HEADER = Row(0, [])
_LETTERS = re.compile(r"@[A-Z]{1,3}|[A-Z]")
_MOST_TABLES = 200


@dataclass(frozen=True)
class Block:
    grid: Grid
    titles: list[Row]
    header: Row
    body: list[Row]

    @property
    def roles(self) -> set[str | None]:
        return {heading(cell).role for cell in self.header.cells}

    @property
    def span(self) -> str:
        """Its rows' numbers, as `--skip` takes them."""
        return f"{self.body[0].number}-{self.body[-1].number}"

    def error(self, reason: str) -> OrderError:
        return OrderError(f"{self.place}: {reason}")

    @property
    def place(self) -> str:
        return self.grid.place(self.header) if self.header.number else self.grid.source


def find_blocks(grid: Grid, length: str) -> list[Block]:
    """Split a grid at each new header. `length` is the header that is chosen for it, if any."""
    rows = grid.rows
    if grid.header is not None:
        return [Block(grid, [], grid.header, list(rows))]
    index = _announced_header(grid, length)
    first = _by_cells(grid) if index is None else _headed(grid, rows, index)
    blocks = [first]
    while len(blocks) < _MOST_TABLES and (index := _next_header(blocks[-1])) is not None:
        rest = blocks[-1].body
        start = index
        while start and len(rest[start - 1].filled) == 1 and not _figures(rest[start - 1]):
            start -= 1
        blocks[-1] = replace(blocks[-1], body=rest[:start])
        blocks.append(_headed(grid, rest[start:], index - start))
    return blocks


def titled(header: Row, text: str) -> list[int]:
    """Return the columns with this header: spelt exactly so, or else nearly, or but for a unit."""
    cells = [cell.strip() for cell in header.cells]
    key = "" if text.startswith("@") else simplified(text)
    for matches in (
        lambda cell: cell == text.strip(),
        lambda cell: key and simplified(cell) == key,
        lambda cell: key and without_unit(cell) == key,
    ):
        if columns := [column for column, cell in enumerate(cells) if cell and matches(cell)]:
            return columns
    return []


def by_letter(text: str) -> list[int]:
    """Return the column "B", or "@B", which is never taken for a header."""
    letters = text.strip().upper()
    if not _LETTERS.fullmatch(letters):
        return []
    places = enumerate(reversed(letters.lstrip("@")))
    return [sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in places) - 1]


def no_length(block: Block, wanted: str = "") -> OrderError:
    row = block.header if block.header.cells else (block.body or block.titles)[0]
    cells = ", ".join(map(quoted, row.filled[:LISTED_HEADERS]))
    what = f"no column {quoted(wanted)}" if wanted else "no header for the length"
    return OrderError(
        f"{block.grid.place(row)}: found {what} among {cells}; "
        "name the column with --column length=HEADER, or by its letter: --column length=A"
    )


def _headed(grid: Grid, rows: list[Row], index: int) -> Block:
    return Block(grid, rows[:index], rows[index], rows[index + 1 :])


def _figures(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row.cells) if figure(cell.strip())]


def _announced_header(grid: Grid, length: str) -> int | None:
    """Return the index of the row that announces a length, or failing that a quantity."""
    rows = grid.rows[:SEARCHED_ROWS]
    is_narrow = all(len(row.filled) == 1 for row in rows)
    ranks: dict[int, tuple[bool, ...]] = {}
    for index, row in enumerate(rows):
        known, numbers = familiar(row), len(_figures(row))
        is_chosen = bool(length and titled(row, length) and (known or not by_letter(length)))
        if not is_chosen and (not known or (numbers and known <= numbers + 1)):
            continue  # "Length, 6000" is a title
        headings = [heading(cell) for cell in row.cells]
        is_sure = any(each.sure_role in LENGTH_ROLES for each in headings)
        has_length = any(each.role in (*LENGTH_ROLES, "size") for each in headings)
        has_count = any(each.role in COUNT_ROLES for each in headings)
        is_wide = len(row.filled) > 1 or is_narrow or (has_count and not row.text(0))
        if is_chosen or is_sure or ((has_length or has_count) and is_wide):
            ranks[index] = (is_chosen, has_length and known > 1, is_sure, has_length, known > 1)
    return max(ranks, key=ranks.__getitem__, default=None)


def _by_cells(grid: Grid) -> Block:
    """Take the header to be the last row of words above the first one that is like most rows."""
    rows = grid.rows[:SEARCHED_ROWS]
    figures = [set(_figures(row)) for row in rows]
    counts = Counter(column for found in figures for column in found)
    usual = {column for column, count in counts.items() if 2 * count > sum(map(bool, figures))}
    start = next((index for index, found in enumerate(figures) if found and found >= usual), 0)
    for index in reversed(range(start)):
        row = rows[index]
        has_words = len(row.filled) > 1 or not row.text(0) or len(rows[start].filled) == 1
        if has_words and not figures[index] and not all(map(lone_unit, row.filled)):
            return _headed(grid, grid.rows, index)
    start = next((index for index, found in enumerate(figures) if found & usual), 0)
    return Block(grid, grid.rows[:start], _NO_HEADER, grid.rows[start:])


def _next_header(block: Block) -> int | None:
    """Find a header for other columns further down. The same one again starts no new table."""
    own = [simplified(cell) for cell in block.header.cells if cell.strip()]
    has_figures = False
    for index, row in enumerate(block.body):
        if any(cell[:1].isdigit() for cell in row.filled):
            has_figures = True
        elif has_figures and [simplified(cell) for cell in row.filled] != own:
            roles = [heading(cell).sure_role for cell in row.cells]
            is_list = not {*LENGTH_ROLES, *COUNT_ROLES}.isdisjoint(roles)
            if is_list and sum(role not in (None, "total") for role in roles) > 1:
                return index
    return None
