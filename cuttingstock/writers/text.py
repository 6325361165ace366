"""Users' text made safe to show, and plain numbers."""

import re
from decimal import Decimal
from fractions import Fraction

# Controls, line separators, overrides of the writing direction, lone surrogates, non-characters.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Return the text on one line, with each control character spelled out as in Python."""
    return _UNSAFE.sub(_spell_out, text)


def _spell_out(match: re.Match[str]) -> str:
    character = match.group()
    return " " if character in "\t\n\r" else character.encode("unicode_escape").decode()


def describe(*parts: str | None) -> str:
    """Join a name and a material, whichever are there."""
    return ", ".join(printable(part) for part in dict.fromkeys(parts) if part)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def decimal_text(value: float | Fraction) -> str:
    """Return a number without an exponent or a needless ".0"."""
    numerator, denominator = value.as_integer_ratio()
    if denominator == 1:
        return str(numerator)
    return format(Decimal(repr(numerator / denominator)), "f")
