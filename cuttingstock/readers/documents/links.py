"""The files that `pieces:` and `stock:` name, replaced by their rows."""

from dataclasses import replace
from pathlib import Path

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers import files
from cuttingstock.readers.flags import names_table
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.readers.tables.grid import too_many_rows
from cuttingstock.readers.tables.opening import is_workbook, read_table
from cuttingstock.readers.units import note_conversion
from cuttingstock.values.limits import (
    MAX_FILE_BYTES,
    MAX_LINKED_FILES,
    MAX_PIECE_ROWS,
    MAX_STOCK_ROWS,
)

_STOCK_ONLY = ("cost", "offcut")


def named_files(data: PlacedDict, key: str, folder: Path) -> list[Path]:
    """Return the files that a key names, without reading them."""
    entries = (entry for entry, _ in _entries(data, key))
    return [_path(e, folder) for e in entries if isinstance(e, str) and names_table(e)]


def _entries(data: PlacedDict, key: str) -> list[tuple[object, str]]:
    value = data.get(key)
    if isinstance(value, PlacedList):
        return list(zip(value, value.places, strict=True))
    return [(value, data.places[key])] if isinstance(value, str) else []


def _path(name: str, folder: Path) -> Path:
    return folder / name.strip().replace("\\", "/")  # an order may have been written on Windows


class Linker:
    """Reads the tables of one order. `--column` and `--sheet` go to the pieces' table if there is
    one, and else to the stock's."""

    def __init__(self, options: TableOptions) -> None:
        self.paths: dict[str, list[Path]] = {"pieces": [], "stock": []}
        self._options = options
        self._stock_options = options
        self._sources: set[str] = set()
        self._bytes = 0

    def note_pieces(self, content: bytes) -> None:
        """Record that the pieces came from a table, which has used up the options for it."""
        options = self._stock_options
        columns = {k: header for k, header in options.columns.items() if k in _STOCK_ONLY}
        sheet = None if is_workbook(content) else options.sheet
        self._stock_options = replace(options, columns=columns, sheet=sheet)

    def expand(self, data: PlacedDict, key: str, folder: Path) -> None:
        entries = _entries(data, key)
        if not any(isinstance(entry, str) for entry, _ in entries):
            return
        limit = MAX_STOCK_ROWS if key == "stock" else MAX_PIECE_ROWS
        rows = PlacedList()
        for entry, place in entries:
            if isinstance(entry, str):
                for row in self._read(entry, key, folder, place):
                    rows.add(row, row.place)
            else:
                rows.add(entry, place)
            if len(rows) > limit:
                raise too_many_rows(f"{place}: {key}", limit)
        data[key] = rows

    def _read(self, name: str, key: str, folder: Path, place: str) -> PlacedList:
        if not names_table(name):
            raise OrderError(
                f"{place}: {key}: {quoted(name)} is neither a row such as {{length: 1200}} "
                "nor the name of a .csv, .tsv or .xlsx file"
            )
        path = _path(name, folder)
        content = self._content(path, key, place)
        options = self._stock_options if key == "stock" else self._options
        listing = read_table(content, files.label(path), options, stock=key == "stock")
        data = listing.data
        note_conversion(data.place, listing.unit, options.units, options.notify)
        if key not in data:
            raise OrderError(f"{place}: {files.label(path)} has no rows of {key}")
        if others := [other for other in data if other != key]:
            options.notify(f"{data.place}: only its {key} are read here, not {', '.join(others)}")
        elif data.place in self._sources:
            raise OrderError(f"{place}: {data.place} cannot be both the pieces and the stock")
        self._sources.add(data.place)
        if key == "pieces":
            self.note_pieces(content)
        rows: PlacedList = data[key]
        return rows

    def _content(self, path: Path, key: str, place: str) -> bytes:
        try:
            content = files.read_bytes(path)
        except OrderError as error:
            raise OrderError(f"{place}: {error}") from None
        if any(map(path.samefile, self.paths[key])):
            raise OrderError(f"{place}: {files.label(path)} is named twice, so would count twice")
        self.paths[key].append(path)
        self._bytes += len(content)
        if self._bytes > 2 * MAX_FILE_BYTES or len(self.paths[key]) > MAX_LINKED_FILES:
            raise OrderError(
                f"{place}: names too much; the limit is {MAX_LINKED_FILES} files "
                f"and {2 * MAX_FILE_BYTES >> 20} MB in all"
            )
        return content
