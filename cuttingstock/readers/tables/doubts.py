"""Signs that rows which each read well do not belong in one list, or on one bar."""

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.places import PlacedList
from cuttingstock.readers.tables import vocabulary
from cuttingstock.readers.tables.columns import Columns
from cuttingstock.readers.tables.grid import Row, column_letter
from cuttingstock.readers.tables.headers import noted_unit, simplified
from cuttingstock.readers.tables.selection import Selection


def refuse_second_list(table: Columns, selection: Selection, *, stock: bool) -> None:
    """Bars listed below the pieces would be cut as pieces, and pieces below bars used as bars."""
    rows = selection.kept
    if not rows:
        return
    in_stock = stock or any(
        simplified(row.filled[0]) in vocabulary.STOCK_HEADINGS and len(row.filled) == 1
        for row in table.titles
    )
    others = vocabulary.PIECE_HEADINGS if in_stock else vocabulary.STOCK_HEADINGS
    for row in selection.remarks:
        if rows[0].number < row.number < rows[-1].number and simplified(row.filled[0]) in others:
            raise OrderError(
                f"{table.grid.place(row)}: {quoted(row.filled[0])} seems to start another list; "
                "keep pieces and stock on separate sheets or in separate files"
            )


def refuse_change_of_unit(table: Columns, selection: Selection, unit: str) -> None:
    """A note between the rows may hold for all of them, or only for those below it."""
    for row in selection.remarks:
        noted = noted_unit([Row(row.number, row.filled[:1])])
        if noted not in (None, unit) and selection.kept and row.number < selection.kept[-1].number:
            raise OrderError(
                f"{table.grid.place(row)}: {quoted(row.filled[0])} stands between the rows; put "
                "the unit in the header if it holds for all, and else in each length"
            )


def check_materials(
    table: Columns, selection: Selection, rows: PlacedList, options: TableOptions
) -> None:
    """Stop where pieces of different materials might share a bar."""
    _check_blank_materials(rows, options)
    if "material" not in options.columns and not any(row["material"] for row in rows):
        _refuse_profile_headings(table, selection)
        _refuse_profile_names(table, selection)


def _check_blank_materials(rows: PlacedList, options: TableOptions) -> None:
    """An empty material may mean "as above". Such rows must not end up on one bar by mistake."""
    above = None
    blanks: dict[str | None, str] = {}
    for row in rows:
        if row["material"]:
            above = row["material"]
        else:
            blanks.setdefault(above, row.place)
    if above is None or not blanks:
        return
    *earlier, last = blanks.values()
    if earlier:
        raise OrderError(
            f"{last}: the material is empty here and further up; fill it in on every row, "
            "or pass --column material= if all pieces are of one material"
        )
    options.notify(f"{last}: the material is empty; such rows are planned apart from the others")


def _refuse_profile_headings(table: Columns, selection: Selection) -> None:
    """Pieces listed under "IPE200" and under "HEA160" would otherwise share bars."""
    headings = [
        row
        for row in table.titles + selection.remarks
        if vocabulary.PROFILE.match(simplified(row.filled[0]))
    ]
    if len({row.filled[0] for row in headings}) > 1:
        raise OrderError(
            f"{table.grid.place(headings[-1])}: {quoted(headings[-1].filled[0])} looks like the "
            "profile of the rows below; put it in a Profile column, "
            "or pass --column material= if all pieces are of one material"
        )


def _refuse_profile_names(table: Columns, selection: Selection) -> None:
    """So would pieces that are called "IPE200" and "HEA160", or "2x4 stud" and "2x6 joist"."""
    column = table.first("name")
    if column is None:
        return
    names: dict[str, str] = {}
    for row in selection.kept:
        words = simplified(row.text(column))
        if vocabulary.PROFILE.match(words) and (size := vocabulary.CROSS_SECTION.search(words)):
            names.setdefault(size[0].replace(" ", ""), row.text(column))
        if len(names) > 1:
            raise OrderError(
                f"{table.grid.place(row, column)}: {' and '.join(map(quoted, names.values()))} "
                f"look like different profiles; pass --column material={column_letter(column)} "
                "to plan each name apart, or --column material= if all pieces are of one material"
            )
