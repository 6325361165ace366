"""The command line's grammar."""

import math
from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from cuttingstock.cli.streams import UsageError, show
from cuttingstock.solve import LP_CHOICES, TIDY_CHOICES

EXIT_STATUSES = (
    "Exit status: 0 a plan; 1 no plan, a plan that fails verify, or a batch with such an order "
    "or a bad one; 2 bad input or usage, or a file that cannot be written."
)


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
        ("verify", "check a JSON plan against its order", _describe_verify),
        ("batch", "plan many orders, on all cores or on a cluster", _describe_batch),
    ):
        command = commands.add_parser(
            name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}."
        )
        describe(command)
        _describe_reading(command)
    return parser.parse_args(argv)


def solve_options(arguments: Namespace) -> dict[str, Any]:
    """Return the keywords for `solve`."""
    return {name: getattr(arguments, name) for name in ("time_limit", "lp", "tidy", "partial")}


def reading_options(arguments: Namespace) -> dict[str, Any]:
    """Return the keywords for `read_order`."""
    columns: dict[str, str] = {}
    for field, header in arguments.column:
        if columns.setdefault(field, header) != header:
            raise UsageError(f"--column names two headers for {field}; keep one")
    names = ("stock", "kerf", "trim", "units", "decimal", "sheet")
    return {name: getattr(arguments, name) for name in names} | {"columns": columns or None}


def _describe_plan(command: ArgumentParser) -> None:
    command.add_argument(
        "order",
        type=Path,
        metavar="ORDER",
        help="YAML, JSON, a cut list (CSV, TSV, XLSX) or BPPLIB .txt",
    )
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
    _describe_solving(command)


def _describe_verify(command: ArgumentParser) -> None:
    command.add_argument("order", type=Path, metavar="ORDER", help="the order, as given to plan")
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
        help="at equal cost prefer few patterns (default), one long leftover, or neither",
    )
    add(
        "--partial",
        action="store_true",
        help="if not all can be cut, cut the most and list the rest",
    )
    add("--trace", action="store_true", help="print a line for each round on standard error")


def _describe_reading(command: ArgumentParser) -> None:
    add = command.add_argument_group("reading (these override the file)").add_argument
    add(
        "--stock",
        action="append",
        default=[],
        metavar="LENGTH[xQUANTITY][@COST]",
        help="a bar to cut from, such as 6000 or 4mx2@24; may be repeated",
    )
    add("--kerf", metavar="K", help="the width of the blade")
    add("--trim", metavar="T", help="the length lost at each end of a bar")
    add("--units", metavar="U", help="mm, cm, m, in or ft")
    add(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="read a field of a cut list from the column with this header; may be repeated",
    )
    add("--decimal", choices=(".", ","), metavar=".|,", help="a cut list's decimal mark")
    add("--sheet", metavar="NAME", help="the sheet of a workbook to read")


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise ArgumentTypeError(f"{text!r} is not a number of seconds, 0 or more")
    return seconds


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number, 1 or more")
    return int(text)


def _column(text: str) -> tuple[str, str]:
    field, equals, header = (part.strip() for part in text.partition("="))
    if not field or not equals:
        raise ArgumentTypeError(f"{text!r} is not FIELD=HEADER, such as length=Cut")
    return field, header
