#!/usr/bin/env python3
"""Turns off each switch that is on by default, one at a time, and prints what that costs.

"Much" slower or faster means by a factor of 1.5 or more.
"""

import sys

from harness import runner, tables
from harness.results import Results
from harness.solvers import OURS


def switches() -> list[str]:
    import bilevelbnb

    return [name.replace("_", "-") for name, (default, _) in bilevelbnb.options().items() if default == "true"]


def table(results: Results) -> str:
    def row(solver: str) -> list[object]:
        pairs = zip(results.of(solver), results.of(OURS), strict=True)
        ratios = [(results.charged(run) + tables.SHIFT) / (results.charged(base) + tables.SHIFT) for run, base in pairs]
        mean = tables.mean_seconds(results, solver)
        nodes = tables.shifted_mean((run.answer.nodes for run in results.of(solver)), 10)
        counts = [tables.solved_count(results, solver), tables.wrong_count(results, solver)]
        changes = [sum(ratio >= 1.5 for ratio in ratios), sum(ratio <= 1 / 1.5 for ratio in ratios)]
        ratio = mean / tables.mean_seconds(results, OURS)
        return [
            "default" if solver == OURS else solver,
            *counts,
            f"{mean:.3f}",
            f"{ratio:.2f}",
            f"{nodes:.0f}",
            *changes,
        ]

    header = ["Setting", "Solved", "Wrong", "Mean (s)", "Ratio", "Mean nodes", "Much slower on", "Much faster on"]
    return tables.markdown(header, map(row, results.solvers))


def main() -> int:
    parser = runner.suite_parser(__doc__, "ablation")
    parser.add_argument("--switches", nargs="+", metavar="NAME", help="default: all that are on")
    args = parser.parse_args()
    flags = [f"--no-{name.replace('_', '-')}" for name in args.switches or switches()]
    results = runner.run_all(args, [runner.command(args, OURS), *(runner.command(args, flag, flag) for flag in flags)])
    tables.publish(results, table(results), args.out)
    return runner.exit_status(results, results.runs)


if __name__ == "__main__":
    sys.exit(main())
