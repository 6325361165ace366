"""The kinds of list that programs write, and where each keeps its fields."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_MARKS = ("mark", "part_number", "bar_number")


@dataclass(frozen=True)
class Layout:
    """How a kind of list is told from others, and where it keeps each field.

    A list has the layout if it has a column for each role in `needs` and none in `lacks`, and if
    most cells of the column `shows[0]` match `shows[1]`. `name` and `quantity` list roles by
    preference; "a*b" multiplies two columns. The `material` columns that exist are joined.
    """

    title: str
    needs: tuple[str, ...] = ()
    lacks: tuple[str, ...] = ()
    shows: tuple[str, re.Pattern[str]] | None = None
    name: tuple[str, ...] = ("name", "description", *_MARKS, "item_number", "item", "member")
    quantity: tuple[str, ...] = ("total_quantity", "quantity", "loose_quantity")
    material: tuple[str, ...] = ("profile", "material", "material_type", "grade")
    kind: str | None = None  # the column that tells bars from sheets and hardware
    lists_plates: bool = False  # a row without a length is then seldom a mistake


BAR_KINDS = re.compile(r"dimensional|bar\b|stange|kantholz|barre|liston|barra")
OTHER_KINDS = re.compile(
    r"solid wood|sheet good|edge|hardware|accessor|veneer|undefined|unknown|none"
    r"|massivholz|platte|kante|zubehor|beschlag|furnier|nicht |undefiniert|unbekannt"
    r"|bois massif|panneau|chant|accessoire|quincaillerie|placage|non defini|indefini"
    r"|madera maciza|tablero|.*canto|accesorio|herraje|chapa|no definido|indefinido|sin definir"
)
_ANY_KIND = re.compile(f"{BAR_KINDS.pattern}|{OTHER_KINDS.pattern}")
_SERIES = r"(?:[rsc]hs|hss|ipe|ipn|he[abm]|up[en]|u[bc]|pfc)"
PROFILE = re.compile(
    r"(?:(?:square|rect\w*|round|steel) )?"
    r"(?:tube|tubing|pipe|angle|channel|flat|round|\w*rohr|winkel|flach\w*|corniere|tubo)\b.*\d"
    rf"|{_SERIES} ?\d"
    r"|(?:[lctuw] ?)?\d[\d ]*x ?\d"
)
_BY_MARK = (*_MARKS, "name", "description", "item_number", "item", "member")
_WELDMENT_NAME = ("name", *_MARKS, "item_number", "item")
_WELDMENT_MATERIAL = ("description", "material", "grade")

# The first layout that fits is used.
LAYOUTS = (
    Layout(
        "an OpenCutList export",
        needs=("material_type",),
        shows=("material_type", _ANY_KIND),
        material=("material",),
        kind="material_type",
    ),
    Layout(
        "a bar schedule",
        needs=("members", "each"),
        name=_BY_MARK,
        quantity=("total_quantity", "total", "members*each"),
    ),
    Layout(
        "a bar schedule",
        needs=("members", "quantity"),
        name=_BY_MARK,
        quantity=("total_quantity", "total", "members*quantity"),
    ),
    Layout("a steel list", needs=("profile", "mark"), name=_BY_MARK),
    Layout("a steel list", needs=("profile", "part_number"), name=_BY_MARK),
    Layout(
        "a weldment list",
        needs=("item_number", "description"),
        lacks=("profile",),
        name=_WELDMENT_NAME,
        material=_WELDMENT_MATERIAL,
        lists_plates=True,
    ),
    Layout(
        "a weldment list",
        needs=("description",),
        lacks=("profile",),
        shows=("description", PROFILE),
        name=_WELDMENT_NAME,
        material=_WELDMENT_MATERIAL,
        lists_plates=True,
    ),
    Layout("a list"),
)

_RACK_HEADER = re.compile(
    r"name,length \(\w+\),quantity,cost,material,offcut(?:,trim_start,trim_end)?"
)


def is_rack_header(cells: Sequence[str]) -> bool:
    """Whether these are the headers of a rack file, as `--leftovers` writes it."""
    return _RACK_HEADER.fullmatch(",".join(cells)) is not None
