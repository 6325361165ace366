"""Which of a workbook's sheets hold its list."""

from cuttingstock.errors import OrderError, quoted, suggestion
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.tables.grids.grid import Grid
from cuttingstock.readers.tables.guessing.places.blocks import Block, find_blocks
from cuttingstock.readers.tables.guessing.places.purposes import BY_COUNT, BY_HEADER, BY_NAMES, rank
from cuttingstock.readers.tables.guessing.words.headers import LENGTH_ROLES, heading
from cuttingstock.readers.tables.guessing.words.vocabulary import means, mentions
from cuttingstock.readers.trades.opticutter import is_keyed

ALL_SHEETS = "*"


def sheet_named(grids: list[Grid], title: str, source: str) -> Grid:
    for grid in grids:
        if grid.title and grid.title.strip().casefold() == title.strip().casefold():
            return grid
    titles = [grid.title for grid in grids if grid.title]
    advice = suggestion(title, titles) if titles else "the file is no workbook"
    raise OrderError(f"{source}: there is no sheet {quoted(title)}; {advice}")


def stock_sheets(grids: list[Grid]) -> list[Block]:
    named = (grid for grid in grids if grid.rows and means(grid.title, "stock_sheet"))
    return [find_blocks(grid, "")[0] for grid in named]


def choose_sheets(
    grids: list[Grid], source: str, options: TableOptions, *, stock: bool
) -> list[Grid]:
    wanted = options.value("sheet")
    if wanted is not None and wanted != ALL_SHEETS:
        return [sheet_named(grids, wanted, source)]
    sheets = {grid.title: grid for grid in grids}
    ranks = {title: _sheet_rank(grid, options) for title, grid in sheets.items() if grid.rows}
    lists = [title for title, (own, _) in ranks.items() if own >= BY_COUNT]
    apt = [title for title in lists if means(title, "stock_sheet") == stock] or list(ranks)
    best = max((ranks[title] for title in apt), default=None)
    choices = [title for title in apt if ranks[title] == best]
    others = [title for title in apt if title not in choices and ranks[title][0] >= BY_NAMES]
    if wanted == ALL_SHEETS:
        choices, others = [title for title in apt if title in (*choices, *others)], []
    # An old plan names its lengths as plainly as the list that it was made from.
    offered = sorted(choices + others, key=lambda title: mentions(title, "outcome"))
    if wanted is None and (len(choices) > 1 or offered[:1] != choices):
        answers = [options.answer(quoted(title), "sheet", title) for title in offered]
        answers.append(options.answer("All of them, as one order", "sheet", ALL_SHEETS))
        options.findings.ask(source, "Which sheet holds the list?", answers)
        return []
    for title in others:
        reason = "another sheet was taken for the list"
        options.findings.leave_out(sheets[title].source, title, reason)
    return [sheets[title] for title in choices]


def _sheet_rank(grid: Grid, options: TableOptions) -> tuple[float, bool]:
    if is_keyed(grid):
        return BY_HEADER, True
    block = find_blocks(grid, options.columns.get("length", ""))[0]
    is_sure = any(heading(cell).sure_role in LENGTH_ROLES for cell in block.header.cells)
    return rank(block), is_sure
