"""Solves one LP file with SCIP or HiGHS on one thread, and writes the answer as JSON. compare.py starts it.

    peer.py scip|highs MODEL.lp TIME_LIMIT GAP ANSWER.json

Only the solve is timed, and memory counts from just before the file is read, so the peer is charged for neither
Python nor the export.
"""

import json
import re
import sys
import time
from pathlib import Path
from typing import Any

import highspy
import pyscipopt

STATUSES = {
    **dict.fromkeys(("optimal", "gaplimit", "kOptimal"), "optimal"),
    **dict.fromkeys(("infeasible", "kInfeasible"), "infeasible"),
    **dict.fromkeys(("unbounded", "kUnbounded"), "unbounded"),
    **dict.fromkeys(("timelimit", "kTimeLimit"), "time_limit"),
}


def solve_with_scip(path: str, time_limit: float, gap: float) -> dict[str, Any]:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(path)
    scip.setParams({"limits/time": time_limit, "limits/gap": gap, "limits/absgap": gap, "lp/threads": 1})
    start = time.perf_counter()
    scip.optimize()
    answer = {"seconds": time.perf_counter() - start, "status": scip.getStatus(), "nodes": scip.getNTotalNodes()}
    if not scip.isInfinity(abs(scip.getDualbound())):
        answer["bound"] = scip.getDualbound()
    if scip.getNSols() and scip.getStatus() != "unbounded":
        answer["variables"] = {v.name: scip.getVal(v) for v in scip.getVars()}
    return answer


def solve_with_highs(path: str, time_limit: float, gap: float) -> dict[str, Any]:
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "time_limit": time_limit, "mip_rel_gap": gap, "mip_abs_gap": gap}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.readModel(path)
    start = time.perf_counter()
    highs.run()
    answer = {"seconds": time.perf_counter() - start, "status": highs.getModelStatus().name}
    info = highs.getInfo()
    answer["nodes"] = max(0, info.mip_node_count)
    if info.mip_node_count >= 0 and abs(info.mip_dual_bound) < highspy.kHighsInf:
        answer["bound"] = info.mip_dual_bound
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        answer["variables"] = dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True))
    return answer


def peak_megabytes() -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def main(solver: str, path: str, time_limit: str, gap: str, output: str) -> None:
    before = peak_megabytes()
    answer = {"scip": solve_with_scip, "highs": solve_with_highs}[solver](path, float(time_limit), float(gap))
    answer["status"] = STATUSES.get(answer["status"], "unknown")
    answer["megabytes"] = peak_megabytes() - before
    Path(output).write_text(json.dumps(answer))


if __name__ == "__main__":
    main(*sys.argv[1:])
