"""The record of a benchmark, and the verdict on each run."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from .solvers import Answer

PROOFS = ("optimal", "infeasible", "unbounded")


@dataclass
class Run:
    instance: str
    solver: str
    sense: int
    answer: Answer  # without its point
    fault: str = ""  # why the checker rejected the point


@dataclass
class Results:
    time_limit: float
    gap: float
    tolerance: float
    setting: str  # the command, machine and versions
    known: dict[str, float] = field(default_factory=dict)
    runs: list[Run] = field(default_factory=list)

    def save(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self), indent=1) + "\n")

    @staticmethod
    def load(path: Path) -> Results:
        data = json.loads(path.read_text())
        data["runs"] = [Run(**{**run, "answer": Answer(**run["answer"])}) for run in data["runs"]]
        return Results(**data)

    @property
    def solvers(self) -> list[str]:
        """Those that took at least one instance."""
        return list(dict.fromkeys(run.solver for run in self.runs if run.answer.status != "refused"))

    @property
    def instances(self) -> list[str]:
        return list(dict.fromkeys(run.instance for run in self.runs))

    def of(self, solver: str) -> list[Run]:
        return [run for run in self.runs if run.solver == solver]

    def best_value(self, run: Run) -> float | None:
        """Of any checked point on that run's instance."""
        rivals = (other for other in self.runs if other.instance == run.instance and not other.fault)
        values = [self.known.get(run.instance), *(other.answer.objective for other in rivals)]
        return min((v for v in values if v is not None), key=lambda v: run.sense * v, default=None)

    def is_worse(self, run: Run, value: float | None, share: float) -> bool:
        """Whether a value is worse than the best checked point by more than that share."""
        best = self.best_value(run)
        return value is not None and best is not None and run.sense * (value - best) > share * max(1, abs(best))

    def why_wrong(self, run: Run) -> str:
        """Empty when nothing contradicts the run's answer."""
        answer, best = run.answer, self.best_value(run)
        if run.fault:
            return run.fault
        if answer.status == "infeasible" and best is not None:
            return f"infeasible, but a checked point has {best:.9g}"
        if answer.status == "unbounded" and self._is_proven_bounded(run.instance):
            return "unbounded, but another run proved an optimum"
        if answer.status == "optimal" and answer.objective is None:
            return "optimal without a point"
        if answer.status == "optimal" and self.is_worse(run, answer.objective, self.tolerance):
            return f"optimal at {answer.objective:.9g}, but a checked point has {best:.9g}"
        if self.is_worse(run, answer.bound, self.tolerance):
            return f"the bound {answer.bound:.9g} cuts off a checked point with {best:.9g}"
        return ""

    def _is_proven_bounded(self, instance: str) -> bool:
        """A guessed big-M makes every model bounded, so it proves nothing here."""
        optimal = (run for run in self.runs if run.instance == instance and run.answer.status == "optimal")
        return instance in self.known or any(not run.fault and not run.solver.endswith("-bigm") for run in optimal)

    def is_solved(self, run: Run) -> bool:
        return run.answer.status in PROOFS and run.answer.seconds <= self.time_limit and not self.why_wrong(run)

    def charged(self, run: Run) -> float:
        """Seconds: the time limit for a run that is unsolved or wrong."""
        return run.answer.seconds if self.is_solved(run) else self.time_limit
