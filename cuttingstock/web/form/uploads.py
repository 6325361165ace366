"""Files that are dropped on the page: how they are read, and the form that they fill."""

import base64
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from cuttingstock.errors import OrderError
from cuttingstock.order import Material, Order
from cuttingstock.readers import Reading, ReadingError, is_rack_header, read, read_rack, with_flags
from cuttingstock.readers.notices import Topic
from cuttingstock.readers.reading import Sheet, Table, column_letter
from cuttingstock.readers.sources import DOCUMENT_SUFFIXES, Source
from cuttingstock.values.lengths import IMPERIAL, measure, parse_units
from cuttingstock.web.bodies import expect
from cuttingstock.web.form import wording
from cuttingstock.web.form.filling import fill_form

MOST_ROWS_SHOWN = 200  # of a table's rows that are read, and again of those left out
MOST_SHEETS_SHOWN = 20

_MOST_COLUMNS = 78
_WIDEST_CELL = 40
_ROLES = {
    "pieces": ("length", "quantity", "name", "material", "max_quantity", "job"),
    "stock": ("length", "quantity", "cost", "name", "material", "offcut"),
}
_ANGLE_ROLES = ("start_angle", "end_angle")


def read_upload(upload: Mapping[str, Any]) -> dict[str, Any]:
    """Read `files`, which hold pieces or stock, with the flags of the user's `choices`.

    `units` are the page's. A list in inches changes them, unless the page `keeps_units`.
    `bars` are the lengths of the page's stock.
    """
    sources = [_source(file) for file in expect(list, upload.get("files"), "files")]
    holds = "stock" if upload.get("holds") == "stock" else "pieces"
    units = parse_units(upload.get("units", "mm"))
    is_whole = any(source.suffix in DOCUMENT_SUFFIXES for source in sources)
    keywords: dict[str, Any] = {}
    for choice in expect(list, upload.get("choices"), "choices"):
        flags = [expect(str, flag, "a flag") for flag in expect(list, choice, "a choice")]
        keywords = with_flags(keywords, flags)

    error = None
    try:
        if is_whole:
            reading = read(*sources, **keywords)
        elif holds == "stock":
            reading = read_rack(keywords | {"stock": sources}, units)
        else:
            reading = _read_pieces(sources, units, _bars(upload.get("bars")), keywords)
    except ReadingError as fault:
        # A job of nothing but flat bars is an error until one is included.
        includable = tuple(row for row in fault.reading.left_out if row.material)
        reading, error = (
            replace(fault.reading, questions=(), findings=(), left_out=includable),
            wording.error(fault),
        )

    form = None
    if order := reading.order:
        if is_whole:
            units = order.units
        elif units == "mm" and order.units in IMPERIAL and not upload.get("keeps_units"):
            units = "in"  # never metres or feet, in which nobody would think to type a kerf
        form = fill_form(order if is_whole or reading.tables else _with_nesting(order), units)
        form["notes"] = form["notes"] if is_whole else wording.notes(order)
    mitres = bool(keywords.get("mitres"))
    return {
        "form": form,
        "is_whole_order": is_whole,
        "is_rack": any(is_rack_header(_headings(table)) for table in reading.tables[:1]),
        "error": error,
        "summary": wording.summary(reading, "pieces" if is_whole else holds),
        "questions": [question.to_dict() for question in reading.questions],
        "offers": wording.offers(reading),
        "left_out": wording.left_out(reading),
        "includable": wording.includable(reading),
        "notices": wording.notices(reading),
        "tables": [
            _shown(table, mitres, error) for table in reading.tables if table.holds in _ROLES
        ],
        "sheets": [] if is_whole else [_sheet(each) for each in reading.sheets[:MOST_SHEETS_SHOWN]],
    }


def _sheet(sheet: Sheet) -> dict[str, Any]:
    """The cells to drag over. A drag to the last row that is shown runs to the table's end."""
    shown = sheet.rows[:MOST_ROWS_SHOWN]
    rows = [
        (number, [text[:_WIDEST_CELL] for text in cells[:_MOST_COLUMNS]]) for number, cells in shown
    ]
    width = max(len(cells) for _, cells in rows)
    return {
        "source": sheet.source,
        "prefix": sheet.prefix,
        "letters": [column_letter(column) for column in range(width)],
        "rows": [{"number": number, "cells": cells} for number, cells in rows],
        "more_rows": len(sheet.rows) - len(rows),
    }


def _with_nesting(order: Order) -> Order:
    """State how a job's parts nest even if they do not, or the last job's depth would hold."""
    own = {material.name: material for material in order.settings}
    for name in dict.fromkeys(p.material for p in order.pieces if p.is_mitred and p.material):
        saw = order.saw(name)
        own[name] = replace(own.get(name, Material(name)), depth=saw.depth, turns=saw.turns)
    return replace(order, settings=tuple(own.values()))


def _source(file: object) -> Source:
    """A source with no folder: beside it, the readers open no file."""
    given = expect(dict, file, "a file")
    name, content = (expect(str, given.get(key), f"a file's {key}") for key in ("name", "content"))
    try:
        decoded = base64.b64decode(content, validate=True)
    except ValueError:
        raise OrderError("a file's content must be Base64") from None
    return Source(name, decoded)


def _bars(cells: object) -> list[str]:
    """Return those cells that are lengths; the page marks the others by itself."""
    bars = []
    for cell in expect(list, cells, "bars"):
        with suppress(OrderError):
            if measure(expect(str, cell, "a bar"))[0]:
                bars.append(cell)
    return bars


def _read_pieces(
    sources: list[Source], units: str, bars: list[str], keywords: dict[str, Any]
) -> Reading:
    """Millimetres may be just the page's default, so the readers are left to doubt them. They
    judge by the bars, which a list with none of its own is lent."""
    if units != "mm":
        keywords.setdefault("units", units)
    reading = read(*sources, **keywords)
    if "units" in keywords or not bars or not reading.order or reading.order.stock:
        return reading
    keywords["stock"] = bars
    offers = tuple(each for each in reading.findings if each.topic is Topic.STOCK_TABLE)
    reading = read(*sources, **keywords)
    order = reading.order and replace(reading.order, stock=())
    return replace(reading, order=order, findings=reading.findings + offers)


def _headings(table: Table) -> list[str]:
    return [cell.strip() for row in table.rows if row.number == table.header for cell in row.cells]


def _bad_cell(table: Table, error: str | None) -> tuple[str, int] | None:
    """Return the column's letter and the row's number, if the error's place is in this table."""
    place = re.match(rf"{re.escape(table.source)}, \w+ \d+, cell ([A-Z]+)(\d+):", error or "")
    return (place[1], int(place[2])) if place else None


def _shown(table: Table, mitres: bool, error: str | None) -> dict[str, Any]:
    bad_cell = _bad_cell(table, error)
    kept = [row for row in table.rows if not row.left_out][:MOST_ROWS_SHOWN]
    left_out = [row for row in table.rows if row.left_out][:MOST_ROWS_SHOWN]
    bad = [row for row in table.rows if bad_cell and row.number == bad_cell[1]]
    rows = sorted({*kept, *left_out, *bad}, key=lambda row: row.number)
    used = {column for row in rows for column, text in enumerate(row.cells) if text.strip()}
    roles = [None, *_ROLES[table.holds], *(_ANGLE_ROLES if mitres else ())]
    columns = [
        {
            "index": column,
            "letter": column_letter(column),
            "role": role or "",
            "flags": {each or "": table.role_flags(column, each) for each in roles},
        }
        for column, role in enumerate(table.roles)
        if role or column in used
    ]
    return {
        "source": table.source,
        "holds": table.holds,
        "scope": table.scope,
        "header": table.header,
        "headings": _headings(table),
        "bad_cell": bad_cell,
        "columns": columns,
        "rows": [row._asdict() for row in rows],
        "more_rows": len(table.rows) - len(rows),
    }
