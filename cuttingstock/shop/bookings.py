"""A booked plan, which never changes: reserving its bars, ticking them off, releasing the rest."""

import json
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from cuttingstock.errors import OrderError
from cuttingstock.plan import Plan
from cuttingstock.shop import jobs as job_store
from cuttingstock.shop import materials
from cuttingstock.shop.drafts import Draft
from cuttingstock.shop.errors import Conflict, Missing
from cuttingstock.shop.file import Database, local_time, now
from cuttingstock.shop.listing import Listing
from cuttingstock.shop.lots import Description, find_lot, shown, stored_length
from cuttingstock.shop.movements import Movement, shop_units, take_numbers
from cuttingstock.shop.supply import Source
from cuttingstock.shop.tally import Need, Tally, recount
from cuttingstock.values.stamp import Stamp
from cuttingstock.verify import verify

MAX_BOOKED_BARS = 100_000  # each may take an offcut's number, and those are to stay short


class Booking(NamedTuple):
    """`booked` and `released` are times. `cut` counts the bars that have been ticked."""

    number: int
    id: str
    name: str | None
    booked: str
    released: str | None
    bars: int
    cut: int

    @property
    def title(self) -> str:
        return f"plan {self.number} ({self.name})" if self.name else f"plan {self.number}"


class BookedPattern(NamedTuple):
    """Bars are numbered through the plan. Each leaves the next offcut from `first_offcut` on."""

    number: int
    first_bar: int
    bars: int
    cut: int
    material: str | None
    lot: int | None
    owner: int | None
    bar: str
    offcut: str | None
    first_offcut: int | None


_SELECT = f"SELECT {', '.join(Booking._fields)} FROM plans"
_SELECT_PATTERNS = f"SELECT {', '.join(BookedPattern._fields)} FROM patterns WHERE plan = ?"
_AGAIN = "; plan again"


def look_up(db: Database, id: str) -> Booking | None:
    row = db.execute(f"{_SELECT} WHERE id = ?", (id,)).fetchone()
    return Booking(*row) if row else None


def find(db: Database, id: str) -> Booking:
    if booking := look_up(db, id):
        return booking
    raise Missing("no such plan is booked")


def listed(db: Database, listing: Listing, *, to_cut: bool) -> list[Booking]:
    query = f"{_SELECT} WHERE {'released IS NULL AND cut < bars' if to_cut else '1'}"
    rows = listing.rows(db, query, "number || ' ' || ifnull(name, '')", {"number": ("number",)})
    return [Booking(*row) for row in rows]


def patterns_of(db: Database, booking: Booking) -> list[BookedPattern]:
    rows = db.execute(f"{_SELECT_PATTERNS} ORDER BY number", (booking.number,))
    return [BookedPattern(*row) for row in rows]


def jobs_of(db: Database, booking: Booking) -> list[int]:
    query = "SELECT DISTINCT job FROM shares WHERE plan = ? ORDER BY job"
    return [job for (job,) in db.execute(query, (booking.number,))]


def ticks_of(db: Database, booking: Booking) -> list[int]:
    query = "SELECT bar FROM ticks WHERE plan = ? ORDER BY bar"
    return [bar for (bar,) in db.execute(query, (booking.number,))]


class StoredPlan(NamedTuple):
    """Reading a long one takes a while, so that is left until the file is free again."""

    content: str
    rates: list[str | None]
    stamp: Stamp

    def read(self) -> Plan:
        plan = Plan.from_dict(json.loads(self.content))
        rows = zip(plan.order.stock, self.rates, strict=True)
        stock = tuple(replace(row, rate=rate) for row, rate in rows)
        return replace(plan, order=replace(plan.order, stock=stock), stamp=self.stamp)


def stored_plan(db: Database, booking: Booking) -> StoredPlan:
    query = "SELECT content, rack_rows, rates FROM contents WHERE plan = ?"
    content, rack_rows, rates = db.execute(query, (booking.number,)).fetchone()
    warning = None
    if booking.released:
        warning = f"Released on {local_time(booking.released)}. Cut no more bars from it."
    stamp = Stamp(
        frozenset(json.loads(rack_rows)),
        f"Plan {booking.number}, booked on {local_time(booking.booked)}.",
        warning,
        tuple(pattern.first_offcut for pattern in patterns_of(db, booking)),
    )
    return StoredPlan(content, json.loads(rates), stamp)


def check_bookable(draft: Draft, plan: Plan) -> None:
    if not plan.found or not plan.patterns:
        raise Conflict(f"there is nothing to book: {plan.message or 'the plan cuts no bar'}")
    if plan.bars > MAX_BOOKED_BARS:
        limit = f"at most {MAX_BOOKED_BARS:,} can be booked at once"
        raise OrderError(f"the plan has {plan.bars:,} bars, and {limit}; split the job")
    verify(draft.order, plan)


def is_outdated(db: Database, draft: Draft, plan: Plan) -> bool:
    """Whether a job was changed, or one of the plan's pieces or rack's bars taken, meanwhile."""
    wanted: Counter[Source] = Counter()
    for pattern in plan.patterns:
        wanted[draft.sources[pattern.stock]] += pattern.count
    for source, count in wanted.items():
        lot = find_lot(db, source.lot) if source.lot else None
        if lot and (lot.free < count or lot.description.bar != source.bar):
            return True
    try:
        for job in draft.jobs:
            job_store.check_current(db, job)
    except (Conflict, Missing):
        return True
    tallies = [job_store.progress(db, job) for job in draft.jobs]
    return _job_with_pieces_taken(draft, plan, tallies) is not None


def book(db: Database, draft: Draft, plan: Plan, id: str) -> Booking:
    """Store the jobs that are new or changed, and reserve the plan's bars and pieces."""
    try:
        ids = [job_store.store(db, job) for job in draft.jobs]
    except Missing as error:
        raise Conflict(f"{error} any more") from None
    taken = _job_with_pieces_taken(draft, plan, [recount(db, job) for job in ids])
    if taken is not None:
        raise _taken(ids[taken])
    number = db.execute(
        "INSERT INTO plans (id, name, booked, released, bars) VALUES (?, ?, ?, ?, ?)",
        (id, plan.order.name or f"Job {ids[0]}", now(), now(), plan.bars),
    ).lastrowid
    assert number is not None
    content = json.dumps(replace(plan, order=draft.order).to_dict())
    rack_rows = json.dumps(sorted(draft.rack_rows))
    rates = json.dumps([row.rate for row in draft.order.stock])
    db.execute("INSERT INTO contents VALUES (?, ?, ?, ?)", (number, rack_rows, rates, content))
    _enter_patterns(db, number, draft, plan, ids)
    _enter_shares(db, number, draft, plan, ids)
    reserve(db, find(db, id))
    return find(db, id)


def _job_with_pieces_taken(draft: Draft, plan: Plan, tallies: list[Tally]) -> int | None:
    """Spares would let a second plan through, so what it was asked for must still be open."""
    uncut = Counter({cut.piece: cut.count for cut in plan.uncut or ()})
    for row, (piece, place) in enumerate(zip(draft.order.pieces, draft.places, strict=True)):
        if tallies[place.job].rows[place.row].open < piece.quantity - uncut[row]:
            return place.job
    return None


def _taken(job: int) -> Conflict:
    return Conflict(f"pieces of job {job} have been booked or changed since{_AGAIN}")


def _enter_patterns(db: Database, number: int, draft: Draft, plan: Plan, ids: list[int]) -> None:
    first_bar = 1
    for at, (pattern, layout) in enumerate(zip(plan.patterns, plan.layouts, strict=True), 1):
        source = draft.sources[pattern.stock]
        row = BookedPattern(
            *(at, first_bar, pattern.count, 0),
            material=materials.enter(db, layout.material),
            lot=source.lot,
            owner=None if source.owner is None else ids[source.owner],
            bar=source.bar,
            offcut=stored_length(layout.leftover, plan.order.units) if layout.kept else None,
            first_offcut=take_numbers(db, pattern.count) if layout.kept else None,
        )
        db.execute(f"INSERT INTO patterns VALUES (?{', ?' * len(row)})", (number, *row))
        first_bar += pattern.count


def _enter_shares(db: Database, number: int, draft: Draft, plan: Plan, ids: list[int]) -> None:
    rows = []
    for at, pattern in enumerate(plan.patterns, 1):
        for cut in pattern.pieces:
            place = draft.places[cut.piece]
            order = draft.jobs[place.job].order
            need = Need.of(order.pieces[place.row], order.units)
            part = cut.splice, cut.segment
            rows.append((number, at, ids[place.job], need.shape, need.name, *part, cut.count))
    db.executemany("INSERT INTO shares VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)


def reserve(db: Database, booking: Booking) -> Movement | None:
    """Hold the uncut bars of a plan that holds none: a new one, or one that was released."""
    if not booking.released:
        return None
    uncut = [pattern for pattern in patterns_of(db, booking) if pattern.cut < pattern.bars]
    _check_own_bars(db, uncut)
    unwanted = {job: recount(db, job).unwanted for job in jobs_of(db, booking)}
    db.execute("UPDATE plans SET released = NULL WHERE number = ?", (booking.number,))
    for job, before in unwanted.items():
        if recount(db, job).unwanted > before:
            raise _taken(job)
    movement = Movement(db, "booked", f"Booked {booking.title}", booking.number)
    try:
        for pattern in uncut:
            if pattern.lot:
                lot = find_lot(db, pattern.lot)
                if lot.description.bar != pattern.bar:
                    raise Conflict(f"{lot.words(shop_units(db))}: corrected since it was planned")
                movement.change(pattern.lot, reserved=pattern.bars - pattern.cut)
    except Conflict as error:
        raise Conflict(f"{error}{_AGAIN}") from None
    return movement


def _check_own_bars(db: Database, patterns: list[BookedPattern]) -> None:
    for owner in {pattern.owner for pattern in patterns if pattern.owner}:
        job = job_store.find(db, owner)
        left: Counter[str] = Counter()
        for stock in job_store.own_stock(db, job):
            left[Description.of(stock, job.order.units).bar] += stock.on_hand or 0
        for pattern in patterns:
            left[pattern.bar] -= pattern.bars - pattern.cut if pattern.owner == owner else 0
        if min(left.values()) < 0:
            raise Conflict(f"the own bars of job {owner} have been taken since{_AGAIN}")


def release(db: Database, booking: Booking) -> Movement | None:
    if booking.released or booking.cut == booking.bars:
        return None
    says = f"Released {booking.title}, with {booking.bars - booking.cut} of its bars uncut"
    movement = Movement(db, "released", says, booking.number)
    for pattern in patterns_of(db, booking):
        if pattern.lot:
            movement.change(pattern.lot, reserved=pattern.cut - pattern.bars)
    db.execute("UPDATE plans SET released = ? WHERE number = ?", (now(), booking.number))
    for job in jobs_of(db, booking):
        recount(db, job)
    return movement


def tick(db: Database, booking: Booking, bar: int, *, cut: bool) -> Movement | None:
    """Enter a bar as cut, or as not cut after all. Nothing happens if it is so already."""
    if not 1 <= bar <= booking.bars:
        raise Missing(f"there is no bar {bar}; the plan's bars are 1 to {booking.bars}")
    key = booking.number, bar
    if cut == bool(db.execute("SELECT 1 FROM ticks WHERE plan = ? AND bar = ?", key).fetchone()):
        return None
    if cut and booking.released:
        raise Conflict(f"{booking.title} was released, so its bars may be in other plans now")
    query = f"{_SELECT_PATTERNS} AND first_bar <= ? ORDER BY number DESC"
    pattern = BookedPattern(*db.execute(query, key).fetchone())
    movement = _move_bar(db, booking, pattern, bar, cut=cut)
    step = 1 if cut else -1
    if cut:
        db.execute("INSERT INTO ticks VALUES (?, ?)", key)
    else:
        db.execute("DELETE FROM ticks WHERE plan = ? AND bar = ?", key)
    db.execute("UPDATE plans SET cut = cut + ? WHERE number = ?", (step, booking.number))
    place = booking.number, pattern.number
    db.execute("UPDATE patterns SET cut = cut + ? WHERE plan = ? AND number = ?", (step, *place))
    served = "SELECT DISTINCT job FROM shares WHERE plan = ? AND pattern = ?"
    for (job,) in db.execute(served, place).fetchall():
        if recount(db, job).is_overspoiled:
            raise Conflict("pieces of this bar were entered as spoiled; take that back first")
    return movement


def _move_bar(
    db: Database, booking: Booking, pattern: BookedPattern, bar: int, *, cut: bool
) -> Movement:
    step, within = 1 if cut else -1, bar - pattern.first_bar
    says = f"{'Cut' if cut else 'Not cut after all:'} bar {within + 1} of pattern {pattern.number}"
    says += f" of {booking.title}"
    offcut = pattern.first_offcut and pattern.first_offcut + within
    if offcut and pattern.offcut:
        says += f", with offcut #{offcut} of {shown(pattern.offcut, shop_units(db))}"
    movement = Movement(db, "cut" if cut else "uncut", says, booking.number, bar)
    if pattern.lot:
        movement.change(pattern.lot, held=-step, reserved=0 if booking.released else -step)
    if offcut and pattern.offcut:
        what = Description(pattern.material, f"#{offcut}", pattern.offcut, None, None, "offcuts")
        movement.new_lot(offcut, what)
        movement.change(offcut, held=step)
    return movement
