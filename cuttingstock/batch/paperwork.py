"""Reading one order and filing its plan.

That takes as long as planning a small order, so workers that share the parent's disk do it
themselves. For a cluster, the parent does it.
"""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from cuttingstock.batch.finding import full_path
from cuttingstock.batch.records import OutputFolder, fingerprint
from cuttingstock.batch.tasks import Planned, plan_order
from cuttingstock.errors import OrderError
from cuttingstock.order import Order
from cuttingstock.readers import read_order


@dataclass(frozen=True, kw_only=True)
class Options:
    reading: dict[str, Any]  # keywords for read_order
    solving: dict[str, Any]  # keywords for solve
    force: bool
    trace: bool


class Reading(NamedTuple):
    order: Order
    inputs: str  # their fingerprint
    notices: tuple[str, ...]


def read(path: Path, options: Options) -> Reading:
    # Reading a pipe could hold the batch up for ever.
    if path.exists() and not path.is_file() and not path.is_dir():
        raise OrderError(f"{path}: is neither a file nor a folder that can be read")
    notices: list[str] = []
    loaded = read_order(path, **options.reading, on_notice=notices.append)
    return Reading(loaded.order, fingerprint(loaded, options.solving), tuple(notices))


def plan_file(name: str, path: Path, options: Options, folder: OutputFolder, cores: int) -> Planned:
    """Read, plan and file an order."""
    reading = read(path, options)
    planned = plan_order(name, reading.order, options.solving, options.trace, cores)
    return file_plan(name, path, reading, planned, folder)


def file_plan(
    name: str, path: Path, reading: Reading, planned: Planned, folder: OutputFolder
) -> Planned:
    """Write a plan that is worth keeping, and return what is left to report."""
    if planned.is_worth_keeping:
        folder.save(name, full_path(path), reading.inputs, planned)
    return replace(planned, files=(), notices=reading.notices)
