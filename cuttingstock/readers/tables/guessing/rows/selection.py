"""Which rows of a table are pieces, and why each of the others is left out."""

import re

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.spellings import spelling_key
from cuttingstock.readers.tables.cells import CellReader
from cuttingstock.readers.tables.grids.grid import Row, too_many_rows
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.rows import doubts
from cuttingstock.readers.tables.guessing.rows.goods import (
    NOT_A_BAR,
    Goods,
)
from cuttingstock.readers.tables.guessing.rows.totals import Totals
from cuttingstock.readers.tables.guessing.words.evidence import DASHES, figure, is_nothing
from cuttingstock.readers.tables.guessing.words.headers import labelled_material
from cuttingstock.readers.tables.guessing.words.sections import is_material, other_goods, section_in
from cuttingstock.readers.tables.guessing.words.vocabulary import means, mentions
from cuttingstock.readers.tables.mapping import has_count

REMARK = "no length or quantity"
NO_PARTS = (REMARK, "the header again", "a total", "above the header", "merged with the row above")

_NO_LENGTH = "no length"
_UNSPLIT_FIGURES = re.compile(r"\d[;\t] ?\d|,[\d.]+,\d|\s[\d.]+\s+\d+$")
_ZERO = re.compile(r"0(?:[.,]0*)? ?(?:[mc]?m|in|ft|\")?")
_LONGEST_ROW = 500
_SHORTEST_LIKELY_BAR = 150  # millimetres; fans, wheels and screws are smaller
_THICKEST_ROD = 20  # millimetres; the only size in "8mm rod" is no length
_WIDEST_FITTING = 51  # millimetres


class Selection:
    """Splits the body of a table into the rows to read and those left out, with the reason."""

    def __init__(self, table: Columns, limit: int, *, stock: bool) -> None:
        self.kept: list[Row] = []
        self.left_out: list[tuple[Row, str]] = []
        self._table = table
        self._stock = stock
        self._cells = CellReader(table.block.grid)
        self._length = table.fields["length"][0]
        self._described = self._length if table.is_length_inside else table.first("name") or 0
        self._quantity = table.first("quantity")
        self._enabled = table.first("enabled")
        self._header = table.block.header.filled
        self._skip, self._keep = table.options.rows("skip"), table.options.rows("keep")
        self._totals, self._goods = Totals(table), Goods(table)
        self._is_under_goods = False
        for row in table.body:
            if reason := self._reason(row):
                self.left_out.append((row, reason))
                if reason == NOT_A_BAR:
                    self._totals.add_goods(row)
            else:
                self.kept.append(row)
                self._totals.add(row)
            if len(self.kept) > limit:
                raise too_many_rows(table.block.grid.source, limit)
        first, *others = self.kept or [table.block.header]
        if not self.is_insisted(first) and self._totals.is_total_above(first, others):
            self.kept, self.left_out = others, sorted([(first, "a total"), *self.left_out])
        if table.is_length_inside or self._is_typed_bom():
            self._drop_products()
        elif not stock and table.picked.get("kind") is None and table.first("kind") is None:
            self._ask(*doubts.other_goods_among(table, self.kept))
        self._ask_forgotten()
        self._ask(doubts.strays(table, self.kept), doubts.struck(table, self.kept))
        if not stock:
            self._ask(doubts.margins(table, self.kept))

    @property
    def remarks(self) -> list[Row]:
        """The headings and footnotes."""
        return [row for row, reason in self.left_out if reason == REMARK]

    def is_insisted(self, row: Row) -> bool:
        return any(row.number in span for span in self._keep)

    def _reason(self, row: Row) -> str | None:
        length = self._table.length_text(row)
        if row.filled == self._header:
            return "the header again"
        if row.number in self._table.block.grid.not_for_cutting:
            return "in a list of what to buy"
        if self._is_remark(row, length):
            if self._totals.is_total(row):
                return "a total"
            self._is_under_goods = self._is_heading_of_goods(row.filled[0])
            return REMARK
        if self._skip and self._is_skipped(row):
            return "skipped on request"
        if self._keep and self.is_insisted(row) and length and not self._totals.is_total(row):
            return None
        if self._totals.is_total(row):
            return "a total"
        if self._is_continuation(row):
            return "merged with the row above"
        if self._enabled is not None and self._cells.value("enabled", row, self._enabled) is False:
            return "not enabled"
        if self._stock:
            return _NO_LENGTH if is_nothing(length) and row.text(self._quantity) == "0" else None
        if self._table.is_rack:
            return None
        if reason := self._goods.reason(row, length):
            return reason
        if is_nothing(length) or _ZERO.fullmatch(length) or _is_undecided(length):
            return _NO_LENGTH
        if self._table.counted and not any(has_count(row, c) for c in self._table.counted):
            return "no quantity"
        return NOT_A_BAR if self._is_under_goods else None

    def _is_heading_of_goods(self, text: str) -> bool:
        """Where lengths have their own column, "Plates" and "Glass beads" may well be bars."""
        return bool(other_goods(text)) if self._table.is_length_inside else means(text, "hardware")

    def _is_remark(self, row: Row, length: str) -> bool:
        """Whether the row is a heading or a footnote, and not a piece that lacks something."""
        has_figures = length.strip(DASHES) or row.text(self._quantity).strip(DASHES)
        first, *others = row.filled
        if len(others) == 1 and labelled_material(row):
            return True
        if others:
            return not has_figures and not self._is_described(row)
        is_wide = len(self._table.evidence) > 1
        is_words = first[0].isalpha() or (not figure(first) and section_in(first))
        if has_figures and not (is_words and is_wide):
            return False
        grid = self._table.block.grid
        is_unsplit = _UNSPLIT_FIGURES.search(first[:_LONGEST_ROW]) and not is_material(first)
        if is_unsplit and grid.header is None and not self._is_skipped(row):
            raise OrderError(
                f"{grid.place(row)}: {quoted(first)} is all in one cell; "
                "use the same separator as the header"
            )
        return True

    def _is_described(self, row: Row) -> bool:
        """Whether a row names a part, and gives its material or a dash for its length."""
        details = (self._length, *self._table.fields.get("material", ()))
        return not is_nothing(row.text(self._table.first("name"))) and any(map(row.text, details))

    def _is_skipped(self, row: Row) -> bool:
        return any(row.number in span for span in self._skip)

    def _is_continuation(self, row: Row) -> bool:
        """Whether one piece takes up two rows: its length, count and name are all merged."""
        merged = self._table.block.grid.merged
        if not merged:
            return False
        own = [self._length, self._quantity, self._table.first("name")]
        own += self._table.fields.get("material", ())
        return all((row.number, column) in merged for column in own if column is not None)

    def _is_typed_bom(self) -> bool:
        """Whether typed lines list bought parts too, whose sizes look like lengths."""
        if self._table.block.grid.header is None:
            return False
        has_products = any(reason in (_NO_LENGTH, NOT_A_BAR) for _, reason in self.left_out)
        has_products = has_products or any(map(self._is_fitting, self.kept))
        return has_products and any(section_in(row.text(self._described)) for row in self.kept)

    def _is_fitting(self, row: Row) -> bool:
        """Whether a named line's only size is a bore, as that of a 1" elbow is."""
        name, size = row.text(self._described), figure(self._table.length_text(row))
        is_small = size and size.unit and size.millimetres <= _WIDEST_FITTING
        return bool(is_small and name and not section_in(name))

    def _drop_products(self) -> None:
        """Beside "Rail 2020 500mm", the size in "Fan 80mm" is no length to cut."""
        table = self._table
        name = table.fields.get("name", [self._length])[0]
        labels = (self._described, *table.fields.get("material", ()))

        def is_bar(row: Row) -> bool:
            texts = [table.text(row, column) for column in labels]
            if not texts[0] or any(map(section_in, texts)):
                return True
            size = figure(table.length_text(row))
            if size and size.unit and size.millimetres <= _THICKEST_ROD:
                return False
            is_named = mentions(table.text(row, name), "bars", "threaded")
            return is_named or any(mentions(text, "shape") for text in texts)

        others = [row for row in self.kept if not (is_bar(row) or self.is_insisted(row))]
        if len(others) < len(self.kept):
            self._ask_products(others)
            numbers = {row.number for row in others}
            self.kept = [row for row in self.kept if row.number not in numbers]
            self.left_out = sorted([*self.left_out, *((row, NOT_A_BAR) for row in others)])

    def _ask_products(self, rows: list[Row]) -> None:
        """But "Leg 700mm" may be a bar whose section is not given."""
        sizes = ((row, figure(self._table.length_text(row))) for row in rows)
        long = [row for row, size in sizes if size and size.millimetres >= _SHORTEST_LIKELY_BAR]
        self._ask(doubts.if_bars(long, self._described))

    def _ask(self, *found: doubts.Doubt) -> None:
        options = self._table.options
        for doubt in found:
            if rows := [row for row in doubt.rows if not self.is_insisted(row)]:
                answers = [
                    options.answer(doubt.skipping, "skip", row_numbers(rows)),
                    options.answer(doubt.keeping, "keep", row_numbers(rows)),
                ]
                place = self._table.block.grid.place(rows[0])
                options.findings.ask(place, doubt.worded(rows), answers)

    def _ask_forgotten(self) -> None:
        """A row that is like the bars in all but its length is not left out unasked."""
        table, options = self._table, self._table.options
        rows = [row for row, reason in self.left_out if reason == _NO_LENGTH]
        known = {self._material(row) for row in self.kept} if rows else set()
        rows = [row for row in rows if self._is_forgotten(row, known)]
        if rows:
            first, *others = rows
            name = quoted(first.text(table.first("name")) or first.filled[0])
            name = name if "name" in table.fields else "this row"
            which = f"{name} and {len(others):,} more rows" if others else name
            leaving = f"Leave {'them' if others else 'it'} out, and say so on the sheets"
            lack = "not given" if first.text(self._length) else "empty"
            options.findings.ask(
                table.block.grid.place(first, self._length),
                f"The length is {lack} for {which}. Fill it in, or is that no bar to cut?",
                [options.answer(leaving, "skip", row_numbers(rows))],
            )

    def _material(self, row: Row) -> str:
        columns = (*self._table.fields.get("material", ()), *self._table.section)
        return spelling_key(" ".join(self._table.text(row, column) for column in columns))

    def _is_forgotten(self, row: Row, known: set[str]) -> bool:
        table = self._table
        name, material = row.text(table.first("name")), self._material(row)
        if row.text(self._quantity) == "0":
            return False
        if _is_undecided(row.text(self._length)):
            return not other_goods(name)
        if table.is_length_inside:
            return bool(section_in(row.text(self._length))) and mentions(name, "shape")
        if material:
            texts = map(row.text, table.fields.get("material", ()))
            is_bar = any(section_in(text) and is_material(text) for text in texts)
            return is_bar or (material in known and not other_goods(name))
        if row.text(self._length) in tuple(DASHES):
            return False  # a dash says that there is none
        is_alike = material in known or not known
        return is_alike and not table.layout.lists_plates and not other_goods(name)


def row_numbers(rows: list[Row]) -> str:
    """Name rows as `--skip` and `--keep` take them."""
    return ",".join(str(row.number) for row in rows)


def _is_undecided(length: str) -> bool:
    return length[:1].isalpha() and means(length, "undecided")
