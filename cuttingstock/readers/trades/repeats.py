"""Parts that several files hold, and marks that several parts bear."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import PurePath
from typing import TypeVar

from cuttingstock.errors import quoted
from cuttingstock.readers.folders import DSTV_SUFFIXES, KISS_SUFFIX
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.reading import Answer
from cuttingstock.readers.sources import Source
from cuttingstock.readers.trades.parts import Part
from cuttingstock.values.lengths import format_length

_K = TypeVar("_K", bound=Hashable)
Copies = list[list[Part]]
"""One part as each file has it. A file of lines may have it in several."""

_SHOWN_PARTS = 3
_REVISION = re.compile(r"(?<![a-z])(?:rev(?:ision|[a-z])?|v(?=\d)|old|new|copy)(?![a-z])", re.I)
_EVERY_COPY = "All of them: they are further parts"


def grouped(parts: Iterable[Part], key: Callable[[Part], _K]) -> dict[_K, list[Part]]:
    groups: dict[_K, list[Part]] = {}
    for part in parts:
        groups.setdefault(key(part), []).append(part)
    return groups


def take_marks_from_names(parts: Sequence[Part], options: TableOptions) -> None:
    """Some exporters write one mark into every DSTV file, and the real one into its name."""
    folders = grouped(filter(_is_dstv, parts), lambda part: _folder(part.source))
    for group in filter(_has_dummy_mark, folders.values()):
        options.findings.notify(
            f"{group[0].place}: all {len(group):,} files have the mark {quoted(group[0].mark)}, "
            "so the parts are named after their files"
        )
        for same in grouped(group, lambda part: part.source.content).values():
            for part in same:
                part.mark, part.key = part.alias, (*part.key[:-1], same[0].alias)


def _is_dstv(part: Part) -> bool:
    return part.key[0] == "DSTV"


def _folder(source: Source) -> str:
    return source.name.replace("\\", "/").rpartition("/")[0]


def _has_dummy_mark(parts: list[Part]) -> bool:
    if len({part.mark for part in parts}) > 1 or _are_named_alike(parts):
        return False
    # Two files of one material may as well be two revisions.
    return len({part.cut for part in parts}) > 2 or len({part.material for part in parts}) > 1


def _are_named_alike(parts: list[Part]) -> bool:
    """Whether the files are named as copies or revisions are: B1, "B1 (2)", B1_revC."""
    names = [part.alias for part in parts]
    return _all_hold(min(names, key=len), names) or _all_hold(parts[0].mark, names)


def _all_hold(root: str, names: list[str]) -> bool:
    return all(re.search(rf"(?<![^\W_]){re.escape(root)}(?!\d)", name, re.I) for name in names)


def ask_which_format(place: str, held: Sequence[list[Part]], options: TableOptions) -> bool:
    """A detailer's package may hold a job twice, as DSTV and as KISS. Return whether it asked.

    `held` has the parts of each folder, zip or file that was named.
    """
    steel = [part for parts in held for part in parts if part.key[0] != "BVBS"]
    together = [*held, *grouped(steel, lambda part: part.mark.casefold()).values()]
    is_twice = any({"DSTV", "KISS"} <= {part.key[0] for part in parts} for parts in together)
    if not is_twice or options.value("repeats") == "all":
        return False
    suffixes = sorted({part.source.suffix for part in steel}.intersection(DSTV_SUFFIXES))
    options.findings.ask(
        place,
        "There are both DSTV and KISS files, which may list the same parts. Which are to be cut?",
        [
            options.answer("The DSTV files, which have the angles", "omit", f"*{KISS_SUFFIX}"),
            options.answer("The KISS list", "omit", *(f"*{each}" for each in suffixes)),
            options.answer(_EVERY_COPY, "repeats", "all"),
        ],
    )
    return True


def without_repeats(place: str, parts: list[Part], options: TableOptions) -> list[Part]:
    """Ask what to do with parts that are in several files, or do as was answered."""
    same = grouped(parts, lambda part: tuple(word.casefold() for word in part.key)).values()
    in_files = (list(grouped(each, _copy).values()) for each in same if len(each) > 1)
    repeats = [copies for copies in in_files if len(copies) > 1 and copies[0][0].mark]
    choice = options.value("repeats")
    if repeats and choice is None:
        options.findings.ask(place, _question(repeats), _answers(repeats, options))
    if choice in (None, "all"):
        return parts
    dropped = set()
    for copies in repeats:
        for part in (
            p for copy in (copies[1:] if choice == "first" else copies[:-1]) for p in copy
        ):
            part.leave_out("another file has the same part", options.findings)
            dropped.add(id(part))
    return [part for part in parts if id(part) not in dropped]


def _copy(part: Part) -> int:
    """A list may name a mark in several lines. A DSTV part has its whole quantity."""
    return id(part if _is_dstv(part) else part.source)


def _differ(copies: Copies) -> bool:
    return len({tuple((part.cut, part.quantity) for part in copy) for copy in copies}) > 1


def _question(repeats: list[Copies]) -> str:
    shown = sorted(repeats, key=_differ, reverse=True)[:_SHOWN_PARTS]
    examples = "; ".join(
        f"{quoted(copies[0][0].mark)} in {_found(copies[0][0])} and {_found(copies[-1][0])}"
        for copies in shown
    )
    count = "A part is" if len(repeats) == 1 else f"{len(repeats):,} parts are"
    joint = ":" if len(shown) == len(repeats) else ", such as"
    return f"{count} there twice{joint} {examples}. Which are to be cut?"


def _found(part: Part) -> str:
    length = f"{format_length(part.length, part.unit)} {part.unit}"
    return f"{part.source.label} ({part.quantity:,} of {length})"


def _answers(repeats: list[Copies], options: TableOptions) -> list[Answer]:
    first = options.answer("Each once, from the first file", "repeats", "first")
    last = options.answer("Each once, from the last file", "repeats", "last")
    every = options.answer(_EVERY_COPY, "repeats", "all")
    differing = [[copy[0] for copy in copies] for copies in repeats if _differ(copies)]
    if any(map(_are_cast_units, repeats)):
        return [every, last, first] if differing else [every, first]
    if not differing:
        return [first, every]
    return [last, first, every] if all(map(_are_named_alike, differing)) else [every, last, first]


def _are_cast_units(copies: Copies) -> bool:
    """Rebar may come as a file for each wall or beam, and each needs the marks that it lists."""
    parts = [copy[0] for copy in copies]
    if parts[0].key[0] != "BVBS":
        return False
    stems = [PurePath(part.source.name.replace("\\", "/")).stem for part in parts]
    if _all_hold(min(stems, key=len), stems) or any(map(_REVISION.search, stems)):
        return False
    is_series = len({re.sub(r"\d+", "", stem) for stem in stems}) == 1
    return is_series or len({part.source.content for part in parts}) > 1


def tell_marks_apart(parts: Sequence[Part]) -> None:
    """Two labels with one mark must not be on different pieces, if the files can help it."""
    for same in grouped((part for part in parts if part.alias), lambda part: part.mark).values():
        if len(same) > 1 and len({p.cut for p in same}) > 1 and len({p.alias for p in same}) > 1:
            for part in same:
                part.mark = part.alias
