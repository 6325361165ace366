"""The settings by which jobs are cut: the shop's under each job's own, and several jobs' as one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, replace
from fractions import Fraction
from typing import Any

from cuttingstock.errors import OrderError, quoted
from cuttingstock.order import Material, Order
from cuttingstock.values.order_data import SAW_KEYS
from cuttingstock.values.saw import Trim

_MATERIAL_KEYS = tuple(field.name for field in fields(Material) if field.name != "name")
FACTS = ("weight", "diameter")  # which one job may know for all
_MITRE_KEYS = ("depth", "turns")


def _least_given(values: list[Any]) -> Any:
    return min(value for value in values if value is not None)


# Where jobs differ, the value by which the pieces of all of them come out right.
_CAUTIOUS: dict[str, Callable[[list[Any]], Any]] = {
    **dict.fromkeys(("kerf", "clamp", "setup_cost"), max),
    **dict.fromkeys(("min_offcut", "max_pieces", "max_scrap", "max_lengths"), _least_given),
    "trim": lambda trims: Trim(*map(max, zip(*trims, strict=True))),
    "depth": lambda _: Fraction(0),
    "turns": lambda _: "none",
}


def over_the_shop_s(order: Order, shop: Iterable[Material]) -> Order:
    """Return the order with the shop's settings wherever its own `materials` give none."""
    merged = {material.name: material for material in shop}
    for own in order.settings:
        given = {key: value for key in _MATERIAL_KEYS if (value := getattr(own, key)) is not None}
        merged[own.name] = replace(merged.get(own.name, own), **given)
    own_first = dict.fromkeys([*(material.name for material in order.settings), *merged])
    return replace(order, settings=tuple(merged[name] for name in own_first))


def together(orders: Sequence[Order]) -> tuple[dict[str, Any], list[str]]:
    """Return the settings of an order for all their pieces, as keywords, and notes for its sheets.

    The orders have the same units. Either all their pieces have a material, or none has.
    """
    notes: list[str] = []
    materials = dict.fromkeys(material for order in orders for material in order.materials)
    own = {material: _of_material(orders, material, notes) for material in materials}
    if None in own:
        general = own.pop(None)
    else:
        each = {key: [getattr(order.saw(None), key) for order in orders] for key in SAW_KEYS}
        general = {key: values[0] for key, values in each.items() if len(set(values)) == 1}
    settings = [
        Material(name, **{key: value for key, value in given.items() if value != general.get(key)})
        for name, given in own.items()
        if name
    ]
    keywords = {key: value for key, value in general.items() if key in SAW_KEYS}
    if "trim" in keywords:
        keywords["trim_start"], keywords["trim_end"] = keywords.pop("trim")
    return keywords | {"settings": tuple(settings)}, notes


def _of_material(orders: Sequence[Order], material: str | None, notes: list[str]) -> dict[str, Any]:
    cutting = [order for order in orders if material in order.materials]
    mitring = [o for o in cutting if any(p.is_mitred and p.material == material for p in o.pieces)]
    of = f" of {quoted(material)}" if material else ""
    settings, differing = {}, []
    for key in _MATERIAL_KEYS:
        asked = (mitring or cutting[:1]) if key in _MITRE_KEYS else cutting
        values = [_setting(order, material, key) for order in asked]
        if key in FACTS:
            settings[key] = next((value for value in values if value is not None), None)
        elif len(set(values)) == 1:
            settings[key] = values[0]
        elif key in _CAUTIOUS:
            settings[key] = _CAUTIOUS[key](values)
            differing.append(key)
        else:
            raise OrderError(f"the jobs differ in the {key}{of}; make it equal, or plan them apart")
    if differing:
        notes.append(f"The jobs differ in the {', '.join(differing)}{of}: the safer was taken.")
    return settings


def _setting(order: Order, material: str | None, key: str) -> Any:
    if key in SAW_KEYS:
        return getattr(order.saw(material), key)
    return next((getattr(each, key) for each in order.settings if each.name == material), None)
