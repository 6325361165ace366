"""The weight of materials whose parts state it."""

from contextlib import suppress
from fractions import Fraction

from cuttingstock.errors import FieldError
from cuttingstock.readers.places import PlacedDict
from cuttingstock.readers.spellings import rows_with_material
from cuttingstock.readers.trades.nesting import PartRow, own_settings, put_settings
from cuttingstock.values.weights import weight_text

_ROUNDING = Fraction(102, 100)


def weigh_materials(data: PlacedDict) -> None:
    """Fill in what `materials` leaves open. Parts that disagree state no weight by the metre."""
    stated: dict[str, list[Fraction]] = {}
    for row in rows_with_material(data, "pieces"):
        if isinstance(row, PartRow) and row.weight:
            stated.setdefault(row["material"], []).append(row.weight)
    with suppress(FieldError):  # building the order reports it, with its place
        for material, weights in stated.items():
            own, weight = own_settings(data, material), max(weights)
            if own.get("weight") is None and weight <= _ROUNDING * min(weights):
                put_settings(data, material, {**own, "weight": weight_text(weight)})
