"""The leader buys capacity. The follower produces within it, whatever the usage turns out to be in an ellipsoid."""

import numpy as np

import bilevelbnb as bb

usage, spread = np.array([3, 4]), np.eye(2)

model = bb.Model()
bought = model.leader.variable("bought", lower=0, upper=20)
made = model.follower.variables(2, "made", lower=0, upper=3)
capacity = model.follower.add(usage @ made + bb.norm(spread @ made) <= 6 + bought, "capacity")
model.follower.maximize(made @ [5, 4])
model.leader.maximize(made @ [3, 1] - 0.5 * bought)

result = model.solve()
print(f"{result.status}: {result.objective:.3f} with {bought.value:.3f} bought; capacity is worth {capacity.dual:.3f}")
