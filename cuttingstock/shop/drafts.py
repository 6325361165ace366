"""From jobs to the order that is still to be planned: their open pieces, and the free stock."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeVar

from cuttingstock.errors import FieldError, OrderError, excerpt
from cuttingstock.order import Material, Order, Piece, Stock
from cuttingstock.plan import Plan
from cuttingstock.readers.units import in_units
from cuttingstock.shop import jobs as job_store
from cuttingstock.shop import materials, saws
from cuttingstock.shop.errors import Conflict
from cuttingstock.shop.file import Database
from cuttingstock.shop.jobs import Job
from cuttingstock.shop.lots import Description
from cuttingstock.shop.materials import ShopMaterial
from cuttingstock.shop.supply import Source, Supply, free_bars, free_offcuts, not_bought, valued
from cuttingstock.values.charges import have_prices
from cuttingstock.values.lengths import json_number
from cuttingstock.values.limits import MAX_NAME_LENGTH, MAX_NOTES, MAX_STOCK_ROWS
from cuttingstock.values.stamp import Stamp

NOT_BOOKED = "Not booked: its bars from the rack are not reserved for it."

_Row = TypeVar("_Row", Piece, Stock)


class Place(NamedTuple):
    """Where a row of pieces is from: that row of the job at that place."""

    job: int
    row: int


@dataclass(frozen=True)
class Draft:
    """An `order` to solve, and what booking its plan needs to know. It reserves nothing."""

    order: Order
    jobs: tuple[Job, ...]
    places: tuple[Place, ...]
    sources: tuple[Source, ...]

    @property
    def rack_rows(self) -> frozenset[int]:
        return frozenset(row for row, source in enumerate(self.sources) if source.lot)

    def stamped(self, plan: Plan) -> Plan:
        """Return the plan, with sheets that tell the rack's bars from those to buy."""
        rows = self.rack_rows
        takes_some = any(pattern.stock in rows for pattern in plan.patterns)
        return replace(plan, stamp=Stamp(rows, NOT_BOOKED if takes_some else None))


class _Part(NamedTuple):
    """What one job brings."""

    order: Order
    places: list[Place]
    sources: list[Source]

    def in_units(self, units: str, *, priced: bool) -> "_Part":
        if self.order.units == units:
            return self
        return self._replace(order=in_units(self.order, units, priced=priced))


def draft(db: Database, jobs: Sequence[Job]) -> Draft:
    _check(db, jobs)
    units = jobs[0].order.units
    names = dict.fromkeys(piece.material for job in jobs for piece in job.order.pieces)
    names |= dict.fromkeys(own.name for job in jobs for own in job.order.settings)
    known = {name: found for name in names if name and (found := materials.find(db, name))}
    parts = [part for at in range(len(jobs)) if (part := _part(db, jobs, at, known))]
    if not parts:
        raise Conflict("no piece is open: all are booked or cut")
    in_shop = free_bars(db, [piece for part in parts for piece in part.order.pieces], units)
    own_bars = (bar for part in parts for bar in part.order.stock)
    priced = have_prices([*own_bars, *(bar for bar, _ in in_shop)])
    charges = _charges_as_prices([part.order for part in parts]) if priced else []
    parts = [part.in_units(units, priced=priced) for part in parts]
    pieces = tuple(piece for part in parts for piece in part.order.pieces)
    supplies = [*_own_supplies(parts), *in_shop]

    own = [each.material(units, priced=priced) for each in known.values() if each.settings]
    order, notes = _joined([saws.over_the_shop_s(part.order, own) for part in parts], pieces)

    supplies = _weighed(supplies, order)
    room = max(0, MAX_STOCK_ROWS - len(supplies))
    offcuts, more_notes = free_offcuts(db, order, [job.id for job in jobs], room)
    supplies = not_bought(valued([*supplies, *_weighed(offcuts, order)]), order)
    order = replace(
        order,
        stock=tuple(supply.stock for supply in supplies),
        notes=(*charges, *notes, *more_notes, *order.notes)[:MAX_NOTES],
    )
    places = tuple(place for part in parts for place in part.places)
    return Draft(order, tuple(jobs), places, tuple(supply.source for supply in supplies))


def _check(db: Database, jobs: Sequence[Job]) -> None:
    ids = [job.id for job in jobs if job.id]
    if not jobs or len(set(ids)) < len(ids):
        raise FieldError("must name at least one job, and each only once", ("jobs",))
    for job in jobs:
        job_store.check_current(db, job)


def _charges_as_prices(orders: Sequence[Order]) -> list[str]:
    """A job with no priced bars may have meant a length, and only its number is left by now."""
    charges: dict[tuple[str, Fraction], None] = {}
    for order in (order for order in orders if not have_prices(order.stock)):
        for saw in map(order.saw, order.materials):
            charges["a set-up", saw.setup_cost] = None
            charges["a joint", saw.splice.cost if saw.splice else Fraction(0)] = None
    return [
        f"The shop's bars have prices, so {what} counts as a price of {json_number(charge)}."
        for what, charge in charges
        if charge
    ]


def _part(
    db: Database, jobs: Sequence[Job], at: int, known: dict[str, ShopMaterial]
) -> _Part | None:
    job, counts = jobs[at], job_store.progress(db, jobs[at]).rows
    if job.id and not any(count.open for count in counts):
        return None
    spelling = {name: material.name for name, material in known.items()}
    title = job.title if job.id or len(jobs) > 1 else None
    pieces, places = [], []
    for row, (piece, count) in enumerate(zip(job.order.pieces, counts, strict=True)):
        if count.room or not piece.most:
            most = None if piece.max_quantity is None else count.room
            piece = replace(piece, quantity=count.open, max_quantity=most, job=piece.job or title)
            pieces.append(_respelt(piece, spelling))
            places.append(Place(at, row))
    stock = job_store.own_stock(db, job)
    own = [Description.of(bar, job.order.units) for bar in stock]
    sources = [Source() if what.kind == "to_buy" else Source(None, at, what.bar) for what in own]
    order = replace(
        job.order,
        name=job.order.name or title,
        pieces=tuple(pieces),
        stock=tuple(_respelt(bar, spelling) for bar in stock),
        settings=_respelt_settings(job.order.settings, spelling),
    )
    return _Part(order, places, sources)


def _respelt(row: _Row, spelling: dict[str, str]) -> _Row:
    material = spelling.get(row.material or "", row.material)
    return row if material == row.material else replace(row, material=material)


def _respelt_settings(own: Sequence[Material], spelling: dict[str, str]) -> tuple[Material, ...]:
    renamed = (replace(each, name=spelling.get(each.name, each.name)) for each in own)
    return tuple({each.name: each for each in renamed}.values())


def _own_supplies(parts: Sequence[_Part]) -> Iterator[Supply]:
    """Among several jobs, a row that names no material serves only its own job's."""
    if len(parts) == 1:
        yield from map(Supply, parts[0].order.stock, parts[0].sources)
        return
    to_buy = set()
    for order, _, sources in parts:
        wanted = dict.fromkeys(piece.material for piece in order.pieces if piece.most)
        for bar, source in zip(order.stock, sources, strict=True):
            for own in (replace(bar, material=each) for each in wanted if bar.serves(each)):
                if own not in to_buy:
                    yield Supply(own, source)
                if own.on_hand is None:
                    to_buy.add(own)


def _joined(orders: Sequence[Order], pieces: tuple[Piece, ...]) -> tuple[Order, list[str]]:
    """Return one order for all the pieces, whose stock is still to be set."""
    if len(orders) == 1:
        return orders[0], []
    unnamed = [order for order in orders if None in order.materials]
    if unnamed and any(piece.material for piece in pieces):
        raise OrderError(
            f"{excerpt(unnamed[0].name or '')} has pieces with no material, which could be cut "
            "from another job's bars; give them one, or plan it alone"
        )
    settings, notes = saws.together(orders)
    name = " + ".join(order.name or "" for order in orders)[:MAX_NAME_LENGTH]
    own = [f"{order.name}: {note}"[:MAX_NAME_LENGTH] for order in orders for note in order.notes]
    joined = Order((), pieces, orders[0].units, name=name, notes=tuple(own[:MAX_NOTES]), **settings)
    return joined, notes


def _weighed(supplies: Sequence[Supply], order: Order) -> list[Supply]:
    weights = {material: order.weight(material) for material in order.materials}
    try:
        return [
            Supply(bar, source)
            for stock, source in supplies
            for bar in stock.weighed(weights, order.units)
        ]
    except FieldError as error:
        raise OrderError(f"the shop's stock: {error.reason}") from None
