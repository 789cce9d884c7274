"""Checks with other solvers that a point is bilevel feasible.

It tests every bound, row and cone, the leader's objective value, that the follower cannot do better, and that each
price column is a shadow price.
"""

import math
from collections.abc import Iterator

from .algebra import INF, Expr, Point, Row, total
from .follower import FollowerProblem
from .formulas import evaluate
from .model import Model

TOLERANCE = 1e-5


def _nonlinear_part(m: Model, row: str, point: Point) -> float:
    try:
        return float(evaluate(m.nonlinear[row], point)) if row in m.nonlinear else 0.0
    except (ValueError, TypeError, ArithmeticError):  # outside the formula's domain
        return math.nan


def objective_at(m: Model, point: Point) -> float:
    return m.objective.value(point) + _nonlinear_part(m, "obj", point)


def violations(m: Model, point: Point, tolerance: float = TOLERANCE) -> Iterator[str]:
    for name, var in m.vars.items():
        x = point[name]
        if not max(var.lo - x, x - var.hi) <= tolerance * max(1, abs(x)):
            yield f"{name} = {x} is out of bounds"
        elif var.integer and abs(x - round(x)) > tolerance:
            yield f"{name} = {x} is not integer"
    for name, (order, names) in m.sets.items():
        nonzero = [k for k, v in enumerate(names) if abs(point[v]) > tolerance]
        if nonzero and nonzero[-1] - nonzero[0] >= order:
            yield f"set {name} is violated"
    switched_off = {row for row, (column, value) in m.indicators.items() if round(point[column]) != value}
    for name, row in (item for item in m.rows.items() if item[0] not in switched_off):
        x = row.body.value(point) + _nonlinear_part(m, name, point)
        if not max(row.lo - x, x - row.hi) <= tolerance * max(1, row.body.size(point)):
            yield f"row {name} = {x} is outside [{row.lo}, {row.hi}]"
    for name, cone in m.cones.items():
        members = [point[v] for v in cone.members]
        if cone.kind == "RQUAD":
            members[:2] = (members[0] + members[1]) / math.sqrt(2), (members[0] - members[1]) / math.sqrt(2)
        if math.hypot(*members[1:]) - members[0] > tolerance * max(1, members[0]):
            yield f"cone {name} is violated"


def _price_faults(m: Model, point: Point, cost: Expr, slack: float) -> Iterator[str]:
    """Prices are optimal duals when pricing their rows out leaves the optimum as it is."""
    rows = {name: row for name, row in m.rows.items() if row.follower}
    penalties = []
    for column, name in m.duals.items():
        row, price = rows.pop(name), m.follower_sense * point[column]
        side = row.lo if price > 0 else row.hi
        if abs(side) < INF:
            penalties.append(price * (side - row.body))
        elif abs(price) > TOLERANCE:
            yield f"{column} has the wrong sign for row {name}"
    near = [Row(Expr.column(v), point[v] - 100, point[v] + 100) for v in m.follower_names()]
    best = FollowerProblem(m, point, [*rows.values(), *near]).minimum(cost + total(penalties))
    if not cost.value(point) - best <= 100 * slack:
        yield "the price columns are not shadow prices"


def _faults(m: Model, point: Point, objective: float, tolerance: float) -> Iterator[str]:
    yield from (f"no value for {name}" for name in m.vars if name not in point)
    yield from violations(m, point, tolerance)
    actual = objective_at(m, point)
    if not abs(actual - objective) <= tolerance * max(1, abs(actual)):
        yield f"the point's objective is {actual}, not {objective}"
    cost = m.follower_sense * m.follower_objective
    value = cost.value(point)
    slack = tolerance * max(1, abs(value), cost.size(point))
    best = FollowerProblem(m, point, [row for row in m.rows.values() if row.follower]).minimum(cost)
    if not value - best <= slack:
        yield f"the follower can gain {value - best:g}"
    if m.duals:
        yield from _price_faults(m, point, cost, slack)


def first_fault(m: Model, point: Point, objective: float, tolerance: float = TOLERANCE) -> str:
    """Empty when the point is bilevel feasible and has that objective value."""
    return next(_faults(m, point, objective, tolerance), "")
