"""The bars to buy, on paper."""

from collections.abc import Iterator

from cuttingstock.plan import Plan
from cuttingstock.writers.buying import buy_totals, to_buy, weight_words
from cuttingstock.writers.costs import amount
from cuttingstock.writers.pdf.document import Composer, typeset
from cuttingstock.writers.pdf.figures import CAPTION
from cuttingstock.writers.pdf.pages import Block
from cuttingstock.writers.pdf.tables import STRONG, Column
from cuttingstock.writers.report import Report
from cuttingstock.writers.text import describe

COLUMNS = (
    Column(0.08, STRONG, True),
    Column(0.15, STRONG, True),
    Column(0.3),
    Column(0.14, number=True),
    Column(0.11, number=True),
    Column(0.1, number=True),
    Column(0.12, number=True),
)
HEADER = ("Bars", "Length", "Material", "Weight", "Rate", "Each", "Price")


def buy_pdf(plan: Plan) -> bytes:
    return typeset(Report(plan), _blocks)


def _blocks(composer: Composer) -> Iterator[Block]:
    report, plan = composer.report, composer.report.plan
    order = plan.order
    yield Block([*composer.masthead(), *map(composer.text, filter(None, [plan.stamp.booking]))])
    rows = [composer.row([column._replace(style=CAPTION) for column in COLUMNS], HEADER)]
    for each in to_buy(plan):
        stock = each.stock
        bars = f"{each.bars} ×", report.length(stock.length), describe(each.material, stock.name)
        prices = ["" if stock.cost is None else amount(order, n) for n in (stock.price, each.cost)]
        weight = weight_words(order, each.weight(order))
        rows.append(composer.row(COLUMNS, (*bars, weight, stock.rate or "", *prices)))
    count, in_all, price = buy_totals(plan)
    sums = weight_words(order, in_all), "", "", "" if price is None else amount(order, price)
    strong = [column._replace(style=STRONG) for column in COLUMNS]
    rows.append(composer.row(strong, (str(count), "", "In all", *sums)))
    nothing = composer.text("Nothing: every bar comes from the rack.")
    yield composer.listing("Bars to buy", rows if count else [nothing])
