"""The flags that stand for keys of an order, such as `--stock` and `--kerf`."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

from cuttingstock.errors import FieldError, OrderError, excerpt, quoted
from cuttingstock.readers.options import flag_of
from cuttingstock.readers.places import ListedRow, PlacedDict, PlacedList
from cuttingstock.readers.sources import Source, names_table, open_source
from cuttingstock.values.lengths import measure
from cuttingstock.values.numerals import exact_number
from cuttingstock.values.order_data import SAW_KEYS, SAW_LENGTHS
from cuttingstock.values.ranges import check_range_price, is_range, open_range_lengths
from cuttingstock.values.splicing import SPLICE_LENGTHS, is_in_diameters, splice_keys

Length = str | int | float | Decimal | Fraction

_BAR = re.compile(
    r"(?:(?P<material>.+)=)?"
    r"(?P<length>[^x×*@=]+)(?:[x×*](?P<quantity>[^x×*@=]+))?(?:@(?P<cost>[^@=]+))?",
    re.I,
)


def read_flags(keywords: Mapping[str, Any], units: str | None) -> PlacedDict:
    """Return the keys of an order that the flags set. A bare length is in `units`, if given."""
    flags = PlacedDict("the command line")
    rows = PlacedList()
    stock = keywords.get("stock") or ()
    for entry in [stock] if isinstance(stock, str | os.PathLike) else stock:
        if isinstance(entry, Source) or (isinstance(entry, tuple) and len(entry) == 2):
            rows.add(open_source(entry), "--stock")
            continue
        text = str(entry)
        place = f"--stock {excerpt(text)}"
        for row in [text] if names_table(text) else _bars(text, place, units):
            rows.add(row, place)
    if rows:
        flags.put("stock", rows, "--stock")
    for key in SAW_KEYS:
        if (value := keywords.get(key)) is not None:
            flag, is_length = flag_of(key), key in ("trim", *SAW_LENGTHS)
            flags.put(key, _length(value, flag, units) if is_length else value, flag)
    if "splice" in flags:
        flags["splice"] = _splice_rules(flags["splice"], units)
    return flags


def over(key: str, flagged: object, written: object) -> object:
    """A flag replaces its key. But `--splice cost=5` must not take a file's lap away."""
    if key == "splice" and written is not None:
        with suppress(FieldError):
            return splice_keys(written) | splice_keys(flagged)
    return flagged


def _splice_rules(value: object, units: str | None) -> dict[str, Any]:
    try:
        rules = splice_keys(value)
    except FieldError as error:
        raise OrderError(f"--splice: {error}") from None
    for key in SPLICE_LENGTHS:
        if rules.get(key) is not None and not is_in_diameters(rules[key]):
            rules[key] = _length(rules[key], f"--splice {key}", units)
    return rules


def _bars(text: str, place: str, units: str | None) -> list[ListedRow]:
    """Return one row, or one for each length of a range."""
    match = _BAR.fullmatch(text)
    if match is None:
        raise OrderError(
            f"--stock: {quoted(text)} is not [MATERIAL=]LENGTH[xQUANTITY][@COST]; "
            "write it like 6000x4@41.5"
        )
    given = match.groupdict() | {"material": (match["material"] or "").strip() or None}
    rows = []
    for length in _bar_lengths(match["length"], match["cost"], place, units):
        rows.append(ListedRow(place))
        for key, value in (given | {"length": length}).items():
            rows[-1].put(key, value, place)
    return rows


def _bar_lengths(
    text: str, cost: str | None, place: str, units: str | None
) -> list[Fraction | str]:
    if not is_range(text):
        return [_length(text, place, units)]
    try:
        check_range_price(cost)
        return [_spelt(number, unit or units) for number, unit in open_range_lengths(text, units)]
    except FieldError as error:
        raise OrderError(f"{place}: {error}") from None


def _length(value: Length, place: str, units: str | None) -> Fraction | str:
    """Return a number for a length whose unit is still open, else text with the unit."""
    try:
        number, unit = measure(value) if isinstance(value, str) else (exact_number(value), None)
    except FieldError as error:
        raise OrderError(f"{place}: {error}") from None
    return _spelt(number, unit or units)


def _spelt(number: Fraction, unit: str | None) -> Fraction | str:
    return f"{number} {unit}" if unit else number
