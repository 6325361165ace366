"""optiCutter's files, in which the first cell of each row says what the others hold."""

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.places import PlacedDict, PlacedList
from cuttingstock.readers.portion import Portion
from cuttingstock.readers.tables.cells import CellReader
from cuttingstock.readers.tables.grids.grid import Grid, Row, too_many_rows
from cuttingstock.readers.tables.guessing.words.headers import heading
from cuttingstock.values.limits import MAX_PIECE_ROWS, MAX_STOCK_ROWS

KEYED_SETTINGS = {"N": "name", "M": "material", "K": "kerf", "LT": "start", "RT": "end"} | {
    "MR": "min_offcut",
    "O": "objective",
}
KEYED_ROWS = {
    "S": ("stock", ("length", "quantity", "material", "cost", "priority")),
    "P": ("pieces", ("length", "quantity", "name", "material")),
}
KEYED_COMMENT = "@"
_KEYS = (*KEYED_SETTINGS, *KEYED_ROWS, KEYED_COMMENT)
_LABELS = ("name", "material", "objective", "priority")
_FIGURES = ("quantity", "cost")
_SHEETS = "this file is for cutting sheets; export a linear cutting plan"


def _key(row: Row) -> str:
    key = row.text(0).upper()
    return KEYED_COMMENT if key.lstrip("'").startswith(KEYED_COMMENT) else key


def is_keyed(grid: Grid) -> bool:
    """Whether most rows start with a key, with no ordinary header above the first of them."""
    keys = [_key(row) for row in grid.rows]
    first = next((index for index, key in enumerate(keys) if key in KEYED_ROWS), None)
    if first is None or 2 * sum(key in _KEYS for key in keys) <= len(keys):
        return False
    above = (row for row in grid.rows[:first] if _key(row) != KEYED_COMMENT)
    return not any(map(_is_header, above))


def _is_header(row: Row) -> bool:
    roles = [heading(cell).sure_role for cell in row.cells]
    return sum(map(bool, roles[1:])) > 1 or (_key(row) not in _KEYS and "length" in roles)


def read_keyed(grid: Grid, options: TableOptions) -> Portion:
    """Read a whole order: settings, stock and pieces."""
    if len(grid.rows) > MAX_PIECE_ROWS + 2 * MAX_STOCK_ROWS:
        raise too_many_rows(grid.source)
    return _KeyedReader(grid, options).read()


def _fields(row: Row) -> tuple[str, ...]:
    """The fields that a row holds, from its second cell on."""
    key = _key(row)
    if key in KEYED_ROWS:
        return KEYED_ROWS[key][1]
    return (KEYED_SETTINGS[key],) if key in KEYED_SETTINGS else ()


class _KeyedReader:
    def __init__(self, grid: Grid, options: TableOptions) -> None:
        self._grid = grid
        self._options = options
        self._portion = Portion(PlacedDict(grid.source))
        lengths: list[str] = []
        figures: list[str] = []
        for row in grid.rows:
            for column, name in enumerate(_fields(row), 1):
                if name not in _LABELS:
                    (figures if name in _FIGURES else lengths).append(row.text(column))
        self._cells = CellReader(grid, options.value("decimal"), lengths, figures)

    def read(self) -> Portion:
        source = self._grid.source
        settings = PlacedDict(source)
        lists = {"stock": PlacedList(), "pieces": PlacedList()}
        for row in self._grid.rows:
            key = _key(row)
            if key not in _KEYS and len(row.filled) == 1 and not (settings or any(lists.values())):
                place = self._grid.place(row)
                self._options.findings.leave_out(place, row.filled[0], "a title", is_part=False)
                continue
            self._check(row, key)
            if key in KEYED_ROWS and len(row.filled) > 1:
                placed = self._read_row(row, PlacedDict(self._grid.place(row)))
                lists[KEYED_ROWS[key][0]].add(placed, placed.place)
            elif key in KEYED_SETTINGS:
                if KEYED_SETTINGS[key] in settings:
                    raise OrderError(f"{self._grid.place(row)}: {key} is repeated; keep one")
                self._read_row(row, settings)
        self._options.findings.notify(
            f"{source}: read an optiCutter file: {len(lists['stock']):,} rows of stock "
            f"and {len(lists['pieces']):,} of pieces"
        )
        self._cells.ask_decimal(self._options)
        self._assemble(settings, lists)
        return self._portion

    def _check(self, row: Row, key: str) -> None:
        place = self._grid.place(row)
        if key not in _KEYS:
            raise OrderError(f"{place}: unknown key {quoted(key)}; use one of {' '.join(_KEYS)}")
        if key == KEYED_COMMENT:
            if any(heading(cell).sure_role == "width" for cell in row.cells):
                raise OrderError(f"{place}: {_SHEETS}")
        elif key not in ("N", "M") and "".join(row.cells[len(_fields(row)) + 1 :]).strip():
            raise OrderError(
                f"{place}: has more cells than {', '.join(_fields(row))}; "
                f"either a number needs quotes, or {_SHEETS}"
            )

    def _read_row(self, row: Row, placed: PlacedDict) -> PlacedDict:
        for column, name in enumerate(_fields(row), 1):
            value: object
            if name in _LABELS:
                value = self._cells.label(row, column) or None
            elif name in _FIGURES:
                value = self._cells.value(name, row, column)
            elif name == "length" or row.text(column):
                measured = self._cells.length(row, column, self._options.units or "mm")
                value = self._portion.length(measured)
            else:
                value = None
            placed.put(name, value, self._grid.place(row, column))
        return placed

    def _assemble(self, settings: PlacedDict, lists: dict[str, PlacedList]) -> None:
        data = self._portion.data
        rows = [*lists["stock"], *lists["pieces"]]
        for row in lists["stock"]:
            if row.pop("priority"):
                self._options.findings.notify(
                    f"{row.place}: priority is not read; give the bar a lower price to use it first"
                )
        if not any(row["material"] for row in rows):  # groups, where there are any, say more
            for row in rows:
                row["material"] = settings.get("material")
        trim = PlacedDict(data.place)
        for key, value in settings.items():
            if key in ("start", "end"):
                trim.put(key, value, settings.places[key])
            elif key not in ("material", "objective"):
                data.put(key, value, settings.places[key])
        for key, part in (("trim", trim), *lists.items()):
            if part:
                data.put(key, part, data.place)
