"""The one gate for every change to the rack. So the rack is always the sum of its movements."""

import json
from fractions import Fraction
from typing import Literal, NamedTuple

from cuttingstock.shop import materials
from cuttingstock.shop.errors import Conflict
from cuttingstock.shop.file import Database, now
from cuttingstock.shop.listing import Listing
from cuttingstock.shop.lots import Description, Lot, find_lot
from cuttingstock.values.limits import MAX_QUANTITY

Kind = Literal["added", "corrected", "booked", "released", "cut", "uncut", "spoiled"]


class Entry(NamedTuple):
    """A movement as it is shown."""

    id: int
    at: str
    kind: Kind
    says: str
    is_taken_back: bool


class Movement:
    """Entered when it is made. Its changes follow, in the same transaction."""

    def __init__(
        self, db: Database, kind: Kind, says: str, plan: int | None = None, bar: int | None = None
    ) -> None:
        self._db = db
        self._plan = plan
        self.id: int = db.execute(
            "INSERT INTO movements (at, kind, says, plan, bar) VALUES (?, ?, ?, ?, ?)",
            (now(), kind, says, plan, bar),
        ).lastrowid  # type: ignore[assignment]

    def new_lot(self, id: int, description: Description) -> None:
        """Start a lot with no bars, unless it is there from a tick that was taken back."""
        self._db.execute(
            f"INSERT OR IGNORE INTO lots (id, {', '.join(Description._fields)}, size, plan) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (id, *self._entered(description), float(Fraction(description.length)), self._plan),
        )

    def change(self, id: int, *, held: int = 0, reserved: int = 0) -> None:
        lot = find_lot(self._db, id)
        after = lot._replace(held=lot.held + held, reserved=lot.reserved + reserved)
        if after.free < 0:
            cause = "reserved for a plan" if lot.reserved else "no longer on the rack"
            raise Conflict(f"{lot.words(shop_units(self._db))}: {_how_many(lot)} {cause}")
        if after.held > (1 if lot.description.kind == "to_buy" else MAX_QUANTITY):
            raise Conflict(f"{lot.words(shop_units(self._db))}: the rack can list no more of them")
        self._store(lot, after)

    def describe(self, id: int, description: Description) -> None:
        lot = find_lot(self._db, id)
        after = lot._replace(description=self._entered(description))
        if lot.reserved and after.description.bar != lot.description.bar:
            words = lot.words(shop_units(self._db))
            raise Conflict(f"{words}: reserved for a plan as it is; release that plan first")
        self._store(lot, after)

    def _entered(self, description: Description) -> Description:
        return description._replace(material=materials.enter(self._db, description.material))

    def _store(self, before: Lot, after: Lot) -> None:
        if after == before:
            return
        db, what = self._db, after.description
        db.execute(
            f"UPDATE lots SET ({', '.join(Description._fields)}, size, held, reserved, version) = "
            "(?, ?, ?, ?, ?, ?, ?, ?, ?, version + 1) WHERE id = ?",
            (*what, float(Fraction(what.length)), after.held, after.reserved, after.id),
        )
        for lot, sign in ((before, -1), (after, 1)):
            materials.count(db, lot.description.material, lot.description.kind, sign * lot.free)
        texts = [json.dumps(lot.description) for lot in (before, after)]
        db.execute(
            "INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?)",
            (
                *(self.id, after.id, after.held - before.held, after.reserved - before.reserved),
                *(texts if what != before.description else (None, None)),
            ),
        )


def take_numbers(db: Database, count: int) -> int:
    """Return the first of so many numbers, which no other lot will have."""
    first: int = db.execute("SELECT next_lot FROM shop").fetchone()[0]
    db.execute("UPDATE shop SET next_lot = next_lot + ?", (count,))
    return first


def shop_units(db: Database) -> str:
    units: str | None = db.execute("SELECT units FROM shop").fetchone()[0]
    return units or "mm"


def offer_units(db: Database, units: str) -> None:
    db.execute("UPDATE shop SET units = ? WHERE units IS NULL", (units,))


def history(db: Database, listing: Listing) -> list[Entry]:
    query = "SELECT id, at, kind, says, taken_back_by FROM movements WHERE 1"
    rows = listing.rows(db, query, "says", {"number": ("id",)})
    return [Entry(id, at, kind, says, by is not None) for id, at, kind, says, by in rows]


def _how_many(lot: Lot) -> str:
    if not lot.held or (lot.held == 1 and lot.reserved):
        return "it is" if lot.description.kind == "offcuts" else "they are"
    return f"only {lot.free} free, and the others are"
