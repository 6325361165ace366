"""Price each band of windows by itself, and take the best of them for each stock."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce

from cuttingstock.engine.compiled import Ints
from cuttingstock.engine.core import columns
from cuttingstock.engine.core.problem import Pattern
from cuttingstock.engine.kernels.knapsack import Patterns
from cuttingstock.engine.leftovers.windows import Band
from cuttingstock.engine.relaxation.duals import Certificate
from cuttingstock.engine.relaxation.pricing import Pricer, Prices


@dataclass(kw_only=True)
class WindowPricer(Pricer):
    bands: list[tuple[Band, Callable[..., Pricer]]]  # each with its maker of pricers
    uncut: frozenset[Pattern]

    def __post_init__(self) -> None:
        super().__post_init__()
        shared = self.method, self.budget, self.patience
        pricers = (
            new_pricer(
                band.of_node(self.node), self.triples, band.max_waste(self.max_waste), *shared
            )
            for band, new_pricer in self.bands
        )
        self._pricers = [pricer for pricer in pricers if pricer.has_patterns]

    def search(self, prices: Prices) -> tuple[Patterns, list[int]]:
        worths, improving = self._least_worths.tolist(), []
        for pattern, value in self._uncut_values(prices.values):
            if pattern not in self.node.limits:
                worths[pattern.stock] = max(worths[pattern.stock], value)
                if value > prices.floors[pattern.stock]:
                    improving.append(pattern)
        found = columns.pack(improving)
        for pricer in self._pricers:
            patterns, own_worths = pricer.search(prices)
            found = columns.join(found, patterns)
            for stock in pricer.open_stocks:
                worths[stock] = max(worths[stock], own_worths[stock])
        return found, worths

    def list_above(
        self, certificate: Certificate, floors: dict[int, int], most: int, steps: int
    ) -> Patterns | None:
        values = self._uncut_values(certificate.values)
        lists = [columns.pack([p for p, value in values if value > floors[p.stock]])]
        for pricer in self._pricers:
            own = {stock: floors[stock] for stock in pricer.open_stocks}
            if (listed := pricer.list_above(certificate, own, most, steps)) is None:
                return None
            lists.append(listed)
        return reduce(columns.join, lists)

    def _uncut_values(self, values: Ints) -> Iterator[tuple[Pattern, int]]:
        for pattern in sorted(self.uncut):
            item = pattern.cuts[0][0]
            if self.node.most[item] and self.node.mix.most[pattern.stock]:
                yield pattern, int(values[item])
