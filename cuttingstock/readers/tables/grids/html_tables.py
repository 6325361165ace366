"""The tables of an HTML page as one grid. Many programs save such a page under the name .xls."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

from cuttingstock.readers.tables.grids.grid import Grid, cell_text
from cuttingstock.readers.tables.grids.sheets import CellBudget, Sheet, too_large
from cuttingstock.values.limits import MAX_TABLE_CELLS, MAX_TABLE_COLUMNS

_UNSEEN = ("script", "style", "title", "xml")
_STRUCK = ("s", "strike", "del")
_LINES = ("p", "div", "br", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")


@dataclass
class _Cell:
    column: int = 0
    rows: int = 1
    is_struck: bool = False
    texts: list[str] = field(default_factory=list)


def parse_html(text: str, source: str) -> Grid:
    if text.count("<") > MAX_TABLE_CELLS:
        raise too_large(source)
    page = _Page(Sheet("", CellBudget(source)))
    page.feed(text + "<table>")  # which ends whatever was left open
    return page.sheet.grid()


class _Page(HTMLParser):
    """Text outside the tables becomes rows of one cell, as titles are. End tags may be missing."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet = sheet
        self._number = self._column = 0
        self._covered: dict[int, int] = {}  # for each column, the last row that a cell reaches
        self._cell = _Cell()
        self._is_in_cell = self._is_unseen = self._is_row_struck = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        own = {name: value or "" for name, value in attrs}
        is_struck = tag in _STRUCK or "line-through" in own.get("style", "")
        self._is_unseen = tag in _UNSEEN
        self._break_at(tag)
        if tag == "tr":
            self._number, self._column, self._is_row_struck = self._number + 1, 0, is_struck
        elif tag in ("td", "th"):
            self._open_cell(_span(own.get("rowspan")), _span(own.get("colspan")))
        self._cell.is_struck |= is_struck

    def handle_endtag(self, tag: str) -> None:
        self._is_unseen = False
        self._break_at(tag)

    def handle_data(self, data: str) -> None:
        if not self._is_unseen:
            self._cell.texts.append(data)

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """Excel writes <![if ...]>, and some versions of Python raise at other such marks."""
        return self.parse_bogus_comment(i, report=False)

    def _break_at(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th") or (tag in _LINES and not self._is_in_cell):
            self._close_cell()
        elif tag in _LINES:
            self._cell.texts.append(" ")
        if tag == "table":
            self._covered.clear()

    def _open_cell(self, rows: int, columns: int) -> None:
        while self._covered.get(self._column, 0) >= self._number > 0:
            self._column += 1
        self._cell, self._is_in_cell = _Cell(self._column, rows, self._is_row_struck), True
        first, self._column = self._column, self._column + columns
        if rows > 1:
            reached = range(first, min(self._column, MAX_TABLE_COLUMNS))
            self._covered |= dict.fromkeys(reached, self._number + rows - 1)

    def _close_cell(self) -> None:
        cell = self._cell
        if text := cell_text(" ".join("".join(cell.texts).split())):
            if not self._is_in_cell or not self._number:
                self._number += 1
            self.sheet.put(self._number, cell.column, text, is_struck=cell.is_struck)
            self.sheet.merge_down(cell.column, self._number, self._number + cell.rows - 1)
        self._cell, self._is_in_cell = _Cell(), False


def _span(text: str | None) -> int:
    return max(int(text[:4]), 1) if text and text.isdecimal() else 1
