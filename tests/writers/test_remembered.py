import gc
import weakref

from cuttingstock.writers.remembered import once_per_layout
from tests.writers import plans


class Result:
    pass


def test_a_result_is_kept_for_its_own_layout_and_goes_with_the_plan():
    work = once_per_layout(lambda _, layout: Result())
    plan = plans.gate()
    kept = weakref.ref(work(None, plan.layouts[0]))
    assert work(None, plan.layouts[0]) is kept()
    assert work(None, plan.layouts[1]) is not kept()
    assert work(None, plans.gate().layouts[0]) is not kept()  # an equal one of another plan
    del plan
    gc.collect()
    assert kept() is None
