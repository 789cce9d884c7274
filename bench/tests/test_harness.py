"""The benchmark and the differential tester must notice wrong answers."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from harness import ROOT, families, kkt
from harness.algebra import INF
from harness.check import first_fault
from harness.model import Model
from harness.reader import read
from harness.results import Results, Run
from harness.solvers import Answer
from harness.tables import shifted_mean
from harness.writer import write

from bilevelbnb._library import HOME
from differences.cases import Case, random_case
from differences.judge import judge
from differences.oracles import Reference, _by_scip, reference
from differences.shrink import shrink


def moore_and_bard(integer: bool) -> Model:
    """The optimum is -22 at (2, 2) with integers, and -18 at (8, 1) without."""
    m = Model("case")
    x, y = m.leader_var("x", 0, 10, integer), m.follower_var("y", 0, 10, integer)
    for row in (20 * y - 25 * x <= 30, x + 2 * y <= 10, 2 * x - y <= 15, 2 * x + 10 * y >= 15):
        m.follower(row)
    m.leader_min(-x - 10 * y)
    m.follower_min(y)
    return m


def test_the_oracles_know_a_published_optimum() -> None:
    assert reference(moore_and_bard(True)).value == pytest.approx(-22)
    assert reference(moore_and_bard(False)).value == pytest.approx(-18)


@pytest.mark.parametrize("seed", range(40))
def test_the_exact_oracle_agrees_with_scip(seed: int) -> None:
    m = random_case("linear", seed, 0).model
    single_level, exact = m.copy(), reference(m).value
    found = _by_scip(m, single_level, kkt.add_optimality(single_level)).value
    assert exact == -INF or found == pytest.approx(exact, abs=1e-5)


@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        (Answer("optimal", objective=-18, bound=-18, variables={"x": 8, "y": 1}), "agreed"),
        (Answer("optimal", objective=-15, bound=-15, variables={"x": 0, "y": 1.5}), "lost the optimum"),
        (Answer("optimal", objective=-42, variables={"x": 2, "y": 4}), "suboptimal follower"),
        (Answer("optimal", objective=-9, variables={"x": 9, "y": 0}), "infeasible point"),
        (Answer("node_limit", bound=-17), "false bound"),
        (Answer("infeasible"), "falsely infeasible"),
        (Answer("unbounded"), "falsely unbounded"),
        (Answer("numerical_trouble"), "ended with numerical_trouble"),
    ],
)
def test_the_judge_names_each_fault(answer: Answer, kind: str) -> None:
    assert judge(Case(moore_and_bard(False), {}, {}), answer, Reference(-18, exact=True)).kind == kind


@pytest.mark.parametrize("seed", range(40))
def test_scaling_keeps_the_optimum(seed: int) -> None:
    case = random_case("linear", seed, 2)
    assert reference(case.scaled()).value == pytest.approx(reference(case.model).value * case.factor("obj"), abs=1e-6)


def test_shrinking_keeps_only_what_the_fault_needs() -> None:
    case = Case(moore_and_bard(False), {"l0": 10, "l1": 100}, {"presolve": "false", "seed": "1"})
    small = shrink(case, lambda c: "seed" in c.options and "l1" in c.factors and "l2" in c.model.rows)
    assert (small.options, small.factors, list(small.model.rows)) == ({"seed": "1"}, {"l1": 100}, ["l2"])


def test_the_checker_tests_prices() -> None:
    m = moore_and_bard(False)
    m.dual_of("price", "l3")
    assert not first_fault(m, {"x": 0, "y": 1.5, "price": 0.1}, -15)
    assert "shadow" in first_fault(m, {"x": 0, "y": 1.5, "price": 0.05}, -15)


def test_a_wrong_optimum_counts_as_the_limit() -> None:
    right = Run("a", "one", 1, Answer("optimal", seconds=2, objective=5))
    wrong = replace(right, solver="other", answer=Answer("optimal", seconds=1, objective=6))
    results = Results(20, 1e-6, 2e-5, "", runs=[right, wrong])
    assert (results.charged(right), results.charged(wrong)) == (2, 20)
    assert shifted_mean([0, 9.9]) == pytest.approx(0.9)


@pytest.mark.parametrize(("family", "size"), [("bidding", (3, 2)), ("robust", (3, 2)), ("tracking", (2, 4))])
def test_models_survive_a_file(family: str, size: tuple[int, ...], tmp_path: Path) -> None:
    first = write(families.build(family, size, 2), tmp_path / "first")
    second = write(read(first), tmp_path / "second")
    for suffix in (".mps", ".aux"):
        assert second.with_suffix(suffix).read_text() == first.with_suffix(suffix).read_text()


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("compare.py tiny --only maxflow", "| bilevelbnb | 1 of 1 | 0 |"),
        ("ablation.py tiny --only maxflow --switches presolve", "| --no-presolve | 1 | 0 |"),
        ("modes.py tiny --only maxflow --modes sos1", "| sos1 | 1 of 1 | 1 | 0 |"),
        ("threads.py tiny --only maxflow --least-seconds 0", "| --threads 2 | 1 |"),
        ("growth.py --periods 5 10", "\n| 10 | "),
    ],
)
def test_the_commands_run(words: str, expected: str, tmp_path: Path) -> None:
    script, *flags = words.split()
    flags += ["--program", str(HOME / "bilevelbnb"), "--out", str(tmp_path)]
    subprocess.run([sys.executable, str(ROOT / "bench" / script), *flags], check=True)
    assert expected in (tmp_path / "report.md").read_text()
