"""An order in the user's terms: the pieces to make and the stock to cut them from."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Piece:
    """One row of the cut list."""

    length: Fraction
    quantity: int = 1
    max_quantity: int | None = None
    name: str | None = None
    material: str | None = None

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

    @property
    def materials(self) -> tuple[str | None, ...]:
        """The pieces' materials, in the order in which they first appear."""
        return tuple(dict.fromkeys(piece.material for piece in self.pieces))

    def usable_length(self, stock: Stock) -> Fraction:
        """A bar's length without both trims."""
        return stock.length - self.trim_start - self.trim_end
