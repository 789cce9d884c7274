"""Solves one LP file with a general solver on one thread, and writes the answer as JSON. compare.py starts it.

    peer.py scip|highs|gurobi|cplex|xpress MODEL.lp TIME_LIMIT GAP ANSWER.json

Only the solve is timed, and memory counts from just before the file is read, so the peer is charged for neither
Python nor the export.
"""

import importlib
import json
import re
import sys
import time
from pathlib import Path
from typing import Any

TOO_LARGE = "too large for the licence"
STATUSES = {
    **dict.fromkeys(("optimal", "gaplimit", "kOptimal"), "optimal"),
    **dict.fromkeys(("infeasible", "kInfeasible"), "infeasible"),
    **dict.fromkeys(("unbounded", "kUnbounded"), "unbounded"),
    **dict.fromkeys(("timelimit", "kTimeLimit"), "time_limit"),
    "refused": "refused",
}


def solve_with_scip(path: str, time_limit: float, gap: float) -> dict[str, Any]:
    import pyscipopt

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
    import highspy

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


def solve_with_gurobi(path: str, time_limit: float, gap: float) -> dict[str, Any]:
    import gurobipy

    options = {"OutputFlag": 0, "Threads": 1, "TimeLimit": time_limit, "MIPGap": gap, "MIPGapAbs": gap}
    model = gurobipy.read(path, gurobipy.Env(params=options))
    start = time.perf_counter()
    try:
        model.optimize()
    except gurobipy.GurobiError as error:
        if error.errno != gurobipy.GRB.Error.SIZE_LIMIT_EXCEEDED:
            raise
        return {"status": "refused", "message": TOO_LARGE}
    status = {2: "optimal", 3: "infeasible", 5: "unbounded", 9: "timelimit"}.get(model.Status)
    answer: dict[str, Any] = {"seconds": time.perf_counter() - start, "status": status, "nodes": int(model.NodeCount)}
    if model.SolCount:
        answer["variables"] = {v.VarName: v.X for v in model.getVars()}
    if model.SolCount and abs(model.ObjBound) < gurobipy.GRB.INFINITY:
        answer["bound"] = model.ObjBound
    return answer


def solve_with_cplex(path: str, time_limit: float, gap: float) -> dict[str, Any]:
    import cplex

    model = cplex.Cplex()
    for silence in (model.set_log_stream, model.set_results_stream, model.set_warning_stream, model.set_error_stream):
        silence(None)
    model.read(path)
    model.parameters.threads.set(1)
    model.parameters.timelimit.set(time_limit)
    model.parameters.mip.tolerances.mipgap.set(gap)
    model.parameters.mip.tolerances.absmipgap.set(gap)
    start = time.perf_counter()
    try:
        model.solve()
    except cplex.exceptions.CplexSolverError as error:
        if error.args[2] not in (1016, 5002):
            raise
        return {"status": "refused", "message": TOO_LARGE if error.args[2] == 1016 else "a row is not convex"}
    found = model.solution
    statuses = {101: "optimal", 102: "optimal", 103: "infeasible", 107: "timelimit", 108: "timelimit", 118: "unbounded"}
    answer: dict[str, Any] = {"seconds": time.perf_counter() - start, "status": statuses.get(found.get_status())}
    answer["nodes"] = found.progress.get_num_nodes_processed()
    if found.is_primal_feasible():
        answer["variables"] = dict(zip(model.variables.get_names(), found.get_values(), strict=True))
    if found.is_primal_feasible() and abs(found.MIP.get_best_objective()) < cplex.infinity:
        answer["bound"] = found.MIP.get_best_objective()
    return answer


def solve_with_xpress(path: str, time_limit: float, gap: float) -> dict[str, Any]:
    import xpress

    model = xpress.problem()
    model.setControl({"outputlog": 0, "threads": 1, "timelimit": time_limit, "miprelstop": gap, "mipabsstop": gap})
    try:
        model.readProb(path)
        start = time.perf_counter()
        stop, found = model.optimize()
    except xpress.SolverError as error:
        if "too many rows and columns" not in str(error):
            raise
        return {"status": "refused", "message": TOO_LARGE}
    status = {"OPTIMAL": "optimal", "INFEASIBLE": "infeasible", "UNBOUNDED": "unbounded"}.get(found.name)
    answer: dict[str, Any] = {"seconds": time.perf_counter() - start, "nodes": model.attributes.nodes}
    answer["status"] = "timelimit" if stop.name == "STOPPED" and status is None else status
    if found.name in ("OPTIMAL", "FEASIBLE"):
        answer["variables"] = dict(zip((v.name for v in model.getVariable()), model.getSolution(), strict=True))
        if abs(model.attributes.bestbound) < xpress.infinity:
            answer["bound"] = model.attributes.bestbound
    return answer


SOLVERS = {
    "scip": solve_with_scip,
    "highs": solve_with_highs,
    "gurobi": solve_with_gurobi,
    "cplex": solve_with_cplex,
    "xpress": solve_with_xpress,
}
MODULES = {"scip": "pyscipopt", "highs": "highspy", "gurobi": "gurobipy", "cplex": "cplex", "xpress": "xpress"}


def peak_megabytes() -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def main(solver: str, path: str, time_limit: str, gap: str, output: str) -> None:
    importlib.import_module(MODULES[solver])
    before = peak_megabytes()
    answer = SOLVERS[solver](path, float(time_limit), float(gap))
    answer["status"] = STATUSES.get(answer["status"], "unknown")
    answer["megabytes"] = peak_megabytes() - before
    Path(output).write_text(json.dumps(answer))


if __name__ == "__main__":
    main(*sys.argv[1:])
