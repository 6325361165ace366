"""The length of a bar by its shape, and what to cut where the header says otherwise."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.errors import quoted
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.trades.parts import Part, Remark
from cuttingstock.values.lengths import format_length

_SHAPE = re.compile(r"@G([^A-Z@]*+(?:@[^A-Z@]*+)*+)")
_FIELD = re.compile(r"([a-z])\s*+([-+]?\d{1,9}(?:[.,]\d{0,9})?)\s*")
_ROUNDING = 10  # mm: many programs round the header's length to this
_SHOWN_BARS = 3

FROM_LEGS = "These bars are planned at the sum of their legs"
_FROM_HEADER = "These bars are planned at the length in their header, which is not that of the legs"


class Legs(NamedTuple):
    length: Fraction
    bends: int

    def allowance(self, diameter: Fraction, mandrel: Fraction) -> Fraction:
        """Legs are measured outside the bends, and a header may run along the centre line."""
        return _ROUNDING + self.bends * (3 * diameter + mandrel / 2)


def read_legs(record: str) -> Legs | None:
    """Add up block G: straight legs, arcs of a radius and an angle, or steps in space."""
    shape = _SHAPE.search(record)
    fields = [_FIELD.fullmatch(text) for text in shape[1].split("@") if text] if shape else []
    legs: list[Fraction] = []
    radius, step = Fraction(0), []
    for field in fields:
        if field is None:
            return None
        letter, value = field[1], Fraction(field[2].replace(",", "."))
        if letter == "l":
            legs.append(abs(value))
        elif letter == "r":
            radius = value
        elif letter == "w" and radius:
            legs.append(Fraction(math.ceil(abs(radius * math.radians(value)))))
            radius = Fraction(0)
        elif letter in "xyz":
            step.append(value)
            if letter == "z":
                legs.append(Fraction(math.ceil(math.hypot(*step))))
                step = []
    return Legs(sum(legs, Fraction(0)), len(legs) - 1) if any(legs) else None


def settle_lengths(place: str, parts: Sequence[Part], options: TableOptions) -> None:
    """A bar that is cut too long can be trimmed, so only a header that is too short is asked."""
    choice = options.value("bar_lengths")
    disputed = [(part, part.legs) for part in parts if part.legs]
    short = [(part, legs) for part, legs in disputed if legs > part.length]
    if short and choice is None:
        examples = "; ".join(
            f"{quoted(part.mark)} in {part.place} has {_mm(part.length)} and {_mm(legs)}"
            for part, legs in short[:_SHOWN_BARS]
        )
        options.findings.ask(
            place,
            f"The header of {len(short):,} {'bar' if len(short) == 1 else 'bars'} is shorter than "
            f"the legs add up to: {examples}. Which length is to be cut?",
            [
                options.answer("That of the legs", "bar_lengths", "legs"),
                options.answer("That in the header", "bar_lengths", "header"),
            ],
        )
    for part, legs in disputed:
        if choice == "legs":
            part.remarks += (Remark(FROM_LEGS, f"the header has {_mm(part.length)}"),)
            part.length = legs
        else:
            part.remarks += (Remark(_FROM_HEADER, f"the legs have {_mm(legs)}"),)


def _mm(length: Fraction) -> str:
    return f"{format_length(length, 'mm')} mm"
