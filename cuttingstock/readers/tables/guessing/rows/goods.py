"""Rows that are no bars: plates, glass, bolts, paint, and whatever is not measured by length."""

import re

from cuttingstock.errors import quoted
from cuttingstock.readers.notices import CurableError, Cure
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.layouts import BAR_KINDS, OTHER_KINDS
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.words.evidence import LEAST_BARE_LENGTH, figure, mostly
from cuttingstock.readers.tables.guessing.words.headers import heading, lone_unit
from cuttingstock.readers.tables.guessing.words.lengths_in_text import length_inside
from cuttingstock.readers.tables.guessing.words.sections import (
    TIMES,
    has_thread,
    is_material,
    other_goods,
    section_in,
)
from cuttingstock.readers.tables.guessing.words.vocabulary import means, mentions, simplified

NOT_A_BAR = "not a bar"

_OTHER_MEASURE = re.compile(
    r"[\d.,\s]*(?:(?:[mc]?m|ft|м)[²³23]|sq\.? ?(?:ft|m)|kg|кг|g|lbs?|l|ml|gal|㎡)\.?", re.I
)
_PLAIN_NUMBER = re.compile(r"[\d.,]*(?: ?mm)?")  # most lengths, which need no closer look
_SHEET_SIZE = re.compile(rf"""\d{{3}}{TIMES}\d{{3}}|\d\d["”″]?{TIMES}\d\d ?(?:in|["”″])""", re.I)
_WIDEST_BAR = 650  # millimetres; a worktop is still cut to length
_LONGEST_SCREW = 100  # millimetres
_THREAD_SIZE = re.compile(r"M\d\d?(?:[.,]5)?")
_SIDES = re.compile(TIMES, re.IGNORECASE)


class Goods:
    """Tells from a row's own cells why it is no bar."""

    def __init__(self, table: Columns) -> None:
        self._table = table
        self._materials = table.fields.get("material", [])
        self._names = [*table.fields.get("name", ()), *table.having("description")]
        self._names += table.fields["length"] if table.is_length_inside else []
        self._materials = self._materials + [c for c in self._names if _describes(table, c)]
        self._has_sections = any(_describes(table, column) for column in self._materials)
        self._types = table.having("type")
        self._name, self._kind = table.first("name"), table.first("kind")
        self._is_off = table.picked.get("kind") == []
        self._has_width = len(table.section) > 1 or table.is_length_inside
        self._has_width |= not set(table.having("width")) <= set(table.fields["length"])

    def reason(self, row: Row, length: str) -> str | None:
        if self._is_off:
            return None
        if self._kind is not None:
            kind = quoted(row.text(self._kind))
            return None if self._is_bar(row, self._kind) else f"its type, {kind}, is not bar stock"
        if any(means(row.text(column), "stock_heading") for column in self._types):
            return "stock, and no piece"
        if self._name is not None and means(row.text(self._name), "remainder"):
            return "what is left of a bar, and no piece"
        unit = row.text(self._table.unit_column)
        if unit and not lone_unit(unit) and self._is_other_unit(unit, length):
            return f"measured in {quoted(unit)}"
        if not _PLAIN_NUMBER.fullmatch(length) and not figure(length):
            sides = _SIDES.split(length)
            is_area = len(sides) > 1 and all(map(figure, sides))
            if _OTHER_MEASURE.fullmatch(length) or (is_area and not length_inside(length)[0]):
                return f"measured as {quoted(length)}"
        return NOT_A_BAR if self._is_other_goods(row) or self._is_screw(row, length) else None

    def _is_screw(self, row: Row, length: str) -> bool:
        """A short "Screw" of the size M3 is bought, but a long "Anchor bolt" is cut from rod."""
        if not any(_THREAD_SIZE.fullmatch(row.text(column)) for column in self._materials):
            return False
        noun = row.text(self._name).rpartition(" ")[2]
        return _is_short(self._table, length) and mentions(noun, "fastener")

    def _is_other_unit(self, unit: str, length: str) -> bool:
        if _OTHER_MEASURE.fullmatch(unit):
            return True
        found = figure(length)  # with a length of its own, "pcs" is the unit of the quantity
        is_long = found and (found.unit or self._table.unit or found.value >= LEAST_BARE_LENGTH)
        return mentions(unit, "count") and not is_long

    def _is_other_goods(self, row: Row) -> bool:
        stated = [text for column in self._materials if (text := row.text(column))]
        kinds = [other_goods(text) for text in stated]
        if "plate" in kinds or "hardware" in kinds:
            return True
        if "board" in kinds and (self._has_width or self._is_sheet(stated)):
            return True
        if any(other_goods(row.text(column)) == "hardware" for column in self._types):
            return True
        return any(_names_other_goods(row.text(column), stated) for column in self._names)

    def _is_sheet(self, materials: list[str]) -> bool:
        """Among "RHS 50x50x3" and its like, "MDF 25" is a sheet, and "MDF 18x70" a moulding."""
        if any(map(_SHEET_SIZE.search, materials)):
            return True
        return self._has_sections and not any(map(section_in, materials))

    def _is_bar(self, row: Row, column: int) -> bool:
        kind = simplified(row.text(column))
        if BAR_KINDS.match(kind):
            return True
        if not kind or OTHER_KINDS.match(kind):
            return False
        raise CurableError(
            self._table.block.grid.place(row, column),
            f"unknown material type {quoted(row.text(column))}; write Dimensional for a bar",
            Cure.EVERY_KIND,
        )


def _is_short(table: Columns, length: str) -> bool:
    size = figure(length)
    return bool(size and size.to_millimetres(table.unit or table.options.units) <= _LONGEST_SCREW)


def fastener_rows(table: Columns, rows: list[Row]) -> dict[int, list[Row]]:
    """A steel model draws a nut as a short tube. Only a column beside the marks says so."""
    described = (e for e in table.unread if table.roles.get(e.column) in ("name", "description"))
    return {
        each.column: [
            row
            for row in rows
            if means(row.text(each.column), "fastener") and _is_short(table, table.length_text(row))
        ]
        for each in described
        if not each.shows(lambda text: means(text, "fastener"))
    }


def wide_rows(table: Columns, rows: list[Row]) -> list[Row]:
    """Return the rows that are as wide as a sheet, unless all are."""
    wide: set[int] = set()
    for column in table.section:
        unit = heading(table.block.header.text(column)).unit or table.unit or table.options.units
        sizes = {text: figure(text) for text in {row.text(column) for row in rows}}
        texts = {
            text
            for text, size in sizes.items()
            if size and size.to_millimetres(_small(unit)) > _WIDEST_BAR
        }
        wide.update(row.number for row in rows if row.text(column) in texts)
    return [row for row in rows if row.number in wide] if len(wide) < len(rows) else []


def _small(unit: str | None) -> str:
    """Beside lengths in feet or metres, a section is in inches or millimetres."""
    return {"ft": "in", "m": "mm"}.get(unit or "m", unit or "mm")


def _describes(table: Columns, column: int) -> bool:
    """Whether names such as "Tube 40x40x3" say what a row is made of, so "Plate 10" does too."""
    names = [text for text in table.evidence[column].texts if not other_goods(text)]
    return mostly([section_in(name) and is_material(name) for name in names])


def _names_other_goods(name: str, materials: list[str]) -> bool:
    """A name says less than a material: a "top plate" is a bar, and so is a "hinge" of oak."""
    goods = other_goods(name)
    if goods is None or any(map(section_in, materials)):
        return False
    if goods != "hardware":  # as in "Plate 200x150x10" and "Plywood 600 x 400"
        return len(_SIDES.findall(re.sub(r"[^\d\sx×*]", "", name))) > (goods == "plate")
    if has_thread(name):
        return not materials or mentions(name, "hardware")
    return not materials and mentions(length_inside(name)[1].rpartition(" ")[2], "hardware")
