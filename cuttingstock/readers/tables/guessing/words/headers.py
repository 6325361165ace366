"""What a header announces: as a whole if it is a known one, and else by its words."""

import re
from dataclasses import dataclass
from functools import lru_cache

from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.words.sections import is_material
from cuttingstock.readers.tables.guessing.words.vocabulary import (
    LONGEST_LABEL,
    means,
    mentions,
    role_of,
    roles_in,
    simplified,
)
from cuttingstock.values.lengths import unit_named

LENGTH_ROLES = ("raw_length", "length", "finished_length", "bar_length", "short_length")
COUNT_ROLES = ("total_quantity", "quantity", "loose_quantity")
DIMENSION_ROLES = ("diameter", "raw_width", "raw_thickness", "width", "height", "thickness")

# A unit changes the meaning of other columns: "Price/m" is not the price of a bar.
_MEASURED_ROLES = (*LENGTH_ROLES, *DIMENSION_ROLES, "profile", "size", "total_length")
# Of the words in one header, the earliest here says what the column holds: "Room colour".
_BEFORE_FIGURES = ("angle", "weight", "figure")
_AFTER_FIGURES = (
    *("variant", "note", "grade", "material", "job", "place", *DIMENSION_ROLES, "profile", "size"),
    *("article", "bar_number", "stock", "unit", "type", "description", "part_number", "mark"),
    *("name", "member", "total", "item", "idle"),
)
_SUFFIXES = ("pcs", "ea", "stk", "stuck", "eur", "usd", "gbp", "chf", "kg", "lb", "lbs")
_UNIT_LINKS = ("in", "en")  # "Länge in mm"
_FEET_AND_INCHES = re.compile(r"\b(?:ft|feet) (?:and )?in(?:ch|ches)?$")
_MARKED_UNIT = re.compile(r"""[(\[ ](''|['"′″’”])[)\]]?\s*$""")
_BRACKETED = re.compile(r"[(\[（]([^()\[\]（）]+)[)\]）]")
_WORD_BREAK = re.compile(
    r"(?<=[a-z])(?=[A-Z][a-z]|[A-Z]+$|\d)|(?<=[^\x00-\u2fff])(?=[a-z])|(?<=ength)(?=[mc]m$)"
)
_UNIT_NOTE = re.compile(
    r"\b(?:units?|dimensions|lengths|measurements|einheit|masse|langen|unites?|cotes|longueurs"
    r"|unidad|unidades|medidas|cotas|misure|maten|wymiary|rozmery|размеры|单位|單位|単位|단위)"
    r"(?: are)?(?: in| en| em| w| v| в)? (\w+)$"
)


@dataclass(frozen=True)
class Heading:
    """A role that is not `sure` rests on some of the words, so the cells must bear it out."""

    role: str | None = None
    unit: str | None = None
    sure: bool = False

    @property
    def sure_role(self) -> str | None:
        return self.role if self.sure else None


def heading(text: str) -> Heading:
    """Say what a header announces."""
    text = text.strip()
    if text in ("#", "№"):
        return Heading("item", sure=True)
    return _heading(text) if 0 < len(text) <= LONGEST_LABEL else Heading()


@lru_cache(maxsize=4096)
def _heading(text: str) -> Heading:
    text = _WORD_BREAK.sub(" ", text)  # "CutLength", "Angle1"
    key = simplified(text)
    marked = _MARKED_UNIT.search(text)
    unit = unit_named(marked[1]) if marked else None
    if role := role_of(key):
        return Heading(role, unit, sure=True)
    *words, last = _FEET_AND_INCHES.sub("in", key).split() or [""]
    if last in _SUFFIXES and (role := role_of(" ".join(words))):
        is_weight = last in ("kg", "lb", "lbs") and role in ("total", "unit")
        return Heading("weight" if is_weight else role, sure=True)
    if ending := unit_named(last):
        unit = ending
        key = " ".join(words[:-1] if words and words[-1] in _UNIT_LINKS else words)
        if (role := role_of(key)) in _MEASURED_ROLES:
            return Heading(role, unit, sure=True)
    unit = unit or next(filter(None, map(unit_named, _BRACKETED.findall(text))), None)
    return Heading(_role_by_words(key, is_measured=unit is not None), unit)


def _role_by_words(key: str, *, is_measured: bool) -> str | None:
    roles = roles_in(key)
    if "cost" in roles or "offcut" in roles or key.endswith(("kg", "lbs", "m 2", "m2")):
        return "figure"
    if is_measured and key in ("mass", "masse"):  # "Maß (mm)"
        return "size"
    if role := next((role for role in _BEFORE_FIGURES if role in roles), None):
        return role
    is_total = bool(roles & {"total", "total_length", "total_quantity"})
    is_length = not roles.isdisjoint(LENGTH_ROLES[:-1]) or key.endswith(("lange", "lengte"))
    if roles & {"quantity", "total_quantity"} and not (is_measured and is_length):
        return "total_quantity" if is_total else "quantity"
    if is_length or "total_length" in roles or (is_measured and is_total):
        return "total_length" if is_total else _kind_of_length(key, roles)
    if "loose_quantity" in roles and not is_measured:
        return "total_quantity" if is_total else "quantity"
    for side in sorted(roles & {"width", "thickness"}):
        if mentions(key, "raw", "finished"):  # "Finish width" is no finish
            return f"raw_{side}" if mentions(key, "raw") else side
    if (
        "profile" in roles
        and roles & {"place", "job"}
        and roles.isdisjoint(("variant", "grade", "material"))
    ):
        return None  # "Window profile" or "Wall section": the cells must tell
    return next((role for role in _AFTER_FIGURES if role in roles), None)


def _kind_of_length(key: str, roles: set[str]) -> str:
    if mentions(key, "bought"):
        return "bar_length"
    if "raw_length" in roles or mentions(key, "raw"):
        return "raw_length"
    return "finished_length" if mentions(key, "finished") else "length"


def without_unit(text: str) -> str:
    """Simplify a header and drop its unit: "b" for "B (mm)"."""
    key = simplified(text)
    return key.rpartition(" ")[0] or key if heading(text).unit else key


def familiar(row: Row) -> int:
    """Count the cells that are known headers, or that have their words and no figures."""
    return sum(
        each.sure or (each.role is not None and not re.search(r"\d\d", cell))
        for cell, each in zip(row.cells, map(heading, row.cells), strict=True)
    )


def labelled_material(row: Row) -> str:
    """Return the value in a row such as "Profile:, SHS 40x40", which heads the rows below it."""
    label, *values = row.filled
    if len(values) != 1 or heading(label).sure_role not in ("profile", "material"):
        return ""
    return values[0] if label.endswith(":") or is_material(values[0]) else ""


def is_setting(row: Row) -> bool:
    """Whether a row is a label and a value of the saw or of the whole job, as "Kerf, 3" is."""
    label, *values = row.filled
    is_known = means(label, "tally") or (means(label, "setting") and not means(label, "also_part"))
    return is_known and len(values) == 1


def lone_unit(text: str) -> str | None:
    """Return the unit of a cell that holds nothing else, such as "[mm]"."""
    return unit_named(text.strip("()[] ")) if text else None


def noted_unit(notes: list[Row]) -> str | None:
    """Return the unit that a note gives, as in "All dimensions in cm"."""
    for row in notes:
        for text in (" ".join(row.filled), *row.filled):
            note = _UNIT_NOTE.search(simplified(text))
            if note and (unit := unit_named(note[1])):
                return unit
    return None
