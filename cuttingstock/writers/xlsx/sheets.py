"""Workbooks: the plan with its summary and buy list, and the rack."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from cuttingstock.order import Piece
from cuttingstock.plan import ANGLE_COLUMNS, Plan, Row
from cuttingstock.values.lengths import plain_number
from cuttingstock.writers import buying, splices
from cuttingstock.writers.costs import amount, has_prices, paid_stock
from cuttingstock.writers.data.delimited import Cell
from cuttingstock.writers.data.rack import RackTable
from cuttingstock.writers.marks import along_fence, depth_note, reading_notes
from cuttingstock.writers.mitres import LIES, End, places
from cuttingstock.writers.rack import Bar, new_offcuts
from cuttingstock.writers.report import NOTES_TITLE, Report
from cuttingstock.writers.text import decimal_text, describe
from cuttingstock.writers.xlsx.workbook import Table, workbook

LIST_HEADER = ("material", "name", "length", "quantity")
CUTS_FOOTER = "The top face lies against the fence. A piece's length is over its long points."

Rows = Iterator[Sequence[Cell]]


def plan_xlsx(plan: Plan) -> bytes:
    report = Report(plan)
    tables: dict[str, Table] = {"Summary": list(_summary(report)), "Plan": list(_plan(plan))}
    if report.has_mitres:
        tables["Cuts"] = list(_cuts(report))
    if any(piece.job not in (None, plan.order.name) for piece in plan.order.pieces):
        tables["Jobs"] = list(_jobs(plan))
    if plan.splices:
        tables[splices.TITLE] = list(_splices(report))
    tables["Buy list"] = list(_buy_list(plan))
    if plan.uncut:
        tables["Left uncut"] = list(_uncut(plan))
    if any(plan.stamp.first_offcuts):
        tables["Offcuts to keep"] = list(_numbered_offcuts(report))
    elif offcuts := new_offcuts(plan):
        tables["Offcuts to keep"] = [LIST_HEADER, *(_listed(*kept) for kept in offcuts.items())]
    if plan.order.units == "ft":
        tables = {title: _in_feet_and_inches(report, table) for title, table in tables.items()}
    return workbook(tables, plan.order.units, footers={"Cuts": CUTS_FOOTER})


def _in_feet_and_inches(report: Report, table: Table) -> Table:
    """No format of a spreadsheet shows a number so, and therefore the lengths become text."""
    return [
        [report.number(cell) if isinstance(cell, Fraction) else cell for cell in row]
        for row in table
    ]


def buy_xlsx(plan: Plan) -> bytes:
    header, rows = buying.buy_table(plan)
    bars, weight, price = buying.buy_totals(plan)
    sums = buying.rounded(weight, buying.WEIGHT_DECIMALS), None, None
    total = "In all", None, None, bars, *sums, buying.rounded(price, buying.PRICE_DECIMALS)
    warning = [(), (plan.stamp.warning,)] if plan.stamp.warning else []
    return workbook({"To buy": [header, *rows, total, *warning]}, plan.order.units, footers={})


def rack_xlsx(table: RackTable) -> bytes:
    header, rows, units = table
    exact_rows = [[_with_every_digit(value) for value in row] for row in rows]
    return workbook({"Rack": [header, *exact_rows]}, units, footers={})


def _with_every_digit(value: Cell) -> Cell:
    """A spreadsheet keeps 15 digits of a number, so a longer one goes in as text."""
    if isinstance(value, int | float) and float(f"{value:.15g}") != value:
        return decimal_text(value)
    return value


def _summary(report: Report) -> Rows:
    plan = report.plan
    yield "Order", report.title
    if plan.stamp.warning:
        yield "Warning", plan.stamp.warning
    yield "Status", plan.status
    yield from (("Result", line) for line in report.verdict)
    yield from _costs(plan)
    yield "Bars", plan.bars
    yield "Patterns", len(plan.patterns)
    if plan.uncut is not None:
        yield "Pieces left uncut", sum(cut.count for cut in plan.uncut)
    yield "Units", plan.order.units
    yield from (("Settings", line) for line in report.settings)
    for number, layout in enumerate(plan.layouts, 1):
        if layout.trims != layout.saw.trim:
            yield "Own trim", f"Pattern {number}: {report.bars(layout)}"
    if report.nesting:
        yield "Nesting", report.nesting
    if report.splicing:
        yield "Joints", report.splicing
    yield from _paragraphs(NOTES_TITLE, report.notes)
    if plan.patterns:
        yield ()
        yield "Totals", "length", "percent"
        for label, length in report.amounts.items():
            yield label, length, round(plan.totals.percent(length), 2)
    if report.has_mitres:
        yield from _paragraphs("Reading the cuts", [*reading_notes(plan.layouts), *_depths(report)])


def _depths(report: Report) -> list[str]:
    mitred = [layout for layout in report.plan.layouts if layout.is_mitred]
    notes = dict.fromkeys((describe(each.material), depth_note(report, each)) for each in mitred)
    return [f"{material}: {note}" if material else note for material, note in notes if note]


def _costs(plan: Plan) -> Rows:
    order = plan.order
    if has_prices(order):
        yield "Cost", plan.cost
        yield "Lower bound", plan.lower_bound
        return
    counts = "Total" if plan.costs.setups or plan.costs.joints else paid_stock(order).capitalize()
    lengths = {counts: plan.exact_cost, "Lower bound": plan.exact_bound}
    for label, length in lengths.items():
        yield label, None if length is None else amount(order, length)


def _paragraphs(title: str, texts: list[str]) -> Rows:
    if texts:
        yield ()
        yield (title,)
        yield from enumerate(texts, 1)


def _plan(plan: Plan) -> Rows:
    header, rows = plan.table()
    yield header
    for row in rows:
        plain, further = row[: len(Row._fields)], row[len(Row._fields) :]
        # An angle is no length.
        yield *plain, *(plain_number(n) if isinstance(n, Fraction) else n for n in further)


def _splices(report: Report) -> Rows:
    """A row for each segment of each way of making a piece."""
    yield "splice", *LIST_HEADER, "segment", "segment_length", "from", "to", "lap", "cut_in"
    for joining in report.joinings:
        whole = joining.number, *_listed(joining.piece, joining.pieces)
        for place, (start, end) in enumerate(joining.spans):
            lap = joining.lap if place < len(joining.laps) else None
            source = splices.source_text(joining.patterns[place])
            yield *whole, place + 1, end - start, start, end, lap, source


def _jobs(plan: Plan) -> Rows:
    yield "job", *LIST_HEADER, "pattern"
    runs = [(run, n, layout.bars) for n, layout in plan.numbered_layouts() for run in layout.runs]
    for run, number, bars in sorted(runs, key=lambda each: each[0].piece.job or ""):
        yield run.piece.job, *_listed(run.piece, run.count * bars), number


def _numbered_offcuts(report: Report) -> Rows:
    yield LIST_HEADER
    for layout in report.plan.layouts:
        if numbers := report.offcut_numbers(layout):
            yield layout.material, numbers, layout.leftover, layout.bars


def _cuts(report: Report) -> Rows:
    """A row for each piece of each mitred pattern."""
    ends = [f"{end}_{part}" for end in ("start", "end") for part in ("cut", "face", "mark")]
    yield "pattern", "bars", "material", "cut", "piece", "length", "lies", *ends, "along_fence"
    for number, layout in enumerate(report.plan.layouts, 1):
        pattern = number, layout.bars, layout.material
        for place in places(layout) if layout.is_mitred else ():
            piece = place.number, place.piece.name, place.piece.length, LIES[place.turn]
            stop = along_fence(report, layout, place)
            yield *pattern, *piece, *_end(place.start), *_end(place.end), stop


def _end(end: End) -> tuple[Cell, ...]:
    return (end.swing, "shared", None) if end.shared else (end.swing, end.face or None, end.mark)


def _buy_list(plan: Plan) -> Rows:
    priced = has_prices(plan.order)
    sums = ("cost_each", "cost") if priced else ("total_length",)
    yield "material", "stock", "stock_length", "bars", *sums, "source"
    for purchase in buying.purchases(plan):
        stock, material, bars, is_on_rack = purchase
        costs = plain_number(stock.price), plain_number(purchase.cost)
        figures = costs if priced else (stock.length * bars,)
        yield material, stock.name, stock.length, bars, *figures, "rack" if is_on_rack else "buy"


def _uncut(plan: Plan) -> Rows:
    has_angles = plan.order.has_angles
    yield *LIST_HEADER, *(ANGLE_COLUMNS[:2] if has_angles else ())
    for cut in plan.uncut or ():
        piece = plan.order.pieces[cut.piece]
        yield *_listed(piece, cut.count), *map(plain_number, piece.angles if has_angles else ())


def _listed(row: Piece | Bar, count: int) -> tuple[Cell, ...]:
    return row.material, row.name, row.length, count
