"""Which row is the header, and what each of its cells announces."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from cuttingstock.readers.tables import vocabulary
from cuttingstock.readers.tables.grid import Row
from cuttingstock.values.lengths import unit_named

_LONGEST_HEADER = 120  # longer text is a note
_FEET_AND_INCHES = re.compile(r"\b(?:ft|feet) (?:and )?in(?:ch|ches)?$")
_MARKED_UNIT = re.compile(r"""[(\[ ](''|['"′″’”])[)\]]?\s*$""")


@dataclass(frozen=True)
class Heading:
    role: str | None = None
    unit: str | None = None


def simplified(text: str) -> str:
    """Reduce text to lower-case words without accents or punctuation."""
    text = unicodedata.normalize("NFKD", text[:_LONGEST_HEADER].replace("º", "").casefold())
    text = re.sub("[\u0300-\u036f]", "", text).replace("×", "x").replace("∑", "Σ".lower())
    return " ".join(re.findall(r"[^\W_]+", text))


@lru_cache(maxsize=4096)
def _heading(text: str) -> Heading:
    key = simplified(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text))  # "CutLength"
    if role := _role(key):
        marked = _MARKED_UNIT.search(text)
        return Heading(role, unit_named(marked[1]) if marked else None)
    *words, last = _FEET_AND_INCHES.sub("in", key).split() or [""]
    if last in vocabulary.HEADER_SUFFIXES:
        return Heading(_role(" ".join(words)))
    unit = unit_named(last)
    if unit is None:
        return Heading()
    if words and words[-1] in vocabulary.UNIT_LINKS:
        words.pop()
    role = _role(" ".join(words))
    # A unit changes the meaning of other columns: "Price/m" is not the price of a bar.
    measured = (*vocabulary.MEASURED_ROLES, *vocabulary.SECTION_ROLES, "profile", "other")
    return Heading(role if role in measured else None, unit)


def _role(key: str) -> str | None:
    without_umlauts = re.sub("(?<=[aou])e", "", key)  # "Laenge", "Stueck"
    return vocabulary.ROLES.get(key) or vocabulary.ROLES.get(without_umlauts)


def heading(text: str) -> Heading:
    """Say what a header announces."""
    text = text.strip()
    if text == "#":
        return Heading("item")
    return _heading(text) if 0 < len(text) <= _LONGEST_HEADER else Heading()


def without_unit(text: str) -> str:
    """Simplify a header and drop its unit: "b" for "B (mm)"."""
    key = simplified(text)
    return key.rpartition(" ")[0] or key if heading(text).unit else key


def familiar(row: Row) -> int:
    """Count the cells that are known headers."""
    return sum(heading(cell).role is not None for cell in row.cells)


def is_number(text: str) -> bool:
    return re.fullmatch(r"\d[\d., ]*", text) is not None


def lone_unit(text: str) -> str | None:
    """Return the unit of a cell that holds nothing else, such as "[mm]"."""
    return unit_named(text.strip("()[] ")) if text else None


def noted_unit(notes: list[Row]) -> str | None:
    """Return the unit that a note gives, as in "All dimensions in cm"."""
    for row in notes:
        for text in (" ".join(row.filled), *row.filled):
            note = vocabulary.UNIT_NOTE.search(simplified(text))
            if note and (unit := unit_named(note[1])):
                return unit
    return None
