"""DSTV (.nc, .nc1): a steel part in each file, with a header that is read by position."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

from cuttingstock.errors import FieldError, OrderError, quoted
from cuttingstock.readers.sources import Source
from cuttingstock.readers.trades.dstv_ends import CODES, PLATE, Outline, Shape, read_ends
from cuttingstock.readers.trades.parts import Part, Section, joined
from cuttingstock.values import fields
from cuttingstock.values.lengths import convert, format_length
from cuttingstock.values.numerals import exact_number
from cuttingstock.values.saw import SQUARE, Angles

_T = TypeVar("_T")

_ANGLES = ("web start angle", "web end angle", "flange start angle", "flange end angle")
_OTHER_NUMBERS = ("flange thickness", "web thickness", "radius", "weight", "paint area")
_FIELDS = (
    *("order", "drawing", "phase", "piece mark", "grade", "quantity", "profile", "profile code"),
    *("length", "height", "flange width", *_OTHER_NUMBERS, *_ANGLES),
)
_TEXT_LINES = 4  # these close the header, but some exporters write none
_HEAVIEST = 10_000  # kg/m; no section comes near it
_NOTHING = ("", "-", "NA", "N/A")

_BLOCK = re.compile(r"ST|EN|BO|SI|AK|IK|PU|KO|SC|TO|UE|PR|KA|IN|[EBSAIPK]\d", re.I)
_NUMBER = r"[-+]?(?:\d{1,9}(?:[.,]\d{0,30})?|[.,]\d{1,30})(?:e[-+]?\d\d?)?"
_IS_NUMBER = re.compile(_NUMBER, re.I | re.ASCII)
_DECIMAL_COMMA = re.compile(r"\d+,(?:\d\d?|0\d\d)")  # what follows is too short for a saw length
_POINT = re.compile(
    rf"([vouh]?)\s*+((?>{_NUMBER}))(?:\s*+[a-z]\s*+|\s++)((?>{_NUMBER}))\s*+([tw]?)",
    re.I | re.ASCII,
)


_Line = tuple[int, str]  # its number and its text


class _Header:
    def __init__(self, label: str, lines: list[_Line]) -> None:
        self._label = label
        self._lines = lines
        self._written = [text for _, text in lines]
        texts = ("" if text.upper() in _NOTHING else text for text in self._written)
        self.texts = dict(zip(_FIELDS, texts, strict=False))
        self._check_code()
        self._check_line_count()

    def place(self, field: str) -> str:
        return f"{self._label}, line {self._lines[_FIELDS.index(field)][0]}"

    def read(self, parse: Callable[[str], _T], field: str, default: str = "") -> _T:
        text = self.texts[field] or default
        try:
            return parse(text)
        except FieldError as error:
            reason = error if text else "is missing"
            raise OrderError(f"{self.place(field)}: {field}: {reason}") from None

    def size(self, field: str) -> Fraction:
        return self.read(_size, field, "0")

    def angle(self, field: str) -> Fraction:
        return self.read(_thousandths, field, "0")

    def _check_code(self) -> None:
        """With a line too few or too many, every later field would be read as another."""
        written, wanted = self._written, _FIELDS.index("profile code")
        if len(written) <= wanted or written[wanted].upper() in CODES:
            return
        shifts = (at - wanted for at, text in enumerate(written) if text.upper() in CODES)
        shift = min(shifts, key=abs, default=0)
        fault = f"{abs(shift)} too {'few' if shift < 0 else 'many'}"
        advice = f"; the lines between ST and the code are {fault}, so export the part again"
        raise OrderError(
            f"{self.place('profile code')}: profile code: {quoted(written[wanted])} is "
            f"none of {', '.join(CODES)}{advice if shift else ''}"
        )

    def _check_line_count(self) -> None:
        if len(self.texts) < len(_FIELDS):
            place = f"{self._label}, line {self._lines[-1][0]}" if self._lines else self._label
            raise OrderError(f"{place}: {_FIELDS[len(self.texts)]}: is missing; the file ends here")
        *others, last = (self.texts[field] for field in _ANGLES)
        closing = self._written[len(_FIELDS) :]
        # An empty last angle is a line of text that has moved up, unless others are empty too.
        if not last and (
            all(others) or len(closing) < _TEXT_LINES or any(map(_BLOCK.fullmatch, closing))
        ):
            reason = "is missing; the header has too few lines, so export the part again"
            raise OrderError(f"{self.place(_ANGLES[-1])}: {_ANGLES[-1]}: {reason}")
        for field in _OTHER_NUMBERS:
            self.read(_decimal, field, "0")


def read_dstv(source: Source, text: str) -> Iterator[Part]:
    """Read a file's part, or each of those that were joined into one file."""
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    lines = [line for line in stripped if line[1][:2] != "**"]
    while lines and not lines[-1][1]:
        lines.pop()
    if not lines:
        raise OrderError(f"{source.label}: is empty; a DSTV part opens with ST")
    at = 0
    while at < len(lines):
        number, line = lines[at]
        at += 1
        if line.upper() == "ST":
            header = _Header(source.label, lines[at : at + len(_FIELDS) + _TEXT_LINES])
            outline, at = _read_blocks(source.label, lines, at + len(_FIELDS))
            yield _part(source, header, outline)
        elif line:
            raise OrderError(
                f"{source.label}, line {number}: a DSTV part opens with ST, not {quoted(line)}"
            )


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
        number = lines[-1][0]
    raise OrderError(f"{label}, line {number}: EN is missing, so the part may have been cut short")


def _part(source: Source, header: _Header, outline: Outline) -> Part:
    code = header.texts["profile code"].upper()
    length = header.read(_length, "length")
    web_start, web_end, flange_start, flange_end = map(header.angle, _ANGLES)
    shape = Shape(
        *(code, length, header.size("height"), header.size("flange width")),
        *(_signed(web_start, web_end), _signed(flange_start, flange_end), outline),
    )
    ends = read_ends(shape)
    stem = source.name.replace("\\", "/").rpartition("/")[2].rsplit(".", 1)[0]
    mark = header.texts["piece mark"] or stem
    profile = _profile(header, shape)
    walls = header.size("web thickness"), header.size("flange thickness")
    return Part(
        source,
        header.place("piece mark"),
        mark,
        key=("DSTV", header.texts["order"], mark),
        material=joined(profile, header.texts["grade"]),
        length=ends.length,
        quantity=header.read(_quantity, "quantity"),
        alias=stem,
        words=(stem, code, profile, header.texts["profile"]),
        left_out="plate or flat bar" if code == PLATE else None,
        angles=ends.angles,
        plane=ends.plane,
        remarks=ends.remarks,
        section=Section(profile, header.texts["grade"], shape.height, shape.width, *walls),
        weight=_weight(header, shape),
    )


def _weight(header: _Header, shape: Shape) -> Fraction | None:
    """That of a plate or a flat bar is stated for a square metre."""
    weight = header.read(_thousandths, "weight", "0")
    if shape.code == PLATE:
        weight = round(weight * convert(shape.height, "mm", "m"), 3)
    return weight if 0 < weight < _HEAVIEST else None


def _signed(start: Fraction, end: Fraction) -> Angles:
    """DSTV counts both angles the same way round, and an order each from its own end."""
    return (-start, end) if start or end else SQUARE


def _decimal(text: str) -> str:
    if not _IS_NUMBER.fullmatch(text):
        raise FieldError(f"{quoted(text)} is not a number")
    return text.replace(",", ".")


# The thousands of parts of one job have few sizes, angles and quantities between them.
@lru_cache(maxsize=1024)
def _size(text: str) -> Fraction:
    return exact_number(_decimal(text))


@lru_cache(maxsize=1024)
def _thousandths(text: str) -> Fraction:
    return round(Fraction(_decimal(text)), 3)


@lru_cache(maxsize=1024)
def _quantity(text: str) -> int:
    return fields.count(text)


def _length(text: str) -> Fraction:
    """Of `length,saw length`, take the larger: exporters swap them."""
    if _DECIMAL_COMMA.fullmatch(text):
        text = text.replace(",", ".")
    lengths = [each.strip() for each in text.split(",") if each]
    if not 1 <= len(lengths) <= 2 or not all(map(_IS_NUMBER.fullmatch, lengths)):
        raise FieldError(f"{quoted(text)} is not a length such as 2259.98")
    return fields.positive(max(map(Fraction, lengths)))


def _profile(header: _Header, shape: Shape) -> str:
    """Add the sizes that a name such as "PIPE" or "PL 10" leaves open."""
    name = header.texts["profile"] or shape.code
    numbers = re.findall(r"\d[\d.,/]*", name)
    if len(numbers) >= (2 if shape.code == PLATE else 1):
        return name
    sizes = [shape.height, *(() if shape.code == PLATE else [shape.width])]
    sizes.append(header.size("web thickness"))
    return f"{name} ({'x'.join(format_length(size, 'mm') for size in sizes if size)})"
