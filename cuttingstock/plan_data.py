"""A plan as the plain data of its JSON, and back."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from fractions import Fraction
from typing import Any, get_args

from cuttingstock.errors import OrderError, PlanError
from cuttingstock.order import Order
from cuttingstock.plan import BalasStats, Cut, Pattern, Plan, SingleLength, Splice, Stats, Status
from cuttingstock.values.json_fields import Field
from cuttingstock.values.lengths import json_number, plain_number
from cuttingstock.values.saw import TURNS

FORMAT = 1

# JSON holds a cost as a float. This allows for its rounding, and for little else.
FLOAT_ROUNDING = Fraction(1, 10**14)


def plan_to_dict(plan: Plan) -> dict[str, Any]:
    data: dict[str, Any] = {
        "format": FORMAT,
        "status": plan.status,
        "cost": plan.cost,
        "lower_bound": plan.lower_bound,
        "bars": plan.bars,
    }
    if plan.found and (plan.pays_for_setups or plan.splices):
        data["costs"] = {key: plain_number(n) for key, n in plan.costs._asdict().items()}
    if plan.least_patterns is not None:
        data["least_patterns"] = plan.least_patterns
    if plan.message is not None:
        data["message"] = plan.message
    data["order"] = plan.order.to_dict()
    data["patterns"] = [
        {"stock": pattern.stock, "count": pattern.count, "pieces": _list_cuts(pattern.pieces)}
        for pattern in plan.patterns
    ]
    if plan.splices:
        data["splices"] = [
            asdict(splice) | {"segments": [*map(json_number, splice.segments)]}
            for splice in plan.splices
        ]
    if plan.uncut is not None:
        data["uncut"] = _list_cuts(plan.uncut)
    if plan.single_lengths:
        data["single_lengths"] = [
            asdict(single) | {"cost": plain_number(single.cost)} for single in plan.single_lengths
        ]
    data["stats"] = asdict(plan.stats)
    if not plan.stats.interrupted:
        del data["stats"]["interrupted"]
    return data


def read_plan(kind: type[Plan], data: object, order: Order | None) -> Plan:
    root = Field(data)
    _check_format(root["format"])
    order = order or read_embedded_order(root["order"])
    uncut, message, bound = root["uncut"], root["message"], root["lower_bound"]
    splices = tuple(_read_splice(item, order) for item in root["splices"].otherwise([]).items())
    plan = kind(
        order=order,
        status=_read_status(root["status"]),
        patterns=tuple(_read_pattern(p, order, splices) for p in root["patterns"].items()),
        splices=splices,
        exact_bound=bound.number() if bound.given else None,
        uncut=_read_cuts(uncut, order) if uncut.given else None,
        message=message.text() if message.given else None,
        stats=_read_stats(root["stats"].otherwise({})),
        single_lengths=_read_single_lengths(root["single_lengths"].otherwise([]), order),
        least_patterns=least.integer() if (least := root["least_patterns"]).given else None,
    )
    if same_but_for_rounding(plan.exact_bound, plan.exact_cost):
        return replace(plan, exact_bound=plan.exact_cost)
    return plan


def same_but_for_rounding(stated: Fraction | None, exact: Fraction | None) -> bool:
    if stated is None or exact is None:
        return stated is exact
    return abs(stated - exact) <= abs(exact) * FLOAT_ROUNDING


def read_embedded_order(order: Field) -> Order:
    if not isinstance(order.value, dict):
        raise order.expected("an object")
    try:
        return Order.from_dict(order.value)
    except OrderError as error:
        raise PlanError(f"the order inside the plan is not valid: {error}") from None


def _list_cuts(cuts: tuple[Cut, ...]) -> list[dict[str, Any]]:
    return [{key: value for key, value in vars(cut).items() if value is not None} for cut in cuts]


def _check_format(version: Field) -> None:
    if version.integer() != FORMAT:
        raise PlanError(f"the plan has format {version.value}; this version reads format {FORMAT}")


def _read_status(status: Field) -> Status:
    known: tuple[Status, ...] = get_args(Status)
    if status.value not in known:
        raise status.expected(f"one of {', '.join(known)}")
    return known[known.index(status.value)]


def _read_index(index: Field, rows: int, of: str) -> int:
    if not 0 <= index.integer() < rows:
        raise index.expected(f"an index into {of}, from 0 to {rows - 1}")
    return index.integer()


def _read_count(count: Field) -> int:
    if count.integer() < 1:
        raise count.expected("at least 1")
    return count.integer()


def _read_turn(turn: Field) -> str | None:
    if turn.given and turn.value not in TURNS["any"]:
        raise turn.expected(f"one of {', '.join(TURNS['any'])}")
    return turn.text() if turn.given else None


def _read_splice(splice: Field, order: Order) -> Splice:
    segments = tuple(segment.length() for segment in splice["segments"].items())
    if len(segments) < 2:
        raise splice["segments"].expected("a list of at least two lengths")
    piece = _read_index(splice["piece"], len(order.pieces), "the order's pieces")
    return Splice(piece, _read_count(splice["count"]), segments)


def _read_segment(cut: Field, splices: Sequence[Splice]) -> tuple[int | None, int | None]:
    if not cut["splice"].given and not cut["segment"].given:
        return None, None
    splice = _read_index(cut["splice"], len(splices), "the plan's splices")
    return splice, _read_index(cut["segment"], len(splices[splice].segments), "its segments")


def _read_cuts(cuts: Field, order: Order, splices: Sequence[Splice] = ()) -> tuple[Cut, ...]:
    return tuple(
        Cut(
            _read_index(cut["piece"], len(order.pieces), "the order's pieces"),
            _read_count(cut["count"]),
            _read_turn(cut["turn"]),
            *_read_segment(cut, splices),
        )
        for cut in cuts.items()
    )


def _read_pattern(pattern: Field, order: Order, splices: Sequence[Splice]) -> Pattern:
    stock = _read_index(pattern["stock"], len(order.stock), "the order's stock")
    cuts = _read_cuts(pattern["pieces"], order, splices)
    if not cuts:
        raise pattern["pieces"].expected("a list of at least one piece")
    return Pattern(stock, _read_count(pattern["count"]), cuts)


def _read_single_lengths(singles: Field, order: Order) -> tuple[SingleLength, ...]:
    return tuple(
        SingleLength(
            single["material"].text() if single["material"].given else None,
            _read_index(single["stock"], len(order.stock), "the order's stock"),
            single["cost"].number(),
            single["proved"].value is True,
        )
        for single in singles.items()
    )


def _read_stats(stats: Field) -> Stats:
    balas = stats["balas"].otherwise({})
    return Stats(
        seconds=float(stats["seconds"].otherwise(0).number()),
        rounds=stats["rounds"].otherwise(0).integer(),
        columns=stats["columns"].otherwise(0).integer(),
        balas=BalasStats(
            calls=balas["calls"].otherwise(0).integer(),
            nodes=balas["nodes"].otherwise(0).integer(),
            improvements=balas["improvements"].otherwise(0).integer(),
        ),
        interrupted=stats["interrupted"].value is True,
    )
