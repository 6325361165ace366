"""The shop's materials. Spellings that differ only in case, spaces or × name the same one."""

import difflib
import json
import re
import sqlite3
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from cuttingstock.errors import FieldError, quoted
from cuttingstock.order import Material, Order
from cuttingstock.readers.spellings import material_key
from cuttingstock.readers.units import in_units
from cuttingstock.shop.errors import Conflict
from cuttingstock.shop.file import Database
from cuttingstock.shop.listing import Listing
from cuttingstock.shop.lots import Kind

NEARLY_ALIKE = 0.75  # difflib's ratio: one wrong letter in four

_SELECT = "SELECT name, settings, units, version, offcuts, bars, to_buy FROM materials"
_IN_USE = "(settings != '{}' OR offcuts + bars + to_buy > 0)"
_SORTS = {"name": ("key",), "offcuts": ("offcuts", "key"), "bars": ("bars", "key")}


class ShopMaterial(NamedTuple):
    """`settings` are as they were given, with bare numbers in `units`. The counts are free ones."""

    name: str
    settings: dict[str, Any]
    units: str
    version: int
    offcuts: int
    bars: int
    to_buy: int

    @classmethod
    def read(cls, row: sqlite3.Row) -> "ShopMaterial":
        return cls(row[0], json.loads(row[1]), *row[2:])

    def material(self, units: str, *, priced: bool) -> Material:
        """They are read only now, since the cost of a set-up is a length if no bar has a price."""
        stock = [{"length": 1, "cost": 1}] if priced else []
        lent = {"units": self.units, "stock": stock, "pieces": [1]}
        order = Order.from_dict(lent | {"materials": {self.name: self.settings}})
        return in_units(order, units).settings[0]


def find(db: Database, name: str) -> ShopMaterial | None:
    row = db.execute(f"{_SELECT} WHERE key = ?", (material_key(name),)).fetchone()
    return ShopMaterial.read(row) if row else None


def enter(db: Database, name: str | None) -> str | None:
    """Return the shop's spelling of a material, which is added if it is new."""
    if name is None:
        return None
    if known := find(db, name):
        return known.name
    db.execute("INSERT INTO materials (name, key) VALUES (?, ?)", (name, material_key(name)))
    return name


def count(db: Database, name: str | None, kind: Kind, more: int) -> None:
    db.execute(f"UPDATE materials SET {kind} = {kind} + ? WHERE name = ?", (more, name))


def listed(db: Database, listing: Listing) -> list[ShopMaterial]:
    rows = listing.rows(db, f"{_SELECT} WHERE {_IN_USE}", "name", _SORTS)
    return [ShopMaterial.read(row) for row in rows]


def set_settings(
    db: Database, name: str, settings: Mapping[str, Any], units: str, version: int | None
) -> None:
    """With a `version`, refuse if they have been changed since it was read."""
    if not name.strip():
        raise FieldError("is empty; give the material a name", ("material",))
    wanted = ShopMaterial(name, dict(settings), units, 0, 0, 0, 0)
    name = wanted.material(units, priced=False).name
    known = find(db, name)
    if known and known.settings and version not in (None, known.version):
        raise Conflict(f"the settings of {quoted(known.name)} were changed meanwhile")
    db.execute(
        "UPDATE materials SET settings = ?, units = ?, version = version + 1 WHERE name = ?",
        (json.dumps(wanted.settings, default=str), units, enter(db, name)),
    )


def nearly_alike(name: str, others: Iterable[str]) -> str | None:
    """Return the other name that may be meant. IPE200 and IPE220 are plainly two sizes."""
    key = material_key(name)
    ratios = {}
    for other in others:
        theirs = material_key(other)
        if other == name or not (key and theirs):
            continue
        is_start = _opens(name, other) or _opens(other, name)
        if is_start or _numbers(key) == _numbers(theirs):
            ratio = difflib.SequenceMatcher(None, key, theirs).ratio()
            if is_start or ratio >= NEARLY_ALIKE or sorted(key) == sorted(theirs):
                ratios[other] = ratio
    return max(ratios, key=ratios.__getitem__, default=None)


def _opens(short: str, long: str) -> bool:
    """As IPE200 opens IPE200 S355."""
    return material_key(long.rpartition(" ")[0]) == material_key(short)


def _numbers(key: str) -> list[str]:
    """The letter O beside a digit is a slip for a zero."""
    return re.findall(r"\d+", re.sub(r"(?i)(?<=\d)o", "0", key))
