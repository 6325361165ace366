"""Telling a row that adds others up from a piece."""

from dataclasses import dataclass

from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.words.evidence import ONE_READING
from cuttingstock.readers.tables.guessing.words.vocabulary import means, mentions, simplified
from cuttingstock.values.numerals import readings

_ROUNDING = 0.005  # a printed total may be rounded
_NUMERAL = "0123456789.,"
_LONGEST_FIGURE = 20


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
        return bool(length or quantity) and quantity == self.quantity and close


class Totals:
    """Follows the pieces of a table from the top, and knows their totals."""

    def __init__(self, table: Columns) -> None:
        self._table = table
        self._length = table.first("length")
        self._quantity = table.first("quantity")
        self._offcut = table.first("offcut")
        self._labels = [*table.fields.get("name", ()), *table.fields.get("material", ())]
        self._names = table.fields.get("name", self._labels)
        self._run, self._all = _Sums(), _Sums()
        self._goods = _Sums()  # the plates and bolts since the last total
        self._are_all_named = True

    def add(self, row: Row) -> None:
        self._are_all_named = self._are_all_named and self._is_named(row)
        figures = self._rough(row)
        self._run.add(*figures)
        self._all.add(*figures)

    def add_goods(self, row: Row) -> None:
        self._goods.add(*self._rough(row))

    def is_total(self, row: Row) -> bool:
        is_total = self._is_total(row)
        if is_total:
            self._run, self._goods = _Sums(), _Sums()
        return is_total

    def is_total_above(self, first: Row, others: list[Row]) -> bool:
        """Whether a first row, which says less than the next, adds up all those below it."""
        if len(others) < 2 or len(first.filled) >= len(others[0].filled):
            return False
        below = _Sums()
        for row in others:
            below.add(*self._rough(row))
        length, quantity = self._rough(first)
        return bool(length and quantity) and below.match(length, quantity)

    def _is_total(self, row: Row) -> bool:
        if row.text(self._offcut):
            return False  # a bar on the rack, whatever it is called
        texts = {row.filled[0], row.text(self._length), *map(row.text, self._labels)}
        words = [text for text in texts if text.strip(_NUMERAL)]
        if any(map(_mentions_total, words)):
            # "Total IPE200" is a total, but a piece may be called "Total station mount".
            is_plain = any(means(text, "total") or text.startswith("=SUM(") for text in words)
            return is_plain or not self._is_complete(row) or self._adds_up(row, rows=1)
        if self._is_bare_length(row):
            length = self._rough(row)[0]
            return any(
                each.rows and each.match(length, each.quantity)
                for each in (self._run, self._goods, self._all)
            )
        # A total without a label stands out only among rows that have labels.
        return (
            self._are_all_named
            and not self._is_named(row)
            and (self._rough(row)[0] > 0 or not row.text(self._length))
            and self._adds_up(row, rows=2)
        )

    def _is_bare_length(self, row: Row) -> bool:
        """Below a profile's rows, a report may give their whole length, with no label or count."""
        if self._quantity is None or row.text(self._quantity) or not self._are_all_named:
            return False
        return (
            bool(self._labels) and not any(map(row.text, self._labels)) and self._rough(row)[0] > 0
        )

    def _rough(self, row: Row) -> tuple[float, int]:
        """A row's length and quantity, or 0, well enough to see whether another row adds them."""
        length = row.text(self._length)[:_LONGEST_FIGURE]
        quantity = row.text(self._quantity)[:_LONGEST_FIGURE]
        options = [length] if ONE_READING.fullmatch(length) else readings(length).values()
        largest = max(map(float, filter(None, options)), default=0.0)
        return largest, int(quantity) if quantity.isdecimal() else 0

    def _is_named(self, row: Row) -> bool:
        """A subtotal may repeat its group's profile, so a name counts for more if there is one."""
        return any(map(row.text, self._names))

    def _is_complete(self, row: Row) -> bool:
        needed = (self._table.first("name"), self._quantity)
        filled = all(row.text(column) for column in needed if column is not None)
        return filled and any(map(str.isnumeric, self._table.length_text(row)))

    def _adds_up(self, row: Row, rows: int) -> bool:
        """Whether the row is the sum of at least so many: all so far, or since the last total."""
        figures = self._rough(row)
        return any(sums.rows >= rows and sums.match(*figures) for sums in (self._run, self._all))


def _mentions_total(text: str) -> bool:
    is_compound = simplified(text).startswith("gesamt")  # German joins its words
    return is_compound or text.startswith("=SUM(") or mentions(text, "total")
