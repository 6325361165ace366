"""The shop, as the command, the server and Python use it. Each method is one transaction."""

import os
import secrets
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from cuttingstock.order import Order, Stock
from cuttingstock.plan import Plan
from cuttingstock.shop import bookings, drafts, jobs, materials, movements, rack, supply, undoing
from cuttingstock.shop.bookings import BookedPattern, Booking
from cuttingstock.shop.drafts import Draft
from cuttingstock.shop.file import ShopFile, default_path
from cuttingstock.shop.jobs import Job, Summary
from cuttingstock.shop.listing import Listing
from cuttingstock.shop.lots import Kind, Lot
from cuttingstock.shop.materials import ShopMaterial
from cuttingstock.shop.movements import Entry
from cuttingstock.shop.tally import Tally
from cuttingstock.values.lengths import parse_units

EVERYTHING = Listing()


class JobProgress(NamedTuple):
    """`own_stock` is what its plans have left of the job's own."""

    job: Job
    tally: Tally
    own_stock: list[Stock]
    plans: list[Booking]


class PlanProgress(NamedTuple):
    """`ticks` are the numbers of the bars that are cut."""

    booking: Booking
    patterns: list[BookedPattern]
    ticks: list[int]
    jobs: list[Summary]


class Shop:
    """A shop file, which its first change makes. Threads and processes may share one.

    With no path it is the user's own. A file that is no sound shop raises ShopError.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self._file = ShopFile(default_path() if path is None else Path(path))
        self._file.check()

    @property
    def path(self) -> Path:
        return self._file.path

    def revision(self) -> int:
        """A number that rises with every change."""
        with self._file.reading() as db:
            return int(db.execute("SELECT revision FROM shop").fetchone()[0])

    def backup(self) -> bytes:
        """The content of a shop file that holds all that this one does now."""
        with self._file.reading() as db:
            return db.serialize()

    def units(self) -> str:
        with self._file.reading() as db:
            return movements.shop_units(db)

    def set_units(self, units: str) -> None:
        """Choose how lengths are shown. They all keep their size."""
        with self._file.writing() as db:
            db.execute("UPDATE shop SET units = ?", (parse_units(units),))

    # The rack

    def rack(self, listing: Listing = EVERYTHING) -> dict[str, Any]:
        """The `units`, and the `stock` as in an order, each row with its `id` and `reserved`."""
        with self._file.reading() as db:
            units, lots = movements.shop_units(db), rack.listed(db, listing)
        return {"units": units, "stock": [lot.row(units) for lot in lots]}

    def rack_file(self, suffix: str) -> bytes:
        """The free stock as a .csv, .tsv or .xlsx file."""
        return rack.as_file(self.lots(Listing(sort="material")), self.units(), suffix)

    def lots(self, listing: Listing = EVERYTHING, least: Fraction | None = None) -> list[Lot]:
        with self._file.reading() as db:
            return rack.listed(db, listing, least)

    def free_lots(self, names: Iterable[str | None], kind: Kind) -> dict[str | None, list[Lot]]:
        """By material, as the shop spells it."""
        with self._file.reading() as db:
            return {name: rack.of_material(db, name, kind) for name in names}

    def add_stock(self, rows: object, units: str = "mm") -> list[int]:
        """Add rows of stock as an order has them, or `Stock`s. Return the id of each."""
        units = parse_units(units)
        bars = rack.read_rows(rows, units)
        with self._file.writing() as db:
            return rack.add(db, bars, units)

    def correct(self, id: int, row: object, units: str = "mm", version: int | None = None) -> None:
        """Put another row in the place of one, or with None remove it."""
        with self._file.writing() as db:
            rack.correct(db, id, row, parse_units(units), version)

    def movements(self, listing: Listing = EVERYTHING) -> list[Entry]:
        with self._file.reading() as db:
            return movements.history(db, listing)

    def take_back(self, movement: int) -> None:
        with self._file.writing() as db:
            undoing.take_back(db, movement)

    # Materials

    def materials(self, listing: Listing = EVERYTHING) -> list[ShopMaterial]:
        """Those that have free stock or settings."""
        with self._file.reading() as db:
            return materials.listed(db, listing)

    def notices(self, order: Order) -> list[str]:
        """Say where an order gets less of the shop's stock than its user may think."""
        with self._file.reading() as db:
            return supply.notices(db, order.materials)

    def set_material(
        self, name: str, settings: Mapping[str, Any], units: str = "mm", version: int | None = None
    ) -> None:
        """Replace a material's settings, which are as under `materials` in an order."""
        with self._file.writing() as db:
            materials.set_settings(db, name, settings, parse_units(units), version)

    # Jobs

    def add_job(self, job: Order | Job) -> int:
        """Store an order as a new job, or a `Job` that was read and then changed."""
        with self._file.writing() as db:
            return jobs.store(db, job if isinstance(job, Job) else Job(job))

    def remove_job(self, id: int) -> None:
        with self._file.writing() as db:
            jobs.remove(db, id)

    def job(self, id: int) -> dict[str, Any]:
        """Its `order`, its `plans`, and its `pieces` counted as `open`, `booked` and `cut`."""
        with self._file.reading() as db:
            return jobs.to_dict(db, jobs.summary(db, id))

    def jobs(self, listing: Listing = EVERYTHING) -> list[dict[str, Any]]:
        with self._file.reading() as db:
            return [jobs.to_dict(db, job) for job in jobs.listed(db, listing, unfinished=False)]

    def job_summaries(self, listing: Listing, *, unfinished: bool) -> list[Summary]:
        with self._file.reading() as db:
            return jobs.listed(db, listing, unfinished=unfinished)

    def job_progress(self, id: int) -> JobProgress:
        with self._file.reading() as db:
            job = jobs.find(db, id)
            plans = [bookings.find(db, plan) for plan in jobs.plans_of(db, id)]
            return JobProgress(job, jobs.progress(db, job), jobs.own_stock(db, job), plans)

    def spoil(self, job: int, piece: int, count: int = 1) -> None:
        """Open so many cut pieces again. `piece` is a row of the job, counted from 0."""
        with self._file.writing() as db:
            jobs.spoil(db, job, piece, count)

    def hand_over(self, job: int) -> None:
        """Move what is left of a job's own counted bars to the rack."""
        with self._file.writing() as db:
            jobs.hand_over(db, job)

    # Plans

    def draft(self, *wanted: int | Order | Job) -> Draft:
        """Gather the open pieces of jobs and the free stock. An order is stored if it is booked."""
        with self._file.reading() as db:
            found = [jobs.find(db, each) if isinstance(each, int) else each for each in wanted]
            return drafts.draft(db, [j if isinstance(j, Job) else Job(j) for j in found])

    def is_outdated(self, draft: Draft, plan: Plan) -> bool:
        """Whether the shop has moved on, so that a plan which is not booked no longer can be."""
        with self._file.reading() as db:
            return bookings.is_outdated(db, draft, plan)

    def book(self, draft: Draft, plan: Plan, id: str | None = None) -> str:
        """Reserve the bars and pieces of a draft's plan, and keep it. Return its id."""
        bookings.check_bookable(draft, plan)
        id = id or secrets.token_hex(16)
        with self._file.writing() as db:
            if not bookings.look_up(db, id):
                bookings.book(db, draft, plan, id)
        return id

    def book_again(self, plan: str) -> None:
        """Reserve the uncut bars of a plan that was released."""
        with self._file.writing() as db:
            bookings.reserve(db, bookings.find(db, plan))

    def release(self, plan: str) -> None:
        """Free a plan's uncut bars, and open their pieces."""
        with self._file.writing() as db:
            bookings.release(db, bookings.find(db, plan))

    def tick(self, plan: str, bar: int, *, cut: bool = True) -> None:
        """A bar, counted through the plan from 1, leaves the rack and its offcut joins it."""
        with self._file.writing() as db:
            bookings.tick(db, bookings.find(db, plan), bar, cut=cut)

    def booking(self, plan: str) -> Booking | None:
        with self._file.reading() as db:
            return bookings.look_up(db, plan)

    def bookings(self, listing: Listing = EVERYTHING, *, to_cut: bool = False) -> list[Booking]:
        with self._file.reading() as db:
            return bookings.listed(db, listing, to_cut=to_cut)

    def plan(self, id: str) -> Plan:
        """A booked plan, whose sheets have its date and the numbers of its offcuts."""
        with self._file.reading() as db:
            stored = bookings.stored_plan(db, bookings.find(db, id))
        return stored.read()

    def plan_progress(self, id: str) -> PlanProgress:
        with self._file.reading() as db:
            booking = bookings.find(db, id)
            served = [jobs.summary(db, job) for job in bookings.jobs_of(db, booking)]
            patterns, ticks = bookings.patterns_of(db, booking), bookings.ticks_of(db, booking)
        return PlanProgress(booking, patterns, ticks, served)
