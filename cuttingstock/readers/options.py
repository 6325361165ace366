"""What the caller says about how to read a table."""

from collections.abc import Mapping
from dataclasses import dataclass

from cuttingstock.errors import OrderError, quoted, suggestion
from cuttingstock.readers.files import Notify
from cuttingstock.readers.tables.columns import PIECE_FIELDS, STOCK_FIELDS

_FIELDS = tuple(dict.fromkeys((*PIECE_FIELDS, *STOCK_FIELDS)))


@dataclass(frozen=True)
class TableOptions:
    """`units` are those of a length that states none; None if they are still to be chosen."""

    notify: Notify
    columns: Mapping[str, str]
    units: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise OrderError(f"--decimal: must be . or , but is {quoted(self.decimal)}")
        for name in self.columns:
            if name not in _FIELDS:
                advice = suggestion(name, _FIELDS)
                raise OrderError(f"--column: unknown field {quoted(name)}; {advice}")
