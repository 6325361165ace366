"""`cuttingstock rack`: show the shop's rack, add to it, or write it to a file."""

import json
from argparse import Namespace
from pathlib import Path

from rich.cells import cell_len

from cuttingstock.cli.streams import Exit, say, show, show_json
from cuttingstock.readers import read_rack
from cuttingstock.readers.same_file import identity
from cuttingstock.shop import Shop
from cuttingstock.shop.listing import Listing
from cuttingstock.shop.lots import Lot, shown
from cuttingstock.values.lengths import parse_units
from cuttingstock.writers import OutputError, check_output, write_atomically
from cuttingstock.writers.text import counted, printable

BY_MATERIAL = Listing(sort="material")
HEADER = ("No.", "Material", "Length", "Held", "Reserved", "Price", "Name")


def execute(arguments: Namespace) -> Exit:
    shop = Shop(arguments.shop)
    if arguments.output:
        _check_output(arguments.output, shop)
    units = parse_units(arguments.units or shop.units())
    if arguments.add:
        order = read_rack({"stock": arguments.add, "on_notice": say}, units, Path()).settled()
        shop.add_stock(order.stock, order.units)
        say(f"Added {counted(len(order.stock), 'row')} to {shop.path}.")
    if arguments.units:
        shop.set_units(units)
    if arguments.output:
        write_atomically(arguments.output, shop.rack_file(arguments.output.suffix))
    if arguments.json:
        show_json(json.dumps(shop.rack(), indent=1, ensure_ascii=False).encode() + b"\n")
    elif not arguments.output:
        _print(shop.lots(BY_MATERIAL), units)
    return Exit.OK


def _check_output(path: Path, shop: Shop) -> None:
    if identity(path) == identity(shop.path):
        raise OutputError(f"cannot write {path}: it is the shop itself; name another file")
    check_output(path, "rack")


def _print(lots: list[Lot], units: str) -> None:
    if not lots:
        return show("The rack is empty.")
    rows = [HEADER, *(_cells(lot, units) for lot in lots)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        padded = (c + " " * (width - cell_len(c)) for c, width in zip(row, widths, strict=True))
        show("  ".join(padded).rstrip())
    return None


def _cells(lot: Lot, units: str) -> tuple[str, ...]:
    what = lot.description
    held = {"to_buy": "to buy", "bars": counted(lot.held, "bar")}
    cells = (
        *(f"#{lot.id}", what.material or "", shown(what.length, units)),
        held.get(what.kind, counted(lot.held, "offcut")),
        *(str(lot.reserved or ""), str(lot.row(units).get("cost", "")), lot.own_name or ""),
    )
    return tuple(map(printable, cells))
