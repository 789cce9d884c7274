"""Keeps an executor's workers busy with the parts of one search."""

import itertools
import math
import os
import time
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue
from typing import Any

from . import _side_search
from ._open_search import OpenSearch, State
from ._pacing import Pace
from ._part_solving import Job, Outcome, Task, solve_part
from ._side_search import SideSearch
from .errors import SolverError

_SMALL_MODEL = 1 << 16  # bytes that may travel with every part
_POLL, _GRACE = 0.05, 0.4  # seconds between looks at the limits, and for the parts that are out at a stop
_SPARE_FAILURES = 3  # in a row, beyond one for each worker
PATIENCE = 30.0  # seconds by which a part may be late before a second worker gets it

_serials = itertools.count()


class ExecutorLost(Exception):
    """It takes no more tasks."""


def worker_count(executor: Any) -> int:
    """Executor has no word for it, so this knows the usual ones. Dask's may change, and may be 0 for a while."""
    if hasattr(client := getattr(executor, "_client", None), "nthreads"):
        return max(1, sum(client.nthreads().values()))  # type: ignore[union-attr]
    counts = (getattr(executor, name, None) for name in ("num_workers", "_max_workers", "max_workers"))
    return next((count for count in counts if isinstance(count, int) and count > 0), os.cpu_count() or 1)


@dataclass
class _Errand:
    task: Task
    sent: float
    patience: float
    late: bool = False  # it has been handed out again, and no longer counts as a busy worker

    @property
    def nodes(self) -> float:
        return self.task.limits.get("node_limit", 0)


class Dispatcher:
    def __init__(self, search: OpenSearch, job: Job, executor: Executor, workers: int | None) -> None:
        self._search, self._job, self._executor = search, job, executor
        self._stated_workers, self._workers, self._counted = workers, workers or 1, -math.inf
        self._limits = {name: search.limit(name) for name in ("time_limit", "node_limit", "memory_limit")}
        if self._limits["node_limit"] > 2**53:
            self._limits["node_limit"] = math.inf
        self._pace = Pace(search.state.seconds)
        self._out: dict[Future[Outcome | None], _Errand] = {}
        self._done: SimpleQueue[Future[Outcome | None]] = SimpleQueue()
        self._sent = self._failures = 0
        self._worker_is_full = False

    def run(self) -> str | None:
        """Until the search can be divided no further, or a limit stops it: then it returns that status."""
        side = SideSearch(self._search, self._job)
        try:
            while (state := self._search.state).divisible:
                if status := self._limit_reached(state):
                    self._wait_briefly()
                    return status
                self._count_workers()
                side.attend(state.nodes, may_start=self._spare_nodes(state) > 100 * _side_search.NODES)
                self._hand_out(self._search.state)
                self._receive(_POLL)
            return None
        except KeyboardInterrupt:
            self._wait_briefly()
            raise
        finally:
            for future in self._out:
                future.cancel()
            self._out.clear()
            side.stop()

    def _limit_reached(self, state: State) -> str | None:
        reached = {
            "interrupted": state.interrupted,
            "time_limit": state.seconds >= self._limits["time_limit"],
            "node_limit": state.nodes >= self._limits["node_limit"],
            "memory_limit": state.megabytes >= self._limits["memory_limit"] or self._worker_is_full,
        }
        return next((status for status, holds in reached.items() if holds), None)

    def _count_workers(self) -> None:
        if self._stated_workers is None and time.monotonic() > self._counted + 2:
            self._workers, self._counted = worker_count(self._executor), time.monotonic()

    def _spare_nodes(self, state: State) -> float:
        if math.isinf(limit := self._limits["node_limit"]):
            return limit
        return limit - state.nodes - sum(errand.nodes for errand in self._out.values() if not errand.late)

    def _hand_out(self, state: State) -> None:
        idle = self._workers - sum(not errand.late for errand in self._out.values())
        while idle > 0 and state.open and (spare := self._spare_nodes(state)) > 0:
            order = self._pace.order(state.open, self._workers, state.seconds)
            if not (part := self._search.lend(order.nodes)):
                break
            limits = {"time_limit": max(0, self._limits["time_limit"] - state.seconds)}
            if math.isfinite(spare):
                limits["node_limit"] = math.ceil(spare / idle)
            patience = PATIENCE + 10 * (order.seconds + self._pace.overhead)
            self._send(_Errand(Task(part, order.seconds, limits, 0), 0, patience), self._sent < 2 * self._workers)
            state, idle = self._search.state, idle - 1
        self._repeat_late_parts()

    def _repeat_late_parts(self) -> None:
        """A worker may vanish without a word. Whichever outcome comes first counts, so a slow one loses nothing."""
        now = time.monotonic()
        for errand in [errand for errand in self._out.values() if now > errand.sent + errand.patience]:
            if not errand.late:
                self._send(replace(errand, patience=4 * errand.patience), True)
                errand.late = True

    def _send(self, errand: _Errand, with_model: bool) -> None:
        job = self._job if with_model or len(self._job.model or b"") < _SMALL_MODEL else self._job.without_model()
        try:
            future = self._executor.submit(solve_part, job, errand.task._replace(serial=next(_serials)))
        except Exception as error:
            raise ExecutorLost(f"{type(error).__name__}: {error}") from error
        self._sent += 1
        self._out[future] = replace(errand, sent=time.monotonic())
        future.add_done_callback(self._done.put)

    def _receive(self, seconds: float, stopping: bool = False) -> None:
        try:
            future = self._done.get(timeout=seconds)
        except Empty:
            return
        if (errand := self._out.pop(future, None)) is None:
            return
        failure = SolverError("the task was cancelled") if future.cancelled() else future.exception()
        if failure is None and (outcome := future.result()):
            self._accept(errand, outcome)
        elif stopping or errand.late:
            return
        elif failure is None:
            self._send(errand, True)
        else:
            self._take_back_unsolved(errand, failure)

    def _accept(self, errand: _Errand, outcome: Outcome) -> None:
        latency = time.monotonic() - errand.sent - outcome.seconds
        self._search.take_back(outcome.data)
        self._pace.note(errand.task.seconds, outcome.seconds, latency, outcome.nodes)
        self._worker_is_full |= outcome.status == "memory_limit"
        self._failures = 0
        for copy in self._out.values():
            copy.late |= copy.task.part is errand.task.part

    def _take_back_unsolved(self, errand: _Errand, failure: BaseException) -> None:
        self._search.take_back(errand.task.part)
        self._failures += 1
        if self._failures > self._workers + _SPARE_FAILURES:
            cause = f"{type(failure).__name__}: {failure}"
            raise SolverError(f"the workers failed {self._failures} times in a row, last with {cause}") from failure

    def _wait_briefly(self) -> None:
        end = time.monotonic() + _GRACE
        while self._out and (left := end - time.monotonic()) > 0:
            self._receive(left, stopping=True)
