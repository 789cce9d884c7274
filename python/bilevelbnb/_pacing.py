"""How large a part of a search should be, and how long it may run before it comes back to be split again.

bench/scaling.py replays recorded trees under this very policy.
"""

import math
import statistics
from collections import deque
from typing import NamedTuple

_LEAST_OVERHEAD = 0.002  # seconds
_MOST_LATENCY = 0.25  # any more is the wait for a busy worker, which longer parts would only lengthen
_LONGEST = 4.0  # a better point reaches the other workers within this time, unless the overhead forbids it


class Order(NamedTuple):
    nodes: int
    seconds: float


class Pace:
    def __init__(self, ramp: float) -> None:
        """The caller has searched for `ramp` seconds, of which the set-up took at most a third."""
        self._first_guess = ramp / 4
        self._overruns: deque[float] = deque(maxlen=15)
        self._latencies: deque[float] = deque(maxlen=15)
        self._boost = 1  # of a part's nodes, while parts are done in little more than their overhead
        self._nodes, self._seconds = 1.0, 1e-3  # sums in which old parts fade

    def note(self, budget: float, seconds: float, latency: float, nodes: int) -> None:
        """A part took so long on its worker, and `latency` more on its way."""
        self._boost = min(2 * self._boost, 4) if seconds < min(budget, 3 * self.overhead) else 1
        if seconds > budget:
            self._overruns.append(seconds - budget)
        self._latencies.append(latency)
        if nodes:
            self._nodes = 0.95 * self._nodes + nodes
            self._seconds = 0.95 * self._seconds + seconds

    @property
    def overhead(self) -> float:
        """Of one part: the journey, the set-up, and the node that ends after the budget."""
        overrun = statistics.median_low(self._overruns) if self._overruns else self._first_guess
        return max(_LEAST_OVERHEAD, overrun + min(min(self._latencies, default=0), _MOST_LATENCY))

    def order(self, open_nodes: int, workers: int, elapsed: float) -> Order:
        """Short parts while nodes are scarce, so that they multiply; long ones once every worker has a stock."""
        node_seconds, overhead = self._seconds / self._nodes, self.overhead
        longest = max(min(_LONGEST, elapsed / 10), 12 * overhead)
        stock = open_nodes / workers
        seconds = min(longest, overhead * (1 + 3 * stock) + stock * node_seconds)
        return Order(max(1, math.ceil(min(self._boost * stock, seconds / node_seconds))), seconds)
