"""The plain data of a YAML or JSON order, as the fields of its records, and back."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from numbers import Number
from typing import Any, TypeVar

from cuttingstock.errors import FieldError, quoted
from cuttingstock.values import fields
from cuttingstock.values.charges import parse_charge
from cuttingstock.values.lengths import json_number, parse_length
from cuttingstock.values.prices import Rate, parse_price
from cuttingstock.values.ranges import check_range_price, is_range, range_lengths
from cuttingstock.values.saw import Trim
from cuttingstock.values.splicing import (
    Splicing,
    is_in_diameters,
    parse_splicing,
    parse_stretches,
    splice_keys,
)
from cuttingstock.values.weights import parse_weight

FORMAT = 1
PIECE_KEYS = (
    *("name", "length", "quantity", "max_quantity", "material", "angles", "job"),
    *("max_joints", "no_joint"),
)
STOCK_KEYS = ("name", "length", "quantity", "cost", "material", "offcut", "trim")
TRIM_KEYS = ("start", "end")
RULE_KEYS = ("clamp", "max_scrap", "max_lengths", "setup_cost", "splice", "diameter")
SAW_KEYS = ("kerf", "trim", "min_offcut", "max_pieces", "depth", "turns", *RULE_KEYS)
MATERIAL_KEYS = (*SAW_KEYS, "weight")
SAW_LENGTHS = ("kerf", "min_offcut", "depth", "clamp", "max_scrap", "diameter")
ORDER_KEYS = (
    *("name", "units", *SAW_KEYS, "materials", "stock", "pieces", "notes"),
    *("format", "$schema"),
)

Data = dict[str, Any]
_T = TypeVar("_T")


def plain(values: Mapping[str, Any]) -> Data:
    """Return the values that are set, as JSON holds them."""
    return {
        key: _plain_value(value)
        for key, value in values.items()
        if value is not None and value is not False
    }


def _plain_value(value: object) -> object:
    if type(value) is Fraction:
        return json_number(value)
    if isinstance(value, Splicing):
        return value.to_dict()
    if isinstance(value, Trim):
        return json_number(value.end) if value.start == value.end else plain(value._asdict())
    return [*map(_plain_value, value)] if isinstance(value, tuple) else value


def read_key(given: Data, key: str, parse: Callable[..., _T], *args: object) -> _T | None:
    """Parse the value of a key if it is set, and name the key in any error."""
    value = given.get(key)
    try:
        return None if value is None else parse(value, *args)
    except FieldError as error:
        raise error.under(key) from None


def check_format(value: object) -> None:
    if fields.count(value) != FORMAT:
        raise FieldError(f"this version reads only format {FORMAT}; upgrade cuttingstock")


def read_rows(given: Data, key: str, build: Callable[[object], _T], limit: int) -> tuple[_T, ...]:
    """Build each row of a list, and name the row in any error. A lone length is one row."""
    if given.get(key) is None:
        raise FieldError(f"is missing; add it, as in {key}: [{{length: 1200}}]", (key,))
    if _is_bare_length(given[key]):
        given = {key: [given[key]]}
    rows: list[_T] = []
    listed = read_key(given, key, fields.listed, limit) or ()
    try:
        for row in listed:
            rows.append(build(row))
    except FieldError as error:
        raise error.under(key, len(rows)) from None
    return tuple(rows)


def piece_fields(value: object, units: str) -> Data:
    given = _row(value, PIECE_KEYS, units)
    if given.get("angles") is None:
        given.pop("angles", None)
    if "no_joint" in given:
        given["no_joint"] = read_key(given, "no_joint", parse_stretches, units) or ()
    return given


def stock_rows(value: object, units: str) -> list[Data]:
    """Return the fields of one row of stock, or of each length of a range."""
    row = {"length": value} if is_range(value) else value
    if not isinstance(row, Mapping) or not is_range(row.get("length")):
        return [stock_fields(value, units)]
    given = dict(row)
    lengths = read_key(given, "length", range_lengths, units) or ()
    read_key(given, "cost", check_range_price)
    return [stock_fields(given | {"length": length}, units) for length in lengths]


def stock_fields(value: object, units: str) -> Data:
    """A price by weight is left as its `rate`, since the weight is the material's."""
    given = _row(value, STOCK_KEYS, units)
    price = given["cost"] = read_key(given, "cost", parse_price)
    if isinstance(price, Rate):
        given["rate"] = price.text
        given["cost"] = None if price.is_by_weight else price.by_length(given["length"], units)
    given["trim"] = read_key(given, "trim", _trim, units)
    return {key: field for key, field in given.items() if field is not None}


def saw_fields(given: Data, units: str, priced: bool = False) -> Data:
    """Return the settings of the saw, which an order or one of its materials may hold."""
    lengths = {key: read_key(given, key, parse_length, units) for key in SAW_LENGTHS}
    return {key: given.get(key) for key in SAW_KEYS} | {
        **lengths,
        "trim": read_key(given, "trim", _trim, units),
        "setup_cost": read_key(given, "setup_cost", parse_charge, units, priced),
        "splice": read_key(given, "splice", parse_splicing, units, priced, lengths["diameter"]),
    }


def with_laps_handed_down(given: Data, materials: Iterable[str | None]) -> Data:
    """Where a lap goes by the diameter, give each material both, so that it can be worked out."""
    listed = given.get("materials") or {}
    if not isinstance(listed, Mapping) or not all(
        isinstance(own, Mapping | None) for own in listed.values()
    ):
        return given  # reading the materials says what is wrong
    settings = {str(name): dict(own or {}) for name, own in listed.items()}
    if not any(map(_laps_by_diameter, (given, *settings.values()))):
        return given
    general, used = given.get("splice"), list(materials)
    if _laps_by_diameter(given):
        for name in filter(None, used):
            own = settings.setdefault(name, {})
            own["splice"] = general if own.get("splice") is None else own["splice"]
        if None not in used:
            general = None
    for own in filter(_laps_by_diameter, settings.values()):
        own["diameter"] = own.get("diameter") or given.get("diameter")
    return given | {"splice": general, "materials": settings}


def _laps_by_diameter(given: Data) -> bool:
    try:
        return is_in_diameters(splice_keys(given.get("splice") or {}).get("lap"))
    except FieldError:
        return False  # reading the rules says what is wrong


def material_fields(given: Data, units: str, priced: bool = False) -> Data:
    weight = read_key(given, "weight", parse_weight, units)
    return saw_fields(given, units, priced) | {"weight": weight}


def read_materials(
    value: object, build: Callable[..., _T], units: str, priced: bool
) -> tuple[_T, ...]:
    """Build the settings of each material, and name the material in any error."""
    if not isinstance(value, Mapping):
        raise FieldError(f"must be a mapping such as {{Oak: {{kerf: 3}}}}, not {quoted(value)}")
    materials = []
    for name, settings in value.items():
        try:
            given = fields.mapping({} if settings is None else settings, MATERIAL_KEYS, "{kerf: 3}")
            materials.append(build(name, **material_fields(given, units, priced)))
        except FieldError as error:
            raise error.under(str(name)) from None
    return tuple(materials)


def _is_bare_length(value: object) -> bool:
    if isinstance(value, str):
        return value.lstrip(" .")[:1].isnumeric()
    return isinstance(value, Number) and not isinstance(value, bool)


def _row(value: object, keys: tuple[str, ...], units: str) -> Data:
    row = {"length": value} if _is_bare_length(value) else value
    given = fields.mapping(row, keys, "{length: 1200, quantity: 4}")
    given["length"] = read_key(given, "length", parse_length, units)
    if given["length"] is None:
        raise FieldError("is missing; every row needs one", ("length",))
    return given


def _trim(value: object, units: str) -> Trim:
    if not isinstance(value, Mapping):
        both = parse_length(value, units)
        return Trim(both, both)
    given = fields.mapping(value, TRIM_KEYS, "{start: 10, end: 0}")
    return Trim(*(read_key(given, key, parse_length, units) or Fraction(0) for key in TRIM_KEYS))
