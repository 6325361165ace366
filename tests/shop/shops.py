"""Small jobs whose plans can be worked out in the head, and a check of a shop file."""

import sqlite3
from contextlib import closing

from cuttingstock import Order, solve

OAK_TO_BUY = {"length": 1000, "cost": 10, "material": "Oak"}

# Each finds the rows that contradict others.
CONTRADICTIONS = (
    """SELECT id FROM lots WHERE (held, reserved) != (
        SELECT total(held), total(reserved) FROM changes WHERE lot = lots.id)""",
    """SELECT id FROM lots WHERE reserved != (
        SELECT total(patterns.bars - patterns.cut) FROM patterns
        JOIN plans ON plans.number = patterns.plan WHERE lot = lots.id AND released IS NULL)""",
    "SELECT number FROM plans WHERE cut != (SELECT count(*) FROM ticks WHERE plan = number)",
    """SELECT name FROM materials WHERE (offcuts, bars, to_buy) != (
        SELECT total((held - reserved) * (kind = 'offcuts')),
            total((held - reserved) * (kind = 'bars')), total(held * (kind = 'to_buy'))
        FROM lots WHERE material = materials.name)""",
    "PRAGMA foreign_key_check",
)


def assert_adds_up(path):
    if path.exists():
        with closing(sqlite3.connect(path)) as db:
            assert [query for query in CONTRADICTIONS if db.execute(query).fetchall()] == []


def oak(*sizes, **more):
    """Return a job's data. A size is (length, quantity), and leftovers from 100 are kept."""
    rows = [{"length": length, "quantity": count, "material": "Oak"} for length, count in sizes]
    return {"min_offcut": 100, "stock": [], "pieces": rows} | more


def order(*sizes, **more):
    return Order.from_dict(oak(*sizes, **more))


def offcut(length, material="Oak"):
    return {"length": length, "offcut": True, "material": material}


def solved(shop, *jobs, **options):
    draft = shop.draft(*jobs)
    return draft, solve(draft.order, **options)


def booked(shop, *jobs):
    return shop.book(*solved(shop, *jobs))


def counted(rack):
    """Return (length, quantity, reserved) of each row that is not a bar to buy."""
    rows = (row for row in rack["stock"] if "quantity" in row)
    return sorted((row["length"], row["quantity"], row["reserved"]) for row in rows)


def progress(shop, job):
    """Return how many pieces are open, booked and cut."""
    return tuple(shop.job(job)["pieces"].values())
