"""The plain KKT reformulation that a modelling layer hands to a general solver."""

from collections import defaultdict

from .algebra import INF, Expr, Row, total
from .model import Model

Pair = tuple[str, str]  # a slack column and its multiplier's column


class _Lagrangian:
    """Collects the follower's stationarity rows, dual objective and complementary pairs, adding columns to a model."""

    def __init__(self, m: Model) -> None:
        self.m = m
        self.own = set(m.follower_names())
        self.gradient: dict[str, list[Expr | float]] = defaultdict(list)
        self.dual_value: list[tuple[Expr, Expr]] = []  # a sum of products
        self.pairs: list[Pair] = []

    def add_gradient(self, expr: Expr, weight: Expr | float) -> None:
        for term, coef in expr.terms.items():
            for i, v in enumerate(term):
                if v in self.own:
                    self.gradient[v].append(
                        weight * (Expr({term[:i] + term[i + 1 :]: coef}) if len(term) > 1 else coef)
                    )

    def add_row(self, name: str, row: Row) -> Expr:
        """Returns the row's multiplier."""
        parameter = Expr({t: c for t, c in row.body.terms.items() if self.own.isdisjoint(t)})
        if row.lo == row.hi:
            multiplier = self.m.leader_var(f"d_{name}")
            self.dual_value.append((multiplier, row.lo - parameter))
        else:
            sides = [(side, bound) for side, bound in (("lo", row.lo), ("hi", row.hi)) if abs(bound) < INF]
            parts = [self._add_side(name, row.body, side, bound) for side, bound in sides]
            self.dual_value += [(part, bound - parameter) for part, (_, bound) in zip(parts, sides, strict=True)]
            multiplier = total(parts)
        self.add_gradient(row.body, -multiplier)
        return multiplier

    def _add_side(self, name: str, body: Expr, side: str, bound: float) -> Expr:
        sign = 1 if side == "lo" else -1
        slack, dual = f"s{side}_{name}", f"d{side}_{name}"
        if name in self.m.vars and side == "lo" and bound == 0:
            slack = name
        else:
            self.m.leader(self.m.leader_var(slack, 0) == sign * (body - bound), f"def_{slack}")
        self.pairs.append((slack, dual))
        return sign * self.m.leader_var(dual, 0)

    def add_cone(self, name: str) -> None:
        cone = self.m.cones[name]
        duals = {v: self.m.leader_var(f"d_{name}_{i}") for i, v in enumerate(cone.members)}
        self.m.cone(list(duals.values()), False, cone.kind)
        for v, dual in duals.items():
            self.gradient[v].append(-dual)
            if v not in self.own:
                self.dual_value.append((-dual, Expr.column(v)))
        self.m.leader(total(Expr.column(v) * dual for v, dual in duals.items()) <= 0)

    def add_duality_row(self) -> None:
        terms = self.m.follower_objective.terms.items()
        slope = Expr({t: self.m.follower_sense * c * sum(v in self.own for v in t) for t, c in terms})
        self.m.leader(slope <= total(a * b for a, b in self.dual_value), "strong_duality")


def add_optimality(m: Model, duality: bool = False) -> list[Pair]:
    """Adds the follower's optimality conditions to m, but for the complementary pairs, which it returns."""
    lagrangian = _Lagrangian(m)
    lagrangian.add_gradient(m.follower_objective, m.follower_sense)
    rows = [item for item in m.rows.items() if item[1].follower]
    price = {name: lagrangian.add_row(f"r_{name}", row) for name, row in rows}
    for name in m.follower_names():
        lagrangian.add_row(name, Row(Expr.column(name), m.vars[name].lo, m.vars[name].hi))
    for name in [name for name, cone in m.cones.items() if cone.follower]:
        lagrangian.add_cone(name)
    for name in m.follower_names():
        m.leader(total(lagrangian.gradient[name]) == 0, f"grad_{name}")
    for column, row in m.duals.items():
        m.leader(Expr.column(column) == m.follower_sense * price[row])
    if duality:
        lagrangian.add_duality_row()
    return lagrangian.pairs


def add_big_m_rows(m: Model, pairs: list[Pair], big_m: float) -> None:
    for slack, dual in pairs:
        tight = m.leader_var(f"z_{dual}", 0, 1, integer=True)
        m.leader(Expr.column(dual) <= big_m * tight)
        m.leader(Expr.column(slack) <= big_m * (1 - tight))


def cones_to_rows(m: Model) -> None:
    for cone in m.cones.values():
        heads = 1 if cone.kind == "QUAD" else 2
        x = [Expr.column(v) for v in cone.members]
        for v in cone.members[:heads]:
            m.vars[v].lo = max(m.vars[v].lo, 0)
        m.leader(total(v * v for v in x[heads:]) <= heads * x[0] * x[heads - 1])
    m.cones.clear()


def objective_to_row(m: Model) -> None:
    """Leaves a linear objective without a constant."""
    if any(len(term) != 1 for term in m.objective.terms):
        value = m.leader_var("objective_value")
        m.leader(m.sense * (m.objective - value) <= 0)
        m.objective = value
