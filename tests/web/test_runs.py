"""What the server keeps, and how it adds up a search's progress."""

import pytest

from cuttingstock import Compiling, Order, Round
from cuttingstock.web.limits import MAX_KEPT_BYTES, MAX_KEPT_PLANS
from cuttingstock.web.refusals import Refusal
from cuttingstock.web.runs import Runs, Status
from cuttingstock.web.tasks import Outcome, Progress, Tally
from tests.web.serving import SMALL_ORDER

ORDER = Order.from_dict(SMALL_ORDER)


@pytest.mark.parametrize(("size", "kept"), [(1, MAX_KEPT_PLANS), (MAX_KEPT_BYTES // 10, 10)])
def test_the_oldest_plan_makes_room_for_the_newest(size, kept):
    runs, ids = Runs(), []
    done = Status("done", outcome=Outcome(Progress(), bytes(size), b""))
    for _ in range(kept + 1):
        ids.append(runs.add(ORDER, {}).id)
        runs.finish(runs.take()[0], done)
    assert all(runs.find(each).status is done for each in ids[1:])
    with pytest.raises(Refusal, match="keeps the last 1,000 plans"):
        runs.find(ids[0])


def test_an_order_that_is_stopped_while_it_waits_goes_first():
    runs = Runs()
    first, second, third = (runs.add(ORDER, {}) for _ in range(3))
    third.is_stopped = True
    assert [runs.take()[0] for _ in range(3)] == [third, first, second]


def test_progress_is_the_sum_over_the_materials_that_are_planned():
    lengths = {"oak": 300, "ash": 400, "too long": 2000}
    pieces = [{"material": material, "length": length} for material, length in lengths.items()]
    told = []
    tally = Tally(Order.from_dict(SMALL_ORDER | {"pieces": pieces}), told.append)
    tally(Compiling())
    for material, cost, bound in [
        ("oak", 30, 10),
        ("ash", 50, 40),
        ("oak", 20, 20),
        ("oak", 20, 20),
    ]:
        tally(Round(material, 0, 0.0, None, bound, 0, 0, cost))
    assert [(each.compiling, each.cost, each.lower_bound) for each in told] == [
        (True, None, None),
        (False, None, 10),
        (False, 80, 50),
        (False, 70, 60),
    ]
