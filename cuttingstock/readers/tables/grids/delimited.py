"""CSV and TSV text as a grid, whichever separator it uses."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from cuttingstock.errors import OrderError, one_line
from cuttingstock.readers.tables.grids.grid import Grid, Row, filled_rows
from cuttingstock.readers.tables.guessing.words.headers import LENGTH_ROLES, familiar, heading
from cuttingstock.values.limits import MAX_TABLE_CELLS

_DELIMITERS = "\t;,|"  # on a tie, the one that is least likely to be part of a cell
_DECLARATION = re.compile(r'"?sep=(?P<delimiter>[^\w"\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_CHARACTERS = 32_768
_SAMPLE_ROWS = 200
_WIDE_SPACE = re.compile(r"(?<=\S) {2,}+(?=\S)")
_GUARDED_FORMULA = re.compile(r"'+[=+\-@\t\r]")


def parse_delimited(text: str, source: str) -> Grid:
    """Split text into cells."""
    if declared := _DECLARATION.match(text):
        delimiter, text = declared["delimiter"], text[declared.end() :]
    else:
        start = text.rfind("\n", 0, len(text) - len(text.lstrip())) + 1
        sample = text[start : start + _SAMPLE_CHARACTERS]
        delimiter = _likeliest_delimiter(sample)
        if delimiter not in sample and _WIDE_SPACE.search(sample):  # columns that are lined up
            text, delimiter = _WIDE_SPACE.sub("\t", text), "\t"
    if text.count(delimiter) + max(text.count("\n"), text.count("\r")) > MAX_TABLE_CELLS:
        raise OrderError(f"{source}: is over the limit of {MAX_TABLE_CELLS:,} cells; split it")
    try:
        rows = filled_rows(_rows(text, delimiter, source, strict=True), source)
    except OrderError as error:
        # Text after a closing quote is harmless, but an open quote swallows the rows below it.
        rows = filled_rows(_rows(text, delimiter, source, strict=False), source)
        if any("\n" in cell or "\r" in cell for row in rows for cell in row.cells):
            raise error from None
    if delimiter == "\t" and _are_lined_up(rows):
        rows = [Row(row.number, row.filled) for row in rows]
    return Grid(source, rows, delimiter)


def _are_lined_up(rows: list[Row]) -> bool:
    """Whether tabs were typed until the columns looked straight, and not one for each column."""
    split = [row for row in rows if len(row.cells) > 1]
    is_ragged = len({len(row.cells) for row in split}) > 1
    return is_ragged and len({len(row.filled) for row in split}) == 1


def unguarded(text: str) -> str:
    """Take off the apostrophe that keeps a spreadsheet from running a name as a formula."""
    return text[1:] if _GUARDED_FORMULA.match(text) else text


def _rows(text: str, delimiter: str, source: str, *, strict: bool) -> Iterator[Row]:
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=delimiter,
        skipinitialspace=f'{delimiter} "' in text,
        strict=strict,
    )
    number = 1
    try:
        for cells in reader:
            if cells:
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise OrderError(
            f"{source}, line {number}: a quote is left open or a cell is too long "
            f'({one_line(str(error))}); inside quotes, write " as ""'
        ) from None


def _likeliest_delimiter(sample: str) -> str:
    """The right separator uncovers the most headers or, failing that, splits the most rows."""
    tables = {
        mark: list(islice(_rows(sample, mark, "", strict=False), _SAMPLE_ROWS))
        for mark in _DELIMITERS
    }
    split = {mark: sum(len(row.cells) > 1 for row in rows) for mark, rows in tables.items()}

    def fitness(mark: str) -> tuple[int, int]:
        rows = tables[mark]
        known, width = max(((familiar(row), len(row.cells)) for row in rows), default=(0, 0))
        # A line that is not split at all has known words too, and so has a title with a comma.
        if known and width > 1 and 2 * split[mark] >= max(split.values()):
            return known, width
        if rows and not rows[0].cells[1:] and heading(rows[0].cells[0]).sure_role in LENGTH_ROLES:
            return 0, len(rows) - split[mark]  # one column, maybe with 862,5
        return 0, split[mark]

    return max(_DELIMITERS, key=fitness)
