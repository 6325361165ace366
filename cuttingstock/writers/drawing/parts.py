"""What a drawing of a bar is made of."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cuttingstock.writers.drawing.slopes import Outline

Kind = Literal["piece", "crowd", "trim", "scrap", "kept"]

LEGEND: dict[Kind, str] = {
    "piece": "piece",
    "crowd": "many short pieces",
    "kept": "offcut to keep",
    "scrap": "scrap",
    "trim": "trim",
}
SHARED_LEGEND = "shared cut"
FENCE_LEGEND = "Fence"


class Segment(NamedTuple):
    """A stretch of a bar. `left` and `width` are shares of its row."""

    kind: Kind
    left: float
    width: float
    length: str = ""
    name: str = ""


class Shape(NamedTuple):
    """A piece on a mitred bar, which is drawn over the segments."""

    outline: Outline
    number: str
    label: Segment


class Joint(NamedTuple):
    """The cuts between two pieces of a mitred bar, or at the outer end of one."""

    at: float  # as a share of the row, like `label_at`
    label_at: float
    angles: str
    shared: bool


class Row(NamedTuple):
    """A bar, or as much of a mitred one as fits across the page."""

    width: float  # as a share of the page
    segments: Sequence[Segment]
    shapes: Sequence[Shape] = ()
    joints: Sequence[Joint] = ()
    letters: int = 0  # a row narrower than so many would lose an angle or a number
