"""One table as rows of pieces or of stock: its columns first, then its rows, then their cells."""

import math
from fractions import Fraction

from cuttingstock.errors import OrderError
from cuttingstock.readers.options import (
    ANGLE_FIELDS,
    PIECE_FIELDS,
    STOCK_FIELDS,
    TRIM_FIELDS,
    TableOptions,
)
from cuttingstock.readers.places import ListedRow, PlacedDict, PlacedList
from cuttingstock.readers.portion import Portion
from cuttingstock.readers.tables.cells import CellReader
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns import material as material_columns
from cuttingstock.readers.tables.guessing.columns.angles import read_angles
from cuttingstock.readers.tables.guessing.columns.length import find_length, has_lengths_inside
from cuttingstock.readers.tables.guessing.columns.quantity import counts_in_names, find_quantity
from cuttingstock.readers.tables.guessing.columns.roles import Columns, describe_columns, find_unit
from cuttingstock.readers.tables.guessing.places.blocks import Block
from cuttingstock.readers.tables.guessing.rows import warning_signs
from cuttingstock.readers.tables.guessing.rows.materials import read_materials
from cuttingstock.readers.tables.guessing.rows.selection import Selection
from cuttingstock.readers.tables.guessing.rows.unclear_lengths import ask_about_crowded, unfolded
from cuttingstock.readers.tables.guessing.words.headers import lone_unit
from cuttingstock.readers.tables.report import report, table_view
from cuttingstock.values.limits import MAX_PIECE_ROWS, MAX_STOCK_ROWS

_FIGURES = ("quantity", "max_quantity", "cost")
_VALUES = ("name", "length", *_FIGURES, "offcut")


def read_block(block: Block, options: TableOptions, *, stock: bool) -> Portion:
    """Read the rows, and report how. Where a question is open, its first answer stands in."""
    findings = options.findings
    portion = Portion(PlacedDict(block.grid.source), file=options.file)
    rows = PlacedList()
    portion.data.put("stock" if stock else "pieces", rows, block.grid.source)
    names = STOCK_FIELDS if stock else (*PIECE_FIELDS, *ANGLE_FIELDS)
    table = describe_columns(block, options, names)
    asked = len(findings.questions)
    selection = None
    try:
        optional = _find_fields(table, names, stock=stock)
        table.body = unfolded(table)
        selection = Selection(table, MAX_STOCK_ROWS if stock else MAX_PIECE_ROWS, stock=stock)
        material_columns.drop_constant(table, optional, selection.kept, stock=stock)
        portion.column_unit = table.unit
        _read_rows(table, selection, portion, rows, stock=stock)
        report(table, selection, stock=stock)
    except OrderError:
        # The fault may lie in a stand-in answer. If not, it is met again once that is given.
        if not (table.doubted and len(findings.questions) > asked):
            raise
    finally:
        findings.tables.append(table_view(table, selection, stock=stock))
    return portion


def _find_fields(table: Columns, names: tuple[str, ...], *, stock: bool) -> list[int]:
    """Set the table's fields and unit. Return the material's columns that count only if varied."""
    fields, picked = table.fields, table.picked
    if picked.get("length") == []:
        raise table.block.error("no column is left for the length; name one: --column length=B")
    if not picked.keys() & {"length", "quantity"}:
        warning_signs.refuse_lists_side_by_side(table)
        warning_signs.refuse_lengths_as_headers(table)
    fields["length"] = picked.get("length") or [find_length(table, stock=stock)]
    if "length" in picked:
        table.is_length_inside = has_lengths_inside(table.evidence[fields["length"][0]])
    table.unit = find_unit(table)
    if "length" not in picked:
        warning_signs.refuse_split_inches(table)
    for name in names:
        if name not in ("length", "material", *ANGLE_FIELDS):
            columns = picked[name] if name in picked else _announced(table, name, stock=stock)
            fields.update({name: columns} if columns else {})
    optional = material_columns.find_material_columns(table)
    if "name" not in fields and "name" not in picked and (guess := _guess_name(table)):
        fields["name"] = guess
    return optional


def _announced(table: Columns, name: str, *, stock: bool) -> list[int]:
    if name == "quantity":
        return find_quantity(table, stock=stock)
    choices = {"name": table.layout.name, "kind": (table.layout.kind or "",)}
    return table.preferred(name, choices.get(name, (name,)))


def _guess_name(table: Columns) -> list[int]:
    """Take a header with a word for a name; or, among unknown headers, the most varied words."""
    free = [each for each in table.unread if each.column not in table.doubted]
    for role in table.layout.name:
        if worded := [each.column for each in free if table.roles.get(each.column) == role]:
            return worded[:1]
    if table.is_length_inside:
        return table.fields["length"]
    is_foreign = table.fields["length"][0] not in table.roles
    words = [
        each
        for each in free
        if each.column not in (*table.roles, table.unit_column)
        and not each.figures
        and (is_foreign or not table.block.header.text(each.column))
    ]
    return [max(words, key=lambda each: len(set(each.texts))).column] if words else []


def _read_rows(
    table: Columns, selection: Selection, portion: Portion, rows: PlacedList, *, stock: bool
) -> None:
    reader = _RowReader(table, selection.kept, portion)
    warning_signs.refuse_second_list(table, selection, stock=stock)
    warning_signs.refuse_change_of_unit(table, selection, reader.assumed)
    warning_signs.check_shifted_cells(table, selection)
    ask_about_crowded(table, selection.kept)
    materials = read_materials(table, selection, reader.cells, reader.assumed, stock=stock)
    for row, material in zip(selection.kept, materials, strict=True):
        placed = reader.read(row, material)
        rows.add(placed, placed.place)
    reader.cells.ask_decimal(table.options)
    if stock:
        return
    for placed, count in zip(rows, counts_in_names(table, selection.kept), strict=False):
        placed.put("quantity", count, placed.place)
    for placed, angles in zip(rows, read_angles(table, selection.kept) or (), strict=False):
        placed.put("angles", angles, placed.place)
    material_columns.check_unread(table, selection.kept, materials)


class _RowReader:
    def __init__(self, table: Columns, rows: list[Row], portion: Portion) -> None:
        self.assumed = table.unit or table.options.units or "mm"
        self._table = table
        self._portion = portion
        self._grid = grid = table.block.grid
        self._values = {name: table.fields[name] for name in _VALUES if name in table.fields}
        self._trims = [(name, c) for name in TRIM_FIELDS for c in table.fields.get(name, ())]
        self._unit_column = None if table.unit else table.unit_column
        numeric = [column for name in _FIGURES for column in table.fields.get(name, ())]
        numeric += (*table.having("weight"), *table.having("weight", sure=False))
        lengths = [table.length_text(row) for row in rows]
        lengths += [row.text(column) for row in rows for column in table.section]
        figures = [row.text(column) for row in rows for column in numeric]
        decimal = table.options.value("decimal")
        if table.is_rack and grid.delimiter != ";" and "," not in "".join(lengths + figures):
            decimal = "."  # as it was written, unless a spreadsheet has saved it since
        self.cells = CellReader(grid, decimal, lengths, figures)

    def read(self, row: Row, material: str) -> ListedRow:
        placed = ListedRow(self._grid.place(row))
        for name, columns in self._values.items():
            placed.put(name, self._value(name, row, columns), self._grid.place(row, columns[0]))
        placed.put("material", material, placed.place)
        trim = {
            n.removeprefix("trim_"): self._length(row, c) for n, c in self._trims if row.text(c)
        }
        if trim:
            placed.put("trim", trim, self._grid.place(row, self._trims[0][1]))
        return placed

    def _value(self, name: str, row: Row, columns: list[int]) -> object:
        if name == "name":
            if self._table.is_length_inside:
                return self._table.text(row, columns[0])
            return self.cells.label(row, columns[0], exact=self._table.is_rack)
        if name == "length":
            return self._length(row, columns[0], self._table.length_text(row))
        if len(columns) == 1:
            return self.cells.value(name, row, columns[0])
        factors = [self.cells.value(name, row, column) for column in columns]
        return None if None in factors else math.prod(int(factor or 0) for factor in factors)

    def _length(self, row: Row, column: int, text: str | None = None) -> Fraction | str:
        stated = lone_unit(row.text(self._unit_column))
        number, unit = self.cells.length(row, column, stated or self.assumed, text)
        return self._portion.length((number, unit or stated))
