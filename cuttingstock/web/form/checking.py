"""From the form to its order, or else to every bad cell with its cure."""

import json
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from cuttingstock.errors import FieldError, quoted
from cuttingstock.order import Material, Order, Piece, Stock
from cuttingstock.values import order_data
from cuttingstock.values.lengths import parse_units
from cuttingstock.values.limits import MAX_TABLE_ROWS
from cuttingstock.web.bodies import expect
from cuttingstock.web.options import OPTION_KEYS, solve_options

Cells = dict[str, str]

MAX_PROBLEMS = 200  # more would only slow the page down; the rest show as these are mended

SPLICE_FIELD = "splice_"  # the settings have a field for each rule, and `splice` is its `pieces`

# What stands in for its neighbours while one cell is tried alone.
_HARMLESS = {
    "pieces": {"length": "1", "quantity": "0"},
    "stock": {"length": "1", "trim": "0"},
    "materials": {"material": "any", "trim": "0"},
    "settings": {"trim": "0", "splice": "long"},
}
_ANY_DIAMETER = {"diameter": "1"}  # for a lap such as 40d; another table may have the real one
_REQUIRED = {"pieces": "length", "stock": "length", "materials": "material"}
_EMPTY_TABLES = {
    "pieces": "type the length of at least one piece, or open a list",
    "stock": "type the length of the bars that you cut from",
    "materials": "type the name of the material",
}


class Problem(NamedTuple):
    """`is_missing` marks a cell that may simply not have been typed yet."""

    table: str
    row: int | None
    column: str | None
    message: str
    is_missing: bool = False


def check_form(form: Mapping[str, Any], *, needs_stock: bool = True) -> dict[str, Any]:
    """Return the problems, and without any the order: as text, since JavaScript rounds numbers."""
    settings = _cells(form.get("settings"))
    units = parse_units(settings.get("units", "mm"))
    tables = {table: filled_rows(form.get(table), table) for table in _REQUIRED}
    problems = list(_row_problems("settings", None, settings, units))
    for table, rows in tables.items():
        if rows or table == "pieces" or (table == "stock" and needs_stock):
            problems += _table_problems(table, rows, units)
    order = None
    if not problems:
        try:
            order = _order(settings, tables, form.get("notes"))
        except FieldError as error:
            problems.append(_placed(error, tables))
    return {
        "order": order and json.dumps(order.to_dict(rates=True)),
        "pieces": order and sum(piece.quantity for piece in order.pieces),
        "problems": [problem._asdict() for problem in problems[:MAX_PROBLEMS]],
    }


def check_table(table: str, rows: object, units: str) -> tuple[dict[int, Any], list[Problem]]:
    """Return the rows of one table as an order has them, by their place, or else its problems."""
    filled = filled_rows(rows, table)
    if problems := list(_table_problems(table, filled, units)):
        return {}, problems[:MAX_PROBLEMS]
    return {index: _order_keys(cells) for index, cells in filled.items()}, []


def _cells(row: object) -> Cells:
    texts = {key: expect(str, text, "a cell") for key, text in expect(dict, row, "a row").items()}
    return {key: text.strip() for key, text in texts.items() if text.strip()}


def filled_rows(rows: object, table: str) -> dict[int, Cells]:
    """Return the rows that are not blank, by their place in the table."""
    listed = expect(list, rows, table)
    if len(listed) > MAX_TABLE_ROWS:
        raise FieldError(f"has over {MAX_TABLE_ROWS:,} rows; split the order", (table,))
    return {index: cells for index, cells in enumerate(map(_cells, listed)) if cells}


def _table_problems(table: str, rows: dict[int, Cells], units: str) -> Iterator[Problem]:
    if not rows:
        yield Problem(table, 0, _REQUIRED[table], _EMPTY_TABLES[table], is_missing=True)
    required, materials = _REQUIRED[table], set()
    for index, cells in rows.items():
        if required not in cells:
            reason = "is empty; fill it in, or remove the row"
            yield Problem(table, index, required, reason, is_missing=True)
        elif table == "materials" and cells[required] in materials:
            yield Problem(table, index, required, "has a row already; keep one")
        materials.add(cells.get("material"))
        yield from _row_problems(table, index, {required: "1"} | cells, units)


def _row_problems(table: str, index: int | None, cells: Cells, units: str) -> Iterator[Problem]:
    """A row's check stops at its first fault, so a bad row's cells are then tried one by one."""
    if whole := _fault(table, cells, units):
        alone = {key: _fault(table, _HARMLESS[table] | {key: cells[key]}, units) for key in cells}
        faults = {key: fault for key, fault in alone.items() if fault}
        for column, fault in (faults or {str(whole.path[-1]): whole}).items():
            yield Problem(table, index, column, fault.reason)


def _fault(table: str, cells: Cells, units: str) -> FieldError | None:
    try:
        _BUILDERS[table](_order_keys(cells), units)
    except FieldError as error:
        return error
    return None


def _order_keys(cells: Cells) -> dict[str, Any]:
    """Join the cells that are one value of an order."""
    data: dict[str, Any] = dict(cells)
    if "start_angle" in data or "end_angle" in data:
        data["angles"] = [data.pop("start_angle", 0), data.pop("end_angle", 0)]
    if "trim_end" in data:
        if "trim" not in data:
            raise FieldError("is empty, but the far end's is not; type 0 for none", ("trim",))
        data["trim"] = {"start": data["trim"], "end": data.pop("trim_end")}
    return data


def _with_splice_joined(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of the rules count only once `splice` says which pieces may be joined."""
    data = {key: text for key, text in settings.items() if not key.startswith(SPLICE_FIELD)}
    if "splice" in data:
        rules = {key.removeprefix(SPLICE_FIELD): settings[key] for key in settings.keys() - data}
        data["splice"] = rules | {"pieces": data["splice"]}
    return data


def _build_settings(data: dict[str, Any], units: str) -> None:
    solve_options({key: data.pop(key) for key in OPTION_KEYS if key in data})
    lent = {"units": units, "stock": [], "pieces": [1]}
    Order.from_dict(_ANY_DIAMETER | _with_splice_joined(data) | lent)


_BUILDERS: dict[str, Callable[[dict[str, Any], str], object]] = {
    "pieces": lambda data, units: Piece(**order_data.piece_fields(data, units)),
    "stock": lambda data, units: [Stock(**row) for row in order_data.stock_rows(data, units)],
    "materials": lambda data, units: Material(
        data["material"], **order_data.material_fields(_ANY_DIAMETER | data, units)
    ),
    "settings": _build_settings,
}


def _order(settings: Cells, tables: dict[str, dict[int, Cells]], notes: object) -> Order:
    data: dict[str, Any] = {name: [*map(_order_keys, tables[name].values())] for name in tables}
    data["materials"] = {row.pop("material"): row for row in data["materials"]}
    own = {key: text for key, text in settings.items() if key not in OPTION_KEYS}
    return Order.from_dict(_with_splice_joined(_order_keys(own)) | data | {"notes": notes})


def _placed(error: FieldError, tables: dict[str, dict[int, Cells]]) -> Problem:
    """Find the cell for a fault that spans several."""
    match error.path:
        case (str(table), int(position), *rest) if table in tables:
            column = str(rest[0]) if rest else "material"  # limited stock that names none
            return Problem(table, list(tables[table])[position], column, error.reason)
        case ("materials", str(name), str(column), *rest):
            for row, cells in tables["materials"].items():
                if cells["material"] == name and column in cells:
                    return Problem("materials", row, column, error.reason)
            setting = f"{SPLICE_FIELD}{rest[0]}" if column == "splice" and rest else column
            return Problem("settings", None, setting, f"for {quoted(name)}, {error.reason}")
        case ("splice", str(rule)):
            return Problem("settings", None, f"{SPLICE_FIELD}{rule}", error.reason)
        case (str(setting),) if setting in order_data.SAW_KEYS:
            return Problem("settings", None, setting, error.reason)
        case (str(table), *_) if table in tables:
            return Problem(table, None, None, error.reason)
    return Problem("settings", None, None, str(error))
