"""A cutting plan in the user's terms."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from cuttingstock.order import Order, Piece
from cuttingstock.values.layout import Layout, Run, Segment, ToCut, Totals, add_up, lay_out
from cuttingstock.values.lengths import plain_number
from cuttingstock.values.limits import MAX_NAME_LENGTH
from cuttingstock.values.splicing import Splicing
from cuttingstock.values.stamp import Stamp

if TYPE_CHECKING:
    import pandas

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

# The columns that the tables of an order with angles have after their own.
ANGLE_COLUMNS = ("start_angle", "end_angle", "turn")
# And those of a plan with splices, after all others.
SPLICE_COLUMNS = ("splice", "segment")

# Of a piece's name in that of a segment, which leaves room for the rest.
_LONGEST_OWNER = MAX_NAME_LENGTH - 50


@dataclass(frozen=True)
class Cut:
    """`count` pieces of row `piece` of the order, turned that way or lying as listed.

    With `splice`, an index into the plan's splices, they are that `segment` of such pieces.
    """

    piece: int
    count: int
    turn: str | None = None
    splice: int | None = None
    segment: int | None = None


@dataclass(frozen=True)
class Splice:
    """`count` pieces of row `piece`, each joined from these segments, listed from its start."""

    piece: int
    count: int
    segments: tuple[Fraction, ...]

    @property
    def joints(self) -> int:
        """In all of these pieces together."""
        return self.count * (len(self.segments) - 1)


@dataclass(frozen=True)
class Pattern:
    """`count` bars of row `stock` of the order, each cut into `pieces`, in that sequence."""

    stock: int
    count: int
    pieces: tuple[Cut, ...]


@dataclass(frozen=True)
class BalasStats:
    """What the Balas search did: its calls, their nodes, and the cheaper plans that they found."""

    calls: int = 0
    nodes: int = 0
    improvements: int = 0


@dataclass(frozen=True)
class Stats:
    """The work behind a plan."""

    seconds: float = 0.0
    rounds: int = 0
    columns: int = 0
    balas: BalasStats = field(default_factory=BalasStats)
    interrupted: bool = False


@dataclass(frozen=True)
class SingleLength:
    """What a material's bars would cost if only the length of row `stock` were bought."""

    material: str | None
    stock: int
    cost: Fraction
    proved: bool  # whether no single length costs less


class Costs(NamedTuple):
    """The parts of a plan's cost."""

    stock: Fraction
    setups: Fraction = Fraction(0)
    joints: Fraction = Fraction(0)


class Row(NamedTuple):
    """A row of the plan as a table: one piece of one pattern."""

    pattern: int
    bars: int
    material: str | None
    stock: str | None
    stock_length: Fraction
    piece: str | None
    length: Fraction
    per_bar: int
    total: int
    leftover: Fraction


@dataclass(frozen=True)
class Plan:
    """The answer to an order. `uncut` is None unless a partial plan was asked for."""

    order: Order
    status: Status
    patterns: tuple[Pattern, ...] = ()
    exact_bound: Fraction | None = None
    uncut: tuple[Cut, ...] | None = None
    message: str | None = None
    stats: Stats = field(default_factory=Stats)
    single_lengths: tuple[SingleLength, ...] = ()  # where max_lengths let the plan buy several
    least_patterns: int | None = None  # a bound for plans that cost as little, where one was sought
    splices: tuple[Splice, ...] = ()
    stamp: Stamp = field(default=Stamp(), compare=False, repr=False)

    @property
    def found(self) -> bool:
        """Whether there is something to cut by."""
        return self.status in ("optimal", "feasible")

    @property
    def exact_cost(self) -> Fraction | None:
        return sum(self.costs, Fraction(0)) if self.found else None

    @cached_property
    def costs(self) -> Costs:
        bars = [0] * len(self.order.stock)
        for pattern in self.patterns:
            bars[pattern.stock] += pattern.count
        used = zip(self.order.stock, bars, strict=True)
        paid = sum((stock.price * count for stock, count in used if count), Fraction(0))
        joints = sum((rules.cost * each.joints for each, rules in self._spliced), Fraction(0))
        if not self.pays_for_setups:
            return Costs(paid, joints=joints)
        setups = (self.order.saw(material).setup_cost * n for material, n in self.setups.items())
        return Costs(paid, sum(setups, Fraction(0)), joints)

    @property
    def joints(self) -> int:
        return sum(splice.joints for splice in self.splices)

    @property
    def in_laps(self) -> Fraction:
        """The length that is cut twice, because segments overlap."""
        return sum((rules.lap * each.joints for each, rules in self._spliced), Fraction(0))

    @property
    def _spliced(self) -> Iterator[tuple[Splice, Splicing]]:
        for splice in self.splices:
            if rules := self.order.saw(self.order.pieces[splice.piece].material).splice:
                yield splice, rules

    @cached_property
    def setups(self) -> Counter[str | None]:
        """The different settings of each material: a bar's length, and the lengths and angles."""
        settings = set()
        for layout in self.layouts:
            cuts: Counter[object] = Counter()
            for run in layout.runs:
                cuts[run.piece.length, run.piece.angles] += run.count
            settings.add((layout.material, layout.stock.length, frozenset(cuts.items())))
        return Counter(material for material, _, _ in settings)

    @property
    def pays_for_setups(self) -> bool:
        return any(self.order.saw(material).setup_cost for material in self.order.materials)

    @property
    def cost(self) -> float | None:
        """The total cost, or None without a plan."""
        cost = self.exact_cost
        return None if cost is None else plain_number(cost)

    @property
    def lower_bound(self) -> float | None:
        """No plan costs less than this. None if the order is infeasible."""
        return None if self.exact_bound is None else plain_number(self.exact_bound)

    @property
    def bars(self) -> int:
        return sum(pattern.count for pattern in self.patterns)

    @cached_property
    def layouts(self) -> tuple[Layout, ...]:
        """Each pattern with its cut positions and its leftover."""
        stock = self.order.stock
        return tuple(
            lay_out(
                self.order,
                stock[pattern.stock],
                pattern.count,
                [self._to_cut(cut) for cut in pattern.pieces],
            )
            for pattern in self.patterns
        )

    def _to_cut(self, cut: Cut) -> ToCut:
        piece = self.order.pieces[cut.piece]
        if cut.splice is None or cut.segment is None:
            return ToCut(piece, cut.count, cut.turn)
        segment = Segment(piece, cut.splice, cut.segment)
        return ToCut(self._segments[cut.splice][cut.segment], cut.count, cut.turn, segment)

    @cached_property
    def _segments(self) -> list[list[Piece]]:
        """Each segment as a piece of its own, named as in "B7, 2 of 3"."""
        rows = [self.order.pieces[splice.piece] for splice in self.splices]
        namesakes = Counter(piece.name for piece in rows)
        named = []
        for number, (splice, piece) in enumerate(zip(self.splices, rows, strict=True), 1):
            whose = (piece.name or f"Splice {number}")[:_LONGEST_OWNER]
            which = f" (splice {number})" if piece.name and namesakes[piece.name] > 1 else ""
            end = f"of {len(splice.segments)}{which}"
            named.append(
                [
                    replace(piece, length=length, name=f"{whose}, {place} {end}", no_joint=())
                    for place, length in enumerate(splice.segments, 1)
                ]
            )
        return named

    def numbered_layouts(self) -> Iterator[tuple[int, Layout]]:
        """Each with the number that its pattern has on the sheets."""
        return zip(self.stamp.numbers or range(1, len(self.layouts) + 1), self.layouts, strict=True)

    @cached_property
    def totals(self) -> Totals:
        """The lengths that become pieces, kerf, trim, scrap and kept offcuts."""
        return add_up(self.layouts)

    @property
    def waste_percent(self) -> float | None:
        """Kerf, trim and scrap as a percentage of the stock used, or None without a plan."""
        return self.totals.percent(self.totals.waste) if self.found else None

    def rows(self) -> Iterator[Row]:
        """The rows of the CSV, with exact lengths. Patterns are numbered from 1."""
        for number, layout in enumerate(self.layouts, 1):
            for run in layout.runs:
                yield Row(
                    pattern=number,
                    bars=layout.bars,
                    material=layout.material,
                    stock=layout.stock.name,
                    stock_length=layout.stock.length,
                    piece=run.row.name,
                    length=run.piece.length,
                    per_bar=run.count,
                    total=layout.bars * run.count,
                    leftover=layout.leftover,
                )

    def table(self) -> tuple[tuple[str, ...], Iterator[tuple[Any, ...]]]:
        """The header and rows of the CSV: `rows`, with the `further_columns`."""
        if not self.further_columns:
            return Row._fields, self.rows()
        runs = (run for layout in self.layouts for run in layout.runs)
        pairs = zip(self.rows(), runs, strict=True)
        rows = ((*row, *self.further_cells(run)) for row, run in pairs)
        return (*Row._fields, *self.further_columns), rows

    @property
    def further_columns(self) -> tuple[str, ...]:
        """What the tables gain at their end: how pieces with angles lie, and whose a segment is."""
        angles = ANGLE_COLUMNS if self.order.has_angles else ()
        return (*angles, *SPLICE_COLUMNS) if self.splices else angles

    def further_cells(self, run: Run) -> tuple[Any, ...]:
        angles = (*run.angles, run.turn) if self.order.has_angles else ()
        if run.segment:
            return (*angles, run.segment.splice + 1, run.segment.place + 1)
        return (*angles, None, None) if self.splices else angles

    def to_frame(self) -> "pandas.DataFrame":
        """The plan's CSV as a DataFrame: one row for each piece in each pattern."""
        import pandas

        header, rows = self.table()
        cells = [[_frame_cell(value) for value in row] for row in rows]
        return pandas.DataFrame(cells, columns=list(header))

    def to_dict(self) -> dict[str, Any]:
        """The plan's JSON as plain data."""
        from cuttingstock.plan_data import plan_to_dict

        return plan_to_dict(self)

    @classmethod
    def from_dict(cls, data: object, *, order: Order | None = None) -> "Plan":
        """Read what `to_dict` gave, as a plan for `order` or else for the order inside it.

        Raises PlanError if the data is malformed. Whether it can be cut is for `verify` to say.
        """
        from cuttingstock.plan_data import read_plan

        return read_plan(cls, data, order)

    def _repr_html_(self) -> str:
        """The drawing that Jupyter shows."""
        from cuttingstock.writers.html import notebook_html

        return notebook_html(self)


def _frame_cell(value: object) -> object:
    if isinstance(value, Fraction):
        return plain_number(value)
    return math.nan if value is None else value
