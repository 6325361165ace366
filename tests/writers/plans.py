"""Plans built by hand, small enough to check with pencil and paper."""

from dataclasses import replace
from fractions import Fraction
from io import BytesIO

import pypdf

from cuttingstock.order import Order
from cuttingstock.plan import Cut, Pattern, Plan
from cuttingstock.verify import verify


def build(order, *patterns, **changes):
    """An optimal plan from an order's data and (stock, bars, {piece: count}) for each pattern."""
    plan = Plan(
        Order.from_dict(order),
        "optimal",
        tuple(
            Pattern(stock, bars, tuple(Cut(*cut) for cut in cuts.items()))
            for stock, bars, cuts in patterns
        ),
    )
    return replace(plan, **{"exact_bound": plan.exact_cost, **changes})


GATE = {
    "name": "Gate",
    "kerf": 3,
    "trim": 10,
    "min_offcut": 500,
    "stock": [{"length": 6000, "cost": 41.5}, {"length": 1730, "offcut": True, "name": "Shelf"}],
    "pieces": [
        {"name": "Upright", "length": 1950, "quantity": 6},
        {"name": "Stay", "length": 640.5, "quantity": 1},
        {"length": 100, "quantity": 2},
    ],
}


def gate(**changes):
    """Leftovers: 5980 - 3 x 1953 = 121, which is scrap; 1710 - 643.5 - 2 x 103 = 860.5, kept."""
    return build(GATE, (0, 2, {0: 3}), (1, 1, {1: 1, 2: 2}), **changes)


def bench():
    """In inches. The leftover is 96 - 3 x 27 7/8 = 12 3/8."""
    pieces = [{"name": "Leg", "length": 27.75, "quantity": 3}]
    order = {"units": "in", "kerf": "1/8", "stock": [{"length": 96}], "pieces": pieces}
    return build(order, (0, 1, {0: 3}))


def partial():
    pieces = [{"length": 400, "quantity": 2}, {"name": "Beam", "length": 7000, "quantity": 5}]
    order = {"stock": [{"length": 1000}], "pieces": pieces}
    return build(order, (0, 1, {0: 2}), uncut=(Cut(1, 5),))


def infeasible():
    return Plan(Order.from_dict(GATE), "infeasible", message="The stock runs out.")


def unknown():
    return Plan(Order.from_dict(GATE), "unknown", exact_bound=Fraction(83), message="Out of time.")


def named(name):
    """One piece and one kept offcut, with that name wherever a name can stand."""
    row = {"name": name, "material": name}
    order = {
        "name": name,
        "min_offcut": 1,
        "stock": [{**row, "length": 1000}],
        "pieces": [{**row, "length": 600}],
    }
    return build(order, (0, 1, {0: 1}))


def crowded(per_bar=10**6, bars=1000):
    pieces = [{"name": "Shim", "length": "0.001", "quantity": per_bar * bars}]
    return build({"stock": [{"length": 1200}], "pieces": pieces}, (0, bars, {0: per_bar}))


def many_patterns(count=200):
    pieces = [{"name": f"Part {row}.", "length": 100 + row} for row in range(count)]
    patterns = [(0, 1, {row: 1}) for row in range(count)]
    return build({"stock": [{"length": 500}], "pieces": pieces}, *patterns)


def mitred(pieces, **settings):
    """One bar of 6000 with each (length, angles) or (length, angles, turn), in that sequence."""
    kinds = list(dict.fromkeys(pieces))
    rows = [
        {
            "name": f"Part {row}",
            "length": kind[0],
            "angles": kind[1],
            "quantity": pieces.count(kind),
        }
        for row, kind in enumerate(kinds, 1)
    ]
    saw = {"kerf": 3, "trim": 10, "depth": 50, "turns": "any", **settings}
    order = Order.from_dict({**saw, "stock": [{"length": 6000}], "pieces": rows})
    cuts = tuple(Cut(kinds.index(piece), 1, *piece[2:]) for piece in pieces)
    plan = Plan(order, "optimal", (Pattern(0, 1, cuts),), exact_bound=Fraction(6000))
    verify(order, plan)
    return plan


def pdf_pages(content):
    """The text of each page, with single spaces between its words."""
    pages = pypdf.PdfReader(BytesIO(content)).pages
    return [" ".join(page.extract_text().split()) for page in pages]
