"""Where one piece's joints can lie, whatever else is cut. Exact, by arithmetic on spans."""

from collections.abc import Iterable

from cuttingstock.engine.splices.job import Job, Spans, Way


def merged(spans: Iterable[tuple[int, int]]) -> Spans:
    union: list[tuple[int, int]] = []
    for low, high in sorted(span for span in spans if span[0] <= span[1]):
        if union and low <= union[-1][1] + 1:
            union[-1] = union[-1][0], max(high, union[-1][1])
        else:
            union.append((low, high))
    return tuple(union)


def common(first: Spans, second: Spans) -> Spans:
    return merged((max(a, c), min(b, d)) for a, b in first for c, d in second if a <= d and c <= b)


def sizes_on_hand(job: Job, up_to: int | None = None) -> Spans:
    """The sizes that a segment can have."""
    stocks = [stock for stock, supply in enumerate(job.supplies) if supply]
    spans = [(1, job.capacities[stock]) for stock in stocks]
    spans += [(job.uncut[stock],) * 2 for stock in stocks if job.uncut[stock]]
    return common(merged(spans), ((1, up_to or job.longest),))


def plain_ways(job: Job, index: int, sizes: Spans) -> list[Way]:
    """Return ways with the fewest joints, or none if the piece cannot be made of those sizes.

    They have the long segments first, the long ones last, and all about equal.
    """
    piece = job.pieces[index]
    if common(sizes, ((piece.size, piece.size),)):
        return [Way(index, (piece.size,))]
    firsts = merged((low - job.overlap, high - job.overlap) for low, high in sizes)
    strides = common(firsts, ((job.stride, piece.size),))
    lasts = merged((piece.size - high, piece.size - low) for low, high in sizes)
    reach = [common(piece.places, firsts)]  # of the first joint, the second, and so on
    while not common(reach[-1], lasts) and reach[-1] and len(reach) < piece.most_joints:
        further = merged((a + c, b + d) for a, b in reach[-1] for c, d in strides)
        reach.append(common(piece.places, further))
    if not piece.most_joints or not common(reach[-1], lasts):
        return []

    def traced_back(aims: list[int]) -> Way:
        places, allowed = [], lasts
        for spans, aim in zip(reversed(reach), reversed(aims), strict=True):
            place = _nearest(common(spans, allowed), aim, job.step)
            places.append(place)
            allowed = merged((place - high, place - low) for low, high in strides)
        return job.way(index, places[::-1])

    joints = len(reach)
    even = [(piece.size - job.overlap) * (n + 1) // (joints + 1) for n in range(joints)]
    return list(dict.fromkeys(map(traced_back, ([piece.size] * joints, [0] * joints, even))))


def _nearest(spans: Spans, aim: int, step: int) -> int:
    on_steps = [(-(-low // step) * step, high // step * step) for low, high in spans]
    choices = [span for span in on_steps if span[0] <= span[1]] or list(spans)
    aim -= aim % step
    return min((min(max(aim, low), high) for low, high in choices), key=lambda at: abs(at - aim))
