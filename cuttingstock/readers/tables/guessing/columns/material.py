"""The columns that split an order into materials, whatever they are called."""

import re

from cuttingstock.readers.results import is_scattered
from cuttingstock.readers.spellings import spelling_key
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.harmless import is_idle, may_be_sizes
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.rows.materials import has_profile
from cuttingstock.readers.tables.guessing.words.evidence import DIAMETERS, Evidence, paired
from cuttingstock.readers.tables.guessing.words.headers import (
    DIMENSION_ROLES,
    LENGTH_ROLES,
    heading,
)
from cuttingstock.readers.tables.guessing.words.sections import is_material, is_rebar, section_in
from cuttingstock.readers.tables.guessing.words.vocabulary import means, mentions
from cuttingstock.values.lengths import MILLIMETRES

_SECTION = (("diameter",), ("raw_width", "width"), ("height",), ("raw_thickness", "thickness"))
_MATERIAL_ROLES = ("material", "profile", "grade", "variant", *DIMENSION_ROLES)
_MARK_ROLES = ("mark", "item", "item_number", "name", "description", "member")
_DERIVED_ROLES = (*LENGTH_ROLES, "total_length", "total", "weight", "figure", "cost", "angle")
_CODE = re.compile(r"(?=.*\d\d)[\w./#-]{3,}")
_ITEM_CODE = re.compile(r"[A-Z]{1,3}|\S*\d\S*")
_PRODUCT_SHARE = 1 / 4  # of the usual length; no section is so wide
_WIDEST_PROFILE = 400  # mm
_SMALLEST_SIZE = 3  # of rebar, in eighths; a column with less counts holes or floors
_MANY_LENGTHS = 8  # fewer may each have a section of their own
_LISTED_COLUMNS = 20
_MOST_VALUES = 200  # that are looked at, of one column


def find_material_columns(table: Columns) -> list[int]:
    """Set the columns that surely hold the material. Return those that do if their cells differ."""
    if "material" in table.picked:
        columns, found = table.picked["material"], []
    else:
        free = {each.column for each in table.evidence} - set(table.fields["length"])
        free -= {each.column for each in table.evidence if table.counted and each.is_numbering}
        free |= set(table.fields["length"]) if table.is_length_inside else set()
        columns = [c for role in table.layout.material for c in table.having(role) if c in free]
        table.section = [c for each in _SECTION for c in table.preferred("name", each) if c in free]
        found = [
            each.column
            for each in table.unread
            if each.column in free and each.column not in columns and _splits(table, each)
        ]
        found = _credible(table, columns, found)
    table.fields["material"] = list(
        dict.fromkeys([*columns, *table.picked.get("split", ()), *found])
    )
    return found


def _credible(table: Columns, sure: list[int], found: list[int]) -> list[int]:
    """Sizes and codes may be those of the product, such as a blind, and not of its bars."""
    named = [c for c in (*sure, *found) if _names_profiles(table, c)]
    if sizes := [c for c in (*table.section, *found) if _is_as_big_as_a_piece(table, c)]:
        table.section = [column for column in table.section if column not in sizes]
        table.roles |= dict.fromkeys(sizes, "place")
        if not named:
            _ask_if_section(table, sizes)
    for column in found if named else ():
        is_code = table.roles.get(column) == "article" and column in table.unsure
        if is_code and named != [column] and _cuts_across(table, column, named[0]):
            table.doubted.add(column)
            _ask(table, column, is_likely=False)
    return [column for column in found if column not in (*sizes, *table.doubted)]


def _is_as_big_as_a_piece(table: Columns, column: int) -> bool:
    cells, length = table.evidence[column], table.evidence[table.fields["length"][0]]
    if table.roles.get(column) not in DIMENSION_ROLES or not cells.is_numeric or cells.variety < 2:
        return False
    unit = heading(table.block.header.text(column)).unit
    size = min(each.to_millimetres(unit) for each in cells.figures)
    usual = length.typical * float(MILLIMETRES[table.unit or table.options.units or "mm"])
    return size > max(usual * _PRODUCT_SHARE, _WIDEST_PROFILE)


def _ask_if_section(table: Columns, columns: list[int]) -> None:
    table.doubted.update(columns)
    table.ask(
        f"The sizes in {' and '.join(map(table.title, columns))} are as big as the pieces. "
        "Are they those of the bars?",
        [
            table.answer("ignore", *columns, text="No, of the product"),
            table.answer("split", *columns, text="Yes, they are the material"),
        ],
    )


def _names_profiles(table: Columns, column: int) -> bool:
    cells = table.evidence[column]
    is_coded = cells.shows(lambda text: section_in(text) or _CODE.fullmatch(text))
    return table.roles.get(column) in ("material", "profile", "article") and is_coded


def _cuts_across(table: Columns, column: int, profile: int) -> bool:
    """Whether one value goes with several profiles, and one profile with several values."""
    pairs = set(zip(table.evidence[column].cells, table.evidence[profile].cells, strict=True))
    return len(pairs) > max(table.evidence[c].variety for c in (column, profile))


def drop_constant(table: Columns, columns: list[int], rows: list[Row], *, stock: bool) -> None:
    """A colour that all rows have would only keep pieces from matching their stock.

    It stays where there are several lists of pieces, since the next may be of another colour.
    """
    if stock or not table.options.several:
        same = [c for c in columns if len({spelling_key(t) for t in _values(rows, c)}) < 2]
        table.fields["material"] = [c for c in table.fields["material"] if c not in same]


def _values(rows: list[Row], column: int) -> list[str]:
    return list(dict.fromkeys(row.text(column) for row in rows))


def _splits(table: Columns, cells: Evidence) -> bool:
    role = table.roles.get(cells.column)
    if role in _MARK_ROLES or role in _DERIVED_ROLES or cells.column in table.doubted:
        return False
    if f"raw_{role}" in table.roles.values():
        return False  # the finished size of a piece is not that of its bar
    if role in _MATERIAL_ROLES:
        # "Finish" may be the finished length, and "Material needed" a sum.
        is_length = cells.is_numeric and not cells.repeats and cells.typical > max(DIAMETERS)
        return role in DIMENSION_ROLES or not is_length or cells.shows(is_material)
    if role == "article" and cells.repeats and not cells.shows(lambda t: means(t, "opening")):
        return True
    if role in ("stock", "size") and not cells.is_numeric and not cells.shows(_is_switch):
        return cells.column not in table.unsure or not is_idle(cells) or cells.shows(is_material)
    is_open = role in ("type", "size", "stock") or (role is None and cells.repeats)
    if is_open and cells.shows(is_rebar):
        return True
    if role in ("place", "job", "note", "part_number"):  # a "Flat", a "Box" or the year 2020
        is_told = not cells.is_numeric or all(map(section_in, cells.texts))
        return is_told and 2 * sum(map(_is_specific, cells.texts)) > len(cells.cells)
    return cells.shows(is_material)


def _is_specific(text: str) -> bool:
    return is_material(text) and bool(section_in(text) or mentions(text, "substance", "colour"))


def _is_switch(text: str) -> bool:
    return means(text, "yes") or means(text, "no")


def check_unread(table: Columns, rows: list[Row], materials: list[str]) -> None:
    """Ask about a column that may be a material, and note any other that differs within one."""
    noted = []
    guessed = [table.evidence[c] for c in table.fields.get("name", ())]
    for cells in (*table.unread, *guessed):
        column, role = cells.column, table.roles.get(cells.column)
        if role in _DERIVED_ROLES or column == table.unit_column or cells.is_numbering:
            continue
        is_coded = cells in guessed and not has_profile(table) and may_be_sizes(cells)
        is_coded = is_coded or (cells in guessed and _is_shared_code(table, cells))
        if cells in guessed and role not in (None, "bar_number", "part_number") and not is_coded:
            continue
        is_settled = any(column in each for each in table.picked.values())
        if is_settled or column in table.doubted or not _differs(rows, materials, column):
            continue
        likely = is_coded or _is_likely_material(table, cells, is_name=cells in guessed)
        if likely is not None and "material" not in table.picked:
            _ask(table, column, is_likely=likely)
        elif cells not in guessed and not any(cells is each[2] for each in table.products):
            noted.append(column)
    ignored = table.picked.get("ignore", ())
    noted += [column for column in ignored if _differs(rows, materials, column)]
    if noted:
        labels = ", ".join(map(table.label, noted[:_LISTED_COLUMNS]))
        table.options.findings.note(
            f"{table.block.grid.source}: pieces may share a bar though they differ in {labels}."
        )


def _is_shared_code(table: Columns, names: Evidence) -> bool:
    """An item's number that keeps coming back with other lengths is that of what it is cut from."""
    if table.roles.get(names.column) not in ("item", "item_number") or has_profile(table):
        return False
    lengths = table.evidence[table.fields["length"][0]].cells
    pieces = {pair for pair in zip(names.cells, lengths, strict=True) if all(pair)}
    is_article = table.roles[names.column] == "item_number" and names.shows(_CODE.fullmatch)
    least = names.variety + 1 if is_article else 2 * names.variety
    return names.shows(_ITEM_CODE.fullmatch) and len(pieces) >= least


def ask_if_scattered(table: Columns, materials: list[str]) -> None:
    """If nearly every piece has a material of its own, one of its columns may be a name."""
    if "material" in table.picked or not is_scattered(len(set(materials)), len(materials)):
        return
    columns = [
        cells.column
        for cells in (table.evidence[column] for column in table.fields["material"])
        if is_scattered(cells.variety, len(cells.texts))
        and not (table.roles.get(cells.column) == "profile" or cells.shows(is_material))
        and cells.column not in table.picked.get("split", ())
    ]
    if columns:
        _ask(table, *columns, is_likely=False)


def _differs(rows: list[Row], materials: list[str], column: int) -> bool:
    first: dict[str, str] = {}
    return any(
        first.setdefault(material, text := row.text(column)) != text
        for row, material in zip(rows, materials, strict=True)
    )


def _is_likely_material(table: Columns, cells: Evidence, *, is_name: bool) -> bool | None:
    """Return None if the column leaves no real doubt, and else which answer is the likelier."""
    role = table.roles.get(cells.column)
    if role in ("article", "bar_number", "part_number", "size"):
        is_shared = cells.repeats or role in ("article", "size")
        return True if is_shared and not (has_profile(table) or is_idle(cells)) else None
    if role not in (None, "type", "stock") or cells.shows(_is_switch) or is_idle(cells):
        return None
    is_foreign = table.fields["length"][0] not in table.roles
    is_unmarked = is_foreign or not table.block.header.text(cells.column)
    if has_profile(table) and not is_unmarked:
        return None
    if cells.is_numeric:
        if not cells.is_dense or any(cells is total for _, _, total in table.products):
            return None
        if set(cells.values) <= DIAMETERS:
            return True
        if role is not None or not cells.repeats or _follows_length(table, cells):
            return None
        if not cells.holds_counts:
            return True  # such as 33.7 and 42.4, or 1/2 and 3/4
        return False if is_unmarked or min(cells.values) >= _SMALLEST_SIZE else None
    if (
        cells.shows(is_rebar)
        or may_be_sizes(cells)
        or (cells.shows(_CODE.fullmatch) and cells.repeats)
    ):
        return True
    distinct = len(set(cells.texts[:_MOST_VALUES]))
    is_few = 2 * distinct <= len(cells.texts) if is_name else cells.repeats
    is_told = bool(table.fields.get("material")) and not is_unmarked
    if role is None and is_few and not is_told and not all(t[0] == "=" for t in cells.texts):
        return is_unmarked and not is_name and not table.fields.get("material")
    return None


def _follows_length(table: Columns, cells: Evidence) -> bool:
    """Whether each of many lengths has a figure of its own, as it has a weight."""
    lengths = table.evidence[table.fields["length"][0]]
    pairs = set(paired(lengths, cells))
    return len(pairs) == lengths.variety == cells.variety >= _MANY_LENGTHS


def _ask(table: Columns, *columns: int, is_likely: bool) -> None:
    role = "name" if table.fields.get("name") == list(columns) else "ignore"
    answers = [
        table.answer("split", *columns, text="No, it is part of the material"),
        table.answer(role, *columns, text="Yes, they may"),
    ]
    table.ask(
        f"May pieces that differ in {' or '.join(map(table.title, columns))} share a bar? "
        f"{'The first' if columns[1:] else 'It'} holds {table.examples(columns[0])}.",
        answers if is_likely else answers[::-1],
    )
