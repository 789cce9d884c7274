"""Has HiGHS, SCIP, GLPK and Pyomo write the models that tests/test_foreign_files.c reads.

Needs highspy, pyscipopt, pyomo and glpsol. The files appear beside this script.
"""

import importlib
import os
import subprocess
from pathlib import Path
from typing import Any

SUFFIXES = ("mps", "lp")


def by_highs(name: str) -> None:
    highs = importlib.import_module("highspy").Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(f"{name}.mps")
    for suffix in SUFFIXES:
        highs.writeModel(f"{name}_highs.{suffix}")


def by_scip(name: str) -> None:
    scip = importlib.import_module("pyscipopt").Model()
    scip.hideOutput()
    scip.readProblem(f"{name}.mps")
    for suffix in SUFFIXES:
        scip.writeProblem(f"{name}_scip.{suffix}", verbose=False)


def by_glpk(name: str) -> None:
    outputs = ["--wmps", f"{name}_glpk_fixed.mps", "--wfreemps", f"{name}_glpk.mps", "--wlp", f"{name}_glpk.lp"]
    subprocess.run(["glpsol", "--freemps", f"{name}.mps", "--check", *outputs], check=True, capture_output=True)


def by_pyomo() -> None:
    pyomo: Any = importlib.import_module("pyomo.environ")
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var([1, 2], bounds=(-1, 4))
    model.y = pyomo.Var()
    model.n = pyomo.Var(within=pyomo.NonNegativeIntegers)
    model.b = pyomo.Var(within=pyomo.Binary)
    x, y = model.x, model.y
    model.gain = pyomo.Objective(expr=2 * x[1] - y + model.n - 3 * y**2 + x[1] * y + 7, sense=pyomo.maximize)
    model.band = pyomo.Constraint(expr=(1, x[1] + 0.5 * y, 6))
    model.link = pyomo.Constraint(expr=x[2] - model.n + 3 * model.b == 2)
    model.disc = pyomo.Constraint(expr=x[1] ** 2 + 4 * x[1] * x[2] + y <= 9)
    model.pick = pyomo.SOSConstraint(var=x, sos=1)
    for suffix in SUFFIXES:
        model.write(f"pyomo.{suffix}", io_options={"symbolic_solver_labels": True})


if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    by_glpk("linear")
    for stem in ("linear", "quadratic"):
        by_highs(stem)
    for stem in ("linear", "logic"):
        by_scip(stem)
    by_pyomo()
