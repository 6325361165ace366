"""A table with a header, as rows of pieces or of stock."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.readers.tables import vocabulary
from cuttingstock.readers.tables.cells import CellReader
from cuttingstock.readers.tables.columns import Columns, find_columns
from cuttingstock.readers.tables.doubts import (
    check_materials,
    refuse_change_of_unit,
    refuse_second_list,
)
from cuttingstock.readers.tables.grid import Grid, Row
from cuttingstock.readers.tables.headers import heading, lone_unit
from cuttingstock.readers.tables.selection import Selection
from cuttingstock.values.lengths import IMPERIAL, UNIT_NAMES, convert, format_length
from cuttingstock.values.limits import MAX_PIECE_ROWS, MAX_STOCK_ROWS

_LISTED_ROWS = 50  # more notices than this would hide the plan
_LISTED_COLUMNS = 20
_FIGURES = ("quantity", "max_quantity", "cost")


@dataclass
class Listing:
    """The part of an order that a table holds, and the units that its lengths state."""

    data: PlacedDict
    column_unit: str | None = None
    cell_units: set[str] = field(default_factory=set)

    def length(self, measured: tuple[Fraction, str | None]) -> Fraction | str:
        """Return a length for `Order.from_dict`: a number if it is bare, else text."""
        number, unit = measured
        if unit:
            self.cell_units.add(unit)
        unit = unit or self.column_unit
        return f"{number} {unit}" if unit else number

    @property
    def unit(self) -> str | None:
        """The unit that the table is written in, if there is one."""
        if self.column_unit or not self.cell_units:
            return self.column_unit
        if self.cell_units <= set(IMPERIAL):
            return "in"
        return next(iter(self.cell_units)) if len(self.cell_units) == 1 else None


def read_listing(grid: Grid, options: TableOptions, *, stock: bool) -> Listing:
    """Read the rows, and tell the user which columns were read and which rows were left out."""
    table = find_columns(grid, options.columns, stock=stock)
    selection = Selection(table, MAX_STOCK_ROWS if stock else MAX_PIECE_ROWS)
    refuse_second_list(table, selection, stock=stock)
    refuse_change_of_unit(table, selection, table.unit or options.units or "mm")
    reader = _RowReader(table, selection.kept, options, stock=stock)
    rows = PlacedList()
    for row in selection.kept:
        placed = reader.read(row)
        rows.add(placed, placed.place)
    _report(table, selection, options, stock=stock)
    if not stock:
        if not rows:
            raise table.error("no pieces follow the header; add a row with a length")
        check_materials(table, selection, rows, options)
    reader.listing.data.put("stock" if stock else "pieces", rows, grid.source)
    return reader.listing


class _RowReader:
    def __init__(
        self, table: Columns, rows: list[Row], options: TableOptions, *, stock: bool
    ) -> None:
        self.listing = Listing(PlacedDict(table.grid.source), table.unit)
        self._table = table
        self._stock = stock
        self._assumed = table.unit or options.units or "mm"
        self._is_rack = vocabulary.is_rack_header(table.header.cells)
        measured = table.fields["length"] + table.section
        numeric = [column for name in _FIGURES for column in table.fields.get(name, ())]
        numeric += table.roles.get("weight", [])
        lengths = [row.text(column) for row in rows for column in measured]
        figures = [row.text(column) for row in rows for column in numeric]
        decimal = options.decimal
        if self._is_rack and table.grid.delimiter != ";" and "," not in "".join(lengths + figures):
            decimal = "."  # as it was written, unless a spreadsheet has saved it since
        self._cells = CellReader(table.grid, decimal, lengths, figures)

    def read(self, row: Row) -> PlacedDict:
        grid = self._table.grid
        placed = PlacedDict(grid.place(row))
        for name, columns in self._table.fields.items():
            if name not in ("enabled", "kind", "material"):
                placed.put(name, self._value(name, row, columns), grid.place(row, columns[0]))
        placed.put("material", self._material(row), placed.place)
        return placed

    def _value(self, name: str, row: Row, columns: list[int]) -> object:
        if name == "name":
            return self._cells.label(row, columns[0], exact=self._is_rack)
        if name == "length":
            stated = lone_unit(row.text(self._table.unit_column))
            number, unit = self._cells.length(row, columns[0], stated or self._assumed)
            return self.listing.length((number, unit or stated))
        values = [self._cells.value(name, row, column) for column in columns]
        if len(values) == 1 or None in values:
            return values[0] if len(values) == 1 else None
        return math.prod(value or 0 for value in values)

    def _material(self, row: Row) -> str:
        columns = self._table.fields.get("material", [])
        if self._is_rack and len(columns) == 1:
            return self._cells.label(row, columns[0], exact=True)
        section = [self._dimension(row, c) for c in self._table.section if row.text(c)]
        # A batten of 22 x 95 is one of 95 x 22 turned over.
        size = " x ".join(text for _, text in sorted(section, reverse=True))
        return " ".join(" ".join([*(self._cells.label(row, c) for c in columns), size]).split())

    def _dimension(self, row: Row, column: int) -> tuple[Fraction, str]:
        """Spell a width or thickness in one way, so that "70 mm" and "70,0" are one material."""
        try:
            number, unit = self._cells.length(row, column, self._assumed)
        except OrderError:
            return Fraction(0), row.text(column)
        unit = unit or heading(self._table.header.text(column)).unit
        if unit is None:
            return number, format_length(number, "in" if self._assumed in IMPERIAL else "mm")
        shown = "in" if unit in IMPERIAL else "mm"
        number = convert(number, unit, shown)
        return number, format_length(number, shown)


def _report(table: Columns, selection: Selection, options: TableOptions, *, stock: bool) -> None:
    def labels(columns: Iterable[int], joint: str) -> str:
        return joint.join(map(table.label, list(columns)[:_LISTED_COLUMNS]))

    shown = table.fields | {"material": table.fields.get("material", []) + table.section}
    parts = [
        f"{name} from {labels(columns, ' x ' if name == 'quantity' else ' + ')}"
        for name, columns in shown.items()
        if columns
    ]
    count = len(selection.kept)
    line = f"read {count:,} {'row' if count == 1 else 'rows'} of "
    line += f"{'stock' if stock else table.layout.title}: {', '.join(parts)}"
    if table.unit:
        line += f"; lengths in {UNIT_NAMES[table.unit]}"
    if "quantity" not in table.fields:
        line += "; no quantity column, so " + ("only offcuts are limited" if stock else "1 of each")
    if unread := table.unread:
        line += f"; not read: {labels(unread, ', ')}"
    options.notify(f"{table.grid.source}: {line}")
    left_out = [(row, "above the header") for row in table.titles] + selection.left_out
    for row, reason in left_out[:_LISTED_ROWS]:
        name = row.text(table.first("name")) or row.filled[0]
        options.notify(f"{table.grid.place(row)}: left out {quoted(name)}: {reason}")
    if len(left_out) > _LISTED_ROWS:
        options.notify(f"{table.grid.source}: left out {len(left_out) - _LISTED_ROWS:,} more rows")
