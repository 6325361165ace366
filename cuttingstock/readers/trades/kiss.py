"""KISS (.kss): a steel job's bill of materials, with commas between fields and no quoting."""

import re
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.sources import Source
from cuttingstock.readers.spellings import spelling_key
from cuttingstock.readers.trades.parts import Part, Remark, joined, read_field
from cuttingstock.values import fields
from cuttingstock.values.lengths import convert, format_length

_NO_BARS = {
    **dict.fromkeys(("PL", "CP", "AR", "PV", "T1", "UM", "BPL", "SHT", "PLT", "PLATE"), "plate"),
    **dict.fromkeys(("GR", "GRTG", "GRATING"), "grating"),
    **dict.fromkeys(("HS", "MB", "AB", "WA", "WS"), "bolts or other hardware"),
}
# These are always sawn. Under other codes, shops also list what they buy, with no length.
_SECTIONS = ("W", "S", "M", "HP", "C", "MC", "L", "WT", "ST", "MT", "HSS", "TS", "PI", "PIPE")
_BAR_GRADE = re.compile(r"\b(?:ROUND|SQUARE) BAR\b", re.I)  # SDS/2 lists rods among the bolts
_METRIC_FIELD = 6  # of the H line
_TAPE_MARKS = 32  # to an inch; nearly all lengths are whole sixteenths
_ROUNDING = Fraction(1, 20)  # mm: some exporters write one decimal only
_OFF_THE_TAPE = "These lengths are no sixteenths of an inch, and are planned as the file has them"


class _Detail(NamedTuple):
    """The fields of a D line, after the D."""

    drawing: str
    revision: str
    assembly: str
    mark: str
    quantity: str
    shape: str
    size: str
    grade: str
    length: str
    finish: str = ""


def read_kiss(source: Source, text: str) -> Iterator[Part]:
    part = None
    job, is_imperial = "", False
    for number, line in enumerate(text.split("\n"), 1):
        kind, *cells = (cell.strip() for cell in line.split(","))
        if kind.upper() == "H":
            # A comma in the job's name moves the flag to the right.
            flags = [cell.upper() for cell in cells[_METRIC_FIELD - 1 :]]
            is_imperial = next((flag for flag in flags if flag in ("T", "F")), "T") == "F"
            job = cells[0] if cells else ""
        elif kind.upper() == "D":
            part = _part(source, number, job, cells)
            yield _in_inches(part) if is_imperial else part
        elif re.match(r'"?D[";\t]', kind, re.I):
            raise OrderError(
                f"{source.label}, line {number}: KISS has commas between its fields, and no quotes"
            )
    if part is None:
        raise OrderError(f"{source.label}: has no parts; in KISS, their lines open with D")


def _part(source: Source, line: int, job: str, cells: list[str]) -> Part:
    place = f"{source.label}, line {line}"
    if len(cells) <= _Detail._fields.index("length"):
        raise OrderError(f"{place}: {_Detail._fields[len(cells)]}: is missing; the line ends here")
    detail = _Detail(*cells[: len(_Detail._fields)])
    shape = detail.shape.upper()
    left_out = _NO_BARS.get(shape)
    if shape == "HS" and _BAR_GRADE.search(detail.grade):
        # As with a bolt, the size is the diameter times the length.
        left_out, detail = None, detail._replace(size=re.split("[xX]", detail.size)[0])
    says_shape = re.match(rf"{re.escape(shape)}\s*[\d.]", detail.size.upper())
    profile = detail.size if says_shape else joined(shape, detail.size)
    mark = detail.mark or (profile if shape in _NO_BARS else detail.assembly)
    key = ("KISS", job, detail.assembly, spelling_key(mark))
    part = Part(source, place, mark, key, joined(profile, detail.grade), line=line)
    part.words, part.left_out = (shape, profile), left_out
    if part.left_out:
        with suppress(OrderError):  # it matters only if the part is asked for
            _measure(part, detail)
    elif shape not in _SECTIONS and re.fullmatch(r"[0.]*", detail.length):
        part.left_out = "it has no length"
    else:
        read_field(str, profile, place, "shape")
        _measure(part, detail)
    return part


def _measure(part: Part, detail: _Detail) -> None:
    part.quantity = read_field(fields.count, detail.quantity, part.place, "quantity")
    if detail.length.isdigit() and re.fullmatch(r"\d\d", detail.finish):
        both = quoted(f"{detail.length},{detail.finish}")
        raise OrderError(f"{part.place}: length: {both} seems to have a decimal comma; use a point")
    part.length = read_field(fields.positive, detail.length, part.place, "length")


def _in_inches(part: Part) -> Part:
    """Undo the exporter's rounding to millimetres."""
    millimetres, inches = part.length, convert(part.length, "mm", "in")
    on_tape = Fraction(round(inches * _TAPE_MARKS), _TAPE_MARKS)
    part.unit = "in"
    if on_tape and abs(convert(on_tape, "in", "mm") - millimetres) <= _ROUNDING:
        part.length = on_tape
    else:
        nearest = format_length(Fraction(round(inches * 16), 16), "in")
        part.length, part.remarks = inches, (Remark(_OFF_THE_TAPE, f"about {nearest} in"),)
    return part
