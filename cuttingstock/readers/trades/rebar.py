"""What a BVBS job says about splices: each bar's diameter, and which bars are bent."""

from collections.abc import Mapping
from contextlib import suppress
from fnmatch import fnmatchcase

from cuttingstock.errors import FieldError, quoted
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.places import PlacedDict
from cuttingstock.readers.spellings import rows_with_material
from cuttingstock.readers.trades.nesting import PartRow, own_settings, put_settings
from cuttingstock.values.splicing import splice_keys


def describe_rebar(data: PlacedDict, findings: Findings) -> None:
    """Give each material its diameter, and forbid joints in bent bars that `bent` does not name."""
    rows = [row for row in rows_with_material(data, "pieces") if isinstance(row, PartRow)]
    with suppress(FieldError):  # building the order reports it, with its place
        for material, diameter in {row["material"]: row.diameter for row in rows}.items():
            if diameter and "diameter" not in (own := own_settings(data, material)):
                put_settings(data, material, {**own, "diameter": f"{diameter} mm"})
        bent = [row for row in rows if row.is_bent]
        marks = _take_named_marks(data) if bent else []
        for row in bent:
            if not any(fnmatchcase(row["name"] or "", mark) for mark in marks):
                row.put("max_joints", 0, row.place)
        for mark in marks:
            if not any(fnmatchcase(row["name"] or "", mark) for row in bent):
                findings.notify(f"{data.place}: splice: {quoted(mark)} names no bent bar")


def _take_named_marks(data: PlacedDict) -> list[str]:
    """`bent` is for reading alone: the order says the same with each piece's max_joints."""
    if data.get("splice") is None or "bent" not in (rules := splice_keys(data["splice"])):
        return []
    named = rules.pop("bent")
    data["splice"] = rules
    if isinstance(named, Mapping):
        return []
    marks = named if isinstance(named, list) else str(named).split("+")
    return [str(mark).strip() for mark in marks]
