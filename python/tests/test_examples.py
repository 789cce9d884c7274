import re
import runpy
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from scipy import optimize

EXAMPLES = Path(__file__).parents[1] / "examples"
MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def run(name: str) -> dict[str, Any]:
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))


def test_dempe() -> None:
    assert run("dempe")["result"].objective == pytest.approx(92 / 15)


def test_bidding() -> None:
    result = run("bidding")["result"]
    assert (result.status, result.objective) == ("optimal", pytest.approx(20000))
    assert len((EXAMPLES / "bidding.py").read_text().splitlines()) <= 15


def test_conic_follower() -> None:
    """The follower fills product 0 first, and the leader buys just enough for that: 3 * 3 + 3 - 6."""
    result = run("conic_follower")["result"]
    assert (result.status, result.objective) == ("optimal", pytest.approx(6, abs=1e-3))


def test_svr_tuning(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    found = run("svr_tuning")
    best, train, test = found["best"], found["train"], found["test"]
    c, epsilon = best.value(found["c"]), best.value(found["epsilon"])

    def misses(weights: Any) -> Any:
        return abs(found["features"] @ weights - found["targets"])

    def training_loss(weights: Any) -> Any:
        return weights @ weights / 2 + c * np.maximum(0, misses(weights)[train] - epsilon).sum()

    weights = best.value(found["weights"])
    assert best.status == "optimal"
    assert best.objective == pytest.approx(misses(weights)[test].mean())
    assert best.objective < found["grid"].min()
    assert optimize.minimize(training_loss, weights, method="Nelder-Mead").fun >= training_loss(weights) - 1e-6
    assert (tmp_path / "svr_tuning.png").stat().st_size


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_the_manual_shows_each_example_as_it_is(path: Path) -> None:
    shown = re.search(rf"examples/{path.name}\).*?```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    assert shown and shown[1] in path.read_text()
