"""The shop's materials: their settings, and the stock of each in words."""

from collections.abc import Sequence
from typing import Any

from cuttingstock.shop import Shop
from cuttingstock.shop.lots import Lot, shown
from cuttingstock.shop.materials import ShopMaterial
from cuttingstock.values.lengths import parse_units
from cuttingstock.web.form.checking import check_table
from cuttingstock.web.form.filling import setting_cells
from cuttingstock.web.queries import number
from cuttingstock.web.screens.lists import one_page
from cuttingstock.writers.costs import price_text

MOST_LENGTHS_NAMED = 4


def listed(shop: Shop, sent: dict[str, Any]) -> object:
    page = one_page(sent, shop.materials, _row)
    units, to_buy = shop.units(), shop.free_lots((row["name"] for row in page["rows"]), "to_buy")
    for row in page["rows"]:
        row["to_buy"] = lengths_to_buy(to_buy[row["name"]], units)
    return page


def _row(material: ShopMaterial) -> object:
    cells = {"material": material.name, **setting_cells(material.settings)}
    return material._asdict() | {"settings": cells}


def save(shop: Shop, sent: dict[str, Any]) -> object:
    units = parse_units(sent.get("units"))
    rows, problems = check_table("materials", [sent.get("cells")], units)
    if not problems:
        shop.set_material(rows[0].pop("material"), rows[0], units, number(sent, "version"))
    return {"problems": [problem._asdict() for problem in problems]}


def price_of(lot: Lot, units: str) -> str | None:
    stock = lot.description.stock(1, units)
    return stock.rate or (None if stock.cost is None else price_text(stock.cost))


def lengths_to_buy(lots: Sequence[Lot], units: str) -> str:
    """Such as "6000 mm at 41.50, 12000 mm at 1.35/kg"."""
    words = [
        " at ".join(filter(None, (shown(lot.description.length, units), price_of(lot, units))))
        for lot in lots[:MOST_LENGTHS_NAMED]
    ]
    more = len(lots) - len(words)
    return ", ".join(words) + (f" and {more:,} more" if more else "")
