"""`plan --shop`, `--book` and `rack`."""

import json
import os
from pathlib import Path

import pytest

from cuttingstock.cli import plan as plan_command
from cuttingstock.writers import OutputError
from tests.commands import save, small_order
from tests.shop.shops import OAK_TO_BUY, counted, oak, offcut, progress

SHOP = "--shop works.sqlite"


def test_a_list_is_planned_from_the_shop_and_booked_only_on_request(cli, shop):
    assert cli(f"rack {SHOP} --add Oak=1000x1@10 --add Oak=1000@10").status == 0
    save("gate.csv", "Name,Length,Qty,Material\nRail,600,2,oak\n")
    status, out, err = cli(f"plan gate.csv --kerf 5 --min-offcut 100 {SHOP}")
    assert status == 0 and "Not booked" in out and "needs bars" not in err
    assert shop.jobs() == []
    status, out, err = cli(f"plan gate.csv --kerf 5 --min-offcut 100 {SHOP} --book --buy buy.csv")
    assert status == 0 and "keep as #3" in out and "Stored as job 1" in err
    assert Path("buy.csv").read_text().splitlines()[1:] == ["Oak,,1000,1,,,10,10"]
    assert counted(json.loads(cli(f"rack {SHOP} --json").out)) == [(1000, 1, 1)]
    assert " ".join(cli(f"rack {SHOP}").out.splitlines()[1].split()) == "#1 Oak 1000 mm 1 bar 1 10"


@pytest.mark.parametrize("name", ["rack.csv", "rack.xlsx"])
def test_a_rack_file_carries_the_stock_to_another_shop(cli, shop, name):
    own = {"name": "=Board", "quantity": 4, "trim": {"start": 1, "end": 0}, "length": "27 3/4"}
    rows = [OAK_TO_BUY | {"cost": "8/m"}, OAK_TO_BUY | own, offcut(20) | {"name": "#3"}]
    shop.add_stock(rows, "in")
    assert cli(f"rack {SHOP} -o {name}").status == 0
    assert cli(f"rack --shop other.sqlite --add {name} --units in").status == 0
    copy = json.loads(cli("rack --shop other.sqlite --json").out)

    def without_ids(rack):
        return rack["units"], sorted(str(row | {"id": 0}) for row in rack["stock"])

    assert without_ids(copy) == without_ids(shop.rack())


def test_a_command_whose_output_fails_holds_no_bars(cli, shop, monkeypatch):
    def fail(path, content):
        raise OutputError(f"cannot write {path}: no space left on device")

    monkeypatch.setattr(plan_command, "write_atomically", fail)
    shop.add_stock([offcut(700)])
    save("job.json", oak((600, 1)))
    status, _, err = cli(f"plan job.json {SHOP} --book -o plan.csv")
    assert status == 2 and "released again" in err
    assert (counted(shop.rack()), progress(shop, 1)) == ([(700, 1, 0)], (1, 0, 0))


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("plan job.json --book", "add --shop"),
        (f"plan job.json {SHOP} --leftovers rack.csv", "cuttingstock rack"),
        ("plan job.json --shop shop.json -o shop.json", "is an input"),
        ("rack --shop shop.csv -o shop.csv", "the shop itself"),
        (f"rack {SHOP} --add job.csv", "job.csv"),
    ],
)
def test_flags_that_would_do_harm_are_refused(cli, line, says):
    small_order("job.json")
    status, _, err = cli(line)
    assert status == 2 and says in err


def test_a_misspelt_material_is_asked_about(cli, shop):
    shop.add_stock([OAK_TO_BUY | {"material": "Walnut"}])
    save("job.json", oak(pieces=[{"length": 1, "material": "Wallnut"}]))
    status, _, err = cli(f"plan job.json {SHOP} --book")
    assert status == 1 and 'is "Walnut" meant?' in err and shop.jobs() == []


def test_only_rack_and_serve_go_to_the_user_s_own_shop(cli, planned, monkeypatch, tmp_path):
    monkeypatch.setenv("CUTTINGSTOCK_SHOP", os.fspath(own := tmp_path / "data" / "shop.sqlite"))
    small_order("job.json")
    assert cli("plan job.json").status == cli("batch job.json --out out").status == 0
    assert cli("rack").out == "The rack is empty.\n" and not own.parent.exists()
    assert cli("rack --add 1000x5@1").status == 0 and own.exists()
    assert "cost 20" in cli("plan job.json").out


def test_a_rack_file_s_rates_come_back_as_they_were_written(cli, shop):
    Path("rack.csv").write_text("length;cost;material\n6000;1,35/kg;Tube\n3000;8,00/m;Oak\n")
    assert cli(f"rack --shop {shop.path} --add rack.csv").status == 0
    assert [row["cost"] for row in shop.rack()["stock"]] == ["1.35/kg", "8.00/m"]


def test_one_price_by_weight_serves_every_material_that_has_a_weight(cli, shop):
    added = cli(f"rack --shop {shop.path} --add 1m@3/kg --add Ash=2m@5")
    assert added.err == f"Added 2 rows to {shop.path}.\n"
    assert [row.get("material") for row in shop.rack()["stock"]] == [None, "Ash"]
    save("job.json", oak((900, 2), materials={"Oak": {"weight": 2}}))
    assert json.loads(cli(f"plan job.json --shop {shop.path} --json").out)["cost"] == 12
