"""Which column is the quantity: by header, by arithmetic, or by size."""

import re

from cuttingstock.errors import quoted
from cuttingstock.readers.notices import Cure
from cuttingstock.readers.tables.grids.grid import Row
from cuttingstock.readers.tables.guessing.columns.roles import Columns
from cuttingstock.readers.tables.guessing.places.blocks import counted_materials
from cuttingstock.readers.tables.guessing.words.evidence import (
    DIAMETERS,
    LEAST_BARE_LENGTH,
    Evidence,
    paired,
)
from cuttingstock.readers.tables.guessing.words.headers import COUNT_ROLES, heading
from cuttingstock.readers.tables.guessing.words.sections import is_material
from cuttingstock.readers.tables.guessing.words.vocabulary import LONGEST_LABEL, means, mentions

_SHORT_NUMBERING = 5  # rows; so few quantities may count up by chance
_MOST_PIECES = 100_000  # of a usual row; larger numbers are codes
_COUNT_IN_NAME = re.compile(
    r"(?<=[^\W\d] )[x×] ?(\d{1,3})(?= \(|$)|\([x×] ?(\d{1,3})\)|\((\d{1,3}) ?[x×]\)"
    r"|^(\d{1,3}) ?[x×] (?=[^\W\d])|\b(\d{1,3}) ?(?:pcs|off)\b"
)
_MAYBE_COUNTS = (None, "type", "total", "each", "members", "item", "name", "unit")


def find_quantity(table: Columns, *, stock: bool) -> list[int]:
    """Return the column of the quantity, or those of which it is the product, or none."""
    counts = [each.column for each in table.unread if each.holds_counts]
    repeats = [column for column in counts if means(table.block.header.text(column), "repeats")]
    others = [c for c in counts if c not in repeats and table.roles.get(c) in COUNT_ROLES]
    if len(repeats) == len(others) == 1 and not stock and not _is_total(table, *others, *repeats):
        return _ask_if_repeated(table, *others, *repeats)
    free = {each.column for each in table.unread}
    worded = {
        role: [c for c in table.having(role, sure=False) if table.evidence[c].holds_counts]
        for role in COUNT_ROLES
    }
    if columns := table.preferred("quantity", table.layout.quantity):
        _ask_if_multiplied(table, columns[0], worded["total_quantity"])
        return columns
    for columns in worded.values():
        if columns := [column for column in columns if column in free]:
            own = [c for c in columns if mentions(table.block.header.text(c), "bought") == stock]
            return [table.choose("quantity", own or columns)]
    columns = [column for column in counted_materials(table.block.header) if column in free]
    sampled = [table.evidence[c] for c in columns if table.evidence[c].texts]
    if len(columns) > 1 and sampled and all(each.holds_counts for each in sampled):
        return count_by_material(table, columns)
    return _quantity_by_cells(table, stock=stock)


def _is_total(table: Columns, column: int, repeats: int) -> bool:
    """A "total" that cannot be shared among the sets is only that of one set."""
    is_product = any(total.column == column for _, _, total in table.products)
    is_announced = table.roles[column] == "total_quantity" and all(
        not sets or count % sets == 0
        for count, sets in paired(table.evidence[column], table.evidence[repeats])
    )
    return is_product or is_announced or bool(table.having("members"))


def _ask_if_repeated(table: Columns, column: int, repeats: int) -> list[int]:
    """Beside a number of sets, a quantity may be that of one set or of all."""
    product = f"quantity={table.letter(column)}*{table.letter(repeats)}"
    answers = [
        table.options.answer("For each, so multiply them", "columns", product),
        table.answer("quantity", column, text="For all of them"),
    ]
    table.doubted.update((column, repeats))
    table.ask(f"Is {table.title(column)} for each of {table.title(repeats)}, or for all?", answers)
    return [column, repeats]


def count_by_material(table: Columns, columns: list[int]) -> list[int]:
    """Read each of several columns as the quantities of the material that its header names."""
    if len(columns) > 1:
        table.counted = {column: table.block.header.text(column) for column in columns}
    if unnamed := [column for column, material in table.counted.items() if not material]:
        raise table.block.error(f"{table.label(unnamed[0])} has no header to name its material")
    return columns


def counts_in_names(table: Columns, rows: list[Row]) -> list[int]:
    """With no column of quantities, return those that names give, as "Rail ×2" does."""
    if "quantity" in table.fields or "quantity" in table.picked or table.is_length_inside:
        return []
    column = table.first("name")
    found = [_COUNT_IN_NAME.search(row.text(column)[:LONGEST_LABEL]) for row in rows]
    if first := next(filter(None, found), None):
        table.has_counts_in_names = True
        assumed = f"names such as {quoted(first.string)} give the quantity"
        table.options.findings.advise(table.block.place, assumed, Cure.NO_QUANTITY)
        table.options.findings.note(f"{table.block.place}: {assumed}.")
    return [int(match[match.lastindex or 0]) if match else 1 for match in found] if first else []


def _ask_if_multiplied(table: Columns, column: int, totals: list[int]) -> None:
    """Beside "Qty", a "Total for all frames" that is a multiple of it may be what to cut."""
    own = table.evidence[column]
    if (
        table.roles[column] == "total_quantity"
        or column in table.doubted
        or "*" in "".join(table.layout.quantity)
    ):
        return
    larger = [
        total
        for total in totals
        if table.evidence[total].values != own.values
        and all(a and b % a == 0 for a, b in paired(own, table.evidence[total]))
    ]
    if larger:
        table.choose("quantity", [*larger, column])


def _quantity_by_cells(table: Columns, *, stock: bool) -> list[int]:
    """Without a quantity each row counts once, which is wrong if another column holds counts."""
    length = table.fields["length"][0]
    totals = {total.column for amount, _, total in table.products if amount.column == length}
    proved = {count.column for amount, count, _ in table.products if amount.column == length}
    numeric = [
        each
        for each in table.unread
        if each.is_numeric
        and (each.is_dense or table.block.header.text(each.column))
        and each.column not in table.block.grid.hidden
        and each.typical <= _MOST_PIECES
        and _may_count(table, each.column)
    ]
    counts = [
        each
        for each in numeric
        if 2 * sum(found.is_count for found in each.figures) > len(each.figures)
        and (each.column in proved or not _is_no_count(table, each, totals))
    ]
    if not counts:
        return []
    sure = [each for each in counts if each.says_counts or each.column in proved]
    is_alone = len(counts) == 1 and not stock  # beside a bar's length, it may be the price
    if len(sure) == 1 or (is_alone and _is_surely_the_count(table, counts[0])):
        return [(sure or counts)[0].column]
    counts.sort(key=lambda e: (e.is_numbering, set(e.values) <= DIAMETERS, e.typical))
    answers = [table.answer("quantity", each.column) for each in counts]
    none = table.options.answer(
        "None: as many as needed" if stock else "None: one of each row", "columns", "quantity="
    )
    best = counts[0]
    is_unlikely = best.is_numbering or best.is_grouping or best.typical >= LEAST_BARE_LENGTH
    table.ask(
        "Which column is the quantity?", [none, *answers] if is_unlikely else [*answers, none]
    )
    table.doubted.update([counts[0].column])
    return [] if is_unlikely else [counts[0].column]


def _may_count(table: Columns, column: int) -> bool:
    """A word such as "cut" or "pipe" in a longer header does not rule a count out."""
    role = table.roles.get(column)
    is_vague = column in table.unsure and role in ("size", "stock")
    return is_vague or role in (*_MAYBE_COUNTS, *COUNT_ROLES)


def _is_no_count(table: Columns, cells: Evidence, totals: set[int]) -> bool:
    has_unit = heading(table.block.header.text(cells.column)).unit is not None
    if has_unit or cells.is_serial or cells.column in totals or cells.shows(is_material):
        return True
    is_marked = table.roles.get(cells.column) in ("item", "name")
    return cells.is_numbering and (is_marked or len(cells.values) > _SHORT_NUMBERING)


def _is_surely_the_count(table: Columns, cells: Evidence) -> bool:
    """One column of small whole numbers is the count, unless known headers leave it out."""
    header = table.block.header
    if _is_number_beside_marks(table, cells):
        return True
    is_strange = not header.text(cells.column) or table.fields["length"][0] not in table.roles
    is_first = cells.column == 0 and cells.is_numbering
    return (
        is_strange
        and cells.column not in table.roles
        and cells.holds_counts
        and cells.typical < LEAST_BARE_LENGTH
        and not (is_first or (cells.is_numbering and len(cells.values) > 2))
        and not (set(cells.values) <= DIAMETERS and cells.repeats)
    )


def _is_number_beside_marks(table: Columns, cells: Evidence) -> bool:
    """Where marks tell the rows apart, a "No." that goes up and down is how many there are."""
    values = cells.values
    follows_profile = cells.column - 1 in table.having("profile")  # as in a steel detailer's lists
    return (
        bool(table.having("mark"))
        and cells.column > table.having("mark")[0]
        and means(table.block.header.text(cells.column), "count")
        and cells.holds_counts
        and values != sorted(values)
        and cells.typical < LEAST_BARE_LENGTH
        and (cells.repeats or max(values) > 2 * len(values) or follows_profile)
    )
