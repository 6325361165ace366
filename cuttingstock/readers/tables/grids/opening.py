"""The grids of a file. Its content, not its name, says what kind of file it is."""

import re
from collections.abc import Collection

from cuttingstock.errors import OrderError
from cuttingstock.readers import files
from cuttingstock.readers.sources import MARKDOWN_SUFFIXES, OLD_OFFICE_MARK, Source
from cuttingstock.readers.tables.grids.delimited import parse_delimited
from cuttingstock.readers.tables.grids.grid import Grid
from cuttingstock.readers.tables.grids.markdown import has_table, parse_markdown
from cuttingstock.readers.tables.grids.ruled import parse_ruled
from cuttingstock.readers.tables.grids.typed import parse_typed
from cuttingstock.readers.tables.grids.typed_line import starts_with_count
from cuttingstock.readers.tables.guessing.words.evidence import figure
from cuttingstock.readers.tables.guessing.words.headers import LENGTH_ROLES, heading

_OPEN_DOCUMENT = re.compile(rb"mimetypeapplication/vnd\.oasis|META-INF/manifest\.xml")
_EXCEL_2003 = re.compile(rb"<(?:\w+:)?Workbook\s[^<>]*urn:schemas-microsoft-com:office:spreadsheet")
_HTML_CELL = re.compile(r"<t[dh][\s>]", re.IGNORECASE)
_FENCE = re.compile(r"^```\w*(?=\r?$)", re.MULTILINE)  # around a list that was copied from a chat
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]{0,20}m")  # in a program's output that was saved
_BOX_SIDE = re.compile("[│┃║]")
_BOX_RULE = re.compile(r"^ *+[\u2500-\u257f]++(?= *\r?$)", re.MULTILINE)
_OPENING_BYTES = 4096
_SAMPLE_ROWS = 200


def read_grids(source: Source, wanted: Collection[str], notify: files.Notify) -> list[Grid]:
    """Return a workbook's sheets, hidden ones only if they are `wanted`, or a text's tables.

    The readers of workbooks are imported here, since their libraries are slow to load.
    """
    content = source.content
    if not source.is_workbook and not _is_excel_2003(content):
        return _text_grids(files.decode(content, source.label, notify), source)
    if content.startswith(OLD_OFFICE_MARK) or b"xl/workbook.bin" in content:
        from cuttingstock.readers.tables.grids.binary_workbooks import read_sheets
    elif not source.is_workbook or _OPEN_DOCUMENT.search(content):
        from cuttingstock.readers.tables.grids.xml_workbooks import read_sheets
    else:
        from cuttingstock.readers.tables.grids.xlsx import read_sheets
    return read_sheets(content, source.label, wanted)


def _is_excel_2003(content: bytes) -> bool:
    return _EXCEL_2003.search(content[:_OPENING_BYTES].replace(b"\0", b"")) is not None


def _text_grids(text: str, source: Source) -> list[Grid]:
    label, is_prose = source.label, source.suffix in MARKDOWN_SUFFIXES
    text = _FENCE.sub("", text) if "```" in text else text
    text = _TERMINAL_COLOUR.sub("", text)
    if _BOX_SIDE.search(text):
        text = _BOX_SIDE.sub("|", _BOX_RULE.sub("", text))
    lines = files.unix_lines(text)
    if has_table(lines) and (tables := [t for t in parse_markdown(lines, label) if t.rows]):
        return tables
    if lines.lstrip().startswith("<") and not is_prose and _HTML_CELL.search(lines):
        from cuttingstock.readers.tables.grids.html_tables import parse_html

        return [parse_html(lines, label)]
    if report := parse_ruled(lines, label):
        return [report]
    grid = Grid(label, []) if is_prose else parse_delimited(text, label)
    if not _has_columns(grid):
        grid = parse_typed(lines, label, among_prose=is_prose) or grid
    if is_prose and not grid.rows:
        raise OrderError(f"{label}: has no table, and no lines such as 4 x 1200")
    return [grid]


def _has_columns(grid: Grid) -> bool:
    """Whether text is a table, and not lines that hold a comma here and there."""
    rows = grid.rows[:_SAMPLE_ROWS]
    if any(heading(cell).sure_role in LENGTH_ROLES for row in rows for cell in row.cells):
        return True
    with_digits = [row for row in rows if re.search(r"\d", "".join(row.cells))]
    split = [row for row in with_digits if len(row.cells) > 1 and any(map(figure, row.filled))]
    split = [row for row in split if not starts_with_count(row.text(0))]
    return 2 * len(split) > len(with_digits)
