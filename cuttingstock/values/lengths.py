"""Exact lengths: reading them as people type them, and showing them the same way."""

import re
import unicodedata
from fractions import Fraction

from cuttingstock.errors import FieldError, quoted, suggestion
from cuttingstock.values.numerals import (
    bounded,
    exact_number,
    number_text,
    parse_plain,
    without_grouping,
)

MILLIMETRES = {
    "mm": Fraction(1),
    "cm": Fraction(10),
    "m": Fraction(1000),
    "in": Fraction(254, 10),
    "ft": Fraction(3048, 10),
}
IMPERIAL = ("in", "ft")
INCHES_PER_FOOT = 12
UNIT_NAMES = {"mm": "mm", "cm": "cm", "m": "metres", "in": "inches", "ft": "feet"}

_METRE = ("meter", "meters", "metre", "metres", "mètre", "mètres", "metro", "metros")
_UNIT_WORDS = {
    "mm": ("мм", "毫米", "ミリ", "milímetros", "milimetros", *(f"milli{word}" for word in _METRE)),
    "cm": (
        "см",
        "厘米",
        "公分",
        "cms",
        "zentimeter",
        "centímetros",
        *(f"centi{word}" for word in _METRE),
    ),
    "m": ("м", "米", "metri", "mts", "mtr", *_METRE),
    "in": ('"', "ins", "inch", "inches", "zoll", "po", "pouce", "pouces", "pulg", "pulgadas"),
    "ft": ("'", "foot", "feet", "fuss", "pied", "pieds", "pie", "pies"),
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in (unit, *words)}

_MARKS = str.maketrans(
    dict.fromkeys("’‘′´`ʹʼ", "'")
    | dict.fromkeys("”“″ʺ", '"')
    | dict.fromkeys("‐‑–—−", "-")
    | dict.fromkeys("⁄∕", "/")
)
_SMALL_FRACTION = re.compile(r"[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+/")
_TERM = re.compile(r"""(?P<number>[\d.+](?:[\d./ -]|e[-+]?\d)*)(?P<unit>['"]|[^\W\d]+\.?|$)[ -]*""")

_FINEST_TAPE_MARK = 128  # an inch divided more finely than this reads better as a decimal
_ROUNDED_PLACES = {"mm": 2, "cm": 3, "m": 5, "in": 3, "ft": 4}  # each is finer than any saw


def unit_named(word: str) -> str | None:
    """Return the unit that a word or mark stands for: "in" for "Inches"."""
    return _UNITS.get(word.translate(_MARKS).replace("''", '"').strip().rstrip(".").casefold())


def parse_units(value: object) -> str:
    """Return the short name of a unit."""
    if not isinstance(value, str):
        raise FieldError(f"must be one of {', '.join(MILLIMETRES)}, not {quoted(value)}")
    if unit := unit_named(value):
        return unit
    raise FieldError(f"unknown unit {quoted(value)}; {suggestion(value, MILLIMETRES)}")


def convert(value: Fraction, source: str, target: str) -> Fraction:
    """Express a length in another unit."""
    return value if source == target else value * MILLIMETRES[source] / MILLIMETRES[target]


def parse_length(value: object, units: str) -> Fraction:
    """Return a length in `units`, which are also those of a bare number."""
    if not isinstance(value, str):
        return exact_number(value)
    number, unit = measure(value)
    return bounded(convert(number, unit or units, units))


def measure(text: str) -> tuple[Fraction, str | None]:
    """Read a typed length as a number and its unit, if it has one. Feet and inches give inches."""
    text = number_text(text)
    if (number := parse_plain(text)) is not None:
        return number, None
    terms = _terms(_plain_marks(text))
    if len(terms) == 1:
        return terms[0]
    if len(terms) == 2:
        (large, large_unit), (small, small_unit) = terms
        if large_unit == "ft" and (small_unit == "in" or (small_unit is None and small < 12)):
            return 12 * large + small, "in"
        if large_unit == "m" and small_unit in ("cm", "mm"):
            return convert(large, "m", small_unit) + small, small_unit
    raise FieldError(
        f"""{quoted(text)} is not a length; write it like 862.5, 1.2 m, 27 3/4 or 3' 4-1/2\""""
    )


def _plain_marks(text: str) -> str:
    # The space comes first, or normalising would turn 27¾ into 273/4.
    text = _SMALL_FRACTION.sub(r" \g<0>", text.translate(_MARKS))
    if re.search(r"[⁰¹²³⁴-⁹](?![⁰¹²³⁴-⁹]*/)", text):
        return ""  # a power or an area
    text = unicodedata.normalize("NFKC", text).translate(_MARKS).replace("''", '"')
    return without_grouping(" ".join(text.lower().split()))


def _terms(text: str) -> list[tuple[Fraction, str | None]]:
    """Split text into numbers with their units; return nothing unless all of it makes sense."""
    terms = []
    position = 0
    while position < len(text):
        match = _TERM.match(text, position)
        if match is None:
            return []
        number, unit = parse_plain(match["number"].strip()), unit_named(match["unit"])
        if number is None or (match["unit"] and unit is None):
            return []
        terms.append((number, unit))
        position = match.end()
    return terms


def show_length(value: Fraction, units: str) -> str:
    """Show a length to a person, with its unit. Feet come with inches."""
    return feet_and_inches(value) if units == "ft" else f"{format_length(value, units)} {units}"


def show_range(least: Fraction, most: Fraction, units: str) -> str:
    """Return "450 to 1200 mm", or the one length if both are the same."""
    if least == most:
        return show_length(most, units)
    start = feet_and_inches(least) if units == "ft" else format_length(least, units)
    return f"{start} to {show_length(most, units)}"


def feet_and_inches(feet: Fraction) -> str:
    """Show a length in feet as a tape has it, and as `parse_length` reads it: 3' 4-1/2"."""
    if feet < 0:
        return "-" + feet_and_inches(-feet)
    total = feet * INCHES_PER_FOOT
    if format_length(total, "in").startswith("~"):
        return "~" + feet_and_inches(round(total, _ROUNDED_PLACES["in"]) / INCHES_PER_FOOT)
    whole_feet, rest = divmod(total, INCHES_PER_FOOT)
    inches = format_length(rest, "in").replace(" ", "-")
    if not whole_feet:
        return f'{inches}"'
    if not rest:
        return f"{whole_feet}'"
    if rest < 1 and "/" in inches:
        inches = f"0-{inches}"  # or it could be taken for a part of a foot
    return f"{whole_feet}' {inches}\""


def format_length(value: Fraction, units: str) -> str:
    """Show a length as a bare number: "27 3/4" in inches, "862.5" in millimetres.

    A length that has no exact short form is rounded and says so: "~3.937".
    """
    numerator, bottom = value.as_integer_ratio()  # integers are many times quicker than fractions
    if numerator < 0:
        return "-" + format_length(-value, units)
    whole, top = divmod(numerator, bottom)
    if top == 0:
        return str(whole)
    # Halves, thirds and their like are on a tape or a scale; fifths come from decimals.
    if units in IMPERIAL and (3 * _FINEST_TAPE_MARK) % bottom == 0:
        return f"{whole} {top}/{bottom}" if whole else f"{top}/{bottom}"
    for places in range(1, bottom.bit_length()):
        if 10**places % bottom == 0:
            return _decimal(numerator * 10**places // bottom, places)
    places = _ROUNDED_PLACES[units]
    return "~" + _decimal(round(value * 10**places), places)


def _decimal(digits: int, places: int) -> str:
    whole, decimals = divmod(digits, 10**places)
    return f"{whole}.{decimals:0{places}}".rstrip("0").rstrip(".")


def json_number(value: Fraction) -> int | float | str:
    """Return a number where its decimal is exact, else text such as "500/127"."""
    if value.denominator == 1:
        return int(value)
    return float(value) if Fraction(repr(float(value))) == value else str(value)


def plain_number(value: Fraction) -> int | float:
    """Return an int where the value is whole, else the nearest float."""
    return int(value) if value.denominator == 1 else float(value)
