"""Runs cases, and saves the disagreements."""

import hashlib
import json
from dataclasses import astuple, dataclass, replace
from pathlib import Path

from harness.solvers import Answer
from harness.writer import write

from .cases import LEADER, Case
from .judge import Verdict, judge
from .oracles import Reference, reference
from .shrink import shrink
from .subject import Subject


class References:
    """The oracle's answers, kept in a file by a digest of the model: a second run pays only for the solver."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._known: dict[str, Reference] = {}
        if path.exists():
            self._known = {key: Reference(*values) for key, values in json.loads(path.read_text()).items()}

    def of(self, case: Case) -> Reference:
        m = case.model
        bounds = [(row.lo, row.hi, row.follower) for row in m.rows.values()]
        content = (
            m.vars,
            bounds,
            [e.terms for e in m.expressions()],
            m.cones,
            m.duals,
            m.nonlinear,
            m.sets,
            m.indicators,
        )
        key = hashlib.sha256(repr((content, m.sense, m.follower_sense)).encode()).hexdigest()[:16]
        if key not in self._known:
            self._known[key] = reference(m)
        return self._known[key]

    def save(self) -> None:
        draft = self._path.with_suffix(".draft")
        draft.write_text(json.dumps({key: astuple(value) for key, value in self._known.items()}))
        draft.replace(self._path)


@dataclass
class Trial:
    subject: Subject
    references: References
    scratch: Path

    def run(self, case: Case) -> tuple[Verdict, Answer]:
        answer = self.subject.solve(write(case.scaled(), self.scratch), case.options)
        return judge(case, answer, self.references.of(case)), answer

    def save_shrunk(self, case: Case, kind: str, stem: Path) -> str:
        """Writes stem.mps, stem.aux and the note stem.md, and returns the note."""
        case = shrink(case, lambda smaller: self.run(smaller)[0].kind == kind)
        (verdict, answer), expected = self.run(case), self.references.of(case)
        path = write(replace(case.scaled(), name=stem.name), stem.parent)
        value = case.model.sense * expected.value * case.factor(LEADER)
        note = (
            f"{kind}{': ' if verdict.detail else ''}{verdict.detail}\n"
            f"    bilevelbnb {path} {case.flags()}\n"
            f"    solver: {answer.status}, objective {answer.objective}, bound {answer.bound}\n"
            f"    oracle: {'the optimum is' if expected.exact else 'a checked point has'} {value:.10g}\n"
            f"    scaled by: {case.factors or 'nothing'}\n"
        )
        stem.with_suffix(".md").write_text(note)
        return note
