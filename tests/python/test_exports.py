"""Other solvers read the exported models and reach our optimum. $BILEVELBNB names the program."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import highspy
import pyscipopt
import pytest

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(os.environ.get("BILEVELBNB", ROOT / "build/bilevelbnb")).resolve()
FOLDERS = [ROOT / "tests/modes", ROOT / "instances"]
LINEAR = ["intro", "network", "big_m_too_small", "ranged_and_redundant", "tiny_follower_costs"]
QUADRATIC = ["bard1988_1", "maximising_quadratic", "price_sign", "paper_bidding", "toll_p5"]
CONIC = ["paper_conic_min", "dempe1992_4_1"]
LEADER_LOGIC = ["sos", "indicator"]

either_format = pytest.mark.parametrize("ending", ["mps", "lp"])


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


def path_of(name: str) -> Path:
    return next(path for folder in [Path(), *FOLDERS] if (path := folder / f"{name}.mps").exists())


def run(name: str, *words: object, status: int = 0) -> subprocess.CompletedProcess[str]:
    done = subprocess.run([COMMAND, path_of(name), *map(str, words)], capture_output=True, text=True, timeout=120)
    assert done.returncode == status, done.stderr
    return done


def ours(name: str, *words: object) -> float:
    result = json.loads(run(name, *words, "--json", "-").stdout)
    assert result["status"] == "optimal"
    return float(result["objective"])


def export(name: str, mode: str, ending: str, *words: object) -> str:
    run(name, "--mode", mode, "--write", f"single.{ending}", *words)
    return f"single.{ending}"


def by_scip(path: str, fixed: dict[str, float] | None = None, cuts: bool = True) -> float:
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    model.setParam("limits/time", 30)
    if not cuts:
        model.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
    for column in model.getVars():
        if fixed and column.name in fixed:
            model.fixVar(column, fixed[column.name])
    model.optimize()
    assert model.getStatus() == "optimal"
    return float(model.getObjVal())


def by_highs(path: str) -> float:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 1e-9)
    assert highs.readModel(path) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return float(highs.getObjectiveValue())


def by_glpsol(path: str) -> float:
    subprocess.run(["glpsol", "--lp", path, "--output", "glpsol.txt"], check=True, capture_output=True)
    found = re.search(r"Status: +(?:INTEGER )?OPTIMAL\nObjective: +\S+ = (\S+)", Path("glpsol.txt").read_text())
    assert found
    return float(found[1])


@either_format
@pytest.mark.parametrize("name", LINEAR)
def test_highs_solves_big_m(name: str, ending: str) -> None:
    assert by_highs(export(name, "bigm", ending)) == pytest.approx(ours(name), rel=1e-5)


@pytest.mark.skipif(not shutil.which("glpsol"), reason="glpsol (glpk-utils) is not installed")
@pytest.mark.parametrize("name", LINEAR)
def test_glpsol_solves_big_m(name: str) -> None:
    assert by_glpsol(export(name, "bigm", "lp")) == pytest.approx(ours(name), rel=1e-5)


@either_format
@pytest.mark.parametrize("mode", ["sos1", "indicator"])
@pytest.mark.parametrize("name", LINEAR + QUADRATIC + LEADER_LOGIC)
def test_scip_solves_pairs(name: str, mode: str, ending: str) -> None:
    assert by_scip(export(name, mode, ending)) == pytest.approx(ours(name), rel=1e-5)


@either_format
@pytest.mark.parametrize("mode", ["product", "strong-duality"])
@pytest.mark.parametrize("name", ["intro", "big_m_too_small", "bard1988_1", "maximising_quadratic", *CONIC])
def test_scip_solves_products(name: str, mode: str, ending: str) -> None:
    assert by_scip(export(name, mode, ending)) == pytest.approx(ours(name), rel=2e-3)


@either_format
def test_scip_solves_mixed_modes(ending: str) -> None:
    shutil.copy(path_of("intro"), "mixed.mps")
    modes = "@MODESBEGIN\na bigm\nb indicator\nc product\nd strong-duality\n@MODESEND\n"
    Path("mixed.aux").write_text(path_of("intro").with_suffix(".aux").read_text() + modes)
    path = export("mixed", "mixed", ending)
    for name in ("bigm_slack_lo_a", "no_slack_lo_b", "product_up_c", "strong_duality_1", "pair_lo_y"):
        assert name in Path(path).read_text()
    # With its cuts, SCIP loses a point of this model that it accepts once x is fixed.
    assert by_scip(path, cuts=False) == pytest.approx(-12, rel=1e-4)
    assert ours("mixed", "--mode", "mixed") == pytest.approx(-12)


@pytest.mark.parametrize("mode", ["product", "strong-duality"])
def test_binary_expansion_is_a_milp_and_a_reported_approximation(mode: str) -> None:
    done = run("intro", "--mode", mode, "--expand-bits", 10, "--dual-big-m", 10, "--write", "single.mps")
    assert "approximation" in done.stderr
    assert -12.5 <= by_highs("single.mps") <= -12 + 1e-6


def test_a_given_big_m_is_exported_with_a_warning() -> None:
    done = run("big_m_too_small", "--mode", "bigm", "--dual-big-m", 50, "--write", "single.mps")
    assert "may lack the optimum" in done.stderr
    assert by_highs("single.mps") == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "mode", "cause"),
    [("intro", "complement", "sos1"), ("paper_conic_min", "bigm", "cones"), ("quartic_and_sine", "sos1", "formula")],
)
def test_what_a_format_cannot_hold_is_an_error(name: str, mode: str, cause: str) -> None:
    assert cause in run(name, "--mode", mode, "--write", "single.mps", status=2).stderr
    assert not Path("single.mps").exists()


@either_format
def test_relaxation(ending: str) -> None:
    run("intro", "--write-relaxation", f"relaxed.{ending}")
    assert by_highs(f"relaxed.{ending}") == pytest.approx(-21)
    assert ours("intro", "--solve-relaxation") == pytest.approx(-21)


@either_format
def test_the_dual_at_a_fixed_decision_has_the_followers_value(ending: str) -> None:
    run("intro", "--write-dual", f"dual.{ending}")
    assert by_scip(f"dual.{ending}", {"x": 3}) == pytest.approx(2.5)
