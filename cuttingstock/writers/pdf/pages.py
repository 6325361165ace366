"""Breaking a document into pages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cuttingstock.writers.pdf.canvas import Canvas


class Strip(NamedTuple):
    """A band across the page that is never split. It draws itself upwards from the origin."""

    height: float
    draw: Callable[[Canvas], None] = lambda canvas: None


@dataclass(frozen=True)
class Block:
    """Strips that stay on one page if they can. `continued` heads each further page."""

    strips: list[Strip]
    continued: Sequence[Strip] = ()


def paginate(blocks: Iterator[Block], height: float) -> list[list[Strip]]:
    pages: list[list[Strip]] = [[]]
    room = height
    for block in blocks:
        needed = _height(block.strips)
        # A block that must be split anyway starts here, unless little of the page is left.
        if room < (needed if needed <= height else height / 3):
            pages.append([])
            room = height
        for strip in block.strips:
            if strip.height > room:
                pages.append(list(block.continued))
                room = height - _height(block.continued)
            pages[-1].append(strip)
            room -= strip.height
    return pages


def _height(strips: Sequence[Strip]) -> float:
    return sum(strip.height for strip in strips)
