"""The `balas` command: solve an MPS file."""

import argparse
import errno
import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from balas.arguments import read_limit
from balas.errors import ModelError
from balas.model import build_model
from balas.mps import MpsModel, read_mps
from balas.result import Result
from balas.solver import compile_kernels, solve

FOUND, NOT_FOUND, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def seconds(text: str) -> float:
    with suppress(ValueError):
        return read_limit(float(text), "--time-limit")
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, at least 0")


def nodes(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, at least 0")
    return int(text)


def build_parser() -> argparse.ArgumentParser:
    from importlib.metadata import version

    parser = argparse.ArgumentParser(
        prog="balas",
        description="Solve a 0-1 or bounded-integer program with Balas' additive algorithm. "
        "At a limit, and on Ctrl-C, the best point so far is printed.",
        epilog="Exit status: 0 a point; 1 none (infeasible, or none found in time); 2 bad input.",
    )
    parser.add_argument("model", type=Path, metavar="MODEL.mps[.gz]", help="the program")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--time-limit", type=seconds, metavar="SECONDS", help="default: none")
    parser.add_argument("--node-limit", type=nodes, metavar="NODES", help="default: none")
    parser.add_argument("--version", action="version", version=f"balas {version('cuttingstock')}")
    return parser


def report(model: MpsModel, result: Result) -> dict[str, Any]:
    x = None if result.x is None else dict(zip(model.names, result.x.tolist(), strict=True))
    return {
        "status": result.status,
        "objective": None if result.fun is None else model.objective(result.fun),
        "nodes": result.nodes,
        "seconds": round(result.seconds, 6),
        "x": x,
    }


def printable(text: str) -> str:
    """A name from a file must not steer the terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def as_text(facts: dict[str, Any]) -> str:
    lines = [
        f"{key:<10} {value}" for key, value in facts.items() if key != "x" and value is not None
    ]
    if facts["x"] is not None:
        used = {printable(name): value for name, value in facts["x"].items() if value}
        lines.append(f"\n{len(used)} of {len(facts['x'])} variables are not 0")
        width = max(map(len, used), default=0)
        lines += [f"{name:<{width}}  {value}" for name, value in used.items()]
    return "\n".join(lines)


def show(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows has the second for the first
            raise
        # The reader has seen enough; Python must not complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def announce_compiling() -> None:
    notice = "balas: compiling the search; later runs reuse it if a cache folder is writable"
    print(notice, file=sys.stderr, flush=True)


def solve_file(path: Path, time_limit: float | None, node_limit: int | None) -> dict[str, Any]:
    model = read_mps(path)
    # Bad input should not wait for the compiler.
    build_model(**model.arguments, names=model.names)
    compile_kernels(on_compile=announce_compiling)
    result = solve(
        **model.arguments, names=model.names, time_limit=time_limit, node_limit=node_limit
    )
    return report(model, result)


def main(argv: Sequence[str] | None = None) -> int:
    args = build_parser().parse_args(argv)
    try:
        facts = solve_file(args.model, args.time_limit, args.node_limit)
    except ModelError as error:
        print(printable(f"balas: {args.model}: {error}"), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("balas: interrupted before the search began", file=sys.stderr)
        return INTERRUPTED
    show(json.dumps(facts) if args.json else as_text(facts))
    return NOT_FOUND if facts["x"] is None else FOUND
