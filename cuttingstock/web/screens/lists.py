"""One page of a list."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from cuttingstock.shop.listing import Listing
from cuttingstock.web.limits import ROWS_SHOWN
from cuttingstock.web.queries import listing_of

_Row = TypeVar("_Row")


def one_page(
    sent: Mapping[str, Any],
    fetch: Callable[[Listing], Sequence[_Row]],
    show: Callable[[_Row], object],
) -> dict[str, Any]:
    """`next` and `previous` are the offsets of its neighbours, if it has them."""
    listing = listing_of(sent)
    rows = fetch(replace(listing, limit=ROWS_SHOWN + 1))
    return {
        "rows": [show(row) for row in rows[:ROWS_SHOWN]],
        "previous": max(0, listing.offset - ROWS_SHOWN) if listing.offset else None,
        "next": listing.offset + ROWS_SHOWN if len(rows) > ROWS_SHOWN else None,
    }
