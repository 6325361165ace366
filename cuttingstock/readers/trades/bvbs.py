"""BVBS (.abs): a record for each mark of reinforcement, whose fields are found by their letter."""

import re
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.sources import Source
from cuttingstock.readers.trades.bvbs_legs import FROM_LEGS, Legs, read_legs
from cuttingstock.readers.trades.parts import Part, Remark, joined, read_field
from cuttingstock.values import fields
from cuttingstock.values.lengths import format_length

_NO_BARS = {"BFWE": "a spiral", "BFMA": "mesh", "BFGT": "a lattice girder", "BFAU": "a spacer"}
_KINDS = ("BF2D", "BF3D", *_NO_BARS)
_NEXT_RECORD = re.compile(rf"(?<=@)\s*+(?=(?:{'|'.join(_KINDS)})@)")
_CHECKSUM = re.compile(r"(.*@C)([0-9]{1,3})@?")
_BEND = re.compile(r"@G.*@(?:w[-+]?[0.]*[1-9]|r[0-9])")
_NONZERO = re.compile(r"[1-9]")
_NOTHING = re.compile(r"[0.,]*")

_LONGEST_BAR = 30_000  # mm: no mill rolls longer ones, so this much is a total to cut on site
_USUAL_MANDREL = 4  # diameters
_ENCODINGS = ("cp1252", "utf-8", "cp1250", "cp1251")  # in which a checksum may have been made
_LISTED_LINES = 10


def read_bvbs(source: Source, text: str, findings: Findings) -> Iterator[Part]:
    if not text.strip():
        raise OrderError(f"{source.label}: is empty; a BVBS record opens with BF2D@")
    edited = []
    has_bends = False
    for number, line in enumerate(text.split("\n"), 1):
        for record in filter(None, _NEXT_RECORD.split(line.strip())):
            yield (part := _part(source, number, record))
            has_bends = has_bends or (not part.left_out and part.is_bent)
            if not _has_its_checksum(record):
                edited.append(str(number))
    if edited:
        lines = ", ".join(edited[:_LISTED_LINES]) + (" and more" if edited[_LISTED_LINES:] else "")
        findings.notify(
            f"{source.label}, {'lines' if edited[1:] else 'line'} {lines}: the checksum is wrong "
            "or missing, as after an edit by hand; read as written"
        )
    if has_bends:
        fact = "bars are planned at their stated length, which is measured outside the bends"
        findings.notify(f"{source.label}: bent {fact}")
        findings.note(f"Bent {fact}, and so is a little more than they need.")


def _part(source: Source, line: int, record: str) -> Part:
    place = f"{source.label}, line {line}"
    kind = record.partition("@")[0].upper()
    if kind not in _KINDS:
        raise OrderError(
            f"{place}: a BVBS record opens with {', '.join(_KINDS)}, not {quoted(record)}"
        )
    header = _header(record, place)
    job, drawing, mark = (header.get(letter, "") for letter in "jrp")
    part = Part(source, place, mark, ("BVBS", job, drawing, mark), line=line, words=(kind,))
    part.alias = f"{drawing}/{mark}" if drawing else mark
    part.left_out, part.is_bent = _NO_BARS.get(kind), kind == "BFWE" or _is_bent(record)
    if kind == "BFWE":  # may be asked for, since it is wound from one length
        with suppress(OrderError):
            _measure(part, header, None)
    elif not part.left_out:
        _measure(part, header, read_legs(record))
        if _NONZERO.search(header.get("t", "")):
            part.left_out, part.legs = "a staggered set, whose bars differ in length", None
        elif part.length > _LONGEST_BAR:
            part.left_out, part.legs = "running metres", None
    return part


def _header(record: str, place: str) -> dict[str, str]:
    """Return the fields of block H, which ends where a capital letter opens the next."""
    _, _, rest = record.partition("@")
    if not rest.startswith("H"):
        raise OrderError(f"{place}: the header is missing; it opens with @H")
    *closed, unclosed = rest[1:].split("@")
    header: dict[str, str] = {}
    for field in closed:
        if field[:1].isupper():
            return header
        letter, value = field[:1], field[1:].strip()
        if letter and header.setdefault(letter, value) != value:
            raise OrderError(f"{place}: field {quoted(letter)} is in the header twice")
    if unclosed and not unclosed[0].isupper():
        raise OrderError(f"{place}: the record is cut short, within {quoted(unclosed)}")
    return header


def _measure(part: Part, header: dict[str, str], legs: Legs | None) -> None:
    def size(letter: str, name: str) -> Fraction:
        return read_field(fields.positive, header.get(letter, ""), part.place, f"{name} ({letter})")

    if legs and _NOTHING.fullmatch(header.get("l", "")):
        part.length, part.remarks = legs.length, (Remark(FROM_LEGS, "the header has no length"),)
    else:
        part.length = size("l", "length")
    diameter = part.diameter = size("d", "diameter")
    part.quantity = read_field(fields.count, header.get("n", ""), part.place, "quantity (n)")
    part.words += (f"Ø{format_length(diameter, 'mm')}",)
    part.material = joined(part.words[-1], header.get("g", ""))
    mandrel = _USUAL_MANDREL * diameter
    with suppress(OrderError):  # many files have none
        mandrel = size("s", "mandrel")
    if legs and abs(legs.length - part.length) > legs.allowance(diameter, mandrel):
        part.legs = legs.length


def _is_bent(record: str) -> bool:
    return record.startswith("BF3D") or bool(_BEND.match(record, max(record.find("@G"), 0)))


def _has_its_checksum(record: str) -> bool:
    match = _CHECKSUM.fullmatch(record)
    sums = (sum(match[1].encode(each, "replace")) for each in _ENCODINGS) if match else ()
    return any(match and 96 - total % 32 == int(match[2]) for total in sums)
