"""What the cells of a column with an unknown header show: no material, or codes that may be one."""

import re

from cuttingstock.readers.tables.guessing.words.evidence import DIAMETERS, Evidence
from cuttingstock.readers.tables.guessing.words.vocabulary import mentions, roles_in

_DATE_OR_TIME = r"\d{4}[-/.]\d\d?[-/.]\d\d?\b.*|\d\d?([-/.])\d\d?\1(?:\d\d){1,2}\b.*|\d\d?:\d\d\b.*"
_ADDRESS = r"\S+@\S+\.\w+|https?://.*|.*\.(?:pdf|dxf|dwg|step|stp|png|jpg)"
_INITIAL_AND_NAME = r"(?:[A-Z]\. ?)+[A-Z][a-z]+|[A-Z][a-z]+ [A-Z]\."
_PLAINLY_IDLE = re.compile(f"{_DATE_OR_TIME}|{_ADDRESS}|{_INITIAL_AND_NAME}")
_LEAST_SENTENCE = 5  # words
_CODE = re.compile(r"([A-Za-z]{1,3})[ -]?([1-9]\d{0,2})")
# What stands before the size of rebar, rolled sections, flats and rounds.
_SECTION_PREFIX = re.compile(r"[cdhilnrtuwy]|[dfr]b|hd|fl|rd|sq|[eu]a", re.IGNORECASE)
_SIZE_STEP = 5  # sections come in round sizes, and marks count up by one


def is_idle(cells: Evidence) -> bool:
    """Whether the cells are dates, people, places, states of work or sentences."""
    texts = list(dict.fromkeys(cells.texts))
    # The parts of a window are each cut from a profile of their own.
    if any(mentions(text, "substance", "colour", "glazing") for text in texts):
        return False
    return Evidence(cells.column, texts).shows(_is_idle)


def holds_dates(cells: Evidence) -> bool:
    return cells.shows(_PLAINLY_IDLE.fullmatch)


def _is_idle(text: str) -> bool:
    if _PLAINLY_IDLE.fullmatch(text):
        return True
    if mentions(text, "shape"):
        return False
    is_place = len(text) > 2 and not roles_in(text).isdisjoint(("place", "job", "note", "idle"))
    return (
        is_place
        or mentions(text, "idle", "side", "opening")
        or len(text.split()) >= _LEAST_SENTENCE
    )


def may_be_sizes(names: Evidence) -> bool:
    """Whether names such as T50 and T30 may be sections. B1, B2 and P104 are marks."""
    codes = [code for name in set(names.texts) if (code := _CODE.fullmatch(name))]
    numbers = {int(code[2]) for code in codes}
    return (
        len(codes) > 1
        and 2 * len(codes) > len(set(names.texts))
        and all(n in DIAMETERS or (n > _SIZE_STEP and n % _SIZE_STEP == 0) for n in numbers)
        and (names.repeats or all(_SECTION_PREFIX.fullmatch(code[1]) for code in codes))
    )
