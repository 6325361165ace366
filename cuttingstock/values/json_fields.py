"""Typed access to a parsed JSON plan, which anyone may have edited."""

import math
from dataclasses import dataclass
from fractions import Fraction

from cuttingstock.errors import FieldError, PlanError
from cuttingstock.values import fields

# Far above any count or cost of an order within the limits, and far below the range of a float.
LARGEST_NUMBER = 10**100


@dataclass(frozen=True)
class Field:
    """A value of the document and the path to it. A missing key has the value None."""

    value: object
    path: str = ""

    def __getitem__(self, key: str) -> "Field":
        if not isinstance(self.value, dict):
            raise self.expected("an object")
        return Field(self.value.get(key), f"{self.path}.{key}" if self.path else key)

    @property
    def given(self) -> bool:
        return self.value is not None

    def otherwise(self, default: object) -> "Field":
        return self if self.given else Field(default, self.path)

    def items(self) -> list["Field"]:
        if not isinstance(self.value, list):
            raise self.expected("a list")
        return [Field(item, f"{self.path}[{index}]") for index, item in enumerate(self.value)]

    def integer(self) -> int:
        if type(self.value) is not int or abs(self.value) > LARGEST_NUMBER:
            raise self.expected("a whole number")
        return self.value

    def number(self) -> Fraction:
        value = self.value
        if isinstance(value, float) and math.isfinite(value) and abs(value) <= LARGEST_NUMBER:
            return Fraction(str(value))
        if type(value) is int and abs(value) <= LARGEST_NUMBER:
            return Fraction(value)
        raise self.expected("a number")

    def length(self) -> Fraction:
        """A number above 0, or a fraction as text where no decimal is exact."""
        try:
            return fields.positive(self.value)
        except FieldError:
            raise self.expected("a length above 0") from None

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.expected("text")
        return self.value

    def expected(self, what: str) -> PlanError:
        place = self.path or "the plan"
        if self.given:
            return PlanError(f"{place} must be {what}")
        return PlanError(f"{place} is missing: it must be {what}")
