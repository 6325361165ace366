"""Which column is the length: by header, by arithmetic, or by size."""

import math
import re
from itertools import pairwise

from cuttingstock.readers.notices import Topic
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.places.blocks import counted_materials, no_length
from cuttingstock.readers.tables.guessing.words.evidence import (
    DIAMETERS,
    LEAST_BARE_LENGTH,
    Evidence,
    figure,
    paired,
)
from cuttingstock.readers.tables.guessing.words.headers import (
    COUNT_ROLES,
    DIMENSION_ROLES,
    LENGTH_ROLES,
    heading,
    lone_unit,
)
from cuttingstock.readers.tables.guessing.words.lengths_in_text import length_inside
from cuttingstock.readers.tables.guessing.words.sections import is_material
from cuttingstock.readers.tables.guessing.words.vocabulary import mentions
from cuttingstock.values.lengths import INCHES_PER_FOOT, MILLIMETRES

_SURE_RATIO = 8  # lengths are typically at least this many times the counts beside them
_USUAL_COUNT = 30  # larger numbers could as well be short lengths
_SAME_LENGTH = 0.01  # a length that is given again in another unit is rounded
_OTHER_UNIT = re.compile(r"\b(?:yds?|yards?|km|dm|[uµ]m|mils?)\b", re.IGNORECASE)
_BARE = re.compile(r"[\d.,/ ]+")
_FRACTION = re.compile(r"\d\d?/(?:2|4|8|16|32|64)")
_LEG = re.compile(r"[ _(][A-F]\)?$")
_NO_LENGTHS_INSIDE = ("weight", "total_length", *COUNT_ROLES)
_HARDLY_LENGTHS = (
    "place",
    "job",
    "note",
    "size",
    "profile",
    "width",
    "height",
    "article",
    "member",
)
_MAYBE_LENGTHS = (None, "total", "total_length", "name", "description", "item", "type", "stock")


def find_length(table: Columns, *, stock: bool) -> list[int]:
    """Return the column of the length, or those of its feet, inches and fractions."""
    if columns := _feet_and_inches(table):
        return columns
    column = _announced_length(table, stock=stock)
    if column is None:
        column = _length_by_cells(table)
    if _OTHER_UNIT.search(table.block.header.text(column)):
        units = ", ".join(MILLIMETRES)
        raise table.block.error(f"{table.label(column)}: give the lengths in {units}")
    return [column]


def _feet_and_inches(table: Columns) -> list[int]:
    """Feet and inches must be parts of one length, and not each the whole of it."""
    headers = (table.block.header, *table.subheaders)

    def is_in(cells: Evidence, unit: str) -> bool:
        """Under "Width (in)" or "Flange (in)", they are not those of the length."""
        texts = list(filter(None, (row.text(cells.column) for row in headers)))
        is_plain = all(lone_unit(text) or heading(text).sure_role in LENGTH_ROLES for text in texts)
        return is_plain and any(heading(text).unit == unit for text in texts)

    for feet, inches in pairwise(table.evidence):
        is_split = feet.holds_counts and max(inches.values, default=0) < INCHES_PER_FOOT
        if is_split and is_in(feet, "ft") and is_in(inches, "in"):
            after = [
                e for e in table.evidence[inches.column + 1 :][:1] if e.column not in table.roles
            ]
            fractions = [each for each in after if each.shows(_FRACTION.fullmatch)]
            return [each.column for each in (feet, inches, *fractions)]
    return []


def _announced_length(table: Columns, *, stock: bool) -> int | None:
    """A raw length wins over a plain one, and that over a finished one."""
    for role in ("bar_length", *LENGTH_ROLES) if stock else LENGTH_ROLES:
        columns = table.having(role)
        if not any(table.evidence[column].texts for column in columns):
            worded = [c for c in table.having(role, sure=False) if table.evidence[c].is_dense]
            columns = [c for c in worded if _may_be_cut(table, c)] or columns
        if columns and (stock or role != "bar_length" or not _is_one_bar(table, columns[0])):
            return table.choose("length", _one_of_each(table, columns))
    sizes = [c for c, role in table.roles.items() if role in ("size", "profile")]
    dimensions = [c for c, role in table.roles.items() if role in DIMENSION_ROLES]
    header = table.block.header
    dimensions = [c for c in dimensions if stock or not mentions(header.text(c), "bought")]
    if len(dimensions) == 1 and table.roles[dimensions[0]] == "width":
        sizes = sizes or dimensions  # rolls of paper are cut by width
    sizes = [c for c in sizes if _holds_lengths(table.evidence[c])]
    rivals = [each for each in _candidates(table) if each.column not in sizes]
    if sizes and not any(each.says_lengths or each.typical >= LEAST_BARE_LENGTH for each in rivals):
        is_repeated = all(set(table.evidence[c].values) <= DIAMETERS for c in sizes)
        return None if is_repeated and rivals else table.choose("length", sizes)
    return None


def _is_one_bar(table: Columns, column: int) -> bool:
    """A "Stock length" that every row repeats is not that of the pieces."""
    cells = table.evidence[column]
    return cells.variety == 1 < len(cells.texts) and any(e.variety > 1 for e in _candidates(table))


def _may_be_cut(table: Columns, column: int) -> bool:
    """Beside a known length, "Length needed" may be a row's total, "Cut depth" is shorter, and
    "Length A" is one leg of a bent bar."""
    if _LEG.search(table.block.header.text(column)) and table.having("bar_length"):
        return False
    known = [table.evidence[c] for role in LENGTH_ROLES[:2] for c in table.having(role)]
    known = [each for each in known if each.is_numeric]
    if not known or table.roles[column] != "raw_length":
        return True
    pairs = paired(known[0], table.evidence[column])
    return all(own <= raw < 1.5 * own for own, raw in pairs)


def _holds_lengths(cells: Evidence) -> bool:
    return cells.is_numeric and not cells.shows(is_material)


def _one_of_each(table: Columns, columns: list[int]) -> list[int]:
    """Of columns that give the same lengths in different units, keep the one that says its own."""

    def millimetres(column: int) -> list[float]:
        unit = heading(table.block.header.text(column)).unit
        sizes = map(figure, table.evidence[column].cells)
        return [size.to_millimetres(unit) if size else 0 for size in sizes]

    first, *others = map(millimetres, columns)
    pairs = (pair for other in others for pair in zip(first, other, strict=True))
    return (
        columns[:1] if all(math.isclose(*pair, rel_tol=_SAME_LENGTH) for pair in pairs) else columns
    )


def _candidates(table: Columns, roles: tuple[str | None, ...] = _MAYBE_LENGTHS) -> list[Evidence]:
    counted = counted_materials(table.block.header)
    found = [
        each
        for each in table.unread
        if each.is_numeric
        and table.roles.get(each.column) in roles
        and not (each.says_counts or each.is_numbering or each.shows(is_material))
        and each.column not in counted
    ]
    return [each for each in found if each.column not in table.block.grid.hidden] or found


def _length_by_cells(table: Columns) -> int:
    numeric = _candidates(table)
    totals = {total.column for _, _, total in table.products}
    plain = [each for each in numeric if each.column not in totals] or numeric
    stated = [
        each
        for each in plain
        if each.says_lengths or heading(table.block.header.text(each.column)).unit
    ]
    large = [each for each in plain if each.typical >= LEAST_BARE_LENGTH]
    if not stated and not large and (inside := _with_lengths_inside(table)):
        inside.sort(key=lambda column: not mentions(table.block.header.text(column), "raw"))
        column = table.choose("length", inside)
        table.is_length_inside = not table.evidence[column].shows(_BARE.fullmatch)
        return column
    ranked = sorted(plain, key=lambda each: (each not in stated, -each.typical))
    if not ranked or not _is_surely_the_length(table, ranked, stated):
        ranked.sort(key=lambda each: each.is_serial and each not in stated)
        ranked += sorted(_candidates(table, _HARDLY_LENGTHS), key=lambda each: -each.typical)
        if not ranked:
            raise no_length(table.block)
        table.doubted.update(each.column for each in ranked)
        answers = [table.answer("length", each.column) for each in ranked]
        table.ask("Which column is the length?", answers, Topic.LENGTH_COLUMN)
    is_name = table.roles.get(ranked[0].column) in ("name", "description")
    table.is_length_inside = is_name and ranked[0].says_lengths
    return ranked[0].column


def _is_surely_the_length(table: Columns, ranked: list[Evidence], stated: list[Evidence]) -> bool:
    best, *others = ranked
    if table.roles.get(best.column) in ("total", "total_length", "item"):
        return False
    if stated:
        return len(stated) == 1 and all(e.typical < LEAST_BARE_LENGTH for e in others)
    rivals = (each.typical for each in _candidates(table, _HARDLY_LENGTHS) if not each.is_serial)
    if (
        best.holds_counts
        and best.typical < _USUAL_COUNT
        and max(rivals, default=0) >= LEAST_BARE_LENGTH
    ):
        return False
    if not others:
        return True
    if len(others) == 1 and others[0].holds_counts and not best.holds_counts:
        return True
    return best.typical >= _USUAL_COUNT and all(
        _SURE_RATIO * each.typical <= best.typical
        and each.typical <= _USUAL_COUNT
        and (each.holds_counts or best.typical >= LEAST_BARE_LENGTH)
        for each in others
    )


def has_lengths_inside(cells: Evidence) -> bool:
    return not cells.is_numeric and any(
        length_inside(text)[1] for text in cells.texts if length_inside(text)[0]
    )


def mark_other_sizes(table: Columns) -> None:
    """Beside the sawn size, the finished one has each length again, so it is no material."""
    for each in table.unread if table.is_length_inside else ():
        if table.roles.get(each.column) == "size" and each.shows(lambda t: all(length_inside(t))):
            table.roles[each.column] = "finished_length"


def _with_lengths_inside(table: Columns) -> list[int]:
    """The columns with the most cells that state a length."""
    counts = {
        each.column: sum(bool(length_inside(text)[0]) and not text.isdigit() for text in each.texts)
        for each in table.unread
        if not each.holds_counts and table.roles.get(each.column) not in _NO_LENGTHS_INSIDE
    }
    most = max(counts.values(), default=0)
    return [column for column, count in counts.items() if count == most > 0]
