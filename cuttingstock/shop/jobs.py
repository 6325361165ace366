"""The jobs: each is an order that is kept, and may be changed while it is being cut."""

import json
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from cuttingstock.errors import FieldError
from cuttingstock.order import Order, Stock
from cuttingstock.shop import rack
from cuttingstock.shop.errors import Conflict, Missing
from cuttingstock.shop.file import LARGEST_ID, Database, now
from cuttingstock.shop.listing import Listing
from cuttingstock.shop.lots import Description
from cuttingstock.shop.movements import Movement, offer_units
from cuttingstock.shop.tally import Key, Tally, needs_of, recount, tally
from cuttingstock.values.lengths import show_length

_SORTS = {
    "number": ("id",),
    "name": ("name COLLATE NOCASE", "id"),
    **{state: (state, "id") for state in ("open", "booked", "cut")},
}


@dataclass(frozen=True)
class Job:
    """An order, with the `id` and `version` that it was read with, or none if it is new.

    A new job's `key` is any text of the sender's. A second one with that key is refused.
    """

    order: Order
    id: int | None = None
    version: int | None = None
    key: str | None = None

    @property
    def title(self) -> str:
        return self.order.name or (f"Job {self.id}" if self.id else "New job")


class Summary(NamedTuple):
    """A job in a list."""

    id: int
    name: str | None
    stored: str
    version: int
    open: int
    booked: int
    cut: int


_SELECT_SUMMARY = f"SELECT {', '.join(Summary._fields)} FROM jobs"


def summary(db: Database, id: int) -> Summary:
    row = 0 < id <= LARGEST_ID and db.execute(f"{_SELECT_SUMMARY} WHERE id = ?", (id,)).fetchone()
    if not row:
        raise Missing(f"there is no job {id}")
    return Summary(*row)


def listed(db: Database, listing: Listing, *, unfinished: bool) -> list[Summary]:
    query = f"{_SELECT_SUMMARY} WHERE {'open + booked > 0' if unfinished else '1'}"
    rows = listing.rows(db, query, "id || ' ' || ifnull(name, '')", _SORTS)
    return [Summary(*row) for row in rows]


def find(db: Database, id: int) -> Job:
    version = summary(db, id).version
    return Job(Order.from_dict(_content(db, id)), id, version)


def plans_of(db: Database, job: int) -> list[str]:
    query = "SELECT id FROM plans WHERE number IN (SELECT plan FROM shares WHERE job = ?)"
    return [id for (id,) in db.execute(f"{query} ORDER BY number", (job,))]


def to_dict(db: Database, job: Summary) -> dict[str, Any]:
    return {
        **{key: getattr(job, key) for key in ("id", "name", "stored", "version")},
        "pieces": {"open": job.open, "booked": job.booked, "cut": job.cut},
        "plans": plans_of(db, job.id),
        "order": _content(db, job.id),
    }


def progress(db: Database, job: Job) -> Tally:
    return tally(db, job.id, needs_of(job.order))


def check_current(db: Database, job: Job) -> None:
    """Refuse a job that has been changed since it was read, or is stored already."""
    if job.id is None:
        if stored := db.execute("SELECT id FROM jobs WHERE key = ?", (job.key,)).fetchone():
            raise Conflict(f"this is stored already, as job {stored[0]}")
    elif summary(db, job.id).version != job.version and job.version is not None:
        raise Conflict(f"job {job.id} was changed meanwhile")


def store(db: Database, job: Job) -> int:
    """Add a job, or change the one that has its id."""
    check_current(db, job)
    values = {
        "name": job.order.name,
        "needs": json.dumps(needs_of(job.order)),
        "content": json.dumps(job.order.to_dict(rates=True)),
    }
    id = job.id
    if id is None:
        offer_units(db, job.order.units)
        id = db.execute(
            "INSERT INTO jobs (key, stored, name, needs, content) "
            "VALUES (:key, :stored, :name, :needs, :content)",
            values | {"key": job.key, "stored": now()},
        ).lastrowid
        assert id is not None
    elif job.order.to_dict(rates=True) != _content(db, id):
        db.execute(
            "UPDATE jobs SET (name, needs, content, version) = "
            "(:name, :needs, :content, version + 1) WHERE id = :id",
            values | {"id": id},
        )
    recount(db, id)
    return id


def remove(db: Database, id: int) -> None:
    summary(db, id)
    used = "SELECT 1 FROM shares WHERE job = :id UNION SELECT 1 FROM patterns WHERE owner = :id"
    if db.execute(used, {"id": id}).fetchone():
        raise Conflict(f"job {id} has a booked plan, so it is kept; change its pieces instead")
    db.execute("DELETE FROM jobs WHERE id = ?", (id,))


def own_stock(db: Database, job: Job) -> list[Stock]:
    """Return a job's own rows of stock, less the bars that its plans have taken."""
    query = """
        SELECT bar, sum(CASE WHEN released IS NULL THEN patterns.bars ELSE patterns.cut END)
        FROM patterns JOIN plans ON plans.number = plan WHERE owner = ? GROUP BY bar"""
    taken = Counter(dict(map(tuple, db.execute(query, (job.id,)))))
    rows = []
    for stock in job.order.stock:
        bar = Description.of(stock, job.order.units).bar
        gone = min(taken[bar], stock.on_hand or 0)
        taken[bar] -= gone
        rows.append(replace(stock, quantity=(stock.on_hand or 0) - gone) if gone else stock)
    return rows


def hand_over(db: Database, id: int) -> None:
    """Put what is left of a job's own counted bars on the rack, for any job to use."""
    job = find(db, id)
    materials = job.order.materials
    left, kept = [], []
    for stock, rest in zip(job.order.stock, own_stock(db, job), strict=True):
        if rest.on_hand:
            only = materials[0] if len(materials) == 1 else None
            left.append(replace(rest, material=rest.material or only))
            stock = replace(stock, quantity=(stock.on_hand or 0) - rest.on_hand)
        if stock.on_hand != 0:
            kept.append(stock)
    rack.add(db, left, job.order.units)
    store(db, replace(job, order=replace(job.order, stock=tuple(kept))))


def spoil(db: Database, id: int, piece: int, count: int) -> None:
    """`piece` is a row of the job's order, counted from 0."""
    job = find(db, id)
    rows = progress(db, job).rows
    if not 0 <= piece < len(rows):
        raise FieldError(f"must be a row of the job, from 0 to {len(rows) - 1}", ("piece",))
    if count < 1:
        raise FieldError("must be at least 1", ("count",))
    row, what = rows[piece], job.order.pieces[piece]
    words = " ".join(filter(None, (show_length(what.length, job.order.units), what.name)))
    if count > row.cut:
        raise Conflict(f"{row.cut} of {words} have been cut, so {count} cannot be spoiled")
    says = f"Spoiled {count} × {words} of job {id}"
    enter_spoiled(db, id, (row.need.shape, row.need.name), count, says)


def enter_spoiled(db: Database, job: int, piece: Key, count: int, says: str) -> Movement:
    before = recount(db, job)
    movement = Movement(db, "spoiled", says)
    db.execute("INSERT INTO spoiled VALUES (?, ?, ?, ?, ?)", (movement.id, job, *piece, count))
    after = recount(db, job)
    if after.is_overspoiled:
        raise Conflict("so many of those pieces are not cut")
    if after.unwanted > before.unwanted:
        raise Conflict("those pieces have been booked again since; release that plan first")
    return movement


def _content(db: Database, id: int) -> dict[str, Any]:
    (content,) = db.execute("SELECT content FROM jobs WHERE id = ?", (id,)).fetchone()
    order: dict[str, Any] = json.loads(content)
    return order
