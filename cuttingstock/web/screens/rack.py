"""The rack, its movements, and the shop file itself."""

from datetime import date
from functools import partial
from typing import Any

from starlette.responses import Response

from cuttingstock.shop import Shop
from cuttingstock.shop.file import local_time
from cuttingstock.shop.lots import Lot, shown
from cuttingstock.values.lengths import parse_length, parse_units
from cuttingstock.values.order_data import read_key
from cuttingstock.web.downloads import named_file
from cuttingstock.web.form.checking import Problem, check_table
from cuttingstock.web.form.filling import stock_cells
from cuttingstock.web.queries import number
from cuttingstock.web.screens.lists import one_page
from cuttingstock.web.screens.materials import price_of

NEEDS_MATERIAL = "is empty; an offcut is used only for pieces of its own material"


def overview(shop: Shop, _: dict[str, Any]) -> object:
    return {"revision": shop.revision(), "units": shop.units(), "path": str(shop.path)}


def set_units(shop: Shop, sent: dict[str, Any]) -> object:
    shop.set_units(parse_units(sent.get("units")))
    return {}


def backup(shop: Shop, _: dict[str, Any]) -> Response:
    return named_file(shop.backup(), f"shop-{date.today()}", ".sqlite")


def as_file(shop: Shop, sent: dict[str, Any]) -> Response:
    suffix = f".{sent['extension'].lower()}"
    return named_file(shop.rack_file(suffix), f"rack-{date.today()}", suffix)


def listed(shop: Shop, sent: dict[str, Any]) -> object:
    units = shop.units()
    least = read_key({"length": sent.get("least") or None}, "length", parse_length, units)
    return one_page(sent, partial(shop.lots, least=least), partial(_row, units))


def _row(units: str, lot: Lot) -> object:
    what = lot.description
    return {
        **{key: getattr(lot, key) for key in ("id", "held", "reserved", "version")},
        **{"kind": what.kind, "material": what.material, "name": lot.own_name},
        "length": shown(what.length, units),
        "price": price_of(lot, units),
        "cells": stock_cells(what.stock(lot.held, units), units),
        "units": units,
    }


def add(shop: Shop, sent: dict[str, Any]) -> object:
    units = parse_units(sent.get("units"))
    rows, problems = _checked(sent.get("rows"), units)
    if not problems:
        shop.add_stock(list(rows.values()), units)
    return {"problems": problems}


def correct(shop: Shop, sent: dict[str, Any]) -> object:
    """With no `cells`, the row is removed."""
    units, row = parse_units(sent.get("units")), None
    if sent.get("cells") is not None:
        rows, problems = _checked([sent["cells"]], units)
        if problems:
            return {"problems": problems}
        row = rows[0]
    shop.correct(sent["id"], row, units, number(sent, "version"))
    return {"problems": []}


def _checked(cells: object, units: str) -> tuple[dict[int, Any], list[dict[str, Any]]]:
    rows, problems = check_table("stock", cells, units)
    unnamed = (at for at, row in rows.items() if row.get("offcut") and not row.get("material"))
    problems += [Problem("stock", at, "material", NEEDS_MATERIAL) for at in unnamed]
    return rows, [problem._asdict() for problem in problems]


def movements(shop: Shop, sent: dict[str, Any]) -> object:
    return one_page(sent, shop.movements, lambda each: each._asdict() | {"at": local_time(each.at)})


def take_back(shop: Shop, sent: dict[str, Any]) -> object:
    shop.take_back(sent["id"])
    return {}
