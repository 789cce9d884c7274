"""An exact oracle for linear models with complementary pairs: depth-first search over the pieces, on HiGHS."""

import math

from harness import highs
from harness.algebra import INF
from harness.kkt import Pair
from harness.model import Model

Child = tuple[int, float, float]  # a column and its new bounds
ZERO, NODE_LIMIT = 1e-9, 5000


class UndecidedError(Exception):
    """The oracle's solver failed, or the search grew too large."""


class PieceSearch:
    """Integer columns must be bounded."""

    def __init__(self, m: Model, pairs: list[Pair]) -> None:
        index = {name: j for j, name in enumerate(m.vars)}
        self.pairs = [(index[a], index[b]) for a, b in pairs]
        self.integers = [j for j, var in enumerate(m.vars.values()) if var.integer]
        self.lower, self.upper = [v.lo for v in m.vars.values()], [v.hi for v in m.vars.values()]
        rows = list(m.rows.values())
        entries = [(i, index[v], c) for i, row in enumerate(rows) for (v,), c in row.body.terms.items()]
        cost = [m.sense * m.objective.terms.get((name,), 0.0) for name in m.vars]
        self.constant = m.sense * m.objective.terms.get((), 0.0)
        self.solver = highs.load(cost, self.lower, self.upper, entries, [r.lo for r in rows], [r.hi for r in rows])
        self.best, self.nodes = INF, 0

    def minimum(self) -> float:
        """Of the objective times the sense: infinite when infeasible, minus infinite when unbounded."""
        self._visit()
        return self.best + self.constant

    def _visit(self) -> None:
        status = highs.run(self.solver)
        self.nodes += 1
        if status == "unknown" or self.nodes > NODE_LIMIT:
            raise UndecidedError
        value = {"infeasible": INF, "unbounded": -INF}.get(status) or self.solver.getObjectiveValue()
        if value >= self.best - ZERO:
            return
        children = self._any_split() if value == -INF else self._violated_split(self.solver.getSolution().col_value)
        if not children:
            self.best = value
        for column, lower, upper in children:
            saved = self.lower[column], self.upper[column]
            self._restrict(column, lower, upper)
            self._visit()
            self._restrict(column, *saved)

    def _restrict(self, column: int, lower: float, upper: float) -> None:
        self.lower[column], self.upper[column] = lower, upper
        self.solver.changeColBounds(column, lower, upper)

    def _split_integer(self, column: int, below: float) -> list[Child]:
        return [(column, self.lower[column], below), (column, below + 1, self.upper[column])]

    def _any_split(self) -> list[Child]:
        for a, b in self.pairs:
            if self.upper[a] > 0 and self.upper[b] > 0:
                return [(a, 0, 0), (b, 0, 0)]
        return next((self._split_integer(j, self.lower[j]) for j in self.integers if self.lower[j] < self.upper[j]), [])

    def _violated_split(self, values: list[float]) -> list[Child]:
        open_pairs = ((a, b) for a, b in self.pairs if self.upper[a] > 0 and self.upper[b] > 0)
        violation, a, b = max(((min(values[a], values[b]), a, b) for a, b in open_pairs), default=(0, 0, 0))
        if violation > ZERO:
            return [(a, 0, 0), (b, 0, 0)]
        fractional = (j for j in self.integers if abs(values[j] - round(values[j])) > 1e-6)
        return next((self._split_integer(j, math.floor(values[j])) for j in fractional), [])
