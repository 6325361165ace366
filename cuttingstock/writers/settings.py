"""What a plan assumes of the saw, in words."""

from cuttingstock.order import Order
from cuttingstock.values.lengths import show_length
from cuttingstock.values.saw import Saw, Trim
from cuttingstock.values.splicing import Splicing
from cuttingstock.writers.text import counted, describe

MAX_NAMED = 6  # materials with the usual settings; a longer list would hide the exceptions

TURNS = {
    "none": "no piece is turned",
    "ends": "pieces may have their ends swapped",
    "spin": "pieces may be spun",
    "roll": "pieces may be rolled",
    "any": "pieces may lie any way",
}


def setting_lines(order: Order) -> list[str]:
    """Return one sentence or, where materials differ, one for each that share their settings."""
    mitred = {piece.material for piece in order.pieces if piece.is_mitred}
    materials: dict[str, list[str]] = {}
    for material in order.materials:
        settings = _settings(order.saw(material), order.units, mitred=material in mitred)
        materials.setdefault(settings, []).append(describe(material) or "No material")
    if len(materials) == 1:
        return [f"{settings[0].upper()}{settings[1:]}." for settings in materials]
    usual = max(materials, key=lambda settings: len(materials[settings]))
    if len(materials[usual]) > MAX_NAMED:
        del materials[usual]  # so that it comes last
        materials[usual] = ["All other materials"]
    return [f"{', '.join(names)}: {settings}." for settings, names in materials.items()]


def trim_text(trim: Trim, units: str) -> str:
    start, end = (show_length(length, units) for length in trim)
    if trim.start != trim.end:
        return f"trim {start} at the start and {end} at the end"
    return f"trim {start} at each end" if trim.start else "no trim"


def _splicing(rules: Splicing, units: str) -> str:
    joints = f"laps of {show_length(rules.lap, units)}" if rules.lap else "joints with no lap"
    if not rules.shortest:
        return joints
    return f"{joints}, segments of at least {show_length(rules.shortest, units)}"


def _settings(saw: Saw, units: str, *, mitred: bool) -> str:
    parts = [f"kerf {show_length(saw.kerf, units)}"]
    if saw.trim.total:
        parts.append(trim_text(saw.trim, units))
    if saw.clamp:
        parts.append(f"clamp {show_length(saw.clamp, units)}")
    if saw.max_pieces is not None:
        parts.append(f"at most {counted(saw.max_pieces, 'piece')} a bar")
    if saw.min_offcut is not None:
        parts.append(f"keep offcuts from {show_length(saw.min_offcut, units)}")
    if saw.max_scrap is not None:
        parts.append(f"scrap at most {show_length(saw.max_scrap, units)}")
    if saw.max_lengths is not None:
        parts.append(f"buy at most {counted(saw.max_lengths, 'length')}")
    if saw.splice:
        parts.append(_splicing(saw.splice, units))
    if mitred:
        depth = (
            f"depth {show_length(saw.depth, units)}"
            if saw.depth
            else "no depth (so no mitres nest)"
        )
        parts += [depth, TURNS[saw.turns]]
    return ", ".join(parts)
