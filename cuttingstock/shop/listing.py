"""Part of a long list, so that opening it takes no longer as the shop grows."""

import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass

from cuttingstock.errors import FieldError, quoted
from cuttingstock.shop.file import Database


@dataclass(frozen=True)
class Listing:
    """Which rows are wanted. `sort` names a column, with a minus before it to turn it round."""

    search: str = ""
    sort: str = ""
    offset: int = 0
    limit: int | None = None

    def rows(
        self,
        db: Database,
        query: str,
        texts: str,
        sorts: Mapping[str, tuple[str, ...]],
        values: Mapping[str, object] | None = None,
    ) -> list[sqlite3.Row]:
        """`query` ends in a condition. Each word of the search must be in the SQL of `texts`."""
        words = {f"word{at}": word for at, word in enumerate(self.search.casefold().split())}
        found = "".join(f" AND instr(folded({texts}), :{name})" for name in words)
        span = {"limit": -1 if self.limit is None else self.limit, "offset": self.offset}
        whole = f"{query}{found} ORDER BY {self._sequence(sorts)} LIMIT :limit OFFSET :offset"
        return db.execute(whole, {**words, **span, **(values or {})}).fetchall()

    def _sequence(self, sorts: Mapping[str, tuple[str, ...]]) -> str:
        name = self.sort.removeprefix("-") or next(iter(sorts))
        if name not in sorts:
            raise FieldError(f"must be one of {', '.join(sorts)}, not {quoted(name)}", ("sort",))
        way = " DESC" if self.sort.startswith("-") else ""
        return ", ".join(column + way for column in sorts[name])
