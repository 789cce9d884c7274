"""The contestants: our command with some flags, and general solvers on a KKT reformulation. Each run is a process."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from . import kkt
from .algebra import Point
from .check import objective_at
from .lp_file import lp_lines
from .reader import read

OURS = "bilevelbnb"


@dataclass(frozen=True)
class Limits:
    seconds: float
    gap: float

    @property
    def patience(self) -> float:
        """When a process that ignores its limit is killed."""
        return 1.2 * self.seconds + 10


@dataclass
class Answer:
    """The status is one of the solver's, `refused` for a model it does not take, or `failed`."""

    status: str
    seconds: float = 0.0
    megabytes: float = 0.0
    nodes: int = 0
    objective: float | None = None
    bound: float | None = None
    variables: Point | None = None
    message: str = ""


class Solver(Protocol):
    @property
    def name(self) -> str: ...

    def solve(self, path: Path, limits: Limits) -> Answer: ...


def _execute(command: list[str], patience: float) -> tuple[int, str]:
    """Returns the exit status and the last line of standard error."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=environment, start_new_session=True
    ) as process:
        try:
            errors = process.communicate(timeout=patience)[1]
        except subprocess.TimeoutExpired:
            return -signal.SIGKILL, "ran past the time limit"
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    return process.returncode, errors.decode(errors="replace").strip().rpartition("\n")[2]


@dataclass(frozen=True)
class Command:
    """Our solver, charged for the whole process: start-up, reading, solving and writing."""

    name: str
    program: Path
    flags: tuple[str, ...] = ()

    def solve(self, path: Path, limits: Limits) -> Answer:
        with tempfile.TemporaryDirectory() as folder:
            output, memory = Path(folder, "answer.json"), Path(folder, "memory")
            # A child of this process would inherit its peak memory; a child of GNU time starts near zero.
            command = ["time", "--quiet", "--format=%M", f"--output={memory}", str(self.program), str(path)]
            command += ["--quiet", "--json", str(output), "--time-limit", str(limits.seconds), "--gap", str(limits.gap)]
            start = time.perf_counter()
            status, message = _execute([*command, *self.flags], limits.patience)
            seconds = time.perf_counter() - start
            if not output.exists():
                return Answer("refused" if status == 2 else "failed", seconds, message=message or f"exit {status}")
            report = json.loads(output.read_text())
            fields = {key: report[key] for key in ("status", "nodes", "objective", "bound", "variables")}
            return Answer(seconds=seconds, megabytes=int(memory.read_text()) / 1024, **fields)


@dataclass(frozen=True)
class Peer:
    """A general solver on the KKT conditions, with SOS1 sets unless a big-M is given."""

    name: str
    solver: str
    duality: bool = False
    big_m: float | None = None

    def _export(self, path: Path, target: Path) -> str:
        """Returns why the peer cannot take the model, if it cannot."""
        m = read(path)
        if m.nonlinear or any(var.integer and var.follower for var in m.vars.values()):
            return "formulas and integer followers are not exported"
        pairs = kkt.add_optimality(m, self.duality)
        kkt.cones_to_rows(m)
        kkt.objective_to_row(m)
        if self.solver == "highs" and any(row.body.of_degree(2) for row in m.rows.values()):
            return "HiGHS takes no quadratic rows"
        if self.big_m:
            kkt.add_big_m_rows(m, pairs, self.big_m)
        target.write_text("\n".join([*lp_lines(m, [] if self.big_m else pairs), ""]))
        return ""

    def solve(self, path: Path, limits: Limits) -> Answer:
        with tempfile.TemporaryDirectory() as folder:
            exported, output = Path(folder, "model.lp"), Path(folder, "answer.json")
            if reason := self._export(path, exported):
                return Answer("refused", message=reason)
            script = Path(__file__).parents[1] / "peer.py"
            command = [sys.executable, script, self.solver, exported, limits.seconds, limits.gap, output]
            status, message = _execute([str(word) for word in command], limits.patience)
            if status:
                return Answer("failed", limits.seconds, message=message or f"exit {status}")
            answer = Answer(**json.loads(output.read_text()))
        if answer.variables is not None:
            m = read(path)
            answer.variables = {name: answer.variables[f"v{k}"] for k, name in enumerate(m.vars)}
            answer.objective = objective_at(m, answer.variables)
        return answer


def peers(big_m: float) -> list[Peer]:
    return [
        Peer("scip-sos1", "scip"),
        Peer("scip-duality", "scip", duality=True),
        Peer("scip-bigm", "scip", big_m=big_m),
        Peer("highs-bigm", "highs", big_m=big_m),
        Peer("gurobi-sos1", "gurobi"),
        Peer("gurobi-duality", "gurobi", duality=True),
        Peer("gurobi-bigm", "gurobi", big_m=big_m),
        Peer("cplex-sos1", "cplex"),
        Peer("cplex-bigm", "cplex", big_m=big_m),
        Peer("xpress-sos1", "xpress"),
        Peer("xpress-bigm", "xpress", big_m=big_m),
    ]
