"""The flags that stand for keys of an order, such as `--stock` and `--kerf`."""

import os
import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from cuttingstock.errors import FieldError, OrderError, excerpt, quoted
from cuttingstock.readers.places import ListedRow, PlacedDict, PlacedList
from cuttingstock.readers.sources import Source, names_table, open_source
from cuttingstock.values.lengths import measure
from cuttingstock.values.numerals import exact_number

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
        rows.add(text if names_table(text) else _bar(text, place, units), place)
    if rows:
        flags.put("stock", rows, "--stock")
    for key in ("kerf", "trim", "depth"):
        if (value := keywords.get(key)) is not None:
            flags.put(key, _length(value, f"--{key}", units), f"--{key}")
    if keywords.get("turns") is not None:
        flags.put("turns", keywords["turns"], "--turns")
    return flags


def _bar(text: str, place: str, units: str | None) -> ListedRow:
    match = _BAR.fullmatch(text)
    if match is None:
        raise OrderError(
            f"--stock: {quoted(text)} is not [MATERIAL=]LENGTH[xQUANTITY][@COST]; "
            "write it like 6000x4@41.5"
        )
    row = ListedRow(place)
    for key, value in match.groupdict().items():
        row.put(key, _length(value, place, units) if key == "length" else value, place)
    row["material"] = (row["material"] or "").strip() or None
    return row


def _length(value: Length, place: str, units: str | None) -> Fraction | str:
    """Return a number for a length whose unit is still open, else text with the unit."""
    try:
        number, unit = measure(value) if isinstance(value, str) else (exact_number(value), None)
    except FieldError as error:
        raise OrderError(f"{place}: {error}") from None
    unit = unit or units
    return f"{number} {unit}" if unit else number
