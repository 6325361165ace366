"""What a plan's sheets say that is no part of the plan, and is not stored in its JSON."""

from typing import NamedTuple


class Stamp(NamedTuple):
    rack_rows: frozenset[int] = frozenset()  # of the stock: whole bars that need not be bought
    booking: str | None = None  # such as its number and date
    warning: str | None = None  # why not to cut from it
    first_offcuts: tuple[int | None, ...] = ()  # for each pattern; its further bars count on
    numbers: tuple[int, ...] = ()  # of the patterns, where these are only some of a plan's
