import json
from fractions import Fraction
from importlib.resources import files
from io import BytesIO

import jsonschema
import pandas
import pytest

from cuttingstock.order import Order
from cuttingstock.plan import BalasStats, Cut, Plan, Stats
from cuttingstock.values.layout import Totals
from cuttingstock.writers import render
from tests.writers import plans

SCHEMA = json.loads((files("cuttingstock") / "schemas" / "plan.schema.json").read_text())

EVERY_KEY = {
    "name": "All",
    "units": "in",
    "kerf": 0.125,
    "trim": {"start": 1, "end": 0},
    "min_offcut": 5,
    "max_pieces": 4,
    "stock": [
        {"length": "500 mm", "quantity": 2, "name": "A", "material": "oak"},
        {"length": 30, "cost": 2, "offcut": True},
    ],
    "pieces": [{"length": 7, "quantity": 2, "max_quantity": 3, "name": "B", "material": "oak"}],
}
ALL_KINDS = [
    plans.gate(),
    plans.gate(status="feasible", exact_bound=Fraction(80)),
    plans.gate(uncut=(), stats=Stats(0.5, 3, 7, BalasStats(1, 20, 1), interrupted=True)),
    plans.build(EVERY_KEY, (0, 1, {0: 2})),
    plans.partial(),
    plans.infeasible(),
    plans.unknown(),
]


def test_totals_account_for_every_millimetre():
    assert plans.gate().totals == Totals(
        stock=2 * 6000 + 1730,
        pieces=6 * 1950 + 640.5 + 2 * 100,
        kerf=9 * 3,
        trim=3 * 20,
        scrap=2 * 121,
        kept=860.5,
    )


def test_a_kept_offcut_is_not_waste():
    assert plans.gate().waste_percent == pytest.approx(100 * (27 + 60 + 242) / 13730)


@pytest.mark.parametrize(
    ("length", "kerf", "leftover", "kept"),
    [(1000, 0, 0, False), (998, 2, 0, False), (497, 3, 500, True), (498, 3, 499, False)],
)
def test_the_leftover_is_what_remains_after_one_more_kerf(length, kerf, leftover, kept):
    order = {"stock": [{"length": 1000}], "pieces": [{"length": length}]}
    [layout] = plans.build({**order, "kerf": 3, "min_offcut": 500}, (0, 1, {0: 1})).layouts
    assert (layout.kerf, layout.leftover, layout.kept) == (kerf, leftover, kept)


def test_a_plan_that_cuts_nothing_wastes_nothing():
    plan = plans.build({"stock": [{"length": 9}], "pieces": [{"length": 1, "quantity": 0}]})
    assert (plan.cost, plan.waste_percent) == (0, 0)
    assert plans.infeasible().waste_percent is None


def test_the_json_has_the_documented_shape():
    data = json.loads(render(plans.gate(), ".json"))
    assert Order.from_dict(data.pop("order")) == Order.from_dict(plans.GATE)
    assert data == {
        "format": 1,
        "status": "optimal",
        "cost": 83,
        "lower_bound": 83,
        "bars": 3,
        "patterns": [
            {"stock": 0, "count": 2, "pieces": [{"piece": 0, "count": 3}]},
            {
                "stock": 1,
                "count": 1,
                "pieces": [{"piece": 1, "count": 1}, {"piece": 2, "count": 2}],
            },
        ],
        "stats": {
            "seconds": 0,
            "rounds": 0,
            "columns": 0,
            "balas": {"calls": 0, "nodes": 0, "improvements": 0},
        },
    }


@pytest.mark.parametrize("plan", ALL_KINDS)
def test_a_plan_survives_its_json_exactly(plan):
    assert Plan.from_dict(json.loads(render(plan, ".json"))) == plan


def closed(schema):
    """The schema with no room for keys that it does not list."""
    if not isinstance(schema, dict):
        return schema
    strict = {key: closed(value) for key, value in schema.items()}
    return {**strict, "additionalProperties": False} if schema.get("type") == "object" else strict


@pytest.mark.parametrize("plan", ALL_KINDS)
def test_the_schema_describes_every_key_that_is_written(plan):
    jsonschema.validate(json.loads(render(plan, ".json")), closed(SCHEMA))


@pytest.mark.parametrize(
    "change",
    [
        {"format": 2},
        {"status": "good"},
        {"cost": None},
        {"status": "infeasible", "message": "But it has patterns."},
        {"patterns": [{"stock": 0, "count": 0, "pieces": [{"piece": 0, "count": 1}]}]},
        {"uncut": [{"piece": -1, "count": 1}]},
    ],
)
def test_the_schema_refuses_a_malformed_plan(change):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({**plans.gate().to_dict(), **change}, SCHEMA)


def test_uncut_is_listed_only_for_a_partial_plan():
    assert plans.gate(uncut=()).to_dict()["uncut"] == []
    assert plans.gate(uncut=(Cut(1, 4),)).to_dict()["uncut"] == [{"piece": 1, "count": 4}]


def test_the_frame_is_the_csv():
    plan = plans.gate()
    pandas.testing.assert_frame_equal(
        plan.to_frame(), pandas.read_csv(BytesIO(render(plan, ".csv")))
    )
