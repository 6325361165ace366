"""Where in a grid its tables are: each has titles, perhaps a header, and a body."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.notices import CurableError, Cure
from cuttingstock.readers.reading import column_number
from cuttingstock.readers.tables.grids.grid import Grid, Row
from cuttingstock.readers.tables.guessing.words.evidence import DIAMETERS, figure
from cuttingstock.readers.tables.guessing.words.headers import (
    COUNT_ROLES,
    LENGTH_ROLES,
    familiar,
    heading,
    is_setting,
    lone_unit,
    without_unit,
)
from cuttingstock.readers.tables.guessing.words.sections import is_material, is_rebar, section_in
from cuttingstock.readers.tables.guessing.words.vocabulary import means, simplified
from cuttingstock.readers.tables.ranges import CellRange
from cuttingstock.values.limits import MAX_TABLE_COLUMNS

SEARCHED_ROWS = 100  # a title block is never longer
LISTED_HEADERS = 20

_NO_HEADER = Row(0, [])
_LETTERS = re.compile(r"@[A-Z]{1,3}|[A-Z]")
_DATE = re.compile(r"\d+[-./]\d+[-./]\d+")
_MOST_TABLES = 200


@dataclass(frozen=True)
class Block:
    grid: Grid
    titles: list[Row]
    header: Row
    body: list[Row]
    columns: range = range(MAX_TABLE_COLUMNS)
    material: str = ""  # its title, where only that tells it from the next table
    has_rivals: bool = False  # lists that stand beside it

    @property
    def rows(self) -> list[Row]:
        return [row for row in (*self.titles, self.header, *self.body) if row.number]

    @property
    def title(self) -> str:
        return (self.titles[-1] if self.titles else self.rows[0]).filled[0]

    @cached_property
    def _used_columns(self) -> list[int]:
        rows = (self.header, *self.body[:SEARCHED_ROWS])
        return sorted(filled_columns(rows)) or [0]

    @property
    def width(self) -> int:
        return len(self._used_columns)

    @cached_property
    def area(self) -> CellRange:
        """From the header to the last row of its figures, without a setting or a note below."""
        usual = _usual_figures(self.body[:SEARCHED_ROWS])
        rows = (row for row in reversed(self.body) if not means(row.filled[0], "setting"))
        last = next((row for row in rows if usual & set(figures_in(row))), self.rows[-1])
        columns = range(self._used_columns[0], self._used_columns[-1] + 1)
        top = self.header.number or (self.body or self.titles)[0].number
        return CellRange(self.grid.title, columns, top, last.number)

    @property
    def extent(self) -> CellRange:
        """All its cells, with the titles."""
        return CellRange(self.grid.title, self.columns, self.rows[0].number, self.rows[-1].number)

    def overlaps(self, other: "Block") -> bool:
        shares_rows = self.area.top <= (other.area.bottom or 0) and other.area.top <= (
            self.area.bottom or 0
        )
        shares_columns = not set(self.area.columns).isdisjoint(other.area.columns)
        return self.grid.source == other.grid.source and shares_rows and shares_columns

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


def find_blocks(grid: Grid, length: str, *, stock: bool = False) -> list[Block]:
    """Split a grid at each new header. `length` is the header that is chosen for it, if any."""
    rows = grid.rows
    if grid.header is not None:
        return [Block(grid, [], grid.header, list(rows))]
    index = _announced_header(grid, length)
    first = _by_cells(grid) if index is None else _headed(grid, rows, index)
    blocks = [replace(first, titles=[*grid.headings, *first.titles])]
    while len(blocks) < _MOST_TABLES and (index := _next_header(blocks[-1])) is not None:
        rest = blocks[-1].body
        start = index
        while start and len(rest[start - 1].filled) == 1 and not figures_in(rest[start - 1]):
            start -= 1
        blocks[-1] = replace(blocks[-1], body=rest[:start])
        blocks.append(_headed(grid, rest[start:], index - start))
    return [part for block in blocks for part in _pieces_and_stock(block, stock=stock)]


def _pieces_and_stock(block: Block, *, stock: bool) -> list[Block]:
    """Under one header, a heading such as Stock may start a list of the other kind."""
    in_stock = stock or any(means(row.filled[0], "stock_heading") for row in block.titles[-1:])
    other = "piece_heading" if in_stock else "stock_heading"
    for index, row in enumerate(block.body):
        if index and not "".join(row.cells[1:]) and means(row.cells[0], other):
            header, rest = block.header, block.body[index + 1 :]
            if rest and rest[0].filled == header.filled:
                header, *rest = rest
            if any(map(figures_in, rest)):
                second = Block(block.grid, [row], header, rest)
                return [replace(block, body=block.body[:index]), second]
    return [block]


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
    return [column_number(letters.lstrip("@"))]


def no_length(block: Block, wanted: str = "") -> OrderError:
    row = block.header if block.header.cells else (block.body or block.titles)[0]
    cells = ", ".join(map(quoted, row.filled[:LISTED_HEADERS]))
    what = f"no column {quoted(wanted)}" if wanted else "no header for the length"
    return CurableError(block.grid.place(row), f"found {what} among {cells}", Cure.NAME_LENGTH)


def _headed(grid: Grid, rows: list[Row], index: int) -> Block:
    header, *body = rows[index:]
    if body and (merged := _with_materials_below(header, body[0])):
        header, body = merged, body[1:]
    return Block(grid, rows[:index], header, body)


def _with_materials_below(header: Row, below: Row) -> Row | None:
    """Under "Number of bars", the next row may name a diameter for each of several columns."""
    width = max(len(header.cells), len(below.cells))
    merged = Row(header.number, [below.text(c) or header.text(c) for c in range(width)])
    columns = counted_materials(merged)
    own = [c for c in range(width) if below.text(c) and below.text(c) != header.text(c)]
    if not columns or own != columns or heading(header.text(columns[0])).role not in COUNT_ROLES:
        return None
    return None if any(map(header.text, columns[1:])) else merged


def filled_columns(rows: Iterable[Row]) -> set[int]:
    return {column for row in rows for column, text in enumerate(row.cells) if text.strip()}


def figures_in(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row.cells) if figure(cell.strip())]


def _announced_header(grid: Grid, length: str) -> int | None:
    """Return the index of the row that announces a length, or failing that a quantity."""
    rows = grid.rows[:SEARCHED_ROWS]
    is_narrow = all(len(row.filled) == 1 for row in rows)
    ranks: dict[int, tuple[bool, ...]] = {}
    for index, row in enumerate(rows):
        known, numbers = familiar(row), len(figures_in(row))
        is_first = not ranks and not any(len(figures_in(each)) > 1 for each in rows[:index][-3:])
        if is_first and counted_materials(row) and not _is_counted(row):
            ranks[index] = (False, False, False, True, False)
        is_chosen = bool(length and titled(row, length) and (known or not by_letter(length)))
        if not is_chosen and (not known or (numbers and known <= numbers + 1)):
            continue  # "Length, 6000" is a title
        headings = [heading(cell) for cell in row.cells]
        is_sure = any(each.sure_role in LENGTH_ROLES for each in headings)
        has_length = any(each.role in (*LENGTH_ROLES, "size") for each in headings)
        has_count = _is_counted(row)
        is_wide = len(row.filled) > 1 or is_narrow or (has_count and not row.text(0))
        if is_chosen or is_sure or ((has_length or has_count) and is_wide):
            ranks[index] = (is_chosen, has_length and known > 1, is_sure, has_length, known > 1)
    return max(ranks, key=ranks.__getitem__, default=None)


def counted_materials(header: Row) -> list[int]:
    """Return the columns that are headed by materials or diameters, if there are several."""
    texts = {c: text.strip() for c, text in enumerate(header.cells) if text.strip()}
    numbers = [(c, size) for c, text in texts.items() if (size := figure(text))]
    sizes = [size.value for _, size in numbers]
    if not numbers:
        columns = [
            c
            for c, text in texts.items()
            if is_rebar(text) or (section_in(text) and is_material(text))
        ]
    elif familiar(header) and set(sizes) <= DIAMETERS and sizes == sorted(set(sizes)):
        columns = [c for c, _ in numbers]
    else:
        return []
    return columns if len(columns) > 1 and columns[-1] - columns[0] < len(columns) else []


def _is_counted(row: Row) -> bool:
    return any(heading(cell).role in COUNT_ROLES for cell in row.cells)


def _usual_figures(rows: list[Row]) -> set[int]:
    """Return the columns in which most rows that have any figure have one."""
    figures = [found for row in rows if (found := figures_in(row))]
    counts = Counter(column for found in figures for column in found)
    return {column for column, count in counts.items() if 2 * count > len(figures)}


def _by_cells(grid: Grid) -> Block:
    """Take the header to be the last row of words above the first one that is like most rows."""
    rows = grid.rows[:SEARCHED_ROWS]
    figures = [set() if is_setting(row) else set(figures_in(row)) for row in rows]
    usual = _usual_figures(rows)
    start = next((index for index, found in enumerate(figures) if found and found >= usual), 0)
    for index in reversed(range(start)):
        row = rows[index]
        has_words = len(row.filled) > 1 or not row.text(0) or len(rows[start].filled) == 1
        is_label = bool(index) and len(row.filled) == 2 and len(rows[index - 1].filled) == 2
        is_title = _is_title(row) or (is_label and rows[start].number > row.number + 1)
        if has_words and not (figures[index] or all(map(lone_unit, row.filled)) or is_title):
            return _headed(grid, grid.rows, index)
    start = next((index for index, found in enumerate(figures) if found & usual), 0)
    return Block(grid, grid.rows[:start], _NO_HEADER, grid.rows[start:])


def _is_title(row: Row) -> bool:
    """Whether a row is a label and its value, as "Date, 2031-01-02" and "Job:, Hall B" are."""
    if len(row.filled) != 2:
        return False
    label, value = row.filled
    return (
        label.endswith(":")
        or is_setting(row)
        or _DATE.match(value) is not None
        or (heading(label).role == "job" and not heading(value).sure)
    )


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
