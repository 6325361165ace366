"""Whether runs of given lengths can make the quantities: an exhaustive search, in integers."""

from cuttingstock.engine.compiled import Ints, inner, kernel

# The columns of `items` and `runs`. A run's ROOM and SLOTS are what one of its bars has left.
SIZE, LEAST, MOST = range(3)
BARS, ROOM, SLOTS, BARRED_FROM, BARRED_TO, IS_TWIN = range(6)
RUN_FIELDS = 6
IMPOSSIBLE, FOUND, UNDECIDED = range(3)


@kernel
def fill_runs(items: Ints, runs: Ints, counts: Ints, spare: int, steps: int) -> tuple[int, int]:
    """Set counts[item, run], and return the outcome and the steps taken.

    Sizes descend, and `spare` is what the bars hold beyond the least quantities. A twin is like
    the run before it, so only fillings in which it is not the greater of the two are tried.
    """
    item, run, entering, last_run = 0, 0, True, len(runs) - 1
    for step in range(steps):
        if entering:
            count = greatest_count(items, runs, counts, item, run)
        else:
            count = counts[item, run] - 1
            place(items, runs, item, run, -counts[item, run])
        made = made_before(runs, counts, item, run) + count * runs[run, BARS]
        if count < 0 or made + most_after(items, runs, item, run) < items[item, LEAST]:
            if item == 0 and run == 0:
                return IMPOSSIBLE, step
            item, run = (item, run - 1) if run else (item - 1, last_run)
            entering = False
            continue
        counts[item, run] = count
        place(items, runs, item, run, count)
        entering = run < last_run or can_go_on(items, runs, counts, item, spare)
        if entering and run == last_run and item == len(items) - 1:
            return FOUND, step
        if entering:
            item, run = (item, run + 1) if run < last_run else (item + 1, 0)
    return UNDECIDED, steps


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
def most_after(items: Ints, runs: Ints, item: int, run: int) -> int:
    most = 0
    for later in range(run + 1, len(runs)):
        most += min(runs[later, ROOM] // items[item, SIZE], runs[later, SLOTS]) * runs[later, BARS]
    return most


@inner
def greatest_count(items: Ints, runs: Ints, counts: Ints, item: int, run: int) -> int:
    allowed = items[item, MOST] - made_before(runs, counts, item, run)
    count = min(allowed // runs[run, BARS], runs[run, ROOM] // items[item, SIZE], runs[run, SLOTS])
    is_tied = runs[run, IS_TWIN] != 0
    for earlier in range(item if is_tied else 0):
        is_tied &= counts[earlier, run] == counts[earlier, run - 1]
    return int(min(count, counts[item, run - 1]) if is_tied else count)


@inner
def can_go_on(items: Ints, runs: Ints, counts: Ints, item: int, spare: int) -> bool:
    """Whether the extras so far, and the room that no later piece can use, are within `spare`."""
    is_last = item == len(items) - 1
    for done in range(item + 1):
        spare -= (made_before(runs, counts, done, len(runs)) - items[done, LEAST]) * items[
            done, SIZE
        ]
    for run in range(len(runs)):
        room = runs[run, ROOM]
        if is_last or room < items[-1, SIZE] or not runs[run, SLOTS]:
            spare -= room * runs[run, BARS]
            if runs[run, BARRED_FROM] <= room < runs[run, BARRED_TO]:
                return False
    return spare >= 0
