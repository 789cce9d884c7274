#!/usr/bin/env python3
"""Times bilevelbnb and general solvers on the same instances, at the same gap, on one thread, and checks the answers.

Writes results.json, report.md, solved.svg and solved.png. Exits with 1 if bilevelbnb fails or gives a wrong answer.
"""

import sys
from pathlib import Path

from harness import runner, tables
from harness.plot import draw_solved_over_time
from harness.results import Results
from harness.solvers import OURS, Solver, peers


def add_saved_peers(results: Results, saved: Results) -> None:
    if (saved.time_limit, saved.gap) != (results.time_limit, results.gap):
        sys.exit(f"the saved peers ran with --time-limit {saved.time_limit:g} --gap {saved.gap:g}: give the same")
    if missing := set(results.instances) - set(saved.instances):
        sys.exit(f"the saved peers did not run on {min(missing)}")
    results.runs += [run for run in saved.runs if run.solver != OURS and run.instance in results.instances]
    results.setting += f". The peers' runs are from an earlier benchmark: {saved.setting}"


def main() -> int:
    names = [peer.name for peer in peers(1)]
    parser = runner.suite_parser(__doc__, "compare")
    parser.add_argument("--big-m", type=float, default=1e4, help="the peers' guess, for slacks and multipliers")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--peers", nargs="*", choices=names, default=names, help="default: all")
    choice.add_argument("--peers-from", type=Path, metavar="RESULTS.json", help="reuse the peers' runs saved there")
    args = parser.parse_args()
    saved = Results.load(args.peers_from) if args.peers_from else None
    solvers: list[Solver] = [runner.command(args, OURS)]
    solvers += [peer for peer in peers(args.big_m) if peer.name in args.peers and not saved]
    results = runner.run_all(args, solvers)
    if saved:
        add_saved_peers(results, saved)
        results.save(args.out / "results.json")
    tables.publish(results, tables.comparison_table(results), args.out)
    draw_solved_over_time(results, args.out / "solved")
    return runner.exit_status(results, results.of(OURS))


if __name__ == "__main__":
    sys.exit(main())
