"""A bar's price as people write it: £41.50, 7.20/m or 1.35/kg."""

import re
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values.lengths import convert, unit_named
from cuttingstock.values.numerals import exact_number
from cuttingstock.values.weights import KILOGRAMS, kilograms, mass_unit_named

_SIGN = r"[$€£¥₹₽₺₩]|eur|usd|gbp|chf|zł|kč|kr\.?"
_CURRENCY = re.compile(rf"^(?:{_SIGN})|(?:{_SIGN})$", re.IGNORECASE)


class Rate(NamedTuple):
    """A price for each unit of length or of weight. `text` reads back as the same."""

    amount: Fraction
    per: str
    text: str

    @property
    def is_by_weight(self) -> bool:
        return self.per in KILOGRAMS

    def by_length(self, length: Fraction, units: str) -> Fraction:
        return self.amount * convert(length, units, self.per)

    def by_weight(self, length: Fraction, units: str, weight: Fraction) -> Fraction:
        return self.amount * kilograms(weight, length, units) / KILOGRAMS[self.per]


def rate_unit(word: str) -> str | None:
    """Return the unit of length or of weight that follows a price's slash."""
    return unit_named(word) or mass_unit_named(word)


def parse_price(value: object) -> Fraction | Rate:
    """Return the price of one bar, or a rate."""
    if not isinstance(value, str):
        return exact_number(value)
    amount, slash, per = value.rpartition("/")
    if not slash or per.strip().isdigit():  # a plain number, or a fraction
        return exact_number(without_currency(value))
    if (unit := rate_unit(per)) is None:
        raise FieldError(
            f"{quoted(value)} is not a price by length or weight; "
            "write it like 7.20/m or 1.15/ft, or per kg, t, lb or cwt"
        )
    amount = without_currency(amount)
    return Rate(exact_number(amount), unit, f"{amount}/{unit}")


def without_currency(text: str) -> str:
    return _CURRENCY.sub("", text.strip(), count=1).strip() or text
