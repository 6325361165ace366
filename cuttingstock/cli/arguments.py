"""The command line's grammar."""

import math
import sys
from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from cuttingstock.cli.streams import UsageError, show
from cuttingstock.readers.keywords import ORDER_FLAGS, TABLE_FLAGS, add_flags, keywords_of
from cuttingstock.solve import LP_CHOICES, TIDY_CHOICES

EXIT_STATUSES = (
    "Exit status: 0 a plan; 1 no plan, a plan that fails verify, or a batch with such an order "
    "or a bad one; 2 bad input or usage, an open question, or a file that cannot be written."
)
OWN_SHOP = "the shop file (default: your own, in your data folder)"


class Parser(ArgumentParser):
    """Refuses in one line, and takes no abbreviations, which a new flag could break."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, epilog=EXIT_STATUSES, **settings)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see {self.prog} --help")


class ShowVersion(Action):
    """Looks the version up only when asked, because that is slow."""

    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        show(f"cuttingstock {version('cuttingstock')}")
        parser.exit()


def parse(argv: Sequence[str] | None) -> Namespace:
    parser = Parser(prog="cuttingstock", description="Find the cheapest way to cut bars.")
    parser.add_argument(
        "--version", action=ShowVersion, nargs=0, default=SUPPRESS, help="show the version and exit"
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, purpose, describe in (
        ("plan", "plan the cuts of one order", _describe_plan),
        ("read", "show how an order or a cut list is understood", _describe_read),
        ("verify", "check a JSON plan against its order", _describe_verify),
        ("batch", "plan many orders, on all cores or on a cluster", _describe_batch),
        ("rack", "show the shop's rack, add to it or write it to a file", _describe_rack),
        ("serve", "open a page in the browser, to plan without a terminal", _describe_serve),
    ):
        command = commands.add_parser(
            name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}."
        )
        describe(command)
        if name not in ("rack", "serve"):
            _describe_reading(command)
    words = sys.argv[1:] if argv is None else list(argv)
    return parser.parse_args(words, Namespace(words=words))


def solve_options(arguments: Namespace) -> dict[str, Any]:
    """Return the keywords for `solve`."""
    return {name: getattr(arguments, name) for name in ("time_limit", "lp", "tidy", "partial")}


def reading_options(arguments: Namespace) -> dict[str, Any]:
    """Return the keywords for `read_order`."""
    return {"stock": []} | keywords_of(arguments)


def _describe_inputs(command: ArgumentParser) -> None:
    command.add_argument(
        "orders",
        nargs="+",
        metavar="ORDER",
        help="YAML, JSON, BPPLIB, cut lists (CSV, a workbook, Markdown, typed lines), or DSTV, "
        "BVBS or KISS files, in a folder or zip too; all are one order; - is standard input",
    )


def _describe_read(command: ArgumentParser) -> None:
    _describe_inputs(command)
    add = command.add_argument_group("outputs").add_argument
    add("-o", "--output", type=Path, metavar="ORDER.yaml", help="write the order, to be edited")
    add("--json", action="store_true", help="print the reading as JSON, and nothing else")


def _describe_plan(command: ArgumentParser) -> None:
    _describe_inputs(command)
    add = command.add_argument_group("outputs").add_argument
    add(
        "-o",
        "--output",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="write the plan as .csv, .json, .xlsx, .html or .pdf; may be repeated",
    )
    add("--json", action="store_true", help="print the plan as JSON, and nothing else")
    add("--cuts", type=Path, metavar="FILE", help="write a CSV row for each piece on each bar")
    add("--leftovers", type=Path, metavar="FILE", help="write the rack after the job (CSV or XLSX)")
    add("--labels", type=Path, metavar="FILE", help="write a PDF label for each piece")
    add("--buy", type=Path, metavar="FILE", help="write the bars to buy as .csv, .xlsx or .pdf")
    add = command.add_argument_group("the shop").add_argument
    add("--shop", type=Path, metavar="FILE", help="cut from that shop's free stock too")
    add("--book", action="store_true", help="store the job in that shop, and book the plan")
    _describe_solving(command)


def _describe_verify(command: ArgumentParser) -> None:
    _describe_inputs(command)
    command.add_argument("plan", type=Path, metavar="PLAN.json", help="the plan to check")


def _describe_batch(command: ArgumentParser) -> None:
    add = command.add_argument
    add(
        "paths", type=Path, nargs="+", metavar="PATH", help="orders, and folders to search for them"
    )
    add(
        "--out",
        type=Path,
        required=True,
        metavar="FOLDER",
        help="where the plans and summary.csv go",
    )
    add(
        "--jobs",
        type=_count,
        metavar="N",
        help="orders to plan at once (default: one for each core)",
    )
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster, such as tcp://HOST:8786")
    add("--force", action="store_true", help="plan unchanged orders again")
    _describe_solving(command)


def _describe_rack(command: ArgumentParser) -> None:
    command.epilog = "Exit status: 0, or 2 for bad input or a file that cannot be used."
    add = command.add_argument
    add("--shop", type=Path, metavar="FILE", help=OWN_SHOP)
    add(
        "--add",
        action="append",
        default=[],
        metavar="RACK",
        help="add a rack file, or [MATERIAL=]LENGTH[xQUANTITY][@COST]; may be repeated",
    )
    add("--units", metavar="U", help="set the shop's unit, for its lists and for bare lengths")
    add("-o", "--output", type=Path, metavar="RACK", help="write the free stock (CSV or XLSX)")
    add("--json", action="store_true", help="print the rack as JSON, and nothing else")


def _describe_serve(command: ArgumentParser) -> None:
    command.epilog = "Ctrl-C ends it. Exit status: 0, or 2 if it cannot listen or use the shop."
    add = command.add_argument
    add("--shop", type=Path, metavar="FILE", help=OWN_SHOP)
    add(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="where to listen (default: 127.0.0.1); any other needs the token that is printed",
    )
    add("--port", type=_port, default=8000, metavar="N", help="0 takes any (default: 8000)")
    add("--no-browser", action="store_true", help="only print the page's address")


def _describe_solving(command: ArgumentParser) -> None:
    add = command.add_argument_group("solving").add_argument
    add(
        "--time-limit",
        type=_seconds,
        default=30.0,
        metavar="SECONDS",
        help="settle for an order's best plan so far after this long (default: 30)",
    )
    add(
        "--lp",
        choices=LP_CHOICES,
        default="auto",
        help="the LP solver (default: auto, which is highs)",
    )
    add(
        "--tidy",
        choices=TIDY_CHOICES,
        default="patterns",
        help="at equal cost prefer few patterns (default), the fewest that the time limit allows, "
        "one long leftover, using up the rack's old offcuts, or none of these",
    )
    add(
        "--partial",
        action="store_true",
        help="if not all can be cut, cut the most and list the rest",
    )
    add("--trace", action="store_true", help="print a line for each round on standard error")


def _describe_reading(command: ArgumentParser) -> None:
    add_flags(command.add_argument_group("reading (these override the file)"), ORDER_FLAGS)
    tables = command.add_argument_group(
        "reading a cut list (each may be repeated; FILE:VALUE is for one of several lists)"
    )
    add_flags(tables, TABLE_FLAGS)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise ArgumentTypeError(f"{text!r} is not a number of seconds, 0 or more")
    return seconds


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) >= 2**16:
        raise ArgumentTypeError(f"{text!r} is not a port, from 0 to 65535")
    return int(text)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number, 1 or more")
    return int(text)
