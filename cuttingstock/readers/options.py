"""What the caller says about how to read a table, and which table each word is meant for."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any, NamedTuple

from cuttingstock.errors import OrderError, quoted, suggestion
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.reading import Answer
from cuttingstock.readers.sources import LIST_SUFFIXES, STANDARD_INPUT
from cuttingstock.values.lengths import MILLIMETRES

ANGLE_FIELDS = ("start_angle", "end_angle")
TRIM_FIELDS = ("trim_start", "trim_end")
PIECE_FIELDS = ("name", "length", "quantity", "max_quantity", "material", "enabled", "kind", "job")
STOCK_FIELDS = ("name", "length", "quantity", "cost", "material", "offcut", "enabled", *TRIM_FIELDS)
ADDING_FIELDS = ("split", "ignore")  # these add to what is found, and may name several columns
FIELDS = tuple(dict.fromkeys((*PIECE_FIELDS, *ANGLE_FIELDS, *STOCK_FIELDS, *ADDING_FIELDS)))

CHOICES = {
    "decimal": (".", ","),
    "list_units": tuple(MILLIMETRES),
    "blanks": ("above", "apart"),
    "square_end": ("0", "90"),
    "same_angles": ("frame", "parallel"),
    "repeats": ("first", "last", "all"),
    "bar_lengths": ("legs", "header"),
}
PART_KEYWORDS = ("omit", "include")  # these name the parts of trade files
TABLE_KEYWORDS = (
    *CHOICES,
    "sheet",
    "range",
    "stock_range",
    "skip",
    "keep",
    "cells",
    *PART_KEYWORDS,
)

_FLAGS = {"columns": "--column", "cells": "--cell"}
_OF_A_FILE = ("decimal", "list_units", "cells")
_STOCK_ONLY = ("cost=", "offcut=", "trim_start=", "trim_end=")
_ROWS = r"\d{1,7}(?:-\d{1,7})?"
CELL_RANGE = re.compile(
    r"(?:(?P<sheet>.+)!)?\$?(?P<left>[A-Za-z]{1,2})\$?(?P<top>[1-9]\d{0,6})?"
    r":\$?(?P<right>[A-Za-z]{1,2})\$?(?P<bottom>[1-9]\d{0,6})?"
)
_FORMS = {
    "range": (CELL_RANGE.pattern, "cells such as B4:F20, B4:F or Cuts!B4:F20"),
    "stock_range": (CELL_RANGE.pattern, "cells such as H4:J9, H4:J or Stock!A1:C9"),
    "skip": (rf"{_ROWS}(?:,{_ROWS})*", "row numbers, such as 9 or 4,12-20"),
    "keep": (rf"{_ROWS}(?:,{_ROWS})*", "row numbers, such as 9 or 4,12-20"),
    "cells": (r"(?s)[A-Za-z]{1,2}\d{1,7}=.*", "CELL=TEXT, such as B9=1200"),
}
_FILE = rf"[^=]+?(?:{'|'.join(map(re.escape, LIST_SUFFIXES))})|{STANDARD_INPUT}"
_SCOPED = re.compile(rf"((?:{_FILE})(?:#\d+|#stock)?):(.*)", re.I | re.S)


class Setting(NamedTuple):
    """One flag's value. `scope` is a file, or empty for all files.

    "FILE#2" is its second table, and "FILE#stock" the cells of `--stock-range`.
    """

    keyword: str
    scope: str
    value: str

    @property
    def is_of_stock(self) -> bool:
        return self.keyword == "columns" and self.value.startswith(_STOCK_ONLY)


def flag_of(keyword: str) -> str:
    return _FLAGS.get(keyword) or f"--{keyword.replace('_', '-')}"


def split_scope(text: str) -> tuple[str, str]:
    match = _SCOPED.fullmatch(text)
    return (match[1], match[2]) if match else ("", text)


def read_settings(keywords: Mapping[str, Any]) -> tuple[Setting, ...]:
    """Check the keywords that concern tables. Each may have one value or several."""
    return tuple(_settings(keywords))


def _settings(keywords: Mapping[str, Any]) -> Iterator[Setting]:
    for key, header in (keywords.get("columns") or {}).items():
        scope, name = split_scope(key)
        if name not in FIELDS:
            raise OrderError(f"--column: unknown field {quoted(name)}; {suggestion(name, FIELDS)}")
        yield Setting("columns", scope, f"{name}={header or ''}")
    for keyword in TABLE_KEYWORDS:
        given = keywords.get(keyword)
        for each in given if isinstance(given, list | tuple) else [given]:
            if each is not None:
                scope, value = split_scope(str(each))
                _check(keyword, value)
                yield Setting(keyword, scope, value)


def _check(keyword: str, value: str) -> None:
    if keyword in CHOICES and value not in CHOICES[keyword]:
        wanted = " or ".join(CHOICES[keyword])
    elif keyword in _FORMS and not re.fullmatch(_FORMS[keyword][0], value):
        wanted = _FORMS[keyword][1]
    else:
        return
    raise OrderError(f"{flag_of(keyword)}: must be {wanted}, but is {quoted(value)}")


def _full_path(name: str) -> str:
    """By its text alone, since an upload's name must not lead to the disk."""
    return os.path.normcase(os.path.abspath(name))  # noqa: PTH100


@dataclass(frozen=True)
class TableOptions:
    """`units` are those of a length that states none; None if they are still to be chosen.

    `file` and `part` say which table is being read. Where the order has `several`, an answer's
    flags name theirs. `scopes` collects those that have met their table, and `matched` the
    settings that have named a part. `parsed` keeps each file's cells for the next reading.
    """

    findings: Findings
    settings: tuple[Setting, ...] = ()
    units: str | None = None
    mitres: bool = False
    several: bool = False
    file: str = ""
    part: int | str = 0
    scopes: set[str] = field(default_factory=set)
    matched: set[Setting] = field(default_factory=set)
    parsed: dict[tuple[str, bytes], Any] = field(default_factory=dict)

    def of_file(self, name: str) -> "TableOptions":
        return replace(self, file=name, part=0)

    def of_part(self, number: int) -> "TableOptions":
        return replace(self, part=number, several=True)

    def of_stock_range(self) -> "TableOptions":
        """Stock among the pieces shares the file's way of writing numbers, and nothing else."""
        settings = tuple(
            each
            for each in self.settings
            if each.scope.endswith("#stock") or each.keyword in _OF_A_FILE or each.is_of_stock
        )
        return replace(self, settings=settings, part="stock", several=True)

    @cached_property
    def own_settings(self) -> list[Setting]:
        """The settings for this table, the most specific last."""
        ranks = {"": 0}
        for scope in {setting.scope for setting in self.settings} - {""}:
            if rank := self._rank(scope):
                ranks[scope] = rank
        self.scopes.update(ranks)
        own = [setting for setting in self.settings if setting.scope in ranks]
        return sorted(own, key=lambda setting: ranks[setting.scope])

    def _rank(self, scope: str) -> int:
        """How closely a scope names this table: 0 if not at all. A path may be spelt in any way."""
        name, part = PurePath(self.file).name, f"#{self.part}"
        as_name, as_path = os.path.normcase(scope), _full_path(scope)
        fits = (
            as_name == os.path.normcase(name),
            as_path == _full_path(self.file),
            as_name == os.path.normcase(name + part),
            as_path == _full_path(self.file + part),
        )
        return max((rank for rank, does_fit in enumerate(fits, 1) if does_fit), default=0)

    def values(self, keyword: str) -> list[str]:
        return [setting.value for setting in self.own_settings if setting.keyword == keyword]

    def value(self, keyword: str) -> str | None:
        return next(reversed(self.values(keyword)), None)

    @cached_property
    def columns(self) -> dict[str, str]:
        """The header or letter that is chosen for each field."""
        chosen: dict[str, str] = {}
        for name, _, header in (value.partition("=") for value in self.values("columns")):
            adds = name in ADDING_FIELDS and name in chosen
            chosen[name] = f"{chosen[name]}+{header}" if adds else header
        return chosen

    def rows(self, keyword: str) -> list[range]:
        """Return the row numbers of `skip` or `keep`."""
        spans = (span.split("-") for value in self.values(keyword) for span in value.split(","))
        return [range(int(ends[0]), int(ends[-1]) + 1) for ends in spans]

    @property
    def scope(self) -> str:
        if not self.several:
            return ""
        return f"{self.file}#{self.part}:" if self.part else f"{self.file}:"

    def answer(self, text: str, keyword: str, *values: str) -> Answer:
        """Return an answer whose flags give this table these values."""
        flags = ((flag_of(keyword), self.scope + value) for value in values)
        return Answer(text, tuple(word for pair in flags for word in pair))
