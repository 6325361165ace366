"""An exact solver for 0-1 and bounded-integer programs.

Balas' additive algorithm, with the additions that Glover and Zionts proposed in 1965.
"""

from balas.errors import ModelError
from balas.options import Options
from balas.result import Result
from balas.solver import compile_kernels, solve

__all__ = ["ModelError", "Options", "Result", "compile_kernels", "solve"]
