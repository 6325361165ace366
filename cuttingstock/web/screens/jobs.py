"""The jobs and their booked plans."""

from functools import partial
from typing import Any

from cuttingstock.shop import Shop
from cuttingstock.shop.bookings import Booking
from cuttingstock.shop.file import local_time
from cuttingstock.shop.jobs import Summary
from cuttingstock.values.lengths import show_length
from cuttingstock.web.form.filling import fill_form
from cuttingstock.web.screens.lists import one_page
from cuttingstock.writers.mitres import swings
from cuttingstock.writers.text import describe


def listed(shop: Shop, sent: dict[str, Any]) -> object:
    return one_page(sent, partial(shop.job_summaries, unfinished=not sent.get("all")), _job)


def plans(shop: Shop, sent: dict[str, Any]) -> object:
    return one_page(sent, partial(shop.bookings, to_cut=not sent.get("all")), _plan)


def opened(shop: Shop, sent: dict[str, Any]) -> object:
    job, tally, own_stock, bookings = shop.job_progress(sent["id"])
    units = job.order.units
    pieces = [
        {
            "row": row,
            "length": show_length(piece.length, units),
            "name": describe(
                piece.name, piece.job, *(swings(piece.angles) if piece.is_mitred else ())
            ),
            "material": piece.material,
            "quantity": piece.quantity,
            **count.to_dict(),
        }
        for row, (piece, count) in enumerate(zip(job.order.pieces, tally.rows, strict=True))
    ]
    own = [bar for bar in own_stock if bar.on_hand]
    return {
        "title": job.title,
        "totals": tally.totals(),
        "unwanted": tally.unwanted,
        "pieces": pieces,
        "own_bars": [f"{bar.on_hand} × {show_length(bar.length, units)}" for bar in own],
        "plans": [_plan(booking) for booking in bookings],
    }


def as_form(shop: Shop, sent: dict[str, Any]) -> object:
    job = shop.job_progress(sent["id"]).job
    return fill_form(job.order, job.order.units) | {"job": {"id": job.id, "version": job.version}}


def hand_over(shop: Shop, sent: dict[str, Any]) -> object:
    shop.hand_over(sent["id"])
    return {}


def _job(job: Summary) -> object:
    return job._asdict() | {"stored": local_time(job.stored)}


def _plan(booking: Booking) -> object:
    return booking._asdict() | {"booked": local_time(booking.booked)}
