"""The angles of a list's pieces. Programs disagree on them, so the cells or the user must tell."""

import re
from fractions import Fraction
from itertools import combinations

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.notices import Cure
from cuttingstock.readers.options import ANGLE_FIELDS
from cuttingstock.readers.reading import Answer
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.words.evidence import is_nothing

Ends = tuple[Fraction | None, Fraction | None]  # None is an end that the list leaves empty

_DEGREES = r"([-−+]?\d{1,3}(?:[.,]\d{1,15})?) ?(?:[°º˚]|deg\w*\.?)?"
_ONE = re.compile(_DEGREES, re.IGNORECASE)
_TWO = re.compile(rf"{_DEGREES} ?(?:[/;|x&]|, | (?=.)|(?<=[\d°])-) ?{_DEGREES}", re.IGNORECASE)
_SQUARE_WORDS = ("square", "sq", "straight", "gerade", "droit", "recto")
_RIGHT = 90
_HALF_RIGHT = 45  # the same whether it counts from square or from the bar's edge


def angle_columns(table: Columns) -> list[int]:
    if any(name in table.picked for name in ANGLE_FIELDS):
        return [column for name in ANGLE_FIELDS for column in table.picked.get(name, ())]
    return [
        each.column
        for each in table.unread
        if each.shows(lambda text: _ONE.fullmatch(text) or _TWO.fullmatch(text))
        and (
            table.roles.get(each.column) == "angle"
            or (each.column not in table.roles and each.shows(lambda text: "°" in text))
        )
    ]


def read_angles(table: Columns, rows: list[Row]) -> list[tuple[Fraction, Fraction]] | None:
    """Return each row's angles as an order has them, or None if none are read."""
    findings, place = table.options.findings, table.block.place
    candidates = angle_columns(table)
    columns = [column for column in candidates if _has_mitres(rows, column)]
    if not table.options.mitres and not any(map(table.picked.get, ANGLE_FIELDS)):
        if columns:
            labels = ", ".join(map(table.label, columns))
            unread = f"the angles in {labels} are not read, so every end is planned square"
            findings.advise(place, unread, Cure.READ_MITRES)
            unread = f"the angles in {labels} were not read; every end is shown square"
            findings.note(f"{table.block.grid.source}: {unread}.")
        return None
    if not columns:
        findings.advise(place, "found no angles for the mitres", Cure.NAME_ANGLES)
        return None
    start, end = _two_columns(table, candidates, rows)
    table.fields |= {
        n: [c] for n, c in zip(ANGLE_FIELDS, (start, end), strict=True) if c is not None
    }
    ends = [_ends(table, row, start, end) for row in rows]
    square = _square_end(table, {angle for pair in ends for angle in pair if angle is not None})
    angles = [(_from_square(a, square), _from_square(b, square)) for a, b in ends]
    return angles if _is_frame(table, angles) else [(a, -b) for a, b in angles]


def _has_mitres(rows: list[Row], column: int) -> bool:
    texts = {row.text(column) for row in rows}
    return any(_number(each) % _RIGHT for text in texts for each in _ONE.findall(text))


def _number(text: str) -> Fraction:
    return Fraction(text.replace(",", ".").replace("−", "-"))


def _two_columns(table: Columns, columns: list[int], rows: list[Row]) -> tuple[int | None, ...]:
    if any(name in table.picked for name in ANGLE_FIELDS):
        return tuple(next(iter(table.picked.get(name, ())), None) for name in ANGLE_FIELDS)
    if len(columns) > 2:  # such as a web's angles and a flange's
        columns = [column for column in columns if _has_mitres(rows, column)] + columns
        columns = list(dict.fromkeys(columns))
    first, *others = columns
    options = table.options

    def answer(text: str, start: int, end: int | None) -> Answer:
        last = "" if end is None else table.letter(end)
        return options.answer(
            text, "columns", f"start_angle={table.letter(start)}", f"end_angle={last}"
        )

    if len(columns) > 2:
        pairs = list(combinations(columns[:4], 2))
        answers = [answer(f"{table.title(a)} and {table.title(b)}", a, b) for a, b in pairs]
        table.ask("Which two columns are the angles of the saw?", answers)
    elif not others and not table.evidence[first].shows(_TWO.fullmatch):
        answers = [
            answer("Both ends", first, first),
            answer("One end; the other is square", first, None),
        ]
        table.ask(f"{table.title(first)} has one angle for each piece. Where is it cut?", answers)
    return first, others[0] if others else first


def _ends(table: Columns, row: Row, start: int | None, end: int | None) -> Ends:
    if start == end and (both := _TWO.fullmatch(row.text(start))):
        return _number(both[1]), _number(both[2])
    return _angle(table, row, start), _angle(table, row, end)


def _angle(table: Columns, row: Row, column: int | None) -> Fraction | None:
    text = row.text(column)
    if is_nothing(text) or text.lower() in _SQUARE_WORDS:
        return None
    match = _ONE.fullmatch(text)
    if match is None or abs(_number(match[1])) > 2 * _RIGHT:
        place = table.block.grid.place(row, column)
        raise OrderError(
            f"{place}: angle: {quoted(text)} is not an angle; write it like 45 or -22.5"
        )
    return _number(match[1])


def _square_end(table: Columns, angles: set[Fraction]) -> int:
    """Return the number that the list gives a square end."""
    options = table.options
    if chosen := options.value("square_end"):
        return int(chosen)
    marks = {abs(angle) for angle in angles} & {Fraction(0), Fraction(_RIGHT)}
    if len(marks) == 1:
        return int(marks.pop())
    others = sorted(abs(angle) for angle in angles if angle % _HALF_RIGHT)
    likely = _RIGHT if marks or (others and others[len(others) // 2] > _HALF_RIGHT) else 0
    if others:
        answers = [
            options.answer(_meaning(others[0], square), "square_end", str(square))
            for square in (likely, _RIGHT - likely)
        ]
        table.ask("What angle does this list give a square end?", answers)
    return likely


def _meaning(angle: Fraction, square: int) -> str:
    off = abs(_from_square(angle, square))
    return f"{square}, so that {float(angle):g} is {float(off):g}° off square"


def _from_square(angle: Fraction | None, square: int) -> Fraction:
    """Angles beyond a right angle lean the other way: 135 is -45 in either convention."""
    if angle is None or angle % _RIGHT == 0:
        return Fraction(0)
    sign, size = (1 if angle > 0 else -1), abs(angle)
    if square == _RIGHT:
        return sign * (_RIGHT - size)
    return sign * (size if size < _RIGHT else size - 2 * _RIGHT)


def _is_frame(table: Columns, angles: list[tuple[Fraction, Fraction]]) -> bool:
    """Whether equal angles make a frame piece. A list with no opposite ones can mean no other."""
    options = table.options
    equal = sum(a * b > 0 for a, b in angles)
    opposite = sum(a * b < 0 for a, b in angles)
    chosen = options.value("same_angles")
    if opposite and not chosen:
        answers = [
            options.answer("A frame piece, short on one face: /__\\", "same_angles", "frame"),
            options.answer("A parallelogram: /__/", "same_angles", "parallel"),
        ]
        text = "Some angles lean opposite ways. What is a piece with two equal angles, as 45, 45?"
        table.ask(text, answers if equal >= opposite else answers[::-1])
    elif equal and not chosen:
        assumed = (
            "a piece with an angle at each end is taken to be a frame piece, short on one face"
        )
        options.findings.advise(table.block.place, assumed, Cure.SAME_ANGLES)
        options.findings.note(f"{table.block.grid.source}: {assumed}.")
    return chosen != "parallel"
