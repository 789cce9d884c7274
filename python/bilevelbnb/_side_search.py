"""The techniques that attack the whole problem beside the tree. They cannot be divided, and a worker cannot be
interrupted, so they get a thread of the caller's process."""

import math
from concurrent.futures import Future, ThreadPoolExecutor, wait

from ._open_search import OpenSearch
from ._part_solving import Job, Outcome, PartSolver, Task

NODES = 8  # that one turn may solve
_FIRST_TURN, _GROWTH = 100, 3  # by the nodes of the whole search; after a turn in vain it grows twice


class SideSearch:
    def __init__(self, search: OpenSearch, job: Job) -> None:
        self._search, self._job = search, job
        self._thread = ThreadPoolExecutor(1, "bilevelbnb")
        self._solver: PartSolver | None = None
        self._turn: Future[Outcome] | None = None
        self._due = max(_FIRST_TURN, _GROWTH * search.state.nodes)

    def _solve(self, part: bytes) -> Outcome:
        assert self._job.model
        self._solver = self._solver or PartSolver(self._job.model)
        return self._solver.solve(self._job, Task(part, math.inf, {"node_limit": NODES, "threads": 1}, 0))

    def attend(self, nodes: int, may_start: bool) -> None:
        """Hands in a turn that has ended, or starts one that is due."""
        if self._turn and self._turn.done():
            turn, self._turn = self._turn, None
            before = self._search.state.objective
            self._search.take_back(turn.result().data)
            self._due *= _GROWTH if self._search.state.objective == before else 1
        elif may_start and not self._turn and nodes >= self._due and (part := self._search.lend_side()):
            self._due = _GROWTH * nodes
            self._turn = self._thread.submit(self._solve, part)

    def stop(self) -> None:
        while self._turn and not self._turn.done():
            if self._solver:
                self._solver.handle.get("interrupt")
            wait([self._turn], 0.02)
        self._thread.shutdown()
        self.attend(0, may_start=False)
