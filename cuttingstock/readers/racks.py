"""Stock that is read with no order, as for a shop's rack."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from cuttingstock.order import Piece
from cuttingstock.readers.assembly import LENT_MATERIAL
from cuttingstock.readers.loading import read
from cuttingstock.readers.reading import Reading
from cuttingstock.readers.sources import Source


def read_rack(keywords: dict[str, Any], units: str, folder: Path | None = None) -> Reading:
    """Read the `stock` of those keywords. Only with a `folder` may it name files.

    It is lent an order, whose piece has a weight so that a price by weight is accepted.
    """
    pieces, materials = [{"length": 1, "material": LENT_MATERIAL}], {LENT_MATERIAL: {"weight": 1}}
    lent = json.dumps({"units": units, "pieces": pieces, "materials": materials}).encode()
    reading = read(Source("the rack.json", lent, folder=folder), **keywords)
    if (order := reading.order) is None:
        return reading
    stock = tuple(
        replace(bar, material=None, cost=None) if bar.material == LENT_MATERIAL else bar
        for bar in order.stock
    )
    plain = (Piece(order.pieces[0].length),)
    return replace(reading, order=replace(order, stock=stock, pieces=plain, settings=()))
