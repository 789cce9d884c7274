"""Summaries of results, as Markdown."""

import math
import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path

from .results import Results, Run
from .solvers import OURS

SHIFT = 0.1


def shifted_mean(values: Iterable[float], shift: float = SHIFT) -> float:
    return math.exp(statistics.fmean(math.log(value + shift) for value in values)) - shift


def mean_seconds(results: Results, solver: str) -> float:
    return shifted_mean(map(results.charged, results.of(solver)))


def solved_count(results: Results, solver: str) -> int:
    return sum(map(results.is_solved, results.of(solver)))


def wrong_count(results: Results, solver: str) -> int:
    return sum(bool(results.why_wrong(run)) for run in results.of(solver))


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def instance_table(results: Results) -> str:
    def cell(run: Run | None) -> str:
        if run is None or run.answer.status in ("refused", "failed"):
            return run.answer.status if run else ""
        return "wrong" if results.why_wrong(run) else f"{run.answer.seconds:.2f}" if results.is_solved(run) else "-"

    runs, solvers = {(run.instance, run.solver): run for run in results.runs}, results.solvers
    rows = [[name, *(cell(runs.get((name, solver))) for solver in solvers)] for name in results.instances]
    return markdown(["Seconds (- is unsolved)", *solvers], rows)


def best_peer_runs(results: Results) -> list[Run]:
    """For each instance, the run of whichever peer did best on it."""
    rivals = [run for run in results.runs if run.solver != OURS]
    by_instance = ([run for run in rivals if run.instance == name] for name in results.instances)
    return [min(runs, key=results.charged) for runs in by_instance if runs]


def comparison_table(results: Results) -> str:
    ours = mean_seconds(results, OURS) if results.of(OURS) else math.nan

    def row(name: str, runs: list[Run], wrong: object) -> list[object]:
        mean = shifted_mean(map(results.charged, runs))
        solved = f"{sum(map(results.is_solved, runs))} of {len(runs)}"
        return [
            name,
            solved,
            wrong,
            f"{mean:.3f}",
            f"{mean / ours:.1f}",
            f"{max(r.answer.megabytes for r in runs):.0f}",
        ]

    rows = [row(solver, results.of(solver), wrong_count(results, solver)) for solver in results.solvers]
    peers = [solver for solver in results.solvers if solver != OURS]
    header = ["Solver", "Solved", "Wrong", "Mean (s)", "Ratio to ours", "Peak MB"]
    if not peers or OURS not in results.solvers:
        return markdown(header, rows)
    best, each = min(peers, key=lambda peer: mean_seconds(results, peer)), best_peer_runs(results)
    refused = {run.instance for run in results.of(best) if run.answer.status == "refused"}

    def where_taken(runs: list[Run]) -> float:
        return shifted_mean(results.charged(run) for run in runs if run.instance not in refused)

    return (
        markdown(header, [*rows, row("best peer per instance", each, "")])
        + f"\n\nRatio to the best single peer ({best}): {mean_seconds(results, best) / ours:.1f}."
        + f" Ratio to the best peer per instance: {shifted_mean(map(results.charged, each)) / ours:.1f}."
        + (
            f" The latter on the {len(each) - len(refused)} that {best} takes:"
            f" {where_taken(each) / where_taken(results.of(OURS)):.1f}."
            if 0 < len(refused) < len(each)
            else ""
        )
    )


def publish(results: Results, summary: str, folder: Path) -> None:
    """Prints the report and saves it as report.md."""
    faults = [f"- {run.instance}, {run.solver}: {why}" for run in results.runs if (why := results.why_wrong(run))]
    terms = (
        f"Limit {results.time_limit:g} s, gap {results.gap:g}. Means are geometric, shifted by {SHIFT} s; "
        f"a run that is unsolved or wrong counts as the limit. {results.setting}."
    )
    parts = [instance_table(results), *(["Wrong answers:", "\n".join(faults)] if faults else []), summary, terms]
    report = "\n\n".join(parts) + "\n"
    print(report, end="")
    (folder / "report.md").write_text(report)
