"""Tunes C and epsilon of a support vector regression exactly, beside a grid search. Draws svr_tuning.png."""

import numpy as np
from matplotlib.figure import Figure

import bilevelbnb as bb

rng = np.random.default_rng(3)
features = rng.normal(size=(30, 3))
targets = features @ [1.0, -0.5, 0.2] + rng.normal(0, 0.6, 30)
train, test = slice(0, 12), slice(12, 30)

model = bb.Model("svr")
c = model.leader.variable("C", lower=0.01, upper=10)
epsilon = model.leader.variable("epsilon", lower=0, upper=1.5)
weights = model.follower.variables(3, "w")
miss = features @ weights - targets

loss = model.follower.variables(12, "loss", lower=0)
model.follower.add(loss >= miss[train] - epsilon)
model.follower.add(loss >= -miss[train] - epsilon)
model.follower.minimize(0.5 * weights @ weights + c * loss.sum())

error = model.leader.variables(18, "error")
model.leader.add(error >= miss[test])
model.leader.add(error >= -miss[test])
model.leader.minimize(error.mean())

best = model.solve()


def error_at(c_value: float, epsilon_value: float) -> float:
    c.bounds, epsilon.bounds = (c_value, c_value), (epsilon_value, epsilon_value)
    return model.solve(quiet=True).objective


cs, epsilons = np.geomspace(0.01, 10, 7), np.linspace(0, 1.5, 7)
grid = np.array([[error_at(value, width) for value in cs] for width in epsilons])
print(f"{best.status}: test error {best.objective:.4f}; best of {grid.size} grid points {grid.min():.4f}")

figure = Figure(figsize=(6.5, 4), layout="constrained")
axes = figure.subplots()
row, column = np.unravel_index(grid.argmin(), grid.shape)
points = axes.scatter(*np.meshgrid(cs, epsilons), c=grid, s=160, marker="s", cmap="viridis_r")
axes.plot(cs[column], epsilons[row], "ko", markersize=20, fillstyle="none", label=f"grid search: {grid.min():.4f}")
axes.plot(best.value(c), best.value(epsilon), "r*", markersize=14, label=f"optimum: {best.objective:.4f}")
axes.set(xscale="log", xlabel="C", ylabel="epsilon")
figure.colorbar(points, label="mean absolute test error")
figure.legend(loc="outside upper center", ncols=2, frameon=False)
figure.savefig("svr_tuning.png", dpi=110)
