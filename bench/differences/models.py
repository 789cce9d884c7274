"""Tiny random models of every class. Small whole numbers make them degenerate, and exact for the oracles."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

import numpy as np

from harness import families
from harness.algebra import INF, Expr, Point, Row, total
from harness.model import Model


class Builder:
    """Most rows hold at a planted point, so that most models have a feasible relaxation."""

    def __init__(self, rng: Random, boxed: bool) -> None:
        self.rng, self.boxed, self.m = rng, boxed, Model("case")
        self.planted: Point = {}
        self.x: list[Expr] = []
        self.y: list[Expr] = []

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def column(self, follower: bool, integer: bool = False) -> Expr:
        rng, own = self.rng, self.y if follower else self.x
        name = f"{'y' if follower else 'x'}{len(own)}"
        lo = rng.choice([0, 0, 0, -2, -3, 1])
        hi = lo + rng.choice([1, 1, 2, 3] if integer else [0, 1, 2, 3, 4, 5, 6, 8, 10, 10])
        self.planted[name] = rng.randint(lo, hi)
        may_open = not (integer or self.boxed)
        bounds = (-INF if may_open and self.chance(0.1) else lo, INF if may_open and self.chance(0.25) else hi)
        own.append((self.m.follower_var if follower else self.m.leader_var)(name, *bounds, integer))
        return own[-1]

    def linear(self, columns: list[Expr], density: float = 0.7, least: int = -4) -> Expr:
        return Expr({t: self.rng.randint(least, 4) for v in columns for t in v.terms if self.chance(density)})

    def row(self, body: Expr) -> Row:
        rng = self.rng
        level = body.value(self.planted) if self.chance(0.95) else rng.randint(-8, 8)
        lo, hi = level - rng.choice([0, 0, 1, 2, 4]), level + rng.choice([0, 0, 1, 2, 4])
        return Row(body, *rng.choices([(-INF, hi), (lo, INF), (level, level), (lo, hi)], [5, 3, 1, 1])[0])

    def rows(self, most: int, y: list[Expr] | None = None) -> None:
        for _ in range(self.rng.randint(0, most) or self.rng.randint(0, most)):
            row = self.row(self.linear(self.x, 0.6) + self.linear(y or self.y))
            self.m.follower(row)
            if self.chance(0.05):
                self.m.follower(self.row(self.rng.choice([-2, 1, 3]) * row.body))

    def squares(self, columns: list[Expr], most: int) -> Expr:
        return total(self.linear(columns, 0.5, -2) ** 2 for _ in range(self.rng.randint(1, most))) / 4

    def price(self, row: str) -> Expr:
        bounds = (-20, 20) if self.boxed or self.chance(0.5) else (-INF, INF)
        return self.m.dual_of(f"p{len(self.m.duals)}", row, *bounds)

    def follower_rows(self) -> list[str]:
        return [name for name, row in self.m.rows.items() if row.follower]

    def finish(self, leader: Expr, follower: Expr) -> Model:
        """Both objectives are given as minimised, and stated in either sense."""
        m = self.m
        for _ in range(self.rng.choice([0, 0, 0, 1, 1, 2])):
            m.leader(self.row(self.linear(self.x) + self.linear(self.y, self.rng.choice([0, 0.6]))))
        m.sense, m.follower_sense = self.rng.choice([1, -1]), self.rng.choice([1, -1])
        m.objective = m.sense * (leader + self.rng.choice([0, 0, 7]))
        m.follower_objective = m.follower_sense * follower
        return m


def _start(rng: Random, boxed: bool, leaders: int, followers: int, rows: int) -> Builder:
    b = Builder(rng, boxed)
    share = rng.choice([0, 0, 0, 0.5, 1])
    for _ in range(rng.randint(1, leaders)):
        b.column(False, b.chance(share))
    for _ in range(rng.randint(1, followers)):
        b.column(True)
    if len(b.y) > 2 and b.chance(0.25):
        b.rows(rows // 2, b.y[:2])
        b.rows(rows // 2, b.y[2:])
    else:
        b.rows(rows)
    return b


def _opposed(b: Builder, follower: Expr) -> Expr:
    """A leader's objective: often the follower's negated, exactly or nearly."""
    if b.chance(0.25):
        return b.linear(b.x, 0.4) - follower + b.linear(b.y, b.rng.choice([0, 0, 0.4]))
    return b.linear(b.x + b.y, 0.85)


def _interdiction(rng: Random, integer_follower: bool) -> Model:
    b, binary = Builder(rng, True), integer_follower or rng.random() < 0.6
    for j in range(rng.randint(2, 4)):
        size = rng.choice([1, 1, 2, 3])
        b.x.append(b.m.leader_var(f"x{j}", 0, 1, binary))
        b.y.append(
            b.m.follower_var(f"y{j}", 0, size if integer_follower else rng.choice([size, INF]), integer_follower)
        )
        b.planted |= {f"x{j}": 0, f"y{j}": 0}
        b.m.follower(b.y[-1] + size * b.x[-1] <= size)
    for _ in range(rng.randint(1, 2)):
        b.m.follower(b.linear(b.y, 0.9, rng.choice([0, 0, -2])) <= rng.randint(1, 7))
    b.m.leader(b.linear(b.x, 1, 1) <= rng.randint(1, 6))
    follower = -b.linear(b.y, 1, 0)
    return b.finish(b.linear(b.y, rng.choice([0, 0.5])) - follower, follower)


def linear(rng: Random) -> Model:
    if rng.random() < 0.12:
        return _interdiction(rng, False)
    b = _start(rng, rng.random() < 0.4, *rng.choices([(2, 2, 3), (3, 4, 4), (4, 6, 6)], [4, 5, 1])[0])
    follower = b.linear(b.y, 0.85)
    prices = [b.price(row) for row in b.follower_rows() if b.chance(0.04)]
    return b.finish(_opposed(b, follower) + b.linear(prices, 1), follower)


def logic(rng: Random) -> Model:
    """Special ordered sets and indicators over a linear model."""
    b = _start(rng, rng.random() < 0.6, 3, 3, 3)
    names = list(b.m.vars)
    if b.chance(0.6):
        b.m.sets["set"] = rng.choice([1, 2]), rng.sample(names, rng.randint(2, len(names)))
    for k in range(rng.randint(0 if b.m.sets else 1, 2)):
        row = b.row(b.linear(b.x + b.y))
        b.x.append(b.m.leader_var(f"z{k}", 0, 1, integer=True))
        b.planted[f"z{k}"] = 0
        b.m.indicators[b.m.leader(row)] = f"z{k}", rng.randint(0, 1)
    return b.finish(b.linear(b.x + b.y, 0.9), b.linear(b.y, 0.85))


SMALL_SIZES = [("dense", (4,)), ("dense", (7,)), ("fares", (2,)), ("forecast", (1, 3)), ("forecast", (2, 2))]
SMALL_SIZES += [("knapsack", (5, 1)), ("knapsack", (7, 2)), ("maxflow", (2, 1)), ("random", (4, 4)), ("random", (6, 5))]
SMALL_SIZES += [("tracking", (2, 4)), ("bidding", (2, 1))]


def structured(rng: Random) -> Model:
    """The benchmark's families at their smallest: networks, blocks and slack columns, which random rows rarely make."""
    return replace(families.build(*rng.choice(SMALL_SIZES), rng.getrandbits(32)), name="case")


def integer(rng: Random) -> Model:
    if rng.random() < 0.25:
        return _interdiction(rng, True)
    b, share = Builder(rng, rng.random() < 0.7), rng.choice([1, 1, 0.5])
    for _ in range(rng.randint(1, 3)):
        b.column(False, True)
    for j in range(rng.randint(1, 4)):
        b.column(True, j == 0 or b.chance(share))
    b.rows(3)
    if b.chance(0.2):
        b.column(False)  # continuous, and unseen by the follower
    follower = b.linear(b.y, 0.85)
    return b.finish(_opposed(b, follower), follower)


def quadratic(rng: Random) -> Model:
    """A convex quadratic follower, under a linear, convex or indefinite leader."""
    shape = rng.choice(["linear", "convex", "indefinite"])
    b = _start(rng, shape != "linear" or rng.random() < 0.5, 2, 3, 3)
    follower = b.linear(b.y) + b.squares(b.y, 3) + b.linear(b.x, 0.5) * b.linear(b.y, 0.5) / 2
    leader = b.linear(b.x + b.y, 0.85)
    if shape != "linear":
        leader += b.squares(b.x + b.y, 2) - (b.squares(b.x + b.y, 1) if shape == "indefinite" else 0)
    return b.finish(leader, follower)


def products(rng: Random) -> Model:
    """Tolls times flows, prices times quantities, and leader columns as coefficients."""
    b = _start(rng, True, 2, 3, 3)
    follower, leader = b.linear(b.y, 0.85), b.linear(b.x + b.y, 0.5)
    shape = rng.choice(["toll", "price", "coefficient", "row"])
    if shape == "toll":
        paid = total(rng.choice(b.x) * v for v in b.y if b.chance(0.7))
        follower, leader = follower + paid, leader - rng.randint(1, 3) * paid
    elif shape == "price":
        b.m.follower(b.row(b.y[0] - b.x[0]))
        demand = sum(b.planted[name] for name in b.m.follower_names())
        leader -= b.price(b.m.follower(total(b.y) == demand)) * b.y[0]
    else:
        add = b.m.follower if shape == "coefficient" else b.m.leader
        add(b.row(rng.choice(b.x) * rng.choice(b.y) + b.linear(b.y)))
    return b.finish(leader, follower)


def linking(rng: Random) -> Model:
    """One or two leader columns under a larger follower."""
    if rng.random() < 0.4:
        m, samples, features = Model("case"), rng.randint(2, 6), rng.randint(1, 2)
        data = np.array([[rng.randint(-4, 4) / 2 for _ in range(features + 1)] for _ in range(samples)])
        families.svr_model(m, data[:, 1:], data[:, 0])
        return m
    b = _start(rng, rng.random() < 0.6, 2, 7, 6)
    follower = b.linear(b.y) + b.linear(b.x, 0.4) * b.linear(b.y, 0.4)
    if b.chance(0.5):
        follower += total(v * v for v in b.y if b.chance(0.8))
    return b.finish(b.linear(b.x + b.y), follower)


def conic(rng: Random) -> Model:
    b, in_follower = _start(rng, True, 2, 3, 2), rng.random() < 0.7
    new, add = (b.m.follower_var, b.m.follower) if in_follower else (b.m.leader_var, b.m.leader)
    for k in range(rng.choice([1, 1, 2])):
        heads = rng.choice([1, 1, 2])
        rest = [b.linear(b.y, 0.7, -2) + b.linear(b.x, 0.2, -2) + rng.randint(-2, 2) for _ in range(rng.randint(1, 2))]
        size = sum(member.value(b.planted) ** 2 for member in rest) ** 0.5
        first = [b.linear(b.x + b.y, 0.3, -1) for _ in range(heads)]
        first = [head - head.value(b.planted) + int(size) + rng.randint(1, 2) for head in first]
        members = [new(f"m{k}_{i}") for i in range(heads + len(rest))]
        for member, value in zip(members, first + rest, strict=True):
            add(member == value)
        b.m.cone(members, in_follower, "QUAD" if heads == 1 else "RQUAD")
    follower = b.linear(b.y, 0.95) + (b.squares(b.y, 2) if b.chance(0.2) else 0)
    return b.finish(b.linear(b.x + b.y, 0.85), follower)


FORMULAS = ["exp({a} / 4)", "log({a} + 4)", "sqrt({a} + 3)", "abs({a} - {b})", "sin({a})", "cos({a} + {b})"]
FORMULAS += ["{a}^3 / 16", "{a} / ({b} + 4)", "({a} - 1)^4 / 64", "({a} + 3)^1.5", "{a} * exp(-{b} / 4)", "2^({a} / 2)"]


def nonlinear(rng: Random) -> Model:
    b = _start(rng, True, 2, 2, 3)
    names = list(b.m.vars)

    def formula() -> str:
        return f"{rng.choice([-3, -1, 1, 2])} * " + rng.choice(FORMULAS).format(
            a=rng.choice(names), b=rng.choice(names)
        )

    b.m.nonlinear["obj"] = " + ".join(formula() for _ in range(rng.randint(1, 2)))
    if b.chance(0.3):
        b.m.nonlinear[b.m.leader(b.linear(b.x + b.y, 0.4) <= rng.randint(0, 6) + 0.25)] = formula()
    return b.finish(b.linear(b.x + b.y, 0.5), b.linear(b.y, 0.85) + (b.squares(b.y, 2) if b.chance(0.3) else 0))


CLASSES: dict[str, Callable[[Random], Model]] = {
    make.__name__: make for make in (linear, logic, structured, integer, quadratic, products, linking, conic, nonlinear)
}
