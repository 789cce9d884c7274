"""The textbook problem of Dempe, "Foundations of Bilevel Programming", section 3.2."""

import bilevelbnb as bb

model = bb.Model()
y = model.leader.variable("y", lower=0, upper=8)
x = model.follower.variable("x")

model.leader.minimize(3 * x + y)
model.leader.add(x <= 5)

model.follower.minimize(-x)
model.follower.add([x + y <= 8, 4 * x + y >= 8, 2 * x + y <= 13])
ratio = model.follower.add(2 * x - 7 * y <= 0, "ratio")

print(model)
result = model.solve()
print(f"{result.status}: {result.objective:.4f} at x = {x.value:.4f}, y = {y.value:.4f}; dual {ratio.dual:.4f}")
