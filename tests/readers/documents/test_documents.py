import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path

import pytest
import yaml

from cuttingstock.errors import OrderError
from cuttingstock.order import Piece, Stock
from cuttingstock.readers import load

STOCK = "stock: [{length: 90}]\n"
DATA = Path(__file__).parents[3] / "data"


@pytest.fixture(params=["libyaml", "pure"])
def either_parser(request, monkeypatch):
    if request.param == "pure":
        monkeypatch.delattr(yaml, "CBaseLoader", raising=False)


@pytest.mark.usefixtures("either_parser")
@pytest.mark.parametrize("name", ["off", "2.50", "007", "null", "1:30", "2024-01-02"])
def test_yaml_scalars_mean_what_they_look_like(desk, name):
    order = desk.load("o.yaml", STOCK + f"pieces:\n- name: {name}\n  length: 0.7\n  quantity: 012")
    assert order.pieces == (Piece(F(7, 10), 12, name=name),)


def test_anchors_and_merge_keys_are_followed(desk):
    text = STOCK + "pieces:\n- &leg {length: 7, quantity: 4}\n- {length: 8, <<: *leg}\n- *leg"
    assert desk.load("o.YML", text).pieces == (Piece(7, 4), Piece(8, 4), Piece(7, 4))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((e, "Żebro 梁") for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *((e, "Füße") for e in ("cp1252", "mac-roman", "cp850")),
        ("cp1252", "Pièce à côté"),
        ("cp1250", "Słupek długi"),
        ("cp1251", "Стойка"),
        ("gbk", "立柱支架"),
        ("cp932", "手すり"),
        ("cp949", "기둥"),
    ],
)
def test_any_common_encoding_is_read(desk, encoding, name):
    text = STOCK + f"pieces: [{{name: {name}, length: 7}}]\r\n"
    assert desk.load("o.yaml", text.encode(encoding)).pieces[0].name == name
    assert ("read as" in desk.said) == (not encoding.startswith("utf"))


def test_no_break_spaces_may_stand_for_yaml_indentation(desk):
    text = STOCK + "pieces:\n-\xa0length:\xa07\n\xa0\xa0name: A\xa0B"
    assert desk.load("o.yaml", text).pieces == (Piece(7, name="A\xa0B"),)


def test_one_stray_byte_does_not_garble_the_rest_of_a_utf8_file(desk):
    content = "name,length\nTräger,7\n".encode() + "Fuß,8\n".encode("cp1252")
    assert [row[0] for row in desk.pieces(content)] == ["Träger", "Fuß"]


@pytest.mark.usefixtures("either_parser")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pieces:\n- length: 7\n  qantity: 2", "line 4: piece 1, qantity: unknown key; did you m"),
        ("pieces:\n- length: 7\n- length: 8\n  quantity: many", "line 5: piece 2, quantity: "),
        ("pieces:\n- {length: 7}\n- {name: A}", "line 4: piece 2, length: is missing"),
        ("pieces:\n- {length: 7,5}", "line 3: piece 1, 5: unknown key; a comma inside"),
        ("pieces:\n- length: 1,250", 'line 3: piece 1, length: "1,250" could mean 1.25 or 1250'),
        ("kerf: 1\nkerf: 2", "line 3: kerf: repeated key, first on line 2"),
        ("pieces:\n\t- length: 7", "line 3: not valid YAML"),
        ("name: \x07", "line 2: has the control character 0x7"),
        ("name: *a", "line 2: *a names no earlier anchor"),
        ("pieces: &a [*a]", "line 2: *a names no earlier anchor"),
        ("name: !!python/name:os.getcwd", "line 2: the tag"),
        ("---\nkerf: 1", "line 3: a second document"),
    ],
)
def test_a_yaml_error_names_the_file_line_and_field(desk, text, message):
    assert desk.refusal("o.yaml", STOCK + text).startswith(f"o.yaml, {message}")


def test_json_keeps_decimals_exact_and_escapes_whole(desk):
    text = r"""{"stock": [{"length": 1.00000000000000001, "cost": null, "offcut": true}],
    "pieces": [{"name": "\ud83d\udd27 \"a\", [b]: \\", "length": 1e-1}]}"""
    order = desk.load("o.json", text)
    assert order.stock == (Stock(1 + F(1, 10**17), offcut=True),)
    assert order.pieces == (Piece(F(1, 10), name='🔧 "a", [b]: \\'),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('"pieces": [\n{"length": NaN}]}', "line 3: piece 1, length: "),
        ('"stock": []}', "line 2: stock: repeated key"),
        ('"pieces": [\n{"length": 7}\n{"length": 8}]}', "line 4: not valid JSON"),
    ],
)
def test_a_json_error_names_the_line(desk, text, message):
    assert desk.refusal("o.json", '{"stock": [],\n' + text).startswith(f"o.json, {message}")


def test_bpplib_rows_may_have_quantities_and_each_bar_costs_one(desk):
    order = desk.load("case.txt", " 3\r\n120\r\n50\t2\r\n\r\n41\r\n41 \r\n")
    assert order.stock == (Stock(120, cost=1),)
    assert order.pieces == (Piece(50, 2), Piece(41), Piece(41))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3\n120\n50\n41\n", "line 1: the count is 3, but 2 rows follow"),
        ("1\n120 80\n50\n", "line 2: expected one number"),
        ("1\n120\n50 2 9\n", "line 3: expected a length and a quantity"),
        ("2\n120\n50\n\n0\n", "line 5: piece 2, length: must be more than 0"),
    ],
)
def test_a_bpplib_error_names_the_line(desk, text, message):
    assert desk.refusal("case.txt", text).startswith(f"case.txt, {message}")


@pytest.mark.parametrize("name", ["o.yaml", "o.json", "o.csv", "o.xlsx", "o.txt", "o.doc"])
def test_an_empty_file_is_refused_by_name(desk, name):
    assert desk.refusal(name, "").startswith(name)


def test_a_missing_file_or_a_folder_is_bad_input(tmp_path):
    for path in (tmp_path / "none.yaml", tmp_path, "a\0.yaml"):
        with pytest.raises(OrderError, match="cannot be read"):
            load(path)


def test_yaml_and_csv_load_without_the_heavy_libraries():
    program = (
        "import sys; from cuttingstock.readers import load;"
        "load('example.yaml'); load('cutlist.csv', stock=['rack.csv']);"
        "print(sorted({'numpy', 'pandas', 'openpyxl'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], cwd=DATA, text=True) == "[]\n"
