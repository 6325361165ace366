"""Sets of pieces that a walk has met, so that it does not follow their other sequences too."""

from cuttingstock.engine.compiled import Ints, inner

# The columns of a memo, which has a power of two of rows. The items follow.
STAMP, MARK, KIND, ROOM, PIECES = range(5)
MEMO_FIELDS = 5
# Spreads the items over the rows. Equal marks are only a hint: the items are then compared.
SCATTER = 0x2545F491
MARK_MASK = (1 << 31) - 1


@inner
def mark_of(number: int) -> int:
    scattered = ((number + 1) * SCATTER) & MARK_MASK
    return ((scattered ^ (scattered >> 13)) * SCATTER) >> 17 & MARK_MASK


@inner
def was_met(
    memo: Ints, stamp: int, mark: int, kind: int, room: int, items: Ints, taken: Ints
) -> bool:
    """Whether these items have ended in this kind before, with as much room. If not, note it.

    `taken` counts the items, and `mark` is the sum of their marks. A row holds only the latest.
    """
    row = memo[(mark + mark_of(kind + len(taken))) & (len(memo) - 1)]
    is_alike = row[STAMP] == stamp and row[MARK] == mark and row[KIND] == kind
    if is_alike and row[ROOM] >= room and row[PIECES] == len(items) and holds(row, taken):
        return True
    row[STAMP], row[MARK], row[KIND], row[ROOM], row[PIECES] = stamp, mark, kind, room, len(items)
    for place in range(len(items)):
        row[MEMO_FIELDS + place] = items[place]
    return False


@inner
def holds(row: Ints, taken: Ints) -> bool:
    """Whether each of the row's items is among those taken, as often as the row has it."""
    items, is_among = row[MEMO_FIELDS : MEMO_FIELDS + row[PIECES]], True
    for item in items:
        taken[item] -= 1
        is_among &= taken[item] >= 0
    for item in items:
        taken[item] += 1
    return is_among
