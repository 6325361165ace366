"""What the welder or the fixer needs: each way of making a piece, with its joints and laps."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from cuttingstock.order import Piece
from cuttingstock.plan import Plan
from cuttingstock.values.splicing import Splicing
from cuttingstock.writers.costs import amount, has_prices
from cuttingstock.writers.text import counted, describe

if TYPE_CHECKING:
    from cuttingstock.writers.report import Report

TITLE = "Splices"
NOTE = (
    "Join the segments in this sequence. Places are measured from the start of the whole piece, "
    "and a segment's length includes its laps."
)
MOST_PATTERNS_NAMED = 12


class Joining(NamedTuple):
    """A splice laid out along its piece. It is numbered from 1, as on the labels."""

    number: int
    piece: Piece
    pieces: int
    rules: Splicing
    spans: list[tuple[Fraction, Fraction]]  # where each segment starts and ends
    patterns: list[list[int]]  # the numbers of those that each is cut in

    @property
    def lap(self) -> Fraction:
        return self.rules.lap

    @property
    def joints(self) -> int:
        return self.pieces * (len(self.spans) - 1)

    @property
    def laps(self) -> list[tuple[Fraction, Fraction]]:
        return [(start, start + self.lap) for start, _ in self.spans[1:]]


def joinings(plan: Plan) -> Iterator[Joining]:
    cut_in: defaultdict[tuple[int, int], dict[int, None]] = defaultdict(dict)
    for number, layout in plan.numbered_layouts() if plan.splices else ():
        for segment in filter(None, (run.segment for run in layout.runs)):
            cut_in[segment.splice, segment.place][number] = None
    for index, splice in enumerate(plan.splices):
        piece = plan.order.pieces[splice.piece]
        rules = plan.order.saw(piece.material).splice or Splicing()
        starts = accumulate((length - rules.lap for length in splice.segments), initial=Fraction(0))
        spans = [(at, at + length) for at, length in zip(starts, splice.segments, strict=False)]
        patterns = [list(cut_in[index, place]) for place in range(len(spans))]
        if any(patterns):  # the sheets for one material leave the others' splices out
            yield Joining(index + 1, piece, splice.count, rules, spans, patterns)


def heading(report: "Report", joining: Joining) -> str:
    piece = joining.piece
    name = describe(report.name(piece), piece.material)
    pieces = f"{counted(joining.pieces, 'piece')} of {report.length(piece.length)}"
    return f"Splice {joining.number}: {pieces}" + (f" ({name})" if name else "")


def joint_text(report: "Report", joining: Joining, place: int) -> str:
    """Describe the joint at the end of a segment. The last has none."""
    if place == len(joining.laps):
        return ""
    start, end = joining.laps[place]
    if not joining.lap:
        return f"joint at {report.number(start)}"
    return (
        f"lap of {report.number(joining.lap)}, from {report.number(start)} to {report.number(end)}"
    )


def source_text(patterns: list[int]) -> str:
    more = " and more" if patterns[MOST_PATTERNS_NAMED:] else ""
    listed = ", ".join(map(str, patterns[:MOST_PATTERNS_NAMED]))
    return f"{'patterns' if patterns[1:] else 'pattern'} {listed}{more}" if patterns else ""


def summary(report: "Report") -> str:
    """The joints, the steel in laps, and what both cost."""
    plan, order = report.plan, report.plan.order
    if not (shown := report.joinings):
        return ""
    joints, pieces = sum(each.joints for each in shown), sum(each.pieces for each in shown)
    text = f"{counted(joints, 'joint')} in {counted(pieces, 'piece')}"
    if paid := sum(each.joints * each.rules.cost for each in shown):
        text += f", which {'cost' if has_prices(order) else 'count as'} {amount(order, paid)}"
    if not (laps := in_laps(shown)):
        return f"{text}."
    worth = f", worth {amount(order, _worth_of_laps(plan, shown))}" if has_prices(order) else ""
    share = f"{plan.totals.percent(laps):.1f}% of the stock used"
    return f"{text}. The laps take {report.length(laps)}, {share}{worth}."


def in_laps(shown: list[Joining]) -> Fraction:
    """The length that is cut twice, because segments overlap."""
    return sum((each.joints * each.lap for each in shown), Fraction(0))


def _worth_of_laps(plan: Plan, shown: list[Joining]) -> Fraction:
    """At what the plan pays for a length of each material, to a hundredth."""
    paid: defaultdict[str | None, Fraction] = defaultdict(Fraction)
    used: defaultdict[str | None, Fraction] = defaultdict(Fraction)
    for layout in plan.layouts:
        paid[layout.material] += layout.stock.price * layout.bars
        used[layout.material] += layout.stock.length * layout.bars
    worth = Fraction(0)
    for joining in shown:
        material = joining.piece.material
        worth += joining.lap * joining.joints * paid[material] / used[material]
    return round(worth, 2)
