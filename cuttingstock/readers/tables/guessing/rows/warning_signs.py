"""Signs that rows which each read well are not what they seem."""

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.notices import CurableError, Cure
from cuttingstock.readers.reading import column_letter
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.roles import FIGURE_ROLES, Columns
from cuttingstock.readers.tables.guessing.places.blocks import figures_in
from cuttingstock.readers.tables.guessing.rows.selection import Selection, row_numbers
from cuttingstock.readers.tables.guessing.words.evidence import figure
from cuttingstock.readers.tables.guessing.words.headers import (
    COUNT_ROLES,
    LENGTH_ROLES,
    heading,
    lone_unit,
    noted_unit,
)

_MOST_DECIMALS = 3
_MOST_FIELDS = 10


def ask_about_empty_quantities(table: Columns, rows: list[Row]) -> None:
    """A length with no quantity may be one piece, a cancelled one, or the length of the bars."""
    columns = table.fields.get("quantity", [])
    empty = [row for row in rows if not row.text(columns[0])] if len(columns) == 1 else []
    if not empty or len(empty) == len(rows):
        return
    options, first = table.options, empty[0]
    ones = (f"{column_letter(columns[0])}{row.number}=1" for row in empty)
    answers = [
        options.answer("One piece", "cells", *ones),
        options.answer("None; leave it out", "skip", row_numbers(empty)),
    ]
    more = f", and in {len(empty) - 1:,} more rows" if empty[1:] else ""
    is_apart = empty in (rows[:1], rows[-1:]) and len(first.filled) == 1
    options.findings.ask(
        table.block.grid.place(first, columns[0]),
        f"The quantity is empty here{more}. How many are to be cut?",
        answers[::-1] if is_apart else answers,
    )


def refuse_change_of_unit(table: Columns, selection: Selection, unit: str) -> None:
    """A note between the rows may hold for all of them, or only for those below it."""
    for row in selection.remarks:
        noted = noted_unit([Row(row.number, row.filled[:1])])
        if noted not in (None, unit) and selection.kept and row.number < selection.kept[-1].number:
            raise OrderError(
                f"{table.block.grid.place(row)}: {quoted(row.filled[0])} stands between the rows; "
                "put the unit in the header if it holds for all, and else in each length"
            )


def refuse_split_inches(table: Columns) -> None:
    """Feet in one column and inches in the next would be read as the feet alone."""
    column = table.fields["length"][0]
    if table.unit in (None, "ft") and any(each.column == column + 1 for each in table.unread):
        for row in (table.block.header, *table.subheaders):
            if lone_unit(row.text(column + 1)) == "in":
                raise CurableError(
                    table.block.grid.place(row, column + 1),
                    "the inches seem to have their own column; "
                    """write each length in one cell, like 3' 6\"""",
                    Cure.USE_WHOLE_LENGTH,
                    flags=table.answer("length", column).flags,
                )


def refuse_lists_side_by_side(table: Columns) -> None:
    """With several pairs of a length and a count in each row, one pair is not the whole list."""
    pairs = [
        column
        for column, role in table.roles.items()
        if role in ("raw_length", "length")
        and table.evidence[column].is_numeric
        and table.roles.get(column + 1) in COUNT_ROLES
    ]
    if len(pairs) > 1:
        titles = " and ".join(map(table.title, pairs[:2]))
        raise CurableError(
            table.block.place,
            f"{titles} each have a quantity beside them, so there are several lists",
            Cure.USE_COLUMNS,
            flags=table.answer("length", pairs[0]).flags
            + table.answer("quantity", pairs[0] + 1).flags,
        )


def refuse_lengths_as_headers(table: Columns) -> None:
    """Under the headers 300 mm and 400 mm, the cells are quantities, and no column is a length."""
    columns = [[figure(text) for text in each.texts] for each in table.evidence]
    headed = [
        first
        for first, *rest in filter(None, columns)
        if first and first.unit and rest and all(each and each.is_count for each in rest)
    ]
    if len(headed) > 1 and not table.block.header.cells:
        raise table.block.error("the lengths seem to be headers; give each length a row of its own")


def refuse_lengths_across(table: Columns) -> None:
    """With the headers down the first column, any one column has a length and a count."""
    rows = table.body[:_MOST_FIELDS]
    roles = {heading(row.filled[0]).sure_role for row in rows if len(figures_in(row)) > 1}
    is_across = not (roles.isdisjoint(LENGTH_ROLES) or roles.isdisjoint(COUNT_ROLES))
    if is_across and set(table.roles.values()).isdisjoint(LENGTH_ROLES):
        raise table.block.error("the lengths run across a row; give each length a row of its own")


def check_shifted_cells(table: Columns, selection: Selection) -> None:
    """A separator inside a cell, as in 862,5, pushes the cells after it to the right."""
    grid, header = table.block.grid, table.block.header
    if not grid.delimiter or grid.header is not None:
        return
    for row in selection.kept if header.cells else ():
        if "".join(row.cells[len(header.cells) :]).strip():
            raise OrderError(
                f"{grid.place(row)}: has more cells than the header's {len(header.cells)}; "
                f"put quotes around a name or number that holds {quoted(grid.delimiter)}"
            )
    if grid.delimiter == "," and not table.is_rack and selection.kept:
        usual = min(len(row.cells) for row in selection.kept)
        wordy = _wordy_columns(table)
        shifted = [
            row
            for row in (selection.kept if wordy else ())
            if _is_shifted(table, row, wordy, usual) and not selection.is_insisted(row)
        ]
        if shifted:
            _ask_shifted(table, shifted)


def _wordy_columns(table: Columns) -> list[int]:
    """The columns right of the length in which a number is out of place."""
    return [
        each.column
        for each in table.evidence[table.fields["length"][0] + 1 :]
        if table.roles.get(each.column) not in (*FIGURE_ROLES, "angle", "cost", "max_quantity")
        and each.column not in table.fields.get("quantity", ())
        and (not each.is_dense or not all(each.cells) or len(each.cells) == 1)
    ]


def _is_shifted(table: Columns, row: Row, wordy: list[int], usual: int) -> bool:
    length, column = table.fields["length"][0], wordy[0]
    if not (row.text(column).isdecimal() and row.text(length).isdecimal()):
        return False
    decimals = row.text(length + 1)
    if not (decimals.isdecimal() and len(decimals) <= _MOST_DECIMALS):
        return False
    if not all(figure(row.text(between)) for between in range(length, column)):
        return False
    return len(row.cells) > usual or table.roles.get(column) == "note"


def _ask_shifted(table: Columns, rows: list[Row]) -> None:
    options, length = table.options, table.fields["length"][0]
    changes = []
    for row in rows:
        cells = [f"{row.text(length)}.{row.text(length + 1)}", *row.cells[length + 2 :], ""]
        changes += [f"{column_letter(c)}{row.number}={t}" for c, t in enumerate(cells, length)]
    whole, decimals = rows[0].text(length), rows[0].text(length + 1)
    which = f"This row and {len(rows) - 1:,} more have" if rows[1:] else "The row has"
    options.findings.ask(
        table.block.grid.place(rows[0], length),
        f"{which} a number too many. Is {whole},{decimals} one number that lacks its quotes?",
        [
            options.answer(f"One number, {whole}.{decimals}", "cells", *changes),
            options.answer(f"Two cells, and the length is {whole}", "keep", row_numbers(rows)),
        ],
    )
