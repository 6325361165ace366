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
from cuttingstock.values.ranges import is_range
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
        for length in _lengths(mapping, index, portion):
            if not mapping.counted:
                yield _listed(mapping, index, length, mapping.fields, portion)
            for column, material in mapping.counted.items():
                if has_count(row, column):
                    fields = mapping.fields | {"quantity": [column]}
                    listed = _listed(mapping, index, length, fields, portion)
                    listed["material"] = f"{material} {listed['material']}".strip()
                    yield listed


def has_count(row: Row, column: int) -> bool:
    return bool(row.text(column).strip("0-–—"))


def _lengths(mapping: TableMapping, index: int, portion: Portion) -> list[Fraction | str]:
    """Return a row's length, or each of those in a range of bars."""
    row, text, stated = mapping.rows[index], mapping.lengths[index], mapping.units[index]
    cells, column, assumed = mapping.cells, mapping.fields["length"][0], stated or mapping.assumed
    if "stock" in portion.data and is_range(text):
        for price in mapping.fields.get("cost", ()):
            cells.check_range_price(row, price)
        measured = cells.range_of_lengths(row, column, assumed, text)
    else:
        measured = [cells.length(row, column, assumed, text)]
    return [portion.length((number, unit or stated)) for number, unit in measured]


def _listed(
    mapping: TableMapping,
    index: int,
    length: Fraction | str,
    fields: dict[str, list[int]],
    portion: Portion,
) -> ListedRow:
    row, place = mapping.rows[index], mapping.grid.place

    def trim_in(column: int) -> Fraction | str:
        stated = mapping.units[index]
        number, unit = mapping.cells.length(row, column, stated or mapping.assumed)
        return portion.length((number, unit or stated))

    listed = ListedRow(place(row))
    if "name" in fields:
        listed.put("name", mapping.names[index], place(row, fields["name"][0]))
    listed.put("length", length, place(row, fields["length"][0]))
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
        trim = {name.removeprefix("trim_"): trim_in(column) for name, column in trims}
        listed.put("trim", trim, place(row, trims[0][1]))
    return listed


def _value(cells: CellReader, name: str, row: Row, columns: list[int]) -> object:
    if len(columns) == 1:
        return cells.value(name, row, columns[0])
    factors = [cells.value(name, row, column) for column in columns]
    return None if None in factors else math.prod(int(factor or 0) for factor in factors)
