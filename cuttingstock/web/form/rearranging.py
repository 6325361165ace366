"""Changes to the form that need to know what a length means: new units, and sorting a table."""

import re
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from cuttingstock.errors import OrderError
from cuttingstock.values.lengths import measure, parse_length, parse_units
from cuttingstock.values.numerals import exact_number
from cuttingstock.values.splicing import SPLICE_LENGTHS, splice_keys
from cuttingstock.values.weights import parse_weight, weight_text
from cuttingstock.web.bodies import expect
from cuttingstock.web.form.checking import SPLICE_FIELD, Cells
from cuttingstock.web.form.filling import LENGTH_KEYS

_TABLES = ("pieces", "stock", "materials")
_BETWEEN_LENGTHS = re.compile(r"(\s+(?:to|by)\s+)", re.IGNORECASE)  # of a range


def with_units_stated(form: Mapping[str, Any]) -> dict[str, Any]:
    """Write the form's unit on each bare length, which then keeps its size in any other."""
    settings = _texts(form.get("settings"))
    units = parse_units(settings.get("units", "mm"))
    tables = {name: [*map(_texts, expect(list, form.get(name), name))] for name in _TABLES}
    # With no bars of its own it is cut from the shop's, and a bare charge is then a price.
    is_priced = not any(tables["stock"]) or any(row.get("cost") for row in tables["stock"])
    keys = (*LENGTH_KEYS, *(f"{SPLICE_FIELD}{key}" for key in SPLICE_LENGTHS))
    if not is_priced:
        keys += ("setup_cost", f"{SPLICE_FIELD}cost")

    def stated(row: Cells) -> Cells:
        lengths = {key: _with_unit(row[key], units) for key in keys if key in row}
        with suppress(OrderError, KeyError):
            lengths["weight"] = weight_text(parse_weight(row["weight"], units))
        if "no_joint" in row:
            stretches = row["no_joint"].split(";")
            lengths["no_joint"] = "; ".join(_with_unit(each, units) for each in stretches)
        with suppress(OrderError, KeyError):
            lengths["splice"] = _splice_rules(row["splice"], units, is_priced)
        return row | lengths

    rows = {name: [*map(stated, rows)] for name, rows in tables.items()}
    return {"settings": stated(settings), **rows}


def _splice_rules(text: str, units: str, is_priced: bool) -> str:
    lengths = SPLICE_LENGTHS if is_priced else (*SPLICE_LENGTHS, "cost")
    rules = splice_keys(text).items()
    stated = (f"{key}={_with_unit(v, units) if key in lengths else v}" for key, v in rules)
    return ", ".join(stated) or text


def _with_unit(text: str, units: str) -> str:
    parts = _BETWEEN_LENGTHS.split(text.strip())
    try:
        is_bare = not any(measure(part)[1] for part in parts[::2])
    except OrderError:
        return text
    if is_bare:
        parts[::2] = [f"{part} {units}" for part in parts[::2]]
    return "".join(parts)


def sequence(sent: Mapping[str, Any]) -> list[int]:
    """Return the places of a column's `cells` in rising order: numbers by size, then words."""
    units = parse_units(sent.get("units"))
    cells = [
        expect(str, cell, "a cell").strip() for cell in expect(list, sent.get("cells"), "cells")
    ]
    is_length = sent.get("column") in LENGTH_KEYS

    def rank(at: int) -> tuple[int, Fraction, list[Any]]:
        with suppress(OrderError):
            return 0, parse_length(cells[at], units) if is_length else exact_number(cells[at]), []
        parts = re.split(r"(\d{1,30})", cells[at].casefold())  # so that B2 comes before B10
        return 1, Fraction(0), [int(part) if n % 2 else part for n, part in enumerate(parts)]

    return sorted(range(len(cells)), key=rank)


def _texts(row: object) -> Cells:
    return {key: expect(str, text, "a cell") for key, text in expect(dict, row, "a row").items()}
