"""NumPy arrays of expressions."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from .errors import ModelError
from .expressions import CHAINED, Expression, Sum, Term, as_expression, common_model, total


class Array(np.ndarray[Any, np.dtype[np.object_]]):
    """Holds variables, expressions, relations or constraints. Comparisons give arrays of relations."""

    __array_priority__ = 50

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if array.ndim == 0:
            return array[()]
        return array.view(Array if array.dtype == object else np.ndarray)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        if method == "__call__" and not keywords:
            if ufunc is np.matmul and all(np.ndim(operand) in (1, 2) for operand in inputs):
                return dot(*inputs)
            if ufunc in _COMPARISONS:
                return map_over(_COMPARISONS[ufunc], *inputs)
        if "out" in keywords:
            keywords["out"] = tuple(map(np.asarray, keywords["out"]))
        return _wrapped(getattr(ufunc, method)(*map(np.asarray, inputs), **keywords))

    # Without these, NumPy would defer to an expression on the right, which swaps the sides and negates the dual.
    def __le__(self, other: object) -> Any:
        return map_over(_COMPARISONS[np.less_equal], self, other)

    def __ge__(self, other: object) -> Any:
        return map_over(_COMPARISONS[np.greater_equal], self, other)

    def __eq__(self, other: object) -> Any:
        return map_over(_COMPARISONS[np.equal], self, other)

    def __bool__(self) -> NoReturn:
        raise ModelError(CHAINED)

    @property
    def value(self) -> np.ndarray[Any, np.dtype[np.float64]]:
        """Of each expression, at the point of the last solve."""
        return np.array([as_expression(item).value for item in self.flat], float).reshape(self.shape)

    @property
    def dual(self) -> np.ndarray[Any, np.dtype[np.float64]]:
        """Of each follower constraint, at the point of the last solve."""
        return np.fromiter(map(operator.attrgetter("dual"), self.flat), np.float64).reshape(self.shape)


_COMPARISONS: dict[np.ufunc, Callable[[Any, Any], Any]] = {
    np.less_equal: lambda a, b: as_expression(a) <= b,
    np.greater_equal: lambda a, b: as_expression(a) >= b,
    np.equal: lambda a, b: as_expression(a) == b,
    np.less: operator.lt,
    np.greater: operator.gt,
    np.not_equal: operator.ne,
}


def _wrapped(result: Any) -> Any:
    return result.view(Array) if isinstance(result, np.ndarray) and result.dtype == object else result


def array_of(items: list[Any], shape: tuple[int, ...]) -> Array:
    return np.fromiter(items, object, len(items)).reshape(shape).view(Array)


def map_over(function: Callable[..., Any], *operands: Any) -> Any:
    """Broadcasts. Scalars alone give a scalar."""
    broadcast = np.broadcast(*(np.asarray(operand) for operand in operands))
    results = [function(*items) for items in broadcast]
    return array_of(results, broadcast.shape) if broadcast.shape else results[0]


def _combination(weights: list[float], items: list[Expression]) -> Expression:
    terms: list[Term] = []
    model, constant = None, 0.0
    for weight, item in zip(weights, items, strict=True):
        if item.model is not model:
            model = common_model(model, item.model)
        for key, value in item._shared[: item._count]:
            terms.append((key, weight * value))
        constant += weight * item._constant
    return Sum(model, terms, constant)


def _matrix_times_vector(matrix: Any, vector: Any) -> list[Expression]:
    items = [as_expression(item) for item in vector]
    if hasattr(matrix, "indptr"):
        spans = zip(matrix.indptr[:-1], matrix.indptr[1:], strict=True)
        rows = ((matrix.indices[start:end], matrix.data[start:end]) for start, end in spans)
    elif matrix.dtype != object:
        rows = ((np.flatnonzero(row), row[row != 0]) for row in matrix)
    else:
        return [total(item * entry for item, entry in zip(items, row, strict=True)) for row in matrix]
    return [_combination(values.tolist(), [items[j] for j in columns.tolist()]) for columns, values in rows]


def dot(left: Any, right: Any) -> Any:
    """left @ right for vectors and matrices, where either may be a SciPy sparse matrix. Zeros cost next to nothing."""
    left, right = (side.tocsr() if hasattr(side, "tocsr") else np.asarray(side) for side in (left, right))
    if not {left.ndim, right.ndim} <= {1, 2} or left.shape[-1] != right.shape[0]:
        raise ModelError(f"the shapes {left.shape} and {right.shape} do not fit in a matrix product")
    if right.dtype != object:
        product = dot(right.T, left.T) if left.dtype == object else left @ right
        return product.T if left.dtype == object and isinstance(product, Array) else product
    matrix, shape = left.reshape(1, -1) if left.ndim == 1 else left, left.shape[:-1] + right.shape[1:]
    columns = [_matrix_times_vector(matrix, column) for column in (right.T if right.ndim == 2 else [right])]
    entries = [entry for row in zip(*columns, strict=True) for entry in row]
    return array_of(entries, shape) if shape else entries[0]
