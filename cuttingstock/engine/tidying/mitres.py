"""Drafts are filled by sizes alone, so with mitres each must be shown to fit with its losses."""

from typing import NamedTuple

from cuttingstock.engine.compiled import Ints, inner
from cuttingstock.engine.mitres.kernels.sequence import NO_FIT, Sequencing, find_sequence
from cuttingstock.engine.tidying.arrays import STOCK, Draft, Group, Shop


class MitreCheck(NamedTuple):
    shapes: Ints  # of each item
    bar: Sequencing
    steps: int


@inner
def fits_in_sequence(
    check: MitreCheck | None, shop: Shop, group: Group, width: int, draft: Draft, parts: int
) -> bool:
    """For a square order this is compiled away."""
    if check is not None:
        for part in range(parts):
            if not part_fits(check, shop, group, width, draft, part):
                return False
    return True


@inner
def part_fits(
    check: MitreCheck, shop: Shop, group: Group, width: int, draft: Draft, part: int
) -> bool:
    spare, slots = shop.capacities[draft.parts[part, STOCK]], 0
    for at in range(width):
        count = draft.counts[part, at]
        if count:
            spare -= count * group.sizes[at]
            slots = add_pieces(check.bar, slots, check.shapes[group.items[at]], count)
    return slots == 0 or find_sequence(check.bar, slots, spare, check.steps, False) != NO_FIT


@inner
def add_pieces(bar: Sequencing, slots: int, shape: int, count: int) -> int:
    """Count pieces of a shape in its slot, and return the number of slots in use."""
    for slot in range(slots):
        if bar.shapes[slot] == shape:
            bar.counts[slot] += count
            return slots
    bar.shapes[slots], bar.counts[slots] = shape, count
    return slots + 1
