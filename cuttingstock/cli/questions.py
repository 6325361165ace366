"""Reading a command's inputs, and putting the open questions to its user."""

import sys
from argparse import Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from cuttingstock.cli.arguments import reading_options
from cuttingstock.cli.streams import UsageError, on_terminal, say
from cuttingstock.cli.wildcards import expanded
from cuttingstock.errors import OrderError, command_line
from cuttingstock.readers import Reading, with_flags
from cuttingstock.readers.loading import read_inputs
from cuttingstock.readers.reading import Answer, Question
from cuttingstock.readers.sources import STANDARD_INPUT, Input, Source
from cuttingstock.values.limits import MAX_FILE_BYTES

MOST_ROUNDS = 5  # of first answers that bring up further questions


def open_inputs(arguments: Namespace) -> list[Input]:
    return [_standard_input() if name == "-" else name for name in expanded(arguments.orders)]


def _standard_input() -> Source:
    if sys.stdin is None:
        raise UsageError("standard input is closed; name a file in place of -")
    if sys.stdin.isatty():
        keys = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
        say(f"Type or paste the list, then press {keys} on a line of its own.")
    return Source(STANDARD_INPUT, sys.stdin.buffer.read(MAX_FILE_BYTES + 1), folder=Path())


def read_aloud(
    inputs: Sequence[Input], keywords: Mapping[str, Any], *, plans: bool, has_bars: bool = False
) -> Reading:
    """Read, and print the notices unless a question is open: they would tell of a guess."""
    notices: list[str] = []
    try:
        keywords = {**keywords, "on_notice": notices.append}
        reading = read_inputs(inputs, keywords, needs_stock=plans and not has_bars)
        if reading.questions:
            notices.clear()
        return reading
    finally:
        for notice in notices:
            if not (has_bars and "needs bars to cut from" in notice):
                say(notice)


def settle(arguments: Namespace) -> Reading:
    """Read the order, asking at a terminal. If questions stay open, they have been printed."""
    inputs, keywords = open_inputs(arguments), reading_options(arguments)
    can_ask = sys.stdin is not None and sys.stdin.isatty() and on_terminal()
    can_ask = can_ask and not getattr(arguments, "json", False)
    flags: list[str] = []
    has_bars = bool(getattr(arguments, "shop", None))
    reading = read_aloud(inputs, keywords, plans=True, has_bars=has_bars)
    while can_ask and reading.questions and (answer := _ask(reading.questions[0])):
        flags += answer.flags
        keywords = with_flags(keywords, answer.flags)
        reading = read_aloud(inputs, keywords, plans=True, has_bars=has_bars)
    if reading.questions:
        print_questions(reading, inputs, keywords, [*arguments.words, *flags])
    elif flags:
        say(f"To skip these questions next time, add: {command_line(flags)}")
    return reading


def print_questions(
    reading: Reading, inputs: Sequence[Input], keywords: Mapping[str, Any], words: Sequence[str]
) -> None:
    """Print every question, and one whole command that takes the first answers."""
    for question in reading.questions:
        say(f"{question.place}: {question.text}")
        for answer in question.answers:
            say(f"  {answer.label}    {command_line(answer.flags)}")
    say("To take the first answers, run:")
    say(f"  {command_line(['cuttingstock', *words, *_first_flags(reading, inputs, keywords)])}")


def _first_flags(
    reading: Reading, inputs: Sequence[Input], keywords: Mapping[str, Any]
) -> list[str]:
    flags: list[str] = []
    for _ in range(MOST_ROUNDS):
        flags += [flag for question in reading.questions for flag in question.answers[0].flags]
        try:
            reading = read_inputs(inputs, with_flags(keywords, flags), needs_stock=False)
        except OrderError:
            break  # the command will say what else is wrong
        if not reading.questions:
            break
    return flags


def _ask(question: Question) -> Answer | None:
    """Return the chosen answer, or None if the user would rather stop."""
    say(f"{question.place}: {question.text}")
    choices = {str(number): answer for number, answer in enumerate(question.answers, 1)}
    for number, answer in choices.items():
        say(f"  {number}. {answer.label}")
    # Enter must not drop a piece, which is what a question with only one answer offers.
    default = "1" if len(choices) > 1 else "q"
    while True:
        print(f"Number, or q to stop [{default}]: ", end="", file=sys.stderr, flush=True)
        line = sys.stdin.readline()
        reply = line.strip().lower() or default
        if not line or reply == "q":
            say("")
            return None
        if reply in choices:
            return choices[reply]
