"""One name of a profile that stands for several sections, as SHS100 does for each of its walls."""

import math
from collections.abc import Iterator, Sequence

from cuttingstock.errors import quoted
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.spellings import material_key
from cuttingstock.readers.trades.parts import Part, Section, joined
from cuttingstock.readers.trades.repeats import grouped
from cuttingstock.values.lengths import format_length

_ROUNDING = 0.02  # exporters write 4.78 or 4.8, and the nearest two walls differ by more
_MOST_SECTIONS = 50  # of one name, that are compared with each other


def tell_sections_apart(parts: Sequence[Part], findings: Findings) -> None:
    """Add its sizes to the name of each section that shares the name with another."""
    stated = (part for part in parts if part.section)
    for named in grouped(stated, lambda part: part.section and _name(part.section)).values():
        sections = dict.fromkeys(part.section for part in named if part.section)
        usual = dict(_usual(list(sections)))
        if len(set(usual.values())) == 1:
            continue
        profiles: dict[str, None] = {}
        for part in named:
            assert part.section
            profile = _with_sizes(usual[part.section])
            part.material = joined(profile, part.section.grade)
            part.words += (profile,)
            profiles[profile] = None
        findings.notify(
            f"{named[0].place}: one name stands for several sections, which are kept apart: "
            + ", ".join(map(quoted, list(profiles)[:_MOST_SECTIONS]))
        )


def _name(section: Section) -> str:
    return material_key(section.profile)


def _usual(sections: list[Section]) -> Iterator[tuple[Section, Section]]:
    """Pair each section with the one that stands for all those like it."""
    known: list[Section] = []
    for section in sorted(sections, key=lambda each: _sizes(each).count(0)):
        alike = [each for each in known[:_MOST_SECTIONS] if _may_be_one(section, each)]
        # A header without a wall may be either of two walls, so it is neither.
        is_open = len(alike) > 1 and 0 in _sizes(section)
        if is_open or not alike:
            known.append(section)
            alike = [section]
        yield section, alike[0]


def _sizes(section: Section) -> list[float]:
    """A part may be drawn on its side, so the order of height and width says nothing."""
    pairs = ((section.height, section.width), (section.web, section.flange))
    return [float(size) for pair in pairs for size in sorted(pair, reverse=True)]


def _may_be_one(first: Section, second: Section) -> bool:
    pairs = zip(_sizes(first), _sizes(second), strict=True)
    return all(math.isclose(*pair, rel_tol=_ROUNDING) for pair in pairs if all(pair))


def _with_sizes(section: Section) -> str:
    sizes = (section.height, section.width, *dict.fromkeys((section.web, section.flange)))
    written = "x".join(format_length(size, "mm") for size in sizes if size)
    return f"{section.profile} ({written or 'no sizes'})"
