"""The units of an order that is a cut list by itself, and a change of units."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from cuttingstock.errors import FieldError
from cuttingstock.order import Order
from cuttingstock.readers.files import Notify
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.notices import Cure, Topic
from cuttingstock.readers.places import PlacedDict, located
from cuttingstock.readers.reading import Answer
from cuttingstock.readers.results import LONGEST_SPECK, SHORTEST_BAR
from cuttingstock.values.charges import are_priced
from cuttingstock.values.lengths import IMPERIAL, UNIT_NAMES, convert, measure, parse_length
from cuttingstock.values.order_data import SAW_LENGTHS
from cuttingstock.values.saw import Trim

# What a workshop could mean, in millimetres, for the longest bare number of each kind.
# These only ever decide between two units, and never refuse a length.
_CREDIBLE = {
    "stock": (500, 30_000),
    "pieces": (100, 30_000),
    "kerf": (0.3, 13),
    "trim": (1, 150),
}


_LENGTH_FIELDS = ("length", "trim_start", "trim_end", *SAW_LENGTHS)

_Lengths = dict[str, list[Fraction | str]]  # by kind; a number is bare, and text has its unit


def choose_units(data: PlacedDict, own: str | None, findings: Findings) -> str:
    """Choose between millimetres and the unit that the list or its stock is written in.

    With `--stock 96` beside a list in inches only one of them makes sense. Where both do, ask.
    """
    lengths = _lengths(data)
    stated = {measure(value)[1] for value in lengths["stock"] if isinstance(value, str)}
    of_stock = "in" if stated & set(IMPERIAL) else min(filter(None, stated), default=None)
    other = own or of_stock or "mm"
    if other == "mm" or not any(_bare(values) for values in lengths.values()):
        return own or "mm"
    try:
        credible = [units for units in ("mm", other) if _is_credible(lengths, units)]
    except FieldError as error:
        raise located(error, data) from None
    if not credible and not own and other not in IMPERIAL:
        credible = ["mm"]
    if len(credible) != 1:
        findings.ask(
            data.place,
            f"Some lengths are in {UNIT_NAMES[other]} and some have no unit. What are those in?",
            (Answer(f"In {UNIT_NAMES[unit]}", ("--units", unit)) for unit in (other, "mm")),
        )
        return other
    taken = f"lengths without a unit are taken as {UNIT_NAMES[credible[0]]}"
    findings.advise(data.place, taken, Cure.GIVE_UNITS, topic=Topic.UNITS_CHOSEN)
    return credible[0]


def is_too_short_for_millimetres(pieces: list[Any], data: PlacedDict) -> bool:
    """Whether bare lengths such as 2.4 would be specks on these bars, so are in another unit."""
    bare = _bare([row["length"] for row in pieces])
    if not bare or max(bare) > LONGEST_SPECK or all(each.denominator == 1 for each in bare):
        return False
    bars = (parse_length(length, "mm") for length in _lengths(data)["stock"])
    return max(bars, default=SHORTEST_BAR) >= SHORTEST_BAR


def _lengths(data: PlacedDict) -> _Lengths:
    trim = data.get("trim")
    found = {
        "stock": [row["length"] for row in data.get("stock", ())],
        "pieces": [row["length"] for row in data.get("pieces", ())],
        "kerf": [data.get("kerf")],
        "trim": list(trim.values()) if isinstance(trim, dict) else [trim],
    }
    return {kind: [value for value in values if value] for kind, values in found.items()}


def _bare(values: list[Fraction | str]) -> list[Fraction]:
    return [value for value in values if isinstance(value, Fraction)]


def _is_credible(lengths: _Lengths, units: str) -> bool:
    for kind, (least, most) in _CREDIBLE.items():
        bare = _bare(lengths[kind])
        if bare and not least <= convert(max(bare), units, "mm") <= most:
            return False
    if not _bare(lengths["stock"]):
        return True
    bar, piece = (
        max((parse_length(value, units) for value in lengths[kind]), default=0)
        for kind in ("stock", "pieces")
    )
    return piece <= bar


def note_conversion(place: str, own: str | None, units: str | None, notify: Notify) -> None:
    if own and units and own != units:
        notify(f"{place}: lengths in {UNIT_NAMES[own]} are converted to {UNIT_NAMES[units]}")


def in_units(order: Order, units: str, *, priced: bool = False) -> Order:
    """Return the same physical order, with its lengths expressed in other units.

    It is `priced` if bars with prices are still to join it, so that its charges are no lengths.
    """
    priced = priced or are_priced(order.stock)
    keys = _LENGTH_FIELDS if priced else (*_LENGTH_FIELDS, "setup_cost")

    def scaled(record: Any) -> Any:
        given = {key: value for key in keys if (value := getattr(record, key, None))}
        lengths: dict[str, Any] = {k: convert(v, order.units, units) for k, v in given.items()}
        if rules := getattr(record, "splice", None):
            lengths["splice"] = rules.in_units(order.units, units, priced=priced)
        if stretches := getattr(record, "no_joint", None):
            lengths["no_joint"] = [[convert(n, order.units, units) for n in s] for s in stretches]
        if isinstance(trim := getattr(record, "trim", None), Trim):
            return {**lengths, "trim": Trim(*(convert(end, order.units, units) for end in trim))}
        return lengths

    rows = {
        key: tuple(replace(row, **scaled(row)) for row in getattr(order, key))
        for key in ("stock", "pieces", "settings")
    }
    return replace(order, units=units, **scaled(order) | rows)
