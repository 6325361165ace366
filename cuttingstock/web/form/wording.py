"""What a reading says, for someone who has a dialog in front of them and no command line."""

import re

from cuttingstock.errors import quoted
from cuttingstock.order import Order
from cuttingstock.readers import Reading, ReadingError
from cuttingstock.values.lengths import show_range
from cuttingstock.writers.text import counted

MOST_LINES = 8  # the table itself marks every row that is left out

_FLAG = re.compile(r"(?<![\w\"-])--[a-z][a-z-]+|`cuttingstock ")
# The page has the kerf and the stock in sight, and itself shows the roles and the rows left out.
_NEEDLESS_NOTICE = re.compile(
    r"with no --kerf|--units changes|needs bars to cut from"
    r"|left out (\"|[\d,]+ more)|: read [\d,]+ rows? of"
)
_NEEDLESS_NOTE = "No kerf was given"
_ASSUMED_UNIT = "lengths with no unit"
_CURES = {
    "--mitres reads": 'tick "Read mitre angles" to cut them',
    "--depth": 'give the depth under "More settings"',
    "--times 2": 'use "Times to make it"',
    "--column length": "choose the column of lengths below",
}


def error(fault: ReadingError) -> str:
    advice = ". You can put that right in the table below; the file stays as it is."
    return _without_flags(str(fault)) + (advice if fault.tables else "")


def _without_flags(message: str) -> str:
    """Put the page's own cure, or none, in place of a clause that names a flag."""
    cause, *clauses = re.sub(r"(^|: )--([a-z]+)[^:]*: ", r"\1\2: ", message).split("; ")
    return "; ".join([cause, *filter(None, map(_cure, clauses))])


def _cure(clause: str) -> str | None:
    for part in (clause, clause.partition(", or ")[0]):
        if not _FLAG.search(part):
            return part
    return next((cure for flag, cure in _CURES.items() if flag in clause), None)


def notices(reading: Reading) -> list[str]:
    lines = [_without_flags(each) for each in reading.notices if not _NEEDLESS_NOTICE.search(each)]
    notes = reading.order.notes if reading.order else ()
    return lines + [
        f'{note} If not, set "Its lengths are in".' for note in notes if _ASSUMED_UNIT in note
    ]


def notes(order: Order) -> list[str]:
    """A list's notes for the sheets. Its lack of a kerf is none: the page has its own."""
    return [note for note in order.notes if not note.startswith(_NEEDLESS_NOTE)]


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
