"""DSTV (.nc, .nc1): a steel part in each file, with a header that is read by position."""

import re
from fractions import Fraction
from pathlib import PureWindowsPath
from typing import NamedTuple

from cuttingstock.errors import FieldError, OrderError, quoted
from cuttingstock.readers.sources import Source
from cuttingstock.readers.trades.dstv_ends import CODES, PLATE, Outline, Shape, read_ends
from cuttingstock.readers.trades.parts import Part, joined, read_field
from cuttingstock.values import fields
from cuttingstock.values.lengths import format_length
from cuttingstock.values.numerals import exact_number

_ANGLES = ("web start angle", "web end angle", "flange start angle", "flange end angle")
_UNUSED_NUMBERS = ("flange thickness", "web thickness", "radius", "weight", "paint area")
_FIELDS = (
    *("order", "drawing", "phase", "piece mark", "grade", "quantity", "profile", "profile code"),
    *("length", "height", "flange width", *_UNUSED_NUMBERS, *_ANGLES),
)
_TEXT_LINES = 4  # these close the header, but some exporters write none
_NOTHING = ("", "-", "NA", "N/A")

_BLOCK = re.compile(r"ST|EN|BO|SI|AK|IK|PU|KO|SC|TO|UE|PR|KA|IN|[EBSAIPK]\d", re.I)
_NUMBER = r"[-+]?(?:\d{1,9}(?:[.,]\d{0,30})?|[.,]\d{1,30})(?:e[-+]?\d\d?)?"
_IS_NUMBER = re.compile(_NUMBER, re.I | re.ASCII)
_POINT = re.compile(
    rf"([vouh]?)\s*+((?>{_NUMBER}))(?:\s*+[a-z]\s*+|\s++)((?>{_NUMBER}))\s*+([tw]?)",
    re.I | re.ASCII,
)


class _Line(NamedTuple):
    number: int
    text: str


class _Header:
    def __init__(self, label: str, lines: list[_Line]) -> None:
        self._label = label
        self._lines = dict(zip(_FIELDS, lines, strict=False))
        self._check_layout(lines)

    def place(self, field: str) -> str:
        return f"{self._label}, line {self._lines[field].number}"

    def text(self, field: str) -> str:
        text = self._lines[field].text
        return "" if text.upper() in _NOTHING else text

    def number(self, field: str) -> str:
        """Return a number's text, with a decimal point."""
        text = self.text(field) or "0"
        if not _IS_NUMBER.fullmatch(text):
            raise OrderError(f"{self.place(field)}: {field}: {quoted(text)} is not a number")
        return text.replace(",", ".")

    def size(self, field: str) -> Fraction:
        return read_field(exact_number, self.number(field), self.place(field), field)

    def angle(self, field: str) -> Fraction:
        degrees = self.number(field)
        return round(Fraction(degrees), 3) if float(degrees) else Fraction(0)

    def _check_layout(self, lines: list[_Line]) -> None:
        """With a line too few or too many, every later field would be read as another."""
        codes = [at for at, line in enumerate(lines[: len(_FIELDS)]) if line.text.upper() in CODES]
        wanted = _FIELDS.index("profile code")
        if len(lines) > wanted and wanted not in codes:
            shift = min((at - wanted for at in codes), key=abs, default=0)
            fault = f"{abs(shift)} too {'few' if shift < 0 else 'many'}"
            advice = f"the lines between ST and the code are {fault}, so export the part again"
            raise OrderError(
                f"{self.place('profile code')}: profile code: {quoted(lines[wanted].text)} is "
                f"none of {', '.join(CODES)}" + (f"; {advice}" if shift else "")
            )
        if len(lines) < len(_FIELDS):
            place = f"{self._label}, line {lines[-1].number}" if lines else self._label
            raise OrderError(f"{place}: {_FIELDS[len(lines)]}: is missing; the file ends here")
        texts = lines[len(_FIELDS) : len(_FIELDS) + _TEXT_LINES]
        is_whole = len(texts) == _TEXT_LINES and not any(_BLOCK.fullmatch(t.text) for t in texts)
        last = _FIELDS[-1]
        # An empty last angle is a line of text that has moved up, unless no angle is written.
        if not self.text(last) and (not is_whole or all(map(self.text, _ANGLES[:-1]))):
            reason = "is missing; the header has too few lines, so export the part again"
            raise OrderError(f"{self.place(last)}: {last}: {reason}")
        for field in _UNUSED_NUMBERS:
            self.number(field)


def read_dstv(source: Source, text: str) -> list[Part]:
    """Read a file's part, or each of those that were joined into one file."""
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    lines = [_Line(number, line) for number, line in stripped if not line.startswith("**")]
    while lines and not lines[-1].text:
        lines.pop()
    parts = []
    at = 0
    while at < len(lines):
        number, line = lines[at]
        at += 1
        if line.upper() == "ST":
            header = _Header(source.label, lines[at : at + len(_FIELDS) + _TEXT_LINES])
            outline, at = _read_blocks(source.label, lines, at + len(_FIELDS))
            parts.append(_part(source, header, outline))
        elif line:
            raise OrderError(
                f"{source.label}, line {number}: a DSTV part opens with ST, not {quoted(line)}"
            )
    if not parts:
        raise OrderError(f"{source.label}: is empty; a DSTV part opens with ST")
    return parts


def _read_blocks(label: str, lines: list[_Line], start: int) -> tuple[Outline, int]:
    """Return the outer contours of each face, and the index of the line after EN."""
    outline: Outline = {}
    block, face = "", "v"
    points: list[tuple[float, float]] = []
    for at in range(start, len(lines)):
        number, text = lines[at]
        if len(text) == 2 and text[0].isalpha():
            block, points = text.upper(), []
            if block == "EN":
                return outline, at + 1
            if block == "ST":
                break
        elif block == "AK" and text:
            if not (point := _POINT.match(text)):
                raise OrderError(f"{label}, line {number}: outline: {quoted(text)} is no point")
            named, x, y, notch = point.groups()
            if notch:  # says how a corner is rounded, and is not on the contour
                continue
            if not points or (named and named.lower() != face):
                face, points = named.lower() or face, []
                outline.setdefault(face, []).append(points)
            points.append((float(x.replace(",", ".")), float(y.replace(",", "."))))
    else:
        number = lines[-1].number
    raise OrderError(f"{label}, line {number}: EN is missing, so the part may have been cut short")


def _part(source: Source, header: _Header, outline: Outline) -> Part:
    code = header.text("profile code").upper()
    length = read_field(_length, header.text("length"), header.place("length"), "length")
    web_start, web_end, flange_start, flange_end = map(header.angle, _ANGLES)
    shape = Shape(
        *(code, length, header.size("height"), header.size("flange width")),
        *((-web_start, web_end), (-flange_start, flange_end), outline),
    )
    ends = read_ends(shape)
    stem = PureWindowsPath(source.name).stem  # either slash may part an upload's folders
    mark = header.text("piece mark") or stem
    profile = _profile(header, shape)
    return Part(
        source,
        header.place("piece mark"),
        mark,
        key=("DSTV", header.text("order"), mark),
        material=joined(profile, header.text("grade")),
        length=ends.length,
        quantity=read_field(
            fields.count, header.text("quantity"), header.place("quantity"), "quantity"
        ),
        alias=stem,
        words=(stem, code, profile, header.text("profile")),
        left_out="plate or flat bar" if code == PLATE else None,
        angles=ends.angles,
        plane=ends.plane,
        remarks=ends.remarks,
    )


def _length(text: str) -> Fraction:
    """Of `length,saw length`, take the larger: exporters swap them."""
    if re.fullmatch(r"\d+,(?:\d\d?|0\d\d)", text):  # too short for a saw length, so decimals
        text = text.replace(",", ".")
    lengths = [each for each in re.split(r"\s*,\s*", text) if each]
    if not 1 <= len(lengths) <= 2 or not all(map(_IS_NUMBER.fullmatch, lengths)):
        raise FieldError(f"{quoted(text)} is not a length such as 2259.98")
    return fields.positive(max(map(exact_number, lengths)))


def _profile(header: _Header, shape: Shape) -> str:
    """Add the sizes that a name such as "PIPE" or "PL 10" leaves open."""
    name = header.text("profile") or shape.code
    numbers = re.findall(r"\d[\d.,/]*", name)
    if len(numbers) >= (2 if shape.code == PLATE else 1):
        return name
    sizes = [shape.height, *(() if shape.code == PLATE else [shape.width])]
    sizes.append(header.size("web thickness"))
    return f"{name} ({'x'.join(format_length(size, 'mm') for size in sizes if size)})"
