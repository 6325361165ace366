import json
import pickle
from decimal import Decimal
from fractions import Fraction as F
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from cuttingstock.errors import OrderError
from cuttingstock.order import Material, Order, Piece, Stock
from cuttingstock.readers import load
from cuttingstock.values import limits
from cuttingstock.values.order_data import ORDER_KEYS, PIECE_KEYS, STOCK_KEYS

SCHEMA = json.loads((files("cuttingstock") / "schemas/order.schema.json").read_text("utf-8"))
VALIDATOR = Draft202012Validator(SCHEMA)
DATA = Path(__file__).parents[1] / "data"

lengths = st.builds(F, st.integers(1, 10**5), st.sampled_from([1, 3, 8, 10, 127]))
names = st.none() | st.text(max_size=5)
counts = st.integers(0, 10**9)
angles = st.tuples(*[st.sampled_from([0, 0, 45, F(-45, 2), F(100, 3)])] * 2)
trims = st.none() | st.tuples(lengths, lengths)
materials = st.builds(
    Material, st.just("Oak"), st.none() | lengths, trims, turns=st.sampled_from([None, "spin"])
)
orders = st.builds(
    Order,
    stock=st.lists(
        st.builds(
            Stock,
            lengths,
            st.none() | lengths,
            st.none() | counts,
            st.booleans(),
            names,
            names,
            trims,
        ),
        max_size=3,
    ),
    pieces=st.lists(
        st.builds(Piece, lengths, counts, st.sampled_from([None, 10**9]), names, angles=angles),
        min_size=1,
        max_size=3,
    ),
    units=st.sampled_from(["mm", "cm", "m", "in", "ft"]),
    kerf=st.just(0) | lengths,
    trim_start=st.just(0) | lengths,
    trim_end=st.just(0) | lengths,
    min_offcut=st.sampled_from([None, 0, F(1, 3)]),
    max_pieces=st.integers(1, 9),
    settings=st.lists(materials, max_size=1),
    name=names,
)


def order_with(piece=(), bar=(), **top):
    return {"stock": [{"length": 50} | dict(bar)], "pieces": [{"length": 7} | dict(piece)]} | top


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(orders)
def test_an_order_survives_json_and_pickle_and_obeys_its_schema(order):
    data = json.loads(json.dumps(order.to_dict()))
    VALIDATOR.validate(data)
    assert Order.from_dict(data) == order == pickle.loads(pickle.dumps(order))


def test_a_bare_length_is_a_row():
    order = Order.from_dict({"stock": "6 m", "pieces": [1200, "0.5 m", {"length": 9}]})
    assert order == Order((Stock(6000),), (Piece(1200), Piece(500), Piece(9)))


@pytest.mark.parametrize(
    ("length", "cost", "price"),
    [("6 m", "7.20/m", F("43.2")), ("96 in", "1.15 / ft", F("9.2")), (50, "7/2", F(7, 2))],
)
def test_a_price_by_length_becomes_the_price_of_one_bar(length, cost, price):
    order = Order.from_dict(order_with(bar={"length": length, "cost": cost}))
    assert order.stock[0].cost == price


def test_a_bar_s_trim_goes_over_the_material_s_which_goes_over_the_order_s():
    stock = [{"length": 50}, {"length": 50, "trim": 0}]
    data = order_with(stock=stock, trim=1, kerf=3, materials={"Oak": {"trim": {"end": 5}}})
    order = Order.from_dict(data)
    usable = [order.usable_length(bar, name) for bar in order.stock for name in ("Ash", "Oak")]
    assert usable == [48, 45, 50, 50]
    assert order.saw("Oak").kerf == 3


def test_notes_are_stored_but_do_not_make_another_order():
    order = Order.from_dict(order_with(notes=["Glass is left out"]))
    assert order.to_dict()["notes"] == ["Glass is left out"]
    assert order == Order.from_dict(order_with())


def test_unset_keys_are_left_out():
    assert Order.from_dict(order_with()).to_dict() == order_with({"quantity": 1}, units="mm")


@pytest.mark.parametrize(
    "tenth", [0.1, "0.1", "1/10", Decimal("0.10"), F(1, 10), np.float64(0.1), np.float32(0.1)]
)
def test_every_kind_of_number_is_read_exactly(tenth):
    order = Order.from_dict(order_with({"length": tenth, "quantity": np.int64(3)}))
    assert order.pieces[0].length * order.pieces[0].quantity == F(3, 10)
    assert type(order.pieces[0].quantity) is int


SHAPE_FAULTS = [
    (order_with({"length": 0}), "piece 1, length: must be more than 0"),
    (order_with({"length": -2.5}), "piece 1, length: must not be negative"),
    (order_with({"length": True}), "piece 1, length: must be a number"),
    (order_with({"length": "long"}), 'piece 1, length: "long" is not a length'),
    (order_with({"length": None}), "piece 1, length: is missing"),
    (order_with({"length": 10**31}), "piece 1, length: has too many digits"),
    (order_with({"quantity": 2.5}), "piece 1, quantity: must be a whole number"),
    (order_with({"quantity": None}), "piece 1, quantity: is empty"),
    (order_with({"quantity": 10**9 + 1}), "piece 1, quantity: is 1,000,000,001; the limit"),
    (order_with({"name": ["a"]}), "piece 1, name: must be text"),
    (order_with({"name": "a" * 1001}), "piece 1, name: has 1,001 characters"),
    (order_with({"lenght": 1}), 'piece 1, lenght: unknown key; did you mean "length"?'),
    (order_with(bar={"cost": -1}), "stock 1, cost: must not be negative"),
    (order_with(bar={"offcut": "maybe"}), "stock 1, offcut: must be true or false"),
    (order_with(trim={"strat": 1}), 'trim, strat: unknown key; did you mean "start"?'),
    (order_with(units="yd"), 'units: unknown unit "yd"'),
    (order_with(max_pieces=0), "max_pieces: must be at least 1"),
    (order_with(format=2), "format: this version reads only format 1"),
    (order_with(pieces=[]), "pieces: is empty"),
    (order_with(pieces=["seven"]), "piece 1: must be a mapping"),
    (order_with({"angles": [90, 45]}), "piece 1, angles: 90° is not between -80° and 80°"),
    (order_with({"angles": [0, -81]}), "piece 1, angles: -81° is not between"),
    (order_with({"angles": 45}), "piece 1, angles: must be the angles at both ends"),
    (order_with({"angles": [45, None]}), "piece 1, angles: must be numbers of degrees"),
    (order_with(turns="flip"), "turns: must be one of none, ends, spin, roll, any"),
    (order_with(materials={"Oak": {"turns": 1}}), "materials, Oak, turns: must be one of"),
    (order_with(materials={"Oak": {"kerff": 1}}), "materials, Oak, kerff: unknown key"),
    (order_with(materials=["Oak"]), "materials: must be a mapping"),
    (order_with(stock=None), "stock: is missing"),
    (order_with(stock=[{"length": 1}] * 1001), "stock: has 1,001 rows; the limit is 1,000"),
    ([], "must be a mapping"),
]
DEEPER_FAULTS = [
    (order_with({"angles": [45, -45]}, depth=4), "piece 1, length: 7 mm is too short for its"),
    (order_with(bar={"cost": "2/ton"}), 'stock 1, cost: "2/ton" is not a price by length'),
    (
        order_with({"length": 0.01, "quantity": 2000, "angles": [0, 5]}),
        "piece 1, length: more than 1,000 such pieces fit a bar",
    ),
    (order_with({"length": float("nan")}), 'piece 1, length: "nan" is not a number'),
    (order_with({"length": Decimal("1e999999")}), "piece 1, length: "),
    (order_with({"quantity": 3, "max_quantity": 2}), "piece 1, max_quantity: is 2"),
    (order_with({"name": "\ud800"}), "piece 1, name: "),
    (order_with(pieces="list.csv"), "pieces: must be a list"),
    (order_with({"length": 0.1 + 0.2}), "the lengths are too finely divided"),
    (order_with(stock=[{"length": 9, "cost": c} for c in (1, 1e-19)]), "the costs are too"),
    (
        order_with(bar={"offcut": True}, pieces=[{"length": 1, "material": m} for m in "ab"]),
        "stock 1: limited stock needs a material",
    ),
]


@pytest.mark.parametrize(("data", "message"), SHAPE_FAULTS + DEEPER_FAULTS)
def test_a_bad_value_is_refused_by_name(data, message):
    with pytest.raises(OrderError) as caught:
        Order.from_dict(data)
    assert str(caught.value).startswith(message)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(("data", "message"), SHAPE_FAULTS)
def test_the_schema_refuses_what_the_reader_refuses(data, message):
    assert not VALIDATOR.is_valid(data)


@pytest.mark.parametrize(
    "data",
    [
        order_with({"quantity": 0}),
        order_with({"length": 5000}),
        order_with({"material": "Oak"}, {"material": "Ash"}),
        order_with(stock=[]),
        order_with(trim=30, format=1),
        order_with({"length": "1' 2½\"", "quantity": "010"}, {"cost": None, "offcut": "yes"}),
    ],
)
def test_an_order_that_is_idle_or_cannot_be_cut_is_still_valid(data):
    VALIDATOR.validate(data)
    assert len(Order.from_dict(data).pieces) == 1


def test_the_schema_has_the_keys_and_limits_of_the_reader():
    Draft202012Validator.check_schema(SCHEMA)
    keys, parts = SCHEMA["properties"], SCHEMA["$defs"]
    assert set(keys) == set(ORDER_KEYS)
    assert set(parts["piece"]["properties"]) == set(PIECE_KEYS)
    assert set(parts["stock"]["properties"]) == set(STOCK_KEYS)
    assert keys["pieces"]["anyOf"][1]["maxItems"] == limits.MAX_PIECE_ROWS
    VALIDATOR.validate(order_with(pieces="list.xlsx", stock=["rack.CSV", {"length": 1}]))


def test_the_longest_length_with_its_kerf_may_have_exactly_the_most_steps():
    Order.from_dict(order_with(bar={"length": 10**18 - 1}, kerf=1))
    with pytest.raises(OrderError, match="too finely divided"):
        Order.from_dict(order_with(bar={"length": 10**18}, kerf=1))


@pytest.mark.parametrize(
    "build",
    [
        lambda: Piece(F(-1)),
        lambda: Stock(F(1), quantity=-1),
        lambda: Order((), (Piece(1),), kerf=-1),
        lambda: Order((), (Piece(1),), units="furlong"),
        lambda: Order(({"length": 1},), (Piece(1),)),
    ],
)
def test_an_order_that_is_built_directly_is_checked_too(build):
    with pytest.raises(OrderError):
        build()


@pytest.mark.parametrize("path", sorted(DATA.glob("*.yaml")), ids=lambda path: path.name)
def test_the_sample_orders_obey_the_schema(path):
    VALIDATOR.validate(load(path).to_dict())
