"""Linear programs on one reused HiGHS instance: making a new one costs more than solving a small program."""

import functools
import itertools
from collections.abc import Sequence
from typing import Any

import highspy

Entry = tuple[int, int, float]  # row, column, value
_STATUSES = {"kOptimal": "optimal", "kInfeasible": "infeasible", "kUnbounded": "unbounded"}


@functools.cache
def _instance() -> Any:
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 1e-9, "mip_abs_gap": 1e-9}.items():
        solver.setOptionValue(name, value)
    return solver


def load(
    cost: Sequence[float],
    lower: Sequence[float],
    upper: Sequence[float],
    entries: Sequence[Entry],
    lo: Sequence[float],
    hi: Sequence[float],
    integer: Sequence[bool] = (),
) -> Any:
    """Replaces the program that was loaded before. Entries come sorted by row."""
    starts = [0] * (len(lo) + 1)
    for row, _, _ in entries:
        starts[row + 1] += 1
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = len(cost), len(lo)
    program.col_cost_, program.col_lower_, program.col_upper_ = cost, lower, upper
    program.row_lower_, program.row_upper_ = lo, hi
    matrix = program.a_matrix_
    matrix.format_, matrix.start_ = highspy.MatrixFormat.kRowwise, list(itertools.accumulate(starts))
    matrix.index_, matrix.value_ = [entry[1] for entry in entries], [entry[2] for entry in entries]
    if any(integer):
        program.integrality_ = [highspy.HighsVarType(int(flag)) for flag in integer]
    solver = _instance()
    solver.setOptionValue("presolve", "on" if any(integer) else "off")
    solver.passModel(program)
    return solver


def run(solver: Any) -> str:
    """optimal, infeasible, unbounded or unknown."""
    solver.run()
    if solver.getModelStatus().name not in _STATUSES:
        solver.clearSolver()
        solver.run()
    return _STATUSES.get(solver.getModelStatus().name, "unknown")
