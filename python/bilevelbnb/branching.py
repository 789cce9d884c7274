"""What a branching rule in Python sees. Bounds here belong to the search, which always minimises."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from ._handle import decode
from ._library import lib
from .errors import ModelError

Kind: TypeAlias = Literal["pair", "integer", "spatial"]
_KINDS: tuple[Kind, ...] = ("pair", "integer", "spatial")


class Node:
    """A node that waits for a branching decision. It is valid only while the rule runs."""

    def __init__(self, pointer: int) -> None:
        self._pointer: int | None = pointer
        self.depth: int = self._get("branching_depth")
        self.bound: float = self._get("branching_bound")
        self.cutoff: float = self._get("branching_cutoff")
        self.candidates = tuple(Candidate(self, k) for k in range(self._get("branching_candidate_count")))

    def _get(self, name: str, *arguments: int) -> Any:
        if self._pointer is None:
            raise ModelError("a node and its candidates are valid only while the branching rule runs")
        return getattr(lib, "blb_" + name)(self._pointer, *arguments)


@dataclass(frozen=True)
class Candidate:
    """Something to branch on. Pairs of numbers are by child: slack or multiplier zero, or down and up."""

    _node: Node = field(repr=False)
    _index: int

    def _by_child(self, name: str, *arguments: int) -> tuple[Any, Any]:
        first, second = (self._node._get(f"candidate_{name}", self._index, child, *arguments) for child in (0, 1))
        return first, second

    @property
    def kind(self) -> Kind:
        return _KINDS[int(self._node._get("candidate_get_kind", self._index))]

    @property
    def name(self) -> str:
        """The follower constraint or variable behind a pair, or the variable to be split."""
        return decode(self._node._get("candidate_name", self._index))

    @property
    def violation(self) -> float:
        return float(self._node._get("candidate_violation", self._index))

    @property
    def values(self) -> tuple[float, float]:
        """The LP value of the variable that each child restricts."""
        return self._by_child("value")

    @property
    def distances(self) -> tuple[float, float]:
        """How far the LP point is from each child."""
        return self._by_child("distance")

    @property
    def pseudocosts(self) -> tuple[float, float]:
        """The rise of the bound that history predicts."""
        return self._by_child("pseudocost")

    @property
    def observations(self) -> tuple[int, int]:
        """How many branchings each pseudocost rests on."""
        return self._by_child("observations")

    def probe(self, iterations: int = 100) -> tuple[float, float]:
        """Strong branching: the rise of the bound in each child, infinite if it is pruned."""
        return self._by_child("probe", iterations)


BranchingRule: TypeAlias = Callable[[Node], Candidate]


def ask(rule: BranchingRule, pointer: int) -> int:
    node = Node(pointer)
    try:
        choice = rule(node)
    finally:
        node._pointer = None
    if not isinstance(choice, Candidate) or choice._node is not node:
        raise ModelError(f"a branching rule must return one of node.candidates, not {choice!r}")
    return choice._index
