"""From an order to the form, in text that reads back as exactly the same order."""

from collections.abc import Mapping
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from cuttingstock.order import Order, Piece, Stock
from cuttingstock.values.charges import are_priced
from cuttingstock.values.lengths import convert, format_length, json_number, show_length
from cuttingstock.values.order_data import SAW_LENGTHS
from cuttingstock.values.saw import Trim
from cuttingstock.values.splicing import SPLICE_LENGTHS, Splicing
from cuttingstock.web.form.checking import SPLICE_FIELD, Cells

LENGTH_KEYS = ("length", "trim", "trim_end", *SAW_LENGTHS)


def fill_form(order: Order, units: str) -> dict[str, Any]:
    """Return the order as a form whose bare numbers are in `units`."""
    speller = _Speller(order, units)
    trim = Trim(order.trim_start, order.trim_end)
    settings = {
        **{key: getattr(order, key) or None for key in ("name", "kerf", "depth", "clamp")},
        "setup_cost": order.setup_cost or None,
        **{k: getattr(order, k) for k in ("min_offcut", "max_pieces", "max_scrap", "max_lengths")},
        "diameter": order.diameter,
        "trim": trim if trim.total else None,
        "turns": None if order.turns == "none" else order.turns,
    }
    return {
        "settings": speller.cells(settings)
        | speller.splice_fields(order.splice)
        | {"units": units},
        "pieces": [speller.piece(piece) for piece in order.pieces],
        "stock": [speller.stock(stock) for stock in order.stock],
        "materials": [speller.cells({"material": m.name, **m.stated}) for m in order.settings],
        "notes": list(order.notes),
    }


def stock_cells(stock: Stock, units: str) -> Cells:
    return _Speller(Order((stock,), (Piece(stock.length),), units), units).stock(stock)


def setting_cells(settings: Mapping[str, Any]) -> Cells:
    """Spell a material's settings as they were given."""
    given = dict(settings)
    if isinstance(trim := given.get("trim"), Mapping):
        given |= {"trim": trim.get("start", 0), "trim_end": trim.get("end", 0)}
    if isinstance(rules := given.get("splice"), Mapping):
        given["splice"] = ", ".join(f"{key}={value}" for key, value in rules.items()) or "yes"
    return {key: str(value) for key, value in given.items() if value is not None}


class _Speller:
    def __init__(self, order: Order, form_units: str) -> None:
        self._order_units = order.units
        is_priced = not order.stock or are_priced(order.stock)  # or the shop's bars may be
        self._lengths = LENGTH_KEYS if is_priced else (*LENGTH_KEYS, "setup_cost")
        self._form_units = form_units

    def piece(self, piece: Piece) -> Cells:
        values = asdict(piece)
        start, end = values.pop("angles")
        angles = {"start_angle": start, "end_angle": end} if piece.is_mitred else {}
        stretches = (" to ".join(map(self._length, stretch)) for stretch in piece.no_joint)
        return self.cells(values | angles | {"no_joint": "; ".join(stretches) or None})

    def stock(self, stock: Stock) -> Cells:
        values = asdict(stock)
        return self.cells(values | {"cost": values["rate"] or stock.cost, "rate": None})

    def splice_fields(self, rules: Splicing | None) -> Cells:
        if rules is None:
            return {}
        own = self._splice_rules(rules).items()
        fields = {f"{SPLICE_FIELD}{key}": text for key, text in own if key != "pieces"}
        return fields | {"splice": rules.pieces}

    def cells(self, values: dict[str, Any]) -> Cells:
        if trim := values.get("trim"):
            values = values | {"trim": trim[0], "trim_end": None if trim[0] == trim[1] else trim[1]}
        given = {key: v for key, v in values.items() if v is not None and v is not False}
        return {key: self._text(key, value) for key, value in given.items()}

    def _text(self, key: str, value: Any) -> str:
        if key in self._lengths:
            return self._length(value)
        if isinstance(value, Splicing):
            return ", ".join(map("=".join, self._splice_rules(value).items())) or "yes"
        if value is True:
            return "yes"
        return str(json_number(value) if isinstance(value, Fraction) else value)

    def _splice_rules(self, rules: Splicing) -> Cells:
        lengths = (*SPLICE_LENGTHS, "cost") if "setup_cost" in self._lengths else SPLICE_LENGTHS
        return {
            key: self._length(getattr(rules, key)) if key in lengths else str(value)
            for key, value in rules.to_dict().items()
        }

    def _length(self, length: Fraction) -> str:
        """Use the order's unit or, where that would round, another in which the length is plain."""
        for unit in (self._order_units, self._form_units, "mm", "in"):
            is_bare = unit == self._form_units != "ft"
            spell = format_length if is_bare else show_length
            text = spell(convert(length, self._order_units, unit), unit)
            if not text.startswith("~"):
                return text
        return f"{length} {self._order_units}"
