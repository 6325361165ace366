"""The files that `pieces:` and `stock:` name, replaced by their rows."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from cuttingstock.errors import FieldError, OrderError, quoted
from cuttingstock.readers.folders import DSTV_SUFFIXES, files_in, is_trade_file
from cuttingstock.readers.kinds import read_lists
from cuttingstock.readers.options import TABLE_KEYWORDS, Setting, TableOptions, read_settings
from cuttingstock.readers.places import PlacedDict, PlacedList, located
from cuttingstock.readers.portion import Portion
from cuttingstock.readers.same_file import Identity, identity
from cuttingstock.readers.sources import LIST_SUFFIXES, Source, names_list, names_table, open_source
from cuttingstock.readers.tables.grids.grid import too_many_rows
from cuttingstock.readers.units import note_conversion
from cuttingstock.values import fields
from cuttingstock.values.limits import (
    MAX_FILE_BYTES,
    MAX_LINKED_FILES,
    MAX_PIECE_ROWS,
    MAX_STOCK_ROWS,
)
from cuttingstock.values.order_data import read_key

_LINK_KEYS = ("file", "columns", "times", "mitres", *TABLE_KEYWORDS)


def named_files(data: PlacedDict, key: str, folder: Path | None) -> list[Path]:
    """Return the files that a key names, and the parts in its folders, without reading them."""
    names = (e["file"] if isinstance(e, dict) else e for e, _ in entries(data, key) if is_link(e))
    return [file for n in names if folder and _is_name(n, folder) for file in _files(n, folder)]


def _files(name: Any, folder: Path) -> Iterator[Path]:
    yield (path := _path(name, folder))
    if not name.strip().lower().endswith(LIST_SUFFIXES):
        with suppress(OrderError):  # reading the order will say what is wrong
            yield from (file for file in files_in(path) if is_trade_file(file.name))


def _is_name(name: object, folder: Path | None) -> bool:
    if not isinstance(name, str) or not name.strip():
        return False
    return names_list(name) or bool(folder and os.path.isdir(_path(name, folder)))  # noqa: PTH112


def entries(data: PlacedDict, key: str) -> list[tuple[object, str]]:
    """Return the rows and links of a key, with their places."""
    value = data.get(key)
    if isinstance(value, PlacedList):
        return list(zip(value, value.places, strict=True))
    return [(value, data.places[key])] if isinstance(value, str) or is_link(value) else []


def is_link(entry: object) -> bool:
    if isinstance(entry, str):  # any text that is not a bare length
        return names_list(entry) or not entry.lstrip(" .")[:1].isnumeric()
    return isinstance(entry, Source) or (isinstance(entry, dict) and "file" in entry)


def _path(name: str, folder: Path) -> Path:
    return folder / name.strip().replace("\\", "/")  # an order may have been written on Windows


class _Job(list[tuple[object, str]]):
    """Links to trade files, with their places."""


def _with_job_joined(listed: list[tuple[object, str]]) -> list[tuple[object, str]]:
    """Put all plain links to trade files in the place of the first, to be read as one job."""
    job = _Job()
    joined: list[tuple[object, str]] = []
    for entry, place in listed:
        if isinstance(entry, str) and is_link(entry) and not names_table(entry):
            joined += [] if job else [(job, place)]
            job.append((entry, place))
        else:
            joined.append((entry, place))
    return joined


class Linker:
    """Reads the tables of one order. A flag that names no file goes to the pieces' tables if
    there are any, and else to the stock's."""

    def __init__(self, options: TableOptions) -> None:
        self.paths: dict[str, list[Path]] = {"pieces": [], "stock": []}
        self.added_stock: list[Portion] = []
        self._options = options
        self._stock_options = options
        self._sources: set[str] = set()
        self._opened: dict[tuple[str, Identity], Path] = {}
        self._lists = {"pieces": 0, "stock": 0}
        self._bytes = 0

    def note_pieces(self, sources: Sequence[Source]) -> None:
        """Record that pieces came from lists, which have used up the options for them."""
        if not sources:
            return
        has_sheets = any(source.is_workbook and names_table(source.suffix) for source in sources)
        shared = ("decimal",) if has_sheets else ("decimal", "sheet")
        settings = tuple(
            each
            for each in self._stock_options.settings
            if each.scope or each.keyword in shared or each.is_of_stock
        )
        self._stock_options = replace(self._stock_options, settings=settings, several=True)

    def without_stock(self, portions: list[Portion]) -> list[Portion]:
        """Put aside the cells of `--stock-range`, which `add_stock` adds to all other stock."""
        self.added_stock += (each for each in portions if each.is_added_stock)
        return [each for each in portions if not each.is_added_stock]

    def add_stock(self, data: PlacedDict) -> None:
        for portion in self.added_stock:
            if not isinstance(rows := data.get("stock"), PlacedList):
                lone, place = rows, data.places.get("stock", portion.data.place)
                data.put("stock", rows := PlacedList(), place)
                if lone is not None:
                    rows.add(lone, place)
            for row in portion.data["stock"]:
                rows.add(row, row.place)

    def expand(self, data: PlacedDict, key: str, folder: Path | None) -> None:
        """Put rows in place of links. Without a folder, no file is opened."""
        listed = entries(data, key)
        if not any(is_link(entry) for entry, _ in listed):
            return
        limit = MAX_STOCK_ROWS if key == "stock" else MAX_PIECE_ROWS
        options = self._stock_options if key == "stock" else self._options
        options = replace(options, several=options.several or len(listed) > 1)
        rows = PlacedList()
        for entry, place in _with_job_joined(listed):
            if isinstance(entry, _Job) or is_link(entry):
                for row in self._read(entry, key, folder, place, options):
                    rows.add(row, row.place)
            else:
                rows.add(entry, place)
            if len(rows) > limit:
                raise too_many_rows(f"{place}: {key}", limit)
        data[key] = rows

    def _read(
        self, entry: Any, key: str, folder: Path | None, place: str, options: TableOptions
    ) -> list[PlacedDict]:
        times = 1
        if isinstance(entry, PlacedDict):
            options, times = _with_answers(entry, options, key)
            entry = entry["file"]
        sources = [
            name if isinstance(name, Source) else self._open(name, key, folder, own_place)
            for name, own_place in (entry if isinstance(entry, _Job) else [(entry, place)])
        ]
        portions = self.without_stock(read_lists(sources, options, stock=key == "stock"))
        rows = [row for portion in portions for row in self._rows(portion, key, place, options)]
        if key == "pieces":
            self._sources.update(portion.data.place for portion in portions)
            self.note_pieces(sources)
        for row in rows if times > 1 else ():
            row["quantity"] = times * (row.get("quantity", 1) or 0)
            row["max_quantity"] = row.get("max_quantity") and times * row["max_quantity"]
        return rows

    def _rows(self, portion: Portion, key: str, place: str, options: TableOptions) -> list[Any]:
        data, notify = portion.data, options.findings.notify
        note_conversion(data.place, portion.unit, options.units, notify)
        is_pointed = options.of_file(portion.file).values("stock_range")
        if key not in data:
            raise OrderError(f"{place}: {data.place} has no rows of {key}")
        if others := [other for other in data if other != key]:
            notify(f"{data.place}: only its {key} are read here, not {', '.join(others)}")
        elif key == "stock" and data.place in self._sources and not is_pointed:
            raise OrderError(f"{place}: {data.place} cannot be both the pieces and the stock")
        if key == "pieces" and data.place in self._sources:
            raise OrderError(f"{place}: {data.place} is named twice, so would count twice")
        return list(data[key])

    def _open(self, name: object, key: str, folder: Path | None, place: str) -> Source:
        if not isinstance(name, str) or not _is_name(name, folder):
            raise OrderError(
                f"{place}: {key}: {quoted(name)} is neither a row such as {{length: 1200}} "
                "nor the name of a list, such as a .csv or .xlsx file, or of a folder of parts"
            )
        if folder is None:
            raise OrderError(
                f"{place}: {key}: {quoted(name)} is a file, and an order that is uploaded can "
                "name none; send its rows, or upload it as a list"
            )
        path = _path(name, folder)
        try:
            source = open_source(path)
        except OrderError as error:
            raise OrderError(f"{place}: {error}") from None
        twin = self._opened.get((key, identity(path)))
        is_workbook = source.is_workbook and names_table(name)
        # The sheets of one workbook may be named one by one; `_rows` sees the same sheet twice.
        if twin and not (key == "pieces" and twin == path and is_workbook):
            raise OrderError(f"{place}: {source.label} is named twice, so would count twice")
        self._opened[key, identity(path)] = path
        self.paths[key] += source.paths
        self._lists[key] += source.suffix not in DSTV_SUFFIXES
        self._bytes += len(source.content)
        if self._bytes > 2 * MAX_FILE_BYTES or self._lists[key] > MAX_LINKED_FILES:
            raise OrderError(
                f"{place}: names too much; the limit is {MAX_LINKED_FILES} files "
                f"and {2 * MAX_FILE_BYTES >> 20} MB in all"
            )
        return source


def _with_answers(link: PlacedDict, options: TableOptions, key: str) -> tuple[TableOptions, int]:
    """Return the options with a link's own answers, which flags override, and its `times`."""
    try:
        known = [each for each in _LINK_KEYS if key == "pieces" or each != "times"]
        given = fields.mapping(link, known, "{file: list.csv}")
        times = read_key(given, "times", fields.count)
        mitres = read_key(given, "mitres", fields.switch)
        if times == 0:
            raise FieldError("must be at least 1", ("times",))
        if not isinstance(given.get("columns") or {}, dict):
            raise FieldError("must be a mapping such as {length: C}", ("columns",))
    except FieldError as error:
        raise located(error, link) from None
    try:
        own: tuple[Setting, ...] = read_settings(given)
    except OrderError as error:
        raise OrderError(f"{link.place}: {str(error).removeprefix('--')}") from None
    if key == "stock":
        own = tuple(e._replace(keyword="stock_range") if e.keyword == "range" else e for e in own)
    settings = (*own, *options.settings)
    return replace(options, settings=settings, mitres=options.mitres or bool(mitres)), times or 1
