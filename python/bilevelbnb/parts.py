"""The variables and constraints of a model."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from numpy.typing import ArrayLike

from ._library import MODES
from ._text import row_text
from .arrays import Array, map_over
from .errors import ModelError
from .expressions import Expression, Numbers

if TYPE_CHECKING:
    from .model import Model

Mode: TypeAlias = Literal["auto", "complement", "sos1", "indicator", "bigm", "product", "strong-duality"]


class _Line:
    """What a column and a row have in common."""

    __slots__ = ()
    _kind: str
    if TYPE_CHECKING:

        @property
        def model(self) -> Model: ...
        @property
        def index(self) -> int: ...

    @property
    def name(self) -> str:
        return self.model._handle.text(f"{self._kind}_name", self.index)

    @property
    def bounds(self) -> tuple[float, float]:
        """Lower and upper. A constraint's are those left after its constant has moved to the right."""
        handle = self.model._handle
        return handle.get(f"{self._kind}_lower", self.index), handle.get(f"{self._kind}_upper", self.index)

    @bounds.setter
    def bounds(self, bounds: tuple[float, float]) -> None:
        lower, upper = map(float, bounds)
        self.model._handle.call(f"set_{self._kind}_bounds", self.index, lower, upper)

    def set_mode(self, mode: Mode, primal_big_m: float = 0, dual_big_m: float = 0) -> None:
        """How the complementarity of this follower constraint, or of this variable's bounds, is treated."""
        if mode not in MODES:
            raise ModelError(f"there is no mode {mode!r}: use one of {', '.join(MODES)}")
        self.model._handle.call(f"set_{self._kind}_mode", self.index, MODES.index(mode), primal_big_m, dual_big_m)
        self.model._default_options["mode"] = "mixed"


class Variable(Expression, _Line):
    __slots__ = ("index",)
    _kind = "column"
    model: Model
    index: int

    def __init__(self, model: Model, index: int) -> None:
        Expression.__init__(self, model, [(index, 1.0)])
        self.index = index

    @property
    def start(self) -> float | None:
        """The value from which the next solve starts. The follower completes a start for the leader alone."""
        return self.model._start.get(self.index)

    @start.setter
    def start(self, value: float | None) -> None:
        if value is None:
            self.model._start.pop(self.index, None)
        else:
            self.model._start[self.index] = float(value)


@dataclass(frozen=True, slots=True, repr=False)
class _Place:
    model: Model
    index: int


class Constraint(_Place, _Line):
    __slots__ = ()
    _kind = "row"

    @property
    def dual(self) -> float:
        """The change of the follower's optimal value per unit of right-hand side, in the last solve."""
        return self.model.result.dual(self)

    def __repr__(self) -> str:
        return row_text(self.model._handle, self.index)


@overload
def dual_of(constraint: Constraint, name: str | None = None, *, lower: float = ..., upper: float = ...) -> Variable: ...
@overload
def dual_of(constraint: Numbers, *, lower: ArrayLike = ..., upper: ArrayLike = ...) -> Array: ...
def dual_of(constraint: Any, name: str | None = None, *, lower: Any = -math.inf, upper: Any = math.inf) -> Any:
    """A new leader variable that equals the shadow price of a follower constraint; an array for an array."""

    def price(item: object, low: float, high: float) -> Variable:
        if not isinstance(item, Constraint):
            raise TypeError(f"dual_of takes what follower.add() returned, not {type(item).__name__}")
        return item.model._followers.price(item, name, low, high)

    return map_over(price, constraint, lower, upper)
