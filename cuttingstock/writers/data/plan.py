"""The outputs that other programs read: the plan as CSV and JSON, and a row for every cut."""

import json
from collections.abc import Iterator

from cuttingstock.plan import Plan
from cuttingstock.writers.data.delimited import csv_bytes
from cuttingstock.writers.files import OutputError
from cuttingstock.writers.pieces import PlacedPiece, placed_pieces

MAX_LETTERS = 10**8  # a file is put together in memory


def plan_csv(plan: Plan) -> bytes:
    return csv_bytes(*plan.table())


def cuts_csv(plan: Plan) -> bytes:
    letters = sum(
        row.total * len(name or "")
        for row in plan.rows()
        for name in (row.material, row.stock, row.piece)
    )
    if letters > MAX_LETTERS:
        raise OutputError(
            f"repeating the names for each piece would take {letters:,} characters, "
            f"and the limit is {MAX_LETTERS:,}; shorten them"
        )
    if not plan.further_columns:
        return csv_bytes(PlacedPiece._fields, (piece for piece, _ in placed_pieces(plan)))
    rows = ((*piece, *plan.further_cells(run)) for piece, run in placed_pieces(plan))
    return csv_bytes((*PlacedPiece._fields, *plan.further_columns), rows)


def plan_json(plan: Plan) -> bytes:
    text = "".join(_json_parts(plan.to_dict(), "")) + "\n"
    return text.encode("utf-8", "backslashreplace")


def _json_parts(value: object, indent: str) -> Iterator[str]:
    """Lay JSON out with one pattern, piece or bar on each line."""
    inner = indent + "  "
    if isinstance(value, list) and value:
        lines = ",\n".join(inner + json.dumps(item, ensure_ascii=False) for item in value)
        yield f"[\n{lines}\n{indent}]"
    elif isinstance(value, dict) and any(isinstance(item, list) for item in value.values()):
        for index, (key, item) in enumerate(value.items()):
            yield f'{"," if index else "{"}\n{inner}"{key}": '
            yield from _json_parts(item, inner)
        yield f"\n{indent}}}"
    else:
        yield json.dumps(value, ensure_ascii=False)
