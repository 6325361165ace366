"""Lines as people type them, among headings and remarks, as a grid."""

import re

from cuttingstock.readers.tables.grids.grid import Grid, Row, filled_rows
from cuttingstock.readers.tables.grids.markdown import plain
from cuttingstock.readers.tables.grids.outline import BULLET, find_outline
from cuttingstock.readers.tables.grids.typed_line import TypedPiece, has_count, parse_line
from cuttingstock.readers.tables.guessing.words.evidence import LEAST_BARE_LENGTH, figure
from cuttingstock.readers.tables.guessing.words.lengths_in_text import LENGTH
from cuttingstock.readers.tables.guessing.words.sections import other_goods, section_in
from cuttingstock.readers.tables.guessing.words.vocabulary import means
from cuttingstock.values.limits import MAX_TABLE_ROWS

_HEADER = Row(0, ["name", "length", "quantity"])
_WITHOUT_LENGTH = re.compile(r"(\d+) ?[x×] (?=.*[^\W\d_]{3})([^\W\d].*)")  # "4x stepper motor"
_BARE_PAIR = re.compile(r"[\d.,]+ +[\d.,]+")
_LABEL_END = re.compile(r" ?[:=] ?| (?=\d)")


def parse_typed(text: str, source: str, *, among_prose: bool) -> Grid | None:
    """Return the lines as a grid, or None unless most of those with figures are such lines."""
    texts = text.split("\n", 2 * MAX_TABLE_ROWS)
    found: list[tuple[int, str, list[TypedPiece]]] = []
    bought, strays = find_outline(texts)
    remarks = set(bought)
    for number, raw in enumerate(map(str.strip, texts), 1):
        is_item = BULLET.match(raw) is not None or raw[:1].isdigit()
        if (line := plain(BULLET.sub("", raw))) and (is_item or not among_prose):
            if line[0].isalpha() and _is_no_piece(line):
                remarks.add(number)
            is_piece = not raw.startswith("#") and number not in remarks
            found.append((number, line, parse_line(line) if is_piece else []))
    parsed = [each for _, _, each in found if each]
    with_figures = sum(any(map(str.isdigit, line)) for n, line, _ in found if n not in remarks)
    if not parsed or (2 * len(parsed) < with_figures and not among_prose):
        return None
    is_sure = all(piece.is_sure for each in parsed for piece in each)
    first = next(number for number, _, each in found if each)
    below = [line for number, line, each in found if each and number > first]
    are_pairs = len(below) > 1 and all(map(_BARE_PAIR.fullmatch, below))
    rows = []
    for number, line, each in found:
        if number in remarks:
            rows.append(Row(number, [line]))
        elif are_pairs and (line.isdecimal() or (_BARE_PAIR.fullmatch(line) and not is_sure)):
            # The columns must tell which is the length. A lone number may be that of the bars.
            rows.append(Row(number, ["", *line.split()]))
        elif each:
            rows += (Row(number, [p.name, p.length, p.quantity]) for p in each)
        elif counted := _WITHOUT_LENGTH.fullmatch(line):
            rows.append(Row(number, [counted[2], "-" if among_prose else "", counted[1]]))
        elif texts[number - 1].lstrip()[0] != "#" and line[-1] != ":" and _may_be_piece(line):
            rows.append(Row(number, [line, "", "1"]))  # to be asked about
        elif number < first or among_prose or section_in(line) or not re.search(r"\d", line):
            rows.append(Row(number, [line]))
        else:
            rows.append(Row(number, ["", line, "1"]))  # to be refused as a length, not passed over
    header = _HEADER if is_sure else Row(0, [])
    rows = filled_rows(rows, source)
    return Grid(source, rows, "\n", header=header, not_for_cutting=bought, strays=strays)


def _is_no_piece(line: str) -> bool:
    """Whether the figures are those of the saw, the whole job or a step of the work."""
    label, *value = _LABEL_END.split(line, maxsplit=1)
    if value and (means(label, "setting") or means(label, "total")):
        return True
    if value and means(label, "extent"):
        return not has_count(value[0].strip())
    return means(line.partition(" ")[0], "instruction")


def _may_be_piece(line: str) -> bool:
    """Whether a line that is not understood has a bar's section and a bar's length."""
    sizes = filter(None, map(figure, re.findall(LENGTH, line, re.IGNORECASE)))
    is_long = any(size.millimetres >= LEAST_BARE_LENGTH for size in sizes)
    return is_long and bool(section_in(line)) and not other_goods(line)
