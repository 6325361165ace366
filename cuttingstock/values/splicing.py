"""The rules for joining a piece from several segments, and how an order spells them."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values import fields
from cuttingstock.values.charges import parse_charge
from cuttingstock.values.lengths import convert, json_number, parse_length
from cuttingstock.values.limits import MAX_JOINTS, MAX_STRETCHES
from cuttingstock.values.numerals import exact_number

SPLICE_KEYS = ("cost", "lap", "shortest", "pieces", "max_joints")
SPLICE_LENGTHS = ("lap", "shortest")
WHICH_PIECES = ("long", "all")

_IN_DIAMETERS = re.compile(r"([\d.]+) ?[x×*]? ?[dDØø⌀]")
_NEXT_KEY = re.compile(r"[,;\s]+(?=[^\W\d]+\s*[=:])")
_YES = ("true", "yes", "on")


class Stretch(NamedTuple):
    """A part of a piece, measured from its start."""

    start: Fraction
    end: Fraction


def joint_count(value: object) -> int:
    joints = fields.count(value)
    if joints > MAX_JOINTS:
        raise FieldError(f"is {joints:,}; the limit is {MAX_JOINTS}")
    return joints


def _which_pieces(value: object) -> str:
    if not isinstance(value, str) or value.strip().lower() not in WHICH_PIECES:
        raise FieldError(f"must be {' or '.join(WHICH_PIECES)}, not {quoted(value)}")
    return value.strip().lower()


@dataclass(frozen=True)
class Splicing:
    """`splice` in a file. `cost` is that of one joint."""

    cost: Fraction = Fraction(0)
    lap: Fraction = Fraction(0)
    shortest: Fraction = Fraction(0)
    pieces: str = "long"
    max_joints: int | None = None

    def __post_init__(self) -> None:
        amounts = dict.fromkeys(("cost", *SPLICE_LENGTHS), exact_number)
        fields.normalise(self, {**amounts, "pieces": _which_pieces}, {"max_joints": joint_count})

    def joints_for(self, length: Fraction, longest_bar: Fraction) -> int:
        """The most joints in a piece that has no limit of its own."""
        if length <= longest_bar and self.pieces == "long":
            return 0
        if self.max_joints is not None:
            return self.max_joints
        if longest_bar <= self.lap:
            return 0
        return max(1, math.ceil((length - self.lap) / (longest_bar - self.lap)) - 1)

    def in_units(self, source: str, target: str, *, priced: bool) -> "Splicing":
        keys = SPLICE_LENGTHS if priced else (*SPLICE_LENGTHS, "cost")
        lengths: dict[str, Any] = {k: convert(getattr(self, k), source, target) for k in keys}
        return replace(self, **lengths)

    def to_dict(self) -> dict[str, Any]:
        """The keys that differ from what is taken if they are left out."""
        usual = Splicing()
        own = {
            key: value
            for key in SPLICE_KEYS
            if (value := getattr(self, key)) != getattr(usual, key)
        }
        return {k: json_number(v) if isinstance(v, Fraction) else v for k, v in own.items()}


def splicing(value: object) -> Splicing:
    if not isinstance(value, Splicing):
        raise FieldError("must be a Splicing; Order.from_dict takes mappings")
    return value


def splice_keys(value: object) -> dict[str, Any]:
    """Return a mapping's keys, or those of text such as "cost=12,lap=40d". "yes" has none."""
    if value is True or (isinstance(value, str) and value.strip().lower() in _YES):
        return {}
    if not isinstance(value, str):
        return dict(value) if isinstance(value, Mapping) else _no_rules(value)
    given: dict[str, Any] = {}
    for entry in _NEXT_KEY.split(value.strip(" ,;")):
        match = re.fullmatch(r"(\w+)\s*[=:]\s*(.+)", entry)
        if match is None:
            return _no_rules(value)
        if given.setdefault(match[1], match[2]) != match[2]:
            raise FieldError("is there twice; keep one", (match[1],))
    return given


def _no_rules(value: object) -> dict[str, Any]:
    raise FieldError(
        f"must be rules such as cost=12,lap=40d, or yes, not {quoted(value)}; "
        "leave it out for no joints"
    )


def is_in_diameters(lap: object) -> bool:
    return isinstance(lap, str) and bool(_IN_DIAMETERS.fullmatch(lap.strip()))


def parse_splicing(value: object, units: str, priced: bool, diameter: Fraction | None) -> Splicing:
    given = fields.mapping(splice_keys(value), SPLICE_KEYS, "{cost: 12, lap: 640}")
    given = {key: each for key, each in given.items() if each is not None}
    key = "cost"
    try:
        given[key] = parse_charge(given.get(key, 0), units, priced)
        key = "shortest"
        given[key] = parse_length(given.get(key, 0), units)
        key = "lap"
        given[key] = _lap(given.get(key, 0), units, diameter)
    except FieldError as error:
        raise error.under(key) from None
    return Splicing(**given)


def _lap(value: object, units: str, diameter: Fraction | None) -> Fraction:
    match = _IN_DIAMETERS.fullmatch(value.strip()) if isinstance(value, str) else None
    if match is None:
        return parse_length(value, units)
    if not diameter:
        raise FieldError(
            f"{value} goes by the bars' diameter, but none is given; "
            "add diameter to the material or the order, or write the lap as a length"
        )
    return exact_number(match[1]) * diameter


def stretches(value: object) -> tuple[Stretch, ...]:
    pairs = tuple(Stretch(*map(exact_number, pair)) for pair in _pairs(value))
    for start, end in pairs:
        if start >= end:
            stretch = f"[{json_number(start)}, {json_number(end)}]"
            raise FieldError(f"{stretch} must end beyond its start; measure both from the start")
    return pairs


def parse_stretches(value: object, units: str) -> list[list[Fraction]]:
    """Read pairs of lengths, one pair alone, or text such as "0 to 500; 5.8 m to 11.5 m"."""
    if isinstance(value, str):
        value = [re.split(r"\s+to\s+", part.strip()) for part in value.split(";") if part.strip()]
    elif isinstance(value, list) and not any(isinstance(each, list | tuple) for each in value):
        value = [value] if value else []
    return [[parse_length(end, units) for end in pair] for pair in _pairs(value)]


def _pairs(value: object) -> list[tuple[Any, Any]]:
    listed: Sequence[Any] = value if isinstance(value, list | tuple) else [None]
    if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in listed):
        raise FieldError(
            "must be stretches, each from and to, such as [[5800, 11500]] or 5800 to 11500"
        )
    if len(listed) > MAX_STRETCHES:
        raise FieldError(f"has {len(listed):,} stretches; the limit is {MAX_STRETCHES:,}")
    return [(start, end) for start, end in listed]
