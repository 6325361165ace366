"""Reads MPS files, plain or gzipped, with HiGHS' reader."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from balas.arrays import Floats
from balas.errors import ModelError

# The widest range of coefficients that the reader allows; `solve` makes its own checks.
READER_SETTINGS = {"log_to_console": False, "small_matrix_value": 1e-12, "large_matrix_value": 1e20}
LOSSES = ("ignored", "same name")


@dataclass(frozen=True)
class MpsModel:
    """`arguments` suit both balas.solve and scipy.optimize.milp, and always minimise."""

    arguments: dict[str, Any]
    names: list[str]
    maximises: bool
    offset: float

    def objective(self, minimised: float) -> float:
        """Return the objective in the model's own sense, with its constant."""
        constant = int(self.offset) if self.offset.is_integer() else self.offset
        return constant + (-minimised if self.maximises else minimised)


def read_mps(path: Path) -> MpsModel:
    from scipy.sparse import csc_array

    try:
        lp = read_with_highs(path)
        names = list(lp.col_names_)
    except UnicodeDecodeError:
        raise ModelError("is not text in UTF-8") from None
    maximises = lp.sense_.name == "kMaximize"
    cost: Floats = np.array(lp.col_cost_, np.float64)
    stored = lp.a_matrix_
    matrix = csc_array((stored.value_, stored.index_, stored.start_), (lp.num_row_, lp.num_col_))
    arguments = {
        "c": -cost if maximises else cost,
        "constraints": (matrix, np.array(lp.row_lower_), np.array(lp.row_upper_)),
        "bounds": (np.array(lp.col_lower_), np.array(lp.col_upper_)),
        "integrality": [int(kind) for kind in lp.integrality_] or [0] * lp.num_col_,
    }
    return MpsModel(arguments, names, maximises, float(lp.offset_))


def first_fault(log: list[str]) -> str | None:
    """An error, or a warning that the reader would solve another program than the file states."""
    for line in log:
        kind, _, message = line.partition(":")
        if kind == "ERROR" or (kind == "WARNING" and any(word in message for word in LOSSES)):
            return " ".join(message.removesuffix("\n").removesuffix(": ignored").split())
    return None


def read_with_highs(path: Path) -> Any:
    import highspy

    try:
        path.open("rb").close()
    except OSError as error:
        raise ModelError(f"cannot be read: {error.strerror}") from None
    if not path.name.lower().removesuffix(".gz").endswith(".mps"):
        raise ModelError("the name must end in .mps or .mps.gz")
    highs = highspy.Highs()
    for name, setting in READER_SETTINGS.items():
        highs.setOptionValue(name, setting)
    log: list[str] = []
    highs.cbLogging.subscribe(lambda event: log.append(event.message))
    failed = highs.readModel(str(path)) == highspy.HighsStatus.kError
    fault = first_fault(log)
    if failed or fault:
        raise ModelError(f"is not a valid MPS file: {fault or 'it cannot be parsed'}")
    model = highs.getModel()
    if model.hessian_.dim_:
        raise ModelError("has a quadratic objective: only linear programs can be solved")
    if model.lp_.num_col_ == 0:
        raise ModelError("has no variables")
    return highs.getLp()
