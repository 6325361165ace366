"""What programs save that is neither a workbook nor CSV."""

import random

import pytest

from tests.readers.tables.test_pointing import DASHBOARD
from tests.readers.test_hostile_input import is_read, mutated

TWO = [[(1450, 4), (980, 2)], [(620, 6)]]

PAGE = """<!DOCTYPE html><html><head><title>Parts 1200</title><style>td {width: 90px}</style></head>
<body><h1>Job 12</h1><![if supportMisalignedColumns]><![endif]>
<table><tr><th>Mark<th>Profile<th colspan=2>Cut<br>length<th>Qty
<tr><td>A&amp;B<td rowspan=2><b>L 40x4</b><td>1450&nbsp;mm<td><td>4
<tr><td>C<td>980<td><td>2
<tr><td>D</td><td>L 60x6</td><td colspan=2>620</td><td>6</td></tr></table>"""

XML = """<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="cm"><NumberFormat ss:Format='0" cm"'/></Style></Styles>
<Worksheet ss:Name="Cuts"><Table><Column ss:Index="2" ss:Hidden="1"/>
<Row ss:Index="3">[Profile][Cut length][Length][Qty]</Row>
<Row><Cell ss:MergeDown="1"><Data ss:Type="String">U80</Data></Cell>[1][1450][4]</Row>
<Row><Cell ss:Index="3" ss:StyleID="cm"><Data ss:Type="Number">98</Data></Cell>[2]</Row>
<Row>[U100][2][620][6]</Row></Table></Worksheet></Workbook>"""
XML = XML.replace("[", '<Cell><Data ss:Type="String">').replace("]", "</Data></Cell>")

REPORT = """ PART LIST            Contract: 12/34                  Page: 1
 --------------------------------------------------------------------
 Mark   Profile     No. off  Grade       Length   dL    Weight
                                         (mm)           each    all
 --------------------------------------------------------------------
 Beams
 B1     IPE 200        4     S235          1450          32.5  130.0
 B2     HEA 160        6     S235           620          18.9  113.4
 p1     PL 10*90       8     S235           200           1.4   11.2
 PART LIST FOR THE HALL OF CONTRACT 1234               Page: 2
 --------------------------------------------------------------------
 Mark   Profile     No. off  Grade       Length   dL    Weight
 --------------------------------------------------------------------
 B3     IPE 200        2     S235           980          22.0   44.0
 ====================================================================
                                                Total:         298.6
"""
BY_PROFILE = """ Size       Grade     Qty.   Length(mm)   Weight(kg)   A     B     C     D     E
 ----------------------------------------------------------------------------------
 U80        S235        4         1450         12.5   725   725
 U80        S235        2          980          8.5
                               -------------------------
                                  7760         67.0
 PL10*90    S235        8          200          1.4
                                  1600         11.2
 U100       S235        6          620          6.6
                                  3720         39.6
"""
SHORT_REPORT = "Profile  Length  Qty\n" + "-" * 20 + "\nU80  1450  4\nU 100   620  6\nU80  980  2\n"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("l.xls", PAGE), ("l.html", PAGE), ("l.xls", XML), ("l.xml", XML)),
        *(("l.xsr", REPORT), ("l.txt", REPORT), ("l.txt", SHORT_REPORT), ("l.xsr", BY_PROFILE)),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_report_is_read_by_its_content(desk, name, text, encoding):
    assert desk.groups(text.replace("\n", "\r\n").encode(encoding), name, "--units mm") == TWO


def test_marks_and_profiles_come_through_whole(desk):
    assert desk.pieces(PAGE, "l.xls")[0] == ("A&B", 1450, 4, "L 40x4")
    assert desk.pieces(REPORT, "l.xsr")[0] == ("B1", 1450, 4, "IPE 200 S235")
    assert [each.name for each in desk.read(REPORT, "l.xsr").left_out if each.is_part] == ["p1"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("l.xls", PAGE.replace("980", "<del>980</del>")),
        ("l.md", "|Length|Qty|\n|-|-|\n|900|2|\n|~~800~~|~~3~~|"),
    ],
)
def test_a_struck_row_is_a_question(desk, name, text):
    assert "struck through" in desk.read(text, name).questions[0].text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (XML[:-30], "damaged"),
        (XML.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'), "entities"),
        (XML.replace('Index="3" ss:Style', 'Index="99999999" ss:Style'), "limit"),
    ],
)
def test_broken_xml_is_refused(desk, text, cause):
    assert cause in desk.refusal("l.xls", text, stock=["6000"])


@pytest.mark.parametrize(
    "text", [PAGE, XML, REPORT, DASHBOARD], ids=["html", "xml", "ruled", "sides"]
)
def test_a_fuzzed_report_is_an_order_or_refused(desk, text):
    rng = random.Random(21)
    outcomes = {is_read(desk, "l.xls", mutated(text, rng), stock=["6m"]) for _ in range(150)}
    assert outcomes == {True, False}
