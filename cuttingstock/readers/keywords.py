"""The reading flags, and the keywords of `read` that they stand for.

The command and the page both come through here, so an answer's flags mean the same to both.
"""

from argparse import ArgumentError, ArgumentParser, Namespace, _ActionsContainer
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypedDict

from cuttingstock.errors import OrderError, quoted
from cuttingstock.readers.files import Notify
from cuttingstock.readers.flags import Length
from cuttingstock.readers.options import ADDING_FIELDS, TABLE_KEYWORDS, flag_of, split_scope
from cuttingstock.readers.sources import Input

Values = str | int | Sequence[str | int] | None


class Keywords(TypedDict, total=False):
    stock: Iterable[Input]
    kerf: Length | None
    trim: Length | None
    units: str | None
    times: int | str | None
    mitres: bool
    depth: Length | None
    turns: str | None
    min_offcut: Length | None
    max_pieces: int | str | None
    clamp: Length | None
    max_scrap: Length | None
    max_lengths: int | str | None
    setup_cost: Length | None
    splice: str | bool | Mapping[str, Any] | None
    diameter: Length | None
    columns: Mapping[str, str] | None
    decimal: Values
    sheet: Values
    range: Values
    stock_range: Values
    list_units: Values
    skip: Values
    keep: Values
    cells: Values
    blanks: Values
    square_end: Values
    same_angles: Values
    omit: Values
    include: Values
    repeats: Values
    bar_lengths: Values
    on_notice: Notify | None


class Flag(NamedTuple):
    keyword: str
    metavar: str | None  # None for a switch
    help: str


ORDER_FLAGS = (
    Flag(
        "stock",
        "[MATERIAL=]LENGTH[xQUANTITY][@COST]",
        "a bar to cut from, such as 6000, 4mx2@24 or IPE200=12m@7.20/m, a range such as "
        '"6m to 12m by 500mm", or a rack file; may be repeated',
    ),
    Flag("kerf", "K", "the width of the blade"),
    Flag("trim", "T", "the length lost at each end of a bar"),
    Flag("min_offcut", "L", "the shortest leftover that is kept"),
    Flag("max_pieces", "N", "the most pieces from one bar"),
    Flag("clamp", "L", "what the saw must hold of the bar beyond the last piece"),
    Flag("max_scrap", "L", "the longest leftover, unless it is long enough to be kept"),
    Flag("max_lengths", "N", "buy at most this many different lengths of a material"),
    Flag("setup_cost", "C", "added for each different setting; a length if the bars have no price"),
    Flag(
        "splice",
        "RULES",
        "join pieces from several bars: yes, or any of cost=12,lap=40d,shortest=2000,pieces=all,"
        "max_joints=2",
    ),
    Flag("diameter", "D", "the bars' diameter, for a lap such as 40d"),
    Flag("units", "U", "mm, cm, m, in or ft"),
    Flag("times", "N", "multiply the pieces' quantities"),
    Flag("mitres", None, "read the angle columns of a cut list, and nest DSTV parts"),
    Flag("depth", "D", "the section's size from top to bottom, so that mitres can nest"),
    Flag("turns", "HOW", "how a mitred piece may be turned: none, ends, spin, roll or any"),
)
TABLE_FLAGS = (
    Flag(
        "columns",
        "FIELD=HEADER",
        "read a field from the column with this header or letter; split=HEADER adds a column "
        "to the material, ignore=HEADER passes one over, and quantity=C,D,E reads a column of "
        "quantities for each material",
    ),
    Flag("decimal", ".|,", "the decimal mark"),
    Flag("sheet", "NAME", "the sheet of a workbook to read, or * for all that hold lists"),
    Flag("range", "CELLS", "the cells of a table of pieces, such as B4:F20; may be repeated"),
    Flag("stock_range", "CELLS", "the cells of the stock, such as H4:J9 or Stock!A1:C9"),
    Flag("list_units", "U", "the unit of the list's lengths, where it is not the plan's"),
    Flag("skip", "ROWS", "leave these rows out, such as 9 or 4,12-20"),
    Flag("keep", "ROWS", "read these rows as pieces, whatever they look like"),
    Flag("cells", "CELL=TEXT", "read this in place of a cell, such as B9=1200"),
    Flag("blanks", "above|apart", "an empty material is the one above it, or one of its own"),
    Flag("square_end", "0|90", "the angle that the list gives a square end"),
    Flag("same_angles", "frame|parallel", "the shape of a piece with the angles 45, 45"),
    Flag("omit", "NAME", "leave out a mark, profile or file of a DSTV, BVBS or KISS job; * is any"),
    Flag("include", "NAME", "plan such parts although they count as no bars, as flat bar may"),
    Flag("repeats", "first|last|all", "which to cut of a part that several files hold"),
    Flag("bar_lengths", "legs|header", "which to cut of a BVBS bar that has two lengths"),
)
_REPEATED = ("stock", "columns", *TABLE_KEYWORDS)


def add_flags(parser: _ActionsContainer, flags: Iterable[Flag]) -> None:
    for keyword, metavar, purpose in flags:
        how: dict[str, Any] = {"metavar": metavar} if metavar else {"action": "store_true"}
        if keyword in _REPEATED:
            how["action"] = "append"
        parser.add_argument(flag_of(keyword), dest=keyword, help=purpose, **how)


def keywords_of(arguments: Namespace) -> dict[str, Any]:
    """Return the keywords for the flags that a parser found."""
    given = {each.keyword: getattr(arguments, each.keyword) for each in ORDER_FLAGS + TABLE_FLAGS}
    given["columns"] = _columns(given["columns"] or ())
    return {keyword: value for keyword, value in given.items() if value not in (None, False, {})}


def with_flags(keywords: Mapping[str, Any], flags: Sequence[str]) -> dict[str, Any]:
    """Return the keywords with some more reading flags, such as an answer's. The flags win."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    add_flags(parser, ORDER_FLAGS + TABLE_FLAGS)
    try:
        arguments, unknown = parser.parse_known_args(flags)
    except ArgumentError as error:
        raise OrderError(str(error)) from None
    if unknown:
        raise OrderError(f"{quoted(unknown[0])} is not a reading flag")
    merged = dict(keywords)
    for keyword, value in keywords_of(arguments).items():
        earlier = merged.get(keyword)
        if earlier and keyword == "columns":
            value = _reassigned(earlier, value)
        elif earlier and keyword in _REPEATED:
            value = [*([earlier] if isinstance(earlier, str | int) else earlier), *value]
        merged[keyword] = value
    return merged


def _columns(texts: Iterable[str]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for text in texts:
        key, equals, header = (part.strip() for part in text.partition("="))
        if not key or not equals:
            raise OrderError(f"--column: {quoted(text)} is not FIELD=HEADER, such as length=Cut")
        if key in columns and split_scope(key)[1] in ADDING_FIELDS:
            columns[key] += f"+{header}"
        elif columns.setdefault(key, header) != header:
            raise OrderError(f"--column names two headers for {key}; keep one")
    return columns


def _named(key: str, header: str) -> list[tuple[str, str]]:
    return [(split_scope(key)[0], part.lstrip("@")) for part in header.split("+")]


def _reassigned(earlier: Mapping[str, str], later: Mapping[str, str]) -> dict[str, str]:
    """A column that gets a new role loses the one that it was given before."""
    taken = {each for key, header in later.items() for each in _named(key, header) if each[1]}
    columns = {}
    for key, header in earlier.items():
        if kept := [part for part in header.split("+") if taken.isdisjoint(_named(key, part))]:
            columns[key] = "+".join(kept)
    for key, header in later.items():
        adds = key in columns and split_scope(key)[1] in ADDING_FIELDS
        columns[key] = f"{columns[key]}+{header}" if adds else header
    return columns
