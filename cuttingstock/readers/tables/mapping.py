"""How a table is read, and the rows that this gives. Nothing here guesses."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from cuttingstock.readers.options import TRIM_FIELDS
from cuttingstock.readers.places import ListedRow
from cuttingstock.readers.portion import Portion
from cuttingstock.readers.tables.cells import CellReader
from cuttingstock.readers.tables.grids.grid import Grid, Row
from cuttingstock.values.saw import Angles

_VALUES = ("quantity", "max_quantity", "cost", "offcut")


@dataclass(frozen=True)
class TableMapping:
    """`rows` are those that are pieces or bars, and `fields` has the columns of each field.

    The lists have an entry for each row, since a name, a length or a material may be a part of a
    cell, several cells or a heading. `units` has the unit that a row states beside its length,
    and any other bare length is read as `assumed`. `cells` knows the decimal mark.

    Several columns of quantities are multiplied, unless `counted` names a material for each.
    """

    grid: Grid
    rows: list[Row]
    fields: dict[str, list[int]]
    cells: CellReader
    assumed: str
    names: list[str]
    lengths: list[str]
    units: list[str | None]
    materials: list[str]
    counted: dict[int, str] = field(default_factory=dict)
    quantities: list[int] | None = None  # where no column has them
    angles: list[Angles] | None = None


def apply_mapping(mapping: TableMapping, portion: Portion) -> Iterator[ListedRow]:
    """Yield the rows of an order. A cell that cannot be read is an error that names it."""
    for index, row in enumerate(mapping.rows):
        if not mapping.counted:
            yield _listed(mapping, index, mapping.fields, portion)
        for column, material in mapping.counted.items():
            if has_count(row, column):
                listed = _listed(mapping, index, mapping.fields | {"quantity": [column]}, portion)
                listed["material"] = f"{material} {listed['material']}".strip()
                yield listed


def has_count(row: Row, column: int) -> bool:
    return bool(row.text(column).strip("0-–—"))


def _listed(
    mapping: TableMapping, index: int, fields: dict[str, list[int]], portion: Portion
) -> ListedRow:
    row, place = mapping.rows[index], mapping.grid.place

    def length(column: int, text: str | None = None) -> Fraction | str:
        stated = mapping.units[index]
        number, unit = mapping.cells.length(row, column, stated or mapping.assumed, text)
        return portion.length((number, unit or stated))

    listed = ListedRow(place(row))
    if "name" in fields:
        listed.put("name", mapping.names[index], place(row, fields["name"][0]))
    column = fields["length"][0]
    listed.put("length", length(column, mapping.lengths[index]), place(row, column))
    for name in _VALUES:
        if columns := fields.get(name):
            listed.put(name, _value(mapping.cells, name, row, columns), place(row, columns[0]))
    listed.put("material", mapping.materials[index], listed.place)
    for column in fields.get("job", ()):
        listed.put("job", mapping.cells.label(row, column) or None, place(row, column))
    if mapping.quantities:
        listed.put("quantity", mapping.quantities[index], listed.place)
    if mapping.angles:
        listed.put("angles", mapping.angles[index], listed.place)
    trims = [(name, c) for name in TRIM_FIELDS for c in fields.get(name, ()) if row.text(c)]
    if trims:
        trim = {name.removeprefix("trim_"): length(column) for name, column in trims}
        listed.put("trim", trim, place(row, trims[0][1]))
    return listed


def _value(cells: CellReader, name: str, row: Row, columns: list[int]) -> object:
    if len(columns) == 1:
        return cells.value(name, row, columns[0])
    factors = [cells.value(name, row, column) for column in columns]
    return None if None in factors else math.prod(int(factor or 0) for factor in factors)
