"""Which of a file's sheets and tables are its list."""

import re

from cuttingstock.errors import OrderError, quoted, suggestion
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.tables.grids.grid import Grid, Row
from cuttingstock.readers.tables.guessing.places.blocks import Block, find_blocks
from cuttingstock.readers.tables.guessing.words.evidence import figure, mostly
from cuttingstock.readers.tables.guessing.words.headers import COUNT_ROLES, LENGTH_ROLES, heading
from cuttingstock.readers.tables.guessing.words.lengths_in_text import length_inside
from cuttingstock.readers.tables.guessing.words.sections import SIZE, TIMES, other_goods, section_in
from cuttingstock.readers.tables.guessing.words.vocabulary import meanings, means, mentions
from cuttingstock.readers.tables.report import unread_view
from cuttingstock.readers.trades.opticutter import is_keyed

ALL_SHEETS = "*"

_AREA = re.compile(f"{SIZE}{TIMES}{SIZE}", re.IGNORECASE)
_SAMPLE_ROWS = 200
_BY_HEADER, _BY_NAMES, _BY_COUNT = 3, 2, 1  # how surely a table is a list of lengths


def choose_sheets(
    sheets: dict[str, Grid], source: str, options: TableOptions, *, stock: bool
) -> list[Grid]:
    wanted = options.value("sheet")
    if wanted not in (None, ALL_SHEETS):
        for title, grid in sheets.items():
            if title.strip().casefold() == str(wanted).strip().casefold():
                return [grid]
        advice = suggestion(str(wanted), sheets)
        raise OrderError(f"{source}: --sheet: there is no sheet {quoted(wanted)}; {advice}")
    ranks = {title: _sheet_rank(grid, options) for title, grid in sheets.items() if grid.rows}
    lists = [title for title, (rank, _) in ranks.items() if rank >= _BY_COUNT]
    apt = [title for title in lists if means(title, "stock_sheet") == stock] or list(ranks)
    best = max((ranks[title] for title in apt), default=None)
    choices = [title for title in apt if ranks[title] == best]
    others = [title for title in apt if title not in choices and ranks[title][0] >= _BY_NAMES]
    if wanted == ALL_SHEETS:
        choices, others = [title for title in apt if title in (*choices, *others)], []
    for title in others:
        reason = "another sheet was taken for the list"
        options.findings.leave_out(sheets[title].source, title, reason)
    if len(choices) > 1 and wanted is None:
        answers = [options.answer(quoted(title), "sheet", title) for title in choices]
        answers.append(options.answer("All of them, as one order", "sheet", ALL_SHEETS))
        options.findings.ask(source, "Which sheet holds the list?", answers)
        return []
    return [sheets[title] for title in choices] or [Grid(source, [])]


def _sheet_rank(grid: Grid, options: TableOptions) -> tuple[float, bool]:
    if is_keyed(grid):
        return _BY_HEADER, True
    block = find_blocks(grid, options.columns.get("length", ""))[0]
    is_sure = any(heading(cell).sure_role in LENGTH_ROLES for cell in block.header.cells)
    return _rank(block), is_sure


def _rank(block: Block) -> float:
    """Say how surely a table lists lengths to cut: 0 if it does not even hold figures."""
    rows = block.body[:_SAMPLE_ROWS]
    roles = [heading(cell).role for cell in block.header.cells]
    is_counted = not set(roles).isdisjoint(COUNT_ROLES)
    for column, role in enumerate(roles):
        figures = sum(bool(figure(row.text(column))) for row in rows)
        if role in LENGTH_ROLES and (figures or not rows):
            return _BY_HEADER
        if role in ("size", "profile") and is_counted and 2 * figures > len(rows):
            return _BY_NAMES
    named = [column for column, role in enumerate(roles) if role not in (*COUNT_ROLES, "note")]
    named = [column for column in named if roles[column] != "size" or not _are_areas(rows, column)]
    texts = [text for row in rows for text in map(row.text, named) if not text.isdigit()]
    if is_counted and "total_length" not in roles and any(map(_is_bar_with_length, texts)):
        return _BY_NAMES
    has_figures = any(figure(text) for row in rows for text in row.filled)
    return (_BY_COUNT if is_counted else _BY_COUNT / 2) if has_figures else 0


def _are_areas(rows: list[Row], column: int) -> bool:
    """Whether a column of sizes mostly has two sides and no length, as sheets do."""
    texts = [row.text(column) for row in rows]
    return mostly([_AREA.fullmatch(text) and not length_inside(text)[0] for text in texts])


def _is_bar_with_length(text: str) -> bool:
    length, rest = length_inside(text)
    is_bar = not rest or section_in(rest) or mentions(rest, "shape")
    return bool(length and is_bar and not other_goods(text))


def choose_blocks(
    blocks: list[Block], options: TableOptions, *, stock: bool
) -> list[tuple[Block, TableOptions]]:
    """Return the tables to read, each with its own options, and report the others."""
    if len(blocks) == 1:
        return [(blocks[0], options)]
    parts = [(b, options.of_part(n)) for n, b in enumerate(blocks, 1) if b.body]
    least = min(_BY_NAMES, max((_rank(block) for block, _ in parts), default=0))
    reasons = {
        own.part: None if _is_wanted(block, own) else _reason(block, least, stock=stock)
        for block, own in parts
    }
    if all(reasons.values()):  # then a shopping list is all that there is
        reasons |= {own.part: None for block, own in parts if _rank(block) >= least}
    lists = [(block, own) for block, own in parts if not reasons[own.part]]
    _ask_about_strays(lists)
    for block, own in parts:
        if reason := reasons[own.part]:
            name = (block.titles or [block.header if block.header.number else block.body[0]])[-1]
            is_list = _rank(block) >= _BY_COUNT
            options.findings.leave_out(block.place, name.filled[0], reason, is_part=is_list)
            options.findings.tables.append(unread_view(block, own.scope, reason))
    return lists


def _is_wanted(block: Block, options: TableOptions) -> bool:
    is_named = any(each.scope.endswith(f"#{options.part}") for each in options.own_settings)
    return is_named or any(block.body[0].number in span for span in options.rows("keep"))


def _reason(block: Block, least: float, *, stock: bool) -> str | None:
    if _rank(block) < least:
        return "a table with no lengths to cut"
    if block.titles and _is_about_hardware(block.titles[-1].filled[0], _rank(block)):
        return "a table of hardware"
    if not stock and _nearest_heading(block) == "shopping" and not _may_be_parts(block):
        return "a table of stock or of totals"
    return None


def _is_about_hardware(title: str, rank: float) -> bool:
    """Screws have a length too, but a table of "Hardware" with that header may list rods."""
    if rank < _BY_HEADER:
        return other_goods(title) == "hardware" and not mentions(title, "cutting", "bars")
    return means(title, "fastener")


def _may_be_parts(block: Block) -> bool:
    """Under "Round bar stock", rows with names may be what is cut from it."""
    title = block.titles[-1].filled[0]
    words = [word for word, found in meanings(title) if "shopping" in found]
    is_material = words == ["stock"] and (
        mentions(title, "shape", "substance") or section_in(title)
    )
    return bool(is_material) and any(
        heading(t).role in ("name", "mark") for t in block.header.cells
    )


def _nearest_heading(block: Block) -> str | None:
    """Return "cutting" or "shopping", if one of the headings above a table says which it is."""
    for row in reversed(block.titles):
        if mentions(row.filled[0], "cutting"):
            return "cutting"
        if mentions(row.filled[0], "shopping") or means(row.filled[0], "stock_heading"):
            return "shopping"
    return None


def _ask_about_strays(lists: list[tuple[Block, TableOptions]]) -> None:
    """Another table may be the timber as it is bought, or the same pieces in another order."""
    has_cuts = any(_nearest_heading(block) == "cutting" for block, _ in lists)
    earlier: dict[tuple[str, ...], set[float]] = {}
    for block, options in lists:
        if any(block.body[0].number in span for span in options.rows("skip")):
            continue
        header, lengths = tuple(block.header.filled), _lengths(block)
        is_repeat = lengths and any(lengths <= seen for h, seen in earlier.items() if h != header)
        if not is_repeat:
            earlier.setdefault(header, set()).update(lengths)
        if _is_wanted(block, options):
            continue
        if block.titles and _may_be_parts(block):
            _ask_if_cut(block, options, "This table's heading speaks of stock.", is_likely=True)
        elif has_cuts and _nearest_heading(block) is None:
            _ask_if_cut(block, options, "This table stands outside the cut list.")
        elif is_repeat:
            _ask_if_cut(block, options, "This table only has lengths that stand further up.")


def _lengths(block: Block) -> set[float]:
    columns = [c for c, text in enumerate(block.header.cells) if heading(text).role in LENGTH_ROLES]
    return {size.value for row in block.body for c in columns[:1] if (size := figure(row.text(c)))}


def _ask_if_cut(
    block: Block, options: TableOptions, doubt: str, *, is_likely: bool = False
) -> None:
    answers = [
        options.answer("No, leave it out", "skip", block.span),
        options.answer("Yes, cut them too", "keep", block.span),
    ]
    question = f"{doubt} Are its rows pieces to cut?"
    options.findings.ask(block.place, question, answers[::-1] if is_likely else answers)
