"""The leader and the followers of a model: each takes variables, constraints and an objective."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _lowering
from ._handle import doubles, encode, ints, strings
from ._library import FOLLOWER, LEADER, MAXIMISE, MINIMISE
from ._lowering import Body
from .arrays import Array, array_of
from .errors import ModelError
from .expressions import Expression, Operand, Relation, as_expression
from .parts import Constraint, Variable

if TYPE_CHECKING:
    from .model import Model

_Row = tuple[Body, tuple[float, float]]


def _indexed(name: str, shape: tuple[int, ...]) -> list[str]:
    encode(name)
    return [f"{name}[{','.join(place)}]" for place in itertools.product(*(map(str, range(size)) for size in shape))]


class Level:
    _level: int

    def __init__(self, model: Model) -> None:
        self.model = model
        self._handle = model._handle

    def variable(
        self,
        name: str | None = None,
        *,
        lower: float = -math.inf,
        upper: float = math.inf,
        integer: bool = False,
        binary: bool = False,
        start: float | None = None,
    ) -> Variable:
        """Free and continuous unless told otherwise."""
        bounds = (max(lower, 0), min(upper, 1)) if binary else (lower, upper)
        arguments = (encode(name), self._level, *map(float, bounds), bool(integer or binary))
        variable = self.model._variables_from(self._handle.call_for_index("add_column", *arguments))[0]
        variable.start = start
        self._claim()
        return variable

    def variables(
        self,
        shape: int | tuple[int, ...],
        name: str | None = None,
        *,
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
        integer: ArrayLike = False,
        binary: bool = False,
        start: ArrayLike | None = None,
    ) -> Array:
        """An array of variables named name[i,j]. Bounds, integrality and start values broadcast."""
        shape, first = np.broadcast_shapes(shape), self._handle.get("column_count")
        if binary:
            lower, upper, integer = np.maximum(lower, 0), np.minimum(upper, 1), True
        given = ((lower, np.double), (upper, np.double), (integer, np.intc))
        arrays = [np.broadcast_to(np.asarray(values, kind), shape).tobytes() for values, kind in given]
        count, (names, _storage) = math.prod(shape), (None, None) if name is None else strings(_indexed(name, shape))
        self._handle.call("add_columns", count, names, self._level, *arrays)
        self._claim()
        if start is not None:
            self.model._start.update(enumerate(np.broadcast_to(start, shape).ravel().tolist(), first))
        variables = array_of(self.model._variables_from(first), shape)
        variables.flags.writeable = False
        return variables

    @overload
    def add(self, relation: Relation | bool, name: str | None = None) -> Constraint: ...
    @overload
    def add(self, relation: Iterable[object], name: str | None = None) -> Array: ...
    def add(self, relation: object, name: str | None = None) -> Constraint | Array:
        """Adds a relation such as x + y <= 1, or an array or iterable of them.

        A bool is an error. It is in the signature because type checkers think that sum(...) <= 1 may be one.
        """
        if isinstance(relation, Relation) or not isinstance(relation, Iterable):
            return self._add_row(self._sorted(relation), name)
        items = list(relation.flat if isinstance(relation, np.ndarray) else relation)
        shape = relation.shape if isinstance(relation, np.ndarray) else (len(items),)
        rows = [self._sorted(item) for item in items]
        names = itertools.repeat(None) if name is None else _indexed(name, shape)
        return array_of(list(map(self._add_row, rows, names)), shape)

    def _sorted(self, relation: object) -> _Row:
        if not isinstance(relation, Relation):
            if isinstance(relation, bool | np.bool_):
                raise ModelError(f"the constraint is just {relation}: neither side of the comparison holds a variable")
            raise TypeError(f"a constraint compares expressions by <=, >= or ==; this is a {type(relation).__name__}")
        return self._body_of(relation.body, _lowering.direction_of(relation)), relation.sides()

    def _body_of(self, expression: Expression, direction: int) -> Body:
        self.model._require_own(expression)
        return _lowering.sort_terms(self._handle, expression, self._level, direction)

    def _add_row(self, row: _Row, name: str | None) -> Constraint:
        try:
            return Constraint(self.model, _lowering.add_row(self._handle, name, self._level, *row))
        finally:
            self._claim()

    def _claim(self) -> None:
        """Takes note of the columns and rows that were just added."""


class Leader(Level):
    _level = LEADER

    def minimize(self, objective: Operand) -> None:
        _lowering.set_objective(self._handle, LEADER, MINIMISE, self._body_of(as_expression(objective), MINIMISE))

    def maximize(self, objective: Operand) -> None:
        _lowering.set_objective(self._handle, LEADER, MAXIMISE, self._body_of(as_expression(objective), MAXIMISE))

    def add_indicator(self, binary: Variable, value: int, relation: Relation, name: str | None = None) -> Constraint:
        """A constraint that holds only where a binary variable has that value."""
        (column,) = self._columns([binary])
        constraint = self.add(relation, name)
        try:
            self._handle.call("set_indicator", constraint.index, column, value)
        except BaseException:
            _lowering.disable_row(self._handle, constraint.index)
            raise
        return constraint

    def add_sos(self, order: int, variables: Iterable[Variable], weights: Sequence[float] | None = None) -> None:
        """At most one of the variables is nonzero (order 1), or at most two neighbours are (order 2)."""
        columns = self._columns(variables)
        if weights is not None and len(weights) != len(columns):
            raise ModelError(f"{len(columns)} variables have {len(weights)} weights")
        given = None if weights is None else doubles(weights)
        self._handle.call("add_sos", None, order, len(columns), ints(columns), given)

    def _columns(self, variables: Iterable[Variable]) -> list[int]:
        columns = []
        for variable in variables:
            if not isinstance(variable, Variable):
                raise TypeError(f"{variable!r} is not a variable")
            self.model._require_own(variable)
            columns.append(variable.index)
        return columns


class Follower(Level):
    _level = FOLLOWER

    def minimize(self, objective: Operand, *, replace: bool = False) -> None:
        self._set_objective(MINIMISE, objective, replace)

    def maximize(self, objective: Operand, *, replace: bool = False) -> None:
        self._set_objective(MAXIMISE, objective, replace)

    def _set_objective(self, sense: int, objective: Operand, replace: bool) -> None:
        expression = as_expression(objective)
        self.model._followers.set_objective(self, sense, self._body_of(expression, sense), replace)

    def _body_of(self, expression: Expression, direction: int) -> Body:
        body = super()._body_of(expression, direction)
        if self.model._followers.count > 1:
            self.model._followers.require_independent(self, body)
        return body

    def _claim(self) -> None:
        self.model._followers.claim(self)
