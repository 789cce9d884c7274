import math
import operator
import random
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from scipy import sparse

import bilevelbnb as bb


def fixed(values: Any) -> tuple[bb.Model, bb.Array]:
    model = bb.Model()
    return model, model.leader.variables(np.shape(values), "x", lower=values, upper=values)


def test_expressions_print_as_algebra() -> None:
    model = bb.Model()
    x, y = model.leader.variable("x"), model.follower.variable("y")
    assert repr((x - 2 * y) ** 2 + 1) == "x^2 - 4*x*y + 4*y^2 + 1"
    assert repr(bb.exp(-x) / (y + 1) - x**3) == "exp(-x)/(y + 1) - x^3"
    assert repr(3 - x >= y / 2) == "-x - 0.5*y >= -3"
    assert repr(bb.between(1, x + 1, 4)) == "0 <= x <= 3"
    assert repr(bb.norm(x, y - 1) ** 2) == "x^2 + y^2 - 2*y + 1"
    assert repr(x - x) == "0"


def test_sums_that_share_an_operand_stay_apart() -> None:
    x = bb.Model().leader.variables(5, "x")
    shared = x[0] + x[1]
    first, second, third = shared + x[2], shared + x[3], shared + 1
    longer = third + x[4]
    assert [repr(item) for item in (shared, first, second, longer, shared + shared)] == [
        "x[0] + x[1]",
        "x[0] + x[1] + x[2]",
        "x[0] + x[1] + x[3]",
        "x[0] + x[1] + x[4] + 1",
        "2*x[0] + 2*x[1]",
    ]


def test_a_recurrence_does_not_double_its_terms() -> None:
    state: bb.Expression = bb.Model().leader.variable("x")
    for _ in range(200):
        state = 0.5 * state + 0.5 * state
    assert repr(state) == "x"


@pytest.mark.parametrize("seed", range(30))
def test_random_formulas_mean_the_same_in_python_and_in_the_library(seed: int) -> None:
    rng, values = random.Random(seed), [0.5, -1.25, 2.0]
    model, x = fixed(values)
    pool: list[tuple[Any, float]] = [*zip(x, values, strict=True), (2, 2), (-0.5, -0.5)]
    steps: list[Callable[[Any, Any, Any], Any]] = [
        lambda _, a, b: a + b,
        lambda _, a, b: a - b,
        lambda _, a, b: a * b,
        lambda _, a, b: a / (b**2 + 1),
        lambda f, a, b: -(f.sin(a) ** 3) * b,
        lambda f, a, b: f.log(abs(a) + 1) - f.sqrt(b**2 + 1),
        lambda f, a, b: 2 ** f.cos(a) + f.exp(-abs(b)) + (a**2 + 1) ** -0.5,
    ]
    for _ in range(5):
        step, (a, u), (b, v) = rng.choice(steps), pool[-1], rng.choice(pool)
        pool.append((step(bb, a, b), step(math, u, v)))
    expression, expected = pool[-1]
    model.leader.minimize(expression)
    result = model.solve(quiet=True)
    assert result.objective == pytest.approx(expected)
    assert result.value(expression) == pytest.approx(expected)


ARRAY_FORMS: list[Callable[[Any], Any]] = [
    lambda x: np.arange(6).reshape(3, 2) @ x,
    lambda x: x @ [1, 0, -2],
    lambda x: x @ np.arange(6.0).reshape(3, 2),
    lambda x: [1, 2] @ x,
    lambda x: x @ x.T,
    lambda x: x[0] @ np.eye(3) @ x[1],
    lambda x: x.sum(axis=0) - x.mean(),
    lambda x: np.array([1, 2, 3]) * x[0, 0] - np.float64(2) * x[1, 1],
    lambda x: np.array([1, 2, 3]) / x[0, 0] - x[1, 2] ** np.array([0, 1, 2]),
    lambda x: np.diff(np.concatenate([x[0], x[1]])) / 4,
    lambda x: abs(-x) + x[0, 1],
    lambda x: np.cumsum(x) * np.int64(3),
]


@pytest.mark.parametrize("form", ARRAY_FORMS)
def test_arrays_compute_what_numpy_computes(form: Callable[[Any], Any]) -> None:
    values = np.array([[1.0, -2, 3], [4, 5, -6]])
    model, x = fixed(values)
    model.solve(quiet=True)
    assert np.shape(form(x)) == np.shape(form(values))
    assert form(x).value == pytest.approx(form(values))


def test_sparse_matrices_multiply_on_either_side() -> None:
    x, matrix = bb.Model().leader.variables(2, "x"), sparse.coo_matrix([[0, 2], [3, 0]])
    assert list(map(repr, bb.dot(matrix, x))) == ["2*x[1]", "3*x[0]"]
    assert list(map(repr, bb.dot(x, matrix))) == ["3*x[1]", "2*x[0]"]


@pytest.mark.parametrize(("compare", "text"), [(operator.le, ">="), (operator.ge, "<="), (operator.eq, "==")])
def test_comparisons_broadcast_from_the_right(compare: Callable[[Any, Any], Any], text: str) -> None:
    model = bb.Model()
    x = model.leader.variables(2, "x")
    for side, expected in ((x, "x[1]"), (x[0], "x[0]")):
        row = model.leader.add(compare(np.array([1, 2]), side))[1]
        assert repr(row).split(": ")[1] == f"{expected} {text} 2"


@pytest.mark.parametrize("compare", [operator.le, operator.ge, operator.eq])
def test_a_comparison_keeps_its_sides(compare: Callable[[Any, Any], Any]) -> None:
    """The sign of a dual depends on it."""
    model = bb.Model()
    x, y = model.leader.variables(1, "x"), model.leader.variables(1, "y")
    for left in (x, x[0], 1 * x, 1 * x[0]):
        for right in (y, y[0], 1 * y, 1 * y[0]):
            assert repr(np.ravel(compare(left, right))[0]).startswith("x[0] - y[0] ")
