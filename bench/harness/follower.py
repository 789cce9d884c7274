"""The follower's problem at a fixed leader decision, solved by HiGHS (linear, integer) or Clarabel (convex)."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from . import highs
from .algebra import INF, Expr, Point, Row
from .highs import Entry
from .model import Cone, Model


@dataclass
class Restriction:
    """An expression in the follower's columns alone: constant + linear·y + ½ y'Qy."""

    constant: float = 0.0
    linear: dict[int, float] = field(default_factory=lambda: defaultdict(float))
    hessian: list[Entry] = field(default_factory=list)


class FollowerProblem:
    """If the point has the follower's columns too, rows and bounds widen to hold it: its rounding must not empty the
    region."""

    def __init__(self, m: Model, point: Point, rows: list[Row]) -> None:
        self.point = point
        self.widen = all(name in point for name in m.follower_names())
        self.index = {name: i for i, name in enumerate(m.follower_names())}
        self.cones = [cone for cone in m.cones.values() if cone.follower]
        self.integer = [m.vars[name].integer for name in self.index]
        self.lower = [min(m.vars[name].lo, point.get(name, INF)) for name in self.index]
        self.upper = [max(m.vars[name].hi, point.get(name, -INF)) for name in self.index]
        self.entries: list[Entry] = []
        self.lo: list[float] = []
        self.hi: list[float] = []
        for row in rows:
            self._add_row(row)

    def _add_row(self, row: Row) -> None:
        body, lo, hi = self._restrict(row.body), row.lo, row.hi
        if body.hessian:
            raise ValueError("the checker needs a quadratic follower row stated as a cone")
        # A leader's value can leave a coefficient so small that the solver's tolerance would drop the row.
        weight = 1 / min(1.0, max([1e-4, *map(abs, body.linear.values())])) if any(body.linear.values()) else 1.0
        self.entries += [(len(self.lo), j, weight * c) for j, c in body.linear.items()]
        if self.widen:
            at_point = row.body.value(self.point)
            lo, hi = (at_point, at_point) if lo == hi else (min(lo, at_point), max(hi, at_point))
        self.lo.append(weight * (lo - body.constant))
        self.hi.append(weight * (hi - body.constant))

    def _restrict(self, expr: Expr) -> Restriction:
        out = Restriction()
        for term, coef in expr.terms.items():
            own = [self.index[v] for v in term if v in self.index]
            value = coef * math.prod(self.point[v] for v in term if v not in self.index)
            if len(own) == 2:
                out.hessian += [(own[0], own[1], value), (own[1], own[0], value)]
            elif own:
                out.linear[own[0]] += value
            else:
                out.constant += value
        return out

    def _matrix(self, entries: list[Entry], height: int) -> sparse.csr_matrix:
        i, j, v = zip(*entries, strict=True) if entries else ((), (), ())
        return sparse.csr_matrix((v, (i, j)), shape=(height, len(self.index)), dtype=float)

    def minimum(self, objective: Expr) -> float:
        """Minus infinity when the problem is unbounded or was not solved."""
        target = self._restrict(objective)
        if not self.index:
            return target.constant
        cost = [target.linear[j] for j in range(len(self.index))]
        if target.hessian or self.cones:
            return objective.value(self.point) + self._convex_gain(cost, target.hessian)
        solver = highs.load(cost, self.lower, self.upper, self.entries, self.lo, self.hi, self.integer)
        return target.constant + float(solver.getObjectiveValue()) if highs.run(solver) == "optimal" else -INF

    def _convex_gain(self, cost: list[float], hessian: list[Entry]) -> float:
        for unit in (1, 1e-6):  # Clarabel takes a very steep objective for an unbounded one
            found = self._solve_convex([unit * c for c in cost], [(i, j, unit * c) for i, j, c in hessian])
            if str(found.status).endswith("Solved"):
                return float(found.obj_val) / unit
        return -INF

    def response(self, objective: Expr) -> Point | None:
        """Some optimum of a continuous follower, if one was found to full accuracy."""
        target = self._restrict(objective)
        found = self._solve_convex([target.linear[j] for j in range(len(self.index))], target.hessian)
        return dict(zip(self.index, found.x, strict=True)) if str(found.status) == "Solved" else None

    def _cone_block(self, cone: Cone) -> tuple[sparse.csr_matrix, list[float]]:
        """A and b such that b - Ay is in the standard cone."""
        size = len(cone.members)
        block = self._matrix([(k, self.index[v], 1) for k, v in enumerate(cone.members) if v in self.index], size)
        offset = np.array([0.0 if v in self.index else self.point[v] for v in cone.members])
        turn = np.eye(size)
        if cone.kind == "RQUAD":
            turn[:2, :2] = np.array([[1, 1], [1, -1]]) / math.sqrt(2)
        offset = turn @ offset
        if self.widen:
            members = turn @ np.array([self.point[v] for v in cone.members])
            offset[0] += max(0.0, math.hypot(*members[1:]) - members[0])
        return sparse.csr_matrix(-turn @ block), list(offset)

    def _solve_convex(self, cost: list[float], hessian: list[Entry]) -> Any:
        """For the step from the point, or from 0: that stays accurate where the point is large."""
        origin, curvature = (
            np.array([self.point.get(name, 0.0) for name in self.index]),
            self._matrix(hessian, len(cost)),
        )
        a = sparse.vstack([self._matrix(self.entries, len(self.lo)), sparse.eye(len(cost))]).tocsr()
        lo, hi = np.array(self.lo + self.lower, float), np.array(self.hi + self.upper, float)
        fixed = lo == hi
        above, below = (hi < INF) & ~fixed, (lo > -INF) & ~fixed
        blocks = [(a[fixed], hi[fixed]), (a[above], hi[above]), (-a[below], -lo[below])]
        kinds = [clarabel.ZeroConeT(int(fixed.sum())), clarabel.NonnegativeConeT(int(above.sum() + below.sum()))]
        kinds += [clarabel.SecondOrderConeT(len(cone.members)) for cone in self.cones]
        matrices, sides = zip(*blocks, *map(self._cone_block, self.cones), strict=True)
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_threads = False, 1
        rows = sparse.vstack(matrices).tocsc()
        slope, room = cost + curvature @ origin, np.concatenate(sides) - rows @ origin
        return clarabel.DefaultSolver(sparse.triu(curvature).tocsc(), slope, rows, room, kinds, settings).solve()
