"""Which column names the pieces. Without a name, a piece's label tells nobody where it goes."""

from cuttingstock.readers.tables.cells import CellReader
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.harmless import holds_dates
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.words.evidence import Evidence
from cuttingstock.readers.tables.guessing.words.vocabulary import roles_in

_MARKS = ("mark", "part_number", "bar_number", "item_number", "name", "description")
_MAY_NAME = (None, "type", "article", "job", "place")
_LONGEST_NAME = 60  # characters; longer text is a note


def guess_name(table: Columns) -> None:
    """Take a header with a word for a name; or, among unknown headers, the most varied words."""
    if "name" in table.fields or "name" in table.picked:
        return
    free = [each for each in table.unread if each.column not in table.doubted]
    worded = [
        e.column for role in table.layout.name for e in free if table.roles.get(e.column) == role
    ]
    if worded or table.is_length_inside:
        table.fields["name"] = (worded or table.fields["length"])[:1]
        return
    is_foreign = table.fields["length"][0] not in table.roles
    words = [
        each
        for each in free
        if each.column not in (*table.roles, table.unit_column)
        and not each.figures
        and (is_foreign or not table.block.header.text(each.column))
    ]
    if words:
        table.fields["name"] = [max(words, key=lambda each: each.variety).column]


def find_spare_name(table: Columns) -> None:
    """Once all else is settled, a column that tells the rows apart is a better name than none,
    and words are better than a running number."""
    column = table.first("name")
    is_wanted = column is None or (
        table.roles.get(column) == "item" and table.evidence[column].is_numbering
    )
    if not is_wanted or "name" in table.picked or table.is_rack:
        return
    spare = [each for each in table.unread if _tells_rows_apart(table, each)]
    spare = [each for each in spare if column is None or not each.is_numeric]
    if spare:
        table.fields["name"] = [max(spare, key=lambda e: (not e.is_numeric, e.variety)).column]


def find_job(table: Columns) -> None:
    """Take the most varied column of jobs, orders or customers. "Order" may just count the rows."""
    jobs = [each for each in table.unread if table.roles.get(each.column) == "job"]
    jobs = [
        each
        for each in jobs
        if not (each.is_numbering or holds_dates(each) or _is_amount(table, each))
    ]
    if jobs and "job" not in table.picked:
        table.fields["job"] = [max(jobs, key=lambda each: each.variety).column]


def _is_amount(table: Columns, cells: Evidence) -> bool:
    """As under "Order width" or "Job total"."""
    words = roles_in(table.block.header.text(cells.column))
    return not words <= {"job", "name", "description", "item", "mark", "article"}


def _tells_rows_apart(table: Columns, cells: Evidence) -> bool:
    role = table.roles.get(cells.column)
    if cells.column in (*table.doubted, table.unit_column) or holds_dates(cells):
        return False
    if role == "job" and cells.repeats:
        return False
    if role not in (*_MARKS, *_MAY_NAME) or (cells.is_numeric and not cells.is_serial):
        return False
    is_short = cells.shows(lambda text: len(text) <= _LONGEST_NAME and text[0] != "=")
    return is_short and 2 * cells.variety > len(cells.cells)


def read_names(table: Columns, rows: list[Row], cells: CellReader) -> list[str]:
    """A row with no name of its own has its mark."""
    column = table.first("name")
    if column is None:
        return []
    if table.is_length_inside:
        return [table.text(row, column) for row in rows]
    names = [cells.label(row, column, exact=table.is_rack) for row in rows]
    marks = [each.column for each in table.unread if table.roles.get(each.column) in _MARKS]
    if not marks or "name" in table.picked:
        return names
    return [name or cells.label(row, marks[0]) for name, row in zip(names, rows, strict=True)]
