"""From a path and the command line's overrides to an `Order`."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypedDict, Unpack

from cuttingstock.errors import FieldError, OrderError, quoted
from cuttingstock.order import Order
from cuttingstock.readers import files
from cuttingstock.readers.documents.links import Linker, named_files
from cuttingstock.readers.documents.parsing import parse_json, parse_yaml
from cuttingstock.readers.files import Notify
from cuttingstock.readers.flags import TABLE_SUFFIXES, Length, read_flags
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.places import PlacedDict, located
from cuttingstock.readers.tables.listing import Listing
from cuttingstock.readers.tables.opening import is_workbook, read_table
from cuttingstock.readers.trades.bpplib import looks_like_bpplib, parse_bpplib
from cuttingstock.readers.units import choose_units, in_units, note_conversion
from cuttingstock.values.lengths import parse_units

_DOCUMENTS = {".yaml": parse_yaml, ".yml": parse_yaml, ".json": parse_json}
ORDER_SUFFIXES = (*_DOCUMENTS, *TABLE_SUFFIXES)

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Loaded:
    """An order and its input files, itself first. `rack` is the file that holds its stock, if
    there is exactly one and it holds nothing else."""

    order: Order
    files: tuple[Path, ...]
    rack: Path | None


class _Keywords(TypedDict, total=False):
    stock: Iterable[FilePath]
    kerf: Length | None
    trim: Length | None
    units: str | None
    columns: Mapping[str, str] | None
    decimal: str | None
    sheet: str | None
    on_notice: Notify | None


def load(path: FilePath, **keywords: Unpack[_Keywords]) -> Order:
    """Read an order from YAML, JSON, a cut list (CSV, TSV, XLSX) or BPPLIB text.

    The keywords `stock`, `kerf`, `trim`, `units`, `columns`, `decimal` and `sheet` are the
    command line's flags, and override the file. Each entry of `stock` is
    "LENGTH[xQUANTITY][@COST]" or the name of a table; `columns` maps fields to headers.
    `on_notice` is told, a line at a time, which columns were read and which rows were left out.
    Bad input raises OrderError.
    """
    return read_order(path, **keywords).order


def read_order(
    path: FilePath,
    *,
    stock: Iterable[FilePath] = (),
    kerf: Length | None = None,
    trim: Length | None = None,
    units: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    on_notice: Notify | None = None,
) -> Loaded:
    """Do as `load`, and also say which files the order came from."""
    path = Path(path)
    units = _units(units, "--units")
    options = TableOptions(on_notice or _ignore, columns or {}, units, decimal, sheet)
    flags = read_flags(stock, kerf, trim, units)
    content = files.read_bytes(path)
    data, listing = _parse(path, content, options)

    own_units = _units(data.get("units"), f"{data.places.get('units')}: units")
    linker = Linker(options if listing else replace(options, units=own_units or units or "mm"))
    if listing:
        linker.note_pieces(content)
    replaced = _override(data, flags, path, options.notify)
    linker.expand(data, "pieces", path.parent)
    linker.expand(data, "stock", Path() if "stock" in flags else path.parent)
    if listing:
        _settle_cut_list(listing, options)
    elif units and not own_units:
        data.put("units", units, "--units")

    order = _build(data, units, options.notify)
    return _with_files(order, [path, *linker.paths["pieces"]], linker.paths["stock"], replaced)


def linked_files(path: FilePath) -> tuple[Path, ...]:
    """Return the files that a YAML or JSON order names, however bad the rest of it is."""
    path = Path(path)
    if path.suffix.lower() not in _DOCUMENTS:
        return ()
    try:
        data, _ = _parse(path, files.read_bytes(path), TableOptions(_ignore, {}))
    except OrderError:
        return ()
    return (*named_files(data, "pieces", path.parent), *named_files(data, "stock", path.parent))


def _ignore(notice: str) -> None:
    """Stand in for a caller that wants no notices."""


def _units(value: object, place: str) -> str | None:
    try:
        return None if value is None else parse_units(value)
    except FieldError as error:
        raise OrderError(f"{place}: {error}") from None


def _parse(path: Path, content: bytes, options: TableOptions) -> tuple[PlacedDict, Listing | None]:
    """Return the file's data, and its listing too if it is a table."""
    source, suffix = files.label(path), path.suffix.lower()
    if suffix not in ORDER_SUFFIXES:
        raise OrderError(f"{source}: unknown kind of file; use {', '.join(ORDER_SUFFIXES)}")
    if suffix in _DOCUMENTS:
        text = files.unix_lines(files.decode(content, source, options.notify))
        return _DOCUMENTS[suffix](text, source), None
    if suffix == ".txt" and not options.columns and not is_workbook(content):
        text = files.unix_lines(files.decode(content, source, _ignore))
        if looks_like_bpplib(text):
            return parse_bpplib(text, source), None
    listing = read_table(content, source, options, stock=False)
    return listing.data, listing


def _override(data: PlacedDict, flags: PlacedDict, path: Path, notify: Notify) -> list[Path]:
    """Put the flags in place of the file's keys; return the stock files that drop out."""
    replaced = named_files(data, "stock", path.parent) if "stock" in flags else []
    kept = {os.path.normpath(rack.absolute()) for rack in named_files(flags, "stock", Path())}
    for rack in replaced:
        if os.path.normpath(rack.absolute()) not in kept:
            name = files.label(rack)
            notify(f"{data.place}: --stock replaces {name}; add --stock {name} to use it too")
    for key, value in flags.items():
        data.put(key, value, flags.places[key])
    return replaced


def _settle_cut_list(listing: Listing, options: TableOptions) -> None:
    """Give a cut list that stands by itself what a YAML order would state."""
    data = listing.data
    if "stock" not in data:
        raise OrderError(
            f"{data.place}: a cut list needs bars to cut from; "
            "add --stock LENGTH[xQUANTITY][@COST], such as --stock 6000"
        )
    units = options.units or choose_units(data, listing.unit, options.notify)
    note_conversion(data.place, listing.unit, units, options.notify)
    data.put("units", units, data.place)


def _build(data: PlacedDict, units: str | None, notify: Notify) -> Order:
    try:
        order = Order.from_dict(data)
        if units and units != order.units:
            note_conversion(data.place, order.units, units, notify)
            order = in_units(order, units)
    except FieldError as error:
        raise located(error, data) from None
    spellings: dict[str, str] = {}
    for material in filter(None, order.materials):
        first = spellings.setdefault("".join(material.casefold().split()), material)
        if first != material:
            notify(f"{data.place}: {quoted(first)} and {quoted(material)} count as two materials")
    return order


def _with_files(order: Order, lists: list[Path], racks: list[Path], replaced: list[Path]) -> Loaded:
    """A rack that `--stock` replaced still counts as an input, so that no output overwrites it."""
    rack = racks[0] if len(racks) == 1 and not any(map(racks[0].samefile, lists)) else None
    inputs = dict.fromkeys([*lists, *racks, *filter(os.path.isfile, replaced)])
    return Loaded(order, tuple(inputs), rack)
