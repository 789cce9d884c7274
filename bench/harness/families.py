"""Seeded generators of bilevel models with convex followers."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from .algebra import Expr, total
from .model import Model


def dot(coefs: Iterable[float], variables: list[Expr]) -> Expr:
    return total(float(c) * v for c, v in zip(coefs, variables, strict=True) if c)


def empty_sums(count: int) -> list[list[Expr]]:
    return [[] for _ in range(count)]


def random(m: Model, rng: Generator, rows: int, cols: int) -> None:
    """Sparse rows at both levels and wide boxes; the leader's rows are its own."""

    def sparse_row() -> Iterable[float]:
        sign = np.where(rng.random(cols) > 0.25, 1, -1)
        return list((sign * rng.uniform(15, 45, cols) * (rng.random(cols) < max(0.1, 3 / cols))).round(2))

    x = [m.leader_var(f"x{j}", -1000, 1000) for j in range(cols)]
    y = [m.follower_var(f"y{j}", -1000, 1000) for j in range(cols)]
    for _ in range(rows):
        m.leader(dot(sparse_row(), x) <= round(rng.uniform(0, 50), 2))
        m.follower(dot(sparse_row(), x) + dot(sparse_row(), y) <= round(rng.uniform(0, 50), 2))
    m.leader_min(dot(rng.uniform(-20, 20, 2 * cols).round(2), x + y))
    m.follower_min(dot(rng.uniform(-20, 20, cols).round(2), y))


def dense(m: Model, rng: Generator, n: int) -> None:
    """Dense packing rows, an integer leader, and leader rows that hold follower variables."""
    x = [m.leader_var(f"x{j}", 0, 10, integer=True) for j in range(n)]
    y = [m.follower_var(f"y{j}", 0) for j in range(n)]
    for _ in range(int(0.4 * n)):
        m.leader(dot(rng.integers(0, 11, 2 * n), x + y) <= int(rng.integers(30, 131)))
        m.follower(dot(rng.integers(0, 11, 2 * n), x + y) <= int(rng.integers(10, 111)))
    m.leader_min(dot(rng.integers(-50, 51, 2 * n), x + y))
    m.follower_min(dot(rng.integers(-50, 51, n), y))


def fares(m: Model, rng: Generator, nodes: int) -> None:
    """The leader offers capacity in three fare classes; the follower routes a flow."""
    paid, cost, balance = [], [], empty_sums(nodes)
    for i in range(nodes):
        for j in range(i):
            base, offered = round(rng.uniform(0.01, 1), 3), []
            for s in (1, 2, 3):
                offered.append(m.leader_var(f"cap_{i}_{j}_{s}", 0, 3))
                flow = m.follower_var(f"flow_{i}_{j}_{s}", 0, 3)
                paid.append(m.follower_var(f"paid_{i}_{j}_{s}", 0, 100))
                m.follower(s * base * flow <= paid[-1])
                m.follower(flow <= offered[-1])
                cost.append(base * flow + paid[-1])
                balance[i].append(flow)
                balance[j].append(-flow)
            m.leader(total(offered) <= 3)
    for i, flows in enumerate(balance):
        m.follower(total(flows) == 3 * ((i == nodes - 1) - (i == 0)))
    m.leader_max(total(paid))
    m.follower_min(total(cost))


def forecast(m: Model, rng: Generator, products: int, periods: int) -> None:
    """The leader fits a demand forecast; each period is its own newsvendor follower."""
    limit, planned, realised = 8 * products, [], []
    level = [m.leader_var(f"level{p}", 0, 10) for p in range(products)]
    slope = [m.leader_var(f"slope{p}", -1, 1) for p in range(products)]
    demand = np.ones(products)
    for t in range(1, periods):
        last, demand = demand, np.maximum(0, 3 + 0.7 * demand + rng.normal(0, 0.2, products)).round(4)
        bought = []
        for p in range(products):
            prices = np.array([4.1, -5.1, -3.1]) + np.array([0.1, -0.1, -0.1]) * p
            buy, sell, back = (m.follower_var(f"{k}_{p}_{t}", 0, limit) for k in ("buy", "sell", "back"))
            sold, returned = (m.leader_var(f"{k}_{p}_{t}", 0, limit) for k in ("sold", "returned"))
            m.follower(sell + back <= buy)
            m.follower(sell <= level[p] + float(last[p]) * slope[p])
            m.leader(sold + returned <= buy)
            m.leader(sold <= float(demand[p]))
            planned.append(dot(prices.round(2), [buy, sell, back]))
            realised.append(dot(prices.round(2), [buy, sold, returned]))
            bought.append(buy)
        m.follower(total(bought) <= limit)
    m.leader_min(total(realised))
    m.follower_min(total(planned))


def grid(side: int) -> list[tuple[int, int]]:
    """Both directions of every edge of a square grid."""
    edges = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    edges += [(v, v + side) for v in range(side * side - side)]
    return edges + [(b, a) for a, b in edges]


def maxflow(m: Model, rng: Generator, side: int, budget: int) -> None:
    """The leader cuts arcs within a budget; the follower sends a maximum flow across."""
    balance, spent = empty_sums(side * side), []
    for a, b in grid(side):
        capacity = int(rng.integers(10, 60))
        cut = m.leader_var(f"cut_{a}_{b}", 0, 1, integer=True)
        flow = m.follower_var(f"flow_{a}_{b}", 0)
        m.follower(flow + capacity * cut <= capacity)
        spent.append(int(rng.integers(1, 4)) * cut)
        balance[a].append(-flow)
        balance[b].append(flow)
    for v, flows in enumerate(balance):
        if 0 < v % side < side - 1:
            m.follower(total(flows) == 0)
    delivered = total(f for v in range(side - 1, side * side, side) for f in balance[v])
    m.leader(total(spent) <= budget)
    m.leader_min(delivered)
    m.follower_max(delivered)


def knapsack(m: Model, rng: Generator, items: int, rows: int) -> None:
    """The leader withholds items; the follower packs fractions and values them differently."""
    x = [m.leader_var(f"x{j}", 0, 1) for j in range(items)]
    y = [m.follower_var(f"y{j}", 0) for j in range(items)]
    for held, packed in zip(x, y, strict=True):
        m.follower(held + packed <= 1)
    m.leader(dot(rng.integers(1, 100, items), x) <= 12 * items)
    for _ in range(rows):
        m.follower(dot(rng.integers(1, 100, items), y) <= 18 * items)
    profit = rng.integers(20, 100, items)
    m.leader_min(dot(profit + rng.integers(-20, 21, items), y))
    m.follower_max(dot(profit, y))


def pricing(m: Model, rng: Generator, side: int, drivers: int) -> None:
    """The leader sets tolls on a fifth of the arcs; each driver takes a cheapest path."""
    arcs = grid(side)
    tolled = [arcs[k] for k in sorted(rng.choice(len(arcs), len(arcs) // 5, replace=False))]
    length = {arc: int(rng.integers(5, 36)) // (2 if arc in tolled else 1) for arc in arcs}
    toll = {(a, b): m.leader_var(f"toll_{a}_{b}", 0, 100) for a, b in tolled}
    revenue, cost = [], []
    for k in range(drivers):
        start, end = rng.choice(side * side, 2, replace=False)
        volume, balance = int(rng.integers(1, 20)), empty_sums(side * side)
        for a, b in arcs:
            flow = m.follower_var(f"flow{k}_{a}_{b}", 0)
            cost.append((length[a, b] + toll.get((a, b), 0)) * flow)
            revenue.append(volume * toll.get((a, b), 0) * flow)
            balance[a].append(-flow)
            balance[b].append(flow)
        for v, flows in enumerate(balance):
            m.follower(total(flows) == int(v == end) - int(v == start))
    m.leader_max(total(revenue))
    m.follower_min(total(cost))


def bidding(m: Model, rng: Generator, buses: int, hours: int) -> None:
    """A producer offers quantities into a DC power market and is paid its nodal prices."""
    lines = [(b, (b + 1) % buses) for b in range(buses)]
    lines += [(a, b) for a, b in (rng.choice(buses, 2, replace=False) for _ in range(buses // 2))]
    susceptance, rating = rng.integers(5, 20, len(lines)), rng.integers(40, 120, len(lines))
    rivals = [(b, int(rng.integers(15, 90)), int(rng.integers(20, 70))) for b in range(buses) for _ in range(2)]
    own = [(b, int(rng.integers(5, 25))) for b in range(0, buses, 3)]
    load, cost, profit = rng.integers(40, 110, buses), [], []
    previous: dict[int, Expr] = {}
    for t in range(hours):
        supply = [[m.follower_var(f"shed{b}_{t}", 0)] for b in range(buses)]
        cost += [500 * s[0] for s in supply]
        angle = [Expr(), *(m.follower_var(f"angle{b}_{t}") for b in range(1, buses))]
        for k, (a, b) in enumerate(lines):
            flow = m.follower_var(f"line{k}_{t}", -int(rating[k]), int(rating[k]))
            m.follower(flow == int(susceptance[k]) * (angle[a] - angle[b]))
            supply[a].append(-flow)
            supply[b].append(flow)
        for k, (b, offer, size) in enumerate(rivals):
            supply[b].append(m.follower_var(f"rival{k}_{t}", 0, size))
            cost.append(offer * supply[b][-1])
        for b, fuel in own:
            offered, output = m.leader_var(f"offer{b}_{t}", 0, 120), m.follower_var(f"output{b}_{t}", 0)
            m.follower(output <= offered)
            if b in previous:
                m.leader(offered - previous[b] <= 30)
                m.leader(offered - previous[b] >= -30)
            previous[b] = offered
            supply[b].append(output)
            profit.append((m.dual_of(f"price{b}_{t}", f"bus{b}_{t}") - fuel) * output)
        scale = rng.uniform(0.7, 1.2)
        for b in range(buses):
            m.follower(total(supply[b]) == round(load[b] * scale, 1), f"bus{b}_{t}")
    m.leader_max(total(profit))
    m.follower_min(total(cost))


def tracking(m: Model, rng: Generator, leaders: int, n: int) -> None:
    """The leader steers the answer of a strictly convex QP towards a target."""
    x = [m.leader_var(f"x{j}", -5, 5) for j in range(leaders)]
    y = [m.follower_var(f"y{j}", 0, 4) for j in range(n)]
    for _ in range(n // 2):
        m.follower(dot(rng.integers(-3, 6, n) * (rng.random(n) < 0.3), y) <= int(rng.integers(3, 15)))
    pull = [dot(rng.integers(-3, 4, leaders) * (rng.random(leaders) < 0.5), x) for _ in range(n)]
    m.follower_min(
        total(
            v * v + 0.5 * v * w - (p + int(rng.integers(0, 5))) * v
            for v, w, p in zip(y, y[1:] + y[:1], pull, strict=True)
        )
    )
    m.leader_min(total((v - round(rng.uniform(0, 3), 1)) ** 2 for v in y) + 0.1 * total(v * v for v in x))


def robust(m: Model, rng: Generator, n: int, cones: int) -> None:
    """The follower's capacity rows must hold over ellipsoids; the leader buys capacity."""
    y = [m.follower_var(f"y{j}", 0, 10) for j in range(n)]
    bought = [m.leader_var(f"x{k}", 0, 40) for k in range(cones)]
    for k, extra in enumerate(bought):
        head = m.follower_var(f"room{k}")
        m.follower(head + dot(rng.integers(1, 8, n), y) == extra + int(rng.integers(10, 30)))
        spread = [m.follower_var(f"spread{k}_{i}") for i in range(3)]
        for s in spread:
            m.follower(s == dot(rng.integers(-2, 4, n), y))
        m.cone([head, *spread], follower=True)
    m.leader(total(bought) <= 15 * cones)
    m.leader_min(dot(rng.integers(-9, 6, n), y) + 0.1 * total(bought))
    m.follower_max(dot(rng.integers(1, 10, n), y))


def depots(m: Model, rng: Generator, sites: int, customers: int, budget: int) -> None:
    """The leader shuts depots; the follower ships from the others, and pays a fine for what it cannot deliver."""
    shut = [m.leader_var(f"shut{i}", 0, 1, integer=True) for i in range(sites)]
    m.leader(total(shut) <= budget)
    distance = np.linalg.norm(rng.uniform(0, 100, (sites, 1, 2)) - rng.uniform(0, 100, (1, customers, 2)), axis=2)
    demand = rng.integers(5, 35, customers)
    capacity = np.round(rng.uniform(1, 2, sites) * demand.sum() / sites)
    ship = [[m.follower_var(f"ship{i}_{j}", 0) for j in range(customers)] for i in range(sites)]
    short = [m.follower_var(f"short{j}", 0) for j in range(customers)]
    for i in range(sites):
        m.follower(total(ship[i]) + float(capacity[i]) * shut[i] <= float(capacity[i]))
    for j in range(customers):
        m.follower(total(row[j] for row in ship) + short[j] == float(demand[j]))
    cost = total(dot(np.round(distance[i]), ship[i]) for i in range(sites)) + 200 * total(short)
    m.leader_max(cost)
    m.follower_min(cost)


def svr_model(m: Model, x: NDArray[np.float64], y: NDArray[np.float64]) -> None:
    """Tune C and epsilon of a support vector regression on the second half of the data."""
    c, epsilon = m.leader_var("C", 0), m.leader_var("epsilon", 0)
    w = [m.follower_var(f"w{j}") for j in range(x.shape[1])]
    errors, losses = [], []
    for i, (features, target) in enumerate(zip(x, y, strict=True)):
        training = 2 * i < len(y)
        new, add = (m.follower_var, m.follower) if training else (m.leader_var, m.leader)
        over, under, miss = new(f"over{i}", 0), new(f"under{i}", 0), dot(features, w) - float(target)
        add(over >= miss)
        add(under >= -miss)
        if training:
            losses.append(new(f"loss{i}", 0))
            add(losses[-1] >= over + under - epsilon)
        else:
            errors += [over, under]
    m.leader_min(total(errors))
    m.follower_min(c * total(losses) + 0.5 * total(v * v for v in w))


def svr(m: Model, rng: Generator, samples: int, features: int) -> None:
    x = rng.uniform(-1, 1, (samples, features))
    svr_model(m, x, x.sum(axis=1) + rng.uniform(-0.1, 0.1, samples))


FAMILIES: dict[str, Callable[..., None]] = {
    family.__name__: family
    for family in (random, dense, fares, forecast, maxflow, knapsack, pricing, bidding, tracking, robust, depots, svr)
}


def build(family: str, size: tuple[int, ...], seed: int) -> Model:
    m = Model("_".join([family, *map(str, size), f"s{seed}"]))
    FAMILIES[family](m, np.random.default_rng([seed, *size]), *size)
    return m
