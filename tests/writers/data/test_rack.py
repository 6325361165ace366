import json
from fractions import Fraction

import pytest

from cuttingstock.order import Stock
from cuttingstock.readers import load
from cuttingstock.solve import solve
from cuttingstock.writers import render, write
from tests.writers import plans

YARD = {
    "min_offcut": 300,
    "stock": [
        {"length": 1000, "cost": 7},
        {"length": 900, "cost": 5.5, "quantity": 3, "name": "Short", "material": "oak"},
        {"length": 400, "offcut": True, "material": "ash"},
        {"length": 700, "offcut": True, "material": "oak"},
    ],
    "pieces": [
        {"length": 600, "quantity": 2, "material": "ash"},
        {"length": 650, "quantity": 2, "material": "oak"},
    ],
}


def yard():
    return plans.build(YARD, (0, 2, {0: 1}), (1, 1, {1: 1}), (3, 1, {1: 1}))


def order_file(folder, **order):
    path = folder / "order.json"
    path.write_text(json.dumps(order))
    return path


def read_back(plan, path, kind="leftovers"):
    write(plan, path, kind=kind)
    order = order_file(path.parent, units=plan.order.units, stock=path.name, pieces=[{"length": 1}])
    return load(order).stock


def test_the_rack_holds_unused_limited_stock_and_free_offcuts_of_the_pieces_material():
    assert render(yard(), ".csv", "leftovers").decode().splitlines() == [
        "name,length (mm),quantity,cost,material,offcut",
        "Short,900,2,5.5,oak,false",
        ",400,3,0,ash,true",
    ]


def test_a_bar_keeps_its_own_trim_and_a_new_offcut_has_none():
    stock = [
        {"length": 900, "quantity": 2, "trim": {"start": 25, "end": 0}},
        {"length": 400, "quantity": 1, "trim": 0},
    ]
    order = {"min_offcut": 100, "stock": stock, "pieces": [{"length": 600}]}
    assert render(
        plans.build(order, (0, 1, {0: 1})), ".csv", "leftovers"
    ).decode().splitlines() == [
        "name,length (mm),quantity,cost,material,offcut,trim_start,trim_end",
        ",900,1,,,false,25,0",
        ",400,1,,,false,0,0",
        ",275,1,0,,true,,",
    ]


every_rack_format = pytest.mark.parametrize("name", ["rack.csv", "rack.tsv", "rack.xlsx"])


@every_rack_format
def test_a_rack_that_replaces_the_stock_file_keeps_what_can_be_bought(tmp_path, name):
    assert read_back(yard(), tmp_path / name, "rack") == (
        Stock(1000, cost=7),
        Stock(900, cost=Fraction("5.5"), quantity=2, name="Short", material="oak"),
        Stock(400, cost=0, quantity=3, offcut=True, material="ash"),
    )


@every_rack_format
@pytest.mark.parametrize(
    "text", ["=1+1", "'=1", "'tis", "-5", "007", "1.10", 'a;b,"c"', "Słup Ёж", "Total", "a\nb"]
)
def test_a_rack_reads_back_with_the_same_names(tmp_path, name, text):
    plan = plans.named(text)
    [offcut] = read_back(plan, tmp_path / name)
    assert offcut.name == offcut.material == plan.order.stock[0].name


@every_rack_format
@pytest.mark.parametrize(
    "length", ["500/127", "1.125", "1234.567", "1/3", "0.00001", "1.0000000000000002"]
)
def test_a_rack_reads_back_with_exact_lengths(tmp_path, name, length):
    stock = [{"length": Fraction(length) + 1}]
    order = {"units": "in", "min_offcut": "0.00001", "stock": stock, "pieces": [{"length": 1}]}
    [offcut] = read_back(plans.build(order, (0, 1, {0: 1})), tmp_path / name)
    assert offcut.length == Fraction(length)


@every_rack_format
def test_an_empty_rack_reads_back(tmp_path, name):
    assert read_back(plans.bench(), tmp_path / name) == ()


def test_unlimited_stock_does_not_pile_up_from_job_to_job():
    plan = plans.build({"stock": [{"length": 9}] * 2, "pieces": [{"length": 9}]}, (0, 1, {0: 1}))
    assert render(plan, ".csv", "rack").decode().splitlines()[1:] == [",9,,,,false"]


def test_merged_rows_stay_within_the_limit_on_quantities(tmp_path):
    order = {"stock": [{"length": 9, "quantity": 10**9}] * 2, "pieces": [{"length": 9}]}
    stock = read_back(plans.build(order, (0, 1, {0: 1})), tmp_path / "rack.csv")
    assert [row.quantity for row in stock] == [10**9, 10**9 - 1]


def test_the_second_job_is_cut_from_the_leftovers_of_the_first(tmp_path):
    saw = {"kerf": 5, "min_offcut": 500}
    posts = [{"length": 4000, "material": "oak"}, {"length": 3500, "material": "ash"}]
    first = solve(load(order_file(tmp_path, **saw, stock=[{"length": 6000}], pieces=posts)))
    write(first, tmp_path / "rack.csv", kind="leftovers")

    # Oak has 1995 left and ash 2495. Only the wrong material would hold 2400 of oak.
    too_long = [{"length": 2400, "material": "oak"}]
    order = order_file(tmp_path, **saw, stock="rack.csv", pieces=too_long)
    assert solve(load(order)).status == "infeasible"

    rails = [{"length": 995, "quantity": 2, "material": "oak"}, {"length": 1500, "material": "ash"}]
    second = solve(load(order_file(tmp_path, **saw, stock="rack.csv", pieces=rails)))
    assert (second.status, second.cost, second.bars) == ("optimal", 0, 2)
    assert render(second, ".csv", "leftovers").decode().splitlines()[1:] == [",990,1,0,ash,true"]
