"""What each field of an order may hold. Each check returns the value in its stored form."""

import unicodedata
from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from cuttingstock.errors import FieldError, quoted, suggestion
from cuttingstock.values.limits import MAX_NAME_LENGTH, MAX_NOTES, MAX_QUANTITY
from cuttingstock.values.numerals import exact_number
from cuttingstock.values.saw import SQUARE, STEEPEST, TURNS, Angles, Trim

Check = Callable[[Any], object]

_SWITCHES = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "off", "0"), False
)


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


def angles(value: object) -> Angles:
    if value is SQUARE:
        return SQUARE
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise FieldError("must be the angles at both ends, such as [45, 45] or [0, 30]")
    pair = angle(value[0]), angle(value[1])
    return pair if any(pair) else SQUARE


def angle(value: object) -> Fraction:
    """Degrees from square, with or without their sign °."""
    if not isinstance(value, str | Real | Decimal) or isinstance(value, bool):
        raise FieldError(f"must be numbers of degrees, not {quoted(value)}")
    text = str(value).strip().rstrip("°º ")
    is_negative = text.startswith(("-", "−"))
    degrees = exact_number(text[1:] if is_negative else text)
    if degrees > STEEPEST:
        raise FieldError(
            f"{text}° is not between -{STEEPEST}° and {STEEPEST}°; "
            "angles count from square, so a square end is 0, not 90"
        )
    return -degrees if is_negative else degrees


def turns(value: object) -> str:
    if not isinstance(value, str) or value.strip().lower() not in TURNS:
        raise FieldError(f"must be one of {', '.join(TURNS)}, not {quoted(value)}")
    return value.strip().lower()


def trim(value: object) -> Trim:
    """One length for both ends, or a pair."""
    start, end = value if isinstance(value, list | tuple) and len(value) == 2 else (value, value)
    return Trim(exact_number(start), exact_number(end))


def notes(value: object) -> tuple[str, ...]:
    lines = [value] if isinstance(value, str) else value
    if not isinstance(lines, list | tuple):
        raise FieldError(f"must be a list of sentences, not {quoted(value)}")
    if len(lines) > MAX_NOTES:
        raise FieldError(f"has {len(lines):,} entries; the limit is {MAX_NOTES:,}")
    return tuple(filter(None, map(label, lines)))


def listed(rows: object, limit: int) -> tuple[object, ...]:
    if not isinstance(rows, list | tuple):
        raise FieldError(f"must be a list such as [{{length: 1200}}], not {quoted(rows)}")
    if len(rows) > limit:
        raise FieldError(f"has {len(rows):,} rows; the limit is {limit:,}, so split the order")
    return tuple(rows)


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
