#!/usr/bin/env python3
"""Times the building of a model in Python, in several styles, with 100 nonzeros a row."""

import argparse
import gc
import time
from collections.abc import Callable

import numpy as np
from scipy import sparse

from harness import tables

import bilevelbnb as bb


def one_long_sum(model: bb.Model, matrix: sparse.csr_matrix) -> None:
    y = model.follower.variables(matrix.nnz, "y", lower=0)
    model.follower.add(sum(c * v for c, v in zip(matrix.data, y, strict=True)) <= 1)


def sum_per_row(model: bb.Model, matrix: sparse.csr_matrix) -> None:
    y = model.follower.variables(matrix.shape[1], "y", lower=0)
    for columns, values in zip(matrix.indices.reshape(-1, 100), matrix.data.reshape(-1, 100), strict=True):
        model.follower.add(sum(c * y[j] for j, c in zip(columns, values, strict=True)) <= 1)


def dense_matrix(model: bb.Model, matrix: sparse.csr_matrix) -> None:
    model.follower.add(matrix.data.reshape(-1, 100) @ model.follower.variables(100, "y", lower=0) <= 1)


def sparse_matrix(model: bb.Model, matrix: sparse.csr_matrix) -> None:
    model.follower.add(bb.dot(matrix, model.follower.variables(matrix.shape[1], "y", lower=0)) <= 1)


def five_nonzeros_a_row(model: bb.Model, matrix: sparse.csr_matrix) -> None:
    y = model.follower.variables(matrix.nnz // 5 + 4, "y", lower=0)
    for i in range(matrix.nnz // 5):
        model.follower.add(y[i] + 2 * y[i + 1] - y[i + 2] + 3 * y[i + 3] <= y[i + 4])


def seconds(style: Callable[[bb.Model, sparse.csr_matrix], None], nonzeros: int) -> str:
    rng, rows = np.random.default_rng(0), nonzeros // 100
    columns = (rng.integers(0, rows, (rows, 1)) + np.arange(100)).ravel()
    matrix = sparse.csr_matrix((rng.uniform(1, 2, 100 * rows), columns, 100 * np.arange(rows + 1)))
    gc.collect()
    start = time.process_time()
    style(bb.Model(), matrix)
    return f"{time.process_time() - start:.2f}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nonzeros", type=int, nargs="*", default=[100_000, 1_000_000])
    sizes = parser.parse_args().nonzeros
    styles = (dense_matrix, sparse_matrix, sum_per_row, five_nonzeros_a_row, one_long_sum)
    lines = ([style.__name__.replace("_", " "), *(seconds(style, size) for size in sizes)] for style in styles)
    print(tables.markdown(["CPU seconds", *(f"{size:,} nonzeros" for size in sizes)], lines))
