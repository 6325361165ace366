"""What a plan says to a person, in words that the terminal, HTML, PDF and XLSX share."""

import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from cuttingstock.order import Piece
from cuttingstock.plan import Plan, SingleLength
from cuttingstock.values.layout import Layout
from cuttingstock.values.lengths import feet_and_inches, format_length
from cuttingstock.writers import splices
from cuttingstock.writers.buying import Purchase, purchases, weight_words
from cuttingstock.writers.costs import amount, cost_parts, cost_phrase, has_prices, paid_stock
from cuttingstock.writers.mitres import swings
from cuttingstock.writers.rack import Bar, new_offcuts
from cuttingstock.writers.settings import setting_lines, trim_text
from cuttingstock.writers.text import counted, describe, printable

NOTES_TITLE = "Notes on the list"

# Slanted cuts and decimal feet give parts of an inch that no tape shows, and are rounded to these.
TAPE_MARKS = {"in": Fraction(1, 64), "ft": Fraction(1, 64 * 12)}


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


def extra_pieces(plan: Plan) -> list[tuple[Piece, int]]:
    """Return the pieces that are made beyond their `quantity`."""
    made: Counter[int] = Counter()
    for pattern in plan.patterns:
        for cut in pattern.pieces:
            if not cut.segment:  # a spliced piece counts once, by its first segment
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
        """A length without its unit, as it is found on a tape. Feet keep their ' and "."""
        mark = TAPE_MARKS.get(self.plan.order.units)
        if mark and length % mark and length > mark and self._goes_by_tape(length):
            return "~" + self.exact(round(length / mark) * mark)
        return self.exact(length)

    def exact(self, length: Fraction) -> str:
        """The same, but not rounded to a tape's marks."""
        units = self.plan.order.units
        return feet_and_inches(length) if units == "ft" else format_length(length, units)

    def _goes_by_tape(self, length: Fraction) -> bool:
        """Decimal inches are shown as they were ordered. Decimal feet cannot be."""
        order = self.plan.order
        return order.units == "ft" or (order.has_angles and length not in self._given_lengths)

    @cached_property
    def _given_lengths(self) -> set[Fraction]:
        order = self.plan.order
        return {row.length for rows in (order.pieces, order.stock) for row in rows}

    def length(self, length: Fraction) -> str:
        units = self.plan.order.units
        return self.number(length) if units == "ft" else f"{self.number(length)} {units}"

    @cached_property
    def has_mitres(self) -> bool:
        return any(layout.is_mitred for layout in self.plan.layouts)

    @property
    def title(self) -> str:
        return describe(self.plan.order.name) or "Cutting plan"

    def name(self, piece: Piece) -> str:
        """A piece's name, and its job unless the title says that."""
        if piece.job in (None, self.plan.order.name):
            return describe(piece.name)
        return f"{describe(piece.name)} ({describe(piece.job)})".lstrip()

    @property
    def headline(self) -> str:
        plan, cost = self.plan, self.plan.exact_cost
        if cost is None:
            return "Infeasible: no plan exists" if plan.status == "infeasible" else "No plan found"
        if not has_prices(plan.order):
            cost = plan.costs.stock  # set-ups and joints count as stock, but take none
        bars, patterns = counted(plan.bars, "bar"), counted(len(plan.patterns), "pattern")
        uncut = sum(cut.count for cut in plan.uncut or ())
        left = f"; {counted(uncut, 'piece')} left uncut" if uncut else ""
        return f"{bars} in {patterns}, {cost_phrase(plan.order, cost)}{left}"

    @property
    def verdict(self) -> list[str]:
        """How good the plan is, or why there is none, line by line."""
        plan = self.plan
        lines = [plan.stamp.booking] if plan.stamp.booking else []
        if plan.stamp.numbers:
            only = describe(plan.layouts[0].material) or "the pieces with no material"
            return [*lines, f"These sheets are part of the plan: only {only}."]
        if plan.found:
            lines += filter(None, [self._quality(), cost_parts(plan), self._fewest()])
            lines += map(self._saving, plan.single_lengths)
        if plan.message:
            lines += map(printable, plan.message.split("\n"))
        elif plan.stats.interrupted:
            lines.append("The search was interrupted.")
        return lines

    def _quality(self) -> str:
        plan = self.plan
        cost, bound = plan.exact_cost or Fraction(0), plan.exact_bound or Fraction(0)
        lower_bound = f"lower bound {amount(plan.order, bound)}"
        priced = has_prices(plan.order)
        beats = "costs less" if priced else f"uses less {paid_stock(plan.order)}"
        if cost != plan.costs.stock:
            beats = "has a lower total"
        if plan.status == "optimal":
            claim = (
                f"cuts more, or as much {'for' if priced else 'from'} less" if plan.uncut else beats
            )
            return f"Proved optimal: no plan {claim} ({lower_bound})."
        doubt = " It may be possible to cut more." if plan.uncut else ""
        if bound >= cost:
            return f"Feasible: no plan that cuts as much {beats} ({lower_bound}).{doubt}"
        gap = math.ceil((cost - bound) / cost * 10_000) / 100  # rounded up, so never 0.00%
        best = "cheapest" if priced else "best"
        return f"Feasible, not proved the {best}: gap {gap:.2f}% ({lower_bound}).{doubt}"

    def _fewest(self) -> str:
        least = self.plan.least_patterns
        if least is None:
            return ""
        if least >= len(self.plan.patterns):
            return "Proved: no plan as cheap has fewer patterns."
        return f"A plan as cheap needs at least {counted(least, 'pattern')}."

    def _saving(self, single: SingleLength) -> str:
        """What buying several lengths of a material saves."""
        order = self.plan.order
        bars = [bar for bar in purchases(self.plan) if bar.material == single.material]
        lengths = len({bar.stock.length for bar in bars if not bar.stock.offcut})
        saved = single.cost - sum(bar.cost for bar in bars)
        share = f" ({float(100 * saved / single.cost):.1f}%)" if single.cost else ""
        of = f" of {describe(single.material)}" if single.material else ""
        best = "the best single length" if single.proved else "the best single length found"
        return (
            f"Buying {counted(lengths, 'length')}{of} saves {amount(order, saved)}{share} "
            f"against {best}, {self.length(order.stock[single.stock].length)}."
        )

    @property
    def settings(self) -> list[str]:
        return setting_lines(self.plan.order)

    @property
    def nesting(self) -> str:
        """What nested mitres save, if anything."""
        if not self.plan.order.has_angles or not self.plan.totals.nested:
            return ""
        saved = self.plan.totals.nested
        share = f"{self.plan.totals.percent(saved):.1f}% of the stock used"
        return f"Nesting the mitres saves {self.length(saved)}, {share}."

    @cached_property
    def joinings(self) -> list[splices.Joining]:
        return list(splices.joinings(self.plan))

    @property
    def splicing(self) -> str:
        """The joints and laps, if there are any."""
        return splices.summary(self)

    @property
    def notes(self) -> list[str]:
        """What was left out of the list, or assumed, when it was read."""
        return [printable(note) for note in self.plan.order.notes]

    @property
    def sections(self) -> list[Section]:
        """The lists that have something in them, the most urgent first."""
        plan = self.plan
        bars = purchases(plan)
        uncut = [self._item(plan.order.pieces[cut.piece], cut.count) for cut in plan.uncut or ()]
        sections = [
            Section("Left uncut", uncut, warning=True),
            Section("Buy", [self._priced(bar) for bar in bars if not bar.is_on_rack]),
            Section("Take from the rack", [self._priced(bar) for bar in bars if bar.is_on_rack]),
            Section("Offcuts to keep", self._offcuts()),
            Section("Extra pieces made", [self._item(*extra) for extra in extra_pieces(plan)]),
        ]
        return [section for section in sections if section.items]

    def _offcuts(self) -> list[Item]:
        if not self.plan.stamp.first_offcuts:
            return [self._item(*kept) for kept in new_offcuts(self.plan).items()]
        return [
            Item(each.bars, self.length(each.leftover), describe(numbers, each.material))
            for each in self.plan.layouts
            if (numbers := self.offcut_numbers(each))
        ]

    def offcut_numbers(self, layout: Layout) -> str:
        """What is to be written on the offcuts of a booked plan, the first bar's first."""
        if (first := self._first_offcuts.get(id(layout))) is None:
            return ""
        return f"#{first}" if layout.bars == 1 else f"#{first} to #{first + layout.bars - 1}"

    @cached_property
    def _first_offcuts(self) -> dict[int, int | None]:
        return dict(zip(map(id, self.plan.layouts), self.plan.stamp.first_offcuts, strict=False))

    def _item(self, row: Piece | Bar, count: int) -> Item:
        ends = " and ".join(swings(row.angles)) if isinstance(row, Piece) and row.is_mitred else ""
        name = self.name(row) if isinstance(row, Piece) else row.name
        return Item(count, self.length(row.length), describe(name, row.material, ends))

    def _priced(self, purchase: Purchase) -> Item:
        stock = purchase.stock
        words = cost_phrase if has_prices(self.plan.order) else amount
        cost = words(self.plan.order, purchase.cost) if purchase.cost else ""
        weight = weight_words(self.plan.order, purchase.weight(self.plan.order))
        name = describe(stock.name, purchase.material, weight)
        return Item(purchase.bars, self.length(stock.length), name, cost)

    @property
    def amounts(self) -> dict[str, Fraction]:
        """Where the stock goes."""
        totals, laps = self.plan.totals, splices.in_laps(self.joinings)
        return {
            "Stock used": totals.stock,
            "Pieces (yield)": totals.pieces - laps,
            **({"Laps": laps} if laps else {}),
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
        bars = f"{bars} ({name})" if name else bars
        if layout.trims == layout.saw.trim:
            return bars
        return f"{bars}, {trim_text(layout.trims, self.plan.order.units)}"

    def leftover(self, layout: Layout) -> str:
        if not layout.leftover:
            return "No leftover"
        # The rack lists an offcut as square, and without the point that a mitre leaves on it.
        keep = "square off and keep" if layout.runs[-1].angles[1] else "keep"
        if numbers := self.offcut_numbers(layout):
            keep = f"{keep} as {numbers}"
        return f"Leftover {self.length(layout.leftover)}: {keep if layout.kept else 'scrap'}"
