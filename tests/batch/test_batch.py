"""The rules of a batch. Its workers are replaced here; test_workers.py runs real ones."""

import os
import shutil
from pathlib import Path

import pytest

from cuttingstock.batch import paperwork, tasks
from cuttingstock.batch.names import name_orders
from cuttingstock.batch.records import fingerprint
from cuttingstock.events import Compiling
from cuttingstock.order import Order
from cuttingstock.readers import Loaded
from tests.commands import (
    impossible_order,
    needs_dev_full,
    read_json,
    save,
    small_order,
    statuses,
    summary,
)
from tests.readers.trades.samples import bvbs, dstv
from tests.systems import posix_only

pytestmark = pytest.mark.usefixtures("planned")

CUT_LIST = "name,length,quantity\nRail,330,6\n"


def costs(folder="out"):
    return {name: row["cost"] for name, row in summary(folder).items()}


def test_each_order_gets_the_files_that_plan_writes_and_a_row(cli):
    small_order("in/a.yaml")
    small_order("in/deeper/b.json", bars=3)
    small_order("c.yml", bars=4)
    assert cli("batch in c.yml --out out") == (
        0,
        f"3 orders: 3 optimal. See out{os.sep}summary.csv\n",
        "",
    )
    header, first, *_ = Path("out/summary.csv").read_text().splitlines()
    assert header == "order,status,cost,lower_bound,bars,patterns,waste_percent,seconds,message"
    assert first.startswith("a,optimal,20,20,2,1,1,")
    assert costs() == {"a": "20", "b": "30", "c": "40"}
    cli("plan in/a.yaml -o a.csv")
    assert Path("out/a.csv").read_bytes() == Path("a.csv").read_bytes()
    assert cli("verify in/a.yaml out/a.json").status == 0


@posix_only
def test_bad_and_impossible_orders_cost_only_themselves(cli):
    small_order("in/bad.yaml", kerff=3)
    Path("in/dangling.yaml").symlink_to("nowhere")
    save("in/damaged.xlsx", "PK not a workbook")
    impossible_order("in/long.yaml")
    small_order("in/ok.yaml")
    status, _, err = cli("batch in --out out")
    assert status == 1
    errors = dict.fromkeys(("bad", "damaged", "dangling"), "error")
    assert statuses() == errors | {"long": "infeasible", "ok": "optimal"}
    assert "kerff" in summary()["bad"]["message"] and "Mast" in summary()["long"]["message"]
    assert sum(not line.startswith(" ") for line in err.splitlines()) == 4


@pytest.mark.parametrize(("module", "function"), [(tasks, "solve"), (paperwork, "read_order")])
def test_a_crash_costs_only_its_order(cli, monkeypatch, module, function):
    real = getattr(module, function)
    steps = iter([lambda *_, **__: 1 / 0, real])
    monkeypatch.setattr(module, function, lambda *args, **options: next(steps)(*args, **options))
    small_order("in/a.yaml")
    small_order("in/b.yaml")
    assert cli("batch in --out out").status == 1
    assert statuses() == {"a": "error", "b": "optimal"}


@needs_dev_full
def test_a_full_disk_costs_only_that_order_and_a_rerun_mends_it(cli, planned):
    small_order("in/a.yaml")
    small_order("in/b.yaml")
    Path("out").mkdir()
    Path("out/a.json").symlink_to("/dev/full")
    assert cli("batch in --out out").status == 2
    assert statuses() == {"a": "error", "b": "optimal"}
    assert "no space" in summary()["a"]["message"]
    Path("out/a.json").unlink()
    assert cli("batch in --out out").status == 0
    assert planned == ["a", "b", "a"]


def test_a_rerun_skips_unchanged_orders_and_keeps_their_rows(cli, planned):
    small_order("in/a.yaml")
    impossible_order("in/b.yaml")
    cli("batch in --out out")
    before = summary()
    Path("in/a.yaml").touch()
    status, out, _ = cli("batch in --out out --jobs 7")
    assert (status, planned, summary()) == (1, ["a", "b"], before)
    assert "2 unchanged" in out


@pytest.mark.parametrize(
    "change",
    [
        lambda: small_order("in/a.yaml", pieces="list.csv", kerf=1),
        lambda: save("in/list.csv", CUT_LIST + "Stay,100,1\n"),
        lambda: Path("out/a.csv").unlink(),
        lambda: save("out/a.json", "{"),
        lambda: save("out/.cuttingstock/a.done", "[]"),
    ],
    ids=["order", "linked file", "output deleted", "output damaged", "record damaged"],
)
def test_a_rerun_plans_only_what_has_changed(cli, planned, change):
    save("in/list.csv", CUT_LIST)
    small_order("in/a.yaml", pieces="list.csv")
    small_order("in/b.yaml")
    cli("batch in --out out")
    change()
    assert cli("batch in --out out").status == 0
    assert planned == ["a", "b", "a"]


@pytest.mark.parametrize(
    "flag", ["--force", "--time-limit 5", "--lp scipy", "--tidy none", "--partial", "--kerf 1"]
)
def test_other_options_or_force_plan_an_order_again(cli, planned, flag):
    small_order("a.yaml")
    cli("batch a.yaml --out out")
    cli(f"batch a.yaml --out out {flag}")
    assert planned == ["a", "a"]


@pytest.mark.parametrize(
    "change",
    [
        {"notes": ["Row 9 is a total, and is left out."]},
        {"materials": {"Tube": {"kerf": 1}}},
        {"materials": {"Tube": {"depth": 40}}},
        {"depth": 40},
        {"turns": "any"},
        {"pieces": [{"length": 330, "material": "Tube", "angles": [45, -45]}]},
    ],
    ids=str,
)
def test_an_order_that_is_read_differently_from_the_same_files_is_not_unchanged(change):
    pieces = [{"length": 330, "material": "Tube", "angles": [45, 45]}]
    given = {"stock": [{"length": 1000}], "pieces": pieces}
    first, same, changed = (
        fingerprint(Loaded(Order.from_dict(data), (), None), {})
        for data in (given, given, given | change)
    )
    assert first == same != changed


def test_moved_orders_are_still_unchanged_and_still_own_their_names(cli, planned):
    small_order("in/a.yaml")
    cli("batch in --out out")
    shutil.move("in", "moved")
    cli("batch moved --out out")
    small_order("other/a.yaml")
    cli("batch other --out out")
    assert planned == ["a", "other-a"]


def test_an_order_that_has_gone_bad_warns_of_its_earlier_plan(cli):
    small_order("a.yaml")
    cli("batch a.yaml --out out")
    small_order("a.yaml", kerff=3)
    cli("batch a.yaml --out out")
    assert "earlier run" in summary()["a"]["message"]
    assert read_json("out/a.json")["cost"] == 20


def test_orders_of_one_name_do_not_overwrite_each_other(cli):
    paths = [
        "north/job.yaml",
        "south/job.yaml",
        "south/gate.json",
        "south/gate.yaml",
        "south/Summary.yaml",
    ]
    for bars, path in enumerate(paths, 1):
        small_order(path, bars)
    assert cli("batch north south north/job.yaml --out out").status == 0
    names = ["north-job", "south-job", "gate-json", "gate-yaml", "south-Summary"]
    assert [read_json(f"out/{name}.json")["bars"] for name in names] == [1, 2, 3, 4, 5]
    assert sorted(summary()) == sorted(names)


def test_a_name_stays_with_its_order_in_later_batches(cli, planned):
    small_order("south/job.yaml", bars=1)
    cli("batch south --out out")
    small_order("north/job.yaml", bars=2)
    cli("batch north --out out")
    cli("batch north south --out out")
    assert costs() == {"job": "10", "north-job": "20"}
    assert planned == ["job", "north-job"]


def test_names_differ_even_where_case_and_accents_are_folded_or_names_are_cut_short():
    sources = ["/a/x/job.yml", "/b/x/JOB.yml", "/c/x/job.yml", "/job-1.yml"]
    sources += ["/a/caf\u00e9.yml", "/b/cafe\u0301.yml", f"/{'n' * 250}1.yml", f"/{'n' * 250}2.yml"]
    names = name_orders(sources, {})
    assert names[:6] == ["job-2", "JOB-3", "job-4", "job-1", "a-caf\u00e9", "b-cafe\u0301"]
    assert names[6] != names[7] and len(names[6]) <= 250


@pytest.mark.parametrize("out", ["in", "in/out"])
def test_earlier_outputs_are_never_read_as_orders(cli, planned, out):
    small_order("in/a.yaml")
    cli("batch in --out in/older")
    cli("plan in/a.yaml -o in/p.csv -o in/p.json -o in/p.xlsx --cuts in/c.csv --leftovers in/r.csv")
    cli("plan in/a.yaml --leftovers in/r.xlsx")
    for _ in range(2):
        assert cli(f"batch in --out {out} --stock 1000").status == 0
        assert statuses(out) == {"a": "optimal"}


def test_linked_hidden_and_lock_files_are_not_orders(cli):
    save("in/list.csv", CUT_LIST)
    save("in/bars.csv", "length,cost\n1000,10\n")
    small_order("in/a.yaml", pieces="list.csv", stock="bars.csv")
    save("in/other.csv", CUT_LIST)
    small_order("in/bad.yaml", pieces="other.csv", kerff=3)
    for stray in (".hidden.yaml", ".git/config.json", "~$open.xlsx", "notes.md"):
        save(f"in/{stray}", "?")
    cli("batch in --out out")
    assert statuses() == {"a": "optimal", "bad": "error"}


def test_cut_lists_take_their_stock_from_a_flag_that_may_name_a_file(cli):
    save("in/list.csv", CUT_LIST)
    save("in/bars.csv", "length,cost\n1000,10\n")
    assert cli("batch in --out out --stock in/bars.csv").status == 0
    assert costs() == {"list": "20"}


def test_an_output_that_is_an_input_is_refused(cli, planned):
    inputs = [
        small_order("in/a.json"),
        small_order("in/b.yaml", pieces="b.csv"),
        save("in/b.csv", CUT_LIST),
    ]
    before = [path.read_bytes() for path in inputs]
    small_order("in/c.yaml")
    assert cli("batch in --out in").status == 2
    assert (statuses("in"), planned) == ({"a": "error", "b": "error", "c": "optimal"}, ["c"])
    assert [path.read_bytes() for path in inputs] == before


def test_the_summary_never_replaces_an_order(cli):
    order = save("in/summary.csv", CUT_LIST)
    status, _, err = cli("batch in --out in --stock 1000")
    assert status == 2 and "is an input" in err
    assert order.read_text() == CUT_LIST


def test_a_folder_without_orders_is_an_error(cli):
    Path("in").mkdir()
    status, _, err = cli("batch in --out out")
    assert status == 2 and "no orders" in err


def test_a_file_name_stays_text_in_the_summary(cli):
    small_order("in/=1+1.yaml")
    cli("batch in --out out")
    assert list(summary()) == ["'=1+1"]


def test_the_trace_names_each_order(cli):
    small_order("a.yaml")
    assert cli("batch a.yaml --out out --trace").err.startswith("a: round 0")


def test_kernels_are_compiled_once_before_any_order(cli, monkeypatch, planned):
    def prepare(on_event=lambda event: None):
        on_event(Compiling())
        planned.append("compiled")

    monkeypatch.setattr(tasks, "prepare", prepare)
    small_order("in/a.yaml")
    small_order("in/b.yaml")
    assert cli("batch in --out out --jobs 2").err.count("Compiling") == 1
    assert planned == ["compiled", "a", "b"]


@pytest.mark.parametrize(("orders", "jobs", "loaded"), [(5, 3, 3), (2, 64, 2)])
def test_the_workers_that_are_needed_load_before_any_order(
    cli, monkeypatch, planned, orders, jobs, loaded
):
    monkeypatch.setattr(tasks, "prepare", lambda on_event: planned.append("loaded"))
    for number in range(orders):
        small_order(f"in/{number}.yaml")
    cli(f"batch in --out out --jobs {jobs}")
    assert planned == ["loaded"] * loaded + [str(number) for number in range(orders)]


def test_orders_are_read_only_as_workers_become_free(cli, monkeypatch, planned):
    ahead = []

    def read_order(*arguments, real=paperwork.read_order, **options):
        ahead.append(len(ahead) - len(list(Path("out").glob("*.json"))))
        return real(*arguments, **options)

    monkeypatch.setattr(paperwork, "read_order", read_order)
    for number in range(20):
        small_order(f"in/{number}.yaml")
    cli("batch in --out out --jobs 2")
    assert len(planned) == 20
    assert max(ahead) <= 4  # two being planned and two being written


def test_a_named_job_of_dstv_parts_is_planned_again_when_a_part_is_added(cli):
    save("shed/B1.nc1", dstv("B1", 4000, quantity=2))
    save("deck.abs", bvbs("p1@l4000@n3@d12"))
    batch = "batch shed deck.abs --stock 6m@10 --kerf 3 --out out"
    assert cli(batch).status == 0
    assert costs() == {"shed": "20", "deck": "30"}  # a bar for each piece
    save("shed/B2.nc1", dstv("B2", 3500, quantity=3))
    assert cli(batch).status == 0
    assert costs() == {"shed": "50", "deck": "30"}
