"""Whatever stands around a list, and however it is saved, it is that list or a question."""

import csv
import io
import random

from cuttingstock import read
from cuttingstock.readers import with_flags
from tests.readers.tables.test_pointing import sheet
from tests.readers.tables.test_unknown_lists import disguised

TITLES = [["Job 4471"], ["Hall B, east wall"], ["Printed", "2031-02-03"], ["Customer:", "Oak Ltd"]]
NEIGHBOURS = [
    [["Kerf", 3], ["Stock length", 6000], ["Operator", "Kim"]],
    [["Stock"], ["Length", "Qty"], [6000, 8], [3100, 1]],
    [["Length", "Qty"], [6000, 8], [7500, 2]],
    [["Result"], ["Bar", "Length", "Count", "Waste"], [1, 6000, 3, 120], [2, 6000, 1, 85]],
    [["Colours"], ["white"], ["grey"]] + [["black"]] * 14,
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252", "cp1251", "gbk"]


def among_others(rng, rows):
    """Put titles above a list, and another table on one of its four sides."""
    titles = rng.sample(TITLES, rng.randint(0, 2))
    first, second = rng.sample([rows, rng.choice(NEIGHBOURS)], 2)
    top = len(titles) + rng.randint(0, 1)
    if rng.random() < 0.6:
        corner = top + rng.randint(0, 2), max(map(len, first)) + 1
    else:
        corner = top + len(first) + rng.randint(1, 2), 0
    return sheet((0, 0, titles), (top, 0, first), (*corner, second))


def saved(rng, rows):
    content = io.StringIO()
    ending = rng.choice(["\n", "\r\n"])
    csv.writer(content, delimiter=rng.choice(",;\t|"), lineterminator=ending).writerows(rows)
    try:
        return content.getvalue().encode(rng.choice(ENCODINGS))
    except UnicodeEncodeError:  # a code page has the letters of only some languages
        return content.getvalue().encode()


def disguised_rows(rng):
    text, expected = disguised(rng)
    return list(csv.reader(io.StringIO(text))), expected


def count_understood(files):
    """Check each (content, groups), and that its first question's answers all work."""
    understood = 0
    for content, expected in files:
        reading = read(("l.csv", content), stock=["6000"])
        if order := reading.order:
            groups = (
                [(p.length, p.quantity) for p in order.pieces if p.material == material]
                for material in order.materials
            )
            assert sorted(groups) == expected, content
            understood += 1
        for answer in reading.questions[0].answers if reading.questions else ():
            read(("l.csv", content), **with_flags({"stock": ["6000"]}, answer.flags))
    return understood


def test_a_list_among_other_tables_and_settings_is_never_misread():
    rng = random.Random(21)
    lists = (disguised_rows(rng) for _ in range(250))
    files = ((saved(rng, among_others(rng, rows)), expected) for rows, expected in lists)
    assert count_understood(files) > 60  # asking every time would be safe, and of no use


def test_another_separator_encoding_or_title_is_never_misread():
    rng = random.Random(22)
    lists = (disguised_rows(rng) for _ in range(250))
    files = ((saved(rng, rng.sample(TITLES, rng.randint(0, 3)) + r), each) for r, each in lists)
    assert count_understood(files) > 80


def test_a_bare_list_below_results_of_its_own_form_is_not_read_as_more_of_them():
    results = "Result\nBar,Length,Count,Waste\n1,6000,3,120\n2,6000,1,85\n\n"
    content = results + "2500,5,16,12500\n850,9,10,7650\n2900,8,16,23200\n590,14,10,8260\n"
    (question,) = read(("l.csv", content.encode()), stock=["6000"]).questions
    assert question.answers[0].result == "36 pieces of 590 to 2900 mm, 2 materials"
