"""The tables of a Markdown text, each with the headings that it stands under."""

import re
from collections.abc import Iterator

from cuttingstock.errors import OrderError
from cuttingstock.readers.tables.grids.grid import Grid, Row, filled_rows
from cuttingstock.readers.tables.guessing.words.headers import noted_unit
from cuttingstock.values.limits import MAX_NAME_LENGTH, MAX_TABLE_CELLS

_RULE = re.compile(r"^(?=[^\n|]*+\|)(?=[^\n-]*+-)[ \t|:-]++$", re.MULTILINE)
_BAR = re.compile(r"(?<!\\)\|")
_HEADING = re.compile(r"(#{1,6}) +(.*)|(\*\*[^*]+\*\*:?|[^|.]{1,80}:)")
_LINK = re.compile(r"!?\[([^\[\]]*)\]\([^()]*\)")
# One star between figures is a sign for times, as in 40*40*3.
_EMPHASIS = re.compile(r"\*\*|`|(?<!\w)__|__(?!\w)|(?<![\w*])\*(?=\S)|(?<=\S)\*(?![\w*])")
_STRUCK = re.compile(r"^ *+~~([^~]*+)~~ *+$")
_BREAK = re.compile(r"<br ?/?>|&nbsp;", re.IGNORECASE)
_SYMBOL = re.compile(r"\$?\\([Pp]hi|varphi|varnothing|times)\b\$?")  # as LaTeX writes them
_FORMULA = re.compile(r"\$([^$\\]*\\[^$]*)\$")  # without a command, the signs may be prices
_UPRIGHT = re.compile(r"\\(?:text|mathrm)\{([^{}]*)\}|\\[,; ]")
CAPTION_LEVEL = 7  # a heading without #, such as a bold line, is below all that have one


def has_table(text: str) -> bool:
    return _RULE.search(text) is not None


def plain(text: str) -> str:
    """Take the markup out of a cell or a line."""
    text = text[: MAX_NAME_LENGTH + 1]
    if re.search(r"[*`_\[<&\\]", text):
        text = _FORMULA.sub(lambda formula: _UPRIGHT.sub(r"\1", formula[1]), text)
        text = _SYMBOL.sub(lambda symbol: "×" if symbol[1] == "times" else "Ø", text)
        text = _EMPHASIS.sub("", _BREAK.sub(" ", _LINK.sub(r"\1", text)))
        text = re.sub(r"""\\([|*_#"'-])""", r"\1", text)
    return text.strip()


def parse_markdown(text: str, source: str) -> Iterator[Grid]:
    if text.count("|") + text.count("\n") > MAX_TABLE_CELLS:
        raise OrderError(f"{source}: is over the limit of {MAX_TABLE_CELLS:,} cells; split it")
    headings: dict[int, Row] = {}
    notes: list[Row] = []
    lines: list[tuple[int, str]] = []
    for number, line in enumerate([*map(str.strip, text.split("\n")), ""], 1):
        if "|" in line:
            lines.append((number, line))
            continue
        if any(_RULE.match(each) for _, each in lines[1:2]):
            rows = (Row(n, _cells(each)) for n, each in lines if not _RULE.match(each))
            above = tuple(sorted([*headings.values(), *notes]))
            struck = frozenset(_struck(lines))
            yield Grid(source, filled_rows(rows, source), "|", headings=above, struck=struck)
        lines = []
        if heading := _HEADING.fullmatch(line):
            level = len(heading[1]) if heading[1] else CAPTION_LEVEL
            headings = {above: row for above, row in headings.items() if above < level}
            headings[level] = Row(number, [plain(heading[2] or heading[3] or "") or line])
        elif noted_unit([note := Row(number, [plain(line)])]):
            notes = [note]


def _written(line: str) -> list[str]:
    return _BAR.split(line.removeprefix("|").removesuffix("|"))


def _cells(line: str) -> list[str]:
    return [plain(_STRUCK.sub(r"\1", cell)) for cell in _written(line)]


def _struck(lines: list[tuple[int, str]]) -> Iterator[tuple[int, int]]:
    for number, line in lines:
        for column, cell in enumerate(_written(line) if "~~" in line else ()):
            if _STRUCK.match(cell):
                yield number, column
