"""Whether runs of given lengths can make the quantities: an exhaustive search, in integers."""

from cuttingstock.engine.compiled import Ints, inner, kernel

# The columns of `items`. The search fills the last three: what the items after this one are sure
# to take of the spare length and of one bar of each run, and the spare length before it.
SIZE, LEAST, MOST, LATER_EXTRAS, LATER_PLACES, SPARE = range(6)
ITEM_FIELDS = 6
# The columns of `runs`. A run's ROOM and SLOTS are what one of its bars has left.
BARS, ROOM, SLOTS, BARRED_FROM, BARRED_TO, IS_TWIN = range(6)
IMPOSSIBLE, FOUND, UNDECIDED = range(3)
NEVER = 1 << 40


@kernel
def fill_runs(
    items: Ints, runs: Ints, counts: Ints, places: Ints, spare: int, steps: int
) -> tuple[int, int]:
    """Set counts[item, run], and return the outcome and the steps taken.

    Sizes and bars descend, and `spare` is what the bars hold beyond the least quantities. A twin
    is like the run before it, so only fillings in which it is not the greater of the two are tried.
    """
    if not look_ahead(items, runs, places, spare):
        return IMPOSSIBLE, 0
    item, run, entering, last_run = 0, 0, True, len(runs) - 1
    for step in range(steps):
        if entering:
            count = greatest_count(items, runs, counts, item, run)
        else:
            count = counts[item, run] - 1
            place(items, runs, item, run, -counts[item, run])
        made = made_before(runs, counts, item, run) + count * runs[run, BARS]
        if count < 0 or not can_reach(items, runs, item, run, made):
            if item == 0 and run == 0:
                return IMPOSSIBLE, step
            item, run = (item, run - 1) if run else (item - 1, last_run)
            entering = False
            continue
        counts[item, run] = count
        place(items, runs, item, run, count)
        entering = run < last_run or can_go_on(items, runs, item, made)
        if entering and run == last_run and item == len(items) - 1:
            return FOUND, step
        if entering:
            item, run = (item, run + 1) if run < last_run else (item + 1, 0)
    return UNDECIDED, steps


@inner
def look_ahead(items: Ints, runs: Ints, places: Ints, spare: int) -> bool:
    """Work out what each quantity forces, and return whether there is length for all of it.

    places[n] becomes the fewest places in the runs that make just n pieces.
    """
    places[0] = 0
    for made in range(1, len(places)):
        places[made] = NEVER
        for bars in runs[:, BARS]:
            if bars <= made:
                places[made] = min(places[made], places[made - bars] + 1)
    extras, room = 0, 0
    for item in range(len(items) - 1, -1, -1):
        items[item, LATER_EXTRAS], items[item, LATER_PLACES] = extras, room
        least, size = items[item, LEAST], items[item, SIZE]
        most = min(items[item, MOST], least + spare // size)
        first, fewest = least, (least + runs[0, BARS] - 1) // runs[0, BARS]
        if most < len(places):
            first, fewest = NEVER, NEVER
            for made in range(most, least - 1, -1):
                if places[made] < NEVER:
                    first, fewest = made, min(fewest, places[made])
        if first > most:
            return False
        extras, room = extras + (first - least) * size, room + fewest * size
    items[0, SPARE] = spare
    return extras <= spare and room <= total_room(runs)


@inner
def total_room(runs: Ints) -> int:
    total = 0
    for room in runs[:, ROOM]:
        total += room
    return total


@inner
def place(items: Ints, runs: Ints, item: int, run: int, count: int) -> None:
    runs[run, ROOM] -= count * items[item, SIZE]
    runs[run, SLOTS] -= count


@inner
def made_before(runs: Ints, counts: Ints, item: int, run: int) -> int:
    made = 0
    for earlier in range(run):
        made += counts[item, earlier] * runs[earlier, BARS]
    return made


@inner
def can_reach(items: Ints, runs: Ints, item: int, run: int, made: int) -> bool:
    """Whether the later runs have room for the rest of the item's quantity."""
    for later in range(run + 1, len(runs)):
        if made >= items[item, LEAST]:
            break
        made += min(runs[later, ROOM] // items[item, SIZE], runs[later, SLOTS]) * runs[later, BARS]
    return bool(made >= items[item, LEAST])


@inner
def greatest_count(items: Ints, runs: Ints, counts: Ints, item: int, run: int) -> int:
    size = items[item, SIZE]
    extras = (items[item, SPARE] - items[item, LATER_EXTRAS]) // size
    most = min(items[item, MOST], items[item, LEAST] + extras)
    allowed = most - made_before(runs, counts, item, run)
    count = min(allowed // runs[run, BARS], runs[run, ROOM] // size, runs[run, SLOTS])
    is_tied = runs[run, IS_TWIN] != 0
    for earlier in range(item if is_tied else 0):
        is_tied &= counts[earlier, run] == counts[earlier, run - 1]
    return int(min(count, counts[item, run - 1]) if is_tied else count)


@inner
def can_go_on(items: Ints, runs: Ints, item: int, made: int) -> bool:
    """Whether the extras, and the room that no later piece can use, are within the spare length."""
    is_last = item == len(items) - 1
    spare = items[item, SPARE] - (made - items[item, LEAST]) * items[item, SIZE]
    if not is_last:
        items[item + 1, SPARE] = spare
    usable, shortest = 0, items[-1, SIZE]
    for run in range(len(runs)):
        room = runs[run, ROOM]
        if is_last or room < shortest or not runs[run, SLOTS]:
            spare -= room * runs[run, BARS]
            if runs[run, BARRED_FROM] <= room < runs[run, BARRED_TO]:
                return False
        else:
            usable += room
    return bool(spare >= items[item, LATER_EXTRAS] and usable >= items[item, LATER_PLACES])
