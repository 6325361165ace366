"""Rows that read as pieces but may be none. Each kind is one question, for all such rows."""

from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from cuttingstock.errors import quoted
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.rows.goods import fastener_rows, wide_rows
from cuttingstock.readers.tables.guessing.words.evidence import figure
from cuttingstock.readers.tables.guessing.words.headers import is_setting
from cuttingstock.readers.tables.guessing.words.vocabulary import means


class Doubt(NamedTuple):
    """`question` has a place for the first row's cell in `label`, and how many others there are."""

    rows: list[Row]
    question: str
    skipping: str = "No, leave them out"
    keeping: str = "Yes, cut them too"
    label: int | None = None

    def worded(self, rows: list[Row]) -> str:
        more = f", and {len(rows) - 1:,} more like it," if rows[1:] else ""
        name = quoted(rows[0].text(self.label) or rows[0].filled[0])
        these = f"{len(rows):,} rows are" if rows[1:] else "This row is"
        return self.question.format(named=name + more, these=these)


def if_bars(rows: list[Row], label: int | None, denial: str = "it is bought as it is") -> Doubt:
    keeping = "Yes, from a material of its own"
    return Doubt(rows, "Is {named} cut from a bar?", f"No, {denial}", keeping, label)


def other_goods_among(table: Columns, rows: list[Row]) -> Iterator[Doubt]:
    yield if_bars(wide_rows(table, rows), table.first("name"), "it is a sheet")
    for column, fasteners in fastener_rows(table, rows).items():
        yield if_bars(fasteners, column)


def strays(table: Columns, rows: list[Row]) -> Doubt:
    """Typed lines outside the cut list may be more pieces, or sizes of anything else."""
    outside = [row for row in rows if row.number in table.block.grid.strays]
    question = "Some lines stand outside the cut list. Are they pieces to cut?"
    return Doubt(outside if len(outside) < len(rows) else [], question)


def struck(table: Columns, rows: list[Row]) -> Doubt:
    """A line through a row may mean that it is cancelled, or that it is cut already."""
    cells = table.block.grid.struck
    columns = [table.first(name) for name in ("length", "quantity", "name")] if cells else []
    found = [row for row in rows if any((row.number, column) in cells for column in columns)]
    question = "{these} struck through. What does that mean?"
    return Doubt(found, question, "Left out", "Read all the same")


def margins(table: Columns, rows: list[Row]) -> Doubt:
    """Settings, sums and signatures stand before a list or after it, in its own columns."""
    ends = [*takewhile(_is_margin, rows), *takewhile(_is_margin, reversed(rows))]
    numbers = {row.number for row in (*ends, *_foot(table, rows))}
    found = [row for row in rows if row.number in numbers] if len(numbers) < len(rows) else []
    return Doubt(found, "Is {named} a piece to cut?", "No, leave it out", "Yes, cut it too")


def _is_margin(row: Row) -> bool:
    return is_setting(row) or means(row.filled[0], "stock_heading")


def _foot(table: Columns, rows: list[Row]) -> list[Row]:
    """Return the rows below the last empty one, if they have no lengths or are all labels."""
    gaps = (row.number for last, row in pairwise(table.body) if row.number > last.number + 1)
    top = max((number for number in gaps if number <= rows[-1].number), default=0) if rows else 0
    foot = [row for row in rows if row.number >= top > 0]
    are_labels = all(len(row.filled) == 2 and not figure(row.filled[0]) for row in foot)
    if are_labels and any(map(_is_margin, foot)):
        return foot
    return [] if any(figure(table.length_text(row)) for row in foot) else foot
