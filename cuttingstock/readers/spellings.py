"""One material under several spellings, in lists, racks and flags."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import Any

from cuttingstock.errors import quoted
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.places import ListedRow, PlacedDict, PlacedList

_SIGNS = str.maketrans({"×": "x", "*": "x", "х": "x", "⌀": "ø", "∅": "ø"})
_INCH_SIZE = re.compile(
    r"(?<![\d.,/])(?:(?P<decimal>\d{0,2}\.\d{1,5})"
    r"|(?:(?P<whole>\d\d?)[- ])?(?P<over>\d\d?)/(?P<under>2|4|8|16|32))(?![\d.,/])",
    re.ASCII,
)
_ROUNDED_PLACES = 3
_MOST_WORDS = 12  # of a material, that are searched for a shorter name


def spelling_key(material: str) -> str:
    """Return what is equal for spellings that differ only in case, spaces or the sign for times."""
    text = material.casefold().translate(_SIGNS)
    # The space in "1 1/2" is part of the number: "11/2" is another size.
    return "".join(re.sub(r"(?<=\d)\s+(?=\d+/)", "-", text).split())


@lru_cache(maxsize=1024)
def material_key(material: str) -> str:
    """As `spelling_key`, and a size is the same as a decimal or a fraction: .250 is 1/4."""
    return spelling_key(_INCH_SIZE.sub(_as_thirty_seconds, material))


def _as_thirty_seconds(size: re.Match[str]) -> str:
    if size["decimal"]:
        value = Fraction(size["decimal"])
    elif int(size["over"]) < int(size["under"]):
        value = int(size["whole"] or 0) + Fraction(int(size["over"]), int(size["under"]))
    else:
        return size[0]
    nearest = round(32 * value)
    is_rounded = len(size[0].partition(".")[2]) == _ROUNDED_PLACES  # 3/16 is written .188
    slack = Fraction(1, 2 * 10**_ROUNDED_PLACES) if is_rounded else 0
    if abs(value - Fraction(nearest, 32)) > slack:
        return size[0]
    return f"({nearest}/32)" if nearest % 32 else str(nearest // 32)


def rows_with_material(data: PlacedDict, key: str) -> list[Any]:
    rows = data.get(key) if isinstance(data.get(key), list) else ()
    return [r for r in rows or () if isinstance(r, dict) and isinstance(r.get("material"), str)]


def is_typed(row: object) -> bool:
    """Whether a row of stock comes from `--stock` itself."""
    return isinstance(row, ListedRow) and row.place.startswith("--stock")


def unify_spellings(data: PlacedDict) -> None:
    """Give each material of a list one spelling: a document's, else the rack's, else the first."""
    stock, pieces = rows_with_material(data, "stock"), rows_with_material(data, "pieces")
    rows = sorted([*stock, *pieces], key=is_typed)
    exact = [row["material"] for row in (*pieces, *stock) if not isinstance(row, ListedRow)]
    exact += data["materials"] if isinstance(data.get("materials"), dict) else ()
    chosen: dict[str, str] = {}
    spellings = {
        name: chosen.setdefault(material_key(name), name)
        for name in dict.fromkeys([*exact, *(row["material"] for row in rows)])
    } | {name: name for name in exact}
    for row in rows:
        row["material"] = spellings[row["material"]]


def complete_typed_stock(data: PlacedDict, findings: Findings) -> None:
    """Let `--stock IPE200=12m` serve "IPE200 S235" and "IPE200 S355", if nothing is just IPE200."""
    if data.places.get("stock") != "--stock":
        return
    materials = list(dict.fromkeys(row["material"] for row in rows_with_material(data, "pieces")))
    stock = PlacedList()
    for row, place in zip(data["stock"], data["stock"].places, strict=True):
        name = row["material"] if is_typed(row) else None
        served = (
            [m for m in materials if _has_part(m, name)] if name and name not in materials else []
        )
        if not served or (len(served) > 1 and row["quantity"]):  # a few bars cannot serve several
            stock.add(row, place)
            continue
        findings.notify(f"{place}: serves {', '.join(map(quoted, served))}")
        for material in served:
            stock.add(row | {"material": material}, place)
    data["stock"] = stock


def _has_part(material: str, part: str) -> bool:
    """Whether the material starts or ends with these whole words, and not within a size."""
    words, key = material.split()[:_MOST_WORDS], material_key(part)
    return any(
        key in (material_key(" ".join(words[:cut])), material_key(" ".join(words[cut:])))
        for cut in range(1, len(words))
        if "x" not in map(spelling_key, words[cut - 1 : cut + 1])
    )
