"""The `depth` and `turns` of materials whose parts state their section.

This waits for the whole order, since several lists may have pieces of one material.
"""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from typing import Any

from cuttingstock.errors import FieldError
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.places import ListedRow, PlacedDict
from cuttingstock.readers.spellings import rows_with_material
from cuttingstock.readers.trades.dstv_ends import in_other_plane
from cuttingstock.readers.trades.parts import Part, Plane, Remark, report_remarks
from cuttingstock.values import fields
from cuttingstock.values.lengths import convert, parse_length, parse_units

_ON_ITS_SIDE = Remark("The angles of these parts lie across the flange, not the web")


class PartRow(ListedRow):
    """A row from a trade file. It has a `plane` if it has angles, and `nests` with `--mitres`."""

    def __init__(self, part: Part, *, nests: bool) -> None:
        super().__init__(part.place)
        self.length, self.unit, self.plane = part.length, part.unit, part.plane
        self.nests = nests


def measure_parts(data: PlacedDict) -> None:
    """Give the parts their lengths in the order's units, which is faster than reading the text."""
    with suppress(FieldError):
        units = parse_units(data.get("units") or "mm")
        for row in rows_with_material(data, "pieces"):
            if isinstance(row, PartRow):
                row["length"] = convert(row.length, row.unit, units)


def nest_parts(data: PlacedDict, findings: Findings) -> None:
    """Fill in what `materials` leaves open, and square the parts that could not nest safely."""
    mitred: dict[str, list[Any]] = {}
    for row in rows_with_material(data, "pieces"):
        if row.get("angles"):
            mitred.setdefault(row["material"], []).append(row)
    remarks: list[tuple[str, Remark]] = []
    for material, rows in mitred.items():
        if any(isinstance(row, PartRow) for row in rows):
            with suppress(FieldError):  # building the order reports it, with its place
                remarks += _nest_material(data, material, rows)
    report_remarks(data.place, remarks, findings)


def _nest_material(data: PlacedDict, material: str, rows: list[Any]) -> list[tuple[str, Remark]]:
    planes = [(row, row.plane) for row in rows if isinstance(row, PartRow) and row.plane]
    counts: Counter[tuple[str, int]] = Counter()
    for row, plane in planes:
        counts[plane.key] += row["quantity"]
    usual = max(counts, key=counts.__getitem__)
    # The plane of a mitre from another list is not known, so only `materials` can vouch for it.
    is_known = len(planes) == len(rows)
    depth = _settle(
        data,
        material,
        _shared([plane for _, plane in planes if plane.key == usual], is_known),
        nests=any(row.nests for row, _ in planes),
    )
    remarks = []
    for row, plane in planes:
        if depth and plane.key != usual:
            remarks.append((row["name"], in_other_plane(plane, row.pop("angles"))))
        elif plane.across == "flange":
            remarks.append((row["name"], _ON_ITS_SIDE))
    return remarks


def _shared(planes: list[Plane], is_known: bool) -> tuple[Fraction, str]:
    """Return the depth in mm and the turns that are safe for all."""
    turns = {plane.turns for plane in planes}
    depth = min(plane.depth for plane in planes) if is_known else Fraction(0)
    return depth, turns.pop() if len(turns) == 1 and is_known else "none"


def _settle(
    data: PlacedDict, material: str, safe: tuple[Fraction, str], *, nests: bool
) -> Fraction:
    """Give a material its settings, and return its depth.

    The order's own are not meant for this section in particular, so they can only ask for less.
    """
    units = parse_units(data.get("units") or "mm")
    general_depth = parse_length(data.get("depth") or 0, units)
    general_turns = fields.turns(data.get("turns") or "none")
    depth, turns = convert(safe[0], "mm", units), safe[1]
    if not nests or data.places.get("depth") == "--depth":
        depth = min(depth, general_depth)
    if not nests or data.places.get("turns") == "--turns":
        turns = _allowed_by_both(turns, general_turns)
    pairs = (("depth", depth, general_depth), ("turns", turns, general_turns))
    found = {key: value for key, value, general in pairs if value != general}

    materials = data.get("materials") or PlacedDict(data.place)
    given = (materials.get(material) or {}) if isinstance(materials, PlacedDict) else None
    if not isinstance(given, dict):
        raise FieldError("must be a mapping")
    if found:
        own = PlacedDict(materials.places.get(material, data.place))  # `given` may be an alias
        for key, value in (found | {k: v for k, v in given.items() if v is not None}).items():
            own.put(key, value, getattr(given, "places", {}).get(key, own.place))
        materials.put(material, own, own.place)
        data.put("materials", materials, data.places.get("materials", data.place))
    return depth if given.get("depth") is None else parse_length(given["depth"], units)


def _allowed_by_both(turns: str, other: str) -> str:
    narrow = {turns, other} - {"any"} or {"any"}
    return narrow.pop() if len(narrow) == 1 else "none"
