"""How far each of a job's pieces has come.

A piece is known by its shape and its name, not by its row. So a job may be changed at any time:
what has been booked or cut goes to the rows that want it now, and the rest of them is open.
"""

import json
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from cuttingstock.order import Order, Piece
from cuttingstock.readers.spellings import material_key
from cuttingstock.shop.file import Database
from cuttingstock.shop.lots import stored_length

Key = tuple[str, str]  # a shape and a name


class Need(NamedTuple):
    """A row of pieces."""

    shape: str
    name: str
    quantity: int
    most: int

    @classmethod
    def of(cls, piece: Piece, units: str) -> "Need":
        material = material_key(piece.material or "")
        shape = [material, stored_length(piece.length, units), *map(str, piece.angles)]
        name = json.dumps([piece.name, piece.job])
        return cls(json.dumps(shape), name, piece.quantity, piece.most)


@dataclass
class Count:
    need: Need
    booked: int = 0
    cut: int = 0

    @property
    def open(self) -> int:
        return max(0, self.need.quantity - self.booked - self.cut)

    @property
    def room(self) -> int:
        """How many more may be made, with the spares."""
        return max(0, self.need.most - self.booked - self.cut)

    def to_dict(self) -> dict[str, int]:
        return {"open": self.open, "booked": self.booked, "cut": self.cut}


class Tally(NamedTuple):
    """`unwanted` were booked or cut, but are no longer in the job. More may be spoiled than cut
    only within a transaction, which is then refused."""

    rows: list[Count]
    unwanted: int = 0
    is_overspoiled: bool = False

    def totals(self) -> dict[str, int]:
        states = ("open", "booked", "cut")
        return {state: sum(getattr(row, state) for row in self.rows) for state in states}


def needs_of(order: Order) -> list[Need]:
    return [Need.of(piece, order.units) for piece in order.pieces]


def tally(db: Database, job: int | None, needs: list[Need]) -> Tally:
    rows = [Count(need) for need in needs]
    made = _made(db, job)
    is_overspoiled = not _take_off_spoiled(db, job, made["cut"])
    of_shape: defaultdict[str, list[Count]] = defaultdict(list)
    named: defaultdict[Key, list[Count]] = defaultdict(list)
    for row in rows:
        of_shape[row.need.shape].append(row)
        named[row.need.shape, row.need.name].append(row)
    # A piece goes to its own row, then as a spare, and only then to a row with another name.
    for limit, by_name in (("open", True), ("room", True), ("open", False), ("room", False)):
        for state, counts in made.items():
            for key in list(counts):
                takers = named[key] if by_name else of_shape[key[0]]
                counts[key] = _hand_out(counts[key], takers, state, limit)
    return Tally(rows, sum(counts.total() for counts in made.values()), is_overspoiled)


def recount(db: Database, job: int) -> Tally:
    """Bring the totals up to date that the list of jobs shows."""
    (needs,) = db.execute("SELECT needs FROM jobs WHERE id = ?", (job,)).fetchone()
    counted = tally(db, job, [Need(*need) for need in json.loads(needs)])
    db.execute(
        "UPDATE jobs SET open = :open, booked = :booked, cut = :cut WHERE id = :id",
        counted.totals() | {"id": job},
    )
    return counted


def _hand_out(count: int, rows: list[Count], state: str, limit: str) -> int:
    for row in rows:
        if count <= 0:
            break
        given = min(count, getattr(row, limit))
        setattr(row, state, getattr(row, state) + given)
        count -= given
    return count


def _made(db: Database, job: int | None) -> dict[str, Counter[Key]]:
    """A spliced piece is cut only once each of its segments is."""
    query = """
        SELECT shape, name, is_held, min(planned), min(cut) FROM (
            SELECT shares.plan, shape, shares.name, splice, released IS NULL AS is_held,
                sum(count * patterns.bars) AS planned, sum(count * patterns.cut) AS cut
            FROM shares
            JOIN patterns ON patterns.plan = shares.plan AND patterns.number = pattern
            JOIN plans ON plans.number = shares.plan
            WHERE job = ? GROUP BY shares.plan, shape, shares.name, splice, segment
        ) GROUP BY plan, shape, name, splice"""
    made: dict[str, Counter[Key]] = {"cut": Counter(), "booked": Counter()}
    for shape, name, is_held, planned, cut in db.execute(query, (job,)):
        made["cut"][shape, name] += cut
        made["booked"][shape, name] += planned - cut if is_held else 0
    return made


def _take_off_spoiled(db: Database, job: int | None, cut: Counter[Key]) -> bool:
    """Return whether so many were cut. They may have had another name then."""
    query = "SELECT shape, name, sum(count) FROM spoiled WHERE job = ? GROUP BY shape, name"
    for shape, name, count in db.execute(query, (job,)):
        cut[shape, name] -= count
    for short in [key for key, count in cut.items() if count < 0]:
        for key in [key for key in cut if key[0] == short[0] and cut[key] > 0]:
            moved = min(cut[key], -cut[short])
            cut[key] -= moved
            cut[short] += moved
    return all(count >= 0 for count in cut.values())
