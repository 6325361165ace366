"""The rack by hand: listing it, adding a delivery, and correcting a row."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from cuttingstock.errors import FieldError
from cuttingstock.order import Stock
from cuttingstock.shop import materials
from cuttingstock.shop.errors import Conflict
from cuttingstock.shop.file import Database
from cuttingstock.shop.listing import Listing
from cuttingstock.shop.lots import SELECT_LOTS, Description, Lot, find_lot, shown
from cuttingstock.shop.movements import Movement, offer_units, shop_units, take_numbers
from cuttingstock.values import order_data
from cuttingstock.values.lengths import convert
from cuttingstock.writers import render_rack
from cuttingstock.writers.data.rack import rack_table
from cuttingstock.writers.rack import Bar

MAX_ADDED_ROWS = 50_000
MOST_NAMED = 3  # in the words of a movement

_OWN_KEYS = ("id", "reserved")  # of a row as the rack lists it
_TEXTS = "'#' || id || ' ' || ifnull(material, '') || ' ' || ifnull(name, '')"
_SORTS = {
    "number": ("id",),
    "length": ("size", "id"),
    "material": ("material", "kind", "size", "id"),
}


def read_rows(rows: object, units: str) -> list[Stock]:
    """Read the `stock` of an order, or of the rack's own listing."""
    bars: list[Stock] = []

    def read(row: object) -> None:
        if isinstance(row, Mapping):
            row = {key: value for key, value in row.items() if key not in _OWN_KEYS}
        if isinstance(row, Stock):
            bars.append(row)
        else:
            bars.extend(Stock(**each) for each in order_data.stock_rows(row, units))
        if len(bars) > MAX_ADDED_ROWS:
            raise FieldError(f"brings the stock to more than {MAX_ADDED_ROWS:,} rows")

    order_data.read_rows({"stock": rows}, "stock", read, MAX_ADDED_ROWS)
    return bars


def listed(db: Database, listing: Listing, least: Fraction | None = None) -> list[Lot]:
    """`least` is the shortest length that is wanted, in the shop's units."""
    query, size = f"{SELECT_LOTS} WHERE held > 0", None
    if least:
        query, size = f"{query} AND size >= :size", float(convert(least, shop_units(db), "mm"))
    return [Lot.read(row) for row in listing.rows(db, query, _TEXTS, _SORTS, {"size": size})]


def as_file(lots: Sequence[Lot], units: str, suffix: str) -> bytes:
    """List the free stock as a rack file, which an order can name."""
    rows = [lot.description.stock(lot.free, units) for lot in lots if lot.free]
    bars = ((Bar.of(row)._replace(cost=row.rate or row.cost), row.on_hand) for row in rows)
    return render_rack(rack_table(bars, units), suffix)


def of_material(db: Database, material: str | None, kind: str) -> list[Lot]:
    """Return the lots that have something free, the oldest first."""
    query = f"{SELECT_LOTS} WHERE held > 0 AND material IS ? AND kind = ? AND held > reserved"
    return sorted(map(Lot.read, db.execute(query, (material, kind))))


def add(db: Database, bars: Sequence[Stock], units: str) -> list[int]:
    """Return the lot of each row. Whole bars join their like; a length to buy gets its price."""
    bars = [bar for bar in bars if bar.on_hand != 0]
    if not bars:
        return []
    offer_units(db, units)
    rows = [(Description.of(bar, units), bar.on_hand or 1) for bar in bars]
    named = [_words(what, count, shop_units(db)) for what, count in rows[:MOST_NAMED]]
    more = f"; and {len(rows) - MOST_NAMED:,} more" if len(rows) > MOST_NAMED else ""
    movement = Movement(db, "added", f"Added {'; '.join(named)}{more}")
    return [_add_row(db, movement, what, count) for what, count in rows]


def _add_row(db: Database, movement: Movement, what: Description, count: int) -> int:
    what = what._replace(material=materials.enter(db, what.material))
    like = _like(db, what)
    if like and what.kind == "to_buy":
        movement.describe(like.id, what._replace(cost=what.cost or like.description.cost))
        return like.id
    id = like.id if like else take_numbers(db, 1)
    movement.new_lot(id, what)
    movement.change(id, held=count)
    return id


def _like(db: Database, what: Description) -> Lot | None:
    if what.kind == "offcuts":
        return None
    query = f"{SELECT_LOTS} WHERE held > 0 AND material IS ? AND kind = ? AND size = ?"
    rows = db.execute(query, (what.material, what.kind, float(Fraction(what.length)))).fetchall()
    for lot in map(Lot.read, rows):
        cost = what.cost if what.kind == "to_buy" else lot.description.cost
        if lot.description._replace(cost=cost) == what:
            return lot
    return None


def correct(db: Database, id: int, row: Any, units: str, version: int | None) -> None:
    """Make a lot as that row says, or with no row take it off the rack."""
    lot, shown_units = find_lot(db, id), shop_units(db)
    if version not in (None, lot.version):
        now = _words(lot.description, lot.held, shown_units) if lot.held else "gone"
        raise Conflict(f"this row was changed meanwhile, and is now {now}")
    what, count = lot.description, 0
    if row is not None:
        bar, *others = read_rows([row], units)
        if others:
            raise FieldError("must be one length; add a range as new rows", ("length",))
        what, count = Description.of(bar, units), 1 if bar.on_hand is None else bar.on_hand
    if (what, count) == (lot.description, lot.held):
        return
    before = _words(lot.description, lot.held, shown_units)
    says = f"Corrected #{id} from {before} to {_words(what, count, shown_units)}"
    movement = Movement(db, "corrected", says if count else f"Removed #{id}: {before}")
    movement.describe(id, what)
    movement.change(id, held=count - lot.held)


def _words(what: Description, count: int, units: str) -> str:
    length = shown(what.length, units)
    forms = {
        "offcuts": f"{count} × {length} offcut",
        "bars": f"{count} × {length}",
        "to_buy": f"{length} to buy",
    }
    return ", ".join(filter(None, (forms[what.kind], what.material)))
