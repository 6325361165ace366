"""Step 7: hand the rows of the order back to the engine's patterns.

An item stands for all rows of one length, and a stock for all rows of one length and price.
Each place in a pattern goes to one row on all of the pattern's bars where the quantities allow
it. Where they do not, the pattern is split.
"""

import heapq
from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

from cuttingstock.engine.core.problem import Solution
from cuttingstock.order import Order
from cuttingstock.plan import Cut, Pattern
from cuttingstock.planning.scaling import Scaled

__all__ = ["name_patterns", "share_extras"]

# Rows compared for one place: all of them in a shop order, yet linear time on a huge one.
SHORTLIST = 12
# Shuffled attempts to avoid a split: at most this many, and this many places named in all.
ATTEMPTS = 24
ATTEMPT_PLACES = 3000
# Splitting place by place copies the named places to each part. Where that could copy more than
# this, a row gets whole bars instead: up to twice the patterns, but each one is short.
MOST_COPIES = 5000

# What a place takes: ("stock", stock) for the bar itself, or ("item", item).
Kind = tuple[str, int]
Quotas = dict[int, tuple[int, int]]  # the least and the most of each row
Layout = tuple[int, frozenset[tuple[int, int]]]  # a stock row, and (piece row, count)


@dataclass
class Run:
    """Bars that are cut alike, with the places on each that have a row and those that lack one."""

    bars: int
    unnamed: dict[Kind, int]
    named: dict[tuple[str, int], int]

    def split(self, bars: int) -> "Run":
        self.bars -= bars
        return Run(bars, self.unnamed.copy(), self.named.copy())

    def layout(self) -> Layout:
        stock = next(row for what, row in self.named if what == "stock")
        pieces = ((row, count) for (what, row), count in self.named.items() if what == "item")
        return stock, frozenset(pieces)


class Dealer:
    """Deals the places of one kind to its rows."""

    def __init__(self, kind: Kind, quotas: Quotas, places: int, chance: Random | None) -> None:
        self.kind = kind
        self.chance = chance
        self.waiting = sorted((least, row) for row, (least, _) in quotas.items() if least)
        self.extra = {row: most - least for row, (least, most) in quotas.items()}
        self.spare = places - sum(need for need, _ in self.waiting)

    def serve(self, run: Run) -> Run | None:
        """Name the run's places. If that takes a split, stop there and return the new run."""
        while places := run.unnamed[self.kind]:
            if min(len(self.waiting), run.bars - 1) * (places - 1) > MOST_COPIES:
                whole_bars = max(1, self.waiting[-1][0] // places)
                if whole_bars < run.bars:
                    return self._split(run, whole_bars)
            if (position := self._row_for(run.bars, places)) is not None:
                self._give(run, position)
            elif self.spare >= run.bars:
                dropped = min(places, self.spare // run.bars)
                self.spare -= dropped * run.bars
                run.unnamed[self.kind] -= dropped
            else:
                return self._split(run, self.waiting[-1][0])
        return None

    def _split(self, run: Run, bars: int) -> Run:
        """Set that many bars apart for the row that needs most."""
        part = run.split(bars)
        self._give(part, len(self.waiting) - 1)
        return part

    def _row_for(self, bars: int, places: int) -> int | None:
        """Find a waiting row that can take a piece from each of that many bars."""
        first, end = bisect_left(self.waiting, (bars, 0)), len(self.waiting)
        if first == end:
            nearest = range(end - 1, max(0, end - SHORTLIST) - 1, -1)
            return next((at for at in nearest if self._may_exceed(at, bars)), None)
        shortlist = [*range(first, min(first + SHORTLIST, end)), end - 1]
        if self.chance and self.chance.random() < 0.5:
            return self.chance.choice(shortlist)
        whole = bisect_left(self.waiting, (bars * places, 0))
        if whole < end and self.waiting[whole][0] == bars * places:
            return whole
        return next((at for at in shortlist if self.waiting[at][0] % bars == 0), end - 1)

    def _may_exceed(self, position: int, bars: int) -> bool:
        need, row = self.waiting[position]
        return bars - need <= min(self.spare, self.extra[row])

    def _give(self, run: Run, position: int) -> None:
        need, row = self.waiting.pop(position)
        count = max(1, min(run.unnamed[self.kind], need // run.bars))
        if self.chance and count > 1:
            count = self.chance.choice((count, (count + 1) // 2))
        run.unnamed[self.kind] -= count
        place = self.kind[0], row
        run.named[place] = run.named.get(place, 0) + count
        need -= count * run.bars
        if need > 0:
            insort(self.waiting, (need, row))
        else:
            self.spare += need


def name_patterns(
    order: Order, scaled: Scaled, solution: Solution, *, keep_extras: bool = False
) -> list[Pattern]:
    """Return the solution's patterns on the order's rows, by stock row and longest pieces first.

    Extra pieces that save no pattern are left out, unless each bar must stay as full as it is.
    """
    quotas = _quotas(order, scaled, solution)
    keep_extras = keep_extras or not scaled.problem.variant.pieces_come_off
    if keep_extras:
        for item, made in enumerate(scaled.problem.made(solution)):
            shares = share_extras(order, scaled.piece_rows[item], made)
            quotas["item", item] = {row: (count, count) for row, count in shares.items()}

    def dealt(chance: Random | None) -> Counter[Layout]:
        layouts = _deal(solution, quotas, chance)
        return layouts if keep_extras else _drop_extras(order, layouts)

    places = sum(map(len, quotas.values())) + sum(len(pattern.cuts) for pattern in solution)
    best = dealt(None)
    for seed in range(min(ATTEMPTS, ATTEMPT_PLACES // max(1, places))):
        if len(best) <= len(solution):
            break
        best = min(best, dealt(Random(seed)), key=len)
    return _in_sawing_order(scaled, best)


def _quotas(order: Order, scaled: Scaled, solution: Solution) -> dict[Kind, Quotas]:
    used: Counter[int] = Counter()
    for pattern, bars in solution.items():
        used[pattern.stock] += bars
    quotas = {
        ("stock", stock): _draw_stock(order, scaled.stock_rows[stock], bars)
        for stock, bars in sorted(used.items())
    }
    for item, rows in enumerate(scaled.piece_rows):
        pieces = order.pieces
        quotas["item", item] = {row: (pieces[row].quantity, pieces[row].most) for row in rows}
    return quotas


def share_extras(order: Order, rows: Iterable[int], made: int) -> dict[int, int]:
    """Return each row's quantity, with the extra pieces on the first rows that may have them."""
    shares = {row: order.pieces[row].quantity for row in rows}
    extras = max(0, made - sum(shares.values()))
    for row, quantity in shares.items():
        taken = min(extras, order.pieces[row].most - quantity)
        shares[row], extras = quantity + taken, extras - taken
    return shares


def _draw_stock(order: Order, rows: Iterable[int], bars: int) -> Quotas:
    """Take that many bars from the rows: offcuts, then other limited stock, then the rest."""
    quotas = {}
    stock = order.stock
    for row in sorted(rows, key=lambda row: (stock[row].on_hand is None, not stock[row].offcut)):
        on_hand = stock[row].on_hand
        taken = bars if on_hand is None else min(bars, on_hand)
        quotas[row] = (taken, taken)
        bars -= taken
    return quotas


def _deal(solution: Solution, quotas: dict[Kind, Quotas], chance: Random | None) -> Counter[Layout]:
    runs: list[Run] = []
    runs_with: defaultdict[Kind, list[int]] = defaultdict(list)

    def enter(run: Run) -> int:
        for kind in run.unnamed:
            runs_with[kind].append(len(runs))
        runs.append(run)
        return len(runs) - 1

    # Most kinds stand for one row that takes all their places, and need no dealing.
    only_row = {
        kind: (kind[0], row)
        for kind, rows in quotas.items()
        if len(rows) == 1
        for row, (least, most) in rows.items()
        if least == most
    }
    for (stock, cuts), bars in sorted(solution.items()):
        counts = {("stock", stock): 1} | {("item", item): n for item, n in cuts}
        named = {only_row[kind]: counts.pop(kind) for kind in list(counts) if kind in only_row}
        if bars:
            enter(Run(bars, counts, named))

    kinds = [kind for kind in quotas if kind not in only_row]
    if chance:
        chance.shuffle(kinds)
    for kind in kinds:
        places = sum(runs[index].bars * runs[index].unnamed[kind] for index in runs_with[kind])
        dealer = Dealer(kind, quotas[kind], places, chance)
        # Long runs go first: the short ones then fit whatever quantities remain.
        queue = sorted((-runs[index].bars, index) for index in runs_with[kind])
        while queue:
            _, index = heapq.heappop(queue)
            if part := dealer.serve(runs[index]):
                heapq.heappush(queue, (-runs[index].bars, index))
                heapq.heappush(queue, (-part.bars, enter(part)))

    layouts: Counter[Layout] = Counter()
    for run in runs:
        layouts[run.layout()] += run.bars
    return layouts


def _drop_extras(order: Order, layouts: Counter[Layout]) -> Counter[Layout]:
    """Take out each extra piece that can go without adding a pattern."""
    surplus: dict[int, int] = {}
    for (_, pieces), bars in layouts.items():
        for row, count in pieces:
            surplus[row] = surplus.get(row, -order.pieces[row].quantity) + count * bars
    queue = list(layouts) if any(surplus.values()) else []
    while queue:
        layout = queue.pop()
        if layout in layouts and (change := _leaner(layout, layouts, surplus)):
            leaner, bars = change
            layouts[leaner] += bars
            layouts[layout] -= bars
            if not layouts[layout]:
                del layouts[layout]
            queue += [layout, leaner]
    return Counter({layout: bars for layout, bars in layouts.items() if layout[1]})


def _leaner(
    layout: Layout, layouts: Counter[Layout], surplus: dict[int, int]
) -> tuple[Layout, int] | None:
    """Find a layout with fewer extras for some of this one's bars, and book the pieces saved."""
    stock, pieces = layout
    bars = layouts[layout]
    for row, count in sorted(piece for piece in pieces if surplus[piece[0]]):
        dropped = max(1, min(count, surplus[row] // bars))
        rest = {(row, count - dropped)} if count > dropped else set()
        leaner = stock, pieces - {(row, count)} | rest
        moved = min(bars, surplus[row])
        if moved == bars or leaner in layouts or not leaner[1]:
            surplus[row] -= dropped * moved
            return leaner, moved
    return None


def _in_sawing_order(scaled: Scaled, layouts: Counter[Layout]) -> list[Pattern]:
    """Keep each stock together, and patterns that begin alike next to each other."""
    rank = {row: item for item, rows in enumerate(scaled.piece_rows) for row in rows}
    listed = sorted(
        (stock, sorted((rank[row], row, -count) for row, count in pieces), bars)
        for (stock, pieces), bars in layouts.items()
    )
    return [
        Pattern(stock, bars, tuple(Cut(row, -count) for _, row, count in pieces))
        for stock, pieces, bars in listed
    ]
