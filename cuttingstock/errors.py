"""The errors that callers may catch, and the wording that they share."""

import re
import shlex
import sys
from collections.abc import Iterable

FieldPath = tuple[str | int, ...]

_LONGEST_QUOTE = 60  # keeps a message on about one line, whatever the file holds
_ROW_NOUNS = {"pieces": "piece", "stock": "stock"}
_BARE_ON_WINDOWS = re.compile(r"[\w./\\:=+-][\w./\\:=+@#-]*")


class OrderError(ValueError):
    """Bad input. The message is one line: the place, the cause and what to change."""


class PlanError(ValueError):
    """A plan that cannot be cut as written, or that claims something untrue."""


class ShopError(Exception):
    """A shop that cannot be used, or refuses a change. It is then as it was."""


class FieldError(OrderError):
    """A bad value at `path`, such as ("pieces", 2, "length"). A reader adds the file and line."""

    def __init__(self, reason: str, path: FieldPath = ()) -> None:
        super().__init__(reason, path)
        self.reason = reason
        self.path = path

    def under(self, *parents: str | int) -> "FieldError":
        """Return the same error as seen from further out."""
        return FieldError(self.reason, (*parents, *self.path))

    def __str__(self) -> str:
        steps = [excerpt(str(step)) for step in self.path]
        if len(steps) > 1 and isinstance(row := self.path[1], int):
            steps[:2] = [f"{_ROW_NOUNS.get(steps[0], steps[0])} {row + 1}"]
        return f"{', '.join(steps)}: {self.reason}" if steps else self.reason


def one_line(text: str) -> str:
    """Spell out line breaks and control characters."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def excerpt(text: str) -> str:
    """Shorten a user's text for a message."""
    return one_line(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def quoted(value: object) -> str:
    """Show a user's text in a message; of anything else, say what kind of thing it is."""
    if isinstance(value, str):
        return f'"{excerpt(value)}"'
    if isinstance(value, bool | float):
        return str(value).lower()
    if value is None:
        return "an empty value"
    kinds = {dict: "a mapping", list: "a list", int: "a whole number"}
    known = (name for kind, name in kinds.items() if isinstance(value, kind))
    return next(known, f"a value of type {type(value).__name__}")


def suggestion(word: str, known: Iterable[str]) -> str:
    """Name the known word that is nearest to a wrong one, or else all of them."""
    import difflib  # only errors pay for it

    choices = list(known)
    nearest = difflib.get_close_matches(word[:_LONGEST_QUOTE].lower(), choices, n=1, cutoff=0.5)
    if nearest:
        return f"did you mean {quoted(nearest[0])}?"
    return "use one of " + ", ".join(map(excerpt, choices))


def command_line(words: Iterable[str]) -> str:
    """Join words so that they can be pasted into this system's shell."""
    if sys.platform == "win32":
        return " ".join(map(_windows_word, words))
    return shlex.join(words)


def _windows_word(word: str) -> str:
    """cmd.exe knows no single quotes, and no backslash that escapes a double one."""
    if _BARE_ON_WINDOWS.fullmatch(word):
        return word
    escaped = re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""')
    return f'"{escaped}"'
