"""How a table was read: in a notice, and as the user's own grid with the role of each column."""

from collections.abc import Iterable

from cuttingstock.readers.notices import Topic
from cuttingstock.readers.options import FIELDS
from cuttingstock.readers.reading import Sheet, Table, TableRow
from cuttingstock.readers.tables.grids.grid import Grid
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.places.blocks import Block
from cuttingstock.readers.tables.guessing.proposal import Proposal
from cuttingstock.readers.tables.guessing.rows.selection import NO_PARTS
from cuttingstock.values.lengths import UNIT_NAMES

_LISTED_COLUMNS = 20
_TITLE = "above the header"


def report(proposal: Proposal) -> None:
    table, selection, stock = proposal.table, proposal.selection, proposal.stock
    assert selection
    findings, grid = table.options.findings, table.block.grid
    count = len(selection.kept)
    line = f"read {count:,} {'row' if count == 1 else 'rows'} of "
    line += "stock" if stock else table.layout.title
    if grid.header is None or not grid.header.cells:
        line += f": {_fields(table)}"
    if table.unit:
        line += f"; lengths in {UNIT_NAMES[table.unit]}"
    if "quantity" not in table.fields and not table.has_counts_in_names:
        line += "; no quantity column, so " + ("only offcuts are limited" if stock else "1 of each")
        if not stock:
            findings.note(f"{grid.source}: there are no quantities, so each row is one piece.")
    if unread := [each.column for each in table.unread if each.column != table.unit_column]:
        line += f"; not read: {_labels(table, unread, ', ')}"
    findings.advise(
        table.block.place if table.options.part else grid.source, line, topic=Topic.COLUMNS
    )
    # Markdown's headings stand above several tables, and nobody takes them for pieces.
    titles = [row for row in table.block.titles if row not in grid.headings]
    for row, reason in [(row, _TITLE) for row in titles] + selection.left_out:
        name = row.text(table.first("name")) or row.filled[0]
        findings.leave_out(grid.place(row), name, reason, is_part=reason not in NO_PARTS)


def _labels(table: Columns, columns: Iterable[int], joint: str) -> str:
    return joint.join(map(table.label, list(columns)[:_LISTED_COLUMNS]))


def _columns(table: Columns) -> dict[str, list[int]]:
    found = table.fields | {"material": table.fields.get("material", []) + table.section}
    return {name: found[name] for name in FIELDS if found.get(name)}


def _fields(table: Columns) -> str:
    joints = {"quantity": " and " if table.counted else " x "}
    return ", ".join(
        f"{name} from {_labels(table, columns, joints.get(name, ' + '))}"
        for name, columns in _columns(table).items()
    )


def sheet_view(grid: Grid, scope: str) -> Sheet:
    return Sheet(grid.source, f"{scope}{grid.title}!" if grid.title else scope, grid.rows)


def table_view(proposal: Proposal) -> Table:
    table, selection, stock = proposal.table, proposal.selection, proposal.stock
    roles = {column: name for name, columns in _columns(table).items() for column in columns}
    roles |= dict.fromkeys(table.fields.get("length", ()), "length")
    reasons = {row.number: reason for row, reason in selection.left_out} if selection else {}
    reasons |= {row.number: "part of the header" for row in table.subheaders}
    return _view(
        table.block,
        "stock" if stock else "pieces",
        table.options.scope,
        tuple(map(roles.get, range(len(table.evidence)))),
        reasons,
    )


def unread_view(block: Block, scope: str, reason: str) -> Table:
    """Show a table that is left out as a whole."""
    width = max(len(row.cells) for row in (block.header, *block.body))
    return _view(block, "nothing", scope, (None,) * width, {r.number: reason for r in block.body})


def _view(
    block: Block, holds: str, scope: str, roles: tuple[str | None, ...], reasons: dict[int, str]
) -> Table:
    reasons = reasons | {row.number: _TITLE for row in block.titles}
    shown = tuple(TableRow(r.number, tuple(r.cells), reasons.get(r.number)) for r in block.rows)
    return Table(block.grid.source, holds, scope, block.header.number or None, roles, shown)
