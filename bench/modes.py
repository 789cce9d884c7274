#!/usr/bin/env python3
"""Runs each --mode on the same instances. A good point is within 1% of the best checked one."""

import sys

from harness import runner, tables
from harness.results import Results

MODES = ["auto", "complement", "sos1", "indicator", "bigm", "product", "strong-duality"]


def table(results: Results) -> str:
    def row(mode: str) -> list[object]:
        runs = results.of(mode)
        points = [run for run in runs if run.answer.objective is not None and not run.fault]
        good = sum(not results.is_worse(run, run.answer.objective, 0.01) for run in points)
        refused = sum(run.answer.status == "refused" for run in runs)
        taken = [run.answer.seconds for run in runs if run.answer.status != "refused"]
        spent = f"{tables.shifted_mean(taken):.2f}" if taken else ""
        solved = f"{tables.solved_count(results, mode)} of {len(runs)}"
        return [mode, solved, good, tables.wrong_count(results, mode), refused, spent]

    header = ["Mode", "Proven", "Good points", "Wrong", "Refused", "Mean time spent (s)"]
    return tables.markdown(header, map(row, dict.fromkeys(run.solver for run in results.runs)))


def main() -> int:
    parser = runner.suite_parser(__doc__, "modes")
    parser.add_argument("--modes", nargs="+", choices=MODES, default=MODES, help="default: all")
    parser.add_argument("--big-m", help="for mode bigm, where no bound is proven (default: refuse such models)")
    args = parser.parse_args()
    guess = {"bigm": ["--primal-big-m", args.big_m, "--dual-big-m", args.big_m] if args.big_m else []}
    solvers = [runner.command(args, mode, "--mode", mode, *guess.get(mode, [])) for mode in args.modes]
    results = runner.run_all(args, solvers)
    tables.publish(results, table(results), args.out)
    return runner.exit_status(results, results.runs)


if __name__ == "__main__":
    sys.exit(main())
