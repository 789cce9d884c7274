#!/usr/bin/env python3
"""Times each model on one thread, on several, and on a process pool of as many workers, whose start is counted."""

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from harness import tables

import bilevelbnb as bb


def timed(path: Path, **settings: Any) -> tuple[float, bb.Result]:
    start = time.monotonic()
    result = bb.read(path).solve(quiet=True, **settings)
    return time.monotonic() - start, result


def row(path: Path, count: int, limit: float, seeds: list[int]) -> list[object]:
    """Geometric means over the seeds: the size of one tree is much a matter of luck."""
    ways: list[list[tuple[float, bb.Result]]] = [[], [], []]
    for seed in seeds:
        with ProcessPoolExecutor(count) as pool:
            settings: list[dict[str, Any]] = [{}, {"threads": count}, {"executor": pool}]
            for runs, more in zip(ways, settings, strict=True):
                runs.append(timed(path, time_limit=limit, seed=seed, **more))
    name, results = path.name.partition(".")[0], [result for runs in ways for _, result in runs]
    if any(result.status != "optimal" for result in results):
        return [name, *(", ".join(f"{result.status} after {own:.1f}" for own, result in runs) for runs in ways)]
    best = results[0].objective
    if any(abs(result.objective - best) > 1e-5 * max(1, abs(best)) for result in results):
        sys.exit(f"{path}: the optima differ: {results}")
    seconds = [geometric_mean(own for own, _ in runs) for runs in ways]
    nodes = [geometric_mean(max(1, result.nodes) for _, result in runs) for runs in ways]
    faster = (f"{seconds[k]:.1f} s, {seconds[0] / seconds[k]:.2f} times; {nodes[k]:,.0f} nodes" for k in (1, 2))
    return [name, f"{seconds[0]:.1f} s; {nodes[0]:,.0f} nodes", *faster]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="+", metavar="MODEL")
    parser.add_argument("--workers", type=int, default=2, help="default: 2")
    parser.add_argument("--time-limit", type=float, default=600, help="seconds a run (default: 600)")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0], help="of the solver (default: 0)")
    args = parser.parse_args()
    header = ["Model", "One thread", f"{args.workers} threads", f"{args.workers} workers"]
    print(tables.markdown(header, [row(model, args.workers, args.time_limit, args.seeds) for model in args.models]))
    return 0


if __name__ == "__main__":
    sys.exit(main())
