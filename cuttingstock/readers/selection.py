"""Which rows of a table are pieces, and why each of the others is left out."""

from dataclasses import dataclass

from cuttingstock.errors import OrderError, quoted
from cuttingstock.numerals import readings
from cuttingstock.readers import vocabulary
from cuttingstock.readers.cells import CellReader
from cuttingstock.readers.columns import Columns
from cuttingstock.readers.grid import Row, too_many_rows
from cuttingstock.readers.headers import is_number, simplified

_ROUNDING = 0.005  # a printed total may be rounded


@dataclass
class _Sums:
    """What a total row would say of a run of rows."""

    rows: int = 0
    quantity: int = 0
    length: float = 0.0
    extent: float = 0.0

    def add(self, length: float, quantity: int) -> None:
        self.rows += 1
        self.quantity += quantity
        self.length += length
        self.extent += length * quantity

    def match(self, length: float, quantity: int) -> bool:
        lengths = (self.length, self.extent)
        close = not length or any(abs(length - total) <= _ROUNDING * total for total in lengths)
        return self.rows > 0 and quantity == self.quantity and close


class Selection:
    """Splits the body of a table into the rows to read and those left out, with the reason."""

    def __init__(self, table: Columns, limit: int) -> None:
        self.kept: list[Row] = []
        self.left_out: list[tuple[Row, str]] = []
        self._table = table
        self._cells = CellReader(table.grid, None, ())
        self._length = table.first("length")
        self._quantity = table.first("quantity")
        self._labels = [*table.fields.get("name", ()), *table.fields.get("material", ())]
        self._header = table.header.filled
        self._run, self._all = _Sums(), _Sums()
        self._named = 0
        for row in table.body:
            self._sort(row)
            if len(self.kept) > limit:
                raise too_many_rows(table.grid.source, limit)

    def _sort(self, row: Row) -> None:
        if row.filled == self._header:
            self.left_out.append((row, "the header again"))
        elif self._is_total(row):
            self.left_out.append((row, "a total"))
            self._run = _Sums()
        elif reason := self._unwanted(row):
            self.left_out.append((row, reason))
        else:
            self._check_width(row)
            self.kept.append(row)
            self._named += any(map(row.text, self._labels))
            for sums in (self._run, self._all):
                sums.add(*self._rough(row))

    def _rough(self, row: Row) -> tuple[float, int]:
        """A row's length and quantity, or 0, well enough to see whether another row adds them."""
        length, quantity = row.text(self._length)[:20], row.text(self._quantity)[:20]
        options = [length] if length.isdecimal() else readings(length).values()
        return max((float(o or 0) for o in options), default=0.0), (
            int(quantity) if quantity.isdecimal() else 0
        )

    def _is_total(self, row: Row) -> bool:
        texts = {row.filled[0], row.text(self._length), *map(row.text, self._labels)}
        words = [simplified(text) for text in texts if text and not text.isdigit()]
        if any(map(vocabulary.TOTAL.fullmatch, words)):
            return True
        length, quantity = self._rough(row)
        runs = (self._run, self._all)
        if any(map(vocabulary.MENTIONS_TOTAL.search, words)):
            # "Total IPE200" is a total, but a piece may be called "Total station mount".
            counted = self._quantity is None or row.text(self._quantity)
            if not (counted and any(map(str.isdigit, row.text(self._length)))):
                return True
            if any(sums.rows and sums.quantity == quantity for sums in runs):
                return True
            return self._quantity is None and any(sums.match(length, 0) for sums in runs)
        # A total without a label stands out only among rows that have labels.
        return (
            self._named == len(self.kept)
            and not any(map(row.text, self._labels))
            and (length > 0 or (quantity > 0 and not row.text(self._length)))
            and any(sums.rows > 1 and sums.match(length, quantity) for sums in runs)
        )

    def _unwanted(self, row: Row) -> str | None:
        table = self._table
        length, quantity = row.text(self._length), row.text(self._quantity)
        if not quantity and not any(map(str.isnumeric, length)) and self._is_remark(row, length):
            return "no length or quantity"
        if length and len(row.filled) == 1 and self._length == 0 and self._is_footer(length):
            return "a remark"
        enabled = table.first("enabled")
        if enabled is not None and self._cells.value("enabled", row, enabled) is False:
            return "not enabled"
        if (kind := table.first("kind")) is not None and not self._is_bar(row, kind):
            return f"its type, {quoted(row.text(kind))}, is not bar stock"
        if not length and (table.layout.lists_plates or quantity == "0"):
            return "no length"
        if not length and len(row.filled) == 1 and not any(map(str.isdigit, quantity)):
            return "a remark"
        return None

    def _is_remark(self, row: Row, length: str) -> bool:
        """Whether a row without figures is a heading. A row with the wrong separator is not."""
        first = row.filled[0]
        if len(row.filled) == 1 and any(sum(map(is_number, first.split(d))) > 1 for d in ",;\t"):
            raise OrderError(
                f"{self._table.grid.place(row)}: {quoted(first)} is all in one cell; "
                "use the same separator as the header"
            )
        return not length or (len(row.filled) == 1 and self._quantity is not None)

    def _is_footer(self, text: str) -> bool:
        return self._quantity is not None and text[0].isalpha()

    def _is_bar(self, row: Row, column: int) -> bool:
        kind = simplified(row.text(column))
        if vocabulary.BAR_KINDS.match(kind):
            return True
        if not kind or vocabulary.OTHER_KINDS.match(kind):
            return False
        raise OrderError(
            f"{self._table.grid.place(row, column)}: unknown material type "
            f"{quoted(row.text(column))}; write Dimensional for a bar, "
            "or pass --column kind= to read every row"
        )

    def _check_width(self, row: Row) -> None:
        """A separator inside a cell, as in 862,5, pushes the cells after it to the right."""
        grid, header = self._table.grid, self._table.header
        if grid.delimiter and header.cells and "".join(row.cells[len(header.cells) :]).strip():
            raise OrderError(
                f"{grid.place(row)}: has more cells than the header's {len(header.cells)}; "
                f"put quotes around a name or number that holds {quoted(grid.delimiter)}"
            )
