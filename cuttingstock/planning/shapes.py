"""One material's angles as the engine's kinds and poses, and its poses as turns again."""

from collections.abc import Iterable
from fractions import Fraction

from cuttingstock.engine.mitres.ends import Kind, describe_ends
from cuttingstock.engine.mitres.sequencer import Mitres, Sequencer
from cuttingstock.engine.mitres.variant import Mitred
from cuttingstock.values.saw import TURNS, Angles, Saw, lying


class Shapes:
    """Pieces have one shape if they can lie in the same ways."""

    def __init__(self, saw: Saw, listed: Iterable[Angles], unit: Fraction) -> None:
        self._turns = (None, *TURNS[saw.turns])
        self._shape_of: dict[Angles, int] = {}
        shapes: list[list[Angles]] = []
        for angles in listed:
            if angles not in self._shape_of:
                ways = dict.fromkeys(lying(angles, turn) for turn in self._turns)
                self._shape_of |= dict.fromkeys(ways, len(shapes))
                shapes.append(list(ways))
        self._poses = [pose for poses in shapes for pose in poses]

        ends = sorted({angle for pose in self._poses for angle in pose})
        rank = {angle: rank for rank, angle in enumerate(sorted({Fraction(0), *map(abs, ends)}))}
        kinds = [
            Kind(
                rank[abs(angle)] * (-1 if angle < 0 else 1),
                int(saw.cut(angle) / unit),
                int(saw.set_back(angle) / unit),
            )
            for angle in ends
        ]
        kind_of = {angle: kind for kind, angle in enumerate(ends)}
        numbered = [[(kind_of[start], kind_of[end]) for start, end in poses] for poses in shapes]
        self.sequencer = Sequencer(describe_ends(kinds, numbered))

    def variant(self, item_shapes: Iterable[int], stocks: int) -> Mitred:
        return Mitred(Mitres(self.sequencer, tuple(item_shapes), stocks))

    def shape_of(self, angles: Angles) -> int:
        return self._shape_of[angles]

    def turn(self, angles: Angles, pose: int) -> str | None:
        """Return the turn that gives a piece this pose: none, if it lies so already."""
        return next(turn for turn in self._turns if lying(angles, turn) == self._poses[pose])
