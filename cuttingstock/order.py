"""An order in the user's terms: the pieces to make and the stock to cut them from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values import fields
from cuttingstock.values.lengths import json_number, parse_length, parse_units
from cuttingstock.values.limits import MAX_PIECE_ROWS, MAX_STEPS, MAX_STOCK_ROWS
from cuttingstock.values.numerals import exact_number

__all__ = ["Order", "Piece", "Stock"]

FORMAT = 1
PIECE_KEYS = ("name", "length", "quantity", "max_quantity", "material")
STOCK_KEYS = ("name", "length", "quantity", "cost", "material", "offcut")
TRIM_KEYS = ("start", "end")
ORDER_KEYS = (
    *("name", "units", "kerf", "trim", "min_offcut", "max_pieces", "stock", "pieces"),
    *("format", "$schema"),
)

_LABELS = {"name": fields.label, "material": fields.label}


@dataclass(frozen=True)
class Piece:
    """One row of the cut list."""

    length: Fraction
    quantity: int = 1
    max_quantity: int | None = None
    name: str | None = None
    material: str | None = None

    def __post_init__(self) -> None:
        fields.normalise(
            self,
            {"length": fields.positive, "quantity": fields.count},
            {"max_quantity": fields.count, **_LABELS},
        )
        if self.most < self.quantity:
            reason = f"is {self.most}; it must be at least the quantity, {self.quantity}"
            raise FieldError(reason, ("max_quantity",))

    @property
    def most(self) -> int:
        """The most that may be made."""
        return self.quantity if self.max_quantity is None else self.max_quantity


@dataclass(frozen=True)
class Stock:
    """One kind of bar, to buy or on the rack."""

    length: Fraction
    cost: Fraction | None = None
    quantity: int | None = None
    offcut: bool = False
    name: str | None = None
    material: str | None = None

    def __post_init__(self) -> None:
        fields.normalise(
            self,
            {"length": fields.positive, "offcut": fields.switch},
            {"cost": exact_number, "quantity": fields.count, **_LABELS},
        )

    @property
    def price(self) -> Fraction:
        """What one bar costs: as given, else nothing for an offcut and its length otherwise."""
        if self.cost is not None:
            return self.cost
        return Fraction(0) if self.offcut else self.length

    @property
    def on_hand(self) -> int | None:
        """How many bars there are, or None for as many as needed."""
        return 1 if self.offcut and self.quantity is None else self.quantity

    def serves(self, material: str | None) -> bool:
        """Whether pieces of this material may be cut from it."""
        return self.material is None or self.material == material


@dataclass(frozen=True)
class Order:
    """What to cut and from what. Every length is exact and in `units`."""

    stock: tuple[Stock, ...]
    pieces: tuple[Piece, ...]
    units: str = "mm"
    kerf: Fraction = Fraction(0)
    trim_start: Fraction = Fraction(0)
    trim_end: Fraction = Fraction(0)
    min_offcut: Fraction | None = None
    max_pieces: int | None = None
    name: str | None = None

    def __post_init__(self) -> None:
        fields.normalise(
            self,
            {
                "stock": lambda rows: _rows_of(Stock, rows, MAX_STOCK_ROWS),
                "pieces": lambda rows: _rows_of(Piece, rows, MAX_PIECE_ROWS),
                "units": parse_units,
                **dict.fromkeys(("kerf", "trim_start", "trim_end"), exact_number),
            },
            {"min_offcut": exact_number, "max_pieces": fields.positive_count, "name": fields.label},
        )
        if not self.pieces:
            raise FieldError("is empty; list at least one piece", ("pieces",))
        _check_shared_stock(self)
        _check_precision(self)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Order":
        """Build an order from the mapping that a YAML or JSON order holds, or raise OrderError.

        >>> order = Order.from_dict({"stock": [{"length": "6 m"}], "pieces": [{"length": 862.5}]})
        >>> order.stock[0].length, order.pieces[0].length
        (Fraction(6000, 1), Fraction(1725, 2))
        """
        given = fields.mapping(data, ORDER_KEYS, "{stock: [...], pieces: [...]}")
        _read(given, "format", _check_format)
        units = _read(given, "units", parse_units) or "mm"
        start, end = _read(given, "trim", _trims, units) or (Fraction(0), Fraction(0))
        return cls(
            stock=_read_rows(given, "stock", _stock, units, MAX_STOCK_ROWS),
            pieces=_read_rows(given, "pieces", _piece, units, MAX_PIECE_ROWS),
            units=units,
            kerf=_read(given, "kerf", parse_length, units) or Fraction(0),
            trim_start=start,
            trim_end=end,
            min_offcut=_read(given, "min_offcut", parse_length, units),
            max_pieces=given.get("max_pieces"),
            name=given.get("name"),
        )

    def to_dict(self) -> dict[str, Any]:
        """Return the order as plain data for JSON, which `from_dict` reads back unchanged."""
        trims = dict(zip(TRIM_KEYS, (self.trim_start, self.trim_end), strict=True))
        return _plain(
            {
                "name": self.name,
                "units": self.units,
                "kerf": self.kerf or None,
                "trim": (self.trim_end or None)
                if self.trim_start == self.trim_end
                else _plain(trims),
                "min_offcut": self.min_offcut,
                "max_pieces": self.max_pieces,
                "stock": [_plain({k: getattr(row, k) for k in STOCK_KEYS}) for row in self.stock],
                "pieces": [_plain({k: getattr(row, k) for k in PIECE_KEYS}) for row in self.pieces],
            }
        )

    @property
    def materials(self) -> tuple[str | None, ...]:
        """The pieces' materials, in the order in which they first appear."""
        return tuple(dict.fromkeys(piece.material for piece in self.pieces))

    def usable_length(self, stock: Stock) -> Fraction:
        """A bar's length without both trims."""
        return stock.length - self.trim_start - self.trim_end


_T = TypeVar("_T")


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    return {
        key: json_number(value) if type(value) is Fraction else value
        for key, value in values.items()
        if value is not None and value is not False
    }


def _read(given: dict[str, Any], key: str, parse: Callable[..., _T], *args: str) -> _T | None:
    """Parse the value of a key if it is set, and name the key in any error."""
    value = given.get(key)
    try:
        return None if value is None else parse(value, *args)
    except FieldError as error:
        raise error.under(key) from None


def _check_format(value: object) -> None:
    if fields.count(value) != FORMAT:
        raise FieldError(f"this version reads only format {FORMAT}; upgrade cuttingstock")


def _trims(value: object, units: str) -> tuple[Fraction, Fraction]:
    if not isinstance(value, Mapping):
        both = parse_length(value, units)
        return both, both
    given = fields.mapping(value, TRIM_KEYS, "{start: 10, end: 0}")
    start, end = (_read(given, key, parse_length, units) or Fraction(0) for key in TRIM_KEYS)
    return start, end


def _read_rows(
    given: dict[str, Any], key: str, parse: Callable[[object, str], _T], units: str, limit: int
) -> tuple[_T, ...]:
    if given.get(key) is None:
        raise FieldError(f"is missing; add it, as in {key}: [{{length: 1200}}]", (key,))
    rows: list[_T] = []
    listed = _read(given, key, lambda value: _listed(value, limit)) or ()
    try:
        for row in listed:
            rows.append(parse(row, units))
    except FieldError as error:
        raise error.under(key, len(rows)) from None
    return tuple(rows)


def _row(value: object, keys: tuple[str, ...], units: str) -> dict[str, Any]:
    given = fields.mapping(value, keys, "{length: 1200, quantity: 4}")
    given["length"] = _read(given, "length", parse_length, units)
    if given["length"] is None:
        raise FieldError("is missing; every row needs one", ("length",))
    return given


def _piece(value: object, units: str) -> Piece:
    return Piece(**_row(value, PIECE_KEYS, units))


def _stock(value: object, units: str) -> Stock:
    given = _row(value, STOCK_KEYS, units)
    return Stock(**{key: field for key, field in given.items() if field is not None})


def _listed(rows: object, limit: int) -> tuple[object, ...]:
    if not isinstance(rows, list | tuple):
        raise FieldError(f"must be a list such as [{{length: 1200}}], not {quoted(rows)}")
    if len(rows) > limit:
        raise FieldError(f"has {len(rows):,} rows; the limit is {limit:,}, so split the order")
    return tuple(rows)


def _rows_of(kind: type, rows: object, limit: int) -> tuple[object, ...]:
    listed = _listed(rows, limit)
    for index, row in enumerate(listed):
        if not isinstance(row, kind):
            raise FieldError(f"must be a {kind.__name__}; Order.from_dict takes mappings", (index,))
    return listed


def _check_shared_stock(order: Order) -> None:
    """Materials are planned apart, so they cannot compete for the same few bars."""
    if len({piece.material for piece in order.pieces if piece.most}) < 2:
        return
    for index, stock in enumerate(order.stock):
        if stock.material is None and stock.on_hand:
            reason = (
                "limited stock needs a material when the pieces have several; "
                "give it one, or make it unlimited"
            )
            raise FieldError(reason, ("stock", index))


def _check_precision(order: Order) -> None:
    """Refuse what the engine's 64-bit integers cannot count exactly."""
    lengths = [row.length for rows in (order.stock, order.pieces) for row in rows]
    losses = [order.kerf, order.trim_start, order.trim_end]
    prices = [stock.price for stock in order.stock]
    for what, values, largest in (
        ("lengths", lengths + losses, max(lengths) + order.kerf),
        ("costs", prices, max(prices, default=Fraction(0))),
    ):
        if not fields.within_steps(values, largest):
            finest = max(values, key=lambda value: value.denominator)
            raise FieldError(
                f"the {what} are too finely divided: counting up to {json_number(largest)} takes "
                f"more than {MAX_STEPS:.0e} equal steps; round values such as {json_number(finest)}"
            )
