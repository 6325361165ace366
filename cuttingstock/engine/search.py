"""Steps 2 to 6 for one problem: start, generate columns, search, dive and prove."""

import math
from dataclasses import replace

import numpy as np

from cuttingstock.engine import subset_rows
from cuttingstock.engine.balas_step import BalasStep
from cuttingstock.engine.budget import Budget
from cuttingstock.engine.column_generation import ColumnGeneration, Relaxation
from cuttingstock.engine.dive import Dive
from cuttingstock.engine.dominance import sure_bars
from cuttingstock.engine.grouping import Grouping
from cuttingstock.engine.greedy import greedy_rest
from cuttingstock.engine.ledger import Ledger
from cuttingstock.engine.listing import settle_by_listing
from cuttingstock.engine.lp import linear_program
from cuttingstock.engine.master import Master
from cuttingstock.engine.node import Node
from cuttingstock.engine.problem import Pattern
from cuttingstock.engine.quick_bounds import valuations
from cuttingstock.engine.rounding import Finisher
from cuttingstock.engine.tree import Tree

FIRST_GROUPS = 250
GREEDY_EFFORTS = (0, 300, 3000)


def search(ledger: Ledger, patterns: list[Pattern], lp: str, budget: Budget) -> None:
    """Improve the ledger's plan and bound until they meet or the budget is spent."""
    groups = FIRST_GROUPS
    while 2 * groups < len(ledger.problem.sizes) and not ledger.closed and not budget.spent():
        if (ledger.cutoff - ledger.bound) * 2 * groups > ledger.bound:
            approximate(ledger, Grouping.into(ledger.problem, groups), lp, budget)
            patterns = [*patterns, *(ledger.incumbent or ())]
        groups *= 2
    if not ledger.closed and not budget.spent():
        Search(ledger, patterns, lp, budget).run()
        ledger.report()


def approximate(ledger: Ledger, grouping: Grouping, lp: str, budget: Budget) -> None:
    above = Ledger(grouping.lengthened(), ledger.work)
    Search(above, start(above, budget), lp, budget).first_dive()
    if above.incumbent:
        ledger.offer(grouping.with_real_pieces(above.incumbent))
    ledger.report()
    below = Ledger(grouping.shortened(), ledger.work)
    patterns = start(below, budget)
    if above.incumbent:
        below.offer(above.incumbent)
    Search(below, [*patterns, *(above.incumbent or ())], lp, budget).relax_root(0.5)
    ledger.raise_bound(below.bound)
    ledger.report()


def start(ledger: Ledger, budget: Budget) -> list[Pattern]:
    """Take the quick bounds and the greedy plans, and return the plans' patterns."""
    root = Node.root(ledger.problem)
    for values, worths in valuations(ledger.problem):
        cost = root.mix.least_cost(worths, root.total(values))
        ledger.raise_bound(ledger.cutoff if cost is None else cost)
    patterns = list(ledger.incumbent or ())
    for effort in GREEDY_EFFORTS:
        if ledger.closed or (effort and budget.spent()):
            break
        if solution := greedy_rest(root, effort, budget):
            ledger.offer(solution)
            patterns += solution
    ledger.report()
    return patterns


class Search:
    def __init__(self, ledger: Ledger, patterns: list[Pattern], lp: str, budget: Budget) -> None:
        self.ledger, self.budget = ledger, budget
        problem = ledger.problem
        self.master = Master(problem, linear_program(lp))
        self.master.add(patterns)
        self.generation = ColumnGeneration(self.master, ledger, budget)
        self.step = BalasStep(self.master, ledger, budget)
        self.finisher = Finisher(self.step, ledger, budget)
        self.dive = Dive(self.generation, self.finisher)
        self.root = self.generation.root(Node.root(problem).fixing(sure_bars(problem)))

    @property
    def over(self) -> bool:
        return self.ledger.closed or self.budget.spent()

    def relax_root(self, leeway: float) -> bool:
        solved = self.generation.relax(self.root, leeway, after_round=self.after_round)
        self.ledger.raise_bound(self.root.bound)
        return solved and not self.over

    def after_round(self, root: Relaxation) -> None:
        self.ledger.raise_bound(root.bound)
        rounds = self.ledger.work.rounds
        if root.lp and not self.ledger.closed and rounds & (rounds - 1) == 0 and rounds >= 4:
            self.finisher.greedily(root.node, root.lp)
            if not self.ledger.closed:
                self.finisher.by_balas(root.node, root.lp)

    def first_dive(self) -> None:
        if self.relax_root(0.05) and self.root.lp:
            self.finisher.greedily(self.root.node, self.root.lp)
            if not self.over:
                self.dive.run(self.root)

    def run(self) -> None:
        self.first_dive()
        tree = None
        effort = 1
        while not self.over:
            if self.relax_root(0):
                self.cut()
            if self.over:
                break
            if settle_by_listing(
                self.root, self.generation, self.step, 2000 * effort, 5000 * effort
            ):
                self.ledger.raise_bound(self.ledger.cutoff)
            until = self.ledger.work.rounds + 100 * effort
            while not self.over and self.ledger.work.rounds < until:
                self.dive.run(self.root)
                until -= 1
            tree = tree or Tree(self.root, self.generation, self.finisher)
            until = self.ledger.work.rounds + 100 * effort
            while not self.over and self.ledger.work.rounds < until:
                tree.step()
                until -= 1
            effort *= 2

    def cut(self) -> None:
        for _ in range(5):
            lp = self.root.lp
            rows = subset_rows.violated_rows(lp.counts, self.root.node.demands)
            if not len(rows):
                return
            self.master.drop_subset_rows(lp.duals.subsets <= 0)
            self.master.add_subset_rows(rows)
            if not self.relax_root(0):
                return
