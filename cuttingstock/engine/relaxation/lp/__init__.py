"""The LP solvers behind one small interface."""

from cuttingstock.engine.relaxation.lp.interface import LinearProgram


def linear_program(backend: str) -> LinearProgram:
    """Return an empty LP. Each back end is imported only when it is needed."""
    if backend == "scipy":
        from cuttingstock.engine.relaxation.lp.scipy_lp import ScipyProgram

        return ScipyProgram()
    from cuttingstock.engine.relaxation.lp.highs_lp import HighsProgram

    return HighsProgram()
