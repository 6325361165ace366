"""Lists are understood by their cells and their headers' words, in layouts that no table names."""

import random
import shlex

import pytest

from cuttingstock import read

ONE = [[(1450, 4), (620, 6), (980, 2)]]
TWO = [[(1450, 4), (980, 2)], [(620, 6)]]


@pytest.mark.parametrize(
    "text",
    [
        "1450,4\n620,6\n980,2",
        "```csv\n1450,4\n620,6\n980,2\n```",
        "Length,Qty\n1450 mm (57 in),4\n620 (cut to fit),6\n980,2",
        "Length,Qty,Note,Zzz\n1450,4,1,2\n620,6,2,2\n980,2,3,0",
        "Part,Length,Qty\nCross bar\nA,1450,4\nLegs\nB,620,6\nC,980,2\nHardware\nPin,20,4",
        "4;1450\n6;620\n2;980",
        "Post,1450,4\nTie,620,6\nRail,980,2",
        "Job 12\nOsa\tPituus\tKpl\nPost\t1450\t4\nTie\t620\t6\nRail\t980\t2",
        "sor,hossz,darab,össz\n1,1450,4,5800\n2,620,6,3720\n3,980,2,1960",
        "RequiredCutLen_mm,NumberOfParts\n1450,4\n620,6\n980,2",
        "Lunghezza,Quantità\n1450,4\n620,6\n980,2",
        "Comprimento (mm),Qtd\n1450,4\n620,6\n980,2",
        "Aantal;Lengte\n4;1450\n6;620\n2;980",
        "Lp.;Długość [mm];Ilość\n1;1450;4\n2;620;6\n3;980;2",
        "Délka;Počet\n1450;4\n620;6\n980;2",
        "№;Длина, мм;Кол-во\n1;1450;4\n2;620;6\n3;980;2",
        "UZUNLUK,ADET\n1450,4\n620,6\n980,2",
        "序号,下料长度(毫米),数量\n1,1450,4\n2,620,6\n3,980,2",
        "長さ（mm）,本数\n1450,4本\n620,6本\n980,2本",
        "길이,수량\n1450,4\n620,6\n980,2",
        "Name   Length   Qty\nPost   1450     4\nTie    620      6\nRail   980      2",
        "Room,Drawing,Length,Qty\nHall,A-10,1450,4\nHall,A-10,620,6\nBath,A-11,980,2",
        "Sub assembly,Length,Qty,Length needed\nBase,1450,4,5800\nBase,620,6,3720\nTop,980,2,1960",
        "Name,Length,Qty\nBar 11,1450,4\nBar 12,620,6\nBar 13,980,2",
        "Name,Length,Qty\nTop plate,1450,4\nHinge stile,620,6\nGlass bead,980,2",
        "Part,Length,Qty\nA,1450,4\nB,620,6\nHex bolt M8x30,30,12\nWood screw,40,50\nC,980,2",
        "Part,Length,Qty\nA,1450,4\nPane,600 x 400,1\nB,620,6\nOil,0.5 l,1\nC,980,2\nCap,-,4",
        "width,demand\n1450,4\n620,6\n980,2",
        "Type,Length,Qty\nstock,6000,9\ncut,1450,4\ncut,620,6\ncut,980,2",
        "Length,Qty,Stock length,Stock qty\n1450,4,6000,9\n620,6\n980,2",
        "Length,Qty\n1450,4\n620,6\nPart,Qty,Length\nC,2,980",
    ],
)
def test_a_list_of_one_material_is_read_with_no_question(desk, text):
    assert desk.groups(text) == ONE


@pytest.mark.parametrize("header", ["Zzz", "", "Type", "Location"])
@pytest.mark.parametrize(
    "pair",
    [
        ("40x40x3", "40x40x4"),
        ("IPE 200", "HEA200"),
        ("Ø12", "Ø16"),
        ("14 AWG", "18 AWG"),
        ("white", "anthracite"),
        ("Oak", "Ash"),
    ],
)
def test_a_column_of_sections_or_colours_splits_whatever_it_is_called(desk, header, pair):
    text = "Name,Length,Qty,{}\nA,1450,4,{}\nB,620,6,{}\nC,980,2,{}"
    assert desk.groups(text.format(header, *pair, pair[0])) == TWO


@pytest.mark.parametrize(
    "text",
    [
        "1450,4,S235\n620,6,S355\n980,2,S235",
        "Length,Qty,Kind of bar\n1450,4,H12\n620,6,H16\n980,2,H12",
        "Length,Qty,SKU\n1450,4,70411\n620,6,70412\n980,2,70411",
        "Length,Qty,Powder colour\n1450,4,Moss\n620,6,Sand\n980,2,Moss",
        "Length,Qty,Profile\n1450,4,RHS 60×40\n620,6,RHS 60x30\n980,2,rhs60*40",
        "Name,Length,Qty\nLeg 45x45,1450,4\nSlat 20x70,620,6\nRail 45 x 45,980,2",
        "Name,Length,Qty\nRHS 60x40\nA,1450,4\nC,980,2\nFlat 50x6\nB,620,6",
        "Name,Length,Qty\nOak\nA,1450,4\nC,980,2\nAsh\nB,620,6",
        "Item,Qty\n3030 x 1450mm,4\n3060 extrusion 620 mm,6\n3030 x 980mm,2\nFan 80mm,1",
        "Part,Qty\nHFS5-2020-1450,4\nHFS5-2040-620,6\nHFS5-2020-980-TPW,2",
        "Length,Qty\nSmooth rods\n1450,4\n980,2\nLead screws\n620,6",
        "Name,Length,Qty\nRohr 33x2,1450,4\nBlech 10,200,2\nRohr 42x2,620,6\nRohr 33x2,980,2",
        "Size,Qty\n45x45x1450,4\n20x70x620,6\n45x45x980,2",
        'Profile,Length,Qty\nU80,1450,4\n",980,2\nU100,620,6'.replace('"', '""""'),
        "Profile,Length,Qty\nU80,1450,4\nPL10x200,300,2\nU100,620,6\nU80,980,2\nGlass,700,1",
    ],
)
def test_sections_are_kept_apart_wherever_they_stand(desk, text):
    assert desk.groups(text) == TWO


@pytest.mark.parametrize(
    "text",
    [
        "4 x 1450\n6x620 mm\n2 × 980",
        "Shed\n1450 x 4\n620 x 6\n980 x 2",
        "1450 4\n620 6\n980 2",
        "- 4 off 1450mm posts\n- 6 @ 620\n- 2 pcs 980",
        "Post: 4 x 1450\nTie: 620mm (x6)\nRail 980 mm x 2",
    ],
)
def test_lines_as_people_type_them(desk, text):
    assert desk.groups(text, "l.txt") == ONE


def test_typed_lines_keep_their_sections_and_none_is_passed_over(desk):
    assert desk.groups("4x 2020 1450mm\n6x 2040 620mm\n2x 2020 980mm", "l.txt") == TWO
    assert desk.groups("40x40 tube\n4 x 1450\n2 x 980\n30x30 tube\n6 x 620", "l.txt") == TWO
    assert "line 3" in desk.refusal("l.txt", "4 x 900\n2 x 800\nand 3 more", stock=["6000"])


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("长度,根数", "gbk"),
        ("길이,수량", "cp949"),
        ("長さ,本数", "cp932"),
        ("Uzunluğu,Sayı", "cp1254"),
    ],
)
def test_headers_are_known_in_their_own_code_page(desk, header, encoding):
    assert desk.groups(f"{header}\n30,45\n".encode(encoding)) == [[(30, 45)]]


MARKDOWN = """# Bench

| Setting | Value |
|---|---|
| Height | 450 |

## Lumber to buy

| Size | Length | Qty |
|---|---|---|
| 45x45 | 4800 | 2 |

## Cut list

### 45x45

| Part | Length | Qty |
|:--|--:|--:|
| **Leg** | `1450` | 4 |
| [Rail](rail.png) | 980 | 2 |
| **Total** | | 6 |

### 20x70

Qty | Length | Part
--- | --- | ---
6 | 620 | Slat \\| top
"""


def test_markdown_gives_the_tables_of_cuts_under_their_headings(desk):
    assert desk.groups(MARKDOWN, "README.md") == TWO
    reading = desk.read(MARKDOWN, "README.md")
    assert [piece.name for piece in reading.order.pieces] == ["Leg", "Rail", "Slat | top"]
    assert [each.name for each in reading.left_out] == ["Bench", "Lumber to buy", "Total"]


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("Length,Qty,Zzz\n1450,4,12\n620,6,16\n980,2,12", "l.csv", TWO),
        ("Length,Qty,Zzz\n1450,4,K-204\n620,6,K-310\n980,2,K-204", "l.csv", TWO),
        ("Length,Zzz\n1450,4\n620,6\n980,2", "l.csv", ONE),
        ("Name,Length,Qty\nA,1450,4\nB,620,6\nX,,3\nC,980,2", "l.csv", ONE),
        ("Length;Qty\n1,450;4\n620;6\n980;2", "l.csv", ONE),
        ("Length,Qty\n1.45,4\n0.62,6\n0.98,2", "l.csv", ONE),
        ("Dia,Length,Qty\n12,1450,4\n,980,2\n16,620,3\n,620,3", "l.csv", [TWO[0], [(620, 3)] * 2]),
        ("Length,Qty,Note\n1450,4\n620,5,6", "l.csv", [[(1450, 4), (620.5, 6)]]),
        ("1450,4\n620,5,6\n980,2", "l.csv", [[(1450, 4), (620.5, 6), (980, 2)]]),
        ("Item,Qty\n3030 1450mm,4\nBelt 900mm,1", "l.csv", [[(1450, 4)]]),
        ("Length,Qty,Zzz\n1450,4,33.7\n620,6,42.4\n980,2,33.7", "l.csv", TWO),
        (MARKDOWN.replace("Lumber to buy", "Materials"), "l.md", TWO),
    ],
)
def test_a_doubt_is_asked_and_every_answer_settles_it(desk, text, name, expected):
    reading = desk.read(text, name)
    (question,) = reading.questions
    assert reading.order is None
    flags = [shlex.join(answer.flags) for answer in question.answers]
    assert desk.groups(text, name, flags[0]) == expected
    for each in flags:
        assert question.text not in [q.text for q in desk.read(text, name, each).questions]


HEADERS = {
    "name": ["Part", "Bezeichnung", "Nome", "名称", "Название"],
    "length": ["Length", "CutLen_mm", "Longueur (mm)", "Lengte", "Длина", "長さ"],
    "quantity": ["Qty", "Pieces needed", "Stück", "Ilość", "수량", "Adet"],
    "material": ["Profile", "Werkstoff", "Profiel", "规格", "Kesit"],
    "number": ["No.", "Pos", "序号"],
    "room": ["Room", "Raum", "Stanza"],
    "weight": ["Weight (kg)", "Peso", "Вес"],
    "total": ["Total length", "Gesamtlänge", "Comprimento total"],
}
MATERIALS = [
    ["40x40x3", "50x30x2", "60x60x4"],
    ["IPE200", "HEA160"],
    ["DB12", "DB20"],
    ["Oak", "Larch"],
    ["Kambala", "Merbau"],
    ["AX-1040", "AX-1077"],
    ["10", "16"],
]


def disguised(rng):
    """Return a list with its columns renamed, blanked and shuffled, and the order in it."""
    kinds = rng.choice(MATERIALS)
    rows = []
    for number in range(1, rng.randint(5, 13)):
        length, quantity = rng.randint(200, 5000), rng.randint(1, 30)
        rows.append(
            {
                "name": rng.choice(["Post", "Rail", "Tie"]) + " " + chr(64 + number),
                "length": length,
                "quantity": quantity,
                "material": kinds[number % len(kinds)],
                "number": number,
                "room": rng.choice(["Hall", "Kitchen"]),
                "weight": round(length * 0.0037, 2),
                "total": length * quantity,
            }
        )
    idle = ["name", "number", "room", "weight", "total"]
    columns = ["length", "quantity", "material", *rng.sample(idle, rng.randint(0, 4))]
    rng.shuffle(columns)
    header = [rng.choice([*rng.choices(HEADERS[c], k=2), "", f"zq{c[::-1]}"]) for c in columns]
    lines = [header] * (rng.random() < 0.85) + [[row[c] for c in columns] for row in rows]
    text = "\n".join(",".join(map(str, line)) for line in lines)
    groups = ([(r["length"], r["quantity"]) for r in rows if r["material"] == k] for k in kinds)
    return text, sorted(groups)


def test_a_disguised_order_is_that_order_or_a_question():
    rng = random.Random(10)
    understood = 0
    for _ in range(1500):
        text, expected = disguised(rng)
        order = read(("l.csv", text.encode()), stock=["6000"]).order
        if order:
            found = (
                [(p.length, p.quantity) for p in order.pieces if p.material == material]
                for material in order.materials
            )
            assert sorted(found) == expected, text
            understood += 1
    assert understood > 500  # asking every time would be safe, and of no use
