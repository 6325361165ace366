"""An order in the user's terms: the pieces to make and the stock to cut them from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain
from typing import Any

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values import fields, order_data
from cuttingstock.values.charges import have_prices
from cuttingstock.values.lengths import parse_units
from cuttingstock.values.limits import MAX_PIECE_ROWS, MAX_STOCK_ROWS
from cuttingstock.values.numerals import exact_number
from cuttingstock.values.order_checks import check_order
from cuttingstock.values.order_data import (
    ORDER_KEYS,
    PIECE_KEYS,
    SAW_KEYS,
    SAW_LENGTHS,
    STOCK_KEYS,
    plain,
)
from cuttingstock.values.prices import Rate, parse_price
from cuttingstock.values.saw import SQUARE, Angles, Saw, Trim, mitre_step
from cuttingstock.values.splicing import Splicing, Stretch, joint_count, splicing, stretches
from cuttingstock.values.weights import weight_text

__all__ = ["Material", "Order", "Piece", "Stock"]

_LABELS = {"name": fields.label, "material": fields.label}
_OPTIONAL_RULES: dict[str, fields.Check] = {
    **dict.fromkeys(("min_offcut", "max_scrap"), exact_number),
    **dict.fromkeys(("max_pieces", "max_lengths"), fields.positive_count),
    "splice": splicing,
    "diameter": fields.positive,
}


@dataclass(frozen=True)
class Piece:
    """One row of the cut list."""

    length: Fraction
    quantity: int = 1
    max_quantity: int | None = None
    name: str | None = None
    material: str | None = None
    angles: Angles = SQUARE
    job: str | None = None  # whose it is, where several jobs are cut together
    max_joints: int | None = None
    no_joint: tuple[Stretch, ...] = ()

    def __post_init__(self) -> None:
        fields.normalise(
            self,
            {"length": fields.positive, "quantity": fields.count, "angles": fields.angles},
            {"max_quantity": fields.count, "job": fields.label, **_LABELS},
        )
        if self.max_joints is not None or self.no_joint != ():
            fields.normalise(self, {"no_joint": stretches}, {"max_joints": joint_count})
        if self.most < self.quantity:
            reason = f"is {self.most}; it must be at least the quantity, {self.quantity}"
            raise FieldError(reason, ("max_quantity",))

    @property
    def most(self) -> int:
        """The most that may be made."""
        return self.quantity if self.max_quantity is None else self.max_quantity

    @property
    def is_mitred(self) -> bool:
        return self.angles != SQUARE


@dataclass(frozen=True)
class Stock:
    """One kind of bar, to buy or on the rack."""

    length: Fraction
    cost: Fraction | None = None
    quantity: int | None = None
    offcut: bool = False
    name: str | None = None
    material: str | None = None
    trim: Trim | None = None  # its own, over the material's and the order's
    rate: str | None = field(default=None, compare=False)  # what `cost` came from, such as 7.20/m

    def __post_init__(self) -> None:
        fields.normalise(
            self,
            {"length": fields.positive, "offcut": fields.switch},
            {"cost": exact_number, "quantity": fields.count, "trim": fields.trim, **_LABELS},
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

    def weighed(self, weights: Mapping[str | None, Fraction | None], units: str) -> list["Stock"]:
        """Work out a price by weight: a row for each of those materials that this one serves."""
        rate = parse_price(self.rate) if self.rate and self.cost is None else None
        served = [material for material in weights if self.serves(material)]
        if not isinstance(rate, Rate) or not served:
            return [self]
        if len(served) > 1 and self.on_hand is not None:
            raise FieldError("limited stock needs a material when the pieces have several")
        bars = []
        for material in served:
            if not (weight := weights[material]):
                whose = quoted(material) if material else "pieces with no material"
                cure = "give the material one, such as 22.4 kg/m"
                reason = f"{self.rate} is a price by weight, but there is no weight for {whose}"
                raise FieldError(f"{reason}; {cure}", ("cost",))
            cost = rate.by_weight(self.length, units, weight)
            bars.append(replace(self, material=material, cost=cost))
        return bars


@dataclass(frozen=True)
class Material:
    """The saw's settings for one material. Those that are None stay as in the order."""

    name: str
    kerf: Fraction | None = None
    trim: Trim | None = None
    min_offcut: Fraction | None = None
    max_pieces: int | None = None
    depth: Fraction | None = None
    turns: str | None = None
    clamp: Fraction | None = None
    max_scrap: Fraction | None = None
    max_lengths: int | None = None
    setup_cost: Fraction | None = None
    weight: Fraction | None = None  # in kilograms a metre, whatever the order's units
    splice: Splicing | None = None
    diameter: Fraction | None = None

    def __post_init__(self) -> None:
        others = {
            "setup_cost": exact_number,
            "weight": fields.positive,
            "trim": fields.trim,
            "turns": fields.turns,
            **_OPTIONAL_RULES,
        }
        fields.normalise(
            self, {"name": fields.label}, dict.fromkeys(SAW_LENGTHS, exact_number) | others
        )
        if not self.name:
            raise FieldError("has no name; write the material as the pieces have it")

    @property
    def given(self) -> dict[str, Any]:
        """The settings that are not None."""
        return {key: value for key in SAW_KEYS if (value := getattr(self, key)) is not None}

    @property
    def stated(self) -> dict[str, Any]:
        """All that a file says of it: those settings, and its weight."""
        return self.given | ({"weight": weight_text(self.weight)} if self.weight else {})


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
    depth: Fraction = Fraction(0)
    turns: str = "none"
    settings: tuple[Material, ...] = ()  # `materials:` in a file
    # For the person at the saw, such as the rows of a list that were left out.
    notes: tuple[str, ...] = field(default=(), compare=False)
    clamp: Fraction = Fraction(0)
    max_scrap: Fraction | None = None
    max_lengths: int | None = None
    setup_cost: Fraction = Fraction(0)
    splice: Splicing | None = None
    diameter: Fraction | None = None

    def __post_init__(self) -> None:
        fields.normalise(
            self,
            {
                "stock": partial(_rows_of, Stock, MAX_STOCK_ROWS),
                "pieces": partial(_rows_of, Piece, MAX_PIECE_ROWS),
                "settings": partial(_rows_of, Material, MAX_PIECE_ROWS),
                "units": parse_units,
                "turns": fields.turns,
                "notes": fields.notes,
                "setup_cost": exact_number,
                **dict.fromkeys(("kerf", "trim_start", "trim_end", "depth", "clamp"), exact_number),
            },
            {**_OPTIONAL_RULES, "name": fields.label},
        )
        check_order(self)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Order":
        """Build an order from the mapping that a YAML or JSON order holds, or raise OrderError.

        >>> order = Order.from_dict({"stock": [{"length": "6 m"}], "pieces": [{"length": 862.5}]})
        >>> order.stock[0].length, order.pieces[0].length
        (Fraction(6000, 1), Fraction(1725, 2))
        """
        given = fields.mapping(data, ORDER_KEYS, "{stock: [...], pieces: [...]}")
        order_data.read_key(given, "format", order_data.check_format)
        units = order_data.read_key(given, "units", parse_units) or "mm"

        origins: list[int] = []  # a range makes several bars of one row

        def stock(row: object) -> list[Stock]:
            bars = [Stock(**each) for each in order_data.stock_rows(row, units)]
            origins.extend([origins[-1] + 1 if origins else 0] * len(bars))
            if len(origins) > MAX_STOCK_ROWS:
                limit = f"brings the stock to more than {MAX_STOCK_ROWS:,} rows"
                raise FieldError(f"{limit}; give the ranges greater steps", ("length",))
            return bars

        def piece(row: object) -> Piece:
            return Piece(**order_data.piece_fields(row, units))

        bars = tuple(chain(*order_data.read_rows(given, "stock", stock, MAX_STOCK_ROWS)))
        priced = have_prices(bars)
        pieces = order_data.read_rows(given, "pieces", piece, MAX_PIECE_ROWS)
        given = order_data.with_laps_handed_down(given, dict.fromkeys(p.material for p in pieces))
        values = order_data.saw_fields(given, units, priced)
        values["trim_start"], values["trim_end"] = values.pop("trim") or (None, None)
        values |= {key: given.get(key) for key in ("name", "notes")}
        values["settings"] = order_data.read_key(
            given, "materials", order_data.read_materials, Material, units, priced
        )
        settings = {key: value for key, value in values.items() if value is not None}
        if any(bar.rate and bar.cost is None for bar in bars):
            known = {each.name: each.weight for each in values["settings"] or ()}
            weights = {piece.material: known.get(piece.material) for piece in pieces}
            bars, origins = _weighed(bars, origins, weights, units)
        try:
            return cls(bars, pieces, units, **settings)
        except FieldError as error:
            match error.path:
                case ("stock", int(bar), *rest):
                    raise FieldError(error.reason, ("stock", origins[bar], *rest)) from None
            raise

    def to_dict(self, *, rates: bool = False) -> dict[str, Any]:
        """Return the order as plain data for JSON, which `from_dict` reads back unchanged.

        With `rates`, a price by length or weight stays one.
        """
        trim = Trim(self.trim_start, self.trim_end)
        return plain(
            {
                "name": self.name,
                "units": self.units,
                "kerf": self.kerf or None,
                "trim": trim if trim.total else None,
                "min_offcut": self.min_offcut,
                "max_pieces": self.max_pieces,
                "depth": self.depth or None,
                "turns": None if self.turns == "none" else self.turns,
                "clamp": self.clamp or None,
                "max_scrap": self.max_scrap,
                "max_lengths": self.max_lengths,
                "setup_cost": self.setup_cost or None,
                "splice": self.splice,
                "diameter": self.diameter,
                "materials": {each.name: plain(each.stated) for each in self.settings} or None,
                "stock": [plain_stock(row, rates=rates) for row in self.stock],
                "pieces": [_plain_piece(piece) for piece in self.pieces],
                "notes": self.notes or None,
            }
        )

    @property
    def materials(self) -> tuple[str | None, ...]:
        """The pieces' materials, in the order in which they first appear."""
        return tuple(dict.fromkeys(piece.material for piece in self.pieces))

    @cached_property
    def has_angles(self) -> bool:
        return any(piece.is_mitred for piece in self.pieces)

    @cached_property
    def spliced_materials(self) -> tuple[str | None, ...]:
        """The materials in which a piece that is wanted may have a joint."""
        if not any(saw.splice for saw in self._saws.values()):
            return ()
        joined = (piece for piece in self.pieces if piece.quantity and self.most_joints(piece))
        return tuple(dict.fromkeys(piece.material for piece in joined))

    def most_joints(self, piece: Piece) -> int:
        """Nothing is spliced without `splice`. With it, the piece's own limit wins."""
        rules = self.saw(piece.material).splice
        if rules is None:
            return 0
        if piece.max_joints is not None:
            return piece.max_joints
        return rules.joints_for(piece.length, self.longest_bar(piece.material))

    def longest_bar(self, material: str | None) -> Fraction:
        """The greatest usable length in the stock for a material, or 0."""
        if material not in self._longest_bars:
            lengths = (self.usable_length(s, material) for s in self.stock if s.serves(material))
            self._longest_bars[material] = max(lengths, default=Fraction(0))
        return self._longest_bars[material]

    @cached_property
    def _longest_bars(self) -> dict[str | None, Fraction]:
        return {}

    def saw(self, material: str | None) -> Saw:
        """The settings that hold for a material."""
        return self._saws.get(material) or self._saws[None]

    def weight(self, material: str | None) -> Fraction | None:
        """In kilograms a metre, if it is known."""
        return next((each.weight for each in self.settings if each.name == material), None)

    def trim(self, stock: Stock, material: str | None = None) -> Trim:
        """What a bar loses at its ends when that material is cut from it."""
        return stock.trim or self.saw(material or stock.material).trim

    def usable_length(self, stock: Stock, material: str | None = None) -> Fraction:
        """A bar's length without both trims."""
        return stock.length - self.trim(stock, material).total

    @cached_property
    def _saws(self) -> dict[str | None, Saw]:
        trim, step = Trim(self.trim_start, self.trim_end), mitre_step(self.units)
        own = Saw(trim=trim, step=step, **{k: getattr(self, k) for k in SAW_KEYS if k != "trim"})
        return {None: own, **{each.name: replace(own, **each.given) for each in self.settings}}


def plain_stock(row: Stock, *, rates: bool) -> dict[str, Any]:
    given = {key: getattr(row, key) for key in STOCK_KEYS}
    return plain(given | {"cost": row.rate} if rates and row.rate else given)


def _weighed(
    bars: tuple[Stock, ...],
    origins: list[int],
    weights: Mapping[str | None, Fraction | None],
    units: str,
) -> tuple[tuple[Stock, ...], list[int]]:
    """Price the bars that go by weight. `origins` has the row of the file for each bar."""
    weighed: list[Stock] = []
    rows: list[int] = []
    for bar, origin in zip(bars, origins, strict=True):
        try:
            weighed += bar.weighed(weights, units)
        except FieldError as error:
            raise error.under("stock", origin) from None
        rows += [origin] * (len(weighed) - len(rows))
        if len(weighed) > MAX_STOCK_ROWS:
            break  # the order refuses so many
    return tuple(weighed), rows


def _plain_piece(piece: Piece) -> dict[str, Any]:
    given = {key: getattr(piece, key) for key in PIECE_KEYS}
    given["no_joint"] = piece.no_joint or None
    return plain(given if piece.is_mitred else given | {"angles": None})


def _rows_of(kind: type, limit: int, rows: object) -> tuple[object, ...]:
    listed = fields.listed(rows, limit)
    for index, row in enumerate(listed):
        if not isinstance(row, kind):
            raise FieldError(f"must be a {kind.__name__}; Order.from_dict takes mappings", (index,))
    return listed
