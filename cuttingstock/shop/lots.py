"""A lot is a row of the rack: so many equal bars or offcuts, or a length that can be bought."""

import json
import sqlite3
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from cuttingstock.order import Stock
from cuttingstock.shop.errors import Missing
from cuttingstock.shop.file import LARGEST_ID, Database
from cuttingstock.values.lengths import convert, json_number, show_length
from cuttingstock.values.limits import MAX_NAME_LENGTH
from cuttingstock.values.prices import Rate, parse_price
from cuttingstock.values.saw import Trim

Kind = Literal["offcuts", "bars", "to_buy"]


def stored_length(length: Fraction, units: str) -> str:
    return str(convert(length, units, "mm"))


def read_length(text: str, units: str) -> Fraction:
    return convert(Fraction(text), "mm", units)


class Description(NamedTuple):
    """What a lot's bars are, as it is stored."""

    material: str | None
    name: str | None
    length: str
    cost: str | None
    trim: str | None
    kind: Kind

    @classmethod
    def of(cls, stock: Stock, units: str) -> "Description":
        cost = stock.rate or (None if stock.cost is None else str(stock.cost))
        trim = " ".join(stored_length(end, units) for end in stock.trim) if stock.trim else None
        kind: Kind = "offcuts" if stock.offcut else "to_buy" if stock.on_hand is None else "bars"
        return cls(stock.material, stock.name, stored_length(stock.length, units), cost, trim, kind)

    @property
    def bar(self) -> str:
        """All that a plan relies on. A new name or price leaves it good."""
        return json.dumps([self.material, self.length, self.trim, self.kind])

    def stock(self, count: int, units: str) -> Stock:
        """A price by weight is still to be worked out."""
        length = read_length(self.length, units)
        price = parse_price(self.cost) if self.cost else None
        if isinstance(price, Rate):
            cost, rate = None if price.is_by_weight else price.by_length(length, units), price.text
        else:
            cost, rate = price, None
        trim = Trim(*(read_length(end, units) for end in self.trim.split())) if self.trim else None
        quantity = None if self.kind == "to_buy" else count
        is_offcut = self.kind == "offcuts"
        return Stock(length, cost, quantity, is_offcut, self.name, self.material, trim, rate)


class Lot(NamedTuple):
    """`held` counts the `reserved` too. `version` rises with every change."""

    id: int
    description: Description
    held: int
    reserved: int
    version: int

    @classmethod
    def read(cls, row: sqlite3.Row) -> "Lot":
        return cls(row[0], Description(*row[1:7]), *row[7:10])

    @property
    def free(self) -> int:
        return self.held - self.reserved

    @property
    def own_name(self) -> str | None:
        """An offcut from the saw has its number for a name."""
        return None if self.description.name == f"#{self.id}" else self.description.name

    @property
    def label(self) -> str | None:
        """On the sheets, an offcut goes by the number that is written on it."""
        if self.description.kind != "offcuts":
            return self.description.name
        return f"#{self.id} {self.own_name or ''}"[:MAX_NAME_LENGTH].rstrip()

    def words(self, units: str) -> str:
        """Such as "offcut #12 (1500 mm, Oak)"."""
        what = self.description
        about = ", ".join(filter(None, (shown(what.length, units), what.material)))
        nouns = {"offcuts": f"offcut #{self.id}", "bars": "bars", "to_buy": "bars to buy"}
        return f"{nouns[what.kind]} ({about})"

    def row(self, units: str) -> dict[str, Any]:
        """A row as in an order, with its `id` and how many are `reserved`."""
        material, name, length, cost, trim, kind = self.description
        row: dict[str, Any] = {"id": self.id, "name": name, "length": _plain(length, units)}
        if kind != "to_buy":
            row["quantity"] = self.held
        if cost:
            price = parse_price(cost)
            row["cost"] = cost if isinstance(price, Rate) else json_number(price)
        if trim:
            start, end = (_plain(each, units) for each in trim.split())
            row["trim"] = start if start == end else {"start": start, "end": end}
        row |= {"material": material, "offcut": kind == "offcuts" or None}
        return {key: v for key, v in row.items() if v is not None} | {"reserved": self.reserved}


SELECT_LOTS = f"SELECT id, {', '.join(Description._fields)}, held, reserved, version FROM lots"


def find_lot(db: Database, id: int) -> Lot:
    row = 0 < id <= LARGEST_ID and db.execute(f"{SELECT_LOTS} WHERE id = ?", (id,)).fetchone()
    if not row:
        raise Missing(f"the rack has no row {id}")
    return Lot.read(row)


def shown(length: str, units: str) -> str:
    return show_length(read_length(length, units), units)


def _plain(length: str, units: str) -> int | float | str:
    if units == "mm" and length.isdecimal():  # the usual case, for a rack of thousands
        return int(length)
    return json_number(read_length(length, units))
