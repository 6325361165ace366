"""What a reading says, for someone who has a dialog in front of them and no command line."""

from typing import Any

from cuttingstock.errors import quoted
from cuttingstock.order import Order
from cuttingstock.readers import Reading, ReadingError
from cuttingstock.readers.loading import NO_KERF
from cuttingstock.readers.notices import Cure, Finding, Topic
from cuttingstock.values.lengths import show_range
from cuttingstock.writers.text import counted

MOST_LINES = 8  # the table itself marks every row that is left out

# The page has the kerf and the stock in sight, and itself shows the roles and the rows left out.
_NEEDLESS = (
    *(Topic.NO_KERF, Topic.NO_STOCK, Topic.UNITS_CHOSEN, Topic.COLUMNS, Topic.LEFT_OUT),
    Topic.STOCK_TABLE,  # which has a button instead
)
# A cure that is not here has no control on the page.
_CURES = {
    Cure.NAME_LENGTH: "choose the column of lengths below",
    Cure.NAME_ANGLES: "choose their columns below",
    Cure.USE_COLUMNS: "choose the columns of one of them below",
    Cure.KEEP_ROWS: "or tick the rows that are pieces",
    Cure.READ_MITRES: 'tick "Read mitre angles" to cut them',
    Cure.NEST_PARTS: 'tick "Read mitre angles" to let them nest',
    Cure.GIVE_DEPTH: 'give the depth under "More settings"',
    Cure.GIVE_TIMES: 'use "Times to make it"',
}
_POINT = (
    "You can put that right below, or drag over the cells of the list; the file stays as it is."
)


def error(fault: ReadingError) -> str:
    # The place of a fault in one of the dialog's own fields is its flag.
    text = _worded(fault.finding).removeprefix("--")
    return f"{text}. {_POINT}" if fault.reading.sheets else text


def _worded(finding: Finding) -> str:
    text = finding.worded([_CURES[cure] for cure in finding.cures if cure in _CURES])
    if finding.topic is Topic.UNITS_ASSUMED:
        return f'{text}. If not, set "Its lengths are in".'
    return text


def notices(reading: Reading) -> list[str]:
    lines = (_worded(each) for each in reading.findings if each.topic not in _NEEDLESS)
    return list(dict.fromkeys(lines))


def offers(reading: Reading) -> list[dict[str, Any]]:
    """What the user may take or leave, in the form of a question."""
    return [
        {
            "place": finding.place,
            "text": "The file also lists stock.",
            "answers": [{"text": "Cut from it", "flags": finding.flags, "result": ""}],
        }
        for finding in reading.findings
        if finding.topic is Topic.STOCK_TABLE
    ]


def includable(reading: Reading) -> list[dict[str, Any]]:
    """By material, the parts that were taken for plate or the like, and may be bars after all."""
    marks: dict[str, list[str]] = {}
    for row in reading.left_out:
        if row.material:
            marks.setdefault(row.material, []).append(row.name)
    return [
        {
            "text": material,
            "flags": [f"--include={mark}" for mark in marks[material]],
            "result": counted(len(marks[material]), "part"),
        }
        for material in sorted(marks)
    ]


def notes(order: Order) -> list[str]:
    """A list's notes for the sheets. Its lack of a kerf is none: the page has its own."""
    return [note for note in order.notes if note != NO_KERF]


def left_out(reading: Reading) -> list[str]:
    rows = sorted(reading.left_out, key=lambda row: not row.is_part)  # before titles and totals
    lines = [f"{quoted(row.name)} ({row.place}): {row.reason}" for row in rows[:MOST_LINES]]
    return lines + ([f"and {len(rows) - MOST_LINES:,} more"] if len(rows) > MOST_LINES else [])


def summary(reading: Reading, holds: str) -> str:
    """One line by which a misread list shows."""
    order = reading.order
    if order is None:
        asked = len(reading.questions)
        return f"{counted(asked, 'question')} to answer first" if asked else "It cannot be read yet"
    rows = order.stock if holds == "stock" else order.pieces
    lengths = sorted({row.length for row in rows})
    if not lengths:
        return "It lists no bars"
    materials = {row.material for row in rows}
    parts = [
        counted(len(rows), "row"),
        counted(sum(piece.quantity for piece in order.pieces), "piece") * (holds == "pieces"),
        f"{show_range(lengths[0], lengths[-1], order.units)} long",
        counted(len(materials), "material") * (len(materials) > 1),
        f"{counted(len(order.stock), 'row')} of stock" * bool(order.stock and holds == "pieces"),
    ]
    return ", ".join(filter(None, parts))
