"""The value of a cell, once the file's decimal mark and the column's unit are known."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from cuttingstock.errors import FieldError, OrderError, quoted
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.tables.grids.delimited import unguarded
from cuttingstock.readers.tables.grids.grid import Grid, Numeric, Row
from cuttingstock.readers.tables.guessing.words.evidence import ONE_READING, without_count_word
from cuttingstock.readers.tables.guessing.words.vocabulary import means
from cuttingstock.values import fields
from cuttingstock.values.lengths import IMPERIAL, measure, unit_named
from cuttingstock.values.limits import MAX_NUMBER_LENGTH
from cuttingstock.values.numerals import NUMERAL, both_readings, exact_number, number_text, readings
from cuttingstock.values.prices import rate_unit
from cuttingstock.values.ranges import check_range_price, open_range_lengths

# In millimetres, 2.450 is likelier to be a grouped 2450 than a piece too short to cut.
_SHORTEST_SURE_MILLIMETRES = 50
_CURRENCY = re.compile(r"[$€£¥₽₺₩]|\b(?:eur|usd|gbp|chf|zł|kč)\b|[.,]-$", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(
    r"#(?:N/?[ADV]|[^\W\d][\w/]*[!?]|[¡¿]\w+[!?]|Н/Д)|Err:\d+|=\s*[\w$'(].*|=", re.DOTALL
)
_PAIR = re.compile(r"(\d{2,})( */ *)([1-9]\d+)\D*")
_PRODUCT = re.compile(r"(\d{1,4}) ?\* ?(\d{1,4})", re.ASCII)  # so many groups of so many bars
_EITHER = ""  # decimal mark
_TAPE_MARKS = (16, 32, 64, 128)
_UP_TO_LAST_DIGIT = re.compile(r"^.*\d")


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark that some of the cells prove and none contradicts."""
    proved = _first_examples(cells).keys() - {_EITHER}
    return proved.pop() if len(proved) == 1 else None


def _first_examples(cells: Iterable[str]) -> dict[str, str]:
    """Return a cell that proves each mark, and for `_EITHER` one whose value depends on it."""
    typed = (c for c in cells if not isinstance(c, Numeric) and len(c) <= MAX_NUMBER_LENGTH)
    examples: dict[str, str] = {}
    for cell in dict.fromkeys(typed):
        for marks in map(readings, NUMERAL.findall(cell)) if "." in cell or "," in cell else ():
            if len(marks) == 1 or len(set(marks.values())) > 1:
                examples.setdefault(_EITHER if len(marks) > 1 else next(iter(marks)), cell)
    return examples


class CellReader:
    """Reads the cells of one grid. Errors name the cell.

    Unless `decimal` is given, the cells of `lengths` and other `figures` may prove the mark.
    """

    def __init__(
        self,
        grid: Grid,
        decimal: str | None = None,
        lengths: Sequence[str] = (),
        figures: Sequence[str] = (),
    ) -> None:
        self._grid = grid
        self._decimal = decimal
        self._numbers = [*lengths, *figures]
        self._proved = None if decimal else decimal_mark(self._numbers)
        self._lengths_prove = self._proved is not None and decimal_mark(lengths) is not None
        self._lengths: dict[tuple[str, type, str], tuple[Fraction, str | None]] = {}
        self._counts: dict[tuple[str, type], int | None] = {}
        self._place: tuple[Row, int] | None = None
        self._doubt: tuple[str, str, dict[str, str]] | None = None

    def ask_decimal(self, options: TableOptions) -> None:
        """Ask for the decimal mark if some number that was read depends on it."""
        if self._doubt:
            place, numeral, marks = self._doubt
            answers = (
                options.answer(
                    f"{quoted(numeral)} is {Decimal(number).normalize():f}", "decimal", m
                )
                for m, number in marks.items()
            )
            text = f"{both_readings(numeral, marks)}. Which is the decimal mark?"
            options.findings.ask(place, text, answers)

    def value(self, name: str, row: Row, column: int) -> int | Fraction | str | None:
        """Read a quantity, a cost or a switch; return None for an empty cell."""
        self._place = row, column
        text = row.text(column)
        try:
            if name in ("offcut", "enabled"):
                return _switch(text)
            if name == "cost":
                return self._cost(text) if text else None
            if (key := (text, type(text))) not in self._counts:
                self._counts[key] = self._count(text) if text else None
            return self._counts[key]
        except FieldError as error:
            raise self._error(name, row, column, error) from None

    def length(
        self, row: Row, column: int, assumed: str, text: str | None = None
    ) -> tuple[Fraction, str | None]:
        """Read a number and its unit, if it has one. A bare number will be in `assumed`.

        `text` is the part of the cell that holds it, if that is not the whole.
        """
        text = row.text(column) if text is None else text
        key = text, type(text), assumed
        if key not in self._lengths:
            self._place = row, column
            try:
                self._lengths[key] = self._length(text, assumed)
            except FieldError as error:
                raise self._error("length", row, column, error) from None
        return self._lengths[key]

    def range_of_lengths(
        self, row: Row, column: int, assumed: str, text: str
    ) -> list[tuple[Fraction, str | None]]:
        self._place = row, column
        unit = unit_named(_UP_TO_LAST_DIGIT.sub("", text)) or assumed
        try:
            return open_range_lengths(self._plain(number_text(text), unit), assumed)
        except FieldError as error:
            raise self._error("length", row, column, error) from None

    def check_range_price(self, row: Row, column: int) -> None:
        price = self.value("cost", row, column)
        try:
            check_range_price(row.text(column) if isinstance(price, Fraction) else price)
        except FieldError as error:
            raise self._error("cost", row, column, error) from None

    def _length(self, text: str, assumed: str) -> tuple[Fraction, str | None]:
        if not text:
            raise FieldError("is empty; fill it in, or remove the row")
        if self._decimal != "," and len(text) <= MAX_NUMBER_LENGTH and ONE_READING.fullmatch(text):
            return Fraction(Decimal(text)), None
        if not isinstance(text, Numeric):
            text = number_text(text.lstrip("~≈"))  # OpenCutList marks rounded lengths
            unit = unit_named(_UP_TO_LAST_DIGIT.sub("", text)) or assumed
            if "/" in text and _is_two_lengths(text, unit):
                raise FieldError(f"{quoted(text)} seems to be two lengths; give each its own row")
            text = self._plain(text, unit)
        return measure(text)

    def label(self, row: Row, column: int, *, exact: bool = False) -> str:
        text = row.cells[column] if exact and column < len(row.cells) else row.text(column)
        return unguarded(text) if self._grid.delimiter else str(text)

    def material(self, row: Row, column: int) -> str:
        """Read a label that decides which pieces share a bar, so must be no failed formula."""
        text = row.text(column)
        if text.startswith(("#", "=", "Err:")) and _SPREADSHEET_ERROR.fullmatch(text):
            reason = f"{quoted(text)} is a formula or its error; put the material there"
            raise self._error("material", row, column, FieldError(reason))
        return self.label(row, column)

    def _error(self, name: str, row: Row, column: int, error: FieldError) -> OrderError:
        text = row.text(column)
        hint = ""
        if text.startswith("=") and not self._grid.delimiter:
            hint = " (the formula has no saved value: open the workbook and save it again)"
        return OrderError(f"{self._grid.place(row, column)}: {name}: {error}{hint}")

    def _count(self, text: str) -> int | None:
        if not (text.isdigit() or isinstance(text, Numeric)):
            if text == "∞" or means(text, "unlimited"):
                return None
            if product := _PRODUCT.fullmatch(text):
                return fields.count(int(product[1]) * int(product[2]))
            if re.search(r"\d */ *\d", text):
                raise FieldError(f"{quoted(text)} is not one number; give each length its own row")
            text = self._plain(without_count_word(number_text(text.lstrip("~≈"))), "count")
        return fields.count(text)

    def _cost(self, text: str) -> Fraction | str:
        """Return a price. A rate, such as 7.20/m, stays text for the order to work out."""
        if isinstance(text, Numeric):
            return exact_number(text)
        amount, slash, per = text.rpartition("/")
        if slash and (unit := rate_unit(per)):
            return f"{self._amount(amount.strip())}/{unit}"
        return exact_number(self._amount(text))

    def _amount(self, text: str) -> str:
        return self._plain(_CURRENCY.sub("", number_text(text)) or text, "cost").strip()

    def _plain(self, text: str, measured_in: str) -> str:
        """Rewrite each numeral with a decimal point and without grouping."""

        def plain(match: re.Match[str]) -> str:
            options = readings(match[0])
            if self._decimal and options and self._decimal not in options:
                self._refuse_mixed_marks()
                raise FieldError(f"{quoted(text)} does not go with --decimal {self._decimal}")
            if len(set(options.values())) < 2:
                return next(iter(options.values()), match[0])
            if self._decimal:
                return options[self._decimal]
            if self._proved:
                # A price or a weight may have been typed in another style than the lengths.
                if self._lengths_prove or not _is_too_short(options[self._proved], measured_in):
                    return options[self._proved]
            elif "." in match[0] and self._point_is_sure(options["."], measured_in):
                return options["."]
            return self._likeliest(match[0], options, measured_in)

        return text if text.isdigit() else NUMERAL.sub(plain, text)

    def _refuse_mixed_marks(self) -> None:
        """No `--decimal` can settle a number in a list that has both marks, so it is not blamed."""
        examples = _first_examples(self._numbers)
        if examples.keys() != {",", ".", _EITHER}:
            return
        unclear, grid = examples[_EITHER], self._grid
        cells = ((row, column) for row in grid.rows for column in range(len(row.cells)))
        place = next((grid.place(r, c) for r, c in cells if r.text(c) == unclear), grid.source)
        raise OrderError(
            f"{place}: {quoted(unclear)} may have decimals or thousands, since the list mixes "
            f"decimal marks ({quoted(examples[','])} and {quoted(examples['.'])}); use only one"
        )

    def _likeliest(self, numeral: str, options: dict[str, str], measured_in: str) -> str:
        """Go on with the likelier reading of a number, and keep the first such doubt to ask."""
        is_whole = measured_in in ("mm", "count")
        marks = dict(sorted(options.items(), key=lambda each: float(each[1]), reverse=is_whole))
        if self._doubt is None and self._place:
            self._doubt = self._grid.place(*self._place), numeral, marks
        return next(iter(marks.values()))

    def _point_is_sure(self, number: str, measured_in: str) -> bool:
        """Whether the point in a number such as 2.450 cannot be meant to group thousands."""
        if measured_in in IMPERIAL:
            return True
        if measured_in == "count":
            return self._grid.delimiter == ","
        if _is_too_short(number, measured_in):
            return False
        return self._grid.delimiter != ";"  # semicolons go with decimal commas


def _is_two_lengths(text: str, unit: str) -> bool:
    """Tell "160 / 120" from 15/16, and from an exact length such as 500/127."""
    pair = _PAIR.fullmatch(text)
    if pair is None or (unit in IMPERIAL and int(pair[3]) in _TAPE_MARKS):
        return False
    top, bottom = int(pair[1]), int(pair[3])
    return pair[2] != "/" or math.gcd(top, bottom) > 1 or (unit == "mm" and top < 10 * bottom)


def _is_too_short(number: str, measured_in: str) -> bool:
    return measured_in == "mm" and float(number) < _SHORTEST_SURE_MILLIMETRES


def _switch(text: str) -> bool | None:
    if means(text, "yes") or means(text, "no"):
        return means(text, "yes")
    if text:
        raise FieldError(f"must be true or false, not {quoted(text)}")
    return None
