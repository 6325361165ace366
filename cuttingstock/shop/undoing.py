"""Taking a movement back, which is a new movement: its opposite. None is ever erased."""

import json
import sqlite3

from cuttingstock.shop import bookings, jobs
from cuttingstock.shop.errors import Conflict, Missing
from cuttingstock.shop.file import LARGEST_ID, Database
from cuttingstock.shop.lots import Description, find_lot
from cuttingstock.shop.movements import Movement


def take_back(db: Database, id: int) -> None:
    query = "SELECT * FROM movements WHERE id = ?"
    entry = 0 < id <= LARGEST_ID and db.execute(query, (id,)).fetchone()
    if not entry:
        raise Missing(f"there is no movement {id}")
    opposite = None if entry["taken_back_by"] else _opposite(db, entry)
    if opposite is None:
        raise Conflict("there is nothing left of that to take back")
    db.execute("UPDATE movements SET taken_back_by = ? WHERE id = ?", (opposite.id, id))


def _opposite(db: Database, entry: sqlite3.Row) -> Movement | None:
    kind, says = entry["kind"], f"Took back: {entry['says']}"
    if kind in ("added", "corrected"):
        return _reversed(db, entry["id"], Movement(db, "corrected", says))
    if kind == "spoiled":
        query = "SELECT job, shape, name, count FROM spoiled WHERE movement = ?"
        job, shape, name, count = db.execute(query, (entry["id"],)).fetchone()
        return jobs.enter_spoiled(db, job, (shape, name), -count, says)
    (id,) = db.execute("SELECT id FROM plans WHERE number = ?", (entry["plan"],)).fetchone()
    booking = bookings.find(db, id)
    if kind == "booked":
        return bookings.release(db, booking)
    if kind == "released":
        return bookings.reserve(db, booking)
    return bookings.tick(db, booking, entry["bar"], cut=kind == "uncut")


def _reversed(db: Database, original: int, movement: Movement) -> Movement:
    query = "SELECT lot, held, was, became FROM changes WHERE movement = ? ORDER BY rowid DESC"
    for lot, held, was, became in db.execute(query, (original,)).fetchall():
        if was:
            if find_lot(db, lot).description != Description(*json.loads(became)):
                raise Conflict(f"#{lot} has been corrected again since; take that back first")
            movement.describe(lot, Description(*json.loads(was)))
        movement.change(lot, held=-held)
    return movement
