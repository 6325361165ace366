"""A part as DSTV, BVBS and KISS files state it, and the checks of the fields that they share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeVar

from cuttingstock.errors import FieldError, OrderError, excerpt
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.sources import Source
from cuttingstock.values.saw import SQUARE, Angles

_T = TypeVar("_T")

_NOTE_LENGTH = 800  # characters of names in one note, which leaves room for its words
_MOST_NOTES = 10  # for one cause


class Plane(NamedTuple):
    """The plane of a part's mitres: the section's size in it, in mm, and its safe `turns`.

    Parts nest with each other only if their planes have the same `key`.
    """

    across: str  # "web" or "flange"
    depth: Fraction
    turns: str
    key: tuple[str, int]


class Section(NamedTuple):
    """A profile's name and grade, and the sizes that a file gives beside them; 0 if it has none."""

    profile: str
    grade: str
    height: Fraction
    width: Fraction
    web: Fraction
    flange: Fraction


class Remark(NamedTuple):
    """What the person at the saw must know. Parts with one `cause` are named in one note."""

    cause: str
    detail: str = ""


@dataclass(slots=True)
class Part:
    """Parts with one `key` are the same part. `alias` names one whose mark is not its own alone.

    A part with a reason to be `left_out` is planned only on request, and never without a length.
    `words` are what a request may call it besides its mark, such as its profile.
    """

    source: Source
    place: str
    mark: str
    key: tuple[str, ...]
    material: str = ""
    length: Fraction = Fraction(0)
    quantity: int = 0
    unit: str = "mm"
    line: int = 0  # where a line is a part
    alias: str = ""
    words: tuple[str, ...] = ()
    left_out: str | None = None
    angles: Angles = SQUARE
    plane: Plane | None = None
    remarks: tuple[Remark, ...] = ()
    section: Section | None = None
    legs: Fraction | None = None  # the length of a bar's shape, if that is not its stated length
    diameter: Fraction | None = None  # of reinforcement, in mm
    is_bent: bool = False
    weight: Fraction | None = None  # in kg/m

    @property
    def cut(self) -> tuple[str, Fraction, Angles]:
        return self.material, self.length, self.angles

    def leave_out(self, reason: str, findings: Findings) -> None:
        findings.add_source(self.source.label)
        is_includable = reason == self.left_out and self.length and self.quantity
        material = self.material if is_includable else None
        findings.leave_out(self.place, self.mark, reason, material=material)


def read_field(parse: Callable[[str], _T], text: str, place: str, field: str) -> _T:
    """Parse a field that a part needs, or name its place and say what is wrong."""
    try:
        if not text:
            raise FieldError("is missing")
        return parse(text)
    except FieldError as error:
        raise OrderError(f"{place}: {field}: {error}") from None


def joined(*words: str) -> str:
    return " ".join(" ".join(words).split())


def report_remarks(place: str, remarks: Iterable[tuple[str, Remark]], findings: Findings) -> None:
    """Name the parts under each cause, on the sheets and in a notice."""
    causes: dict[str, dict[str, None]] = {}
    for mark, (cause, detail) in remarks:
        entry = f"{excerpt(mark)} ({detail})" if detail else excerpt(mark)
        causes.setdefault(cause, {})[entry] = None
    for cause, entries in causes.items():
        runs = _runs(entries)
        shown = runs[:_MOST_NOTES]
        for run in shown[:-1]:
            findings.note(f"{cause}: {_listed(run, 0)}.")
        findings.note(f"{cause}: {_listed(shown[-1], len(entries) - sum(map(len, shown)))}.")
        first = _listed(runs[0], len(entries) - len(runs[0]))
        findings.notify(f"{place}: {cause[0].lower()}{cause[1:]}: {first}")


def _runs(entries: Iterable[str]) -> list[list[str]]:
    runs: list[list[str]] = []
    room = 0
    for entry in entries:
        if len(entry) > room:
            runs.append([])
            room = _NOTE_LENGTH
        runs[-1].append(entry)
        room -= len(entry) + len(", ")
    return runs


def _listed(entries: list[str], more: int) -> str:
    return ", ".join(entries) + (f" and {more:,} more" if more else "")
