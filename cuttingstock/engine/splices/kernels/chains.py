"""A beam search for chains: bars laid end to end, with pieces lying across their ends.

A label is a chain so far. Either its last bar has room left, or a piece is open at a joint.
A step opens a bar, lays a size of the menu whole, or starts a piece in the room that is left.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cuttingstock.engine.compiled import Floats, Ints, inner, kernel

# The fields of a label. AT is the room left or, where a piece is OPEN, the place of its last joint.
PARENT, STEP, OPEN, AT, JOINTS, CUTS, BARS, LAST_PIECE, FIELDS = range(9)
NONE = -1
GAIN = 1e-7  # of a bar's cost: less is taken for rounding


class Steps(NamedTuple):
    """The steps are numbered: first the stocks, then the sizes of the menu, then the pieces."""

    sizes: Ints  # for a stock, its capacity
    prices: Floats  # negative for what a chain makes
    limits: Ints
    first_size: int
    first_piece: int
    uncut: Ints
    most_joints: Ints
    span_starts: Ints  # of each piece's places, in `lows` and `highs`
    lows: Ints
    highs: Ints
    joint_price: float
    rate: float  # what a unit of room is taken to be worth, to rank labels by
    overlap: int
    stride: int
    grain: int
    max_pieces: int
    least_room: int  # that any step can use


class Beam(NamedTuple):
    """Layer n has the labels from n * width. The best finished chains follow the last layer."""

    labels: NDArray[np.int64]
    costs: Floats
    scores: Floats
    width: int
    depth: int
    heap: Ints  # the next layer, the worst first; its last entry is its length
    keys: Ints  # a hash table of the states seen, and their least costs
    least_costs: Floats
    used: Ints
    draft: Ints  # the label that is being tried


@kernel
def search(steps: Steps, beam: Beam, ceiling: float) -> None:
    """Fill the finished chains. A label may score `ceiling` for each step that it has left."""
    labels, draft = beam.labels, beam.draft
    beam.heap[beam.width] = 0
    for stock in range(steps.first_size):
        if steps.limits[stock] > 0:
            draft[PARENT], draft[STEP], draft[OPEN], draft[AT] = (
                NONE,
                stock,
                NONE,
                steps.sizes[stock],
            )
            draft[JOINTS], draft[CUTS], draft[BARS], draft[LAST_PIECE] = 0, 0, 1, NONE
            _consider(steps, beam, 0, steps.prices[stock], ceiling)
    for layer in range(1, beam.depth):
        first, count = (layer - 1) * beam.width, beam.heap[beam.width]
        beam.heap[beam.width] = 0
        for label in range(first, first + count):
            slot = _slot(beam, _key(steps, labels[label]))
            is_same = beam.keys[slot] == _key(steps, labels[label])
            if layer > 1 and is_same and beam.least_costs[slot] < beam.costs[label]:
                continue
            _count_steps(beam, label, 1)
            if labels[label, OPEN] == NONE:
                _lay(steps, beam, layer, label, ceiling)
            else:
                _open_bar(steps, beam, layer, label, ceiling)
            _count_steps(beam, label, -1)


@inner
def _count_steps(beam: Beam, label: int, change: int) -> None:
    while label != NONE:
        beam.used[beam.labels[label, STEP]] += change
        label = beam.labels[label, PARENT]


@inner
def _lay(steps: Steps, beam: Beam, layer: int, label: int, ceiling: float) -> None:
    own, draft = beam.labels[label], beam.draft
    room, uncut = own[AT], steps.uncut[own[STEP]] if own[CUTS] == 0 else 0
    draft[PARENT], draft[BARS], draft[CUTS] = label, own[BARS], own[CUTS] + 1
    for step in range(steps.first_size, len(steps.sizes)):
        if beam.used[step] >= steps.limits[step]:
            continue
        if step < steps.first_piece:
            draft[OPEN], draft[AT], draft[JOINTS] = NONE, room - steps.sizes[step], 0
            draft[LAST_PIECE] = own[LAST_PIECE]
        elif steps.sizes[step] > room:
            draft[OPEN], draft[JOINTS], draft[LAST_PIECE] = step, 1, step
            draft[AT] = _furthest(steps, step, 0, room, uncut)
        else:
            continue
        if draft[AT] >= 0:
            draft[STEP] = step
            _consider(steps, beam, layer, beam.costs[label] + steps.prices[step], ceiling)


@inner
def _open_bar(steps: Steps, beam: Beam, layer: int, label: int, ceiling: float) -> None:
    own, draft = beam.labels[label], beam.draft
    piece, place = own[OPEN], own[AT]
    missing = steps.sizes[piece] - place
    draft[PARENT], draft[BARS], draft[CUTS], draft[LAST_PIECE] = label, own[BARS] + 1, 1, piece
    for stock in range(steps.first_size):
        room, uncut = steps.sizes[stock], steps.uncut[stock]
        if beam.used[stock] >= steps.limits[stock]:
            continue
        if missing <= room or missing == uncut:
            draft[OPEN], draft[AT], draft[JOINTS] = NONE, max(0, room - missing), 0
        elif own[JOINTS] < steps.most_joints[piece - steps.first_piece]:
            draft[OPEN], draft[JOINTS] = piece, own[JOINTS] + 1
            draft[AT] = _furthest(steps, piece, place, room, uncut)
            if draft[AT] < place + steps.stride:
                continue
        else:
            continue
        draft[STEP] = stock
        cost = beam.costs[label] + steps.prices[stock] + steps.joint_price
        _consider(steps, beam, layer, cost, ceiling)


@inner
def _furthest(steps: Steps, piece: int, start: int, room: int, uncut: int) -> int:
    """Return the furthest place for a joint after a segment from `start`, or NONE."""
    if uncut:
        place = start + uncut - steps.overlap
        span = _span_before(steps, piece, place)
        if span != NONE and place <= steps.highs[span]:
            return place
    place = start + room - steps.overlap
    span = _span_before(steps, piece, place)
    if span == NONE:
        return NONE
    place = min(place, steps.highs[span])
    on_grain = place - place % steps.grain if steps.grain > 1 else place
    return on_grain if on_grain >= steps.lows[span] else place


@inner
def _span_before(steps: Steps, piece: int, place: int) -> int:
    """Return the piece's last span that starts at or before the place, or NONE."""
    first = steps.span_starts[piece - steps.first_piece]
    low, high = first, steps.span_starts[piece - steps.first_piece + 1]
    while low < high:
        middle = (low + high) >> 1
        if steps.lows[middle] <= place:
            low = middle + 1
        else:
            high = middle
    return low - 1 if low > first else NONE


@inner
def _consider(steps: Steps, beam: Beam, layer: int, cost: float, ceiling: float) -> None:
    """Keep the draft as a finished chain, and as a label of the layer, if it is good enough."""
    draft = beam.draft
    if draft[OPEN] != NONE:
        score = cost + steps.rate * (steps.sizes[draft[OPEN]] - draft[AT])
    else:
        if cost < -GAIN and draft[LAST_PIECE] != NONE:
            _finish(beam, draft[STEP], cost)
            _finish(beam, draft[LAST_PIECE], cost)
        if draft[AT] < steps.least_room or draft[CUTS] >= steps.max_pieces:
            return
        score = cost - steps.rate * draft[AT]
    length = beam.heap[beam.width]
    if score > ceiling * (beam.depth - layer) - GAIN:
        return
    if length == beam.width and score >= beam.scores[beam.heap[0]]:
        return
    key = _key(steps, draft)
    slot = _slot(beam, key)
    if layer and beam.keys[slot] == key and beam.least_costs[slot] <= cost + GAIN:
        return
    beam.keys[slot], beam.least_costs[slot] = key, cost
    label = layer * beam.width + length if length < beam.width else beam.heap[0]
    _store(beam, label, cost, score)
    if length < beam.width:
        _push(beam, label)
    else:
        _sink(beam)


@inner
def _finish(beam: Beam, step: int, cost: float) -> None:
    """Each step keeps its best chain, by gain for each bar, which favours short ones."""
    label, score = beam.depth * beam.width + step, cost / beam.draft[BARS]
    if score < beam.scores[label]:
        _store(beam, label, cost, score)


@inner
def _store(beam: Beam, label: int, cost: float, score: float) -> None:
    for field in range(FIELDS):
        beam.labels[label, field] = beam.draft[field]
    beam.costs[label], beam.scores[label] = cost, score


@inner
def _key(steps: Steps, label: Ints) -> int:
    return int(label[AT] * (len(steps.sizes) + 1) + label[OPEN] + 2)


@inner
def _slot(beam: Beam, key: int) -> int:
    return ((key & 0x7FFFFFFF) * 2654435761 >> 15) & (len(beam.keys) - 1)


@inner
def _push(beam: Beam, label: int) -> None:
    heap, at = beam.heap, beam.heap[beam.width]
    heap[beam.width] += 1
    while at and beam.scores[heap[(at - 1) >> 1]] < beam.scores[label]:
        heap[at], at = heap[(at - 1) >> 1], (at - 1) >> 1
    heap[at] = label


@inner
def _sink(beam: Beam) -> None:
    heap, scores, label, at = beam.heap, beam.scores, beam.heap[0], 0
    while 2 * at + 1 < beam.width:
        child = 2 * at + 1
        if child + 1 < beam.width and scores[heap[child + 1]] > scores[heap[child]]:
            child += 1
        if scores[heap[child]] <= scores[label]:
            break
        heap[at], at = heap[child], child
    heap[at] = label
