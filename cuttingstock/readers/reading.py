"""How some files were understood. The command, its prompts and the page only show this."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from cuttingstock.errors import OrderError, command_line, one_line
from cuttingstock.order import Order
from cuttingstock.readers.notices import Finding, Topic


class Answer(NamedTuple):
    """One way to settle a question: add its flags to the command. `result` is what that gives."""

    text: str
    flags: tuple[str, ...]
    result: str = ""

    @property
    def label(self) -> str:
        return f"{self.text}: {self.result}" if self.result else self.text


def joined(text: str, answers: Iterable[Answer]) -> Answer:
    """Return one answer for many rows or tables that are alike."""
    return Answer(text, tuple(flag for answer in answers for flag in answer.flags))


class Question(NamedTuple):
    """A doubt that the files do not settle. The likeliest answer is the first."""

    place: str
    text: str
    answers: tuple[Answer, ...]
    topic: Topic = Topic.OTHER

    def __str__(self) -> str:
        answers = "; ".join(f"{each.label} ({command_line(each.flags)})" for each in self.answers)
        return one_line(f"{self.place}: {self.text} {answers}")

    def to_dict(self) -> dict[str, Any]:
        answers = [each._asdict() | {"flags": list(each.flags)} for each in self.answers]
        return {"text": self.text, "place": self.place, "answers": answers}


class LeftOut(NamedTuple):
    """A row that is no piece. It `is_part` if it is a thing, unlike a title or a total.

    A part that `--include` would bring back has its `material`.
    """

    place: str
    name: str
    reason: str
    is_part: bool
    material: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return {"place": self.place, "name": self.name, "reason": self.reason}


class TableRow(NamedTuple):
    """A row as the user wrote it, with its line number, and the reason if it is left out."""

    number: int
    cells: tuple[str, ...]
    left_out: str | None = None


@dataclass(frozen=True)
class Table:
    """The user's own table, which `holds` "pieces", "stock" or "nothing".

    `header` is the number of the header's row. `roles` has the field that each column is read as,
    or None. `scope` goes before the value of a flag that is meant for this table alone.
    """

    source: str
    holds: str
    scope: str
    header: int | None
    roles: tuple[str | None, ...]
    rows: tuple[TableRow, ...]

    def role_flags(self, column: int, role: str | None) -> tuple[str, ...]:
        """Return the flags that give a column, counted from 0, another role or none."""
        name = {None: "ignore", "material": "split"}.get(role, role)
        return "--column", f"{self.scope}{name}=@{column_letter(column)}"

    def to_dict(self) -> dict[str, Any]:
        rows = [row._asdict() | {"cells": list(row.cells)} for row in self.rows]
        return vars(self) | {"roles": list(self.roles), "rows": rows}


class Sheet(NamedTuple):
    """All the cells of a worksheet or a text. `prefix` goes before a range of them, in a flag."""

    source: str
    prefix: str
    rows: Sequence[tuple[int, list[str]]]


@dataclass(frozen=True)
class Reading:
    """`order` is None while a question is open. `notices` say what was read and assumed, and
    `findings` has the same as data.

    `files` are the inputs on disk. `rack` is the one that holds the stock, if there is exactly
    one and it holds nothing else.
    """

    order: Order | None
    left_out: tuple[LeftOut, ...] = ()
    questions: tuple[Question, ...] = ()
    notices: tuple[str, ...] = ()
    tables: tuple[Table, ...] = field(default=(), repr=False)
    files: tuple[Path, ...] = ()
    rack: Path | None = None
    findings: tuple[Finding, ...] = field(default=(), repr=False)
    sheets: tuple[Sheet, ...] = field(default=(), repr=False)

    def settled(self) -> Order:
        """Return the order, or raise OrderError with the open questions and their flags."""
        if self.order is None:
            raise ReadingError(Finding("", " | ".join(map(str, self.questions))), self)
        return self.order

    def to_dict(self) -> dict[str, Any]:
        """Return what `cuttingstock read --json` prints."""
        return {
            "order": None if self.order is None else self.order.to_dict(),
            "left_out": [each.to_dict() for each in self.left_out],
            "questions": [each.to_dict() for each in self.questions],
            "notices": list(self.notices),
            "tables": [each.to_dict() for each in self.tables],
        }


class ReadingError(OrderError):
    """Bad input, with what had been understood by then, for a page to show."""

    def __init__(self, finding: Finding, reading: Reading) -> None:
        super().__init__(finding, reading)
        self.finding, self.reading, self.tables = finding, reading, reading.tables

    def __str__(self) -> str:
        return str(self.finding)


def column_number(letters: str) -> int:
    places = enumerate(reversed(letters.upper()))
    return sum((ord(letter) - ord("A") + 1) * int(26**power) for power, letter in places) - 1


def column_letter(column: int) -> str:
    """Name a column as a spreadsheet does: 0 is A, and 26 is AA."""
    rest, last = divmod(column, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)
