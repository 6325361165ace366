"""Length cells that hold more than a length: a remark, a sum, a range or several lengths."""

import re

from cuttingstock.errors import quoted
from cuttingstock.readers.reading import Answer, column_letter, joined
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.words.evidence import figure, without_count_word
from cuttingstock.readers.tables.guessing.words.lengths_in_text import LENGTH
from cuttingstock.readers.tables.guessing.words.sections import NUMBER, UNIT
from cuttingstock.values.lengths import INCHES_PER_FOOT

_SIZE = rf"~?(?:{LENGTH}|{NUMBER})"
_REMARKED = re.compile(rf"({_SIZE}) ?(?:[,;] | [-–—] |\()[^/]*[^\W\d_]{{3}}[^/]*", re.I)
_SUM = re.compile(rf"(\d[^=+]*\+[^=]+)= ?({_SIZE})", re.I)
_RANGE = re.compile(rf"({_SIZE}) ?(?:[-–—~]|to) ?({_SIZE})", re.I)
_COUNT_OF_LENGTH = re.compile(rf"(\d+(?: ?[^\W\d]+\.?)??) ?(?:of|at|[x×@à]) ?({_SIZE})", re.I)
_LAST_UNIT = re.compile(rf"(?<=\d) ?{UNIT}$", re.I)
_BETWEEN = " / "
_LONGEST_CELL = 200


def unfolded(table: Columns) -> list[Row]:
    """Return the body with one length and one quantity in each row, where that needs no guess.

    The lengths "160 / 120 mm" and the quantities "1 / 2" are two rows.
    """
    if len(table.fields.get("quantity", ())) != 1 or table.is_length_inside:
        return table.body
    column = table.fields["quantity"][0]
    return [
        each
        for row in table.body
        for each in ([row] if row.text(column).isdecimal() else _rows_in(table, row))
    ]


def _rows_in(table: Columns, row: Row) -> list[Row]:
    length, quantity = table.fields["length"][0], table.fields["quantity"][0]
    lengths, counts = (row.text(c)[:_LONGEST_CELL].split(_BETWEEN) for c in (length, quantity))
    materials = map(row.text, (*table.fields["material"], *table.section))
    if len(lengths) != len(counts) or (counts[1:] and any(_BETWEEN in m for m in materials)):
        return [row]
    unit = _LAST_UNIT.search(lengths[-1])
    rows = []
    for text, count in zip(lengths, counts, strict=True):
        size, count = figure(text), _without_length(count, text)
        if size is None or not count.isdecimal():
            return [row]
        cells = list(row.cells)
        cells[length], cells[quantity] = text + unit[0] if unit and not size.unit else text, count
        rows.append(Row(row.number, cells))
    return rows


def _without_length(count: str, length: str) -> str:
    """Return 6 for "6 pcs of 900 mm", but only if that is the row's own length."""
    restated = _COUNT_OF_LENGTH.fullmatch(count)
    own, said = figure(length), figure(restated[2]) if restated else None
    if not (restated and own and said) or own.value != said.value:
        return count
    return without_count_word(restated[1]) if said.unit in (None, own.unit or "mm") else count


def ask_about_crowded(table: Columns, rows: list[Row]) -> None:
    """The rest of "457 mm (1 mm less if tight)" may or may not change what is cut."""
    column = table.fields["length"][0]
    crowded = (row for row in rows if not figure(table.length_text(row)))
    alike: dict[tuple[str, int], list[tuple[Row, list[Answer]]]] = {}
    for row in crowded:
        kind, answers = _readings(table, row)
        if answers:
            alike.setdefault((kind, len(answers)), []).append((row, answers))
    for (kind, _), asked in alike.items():
        (row, answers), *others = asked
        more = f", and {len(others):,} more have {kind} too" if others else ""
        table.doubted.add(column)
        table.options.findings.ask(
            table.block.grid.place(row, column),
            f"The cell says {quoted(row.text(column))}{more}. What is to be cut?",
            [joined(own.text, (each[at] for _, each in asked)) for at, own in enumerate(answers)],
        )


def _readings(table: Columns, row: Row) -> tuple[str, list[Answer]]:
    """Say what the cell has beside its length, and how it may be read."""

    def answer(text: str, length: str, count: int | None = None) -> Answer:
        cells = zip((*table.fields["length"], *counts), (length, count), strict=False)
        changes = (f"{column_letter(c)}{row.number}={value}" for c, value in cells if value)
        return table.options.answer(text, "cells", *changes)

    text, counts = table.length_text(row)[:_LONGEST_CELL], table.fields.get("quantity", [])
    if remarked := _REMARKED.fullmatch(text):
        return "a remark", [answer(f"{remarked[1]}, and the rest is a remark", remarked[1])]
    if ends := _ends_of_range(text):
        return "a range", [answer(f"{ends[1]}, the longest", ends[1]), answer(ends[0], ends[0])]
    if not (summed := _SUM.fullmatch(text)):
        return "", []
    whole = answer(f"{summed[2]}, in one piece", summed[2])
    first, *others = map(str.strip, summed[1].split("+"))
    if set(others) != {first} or len(counts) != 1 or not row.text(counts[0]).isdecimal():
        return "a sum", [whole]
    count = int(row.text(counts[0])) * (1 + len(others))
    return "a sum", [answer(f"{count} pieces of {first}", first, count), whole]


def _ends_of_range(text: str) -> tuple[str, str] | None:
    """Of "400-500 mm", but not of 5-6, which may be feet and inches."""
    if not (span := _RANGE.fullmatch(text)):
        return None
    low, high = span[1], span[2]
    if (unit := _LAST_UNIT.search(high)) and not _LAST_UNIT.search(low):
        low += unit[0]
    least, most = figure(low), figure(high)
    if not least or not most or least.unit != most.unit:
        return None
    return (low, high) if most.value > max(least.value, INCHES_PER_FOOT) else None
