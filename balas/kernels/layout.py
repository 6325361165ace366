"""The records that hold a search. Their size depends on the program alone."""

from typing import Any, NamedTuple

import numpy as np

from balas.arrays import Floats
from balas.counters import SEARCH_COUNTERS

Record = Any
Records = Any
Indexes = Any

FREE = -1  # a variable's third value, beside 0 and 1
NONE = -1  # no such variable or row
HUGE = 2**62

PSEUDOCOST_RULE, FEWEST_RULE, BALAS_RULE = range(3)  # in the order of options.Branching
NOT_ENLARGED, CHEAP_FORM, FULL_FORM, PAIR_FORM = range(4)  # in the order of options.Enlargement
NEW_NODE, TESTING, WEIGHING = range(3)  # where a node resumes after a slice

INT, FLOAT, FLAG = np.int64, np.float64, np.bool_


def record(**fields: Any) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


COLUMN = record(
    value=INT,  # FREE, 0 (cancelled or excluded) or 1 (in J_s)
    cost=INT,
    reduced=INT,  # reduced cost × state.scale
    start=INT,  # its entries in by_column
    end=INT,
    place=INT,  # its place in search.order
    relaxed=FLOAT,  # its value in the last LP
    primary=FLAG,
    best=FLAG,  # its value in the incumbent
)

ROW = record(
    slack=INT,  # y_i: the limit less the entries of J_s
    room=INT,  # the largest slack that a completion can have
    excess=INT,  # the least slack that a completion can have
    weight=INT,  # multiplier × state.scale, rounded down
    largest=INT,  # the largest size of an entry
    helpers=INT,  # how many free variables have a negative entry
    conflicts=INT,  # how often it has been beyond repair
    start=INT,  # its entries in by_row: those of free variables come first, up to free_end
    free_end=INT,
    place=INT,  # its place in search.violated
    queued=FLAG,
    limit=INT,
    magnitude=FLOAT,  # the sizes of the limit and all entries, added up
    multiplier=FLOAT,
    cheapest=INT,  # its cheapest helper, that one's cost, and the next cost
    least_cost=INT,
    second_cost=INT,
)

# `twin` is the place of the same entry in the other array.
COLUMN_ENTRY = record(row=INT, value=INT, twin=INT)
ROW_ENTRY = record(column=INT, value=INT, twin=INT)

# A branching whose second side is still to be searched, and the state to return to.
FRAME = record(column=INT, value=INT, free=INT, widest=INT, objective=FLOAT, relaxed=FLOAT)

STATE = record(
    cost=INT,  # z_s
    ceiling=INT,  # z*
    free=INT,  # how many variables are free
    violated=INT,  # how many rows have a negative slack
    unreachable=INT,  # how many rows have negative room
    queued=INT,
    depth=INT,
    free_primaries=INT,
    bound=INT,  # the surrogate's lower bound × scale
    scale=INT,
    widest=INT,  # no free variable has a larger reduced cost, in size
    least_cost=INT,
    greatest_cost=INT,
    total_cost=INT,
    required_row=INT,
    nodes=INT,
    work=INT,
    slice_end=INT,
    phase=INT,
    backtracked=FLAG,  # this node is Balas' step 6 rather than step 3
    wants_weights=FLAG,
    finished=FLAG,
)

SWITCHES = (
    "ceiling_set",
    "idle_set",
    "reach_test",
    "equality_case",
    "ratio_test",
    "two_stage",
    "surrogate",
    "renew_surrogate",
    "reduced_cost_fixing",
    "propagation",
)
SETTINGS = record(branching=INT, enlarged_set=INT, **dict.fromkeys(SWITCHES, FLAG))
COUNTERS = record(**dict.fromkeys(SEARCH_COUNTERS, INT))


class Search(NamedTuple):
    state: Record
    settings: Record
    counters: Record
    columns: Records
    rows: Records
    by_column: Records
    by_row: Records
    frames: Records
    order: Indexes  # the free variables, then the others from the latest fixed to the first
    violated: Indexes
    queue: Indexes  # rows that may now force a variable


def new_search(rows: int, columns: int, entries: int) -> Search:
    return Search(
        np.zeros(1, STATE)[0],
        np.zeros(1, SETTINGS)[0],
        np.zeros(1, COUNTERS)[0],
        np.zeros(columns, COLUMN),
        np.zeros(rows, ROW),
        np.empty(entries, COLUMN_ENTRY),
        np.empty(entries, ROW_ENTRY),
        np.empty(columns, FRAME),
        np.empty(columns, INT),
        np.empty(rows, INT),
        np.empty(rows, INT),
    )


# A variable of the LP: j for column j, and the number of columns plus i for the slack of row i.
BASIC = record(variable=INT, value=FLOAT, lower=FLOAT, upper=FLOAT, norm=FLOAT)
# `direction` is 1 at the lower bound, -1 at the upper and 0 when fixed.
NONBASIC = record(variable=INT, value=FLOAT, reduced=FLOAT, direction=FLOAT)
# What setting a variable to 0, or to 1, has added to the LP's objective for each unit moved.
PSEUDOCOST = record(gain=FLOAT, trials=INT)

SIMPLEX = record(
    objective=FLOAT,
    ready=FLAG,
    age=INT,  # pivots since the tableau was built from the exact data
    spent=INT,  # pivots at this node
    branched=INT,  # the last branching, to learn its pseudocost from
    branched_value=INT,
    parent_objective=FLOAT,
    parent_relaxed=FLOAT,
)


class Tableau(NamedTuple):
    """basic[i] = constant − Σ cells[i, k] × nonbasic[k]."""

    state: Record
    cells: Floats
    basic: Records
    nonbasic: Records
    pseudocosts: Records


def new_tableau(rows: int, columns: int) -> Tableau:
    return Tableau(
        np.zeros(1, SIMPLEX)[0],
        np.empty((rows, columns)),
        np.zeros(rows, BASIC),
        np.zeros(columns, NONBASIC),
        np.zeros((columns, 2), PSEUDOCOST),
    )


NO_TABLEAU = new_tableau(0, 0)
