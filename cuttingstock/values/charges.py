"""What a set-up costs: money, or a length of stock where the bars have no price."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values.lengths import measure, parse_length
from cuttingstock.values.numerals import exact_number
from cuttingstock.values.prices import without_currency

if TYPE_CHECKING:
    from cuttingstock.order import Stock


def are_priced(stock: Iterable["Stock"]) -> bool:
    """Whether a cost is anything but a length. A rack file's free offcuts set no price."""
    return any(bar.cost if bar.offcut else bar.cost is not None for bar in stock)


def have_prices(stock: Sequence["Stock"]) -> bool:
    """As `are_priced`, but a price by weight counts before it has been worked out."""
    return are_priced(stock) or any(bar.rate for bar in stock)


def parse_charge(value: object, units: str, priced: bool) -> Fraction:
    if not priced:
        return parse_length(value, units)
    if not isinstance(value, str):
        return exact_number(value)
    if _has_unit(value):
        raise FieldError(f"{quoted(value)} is a length, but the bars have prices; give a price")
    return exact_number(without_currency(value))


def _has_unit(text: str) -> bool:
    try:
        return measure(text)[1] is not None
    except FieldError:
        return False
