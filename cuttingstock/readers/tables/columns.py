"""Which column holds which field, from the headers, the known layouts and `--column`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import takewhile

from cuttingstock.errors import OrderError, quoted, suggestion
from cuttingstock.readers.tables import vocabulary
from cuttingstock.readers.tables.grid import Grid, Row, column_letter
from cuttingstock.readers.tables.headers import (
    familiar,
    heading,
    is_number,
    lone_unit,
    noted_unit,
    simplified,
    without_unit,
)
from cuttingstock.readers.tables.vocabulary import Layout

PIECE_FIELDS = ("name", "length", "quantity", "max_quantity", "material", "enabled", "kind")
STOCK_FIELDS = ("name", "length", "quantity", "cost", "material", "offcut", "enabled")

_HEADER_SEARCH_ROWS = 100  # a title block is never longer
_SAMPLE_ROWS = 200  # enough to tell what a column holds
_LISTED_HEADERS = 20
_NO_HEADER = Row(0, [])
_SECTION = (("diameter",), ("raw_width", "width"), ("height",), ("raw_thickness", "thickness"))


@dataclass
class Columns:
    """A table's rows, and the columns of each field: a material may have several, as may a
    quantity that is a product. `section` lists the dimensions that are part of the material."""

    grid: Grid
    header: Row
    titles: list[Row]
    body: list[Row]
    roles: dict[str, list[int]] = field(default_factory=dict)
    layout: Layout = vocabulary.LAYOUTS[-1]
    fields: dict[str, list[int]] = field(default_factory=dict)
    section: list[int] = field(default_factory=list)
    unit: str | None = None

    def first(self, name: str) -> int | None:
        return next(iter(self.fields.get(name, ())), None)

    def label(self, column: int) -> str:
        text = self.header.text(column)
        return quoted(" ".join(text.split())) if text else f"column {column_letter(column)}"

    def sample(self, column: int) -> list[str]:
        return [text for row in self.body[:_SAMPLE_ROWS] if (text := row.text(column))]

    @property
    def unit_column(self) -> int | None:
        """The column that gives each row's unit, unless one unit holds for all."""
        return None if self.unit else next(iter(self.roles.get("unit", ())), None)

    @property
    def unread(self) -> list[int]:
        read = {column for columns in (*self.fields.values(), self.section) for column in columns}
        if self.unit_column is not None and any(map(lone_unit, self.sample(self.unit_column))):
            read.add(self.unit_column)
        width = max(len(row.cells) for row in (self.header, *self.body[:_SAMPLE_ROWS]))
        return [column for column in range(width) if column not in read and self.sample(column)]

    def error(self, reason: str) -> OrderError:
        place = self.grid.place(self.header) if self.header.number else self.grid.source
        return OrderError(f"{place}: {reason}")


def find_header(grid: Grid, chosen: Mapping[str, str]) -> int | None:
    """Return the index of the first row that announces a length, preferably among other things."""
    wanted = chosen.get("length")
    found = []
    for index, row in enumerate(grid.rows[:_HEADER_SEARCH_ROWS]):
        if wanted:
            if _titled(row, wanted) and (familiar(row) or not _by_letter(wanted)):
                found.append(index)
        elif any(heading(cell).role in vocabulary.MEASURED_ROLES for cell in row.cells):
            numbers = sum(map(is_number, row.filled))
            if not numbers or familiar(row) > numbers + 1:  # not "Length, 6000" in a title
                found.append(index)
    fuller = (index for index in found if familiar(grid.rows[index]) > 1)
    return next(fuller, found[0] if found else None)


def find_columns(grid: Grid, chosen: Mapping[str, str], *, stock: bool) -> Columns:
    """Find the header and each field's columns. `chosen` maps fields to headers or letters."""
    table = _split(grid, chosen)
    names = STOCK_FIELDS if stock else PIECE_FIELDS
    picked = {name: _pick(table, name, text) for name, text in chosen.items() if name in names}
    _assign_roles(table, taken={column for columns in picked.values() for column in columns})
    table.layout = layout = next(each for each in vocabulary.LAYOUTS if _fits(table, each))
    lengths = vocabulary.MEASURED_ROLES
    preferences = {
        "name": layout.name,
        "length": ("bar_length", *lengths) if stock else lengths,
        "quantity": layout.quantity,
        "kind": (layout.kind,) if layout.kind else (),
    }
    for name in names:
        if name in picked:
            columns = picked[name]
        elif name == "material":
            columns = [column for role in layout.material for column in table.roles.get(role, ())]
            table.section = [c for roles in _SECTION for c in _preferred(table, "name", roles)]
        else:
            columns = _preferred(table, name, preferences.get(name, (name,)))
        if columns:
            table.fields[name] = columns
    if "length" not in table.fields:
        raise table.error("no column is left for the length; name one with --column length=HEADER")
    _find_unit(table, chosen="length" in picked)
    if "quantity" not in table.fields and "quantity" not in picked:
        _refuse_unknown_counts(table)
    return table


def _split(grid: Grid, chosen: Mapping[str, str]) -> Columns:
    if not grid.rows:
        raise OrderError(f"{grid.source}: is empty; it needs a header such as name,length,quantity")
    index = find_header(grid, chosen)
    if index is None and (letter := _by_letter(chosen.get("length", ""))):
        # The header, if there is one, is the last row before the lengths start.
        numeric = (any(map(str.isdigit, row.text(letter[0]))) for row in grid.rows)
        start = next((index for index, found in enumerate(numeric) if found), 0)
        if start == 0:
            return Columns(grid, _NO_HEADER, [], grid.rows)
        index = start - 1
    if index is None:
        raise _no_header(grid, chosen.get("length"))
    return Columns(grid, grid.rows[index], grid.rows[:index], grid.rows[index + 1 :])


def _no_header(grid: Grid, wanted: str | None) -> OrderError:
    row = max(grid.rows[:_HEADER_SEARCH_ROWS], key=lambda row: (familiar(row), len(row.filled)))
    cells = ", ".join(map(quoted, row.filled[:_LISTED_HEADERS]))
    what = f"no column {quoted(wanted)}" if wanted else "no header for the length"
    return OrderError(
        f"{grid.place(row)}: found {what} among {cells}; "
        "name the column with --column length=HEADER, or by its letter: --column length=A"
    )


def _titled(header: Row, text: str) -> list[int]:
    """Return the columns with this header: spelt exactly so, or else nearly, or but for a unit."""
    cells = [cell.strip() for cell in header.cells]
    key = simplified(text)
    for matches in (
        lambda cell: cell == text.strip(),
        lambda cell: key and simplified(cell) == key,
        lambda cell: key and without_unit(cell) == key,
    ):
        if columns := [column for column, cell in enumerate(cells) if cell and matches(cell)]:
            return columns
    return []


def _by_letter(text: str) -> list[int]:
    letter = text.strip().upper()
    return [ord(letter) - ord("A")] if len(letter) == 1 and "A" <= letter <= "Z" else []


def _pick(table: Columns, name: str, text: str) -> list[int]:
    """Return the columns that `--column name=text` means. Empty text means none."""
    if not text.strip():
        return []
    if name == "material" and "+" in text and not _titled(table.header, text):
        return [column for part in text.split("+") for column in _pick(table, name, part)]
    columns = _titled(table.header, text) or _by_letter(text)
    if len(columns) > 1:
        raise _ambiguous(table, name, columns)
    if not columns:
        advice = suggestion(text, table.header.filled[:_LISTED_HEADERS] or ["A", "B", "C"])
        raise table.error(f"--column {name}: there is no column {quoted(text)}; {advice}")
    return columns


def _assign_roles(table: Columns, taken: set[int]) -> None:
    bent = vocabulary.FIRST_LEG in map(without_unit, table.header.cells)
    for column, cell in enumerate(table.header.cells):
        role = heading(cell).role
        if role is None and not bent:
            role = vocabulary.SECTION_LETTERS.get(without_unit(cell))
        if role == "nombre":
            counts = [other for other in table.header.cells if heading(other).role == "quantity"]
            numbers = _mostly([is_number(text) for text in table.sample(column)])
            role = "quantity" if numbers and not counts else "name"
        elif role == "type" and _shows(table, column, vocabulary.PROFILE):
            role = "profile"
        if role and column not in taken:
            table.roles.setdefault(role, []).append(column)


def _mostly(votes: list[bool]) -> bool:
    return 2 * sum(votes) >= len(votes) > 0


def _fits(table: Columns, layout: Layout) -> bool:
    if not table.roles.keys() >= set(layout.needs) or table.roles.keys() & layout.lacks:
        return False
    if layout.shows is None:
        return True
    role, pattern = layout.shows
    return _shows(table, table.roles[role][0], pattern)


def _shows(table: Columns, column: int, pattern: re.Pattern[str]) -> bool:
    return _mostly([pattern.match(simplified(text)) is not None for text in table.sample(column)])


def _preferred(table: Columns, name: str, choices: tuple[str, ...]) -> list[int]:
    """Return the column of the first role that the table has, or the columns of a product."""
    for choice in choices:
        factors = [table.roles.get(role, []) for role in choice.split("*")]
        if all(factors):
            for columns in factors:
                if len(columns) > 1 and name != "name":
                    raise _ambiguous(table, name, columns)
            return [columns[0] for columns in factors]
    return []


def _ambiguous(table: Columns, name: str, columns: list[int]) -> OrderError:
    listed = " or ".join(f"{table.label(c)} ({column_letter(c)})" for c in columns[:2])
    example = column_letter(columns[0])
    return table.error(f"the {name} could be {listed}; choose, as in --column {name}={example}")


def _refuse_unknown_counts(table: Columns) -> None:
    """Without a quantity each row counts once, which is wrong if another column holds counts."""
    for column in table.unread + table.fields.get("name", []):
        texts = table.sample(column)
        role = heading(table.header.text(column)).role
        numbering = texts == [str(number + 1) for number in range(len(texts))]
        suspect = role in (None, "type", "total", "each", "members") or (
            role == "item" and not numbering
        )
        if suspect and _mostly([is_number(vocabulary.COUNT_WORDS.sub("", t)) for t in texts]):
            raise table.error(
                f"found no header for the quantity, but {table.label(column)} holds numbers; pass "
                f"--column quantity={column_letter(column)}, or --column quantity= if there is none"
            )


def _find_unit(table: Columns, *, chosen: bool) -> None:
    """Take the unit of bare lengths from the header, a row of units below it, or a note."""
    column = table.fields["length"][0]
    heads = [table.header]
    if table.body and table.body[0].text(column) == table.header.text(column):
        heads.append(table.body.pop(0))  # a header that is merged down over two rows
    below = lone_unit(table.body[0].text(column)) if table.body else None
    if below:
        heads.append(table.body.pop(0))
    last_rows = reversed(table.body[-_HEADER_SEARCH_ROWS:])
    footnotes = takewhile(lambda row: not is_number(row.text(column)[:1]), last_rows)
    notes = [*table.titles, *(row for row in footnotes if len(row.filled) == 1)]
    table.unit = heading(table.header.text(column)).unit or below or noted_unit(notes)
    beside = table.sample(column + 1)
    if not table.header.text(column + 1) and _mostly([bool(lone_unit(text)) for text in beside]):
        table.roles.setdefault("unit", [column + 1])
    if not chosen:
        _refuse_split_inches(table, heads, column)


def _refuse_split_inches(table: Columns, heads: list[Row], column: int) -> None:
    """Feet in one column and inches in the next would be read as the feet alone."""
    inches = column + 1
    if table.unit in (None, "ft") and inches in table.unread:
        for row in heads:
            if lone_unit(row.text(inches)) == "in":
                raise OrderError(
                    f"{table.grid.place(row, inches)}: the inches seem to have their own column; "
                    f"""write each length in one cell, like 3' 6", or pass """
                    f"--column length={column_letter(column)} if that column is the whole length"
                )
