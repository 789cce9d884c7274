#!/usr/bin/env python3
"""Measures the speed-up from threads, on the instances that every run solves and that take one thread long enough."""

import statistics
import sys

from harness import runner, tables
from harness.results import Results


def table(results: Results, least_seconds: float) -> str:
    by_instance = zip(*map(results.of, results.solvers), strict=True)
    kept = [
        runs for runs in by_instance if all(map(results.is_solved, runs)) and runs[0].answer.seconds >= least_seconds
    ]
    if not kept:
        return f"No instance is solved in every run and takes one thread {least_seconds:g} s or more."

    def row(k: int, solver: str) -> list[object]:
        speed = statistics.geometric_mean(runs[0].answer.seconds / runs[k].answer.seconds for runs in kept)
        nodes = statistics.geometric_mean((runs[k].answer.nodes + 1) / (runs[0].answer.nodes + 1) for runs in kept)
        return [solver, tables.solved_count(results, solver), f"{speed:.2f}", f"{nodes:.2f}"]

    header = ["Setting", "Solved", f"Speed-up on {len(kept)} instances", "Ratio of nodes"]
    return tables.markdown(header, (row(k, solver) for k, solver in enumerate(results.solvers)))


def main() -> int:
    parser = runner.suite_parser(__doc__, "threads")
    parser.add_argument("--threads", type=int, nargs="+", default=[2], help="counts to set against 1 (default: 2)")
    parser.add_argument("--least-seconds", type=float, default=3, help="default: 3")
    args = parser.parse_args()
    counts = sorted({1, *args.threads})
    results = runner.run_all(args, [runner.command(args, f"--threads {n}", "--threads", str(n)) for n in counts])
    tables.publish(results, table(results, args.least_seconds), args.out)
    return runner.exit_status(results, results.runs)


if __name__ == "__main__":
    sys.exit(main())
