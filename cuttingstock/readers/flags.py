"""The command line's `--stock`, `--kerf` and `--trim`, put in place of the file's values."""

import os
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from cuttingstock.errors import FieldError, OrderError, excerpt, quoted
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.values.lengths import measure
from cuttingstock.values.numerals import exact_number

Length = str | int | float | Decimal | Fraction

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".txt")
_BAR = re.compile(
    r"(?P<length>[^x×*@]+)(?:[x×*](?P<quantity>[^x×*@]+))?(?:@(?P<cost>[^@]+))?", re.I
)


def names_table(text: str) -> bool:
    return text.strip().lower().endswith(TABLE_SUFFIXES)


def read_flags(
    stock: Iterable[str | os.PathLike[str]] | str,
    kerf: Length | None,
    trim: Length | None,
    units: str | None,
) -> PlacedDict:
    """Return the keys of an order that the flags set. A bare length is in `units`, if given."""
    flags = PlacedDict("the command line")
    rows = PlacedList()
    for entry in [stock] if isinstance(stock, str) else stock:
        text = str(entry)
        place = f"--stock {excerpt(text)}"
        rows.add(text if names_table(text) else _bar(text, place, units), place)
    if rows:
        flags.put("stock", rows, "--stock")
    for key, value in (("kerf", kerf), ("trim", trim)):
        if value is not None:
            flags.put(key, _length(value, f"--{key}", units), f"--{key}")
    return flags


def _bar(text: str, place: str, units: str | None) -> dict[str, object]:
    match = _BAR.fullmatch(text)
    if match is None:
        raise OrderError(
            f"--stock: {quoted(text)} is not LENGTH[xQUANTITY][@COST]; write it like 6000x4@41.5"
        )
    return match.groupdict() | {"length": _length(match["length"], place, units)}


def _length(value: Length, place: str, units: str | None) -> Fraction | str:
    """Return a number for a length whose unit is still open, else text with the unit."""
    try:
        number, unit = measure(value) if isinstance(value, str) else (exact_number(value), None)
    except FieldError as error:
        raise OrderError(f"{place}: {error}") from None
    unit = unit or units
    return f"{number} {unit}" if unit else number
