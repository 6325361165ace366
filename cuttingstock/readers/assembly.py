"""From the rows of every source to one `Order`, and what the user should know about it."""

from dataclasses import replace

from cuttingstock.errors import FieldError, OrderError, quoted
from cuttingstock.order import Material, Order
from cuttingstock.readers.findings import Findings
from cuttingstock.readers.notices import Cure
from cuttingstock.readers.places import PlacedDict, located
from cuttingstock.readers.spellings import (
    complete_typed_stock,
    is_typed,
    rows_with_material,
    spelling_key,
    unify_spellings,
)
from cuttingstock.readers.trades.nesting import PartRow, measure_parts, nest_parts, own_settings
from cuttingstock.readers.trades.rebar import describe_rebar
from cuttingstock.readers.trades.weighing import weigh_materials
from cuttingstock.readers.units import in_units, note_conversion

LENT_MATERIAL = "(any material)"  # of the piece that a rack alone is read with
_LISTED_NAMES = 20


def build_order(data: PlacedDict, units: str | None, times: int, findings: Findings) -> Order:
    unify_spellings(data)
    complete_typed_stock(data, findings)
    measure_parts(data)
    nest_parts(data, findings)
    describe_rebar(data, findings)
    weigh_materials(data)
    try:
        order = Order.from_dict(data)
        if units and units != order.units:
            note_conversion(data.place, order.units, units, findings.notify)
            order = in_units(order, units)
    except FieldError as error:
        raise located(error, data) from None
    if LENT_MATERIAL not in order.materials:
        _notice_near_names(order, data, findings)
    if times == 1:
        return order
    findings.note(f"The quantities are {times} times those listed.")
    return _multiplied(order, times)


def _notice_near_names(order: Order, data: PlacedDict, findings: Findings) -> None:
    materials = [material for material in order.materials if material]
    spellings: dict[str, str] = {}
    for material in materials:
        first = spellings.setdefault(spelling_key(material), material)
        if first != material:
            both = f"{quoted(first)} and {quoted(material)}"
            findings.notify(f"{data.place}: {both} count as two materials")
    named = [(each.name, data["materials"].places.get(each.name)) for each in order.settings]
    named += [(r["material"], r.place) for r in rows_with_material(data, "stock") if is_typed(r)]
    known = set(materials)
    for name, place in [each for each in named if each[0] not in known][:_LISTED_NAMES]:
        advice = _nearest(name, materials)
        findings.notify(f"{place or data.place}: no piece is of {quoted(name)}; {advice}")


def _nearest(name: str, materials: list[str]) -> str:
    import difflib  # only mistakes pay for it

    keys = {spelling_key(material): material for material in materials}
    nearest = difflib.get_close_matches(spelling_key(name), keys, n=1, cutoff=0)
    return f"the nearest is {quoted(keys[nearest[0]])}" if nearest else "none has a material"


def _multiplied(order: Order, times: int) -> Order:
    try:
        pieces = tuple(
            replace(
                piece,
                quantity=times * piece.quantity,
                max_quantity=piece.max_quantity and times * piece.max_quantity,
            )
            for piece in order.pieces
        )
        return replace(order, pieces=pieces)
    except FieldError as error:
        raise OrderError(f"--times {times}: {error}") from None


def notice_saw(order: Order, flags: PlacedDict, data: PlacedDict, findings: Findings) -> None:
    """Say where a flag does less than its user may think."""
    place = data.place
    for key in flags:
        flag = flags.places[key]
        if own := [each.name for each in order.settings if _overrules(data, each, key, flag)]:
            names = ", ".join(map(quoted, own[:_LISTED_NAMES]))
            findings.notify(f"{place}: {flag} does not change the {key} that is set for {names}")
    mitred = {piece.material for piece in order.pieces if piece.is_mitred}
    if mitred and "depth" not in flags and not any(order.saw(each).depth for each in mitred):
        parts = (row for row in rows_with_material(data, "pieces") if isinstance(row, PartRow))
        if any(row.plane and not row.nests for row in parts):
            findings.advise(place, "the angles are shown", Cure.NEST_PARTS)
        else:
            findings.advise(place, "with no depth, mitres do not nest", Cure.GIVE_DEPTH)


def _overrules(data: PlacedDict, material: Material, key: str, flag: str) -> bool:
    """Whether a material has its own value. That of a section may itself come from the flag."""
    place = getattr(own_settings(data, material.name), "places", {}).get(key)
    return key in material.given and place not in (None, flag)
