"""Fix one run after another, each from the LP of what is left (after Vanderbeck, 2000)."""

import math
from typing import NamedTuple

from cuttingstock.engine.compiled import Floats, Ints, inner, kernel
from cuttingstock.engine.setups.kernels.pricing import Table, list_pieces, price
from cuttingstock.engine.setups.kernels.rest import (
    RUN,
    Pool,
    Rest,
    allow_extras,
    copy_pattern,
    cut_run,
    is_done,
    spare_length,
)
from cuttingstock.engine.setups.kernels.simplex import (
    PATTERNS,
    ROWS,
    WORK,
    Lp,
    objective,
    optimise,
    restart,
)

# The runs that are kept to choose from at each depth. The last ones are cut short to the LP's bars.
CHOICES = 8
SHORT_CHOICES = 2
# The fields of `Dive.state`. MOST is the most runs that a plan may have, and FOUND those of `best`.
DEPTH, MOST, FOUND, RETRIES, DRAWS = range(5)
DIVE_FIELDS = 5
# The columns of `Dive.nodes`.
LISTED, TRIED, TAKEN = range(3)
NODE_FIELDS = 3
UNSTARTED = -2
MISSED_PIECES = 1e-2


class Style(NamedTuple):
    rounds: int  # of pricing after each fixing; the root has ten times as many
    looks: int  # choices to compare where none is as good as `tolerance` asks
    tolerance: float  # a choice that raises the LP by no more is taken at once
    noise: float  # each LP value is stretched at random by up to this share


class Dive(NamedTuple):
    """A depth-first search that can be resumed."""

    state: Ints
    nodes: Ints
    estimates: Floats  # [depth]: the runs above it and its LP value
    choices: Pool  # CHOICES for each depth
    outcomes: Floats  # the estimate below each choice that waits for its turn, or infinity
    scores: Floats  # of each place of the basis
    draws: Floats  # random numbers from 0 to 1
    best: Pool


@kernel
def advance(
    rest: Rest, pool: Pool, lp: Lp, table: Table, dive: Dive, style: Style, work: int
) -> bool:
    """Search on for about that much work, and return whether the search is over."""
    state, pause = dive.state, lp.state[WORK] + work
    while state[DEPTH] != -1 and state[RETRIES] >= 0 and lp.state[WORK] < pause:
        depth, choice, is_chosen = max(-1, state[DEPTH]), 0, True
        if depth >= 0:
            choice, is_chosen = next_choice(dive, depth, style)
            if choice < 0:
                go_up(rest, dive)
                continue
            dive.nodes[depth, TAKEN], dive.outcomes[choice] = choice, math.inf
            cut_run(rest, dive.choices, choice, dive.choices.heads[choice, RUN])
        estimate = math.inf
        if is_done(rest):
            keep_plan(dive, depth + 1)
        elif depth + 2 <= state[MOST]:
            rounds = style.rounds if depth >= 0 else 10 * style.rounds
            estimate = depth + 1 + relax(rest, pool, lp, table, rounds)
        is_hopeful = estimate < state[MOST] + MISSED_PIECES
        if is_hopeful and (is_chosen or estimate <= dive.estimates[depth] + style.tolerance):
            state[DEPTH], dive.estimates[depth + 1] = depth + 1, estimate
            list_choices(pool, lp, dive, depth + 1, style)
        elif depth < 0:
            state[DEPTH] = -1
        else:
            cut_run(rest, dive.choices, choice, -dive.choices.heads[choice, RUN])
            dive.outcomes[choice] = estimate
    return bool(state[DEPTH] == -1 or state[RETRIES] < 0)


@inner
def relax(rest: Rest, pool: Pool, lp: Lp, table: Table, rounds: int) -> float:
    """Generate columns, and return the LP's set-ups; infinity if it cannot cut the rest."""
    spare = spare_length(rest)
    if spare < 0:
        return math.inf
    thin_out(pool, lp)
    allow_extras(rest, spare)
    restart(rest, pool, lp, spare)
    optimise(pool, lp)
    listed = list_pieces(rest, table)
    setups, missed = objective(pool, lp)
    for done in range(20 * rounds):  # the later ones only while pieces are missing
        if done >= rounds and missed < MISSED_PIECES:
            break
        if not price(rest, pool, lp, table, listed, spare):
            break
        optimise(pool, lp)
        setups, missed = objective(pool, lp)
    return setups if missed < MISSED_PIECES else math.inf


@inner
def thin_out(pool: Pool, lp: Lp) -> None:
    """Keep the newer half of a pool that is nearly full."""
    patterns = lp.state[PATTERNS]
    if 4 * patterns > 3 * len(pool.costs):
        kept = patterns // 2
        for p in range(kept):
            copy_pattern(pool, patterns - kept + p, pool, p)
        lp.state[PATTERNS] = kept


@inner
def list_choices(pool: Pool, lp: Lp, dive: Dive, depth: int, style: Style) -> None:
    """List the runs of which the LP uses the greatest share."""
    for place in range(lp.state[ROWS]):
        p, dive.scores[place] = lp.members[place], 0.0
        if p >= 0 and lp.values[place] > MISSED_PIECES:
            stretch = 1 + style.noise * dive.draws[dive.state[DRAWS] % len(dive.draws)]
            dive.scores[place] = lp.values[place] * pool.costs[p] * stretch
            dive.state[DRAWS] += 1
    first, listed = depth * CHOICES, 0
    for _ in range(CHOICES - SHORT_CHOICES):
        highest = take_highest(dive.scores, lp.state[ROWS])
        if highest >= 0:
            copy_pattern(pool, lp.members[highest], dive.choices, first + listed)
            dive.outcomes[first + listed] = lp.values[highest]
            listed += 1
    # A whole run may leave no plan, but the LP's own whole bars always do.
    for choice in range(first, first + listed):
        bars = int(dive.outcomes[choice] + MISSED_PIECES)
        if listed < CHOICES and 0 < bars < dive.choices.heads[choice, RUN]:
            copy_pattern(dive.choices, choice, dive.choices, first + listed)
            dive.choices.heads[first + listed, RUN] = bars
            listed += 1
    dive.nodes[depth, LISTED], dive.nodes[depth, TRIED] = listed, 0


@inner
def take_highest(scores: Floats, places: int) -> int:
    best, highest = -1, 0.0
    for place in range(places):
        if scores[place] > highest:
            best, highest = place, scores[place]
    if best >= 0:
        scores[best] = 0.0
    return best


@inner
def next_choice(dive: Dive, depth: int, style: Style) -> tuple[int, bool]:
    """Return a choice to look at, or else the best of those looked at, or -1; and which it is."""
    node, first = dive.nodes[depth], depth * CHOICES
    best, least, waiting = -1, dive.state[MOST] + MISSED_PIECES, 0
    for choice in range(first, first + node[TRIED]):
        waiting += dive.outcomes[choice] < dive.state[MOST] + MISSED_PIECES
        if dive.outcomes[choice] < least:
            best, least = choice, dive.outcomes[choice]
    if node[TRIED] < node[LISTED] and waiting < style.looks:
        node[TRIED] += 1
        return first + node[TRIED] - 1, style.looks == 1
    return best, True


@inner
def go_up(rest: Rest, dive: Dive) -> None:
    dive.state[DEPTH] -= 1
    dive.state[RETRIES] -= 1
    if dive.state[DEPTH] >= 0:
        choice = dive.nodes[dive.state[DEPTH], TAKEN]
        cut_run(rest, dive.choices, choice, -dive.choices.heads[choice, RUN])


@inner
def keep_plan(dive: Dive, runs: int) -> None:
    if runs <= dive.state[MOST]:
        for depth in range(runs):
            copy_pattern(dive.choices, dive.nodes[depth, TAKEN], dive.best, depth)
        dive.state[FOUND], dive.state[MOST] = runs, runs - 1
