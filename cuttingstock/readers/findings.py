"""What every reader reports besides its rows: notices, notes, rows left out and questions."""

from collections.abc import Iterable
from pathlib import PurePath

from cuttingstock.errors import one_line, quoted
from cuttingstock.readers.notices import Cure, Finding, Topic
from cuttingstock.readers.reading import Answer, LeftOut, Question, Reading, Sheet, Table
from cuttingstock.values.limits import MAX_NAME_LENGTH, MAX_NOTES

_LISTED_ROWS = 50  # more notices than this would hide the plan
_NOTED_ROWS = 8  # more than this are summed up on the sheets, by reason


class Findings:
    """A notice is for whoever runs the command. A note is for the person at the saw, so it names
    no flag; the folders are taken out of it here."""

    def __init__(self) -> None:
        self.found: list[Finding] = []
        self.left_out: list[LeftOut] = []
        self.questions: list[Question] = []
        self.tables: list[Table] = []
        self.sheets: list[Sheet] = []
        self.stock_tables: list[tuple[str, Answer]] = []  # with its place, each that is not read
        self._notes: list[str] = []
        self._file_names: dict[str, str] = {}

    def add_source(self, label: str) -> None:
        self._file_names[label] = PurePath(label.replace("\\", "/")).name or label

    def notify(self, notice: str) -> None:
        """Add a notice that has no cure. One that has, or a topic, is given to `advise`."""
        self.found.append(Finding("", notice))

    def advise(self, place: str, cause: str, *cures: Cure, topic: Topic = Topic.OTHER) -> None:
        self.found.append(Finding(place, cause, cures, topic))

    def note(self, sentence: str) -> None:
        self._notes.append(sentence)

    def ask(
        self, place: str, text: str, answers: Iterable[Answer], topic: Topic = Topic.OTHER
    ) -> None:
        self.questions.append(Question(place, text, tuple(answers), topic))

    def leave_out(
        self,
        place: str,
        name: str,
        reason: str,
        *,
        is_part: bool = True,
        material: str | None = None,
    ) -> None:
        self.left_out.append(LeftOut(place, name, reason, is_part, material))
        if len(self.left_out) <= _LISTED_ROWS:
            self.advise(place, f"left out {quoted(name)}: {reason}", topic=Topic.LEFT_OUT)

    def close(self) -> None:
        """Say how many rows were left out without a notice of their own."""
        if len(self.left_out) > _LISTED_ROWS:
            more = len(self.left_out) - _LISTED_ROWS
            self.advise(
                "", f"left out {more:,} more rows", Cure.LIST_LEFT_OUT, topic=Topic.LEFT_OUT
            )

    def reading(self) -> Reading:
        """Return all that was found, as a reading with no order yet."""
        notices = (str(each) for each in self.found if each.topic is not Topic.UNITS_ASSUMED)
        return Reading(
            None,
            left_out=tuple(self.left_out),
            questions=tuple(self.questions),
            notices=tuple(notices),
            tables=tuple(self.tables),
            findings=tuple(self.found),
            sheets=tuple(self.sheets),
        )

    def notes(self, earlier: Iterable[str] = ()) -> tuple[str, ...]:
        """Return the notes for the sheets, after those that the order had."""
        own = map(self._without_folders, [*self._left_out_notes(), *self._notes])
        return tuple(dict.fromkeys([*earlier, *own]))[:MAX_NOTES]

    def _left_out_notes(self) -> list[str]:
        parts = [each for each in self.left_out if each.is_part]
        if len(parts) <= _NOTED_ROWS:
            return [f"Left out {quoted(p.name)} ({p.place}): {p.reason}." for p in parts]
        by_reason: dict[str, list[str]] = {}
        for part in parts:
            by_reason.setdefault(part.reason, []).append(part.name)
        return [
            f"Left out {len(names):,} {'row' if len(names) == 1 else 'rows'} ({reason}): "
            f"{', '.join(map(quoted, names[:_NOTED_ROWS]))}"
            f"{' and others' if len(names) > _NOTED_ROWS else ''}."
            for reason, names in by_reason.items()
        ]

    def _without_folders(self, sentence: str) -> str:
        for label in sorted(self._file_names, key=len, reverse=True):
            sentence = sentence.replace(label, self._file_names[label])
        return one_line(sentence)[:MAX_NAME_LENGTH]
