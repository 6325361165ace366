"""`cuttingstock read`: show how files are understood, and solve nothing."""

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from rich.cells import cell_len, set_cell_size

from cuttingstock.cli.arguments import reading_options
from cuttingstock.cli.questions import open_inputs, print_questions, read_aloud
from cuttingstock.cli.streams import Exit, say, show, show_json
from cuttingstock.order import Order
from cuttingstock.readers import Reading
from cuttingstock.readers.reading import Table, TableRow, column_letter
from cuttingstock.readers.same_file import identity
from cuttingstock.values.lengths import show_range
from cuttingstock.writers import OutputError, write_atomically
from cuttingstock.writers.data import order_yaml
from cuttingstock.writers.text import printable

SHOWN_ROWS = 40  # of those that are read, and again of those left out
WIDEST_CELL = 24


def execute(arguments: Namespace) -> Exit:
    inputs, keywords = open_inputs(arguments), reading_options(arguments)
    reading = read_aloud(inputs, keywords, plans=False)
    if arguments.output:
        _check_output(arguments.output, reading)
    if arguments.json:
        show_json(
            json.dumps(reading.to_dict(), ensure_ascii=False).encode(errors="replace") + b"\n"
        )
    else:
        for line in _lines(reading):
            show(line)
    if reading.order is None:
        print_questions(reading, inputs, keywords, arguments.words)
        if arguments.output:
            say(f"{arguments.output}: not written, because a question is open")
        return Exit.BAD_INPUT
    if arguments.output:
        write_atomically(arguments.output, order_yaml(reading.order))
    return Exit.OK


def _check_output(path: Path, reading: Reading) -> None:
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise OutputError(f"cannot write {path}: an order is written as .yaml")
    if identity(path) in map(identity, reading.files):
        raise OutputError(f"cannot write {path}: it is an input of this order; name another file")


def _lines(reading: Reading) -> Iterator[str]:
    for table in reading.tables:
        if table.holds != "nothing":
            yield from (table.source, *_table_lines(table), "")
    if reading.order is not None:
        yield from _summary(reading.order)


def _table_lines(table: Table) -> Iterator[str]:
    """The user's own rows, under each column's letter and role."""
    kept = [row for row in table.rows if not row.left_out]
    rows = sorted(kept[:SHOWN_ROWS] + [row for row in table.rows if row.left_out][:SHOWN_ROWS])
    used = {column for row in rows for column, cell in enumerate(row.cells) if cell.strip()}
    columns = [column for column, role in enumerate(table.roles) if role or column in used]
    lines = [
        ["", *map(column_letter, columns), ""],
        ["", *(f"[{table.roles[c]}]" if table.roles[c] else "-" for c in columns), ""],
        *([str(row.number), *(_cell(row, c) for c in columns), _remark(row)] for row in rows),
    ]
    widths = [max(map(cell_len, cells)) for cells in zip(*lines, strict=True)]
    for line in lines:
        yield "  ".join(map(set_cell_size, line, widths)).rstrip()
    if len(rows) < len(table.rows):
        yield f"... and {len(table.rows) - len(rows):,} more rows"


def _cell(row: TableRow, column: int) -> str:
    text = printable(row.cells[column].strip()) if column < len(row.cells) else ""
    return text if cell_len(text) <= WIDEST_CELL else set_cell_size(text, WIDEST_CELL - 3) + "..."


def _remark(row: TableRow) -> str:
    return f"left out: {printable(row.left_out)}" if row.left_out else ""


def _summary(order: Order) -> Iterator[str]:
    counts: Counter[str | None] = Counter()
    lengths: dict[str | None, set[Fraction]] = {}
    for piece in order.pieces:
        counts[piece.material] += piece.quantity
        lengths.setdefault(piece.material, set()).add(piece.length)
    for material, count in counts.items():
        span = show_range(min(lengths[material]), max(lengths[material]), order.units)
        name = material or ("No material" if len(counts) > 1 else "One material")
        yield f"{name}: {count:,} {'piece' if count == 1 else 'pieces'} of {span}"
