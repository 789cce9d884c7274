"""Reference values that owe nothing to the solver. The oracle follows from a model's structure."""

import itertools
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyscipopt

from harness import kkt
from harness.algebra import INF, Expr, Point, Row
from harness.check import first_fault, objective_at, violations
from harness.follower import FollowerProblem
from harness.formulas import evaluate
from harness.model import Model

from .pieces import PieceSearch, UndecidedError


@dataclass(frozen=True)
class Reference:
    """The objective times the sense: the exact optimum, or else only the value of a checked point, if any."""

    value: float = INF
    exact: bool = False
    tolerance: float = 2e-5


def _linking_columns(m: Model) -> list[str]:
    bodies = [m.follower_objective, *(row.body for row in m.rows.values() if row.follower)]
    seen = {v for body in bodies for term in body.terms for v in term}
    seen |= {v for cone in m.cones.values() if cone.follower for v in cone.members}
    return [name for name, var in m.vars.items() if name in seen and not var.follower]


def _by_enumeration(m: Model) -> Reference:
    """For an integer follower: every value of the linking columns, the follower's optimum, then the best tie."""
    linking, cost, best = _linking_columns(m), m.follower_sense * m.follower_objective, INF
    for values in itertools.product(*(range(int(m.vars[v].lo), int(m.vars[v].hi) + 1) for v in linking)):
        fixed = m.copy()
        for name, value in zip(linking, values, strict=True):
            fixed.vars[name].lo = fixed.vars[name].hi = value
        rows = {name: row for name, row in m.rows.items() if row.follower}
        optimum = PieceSearch(Model("follower", fixed.vars, rows, objective=cost), []).minimum()
        if abs(optimum) < INF:
            fixed.leader(Row(cost, -INF, optimum + 1e-9), "optimal")
            best = min(best, PieceSearch(fixed, []).minimum())
    return Reference(best, exact=True)


def _by_sampling(m: Model) -> Reference:
    """For a conic follower: its responses on a grid of leader decisions, and on two finer ones around the best."""
    leaders = {name: var for name, var in m.vars.items() if not var.follower}
    box = {name: (var.lo, var.hi) for name, var in leaders.items()}
    steps, rows = 7 if len(leaders) == 1 else 4, [row for row in m.rows.values() if row.follower]
    tried: dict[tuple[float, ...], float] = {}

    def value_at(decision: Point) -> float:
        response = FollowerProblem(m, decision, rows).response(m.follower_sense * m.follower_objective)
        if response is None or any(violations(m, decision | response, 1e-7)):
            return INF
        return m.sense * objective_at(m, decision | response)

    for _ in range(3):
        axes = [np.linspace(*box[name], steps).round(0 if var.integer else 9).tolist() for name, var in leaders.items()]
        for values in sorted(set(itertools.product(*axes)) - set(tried)):
            tried[values] = value_at(dict(zip(leaders, values, strict=True)))
        for (name, var), centre in zip(leaders.items(), min(tried, key=tried.__getitem__), strict=True):
            reach = (box[name][1] - box[name][0]) / (steps + 1)
            box[name] = max(var.lo, centre - reach), min(var.hi, centre + reach)
    return Reference(min(tried.values()), tolerance=1e-3)


def _scip_model(m: Model, pairs: list[kkt.Pair]) -> tuple[Any, dict[str, Any]]:
    scip = pyscipopt.Model()
    scip.hideOutput()
    columns = {name: scip.addVar(name, "I" if v.integer else "C", v.lo, v.hi) for name, v in m.vars.items()}
    functions = {"abs": abs, **{name: getattr(pyscipopt, name) for name in ("exp", "log", "sqrt", "sin", "cos")}}

    def body(name: str, expr: Expr) -> Any:
        polynomial = pyscipopt.Expr() + expr.value(columns)
        return polynomial + evaluate(m.nonlinear[name], columns, functions) if name in m.nonlinear else polynomial

    for name, row in m.rows.items():
        sides = [side if abs(side) < INF else None for side in (row.lo, row.hi)]
        scip.addCons(pyscipopt.ExprCons(body(name, row.body), *sides))
    for pair in pairs:
        scip.addConsSOS1([columns[name] for name in pair])
    value = scip.addVar("value", lb=None, obj=1)
    scip.addCons(m.sense * body("obj", m.objective) <= value)
    return scip, columns


def _by_scip(m: Model, single_level: Model, pairs: list[kkt.Pair]) -> Reference:
    tolerance = 1e-3 if m.cones else 1e-4
    kkt.cones_to_rows(single_level)
    scip, columns = _scip_model(single_level, pairs)
    scip.setHeuristics(pyscipopt.SCIP_PARAMSETTING.OFF)
    scip.setParams({"limits/totalnodes": 500, "limits/gap": 1e-6, "limits/time": 5, "numerics/feastol": 1e-7})
    try:
        scip.optimize()
    except Exception as error:  # PySCIPOpt raises nothing narrower
        raise UndecidedError from error
    for solution in scip.getSols():
        point = {name: solution[columns[name]] for name in m.vars}
        if not first_fault(m, point, objective_at(m, point), 1e-6):
            return Reference(m.sense * objective_at(m, point), tolerance=tolerance)
    return Reference(tolerance=tolerance)


def _alternatives(m: Model) -> list[Model]:
    """Models with one set or indicator less, whose feasible sets together are that of m."""
    m = m.copy()
    if m.sets:
        name, (order, members) = m.sets.popitem()
        windows = [members[k : k + order] for k in range(len(members))]
        zeros = [{f"{name}_{v}": Expr.column(v) == 0 for v in members if v not in window} for window in windows]
        return [replace(m, rows=m.rows | rows) for rows in zeros]
    name, (column, value) = m.indicators.popitem()
    return [replace(m), replace(m, rows=m.rows | {name: Expr.column(column) == 1 - value})]


def reference(m: Model) -> Reference:
    if m.sets or m.indicators:
        found = [reference(alternative) for alternative in _alternatives(m)]
        return replace(min(found, key=lambda item: item.value), exact=all(item.exact for item in found))
    try:
        if any(var.integer and var.follower for var in m.vars.values()):
            return _by_enumeration(m)
        if any(cone.follower for cone in m.cones.values()):
            return _by_sampling(m)
        single_level = m.copy()
        pairs = kkt.add_optimality(single_level)
        bodies = [m.objective, *(row.body for row in single_level.rows.values())]
        if m.cones or m.nonlinear or any(len(term) == 2 for body in bodies for term in body.terms):
            return _by_scip(m, single_level, pairs)
        return Reference(PieceSearch(single_level, pairs).minimum(), exact=True)
    except UndecidedError:
        return Reference()
