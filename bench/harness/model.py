"""A bilevel model by names: what the generators build and the checker reads."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from .algebra import INF, Expr, Row


@dataclass
class Var:
    lo: float = 0.0
    hi: float = INF
    integer: bool = False
    follower: bool = False


@dataclass
class Cone:
    """QUAD: first >= |rest|.  RQUAD: 2 * first * second >= |rest|^2."""

    kind: str
    members: list[str]
    follower: bool = False


@dataclass(eq=False)
class Model:
    name: str
    vars: dict[str, Var] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)
    cones: dict[str, Cone] = field(default_factory=dict)
    duals: dict[str, str] = field(default_factory=dict)  # column -> follower row
    nonlinear: dict[str, str] = field(default_factory=dict)  # leader row or "obj" -> added formula
    sets: dict[str, tuple[int, list[str]]] = field(default_factory=dict)  # the order, and the members in sequence
    indicators: dict[str, tuple[str, int]] = field(default_factory=dict)  # row -> binary column and its value
    objective: Expr = field(default_factory=Expr)
    sense: int = 1  # 1 minimises, -1 maximises
    follower_objective: Expr = field(default_factory=Expr)
    follower_sense: int = 1

    def _var(self, name: str, var: Var) -> Expr:
        if name in self.vars:
            raise ValueError(f"two variables named {name}")
        self.vars[name] = var
        return Expr.column(name)

    def leader_var(self, name: str, lo: float = -INF, hi: float = INF, integer: bool = False) -> Expr:
        return self._var(name, Var(lo, hi, integer))

    def follower_var(self, name: str, lo: float = -INF, hi: float = INF, integer: bool = False) -> Expr:
        return self._var(name, Var(lo, hi, integer, True))

    def dual_of(self, name: str, row: str, lo: float = -INF, hi: float = INF) -> Expr:
        """A leader column that equals the shadow price of a follower row."""
        self.duals[name] = row
        return self.leader_var(name, lo, hi)

    def leader(self, row: Row, name: str = "") -> str:
        name = name or f"u{len(self.rows)}"
        self.rows[name] = row
        return name

    def follower(self, row: Row, name: str = "") -> str:
        row.follower = True
        return self.leader(row, name or f"l{len(self.rows)}")

    def cone(self, members: list[Expr], follower: bool, kind: str = "QUAD") -> None:
        """Members are plain variables; tie an affine member to a new variable first."""
        names = [term[0] for member in members for term in member.terms]
        if any(list(member.terms.values()) != [1] for member in members):
            raise ValueError("a cone member is not a plain variable")
        self.cones[f"k{len(self.cones)}"] = Cone(kind, names, follower)

    def leader_min(self, expr: Expr | float) -> None:
        self.objective, self.sense = Expr.of(expr), 1

    def leader_max(self, expr: Expr | float) -> None:
        self.objective, self.sense = Expr.of(expr), -1

    def follower_min(self, expr: Expr | float) -> None:
        self.follower_objective, self.follower_sense = Expr.of(expr), 1

    def follower_max(self, expr: Expr | float) -> None:
        self.follower_objective, self.follower_sense = Expr.of(expr), -1

    def follower_names(self) -> list[str]:
        return [name for name, var in self.vars.items() if var.follower]

    def copy(self) -> Model:
        return replace(
            self,
            vars={name: Var(v.lo, v.hi, v.integer, v.follower) for name, v in self.vars.items()},
            rows={name: Row(Expr(row.body.terms), row.lo, row.hi, row.follower) for name, row in self.rows.items()},
            cones={name: Cone(cone.kind, list(cone.members), cone.follower) for name, cone in self.cones.items()},
            duals=dict(self.duals),
            sets=dict(self.sets),
            indicators=dict(self.indicators),
            nonlinear=dict(self.nonlinear),
            objective=Expr(self.objective.terms),
            follower_objective=Expr(self.follower_objective.terms),
        )

    def expressions(self) -> list[Expr]:
        return [self.objective, self.follower_objective, *(row.body for row in self.rows.values())]
