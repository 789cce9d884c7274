import math
from pathlib import Path

import pytest
from conftest import Dempe

import bilevelbnb as bb

DEMPE_TEXT = """\
leader
  minimize y + 3*x
  subject to
    cap: x <= 5
  over
    0 <= y <= 8
follower
  minimize -x
  subject to
    side[0]: y + x <= 8
    side[1]: y + 4*x >= 8
    side[2]: y + 2*x <= 13
    ratio: -7*y + 2*x <= 0
  over
    x free"""


def test_a_result_has_values_duals_and_both_objectives(dempe: Dempe) -> None:
    result = dempe.model.solve(quiet=True)
    assert result.status == "optimal"
    assert (result.objective, result.bound, result.follower_objective) == pytest.approx((92 / 15, 92 / 15, -28 / 15))
    assert result.values == pytest.approx({"x": 28 / 15, "y": 8 / 15})
    duals = {name: row.dual for name, row in dempe.model.constraints.items() if name != "cap"}
    assert 4 * duals["side[1]"] + 2 * duals["ratio"] == pytest.approx(-1)


def test_a_result_outlives_changes(dempe: Dempe) -> None:
    first = dempe.model.solve(quiet=True)
    dempe.y.bounds = (1, 1)
    assert dempe.model.solve(quiet=True).objective == pytest.approx(11.5)
    assert (first.value(dempe.y), dempe.y.value) == pytest.approx((8 / 15, 1))


def test_a_model_prints_and_survives_a_file(dempe: Dempe, tmp_path: Path) -> None:
    dempe.model.write(tmp_path / "dempe.mps")
    copy = bb.read(tmp_path / "dempe.mps")
    assert str(dempe.model) == str(copy) == DEMPE_TEXT
    copy.leader.add(copy.variables["y"] >= 7)
    assert copy.solve(quiet=True).objective == pytest.approx(8)
    with pytest.raises(bb.ModelError, match="add_follower"):
        copy.follower.minimize(0)


def test_an_export_has_the_pairs(dempe: Dempe, tmp_path: Path) -> None:
    dempe.model.export(tmp_path / "single.mps", mode="sos1")
    assert "S1" in (tmp_path / "single.mps").read_text()


def test_followers_keep_their_own_senses() -> None:
    model = bb.Model()
    x, second = model.leader.variable("x", lower=0, upper=4), model.add_follower()
    a, b = model.follower.variable("a", lower=0), second.variable("b", lower=0)
    floor, ceiling = model.follower.add(a >= x), second.add(b <= 5 - x)
    model.follower.minimize(2 * a)
    second.maximize(3 * b)
    model.leader.maximize(2 * a - b)
    result = model.solve(quiet=True)
    assert (result.objective, a.value, b.value, floor.dual, ceiling.dual) == pytest.approx((7, 4, 1, 2, 3))
    bb.dual_of(ceiling)
    with pytest.raises(bb.ModelError, match="sense"):
        model.solve(quiet=True)
    second.minimize(-3 * b, replace=True)
    assert model.solve(quiet=True).values[f"dual_{ceiling.name}"] == pytest.approx(-3)


def test_a_follower_projects_onto_a_disc() -> None:
    model = bb.Model()
    radius, y = model.leader.variable(lower=1, upper=2), model.follower.variables(2)
    disc = model.follower.add(bb.norm(y) <= radius)
    model.follower.minimize(bb.norm(y - [3, 4]))
    model.leader.maximize(y.sum() - radius)
    result = model.solve(quiet=True, gap=1e-4)
    assert (result.objective, result.follower_objective, disc.dual) == pytest.approx((0.8, 3, -1), abs=1e-3)


def test_a_nonlinear_leader() -> None:
    model = bb.Model()
    x, y = model.leader.variable("x[1]", lower=0, upper=3), model.follower.variable()
    model.follower.minimize((y - x) ** 2)
    model.leader.minimize(bb.exp(y) - 2 * x)
    assert model.solve(quiet=True).objective == pytest.approx(2 - 2 * math.log(2), abs=1e-5)


def test_an_integer_follower_has_no_duals() -> None:
    """Moore and Bard's example."""
    model = bb.Model()
    x, y = (level.variable(lower=0, upper=10, integer=True) for level in (model.leader, model.follower))
    rows = model.follower.add([20 * y - 25 * x <= 30, x + 2 * y <= 10, 2 * x - y <= 15, 2 * x + 10 * y >= 15])
    model.follower.minimize(y)
    model.leader.minimize(-x - 10 * y)
    assert model.solve(quiet=True).objective == pytest.approx(-22)
    with pytest.raises(bb.NoSolutionError, match="integer"):
        print(rows.dual)


def test_indicators_and_ordered_sets() -> None:
    model = bb.Model()
    x, switch = model.leader.variables(3, "x", lower=0, upper=[1, 2, 3]), model.leader.variable("z", binary=True)
    model.leader.add_sos(1, x)
    model.leader.add_indicator(switch, 1, x[2] <= 1, "limit")
    model.leader.maximize(x.sum() + 1.5 * switch)
    assert model.solve(quiet=True).objective == pytest.approx(3.5)
    assert "limit: x[2] <= 1 if z == 1" in str(model)


def test_a_mode_applies_to_its_constraint(dempe: Dempe, tmp_path: Path) -> None:
    dempe.ratio.set_mode("bigm", 100, 50)
    dempe.model.write(tmp_path / "dempe.mps")
    assert "ratio bigm 100 50" in (tmp_path / "dempe.aux").read_text()
    dempe.model.export(tmp_path / "mixed.mps")
    assert "INTORG" in (tmp_path / "mixed.mps").read_text()
    assert dempe.model.solve(quiet=True).objective == pytest.approx(92 / 15)


def test_a_start_is_completed_by_the_follower(dempe: Dempe) -> None:
    dempe.y.start = 1
    assert dempe.model.solve(quiet=True, node_limit=0, heuristics=False).objective <= 11.5 + 1e-9
    dempe.y.start = 0
    with pytest.warns(bb.BilevelWarning, match="start"):
        dempe.model.solve(quiet=True)


@pytest.mark.parametrize("linearise", [True, False])
@pytest.mark.parametrize(("cost_unit", "row_unit"), [(1e5, 1), (1e3, 1e-3), (1e-6, 1e3)])
def test_a_price_may_have_any_unit(cost_unit: float, row_unit: float, linearise: bool) -> None:
    """The producer displaces the dear rival's 2.1 units, and is paid its cost of 49."""
    model = bb.Model()
    offer, output = model.leader.variable(lower=0, upper=120), model.follower.variables(3, lower=0, upper=[200, 62, 28])
    model.follower.add(output[0] <= offer)
    balance = model.follower.add(row_unit * output.sum() == row_unit * 64.1)
    model.follower.minimize(49 * cost_unit * output[2])
    model.leader.maximize(1e-3 * (bb.dual_of(balance) * row_unit / cost_unit - 1) * output[0])
    assert model.solve(quiet=True, linearise=linearise).objective == pytest.approx(1e-3 * 48 * 2.1, abs=2e-6)
