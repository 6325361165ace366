"""Which files a batch takes for orders."""

from pathlib import Path

import pytest

from cuttingstock.batch.finding import find_orders
from cuttingstock.plan import Row
from cuttingstock.writers.pieces import PlacedPiece
from tests.commands import save, small_order


def found(*paths):
    return {Path(name).name for name in find_orders(list(map(Path, paths)), [], print).orders}


def test_a_folder_gives_only_the_usual_kinds_but_any_named_file_is_tried():
    usual = {f"a.{kind}" for kind in ("yaml", "yml", "json", "csv", "tsv", "xlsx", "xlsm", "TXT")}
    others = {f"a.{kind}" for kind in ("md", "xls", "xlsb", "ods", "html", "nc1", "abs", "kss")}
    for name in usual | others:
        save(f"in/{name}", "?")
    assert found("in") == usual
    assert found(*(f"in/{name}" for name in others)) == others


@pytest.mark.parametrize("fields", [Row._fields, PlacedPiece._fields])
def test_plans_and_cuts_with_angles_are_outputs(fields):
    save("in/output.csv", ",".join(fields) + ",start_angle,end_angle,turn\n")
    save("in/list.csv", "name,length,quantity,start_angle,end_angle,turn\n")
    assert found("in") == {"list.csv"}


@pytest.mark.parametrize("name", ["list.xlsm", "list.TSV"])
def test_a_linked_list_of_any_kind_is_not_planned_by_itself(name):
    save(name, "?")
    small_order("a.yaml", pieces=name)
    assert found("a.yaml", name) == {"a.yaml"}


def test_a_named_folder_of_dstv_parts_is_one_order_unless_it_holds_orders():
    for name in ("shed/beams/B1.NC1", "shed/B1.pdf", "mixed/B1.nc1", "rebar/a.abs"):
        save(name, "?")
    small_order("mixed/a.yaml")
    notices = []
    orders = find_orders([Path("shed"), Path("mixed"), Path("rebar")], [], notices.append).orders
    assert list(map(Path, orders)) == [Path("shed"), Path("mixed/a.yaml")]
    (notice,) = notices
    assert notice.startswith(f"{Path('mixed/B1.nc1')} and 1 more: not planned")


@pytest.mark.parametrize("paths", [["in"], ["in/a.yaml", "in/parts"]])
def test_parts_that_an_order_links_to_are_planned_once(paths):
    save("in/parts/B1.nc1", "?")
    small_order("in/a.yaml", pieces="parts")
    notices = []
    orders = find_orders(list(map(Path, paths)), [], notices.append).orders
    assert list(map(Path, orders)) == [Path("in/a.yaml")]
    assert not any("B1" in notice for notice in notices)
