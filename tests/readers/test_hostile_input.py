"""Whatever the bytes, a reader gives an Order or a one-line OrderError."""

import io
import random
import zipfile

import pytest

from cuttingstock.errors import OrderError
from cuttingstock.order import Order
from cuttingstock.values.lengths import parse_length
from cuttingstock.values.limits import MAX_FILE_BYTES, MAX_PIECE_ROWS

SHEET = "xl/worksheets/sheet1.xml"
SEEDS = {
    "o.yaml": "units: in\ntrim: {start: 1, end: 0}\nstock:\n- &s {length: 8 ft, cost: 4}\n"
    "- {<<: *s, offcut: true}\npieces:\n- name: A\n  length: 2' 3\"\n  quantity: 2\n",
    "o.json": '{"kerf": 3, "stock": [{"length": 90}], "pieces": [{"name": "A", "length": 7.5}]}',
    "plain.csv": 'Job\nname,length (mm),qty,width,enabled\nA,"1,200.5",2,40,1\nTotal,,2,,\n',
    "steel.csv": "Profil;Pos;Länge;No. of members;No in each\nU80;1;1.200,5;2;3\nU80;2;90;1;1\n",
    "keyed.csv": "N,Job\nK,2\nLT,1\n@,Length\nS,900,2,,4.5,y\nP,70,3,A,\n",
    "case.txt": "3\n100\n45 2\n30\n21 1\n",
}
SCRAPS = [
    *"0123456789.,;:-+/'\"\t\n\r []{}&*!#|>?@%\\=~x½²٣\0\x1b\x85\u2028",
    *(
        "1e99",
        "1e-29",
        "9" * 40,
        "1/0",
        " ft",
        "mm",
        "null",
        "<<",
        "length",
        "total",
        "P,",
        "\\ud800",
    ),
]


def mutated(text, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(text) + 1)
        other = rng.randrange(len(text) + 1)
        insert = rng.choice(["", rng.choice(SCRAPS), rng.choice(SCRAPS), text[other : other + 12]])
        text = text[:start] + insert + text[start + rng.choice([0, 0, 1, 2, 9]) :]
    return text


def is_read(desk, name, content, **flags):
    try:
        order = desk.load(name, content, **flags)
    except OrderError as error:
        assert str(error).isprintable(), content
        return False
    assert Order.from_dict(order.to_dict()) == order, content
    assert all(notice.isprintable() for notice in desk.notices), content
    return True


def with_part(workbook, name, edit):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for part in old.namelist():
            new.writestr(part, edit(old.read(part).decode()) if part == name else old.read(part))
    return content.getvalue()


def test_fuzzed_lengths_are_numbers_or_refused():
    rng = random.Random(1)
    refused = 0
    for _ in range(5000):
        try:
            assert parse_length(mutated(rng.choice(["3' 4-1/2\"", "1.200,5 mm"]), rng), "in") >= 0
        except OrderError:
            refused += 1
    assert 0 < refused < 5000


@pytest.mark.parametrize("name", SEEDS)
def test_fuzzed_text_is_an_order_or_refused(desk, name):
    rng = random.Random(name)
    flags = {"stock": ["6m"]} if name in ("plain.csv", "steel.csv") else {}
    outcomes = set()
    for _ in range(500):
        encoding = rng.choice(["utf-8", "utf-8", "utf-16", "cp1252"])
        content = mutated(SEEDS[name], rng).encode(encoding, "replace")
        outcomes.add(is_read(desk, name, content, **flags))
    assert outcomes == {True, False}


def test_fuzzed_workbooks_are_orders_or_refused(desk):
    rng = random.Random(2)
    book = desk.workbook(S=[["name", "length", "qty"], ["A", 7.5, 2], ["B", 9, 1]])
    outcomes = set()
    for _ in range(60):
        cut = rng.randrange(len(book))
        part = rng.choice([SHEET, SHEET, "xl/workbook.xml", "xl/styles.xml"])
        for content in (
            book[:cut] + rng.randbytes(2) + book[cut + 2 :],
            with_part(book, part, lambda xml: mutated(xml, rng)),
        ):
            outcomes.add(is_read(desk, "l.xlsx", content, stock=["90"]))
    assert outcomes == {True, False}


def alias_bomb():
    levels = (f"k{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))
    return "k0: &a0 [x]\n" + "".join(levels)


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("large.yaml", lambda: b"#" * (MAX_FILE_BYTES + 1)),
        ("aliases.yaml", alias_bomb),
        ("deep.yaml", lambda: "[" * 100_000),
        ("indented.yaml", lambda: "- " * 100_000),
        ("deep.json", lambda: "[" * 100_000 + "]" * 100_000),
        ("wide.json", lambda: "[" + "[]," * 400_000 + "1]"),
        ("digits.json", lambda: '{"pieces": [{"length": %s}]}' % ("9" * 10_000)),
        ("exponent.yaml", lambda: "pieces: [{length: 1e999999999}]"),
        ("rows.csv", lambda: "length\n" + "7\n" * (MAX_PIECE_ROWS + 1)),
        ("cells.csv", lambda: "length\n" + "," * 3_000_000),
        ("columns.csv", lambda: "length" + ",a" * 2000),
        ("count.txt", lambda: "900000000\n100\n7\n"),
    ],
)
def test_a_file_beyond_a_limit_is_refused_with_that_limit(desk, name, make):
    assert "limit" in desk.refusal(name, make(), stock=["90"])


@pytest.mark.parametrize(
    ("edit", "says"),
    [
        (lambda xml: xml + " " * MAX_FILE_BYTES, "unpacks to more than the limit"),
        (lambda xml: '<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "XML entities"),
        (lambda xml: xml.replace("</sheetData>", "<row/>" * 60_000 + "</sheetData>"), "limit"),
        (lambda xml: xml.replace("</row>", "<c/>" * 600_000 + "</row>", 1), "limit"),
    ],
)
def test_a_workbook_bomb_is_refused(desk, edit, says):
    book = with_part(desk.workbook(S=[["length"], [7]]), SHEET, edit)
    assert says in desk.refusal("l.xlsx", book, stock=["90"])


def test_the_largest_order_is_within_the_limit_on_values(desk):
    row = "- {name: A, length: 7, quantity: 1000000000, max_quantity: 1000000000, material: B}\n"
    order = desk.load("o.yaml", "stock: []\npieces:\n" + row * MAX_PIECE_ROWS)
    assert len(order.pieces) == MAX_PIECE_ROWS


def test_sheets_that_share_one_part_are_refused(desk):
    book = desk.workbook(A=[["length"], [7]], B=[])
    book = with_part(book, "xl/_rels/workbook.xml.rels", lambda x: x.replace("sheet2", "sheet1"))
    assert "share their cells" in desk.refusal("l.xlsx", book, stock=["90"])


def test_a_workbook_holds_the_most_rows_with_fifteen_columns(desk):
    rows = ("<row><c><v>7</v></c><c><v>2</v></c>" + "<c/>" * 13 + "</row>") * MAX_PIECE_ROWS
    book = desk.workbook(S=[["length", "qty"]])
    book = with_part(book, SHEET, lambda xml: xml.replace("</sheetData>", rows + "</sheetData>"))
    assert desk.pieces(book, "l.xlsx") == [(None, 7, 2, None)] * MAX_PIECE_ROWS
