"""`cuttingstock verify`: check a JSON plan against its order."""

import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from cuttingstock.cli.questions import settle
from cuttingstock.cli.streams import Exit, UsageError, show
from cuttingstock.errors import PlanError
from cuttingstock.verify import verify_document

MOST_PLAN_BYTES = 100_000_000  # several times the plan of the largest order


def execute(arguments: Namespace) -> Exit:
    order = settle(arguments).order
    if order is None:
        return Exit.BAD_INPUT
    document = _read_document(arguments.plan)
    try:
        plan = verify_document(order, document)
    except PlanError as error:
        raise PlanError(f"{arguments.plan}: {error}") from None
    if not plan.found:
        raise PlanError(f"{arguments.plan}: holds no plan; its status is {plan.status}")
    uncut = sum(cut.count for cut in plan.uncut or ())
    rest = f", pieces left uncut {uncut}" if uncut else ""
    show(f"The plan is valid: bars {plan.bars}, cost {plan.cost}{rest}.")
    return Exit.OK


def _read_document(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_PLAN_BYTES + 1)
    except OSError as error:
        raise UsageError(f"{path}: cannot be read: {error.strerror}") from None
    if len(content) > MOST_PLAN_BYTES:
        raise UsageError(f"{path}: is over {MOST_PLAN_BYTES // 10**6} MB, too large for a plan")
    try:
        return json.loads(content)
    except json.JSONDecodeError as error:
        place = f"{path}, line {error.lineno}"
    except (ValueError, RecursionError):
        place = str(path)
    raise UsageError(f"{place}: is not JSON; give the file that `plan -o PLAN.json` wrote")
