"""A producer offers a quantity to a market that clears at least cost, and is paid the clearing price."""

import bilevelbnb as bb

model = bb.Model()
offer = model.leader.variable("offer", lower=0, upper=100)
output = model.follower.variables(4, "output", lower=0, upper=[100, 40, 40, 100])  # ours, two rivals, lost load
model.follower.add(output[0] <= offer)
balance = model.follower.add(output.sum() == 100, "balance")
model.follower.minimize(output @ [0, 50, 100, 1000])
price = bb.dual_of(balance)
model.leader.maximize(price * output[0])
result = model.solve()
print(f"revenue {result.objective:.0f}: offer {offer.value:.0f} at the price {price.value:.0f}")
