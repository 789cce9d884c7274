"""The plot of instances solved over time."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from .results import Results
from .solvers import OURS
from .tables import best_peer_runs


def draw_solved_over_time(results: Results, stem: Path) -> None:
    """Writes stem.svg and stem.png."""
    curves = {solver: results.of(solver) for solver in results.solvers}
    if len(curves) > 2:
        curves["best peer per instance"] = best_peer_runs(results)
    times = {name: sorted(r.answer.seconds for r in runs if results.is_solved(r)) for name, runs in curves.items()}
    start = max(1e-3, 0.7 * min((solved[0] for solved in times.values() if solved), default=0.01))
    figure = Figure(figsize=(8, 4), layout="constrained")
    axes = figure.subplots()
    for name, solved in times.items():
        axes.step(
            [start, *(max(start, seconds) for seconds in solved), results.time_limit],
            [*range(len(solved) + 1), len(solved)],
            where="post",
            label=f"{name} ({len(solved)})",
            linewidth=2.5 if name == OURS else 1.3,
            linestyle="-" if name in results.solvers else "--",
        )
    count = len(results.instances)
    axes.set(xscale="log", xlim=(start, results.time_limit), ylim=(0, 1.03 * count))
    axes.set(xlabel="seconds, one thread", ylabel=f"instances solved, of {count}")
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(stem.with_suffix(".svg"), metadata={"Date": None})
    figure.savefig(stem.with_suffix(".png"), dpi=130)
