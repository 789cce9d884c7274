"""A recorded tree on simulated workers, in the steps of bilevelbnb._dispatch and under its pacing."""

import heapq
import math
from dataclasses import dataclass

from bilevelbnb._long_runs import RAMP_SECONDS
from bilevelbnb._pacing import Pace

from .recorded_tree import RecordedTree

Open = tuple[float, int]  # a node's bound as its parent left it, and its number


@dataclass(frozen=True)
class Network:
    latency: float  # seconds that a part or an outcome is on its way
    handling: float  # seconds of the caller's one thread for each part, out and back
    per_node: float = 3e-6  # and for each node in it


class _Replay:
    def __init__(self, tree: RecordedTree) -> None:
        self.tree = tree
        self.children: list[list[int]] = [[] for _ in tree.costs]
        for node, parent in enumerate(tree.parents[1:], 1):
            self.children[parent].append(node)

    def search(self, nodes: list[Open], budget: float) -> tuple[float, int]:
        """Dives where the recorded search did, else takes the least bound. Leaves what is still open in `nodes`."""
        seconds, solved, diving = 0.0, 0, None
        while (diving or nodes) and (not solved or seconds < budget):
            node = (diving or heapq.heappop(nodes))[1]
            seconds, solved, diving = seconds + self.tree.costs[node], solved + 1, None
            for child in self.children[node]:
                if child == node + 1:
                    diving = (self.tree.bounds[node], child)
                else:
                    heapq.heappush(nodes, (self.tree.bounds[node], child))
        if diving:
            heapq.heappush(nodes, diving)
        return seconds, solved


def _lend(waiting: list[Open], most: int) -> list[Open]:
    """As blb_lend_part does."""
    drawn = [heapq.heappop(waiting) for _ in range(min(2 * most, len(waiting)))]
    shared = 2 * max(0, len(drawn) - most)
    for node in drawn[1:shared:2]:
        heapq.heappush(waiting, node)
    return drawn[:shared:2] + drawn[shared:]


def replay(tree: RecordedTree, workers: int, network: Network) -> float:
    """The seconds until every recorded node is solved."""
    player, idle = _Replay(tree), workers
    waiting: list[Open] = [(-math.inf, 0)]
    now = player.search(waiting, tree.set_up + max(RAMP_SECONDS, 2 * tree.set_up))[0]
    pace = Pace(now)
    out: list[tuple[float, float, float, float, int, list[Open]]] = []
    while waiting or out:
        while waiting and idle:
            order = pace.order(len(waiting), workers, now)
            part = _lend(waiting, order.nodes)
            now += network.handling / 2 + network.per_node * len(part)
            seconds, solved = player.search(part, order.seconds)
            seconds += tree.set_up
            heapq.heappush(out, (now + seconds + 2 * network.latency, now, order.seconds, seconds, solved, part))
            idle -= 1
        back, sent, budget, seconds, solved, left = heapq.heappop(out)
        now = max(now, back) + network.handling / 2 + network.per_node * len(left)
        pace.note(budget, seconds, now - sent - seconds, solved)
        for node in left:
            heapq.heappush(waiting, node)
        idle += 1
    return now + tree.set_up
