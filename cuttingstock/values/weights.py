"""What a material weighs. A weight is held in kilograms a metre, whatever the order's units."""

import re
from fractions import Fraction
from string import ascii_letters

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values.lengths import IMPERIAL, convert, json_number, unit_named
from cuttingstock.values.numerals import exact_number

_POUND = Fraction("0.45359237")
KILOGRAMS = {"kg": Fraction(1), "t": Fraction(1000), "lb": _POUND, "cwt": 100 * _POUND}
_SPELLINGS = {"kgs": "kg", "tonne": "t", "lbs": "lb"}  # not "ton", which may be any of three
_POUNDS_A_FOOT = _POUND / convert(Fraction(1), "ft", "m")


def mass_unit_named(word: str) -> str | None:
    word = word.strip().casefold()
    return word if word in KILOGRAMS else _SPELLINGS.get(word)


def parse_weight(value: object, units: str) -> Fraction:
    """Read "22.4 kg/m" or "15 lb/ft". A bare number is the one that suits `units`."""
    if not isinstance(value, str) or not re.search(r"[^\W\d]{2}|/\s*[^\W\d]", value):
        return exact_number(value) * (_POUNDS_A_FOOT if units in IMPERIAL else 1)
    amount, _, per = value.rpartition("/")
    number = amount.rstrip(ascii_letters + " ")
    mass, length = mass_unit_named(amount[len(number) :]), unit_named(per)
    if not (mass and length):
        raise FieldError(f"{quoted(value)} is not a weight; write it like 22.4 kg/m or 15 lb/ft")
    return exact_number(number) * KILOGRAMS[mass] / convert(Fraction(1), length, "m")


def weight_text(weight: Fraction) -> str:
    """Return text that reads back exactly, in the unit that makes it shorter."""
    spellings = f"{json_number(weight)} kg/m", f"{json_number(weight / _POUNDS_A_FOOT)} lb/ft"
    return min(spellings, key=lambda text: (text.count("/"), len(text)))


def kilograms(weight: Fraction, length: Fraction, units: str) -> Fraction:
    return weight * convert(length, units, "m")
