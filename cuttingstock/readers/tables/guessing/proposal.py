"""The likeliest mapping of one table: its columns first, then its rows, then what their cells say.

Wherever another mapping is as likely, the flags that would give it are an answer to a question.
"""

from cuttingstock.readers.notices import CurableError, Cure
from cuttingstock.readers.options import ANGLE_FIELDS, PIECE_FIELDS, STOCK_FIELDS, TableOptions
from cuttingstock.readers.tables.cells import CellReader
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns import material, names
from cuttingstock.readers.tables.guessing.columns.angles import read_angles
from cuttingstock.readers.tables.guessing.columns.length import (
    find_length,
    has_lengths_inside,
    mark_other_sizes,
)
from cuttingstock.readers.tables.guessing.columns.quantity import (
    count_by_material,
    counts_in_names,
    find_quantity,
)
from cuttingstock.readers.tables.guessing.columns.roles import describe_columns, find_unit
from cuttingstock.readers.tables.guessing.places.blocks import Block
from cuttingstock.readers.tables.guessing.rows import warning_signs
from cuttingstock.readers.tables.guessing.rows.materials import read_materials
from cuttingstock.readers.tables.guessing.rows.selection import Selection
from cuttingstock.readers.tables.guessing.rows.unclear_lengths import ask_about_crowded, unfolded
from cuttingstock.readers.tables.guessing.words.headers import lone_unit
from cuttingstock.readers.tables.mapping import TableMapping
from cuttingstock.values.limits import MAX_PIECE_ROWS, MAX_STOCK_ROWS

_FIGURES = ("quantity", "max_quantity", "cost")


class Proposal:
    """`table` and `selection` show how far the guess came, also if it ended in an error."""

    def __init__(self, block: Block, options: TableOptions, *, stock: bool) -> None:
        self.stock = stock
        self._names = STOCK_FIELDS if stock else (*PIECE_FIELDS, *ANGLE_FIELDS)
        self.table = describe_columns(block, options, self._names)
        self.selection: Selection | None = None

    def mapping(self) -> TableMapping:
        table, stock = self.table, self.stock
        optional = self._find_fields()
        rows = self._find_rows()
        material.drop_constant(table, optional, rows, stock=stock)
        return self._describe_rows(rows)

    def _find_fields(self) -> list[int]:
        """Set the fields and the unit. Return the material's columns that count only if varied."""
        table = self.table
        fields, picked = table.fields, table.picked
        if picked.get("length") == []:
            raise CurableError(
                table.block.place, "no column is left for the length", Cure.NAME_LENGTH
            )
        if not picked.keys() & {"length", "quantity"}:
            warning_signs.refuse_lists_side_by_side(table)
            warning_signs.refuse_lengths_as_headers(table)
            warning_signs.refuse_lengths_across(table)
        fields["length"] = picked.get("length") or find_length(table, stock=self.stock)
        if "length" in picked:
            table.is_length_inside = has_lengths_inside(table.evidence[fields["length"][0]])
        mark_other_sizes(table)
        table.unit = find_unit(table)
        if "length" not in picked:
            warning_signs.refuse_split_inches(table)
        for name in self._names:
            if name not in ("length", "material", *ANGLE_FIELDS):
                columns = picked[name] if name in picked else self._announced(name)
                fields.update({name: columns} if columns else {})
        if "," in table.options.columns.get("quantity", ""):
            count_by_material(table, picked["quantity"])
        optional = material.find_material_columns(table)
        names.guess_name(table)
        return optional

    def _announced(self, name: str) -> list[int]:
        table = self.table
        if name == "job":
            return []  # yet: its cells may show a material after all
        if name == "quantity":
            return find_quantity(table, stock=self.stock)
        choices = {"name": table.layout.name, "kind": (table.layout.kind or "",)}
        return table.preferred(name, choices.get(name, (name,)))

    def _find_rows(self) -> list[Row]:
        table = self.table
        table.body = unfolded(table)
        limit = MAX_STOCK_ROWS if self.stock else MAX_PIECE_ROWS
        self.selection = Selection(table, limit, stock=self.stock)
        return self.selection.kept

    def _describe_rows(self, rows: list[Row]) -> TableMapping:
        table, selection, stock = self.table, self.selection, self.stock
        assert selection
        assumed = table.unit or table.options.units or "mm"
        lengths = [table.length_text(row) for row in rows]
        cells = self._cell_reader(rows, lengths)
        warning_signs.refuse_change_of_unit(table, selection, assumed)
        warning_signs.check_shifted_cells(table, selection)
        ask_about_crowded(table, rows)
        materials = read_materials(table, selection, cells, assumed, stock=stock)
        quantities = angles = None
        if not stock:
            warning_signs.ask_about_empty_quantities(table, rows)
            quantities, angles = counts_in_names(table, rows), read_angles(table, rows)
            material.check_unread(table, rows, materials)
            material.ask_if_scattered(table, materials)
            names.find_spare_name(table)
            names.find_job(table)
        unit_column = None if table.unit else table.unit_column
        return TableMapping(
            table.block.grid,
            rows,
            table.fields,
            cells,
            assumed,
            names=names.read_names(table, rows, cells),
            lengths=lengths,
            units=[lone_unit(row.text(unit_column)) for row in rows],
            materials=materials,
            counted=table.counted,
            quantities=quantities,
            angles=angles,
        )

    def _cell_reader(self, rows: list[Row], lengths: list[str]) -> CellReader:
        table, grid = self.table, self.table.block.grid
        numeric = [column for name in _FIGURES for column in table.fields.get(name, ())]
        numeric += (*table.having("weight"), *table.having("weight", sure=False))
        lengths = lengths + [row.text(column) for row in rows for column in table.section]
        figures = [row.text(column) for row in rows for column in numeric]
        decimal = table.options.value("decimal")
        if table.is_rack and grid.delimiter != ";" and "," not in "".join(lengths + figures):
            decimal = "."  # as it was written, unless a spreadsheet has saved it since
        return CellReader(grid, decimal, lengths, figures)
