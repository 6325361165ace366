"""Each answer to a question is tried before it is offered, and judged by the order it gives."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import NamedTuple

from cuttingstock.errors import OrderError
from cuttingstock.order import Order
from cuttingstock.readers.notices import Cure, Finding, Topic
from cuttingstock.readers.reading import Answer, Question, Reading, ReadingError
from cuttingstock.readers.results import count_faults, describe

Flags = tuple[str, ...]

MOST_QUESTIONS = 6  # at once; the others wait for the next round
_MOST_ANSWERS = 12
_MOST_ROUNDS = 6  # of questions that an answer brings up
_LONG_LIST = 2_000  # rows; such a list is slow to try, so it is asked one question at a time


class _Trial(NamedTuple):
    """What an answer leads to: the questions that are still open, and at last an order."""

    answer: Answer
    questions: tuple[Question, ...]
    order: Order


def with_tried_answers(read: Callable[[Flags], Reading]) -> Reading:
    """Return the reading with no further flags, but only with the questions that are worth asking.

    `read` reads the files with more flags. If no answer works, the likeliest one's error is raised.
    """
    trials = _Trials(read)
    taken: Flags = ()
    for _ in range(_MOST_ROUNDS):
        reading = trials.reading(taken)
        if not reading.questions:
            return reading
        if not (plain := trials.plain_answer(reading.questions[0], taken)):
            break
        taken += plain.flags
    return replace(reading, questions=trials.questions(reading, taken))


class _Trials:
    def __init__(self, read: Callable[[Flags], Reading]) -> None:
        self._read = read
        self._known: dict[Flags, Reading | OrderError] = {}

    def reading(self, flags: Flags) -> Reading:
        if flags not in self._known:
            try:
                self._known[flags] = self._read(flags)
            except OrderError as error:
                self._known[flags] = error
        if isinstance(known := self._known[flags], OrderError):
            raise known
        return known

    def plain_answer(self, question: Question, given: Flags) -> Answer | None:
        """Return the likeliest answer if all give one order, or if no other length is credible."""
        trials, failures = self._try(question, given)
        if failures or len(trials) < 2:
            return None
        best, *others = trials
        if _agree(trials):
            return best.answer
        is_ahead = not count_faults(best.order) and all(count_faults(e.order) > 1 for e in others)
        return best.answer if is_ahead and question.topic is Topic.LENGTH_COLUMN else None

    def questions(self, reading: Reading, given: Flags) -> tuple[Question, ...]:
        """A question that some answer to an earlier one would change waits for that answer."""
        is_long = sum(len(table.rows) for table in reading.tables) > _LONG_LIST
        waiting = list(reading.questions)
        asked: list[Question] = []
        while waiting and len(asked) < (1 if is_long else MOST_QUESTIONS):
            question = waiting.pop(0)
            trials, failures = self._try(question, given)
            if not trials:
                raise _unanswerable(question, failures[question.answers[0]])
            if asked and not failures and _agree(trials):
                continue  # an earlier answer has settled it
            trials.sort(key=lambda each: count_faults(each.order))
            asked.append(_with_results(question, trials, failures))
            waiting = [each for each in waiting if _is_independent(each, trials)]
            given += trials[0].answer.flags
        return tuple(asked)

    def _try(
        self, question: Question, given: Flags
    ) -> tuple[list[_Trial], dict[Answer, OrderError]]:
        trials, failures = [], {}
        for answer in question.answers[:_MOST_ANSWERS]:
            flags = given + answer.flags
            try:
                trials.append(_Trial(answer, self.reading(flags).questions, self._order(flags)))
            except OrderError as error:
                failures[answer] = error
        return trials, failures

    def _order(self, flags: Flags) -> Order:
        """Go on with the first answers to the other questions, or else with the second."""
        try:
            return self._follow(flags, 0)
        except OrderError as error:
            try:
                return self._follow(flags, 1)
            except OrderError:
                raise error from None

    def _follow(self, flags: Flags, choice: int) -> Order:
        reading = self.reading(flags)
        for _ in range(_MOST_ROUNDS if reading.questions else 0):
            for question in reading.questions:
                flags += question.answers[choice % len(question.answers)].flags
            reading = self.reading(flags)
        return reading.settled()


def _is_independent(question: Question, trials: list[_Trial]) -> bool:
    """One column cannot take two roles, but a row can be left out whatever else is answered."""
    is_of_columns = "--column" in question.answers[0].flags
    return all(question in trial.questions for trial in (trials if is_of_columns else trials[:1]))


def _unanswerable(question: Question, error: OrderError) -> OrderError:
    """If leaving the rows out leaves nothing, the fault is in those rows."""
    if isinstance(error, ReadingError) and Cure.KEEP_ROWS in error.finding.cures:
        cause = f"{question.text} Without it, there is nothing to cut"
        return ReadingError(Finding(question.place, cause, (Cure.POINT,)), error.reading)
    return error


def _agree(trials: list[_Trial]) -> bool:
    return len(trials) > 1 and all(_outcome(each) == _outcome(trials[0]) for each in trials)


def _outcome(trial: _Trial) -> Hashable:
    """What is cut, and which pieces may share a bar. Names and notes do not count."""
    order = trial.order
    groups = {material: number for number, material in enumerate(order.materials)}
    pieces = tuple((p.length, p.quantity, p.angles, groups[p.material]) for p in order.pieces)
    return trial.questions, order.units, order.stock, pieces


def _with_results(
    question: Question, trials: list[_Trial], failures: dict[Answer, OrderError]
) -> Question:
    is_of_stock = (
        len({each.order.stock for each in trials}) > 1 or question.topic is Topic.STOCK_TABLE
    )
    answers = (t.answer._replace(result=describe(t.order, with_stock=is_of_stock)) for t in trials)
    text, likeliest = question.text, question.answers[0]
    if isinstance(
        error := failures.get(likeliest), ReadingError
    ):  # one bad cell may be all that is wrong
        text += f" ({likeliest.text}, is not offered, because of {error.finding.worded([])}.)"
    return question._replace(text=text, answers=tuple(answers))
