"""What a plan says to a person, in words that the terminal, HTML, PDF and XLSX share."""

import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from cuttingstock.order import Piece, Stock
from cuttingstock.plan import Plan
from cuttingstock.values.layout import Layout, Run
from cuttingstock.values.lengths import format_length
from cuttingstock.writers.delimited import decimal_text
from cuttingstock.writers.rack import Bar, new_offcuts
from cuttingstock.writers.text import printable

# Beyond this many equal pieces side by side, nobody marks a bar from a list: they set a stop.
MAX_MARKS = 12

COST_DECIMALS = 4

POSITIONS_NOTE = (
    "Marks are measured from the untrimmed start of the bar to the far end of each piece. "
    "Cut with the blade beyond the mark."
)


class Purchase(NamedTuple):
    """The bars of one row of stock that one material needs."""

    stock: Stock
    material: str | None
    bars: int

    @property
    def cost(self) -> Fraction:
        return self.stock.price * self.bars


class Item(NamedTuple):
    """A line of a list: so many of that length."""

    quantity: int
    length: str
    name: str
    cost: str = ""


class Section(NamedTuple):
    title: str
    items: list[Item]
    warning: bool = False


class Total(NamedTuple):
    label: str
    length: str
    percent: str


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def describe(*parts: str | None) -> str:
    """Join a name and a material, whichever are there."""
    return ", ".join(printable(part) for part in dict.fromkeys(parts) if part)


def cost_text(cost: Fraction) -> str:
    """Show whole costs bare, and others with two decimals or the few more that they need."""
    whole, _, decimals = decimal_text(round(cost, COST_DECIMALS) or cost).partition(".")
    return f"{whole}.{decimals:0<2}" if decimals else whole


def purchases(plan: Plan) -> list[Purchase]:
    """Return the bars that the plan uses, by material and then in the order's own sequence."""
    materials = {material: rank for rank, material in enumerate(plan.order.materials)}
    bars: Counter[tuple[str | None, int]] = Counter()
    for pattern, layout in zip(plan.patterns, plan.layouts, strict=True):
        bars[layout.material, pattern.stock] += pattern.count
    return [
        Purchase(plan.order.stock[row], material, bars[material, row])
        for material, row in sorted(bars, key=lambda key: (materials[key[0]], key[1]))
    ]


def extra_pieces(plan: Plan) -> list[tuple[Piece, int]]:
    """Return the pieces that are made beyond their `quantity`."""
    made: Counter[int] = Counter()
    for pattern in plan.patterns:
        for cut in pattern.pieces:
            made[cut.piece] += cut.count * pattern.count
    rows = enumerate(plan.order.pieces)
    return [
        (piece, made[row] - piece.quantity) for row, piece in rows if made[row] > piece.quantity
    ]


@dataclass(frozen=True)
class Report:
    """A plan's texts. Users' names are free of control characters, but not otherwise escaped."""

    plan: Plan

    def number(self, length: Fraction) -> str:
        return format_length(length, self.plan.order.units)

    def length(self, length: Fraction) -> str:
        return f"{self.number(length)} {self.plan.order.units}"

    @property
    def title(self) -> str:
        return describe(self.plan.order.name) or "Cutting plan"

    @property
    def headline(self) -> str:
        plan, cost = self.plan, self.plan.exact_cost
        if cost is None:
            return "Infeasible: no plan exists" if plan.status == "infeasible" else "No plan found"
        bars, patterns = counted(plan.bars, "bar"), counted(len(plan.patterns), "pattern")
        uncut = sum(cut.count for cut in plan.uncut or ())
        left = f"; {counted(uncut, 'piece')} left uncut" if uncut else ""
        return f"{bars} in {patterns}, cost {cost_text(cost)}{left}"

    @property
    def verdict(self) -> str:
        """How good the plan is, or why there is none."""
        plan = self.plan
        sentences = [self._quality()] if plan.found else []
        if plan.message:
            sentences.append(printable(plan.message))
        elif plan.stats.interrupted:
            sentences.append("The search was interrupted.")
        return " ".join(sentences)

    def _quality(self) -> str:
        plan = self.plan
        cost, bound = plan.exact_cost or Fraction(0), plan.exact_bound or Fraction(0)
        lower_bound = f"lower bound {cost_text(bound)}"
        if plan.status == "optimal":
            claim = "cuts more, or as much for less" if plan.uncut else "costs less"
            return f"Proved optimal: no plan {claim} ({lower_bound})."
        doubt = " It may be possible to cut more." if plan.uncut else ""
        if bound >= cost:
            return f"Feasible: no plan that cuts as much costs less ({lower_bound}).{doubt}"
        gap = math.ceil((cost - bound) / cost * 10_000) / 100  # rounded up, so never 0.00%
        return f"Feasible, not proved the cheapest: gap {gap:.2f}% ({lower_bound}).{doubt}"

    @property
    def settings(self) -> str:
        """What the plan assumes of the saw."""
        order = self.plan.order
        parts = [f"Kerf {self.length(order.kerf)}"]
        if order.trim_start != order.trim_end:
            start, end = self.length(order.trim_start), self.length(order.trim_end)
            parts.append(f"trim {start} at the start and {end} at the end")
        elif order.trim_start:
            parts.append(f"trim {self.length(order.trim_start)} at each end")
        if order.max_pieces is not None:
            parts.append(f"at most {counted(order.max_pieces, 'piece')} a bar")
        if order.min_offcut is not None:
            parts.append(f"keep offcuts from {self.length(order.min_offcut)}")
        return ", ".join(parts) + "."

    @property
    def sections(self) -> list[Section]:
        """The lists that have something in them, the most urgent first."""
        plan = self.plan
        bars = purchases(plan)
        uncut = [self._item(plan.order.pieces[cut.piece], cut.count) for cut in plan.uncut or ()]
        sections = [
            Section("Left uncut", uncut, warning=True),
            Section("Buy", [self._priced(bar) for bar in bars if not bar.stock.offcut]),
            Section("Take from the rack", [self._priced(bar) for bar in bars if bar.stock.offcut]),
            Section("Offcuts to keep", [self._item(*kept) for kept in new_offcuts(plan).items()]),
            Section("Extra pieces made", [self._item(*extra) for extra in extra_pieces(plan)]),
        ]
        return [section for section in sections if section.items]

    def _item(self, row: Piece | Bar, count: int) -> Item:
        return Item(count, self.length(row.length), describe(row.name, row.material))

    def _priced(self, purchase: Purchase) -> Item:
        stock = purchase.stock
        cost = f"cost {cost_text(purchase.cost)}" if purchase.cost else ""
        name = describe(stock.name, purchase.material)
        return Item(purchase.bars, self.length(stock.length), name, cost)

    @property
    def amounts(self) -> dict[str, Fraction]:
        """Where the stock goes."""
        totals = self.plan.totals
        return {
            "Stock used": totals.stock,
            "Pieces (yield)": totals.pieces,
            "Kept offcuts": totals.kept,
            "Waste": totals.waste,
            "Waste: kerf": totals.kerf,
            "Waste: trim": totals.trim,
            "Waste: scrap": totals.scrap,
        }

    @property
    def totals(self) -> list[Total]:
        percent = self.plan.totals.percent
        return [
            Total(label, self.length(length), f"{percent(length):.1f}%")
            for label, length in (self.amounts.items() if self.plan.patterns else ())
        ]

    def bars(self, layout: Layout) -> str:
        """Which bars to fetch for a pattern."""
        kind = "offcut" if layout.stock.offcut else "bar"
        name = describe(layout.stock.name, layout.material)
        bars = f"{counted(layout.bars, kind)} of {self.length(layout.stock.length)}"
        return f"{bars} ({name})" if name else bars

    def leftover(self, layout: Layout) -> str:
        if not layout.leftover:
            return "No leftover"
        return f"Leftover {self.length(layout.leftover)}: {'keep' if layout.kept else 'scrap'}"

    def marks(self, run: Run) -> list[str]:
        """Where to cut. Of a long run only the first and last marks are listed."""
        if run.count <= MAX_MARKS:
            return [self.number(end) for _, end in run.spans()]
        first, step, last = map(self.number, (run.end_of(0), run.pitch, run.end))
        return [first, f"then every {step}", f"up to {last}"]
