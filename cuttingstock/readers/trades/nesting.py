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
from cuttingstock.values.lengths import convert, parse_length, parse_units, show_length

_ON_ITS_SIDE = Remark("The angles of these parts lie across the flange, not the web")
_NOT_NESTED = (
    "Not nested, and each mitre has its own cut, since the depth that was given is less than "
    "the section's"
)
_SAME_DEPTH = Fraction(1, 2)  # mm: a depth may be rounded, or typed in inches


class PartRow(ListedRow):
    """A row from a trade file. It has a `plane` if it has angles, and `nests` with `--mitres`."""

    def __init__(self, part: Part, *, nests: bool) -> None:
        super().__init__(part.place)
        self.length, self.unit, self.plane = part.length, part.unit, part.plane
        self.nests, self.diameter, self.is_bent = nests, part.diameter, part.is_bent
        self.weight = part.weight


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
    units = parse_units(data.get("units") or "mm")
    own = own_settings(data, material)
    alike = [plane for _, plane in planes if plane.key == usual]
    section = convert(min(plane.depth for plane in alike), "mm", units)
    safe: dict[str, Any] = {"depth": Fraction(0), "turns": "none"}
    if is_known:
        safe = {"depth": section, "turns": _common_turns(alike)}
    found = _allowed(data, safe, units, nests=any(row.nests for row, _ in planes))
    settings = found | {key: value for key, value in own.items() if value is not None}

    remarks = []
    depth = parse_length(settings["depth"], units)
    if 0 < depth < section - convert(_SAME_DEPTH, "mm", units):
        # One cut for two such ends would leave the second piece too long.
        depths = f"{show_length(depth, units)}, not {show_length(section, units)}"
        remarks.append((material, Remark(_NOT_NESTED, depths)))
        depth = settings["depth"] = Fraction(0)
    general = _general_settings(data, units)
    differing = {k: v for k, v in settings.items() if k in own or v != general[k]}
    lessened = [key for key, most in safe.items() if found[key] != most and key in data.places]
    put_settings(data, material, differing, {key: data.places[key] for key in lessened})
    for row, plane in planes:
        if depth and plane.key != usual:
            remarks.append((row["name"], in_other_plane(plane, row.pop("angles"))))
        elif plane.across == "flange":
            remarks.append((row["name"], _ON_ITS_SIDE))
    return remarks


def _common_turns(planes: list[Plane]) -> str:
    turns = {plane.turns for plane in planes}
    return turns.pop() if len(turns) == 1 else "none"


def _general_settings(data: PlacedDict, units: str) -> dict[str, Any]:
    depth, turns = data.get("depth") or 0, data.get("turns") or "none"
    return {"depth": parse_length(depth, units), "turns": fields.turns(turns)}


def _allowed(data: PlacedDict, safe: dict[str, Any], units: str, *, nests: bool) -> dict[str, Any]:
    """The order's settings are not meant for this section, so they can only ask for less."""
    general = _general_settings(data, units)
    depth, turns = safe["depth"], safe["turns"]
    if not nests or data.places.get("depth") == "--depth":
        depth = min(depth, general["depth"])
    if not nests or data.places.get("turns") == "--turns":
        turns = _allowed_by_both(turns, general["turns"])
    return {"depth": depth, "turns": turns}


def own_settings(data: PlacedDict, material: str) -> dict[str, Any]:
    """Return what `materials` gives a material."""
    materials = data.get("materials") or PlacedDict(data.place)
    given = (materials.get(material) or {}) if isinstance(materials, PlacedDict) else None
    if not isinstance(given, dict):
        raise FieldError("must be a mapping")
    return given


def put_settings(
    data: PlacedDict, material: str, settings: dict[str, Any], causes: dict[str, str] | None = None
) -> None:
    """`causes` has the places of those that the order or a flag decided, and not the parts."""
    if not settings:
        return
    places = (causes or {}) | getattr(own_settings(data, material), "places", {})
    materials = data.get("materials") or PlacedDict(data.place)
    own = PlacedDict(materials.places.get(material, data.place))  # the old one may be an alias
    for key, value in settings.items():
        own.put(key, value, places.get(key, own.place))
    materials.put(material, own, own.place)
    data.put("materials", materials, data.places.get("materials", data.place))


def _allowed_by_both(turns: str, other: str) -> str:
    narrow = {turns, other} - {"any"} or {"any"}
    return narrow.pop() if len(narrow) == 1 else "none"
