from dataclasses import dataclass

import pytest

import bilevelbnb as bb


@dataclass
class Dempe:
    """Its optimum is 92/15, at x = 28/15 and y = 8/15."""

    model: bb.Model
    x: bb.Variable
    y: bb.Variable
    ratio: bb.Constraint
    cap: bb.Constraint


@pytest.fixture
def dempe() -> Dempe:
    model = bb.Model("dempe")
    y, x = model.leader.variable("y", lower=0, upper=8), model.follower.variable("x")
    model.leader.minimize(3 * x + y)
    cap = model.leader.add(x <= 5, "cap")
    model.follower.minimize(-x)
    model.follower.add([x + y <= 8, 4 * x + y >= 8, 2 * x + y <= 13], "side")
    return Dempe(model, x, y, model.follower.add(2 * x - 7 * y <= 0, "ratio"), cap)
