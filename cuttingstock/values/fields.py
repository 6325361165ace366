"""What each field of an order may hold. Each check returns the value in its stored form."""

import math
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from numbers import Integral
from typing import Any

from cuttingstock.errors import FieldError, quoted, suggestion
from cuttingstock.values.limits import MAX_DIGITS, MAX_NAME_LENGTH, MAX_QUANTITY, MAX_STEPS
from cuttingstock.values.numerals import exact_number

Check = Callable[[Any], object]

_SWITCHES = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "off", "0"), False
)
# Past this denominator no bounded numbers are within MAX_STEPS, so there is no need to go on.
_HOPELESS_DENOMINATOR = MAX_STEPS * 10 ** (2 * MAX_DIGITS)


def positive(value: object) -> Fraction:
    number = exact_number(value)
    if not number:
        raise FieldError("must be more than 0")
    return number


def count(value: object) -> int:
    if type(value) is int and 0 <= value <= MAX_QUANTITY:
        return value
    if value is None:
        raise FieldError("is empty; write a whole number")
    number = exact_number(value)
    if number.denominator != 1:
        raise FieldError(f"must be a whole number, not {float(number)}")
    if number > MAX_QUANTITY:
        raise FieldError(f"is {int(number):,}; the limit is {MAX_QUANTITY:,}")
    return int(number)


def positive_count(value: object) -> int:
    number = count(value)
    if not number:
        raise FieldError("must be at least 1; leave it out for no limit")
    return number


def switch(value: object) -> bool:
    if isinstance(value, Integral):
        if value in (0, 1):
            return bool(value)
    elif (word := str(value).strip().lower()) in _SWITCHES:  # numpy's booleans too
        return _SWITCHES[word]
    raise FieldError(f"must be true or false, not {quoted(value)}")


def label(value: object) -> str | None:
    """A name or a material. A number stands for its digits."""
    if isinstance(value, Integral | float) and not isinstance(value, bool):
        exact_number(abs(value))
    elif not isinstance(value, str):
        raise FieldError(f"must be text, not {quoted(value)}")
    text = str(value)
    if len(text) > MAX_NAME_LENGTH:
        raise FieldError(f"has {len(text):,} characters; the limit is {MAX_NAME_LENGTH:,}")
    if not text.isascii() and any("\ud800" <= c <= "\udfff" for c in text):
        raise FieldError(f"{quoted(text)} is not valid Unicode; type it again")
    # One spelling for accents, or a material typed on a Mac would differ from the same on Windows.
    return unicodedata.normalize("NFC", text) or None


def normalise(record: object, required: Mapping[str, Check], optional: Mapping[str, Check]) -> None:
    """Check the fields of a frozen dataclass as it is built. Optional ones may be None."""
    values = vars(record)
    key = ""
    try:
        for key, check in required.items():
            values[key] = check(values[key])
        for key, check in optional.items():
            if values[key] is not None:
                values[key] = check(values[key])
    except FieldError as error:
        raise error.under(key) from None


def mapping(value: object, known: Collection[str], example: str) -> dict[str, Any]:
    """Return a copy of a mapping, all of whose keys must be known."""
    if not isinstance(value, dict | Mapping):
        raise FieldError(f"must be a mapping such as {example}, not {quoted(value)}")
    for key in value:
        if key not in known:
            raise FieldError(f"unknown key; {_advice(key, known)}", (_key_text(key),))
    return dict(value)


def _key_text(key: object) -> str:
    return key if isinstance(key, str) else quoted(key)


def _advice(key: object, known: Collection[str]) -> str:
    text = _key_text(key)
    if text[:1].isdigit():
        return "a comma inside { } ends the value, so write numbers like 1200.5"
    if text.partition(":")[0] in known:
        return "put a space after the colon"
    return suggestion(text, known)


def within_steps(values: Iterable[Fraction], largest: Fraction) -> bool:
    """Whether `largest` is at most MAX_STEPS times the grain that the values share."""
    top, bottom = 0, 1
    for numerator, denominator in {value.as_integer_ratio() for value in values}:
        top, bottom = math.gcd(top, numerator), math.lcm(bottom, denominator)
        if bottom > _HOPELESS_DENOMINATOR:
            return False
    return largest * bottom <= MAX_STEPS * top
