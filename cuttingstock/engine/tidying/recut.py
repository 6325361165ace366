"""A large-neighbourhood search: recut a few patterns at a time, never at a higher cost.

Most recuts only lead to another plan that is as good, from which new ones become possible.
"""

import math
from typing import NamedTuple

from cuttingstock.engine.compiled import Ints, inner, kernel
from cuttingstock.engine.tidying.arrays import (
    BARS,
    EMPTIED,
    FREE_BARS,
    HUGE,
    KEEP,
    LONGEST,
    MOST_PARTS,
    PATTERNS,
    PIECES,
    STOCK,
    WASTE,
    Draft,
    Group,
    Shop,
    Table,
    Trail,
)
from cuttingstock.engine.tidying.chance import below, happens
from cuttingstock.engine.tidying.commit import copy_patterns, replace
from cuttingstock.engine.tidying.draft import (
    copy_bars,
    drop_free_part,
    in_supply,
    merge,
    restock,
    settle,
    shift,
    sort_parts,
    split,
)
from cuttingstock.engine.tidying.group import count_needs, draw_members, splits_row, take_bars
from cuttingstock.engine.tidying.mitres import MitreCheck, fits_in_sequence
from cuttingstock.engine.tidying.pieces import ROUNDING, fill, lay_out

# Drafts tried on one group, to spread the cost of drawing it.
DRAFTS = 6
# The chance that a group of two or more grows by another member.
GROWTH_PERCENT = 65
# The share of drafts that would be an improvement, not just a change.
AMBITION_PERCENT = 50
# The share of groups that start from the bar that the measure depends on.
FOCUS_PERCENT = 40
# The chance of each further change of stock in a draft.
RESTOCK_PERCENT = 35
# The patterns that recuts may add without a gain, where splitting is allowed at all.
SPREAD = 8
# A gain in waste is drawn from all that the group has, halved up to this often.
GAIN_HALVINGS = 8
# The share of modest drafts that may scatter waste, and of those that drop a part all the same.
SCATTER_PERCENT = 30
MERGE_PERCENT = 10
# What drawing a member and proposing a part cost, in steps of the search for pieces.
OVERHEAD = 8
# The search may add a pattern to leave a dead end, once in this many drafts.
KICK_ODDS = 300


class Aim(NamedTuple):
    """What a search improves, and what it may give up for that."""

    measure: int  # a cell of the tally: LONGEST is raised, the others lowered
    target: int  # a score that cannot be beaten
    may_split: bool  # whether the number of patterns may grow
    kept: int  # the waste that one bar must keep


@inner
def score(table: Table, measure: int) -> int:
    """Lower is better."""
    return int(-table.tally[measure] if measure == LONGEST else table.tally[measure])


@inner
def is_better(table: Table, best: Table, measure: int) -> bool:
    """A plan that was not the cheapest may lose a bar by luck, which outweighs any measure."""
    if table.tally[EMPTIED] > best.tally[EMPTIED] or table.tally[FREE_BARS] < best.tally[FREE_BARS]:
        return True
    return score(table, measure) < score(best, measure)


@inner
def first_row(shop: Shop, table: Table, measure: int, chance: Ints) -> int:
    """Draw a row, and often the one nearest to a gain: the emptiest, or the lightest free one."""
    first = below(chance, table.tally[PATTERNS])
    if measure in (FREE_BARS, LONGEST) and happens(chance, FOCUS_PERCENT):
        least = HUGE
        for row in range(table.tally[PATTERNS]):
            stock, rank = table.rows[row, STOCK], -table.rows[row, WASTE]
            if measure == FREE_BARS:
                rank += HUGE if shop.costs[stock] else shop.capacities[stock]
            if rank < least:
                first, least = row, rank
    return first


@inner
def draw_group(shop: Shop, table: Table, group: Group, aim: Aim, chance: Ints) -> tuple[int, int]:
    """Return the numbers of members and of items."""
    patterns = table.tally[PATTERNS]
    repeats = aim.may_split and patterns + 3 * MOST_PARTS < len(table.rows)
    available = 0
    for row in range(min(patterns, MOST_PARTS)):
        available += table.rows[row, BARS] if repeats else 1
    members = 2
    while members < MOST_PARTS and happens(chance, GROWTH_PERCENT):
        members += 1
    members = min(members, available)
    first = first_row(shop, table, aim.measure, chance)
    width = draw_members(table, group, first, members, repeats, not aim.may_split, chance)
    each = 1 if aim.measure == LONGEST else HUGE
    take_bars(table, group, members, each if repeats else 0)
    return members, width


@inner
def propose(
    shop: Shop,
    table: Table,
    group: Group,
    members: int,
    width: int,
    parts: Ints,
    aim: Aim,
    change: int,
    chance: Ints,
) -> int:
    """Draft the bars of `change` more parts than members. Return the number of parts, or 0."""
    copy_bars(table, group, members, parts)
    count = members
    if change < 0 and aim.measure == FREE_BARS:
        count = drop_free_part(shop, parts, count)
    elif change < 0 and count > 1:
        count = merge(parts, count, chance)
    elif change > 0:
        part = below(chance, count)
        count = split(parts, count, part, (parts[part, BARS] + 1) // 2)
    if count > 1 and not aim.may_split:
        for _ in range(below(chance, 2 * count)):
            shift(group, members, width, parts, count, chance)
    if count and len(shop.costs) > 1:
        while happens(chance, RESTOCK_PERCENT):
            restock(shop, parts, count, aim.may_split or change < 0, chance)
        payer = below(chance, count)
        if not settle(shop, table, group, members, parts, count, payer):
            return 0
        if not in_supply(table, group, members, parts, count):
            return 0
        if aim.may_split and parts[payer, BARS] > 1 and happens(chance, 50):
            count = split(parts, count, payer, 1)
    return sort_parts(parts, count) if count else 0


@inner
def waste_to_keep(
    table: Table, group: Group, members: int, aim: Aim, ambitious: bool, chance: Ints
) -> int:
    """The waste that one part must keep. Keeping ever more gathers it, and empties free bars."""
    longest, total = 0, 0.0
    for member in range(members):
        waste = table.rows[group.rows[member], WASTE]
        longest = max(longest, waste)
        total += float(waste) * group.bars[member]
    if aim.measure == FREE_BARS:
        if ambitious:
            return 0
        longest = table.rows[group.rows[0], WASTE]
        ambitious = happens(chance, AMBITION_PERCENT)
    elif aim.measure != LONGEST:
        return aim.kept if longest >= aim.kept else 0
    if ambitious:
        gain = int(min(max(0.0, total - longest), HUGE)) >> below(chance, GAIN_HALVINGS)
        return int(longest + 1 + below(chance, gain + 1))
    is_record = aim.measure == LONGEST and longest == table.tally[LONGEST]
    return longest if is_record or not happens(chance, SCATTER_PERCENT) else 0


@inner
def reserve(shop: Shop, parts: Ints, count: int, waste: int, aim: Aim, chance: Ints) -> bool:
    """Have one part keep that waste, most often the one with the fewest bars."""
    part = count - 1 if happens(chance, 50) else below(chance, count)
    if aim.measure == FREE_BARS:
        part = 0
    parts[part, KEEP] = waste
    return bool(waste < shop.capacities[parts[part, STOCK]])


@inner
def excess_allowed(group: Group, width: int, aim: Aim, ambitious: bool) -> float:
    """Only the search for fewer patterns may add to the length of the surplus."""
    if aim.measure == PATTERNS:
        return math.inf
    excess = 0.0
    for at in range(width):
        excess += float(group.made[at] - group.needs[at]) * group.sizes[at]
    return excess * (1 - ROUNDING if ambitious and aim.measure == PIECES else 1 + ROUNDING)


@inner
def is_admissible(
    table: Table, group: Group, width: int, draft: Draft, parts: int, aim: Aim
) -> bool:
    """Whether the table can hold the draft, and extra pieces are added only to save patterns."""
    if table.tally[PATTERNS] + parts > len(table.rows):
        return False
    added = 0
    for at in range(width):
        added -= group.made[at]
    for part in range(parts):
        cuts = 0
        for at in range(width):
            cuts += draft.counts[part, at] > 0
            added += draft.counts[part, at] * draft.parts[part, BARS]
        if cuts > table.items.shape[1]:
            return False
    return added <= 0 or aim.measure == PATTERNS


@inner
def change_in_parts(table: Table, best: Table, aim: Aim, ambitious: bool, chance: Ints) -> int:
    if ambitious and aim.measure in (PATTERNS, FREE_BARS):
        return -1
    if aim.measure == PATTERNS:
        return int(table.tally[PATTERNS] == best.tally[PATTERNS] and not below(chance, KICK_ODDS))
    return -1 if happens(chance, MERGE_PERCENT) else 0


@kernel
def search(
    shop: Shop,
    table: Table,
    best: Table,
    group: Group,
    draft: Draft,
    trail: Trail,
    mitres: MitreCheck | None,
    aim: Aim,
    chance: Ints,
    allowed: int,
) -> tuple[int, int]:
    """Recut the table, and keep its best state in `best`.

    Return the work done, and how much had been done at the last improvement (0 without one).
    This is one function because numba optimises everything below each level of calls anew.
    """
    work, improved = 0, 0
    while work < allowed and table.tally[PATTERNS] and score(best, aim.measure) > aim.target:
        members, width = draw_group(shop, table, group, aim, chance)
        count_needs(shop, table, group, members, width, chance)
        work += OVERHEAD * members + width + (width * width + table.tally[PATTERNS]) // 16
        crowded = table.tally[PATTERNS] >= best.tally[PATTERNS] + SPREAD
        needs_gain = crowded and splits_row(table, group, members)
        for _ in range(DRAFTS):
            ambitious = happens(chance, AMBITION_PERCENT)
            change = change_in_parts(table, best, aim, ambitious, chance)
            parts = propose(shop, table, group, members, width, draft.parts, aim, change, chance)
            waste = waste_to_keep(table, group, members, aim, ambitious, chance)
            work += OVERHEAD * members + width
            gains = parts < members if aim.measure == FREE_BARS else waste > best.tally[LONGEST]
            if needs_gain and not gains:
                continue
            if not parts or not reserve(shop, draft.parts, parts, waste, aim, chance):
                continue
            if not lay_out(shop, group, width, draft, parts, trail):
                continue
            excess = excess_allowed(group, width, aim, ambitious)
            found, steps = fill(group, width, draft, parts, trail, excess)
            work += steps
            found = found and is_admissible(table, group, width, draft, parts, aim)
            if found and fits_in_sequence(mitres, shop, group, width, draft, parts):
                replace(shop, table, group, members, width, draft, parts)
                work += (parts + 1) * (width + table.tally[PATTERNS] // 8)
                break
        if is_better(table, best, aim.measure):
            copy_patterns(table, best)
            work += table.tally[PATTERNS]
            improved = work
    return work, improved
