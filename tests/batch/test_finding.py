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
