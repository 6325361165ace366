"""What an MPS file states, gathered line by line from the sections that hold data."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from balas.mps.lines import INFINITY, NUMBER, Fault, read_number

ZERO, ONE = Decimal(0), Decimal(1)
SENSES = {
    **dict.fromkeys(("MAX", "MAXIMIZE", "MAXIMISE"), True),
    **dict.fromkeys(("MIN", "MINIMIZE", "MINIMISE"), False),
}
MARKERS = {"'INTORG'": True, "'INTEND'": False}
# The kinds of bound that take a value, and the sides that it sets.
VALUED_BOUNDS = {
    **dict.fromkeys(("LO", "LI"), ("lower",)),
    **dict.fromkeys(("UP", "UI"), ("upper",)),
    "FX": ("lower", "upper"),
}
PLAIN_BOUNDS = {
    "BV": {"lower": ZERO, "upper": ONE},
    "FR": {"lower": -INFINITY, "upper": INFINITY},
    "MI": {"lower": -INFINITY},
    "PL": {"upper": INFINITY},
}
INTEGER_BOUNDS = ("BV", "LI", "UI")
SEMI_BOUNDS = {"SC": "semi-continuous", "SI": "semi-integer"}


@dataclass
class Column:
    is_integer: bool
    entries: dict[str, Decimal] = field(default_factory=dict)
    bounds: dict[str, Decimal] = field(default_factory=dict)


class Statement:
    """Each `read_` method takes the fields of one line, and uses all of them or raises Fault."""

    def __init__(self) -> None:
        self.maximises: bool | None = None
        self.objective_name: str | None = None
        self.rows: dict[str, str] = {}  # each one's kind
        self.columns: dict[str, Column] = {}
        self.right_sides: dict[str, Decimal] = {}
        self.ranges: dict[str, Decimal] = {}
        self._among_integers = False
        self._set_names: dict[str, str] = {}

    def read_sense(self, fields: list[str]) -> None:
        sense = " ".join(fields)
        if sense.upper() not in SENSES:
            raise Fault(f'the sense is "{sense}", but must be MAX or MIN')
        if self.maximises is not None:
            raise Fault("the sense is given twice")
        self.maximises = SENSES[sense.upper()]

    def read_objective_name(self, fields: list[str]) -> None:
        if self.objective_name is not None:
            raise Fault("the objective is named twice")
        self.objective_name = " ".join(fields)

    def read_row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise Fault("a row needs its kind (N, L, G or E) and its name")
        kind, name = fields
        if name in self.rows:
            raise Fault(f"row {name} is declared twice")
        self.rows[name] = kind.upper()

    def read_column(self, fields: list[str]) -> None:
        name, *rest = fields
        if rest[:1] == ["'MARKER'"]:
            if len(rest) != 2 or rest[1] not in MARKERS:
                raise Fault("a marker must be 'INTORG' or 'INTEND'")
            self._among_integers = MARKERS[rest[1]]
            return
        column = self.columns.setdefault(name, Column(self._among_integers))
        if name != next(reversed(self.columns)) or column.is_integer != self._among_integers:
            raise Fault(f"column {name} comes twice: its lines must stand together")
        for row, value in self._pairs(rest, column.entries, f"column {name}"):
            if value.is_infinite():
                raise Fault(f"the value of column {name} in row {row} is too large")
            column.entries[row] = value

    def read_right_side(self, fields: list[str]) -> None:
        self.right_sides.update(
            self._pairs(self._after_set("RHS", fields), self.right_sides, "RHS")
        )

    def read_range(self, fields: list[str]) -> None:
        for row, value in self._pairs(self._after_set("RANGES", fields), self.ranges, "RANGES"):
            if self.rows[row] == "N":
                raise Fault(f"row {row} is of kind N, so it can have no range")
            self.ranges[row] = value

    def read_bound(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        name, value = self._bound_fields(kind, fields[1:])
        if name not in self.columns:
            raise Fault(f"column {name} is not declared in COLUMNS")
        if kind in SEMI_BOUNDS:
            raise Fault(f"variable {name} is {SEMI_BOUNDS[kind]}, which cannot be solved")
        column = self.columns[name]
        bounds = PLAIN_BOUNDS.get(kind) or dict.fromkeys(VALUED_BOUNDS[kind], value)
        for side, bound in bounds.items():
            if column.bounds.setdefault(side, bound) != bound:
                raise Fault(f"column {name} has two {side} bounds")
        column.is_integer |= kind in INTEGER_BOUNDS

    def _bound_fields(self, kind: str, fields: list[str]) -> tuple[str, Decimal]:
        """Return the column and value. The set's name is optional, as is a value that is unused."""
        if kind not in VALUED_BOUNDS | PLAIN_BOUNDS | SEMI_BOUNDS:
            raise Fault(f'"{kind}" is no kind of bound')
        if kind in PLAIN_BOUNDS and self._lacks_value(fields):
            fields = [*fields, "0"]
        if len(fields) not in (2, 3):
            raise Fault("a bound needs its kind, a column and a value")
        name, value = self._after_set("BOUNDS", fields)
        return name, read_number(value)

    def _lacks_value(self, fields: list[str]) -> bool:
        if len(fields) != 2:
            return len(fields) == 1
        may_have_value = fields[0] in self.columns and NUMBER.fullmatch(fields[1].lower())
        if may_have_value and fields[1] in self.columns:
            raise Fault(f"the bound may be for column {fields[0]} or for column {fields[1]}")
        return not may_have_value

    def _after_set(self, section: str, fields: list[str]) -> list[str]:
        """Take off the set's name, if there is one. Some readers merge sets, and some pick one."""
        if len(fields) % 2 == 0:
            return fields
        name, *rest = fields
        if self._set_names.setdefault(section, name) != name:
            raise Fault(f"{section} has a second set, {name}, or lacks a value here")
        return rest

    def _pairs(
        self, fields: list[str], known: dict[str, Decimal], owner: str
    ) -> Iterator[tuple[str, Decimal]]:
        if not fields or len(fields) % 2:
            raise Fault(f"{owner} lacks a value: rows and values must come in pairs")
        for row, value in zip(fields[::2], fields[1::2], strict=True):
            if row not in self.rows:
                raise Fault(f"row {row} is not declared in ROWS")
            if row in known:
                raise Fault(f"{owner} has two values for row {row}")
            yield row, read_number(value)
