"""Steps 2 to 6 for one problem: start, generate columns, search, dive and prove."""

import math
from dataclasses import replace

from cuttingstock.engine.core.budget import Budget
from cuttingstock.engine.core.ledger import Ledger
from cuttingstock.engine.core.mix import Mix
from cuttingstock.engine.core.node import Node
from cuttingstock.engine.core.problem import Pattern, Problem
from cuttingstock.engine.proof.dominance import reduced_root
from cuttingstock.engine.proof.listing import Listing
from cuttingstock.engine.proof.quick_bounds import valuations
from cuttingstock.engine.proof.tree import Tree
from cuttingstock.engine.relaxation import subset_rows
from cuttingstock.engine.relaxation.column_generation import ColumnGeneration, Relaxation
from cuttingstock.engine.relaxation.lp import linear_program
from cuttingstock.engine.relaxation.master import Master
from cuttingstock.engine.search.balas_step import BalasStep
from cuttingstock.engine.search.dive import Dive
from cuttingstock.engine.search.grouping import Grouping
from cuttingstock.engine.search.rounding import Finisher

# Steps for filling one bar, in each greedy plan.
GREEDY_EFFORTS = (0, 300, 3000)
# An LP with this many rows is solved in a fraction of a second.
FIRST_GROUPS = 250
# With fewer items to a group, the real LP is hardly slower than the two grouped ones.
ITEMS_PER_GROUP = 3
# The share of the room under the bound that the first LP may leave unclaimed.
FIRST_LEEWAY = 0.05
# A grouped bound is rough anyway, so its LP may stop much earlier.
GROUPED_LEEWAY = 0.5
# Rounds that dives and the tree each get for one unit of effort.
ROUNDS_PER_EFFORT = 10
CUTTING_PASSES = 5
# Subset rows that bind nothing are dropped once there are this many.
MOST_SUBSET_ROWS = 60


def start(ledger: Ledger, budget: Budget) -> list[Pattern]:
    """Take the quick bounds and the greedy plans, and return the plans' patterns."""
    root = Node.root(ledger.problem)
    for values, worths in valuations(ledger.problem):
        cost = root.mix.least_cost(worths, root.total(values))
        ledger.raise_bound(ledger.cutoff if cost is None else cost)
    patterns = list(ledger.incumbent or ())
    root = Node.root(_with_longest_lengths(ledger.problem)) if ledger.problem.length_limit else root
    for effort in GREEDY_EFFORTS:
        if ledger.closed or (effort and budget.spent()):
            break
        if solution := root.greedy_rest(effort, budget):
            ledger.offer(solution)
            patterns += solution
    ledger.report()
    return patterns


def _with_longest_lengths(problem: Problem) -> Problem:
    """The longest bars are the likeliest to hold every piece."""
    if (limit := problem.length_limit) is None:
        return problem
    rooms = [max(problem.capacities[stock] for stock in stocks) for stocks in limit.lengths]
    longest_first = sorted(range(len(rooms)), key=lambda length: -rooms[length])
    return problem.of_lengths(longest_first[: limit.most])


def search(ledger: Ledger, patterns: list[Pattern], lp: str, budget: Budget) -> None:
    """Improve the ledger's plan and bound until they meet or the budget is spent."""
    if ledger.problem.length_limit:
        from cuttingstock.engine.lengths import choose_lengths  # it runs this method on each choice

        choose_lengths(ledger, patterns, lp, budget)
        return
    groups = FIRST_GROUPS
    items = len(ledger.problem.sizes) if ledger.problem.variant.sizes_decide else 0
    while ITEMS_PER_GROUP * groups < items and not ledger.is_over(budget):
        # Grouping misses by about 1 / groups, so it cannot narrow a gap that is well below that.
        if (ledger.cutoff - ledger.bound) * 2 * groups > ledger.bound:
            _approximate(ledger, Grouping.into(ledger.problem, groups), lp, budget)
        groups *= 2
    if not ledger.is_over(budget):
        method = Search(ledger, [*patterns, *(ledger.incumbent or ())], lp, budget)
        method.find()
        method.prove()
        ledger.report()


def _approximate(ledger: Ledger, grouping: Grouping, lp: str, budget: Budget) -> None:
    """Take a plan from the lengthened problem and a bound from the shortened one."""
    above = ledger.auxiliary(grouping.lengthened())
    Search(above, start(above, budget), lp, budget).find()
    below = ledger.auxiliary(grouping.shortened())
    if above.incumbent:
        ledger.offer(grouping.with_real_pieces(above.incumbent))
        ledger.report()
        below.offer(above.incumbent)
    Search(below, start(below, budget), lp, budget).relax_root(GROUPED_LEEWAY)
    ledger.raise_bound(below.bound)
    ledger.report()


class Search:
    """The parts of the method, on one master LP."""

    def __init__(self, ledger: Ledger, patterns: list[Pattern], lp: str, budget: Budget) -> None:
        self.ledger, self.budget = ledger, budget
        node = reduced_root(ledger.problem)
        self.master = Master(node, linear_program(lp))
        self.master.add(patterns)
        self.generation = ColumnGeneration(self.master, ledger, budget)
        balas_step = BalasStep(self.master, ledger, budget)
        self.finisher = Finisher(balas_step, ledger, budget)
        self.listing = Listing(self.generation, balas_step)
        self.dive = Dive(self.generation, self.finisher)
        self.root = self.generation.root(node)
        self._root_rounds = 0

    @property
    def over(self) -> bool:
        return self.ledger.is_over(self.budget)

    def find(self) -> None:
        """Steps 3 to 5: generate columns with Balas in the loop, then dive once."""
        if self.relax_root(FIRST_LEEWAY) and self.root.lp:
            self.finisher.greedily(self.root.node, self.root.lp)
            if not self.over:
                self.dive.run(self.root)

    def prove(self, most_effort: float = math.inf) -> None:
        """Step 6. No way of closing the gap is best on all orders, so they take growing turns."""
        tree, effort = None, 1
        while not self.over and effort <= most_effort:
            if self.relax_root(leeway=0, patience=effort):
                self._add_cuts()
            if not self.over and self.listing.settle(self.root, effort):
                self.ledger.raise_bound(self.ledger.cutoff)
            tree = tree or Tree(self.root, self.generation, self.finisher, self.listing)
            tree.run(ROUNDS_PER_EFFORT * effort)
            self.dive.repeat(self._dive_start(tree), ROUNDS_PER_EFFORT * effort)
            effort *= 2

    def _dive_start(self, tree: Tree) -> Relaxation:
        """The root may buy fractions of bars. Keep it to the bars of the tree's best node."""
        node = self.root.node
        if self.over or not node.bars_need_branching or (bars := tree.likeliest_bars()) is None:
            return self.root
        least = node.mix.least if node.ceilings is None else bars[0]
        most = (
            n if cost else own
            for n, cost, own in zip(bars[1], node.mix.costs, node.mix.most, strict=True)
        )
        start = self.root.child(replace(node, mix=Mix(node.mix.costs, tuple(least), tuple(most))))
        return start if self.generation.relax(start, FIRST_LEEWAY) else self.root

    def relax_root(self, leeway: float, patience: int = 1) -> bool:
        """Return whether the root's LP is solved and the search goes on."""
        if self.over:
            return False
        solved = self.generation.relax(self.root, leeway, patience, self._after_root_round)
        self.ledger.raise_bound(self.root.bound)
        return solved and not self.over

    def _after_root_round(self, root: Relaxation) -> None:
        """Look for integer plans in rounds 1, 2, 4, 8, ..., so that they cost a small share."""
        self.ledger.raise_bound(root.bound)
        self._root_rounds += 1
        if root.lp and not self.over and self._root_rounds.bit_count() == 1:
            self.finisher.by_balas(root.node, root.lp)
            if not self.over:
                self.finisher.greedily(root.node, root.lp)

    def _add_cuts(self) -> None:
        for _ in range(CUTTING_PASSES):
            if (lp := self.root.lp) is None:
                return
            rows = subset_rows.violated_rows(lp.counts, self.root.node.most)
            if not len(rows):
                return
            if len(self.master.triples) > MOST_SUBSET_ROWS:
                self.master.drop_subset_rows(lp.duals.subsets <= 0)
            self.master.add_subset_rows(rows)
            if not self.relax_root(leeway=0):
                return
