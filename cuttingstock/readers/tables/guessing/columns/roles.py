"""The role of each column of a table, from its header, its cells and `--column`."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from cuttingstock.errors import quoted, suggestion
from cuttingstock.readers.notices import Topic
from cuttingstock.readers.options import ADDING_FIELDS, TableOptions
from cuttingstock.readers.reading import Answer, column_letter
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.harmless import holds_dates, may_be_sizes
from cuttingstock.readers.tables.guessing.columns.layouts import (
    LAYOUTS,
    PROFILE,
    Layout,
    is_rack_header,
)
from cuttingstock.readers.tables.guessing.places.blocks import (
    LISTED_HEADERS,
    SEARCHED_ROWS,
    Block,
    by_letter,
    no_length,
    titled,
)
from cuttingstock.readers.tables.guessing.words.evidence import (
    Evidence,
    figure,
    products,
    without_aside,
)
from cuttingstock.readers.tables.guessing.words.headers import (
    COUNT_ROLES,
    DIMENSION_ROLES,
    LENGTH_ROLES,
    heading,
    labelled_material,
    lone_unit,
    noted_unit,
    without_unit,
)
from cuttingstock.readers.tables.guessing.words.lengths_in_text import length_inside
from cuttingstock.readers.tables.guessing.words.sections import (
    SIZE,
    is_grade,
    is_material,
    section_in,
)
from cuttingstock.readers.tables.guessing.words.vocabulary import (
    means,
    mentions,
    roles_by_stem,
    simplified,
)

FIGURE_ROLES = (*LENGTH_ROLES, *COUNT_ROLES, *DIMENSION_ROLES, "total_length", "weight", "figure")

_NAME_ROLES = ("name", "mark", "description", "item", "item_number", "part_number")
_JOINTS = dict.fromkeys(("length", "material", *ADDING_FIELDS), "+") | {"quantity": ",*"}
_OF_BARS = {"profile", "material"}
_FIRST_ROWS = 150  # with the next, enough to tell what a column holds
_SPREAD_ROWS = 50
_LEAST_NUMBERED_COLUMNS = 4
# As in "L, W, T" and "L, B, H". Beside a column A, letters are the legs of a bent bar instead.
_SECTION_LETTERS = {"w": "width", "b": "width", "h": "height", "t": "thickness", "d": "thickness"}
_FIRST_LEG = "a"
_OPENING_SIZE = re.compile(rf"{SIZE}\s", re.I)  # as in "20 mm nominal"


@dataclass
class Columns:
    """A table, and the columns of each field: a material may have several, as may a quantity
    that is a product. `section` lists the dimensions that are part of the material, and `counted`
    the material of each column of quantities, where each has its own.

    `roles` is what each header announces, where its cells agree; those in `unsure` rest on only
    some of its words. `picked` is what `--column` says.
    """

    block: Block
    options: TableOptions
    body: list[Row]
    subheaders: list[Row] = field(default_factory=list)
    roles: dict[int, str] = field(default_factory=dict)
    unsure: set[int] = field(default_factory=set)
    picked: dict[str, list[int]] = field(default_factory=dict)
    layout: Layout = LAYOUTS[-1]
    fields: dict[str, list[int]] = field(default_factory=dict)
    section: list[int] = field(default_factory=list)
    counted: dict[int, str] = field(default_factory=dict)
    doubted: set[int] = field(default_factory=set)
    unit: str | None = None
    is_length_inside: bool = False
    has_counts_in_names: bool = False

    @cached_property
    def evidence(self) -> list[Evidence]:
        rest = self.body[_FIRST_ROWS:]
        rows = self.body[:_FIRST_ROWS] + rest[:: len(rest) // _SPREAD_ROWS + 1]
        header = self.block.header.filled
        rows = [r for r in rows if r.filled != header and not any(map(_is_total, r.filled[:2]))]
        rows = [row for row in rows if not labelled_material(row)]
        rows = [row for row in rows if len(row.filled) > 1 or figure(row.filled[0])] or rows
        width = max(len(row.cells) for row in (self.block.header, *self.body))
        return [Evidence(column, [row.text(column) for row in rows]) for column in range(width)]

    @cached_property
    def products(self) -> list[tuple[Evidence, Evidence, Evidence]]:
        return list(products(self.evidence))

    @cached_property
    def is_rack(self) -> bool:
        return is_rack_header(self.block.header.cells)

    def first(self, name: str) -> int | None:
        return next(iter(self.fields.get(name, ())), None)

    def having(self, role: str, *, sure: bool = True) -> list[int]:
        """The columns with a role; unless `sure`, those whose header only has its words."""
        return [c for c, each in self.roles.items() if each == role and (c in self.unsure) != sure]

    def label(self, column: int) -> str:
        text = self.block.header.text(column)
        return quoted(" ".join(text.split())) if text else f"column {column_letter(column)}"

    def length_text(self, row: Row) -> str:
        column, *inches = self.fields["length"]
        text = row.text(column)
        if inches and any(map(row.text, self.fields["length"])):
            return f"{text or 0}' {' '.join(map(row.text, inches)).strip() or 0}\""
        return length_inside(text)[0] if self.is_length_inside else without_aside(text)

    def text(self, row: Row, column: int) -> str:
        """A cell as a label: without the length, if that stands inside it."""
        is_shared = self.is_length_inside and column == self.fields["length"][0]
        return length_inside(row.text(column))[1] if is_shared else row.text(column)

    @cached_property
    def unit_column(self) -> int | None:
        """The column that gives each row's unit, if it has any units of length."""
        for column in (*self.having("unit"), *self.having("unit", sure=False)):
            if any(map(lone_unit, self.evidence[column].texts)):
                return column
        picked = [column for columns in self.picked.values() for column in columns]
        beside = self.fields["length"][0] + 1
        for each in self.evidence:
            is_unmarked = each.column not in (*self.roles, *picked) and each.shows(lone_unit)
            is_unmarked = is_unmarked and all(
                lone_unit(t) or t[1:] or t.islower() for t in each.texts
            )
            if is_unmarked and (each.column == beside or "mm" in each.texts):
                return each.column
        return None

    @property
    def unread(self) -> list[Evidence]:
        read = {c for each in (*self.fields.values(), *self.picked.values()) for c in each}
        read |= set(self.section)
        return [each for each in self.evidence if each.column not in read and each.texts]

    def letter(self, column: int) -> str:
        """Name a column for `--column`, so that it cannot be taken for a header."""
        letter = column_letter(column)
        return f"@{letter}" if len(letter) > 1 or titled(self.block.header, letter) else letter

    def title(self, column: int) -> str:
        has_header = bool(self.block.header.text(column))
        letter = column_letter(column)
        return f"{self.label(column)} ({letter})" if has_header else f"Column {letter}"

    def examples(self, column: int) -> str:
        texts = list(dict.fromkeys(self.evidence[column].texts))
        return ", ".join(map(quoted, texts[:3])) + (", ..." if len(texts) > 3 else "")

    def answer(self, name: str, *columns: int, text: str = "") -> Answer:
        values = (f"{name}={self.letter(column)}" for column in columns)
        return self.options.answer(text or self.title(columns[0]), "columns", *values)

    def ask(self, text: str, answers: list[Answer], topic: Topic = Topic.OTHER) -> None:
        self.options.findings.ask(self.block.place, text, answers, topic)

    def choose(self, name: str, columns: list[int]) -> int:
        """Return the first of some columns, and ask which is meant if they differ."""
        columns = [c for c in columns if any(row.text(c) for row in self.body)] or columns
        if any(row.text(c) != row.text(columns[0]) for c in columns[1:] for row in self.body):
            self.doubted.update(columns)
            self.ask(f"Which column is the {name}?", [self.answer(name, c) for c in columns])
        return columns[0]

    def preferred(self, name: str, choices: tuple[str, ...]) -> list[int]:
        """Return the column of the first role that the table has, or the columns of a product."""
        for choice in choices:
            factors = [self.having(role) for role in choice.split("*")]
            if all(factors):
                return [each[0] if name == "name" else self.choose(name, each) for each in factors]
        return []


def describe_columns(block: Block, options: TableOptions, names: tuple[str, ...]) -> Columns:
    """Give each column the role that its header announces and its cells bear out."""
    table = Columns(block, options, list(block.body))
    while table.body and _is_subheader(table.body[0], block.header, table):
        table.subheaders.append(table.body.pop(0))
    for name, text in options.columns.items():
        if name in (*names, *ADDING_FIELDS):
            table.picked[name] = _pick(table, name, text)
    taken = {column for columns in table.picked.values() for column in columns}
    for cells in table.evidence:
        if cells.column not in taken:
            _assign_role(table, cells)
    _drop_hidden(table)
    table.layout = next(each for each in LAYOUTS if _fits(table, each))
    return table


def _drop_hidden(table: Columns) -> None:
    """A hidden column loses its role to a visible one of the same kind."""
    hidden = table.block.grid.hidden
    for kind in (LENGTH_ROLES, COUNT_ROLES, _NAME_ROLES, ("cost",)):
        columns = {column for column, role in table.roles.items() if role in kind}
        if any(table.evidence[column].texts for column in columns - hidden):
            table.roles |= dict.fromkeys(columns & hidden, "figure")


def find_unit(table: Columns) -> str | None:
    """Take the unit of bare lengths from a flag, the header, a row of units or a note."""
    column, block = table.fields["length"][0], table.block
    below = next(filter(None, (lone_unit(row.text(column)) for row in table.subheaders)), None)
    last_rows = reversed(table.body[-SEARCHED_ROWS:])
    footnotes = takewhile(lambda row: not row.text(column)[:1].isdigit(), last_rows)
    notes = [*reversed(block.titles), *(row for row in footnotes if len(row.filled) == 1)]
    own = "in" if table.fields["length"][1:] else heading(block.header.text(column)).unit
    return table.options.value("list_units") or own or below or noted_unit(notes)


def _is_total(text: str) -> bool:
    return not text.isdigit() and means(text, "total")


def _is_subheader(row: Row, header: Row, table: Columns) -> bool:
    """Whether a row is the header merged down, a row of units, or the columns' own numbers."""
    if not header.number:
        return False
    filled = row.filled
    numbers = [str(number + 1) for number in range(len(filled))]
    if len(filled) >= _LEAST_NUMBERED_COLUMNS and filled == numbers:
        return True
    merged = table.block.grid.merged
    is_merged = any((row.number, column) in merged for column in range(len(header.cells)))
    return (is_merged or any(map(lone_unit, filled))) and not any(map(figure, filled))


def _pick(table: Columns, name: str, text: str) -> list[int]:
    """Return the columns that `--column name=text` means. Empty text means none."""
    header = table.block.header
    if not text.strip():
        return []
    joint = next((sign for sign in _JOINTS.get(name, "") if sign in text), None)
    if joint and not titled(header, text):
        return [column for part in text.split(joint) for column in _pick(table, name, part)]
    columns = titled(header, text) or [c for c in by_letter(text) if c < len(table.evidence)]
    if len(columns) > 1:
        letters = " or ".join(map(table.letter, columns))
        raise table.block.error(f"{name}: {quoted(text)} could be {letters}; give a letter")
    if not columns and name == "length" and not header.cells:
        raise no_length(table.block, text)
    if not columns:
        advice = suggestion(text, header.filled[:LISTED_HEADERS] or ["A", "B", "C"])
        raise table.block.error(f"{name}: there is no column {quoted(text)}; {advice}")
    return columns


def _assign_role(table: Columns, cells: Evidence) -> None:
    header = table.block.header
    text = header.text(cells.column)
    role, sure = heading(text).role, heading(text).sure
    if letter := _SECTION_LETTERS.get(without_unit(text)):
        is_bent = _FIRST_LEG in map(without_unit, header.cells)
        role, sure = "figure" if is_bent else letter, True
    elif (
        role in (None, "type")
        and not cells.is_numeric
        and (stems := roles_by_stem(text) & _OF_BARS)
    ):
        role, sure = min(stems), False
    elif role in _NAME_ROLES and cells.repeats and all(map(is_grade, cells.texts)):
        role = "grade"  # in Russian, one word is both that and the mark
    elif role == "idle":  # unless the cells say otherwise, as "Frame: T50" does
        role = None if may_be_sizes(cells) or (not sure and cells.shows(is_material)) else "place"
    elif not sure and role in ("variant", "grade", "material", "article") and holds_dates(cells):
        role = "place"  # "Finish date"
    elif role == "nombre":  # a name in Spanish and a count in French
        has_count = any(heading(other).role == "quantity" for other in header.cells)
        role = "quantity" if cells.is_numeric and not has_count else "name"
    elif role == "item" and not sure and not cells.is_numeric and cells.shows(is_material):
        role = "material"  # a word for "number" is weak evidence
    elif role in ("type", "stock", "size") and sure and _shows_profiles(cells):
        role = "profile"
    elif not sure and role in FIGURE_ROLES and cells.texts and not cells.is_numeric:
        is_qualified = role in DIMENSION_ROLES and cells.shows(_OPENING_SIZE.match)
        role = role if is_qualified else None
    elif role == "loose_quantity" and cells.texts and not cells.figures:
        role = "name"  # "Pieces"
    if role:
        table.roles[cells.column] = role
        table.unsure.update(() if sure else [cells.column])


def _shows_profiles(cells: Evidence) -> bool:
    return cells.shows(
        lambda text: PROFILE.match(simplified(text)) or (section_in(text) and is_material(text))
    )


def _fits(table: Columns, layout: Layout) -> bool:
    if not all(map(table.having, layout.needs)) or any(map(table.having, layout.lacks)):
        return False
    if layout.shows is None:
        return True
    role, pattern = layout.shows
    cells = table.evidence[table.having(role)[0]]
    if pattern is PROFILE:
        # Plates and bolts are listed among the profiles, so they count for neither side.
        bars = [text for text in cells.texts if not mentions(text, "plate", "hardware")]
        return _shows_profiles(cells) or _shows_profiles(Evidence(cells.column, bars))
    return cells.shows(lambda text: pattern.match(simplified(text)))
