"""Signs that rows which each read well are not what they seem."""

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.reading import Answer, column_letter
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.roles import FIGURE_ROLES, Columns
from cuttingstock.readers.tables.guessing.rows.selection import Selection
from cuttingstock.readers.tables.guessing.words.evidence import figure
from cuttingstock.readers.tables.guessing.words.headers import COUNT_ROLES, lone_unit, noted_unit
from cuttingstock.readers.tables.guessing.words.vocabulary import means

_MOST_DECIMALS = 3
_ASKED_ROWS = 10


def refuse_second_list(table: Columns, selection: Selection, *, stock: bool) -> None:
    """Bars listed below the pieces would be cut as pieces, and pieces below bars used as bars."""
    rows = selection.kept
    if not rows:
        return
    in_stock = stock or any(
        len(row.filled) == 1 and means(row.filled[0], "stock_heading") for row in table.block.titles
    )
    other = "piece_heading" if in_stock else "stock_heading"
    for row in selection.remarks:
        if rows[0].number < row.number < rows[-1].number and means(row.filled[0], other):
            raise OrderError(
                f"{table.block.grid.place(row)}: {quoted(row.filled[0])} seems to start another "
                "list; keep pieces and stock on separate sheets or in separate files"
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
                raise OrderError(
                    f"{table.block.grid.place(row, column + 1)}: the inches seem to have their own "
                    f"""column; write each length in one cell, like 3' 6", or pass """
                    f"--column length={column_letter(column)} if that column is the whole length"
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
        length, quantity = table.letter(pairs[0]), table.letter(pairs[0] + 1)
        raise table.block.error(
            f"{' and '.join(map(table.title, pairs[:2]))} each have a quantity beside them; put "
            "the lists one below the other, or choose one, as in "
            f"--column length={length} --column quantity={quantity}"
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
        for row in shifted[:_ASKED_ROWS]:
            _ask_shifted(table, row)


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


def _ask_shifted(table: Columns, row: Row) -> None:
    options, length = table.options, table.fields["length"][0]
    whole, decimals = row.text(length), row.text(length + 1)
    cells = [f"{whole}.{decimals}", *row.cells[length + 2 :], ""]
    changes = [f"{column_letter(c)}{row.number}={text}" for c, text in enumerate(cells, length)]
    answers: list[Answer] = [
        options.answer(f"One number: the length is {cells[0]}", "cells", *changes),
        options.answer(f"Two cells: the length is {whole}", "keep", str(row.number)),
    ]
    options.findings.ask(
        table.block.grid.place(row, length),
        f"The row has a number too many. Is {whole},{decimals} one number that lacks its quotes?",
        answers,
    )
