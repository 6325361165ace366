"""Which pieces may share a bar.

Keeping rows apart costs a little material, while mixing sections gives a plan that cannot be cut.
So whatever shows a section, a grade or a colour splits the order, and a real doubt is asked.
"""

import re
from fractions import Fraction

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.spellings import spelling_key
from cuttingstock.readers.tables.cells import CellReader
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.layouts import PROFILE
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.rows.selection import Selection
from cuttingstock.readers.tables.guessing.words.evidence import Evidence, figure, is_nothing, mostly
from cuttingstock.readers.tables.guessing.words.headers import heading, labelled_material
from cuttingstock.readers.tables.guessing.words.lengths_in_text import narrow_size, without_size
from cuttingstock.readers.tables.guessing.words.sections import is_material, is_rebar, section_in
from cuttingstock.readers.tables.guessing.words.vocabulary import (
    LONGEST_LABEL,
    meanings,
    means,
    mentions,
    simplified,
)
from cuttingstock.values.lengths import IMPERIAL, convert, format_length

_SAMPLE_ROWS = 200
_LISTED_MATERIALS = 5
_WORDY_ROLES = (None, "description", "note", "type", "stock", "size", "member", "article")
_ASIDE = re.compile(r"\([^()]*\)")
_BEFORE_REMARK = re.compile(r"[ ,;(–—-]+")
_DITTOS = ('"', "〃", "”", "''", "ditto", "dito", "idem", "same", "同上", "то же")


def read_materials(
    table: Columns, selection: Selection, cells: CellReader, assumed: str, *, stock: bool
) -> list[str]:
    """Return the material of each row that is kept. Dimensions without a unit are `assumed`."""
    rows, columns = selection.kept, table.fields.get("material", [])
    if table.is_rack and len(columns) == 1:
        return [cells.label(row, columns[0], exact=True) for row in rows]
    texts = {c: [_label(table, cells, row, c) for row in rows] for c in (*columns, *table.section)}
    if not stock:
        for column in columns:
            texts[column] = _without_handling(texts[column])
            if _repeats_length(table, column):
                texts[column] = list(map(without_size, texts[column], map(table.length_text, rows)))
        _settle_blanks(table, rows, texts)
    parts = [texts[column] for column in columns]
    if table.section:
        parts.append(_sizes(table, rows, texts, cells, assumed))
    if not stock and "material" not in table.picked:
        parts = _with_unlisted_sections(table, selection, parts)
    if not parts:
        return [""] * len(rows)
    return [" ".join(" ".join(each).split()) for each in zip(*parts, strict=True)]


def has_profile(table: Columns) -> bool:
    """Whether some column of the material gives the section, and not only the substance."""
    return bool(table.section or table.counted) or any(
        table.roles.get(column) in ("profile", "article", "diameter")
        or table.evidence[column].shows(lambda text: section_in(text) or is_rebar(text))
        for column in table.fields.get("material", ())
    )


def _without_handling(materials: list[str]) -> list[str]:
    """Beside "RHS 80x40", "RHS 80x40 on edge" is the same bar. Any other remark may be a finish."""
    spelt = {spelling_key(text): text for text in dict.fromkeys(materials)}
    plain = {
        text: spelt.get(spelling_key(text[: gap.start()]), text)
        for text in set(materials)
        if mentions(text, "handling")
        for gap in _BEFORE_REMARK.finditer(text[:LONGEST_LABEL])
        if means(text[gap.end() :], "handling")
    }
    return [plain.get(text, text) for text in materials]


def _repeats_length(table: Columns, column: int) -> bool:
    """Whether a column gives whole sizes, such as 615 x 75 x 50 beside the length 615."""
    pairs = zip(
        table.evidence[column].cells, table.evidence[table.fields["length"][0]].cells, strict=True
    )
    sized = [(text, length) for text, length in pairs if text and figure(length)]
    found = [length for text, length in sized if without_size(text, length) != text]
    return len(set(found)) > 1 and 2 * len(found) > len(sized)


def _label(table: Columns, cells: CellReader, row: Row, column: int) -> str:
    if table.is_length_inside and column in table.fields["length"]:
        return table.text(row, column)
    return cells.material(row, column)


def _settle_blanks(table: Columns, rows: list[Row], texts: dict[int, list[str]]) -> None:
    """An empty cell or a ditto mark may mean "as above". Such rows must not meet by mistake."""
    options, choice = table.options, table.options.value("blanks")
    sizing = [c for c in texts if c in table.section or table.roles.get(c) == "profile"] or texts
    bare = [not any(texts[c][index] for c in sizing) for index in range(len(rows))]
    blanks: dict[int, dict[str, Row]] = {}
    for column, cells in texts.items():
        above = ""
        for index, text in enumerate(cells):
            if text in _DITTOS or (not text and bare[index] and choice == "above"):
                cells[index] = above or text
            elif text:
                above = text
            elif bare[index] and column in sizing:
                blanks.setdefault(column, {}).setdefault(above, rows[index])
    for column, under in blanks.items():
        *earlier, last = under.values()
        place = table.block.grid.place(last)
        if choice or not any(texts[column]):
            continue
        if earlier or table.block.grid.hides_errors:
            answers = [
                options.answer("The same as above", "blanks", "above"),
                options.answer("One more material, for all such rows", "blanks", "apart"),
            ]
            also = " and further up" if earlier else ", or is a formula's error"
            text = f"The material is empty here{also} ({table.label(column)}). What is it?"
            options.findings.ask(place, text, answers)
        else:
            apart = "the material is empty; such rows are planned apart from the others"
            options.findings.notify(f"{place}: {apart}")
            options.findings.note(f"{place}: {apart}.")
        return


def _sizes(
    table: Columns, rows: list[Row], texts: dict[int, list[str]], cells: CellReader, assumed: str
) -> list[str]:
    spelt: dict[tuple[str, ...], str] = {}
    keys = list(zip(*(texts[column] for column in table.section), strict=True))
    for row, key in zip(rows, keys, strict=True):
        if key not in spelt:
            sides = [
                _dimension(table, cells, row, column, text, assumed)
                for column, text in zip(table.section, key, strict=True)
                if text
            ]
            # A batten of 22 x 95 is one of 95 x 22 turned over.
            spelt[key] = " x ".join(text for _, text in sorted(sides, reverse=True))
    return [spelt[key] for key in keys]


def _dimension(
    table: Columns, cells: CellReader, row: Row, column: int, text: str, assumed: str
) -> tuple[Fraction, str]:
    """Spell a width or thickness in one way, so that "70 mm" and "70,0" are one material."""
    try:
        number, unit = cells.length(row, column, assumed, text)
    except OrderError:
        return Fraction(0), text
    unit = unit or heading(table.block.header.text(column)).unit
    if unit is None:
        return number, format_length(number, "in" if assumed in IMPERIAL else "mm")
    shown = "in" if unit in IMPERIAL else "mm"
    number = convert(number, unit, shown)
    return number, format_length(number, shown)


def _with_unlisted_sections(
    table: Columns, selection: Selection, parts: list[list[str]]
) -> list[list[str]]:
    """Add the sections that stand in headings or inside names, where no column has them."""
    is_listed = has_profile(table)
    named = [] if is_listed else _from_names(table, selection.kept)
    is_named = is_listed or (bool(named) and all(named))
    above = _from_headings(table, selection, has_section=is_named)
    kinds = _threaded(table, selection.kept, [each for each in (*parts, above, named) if each])
    for where, found in (("headings", above), ("names", named), ("names", kinds)):
        is_varied = len({spelling_key(text) for text in set(found)}) > 1
        if is_varied or (any(found) and (table.options.several or table.is_length_inside)):
            parts = [found, *parts]
            listed = ", ".join(
                map(quoted, list(filter(None, dict.fromkeys(found)))[:_LISTED_MATERIALS])
            )
            table.options.findings.notify(
                f"{table.block.place}: the material is taken from the {where}: {listed}"
            )
    return parts


def _from_names(table: Columns, rows: list[Row]) -> list[str]:
    columns = list(table.fields.get("name", ()))
    columns += table.fields["length"] if table.is_length_inside else ()
    columns += [e.column for e in table.unread if _has_sections(table, e)]
    found = [""] * len(rows)
    for column in dict.fromkeys(columns):
        texts = [table.text(row, column) for row in rows]
        is_mark = table.roles.get(column) in ("mark", "item", "item_number", "part_number")
        is_whole = not is_mark and _are_materials(texts[:_SAMPLE_ROWS])
        sections = {text: _section_of(text, is_whole, is_mark) for text in set(texts)}
        found = [earlier or sections[text] for earlier, text in zip(found, texts, strict=True)]
    if not any(found) and not table.is_length_inside:
        return _narrow_sizes(table, rows)
    first: dict[tuple[str, ...], str] = {}
    spelt = {text: first.setdefault(_wording(text), text) for text in dict.fromkeys(found)}
    return [spelt[text] for text in found]


def _narrow_sizes(table: Columns, rows: list[Row]) -> list[str]:
    """Where most names have one size, as "Post 40mm" and "Rail 28mm" do, that is the section's."""
    column = table.first("name")

    def size(row: Row) -> str:
        return narrow_size(row.text(column), table.length_text(row))

    is_usual = mostly([size(row) for row in rows[:_SAMPLE_ROWS]])
    return [size(row) if is_usual else "" for row in rows]


def _wording(section: str) -> tuple[str, ...]:
    """Return what is equal for "2020 extrusions" and "extrusion 2020"."""
    words = sorted(section.casefold().split(), key=lambda word: mentions(word, "shape"))
    return tuple(word.removesuffix("s") if means(word, "bars") else word for word in words)


def _threaded(table: Columns, rows: list[Row], parts: list[list[str]]) -> list[str]:
    """A threaded rod and a smooth one may have the same size, and differ only in their names."""
    column = table.first("name")
    names = (row.text(column) for row in rows)
    return [
        next(word for word, found in meanings(name) if "threaded" in found)
        if mentions(name, "threaded") and not any(mentions(p[index], "threaded") for p in parts)
        else ""
        for index, name in enumerate(names)
    ]


def _are_materials(names: list[str]) -> bool:
    """Whether names mostly say what the piece is made of. "Bar 11", "Bar 12" only number them."""
    numbers = Evidence(0, [name.rpartition(" ")[2] for name in names])
    return Evidence(0, names).shows(is_material) and not numbers.is_numbering


def _has_sections(table: Columns, cells: Evidence) -> bool:
    role = table.roles.get(cells.column)
    if role not in _WORDY_ROLES or cells.is_numeric:
        return False
    return role != "note" or sum(map(bool, map(section_in, cells.texts))) * 2 > len(cells.cells)


def _section_of(name: str, is_whole: bool, is_mark: bool) -> str:
    if is_mark and figure(name):
        return ""  # the mark 2020
    is_profile = is_whole and (
        is_material(name) or (mentions(name, "shape") and re.search(r"\d", name))
    )
    if not is_profile:
        return section_in(name)
    name = _ASIDE.sub(lambda aside: aside[0] if _tells_material(aside[0]) else "", name)
    return " ".join(word for word in name.split() if not means(word, "side"))  # "Left oak strip"


def _tells_material(aside: str) -> bool:
    """Whether words in brackets, as in "Tube 20x20 (legs)", may be more than the part's use."""
    return not mentions(aside, "idle", "side") or bool(
        re.search(r"\d", aside) or mentions(aside, "substance", "colour", "shape", "threaded")
    )


def _from_headings(table: Columns, selection: Selection, *, has_section: bool) -> list[str]:
    """Return each row's heading, if headings name materials. Rows that have their section
    take only a substance or a colour from it, or the kind of bar if they have a bare size."""
    is_only_sized = bool(table.section) and not table.fields.get("material")

    def material(row: Row) -> str:
        if not has_section and (labelled := labelled_material(row)):
            return labelled
        text = row.filled[0].strip(" :")
        if has_section and is_only_sized and mentions(text, "bars"):
            return " ".join(word for word, found in meanings(text) if "bars" in found)
        if has_section:
            is_plain = is_material(text) and not re.search(r"\d", text)
            return text if is_plain and mentions(text, "substance", "colour") else ""
        is_shape = PROFILE.match(simplified(text)) or mentions(text, "bars")
        return (
            text if is_material(text) or (is_shape and not section_in(text)) else section_in(text)
        )

    current = next(filter(None, map(material, reversed(table.block.titles))), "")
    if not (current or has_section or table.fields.get("material")):
        current = table.block.material
    remarks = {row.number: row for row in selection.remarks}
    is_grouped = any(map(material, remarks.values()))
    if not is_grouped:
        return [current] * len(selection.kept)
    found, is_fresh = [], False
    for row in sorted([*remarks.values(), *selection.kept], key=lambda row: row.number):
        if row.number not in remarks:
            found.append(current)
            is_fresh = False
        elif material(row) or not (is_fresh or is_nothing(row.filled[0])):
            # Among headings that are materials, an unknown one may be a material too.
            current, is_fresh = material(row) or row.filled[0], True
    return found
