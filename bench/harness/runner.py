"""What the benchmark commands share: their arguments, and running every solver on every instance."""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from importlib import metadata
from pathlib import Path

from . import ROOT, suites
from .check import TOLERANCE, first_fault
from .reader import read
from .results import Results, Run
from .solvers import Command, Limits, Solver
from .suites import SUITES, Instance, Suite

BUILD = ROOT / "build"
PEER_PACKAGES = ("pyscipopt", "highspy", "gurobipy", "cplex", "xpress")


def base_parser(description: str | None, name: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--program", type=Path, default=BUILD / "bilevelbnb", help="default: build/bilevelbnb")
    parser.add_argument("--flags", default="", help="more flags for our solver, as in --flags='--threads 2'")
    parser.add_argument("--out", type=Path, default=BUILD / "bench" / name, help=f"default: build/bench/{name}")
    return parser


def suite_parser(description: str | None, name: str) -> argparse.ArgumentParser:
    parser = base_parser(description, name)
    parser.add_argument("sources", nargs="+", metavar="SUITE|FOLDER", help=f"suites: {', '.join(SUITES)}")
    parser.add_argument("--seeds", type=int, nargs="+", default=[2], help="of the generated instances (default: 2)")
    parser.add_argument("--only", default="", metavar="REGEX", help="keep the instances whose names match")
    parser.add_argument("--time-limit", type=float, help="seconds a run (default: the suite's, or 20)")
    parser.add_argument("--gap", type=float, help="relative (default: the suite's, or 1e-6)")
    parser.add_argument("--tolerance", type=float, help="relative, for comparing objective values")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time; at most one a core")
    return parser


def command(args: argparse.Namespace, name: str, *flags: str) -> Command:
    if not args.program.is_file():
        sys.exit(f"{args.program} does not exist: build it, or give --program")
    if not shutil.which("time"):
        sys.exit("GNU time is needed to measure memory: apt-get install time")
    return Command(name, args.program.resolve(), (*shlex.split(args.flags), *flags))


def _instances(args: argparse.Namespace) -> list[Instance]:
    found = []
    for source in args.sources:
        if source in SUITES:
            found += suites.generate(SUITES[source], args.seeds, args.out / "instances")
        elif Path(source).is_dir():
            found += suites.from_folder(Path(source))
        else:
            sys.exit(f"{source} is neither a folder nor a suite ({', '.join(SUITES)})")
    kept = list({item.name: item for item in found if re.search(args.only, item.name)}.values())
    if not kept:
        sys.exit("no instance is selected")
    for instance in kept:
        try:
            read(instance.path)
        except (OSError, ValueError, LookupError) as error:
            sys.exit(f"{instance.path}: the checker reads free MPS with a name-based aux file only ({error})")
    return kept


def describe_setting(args: argparse.Namespace) -> str:
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    ours = subprocess.run([args.program, "--version"], capture_output=True, text=True, check=False).stdout
    peers = (found for found in metadata.distributions() if found.name.lower() in PEER_PACKAGES)
    versions = [ours.partition("\n")[0], *sorted(f"{found.name} {found.version}" for found in peers)]
    return f"`{shlex.join(sys.argv)}` on {os.cpu_count()} cores of {''.join(processor[:1])}; {', '.join(versions)}"


def _empty_results(args: argparse.Namespace, instances: list[Instance]) -> Results:
    """Suites that run together share the longest limit and the loosest gap among them."""
    chosen = [SUITES.get(source, Suite({})) for source in args.sources]
    gap = max(suite.gap for suite in chosen) if args.gap is None else args.gap
    return Results(
        args.time_limit or max(suite.time_limit for suite in chosen),
        gap,
        args.tolerance or max(2 * gap, *(suite.tolerance for suite in chosen)),
        describe_setting(args),
        {item.name: item.known for item in instances if item.known is not None},
    )


def _run(instance: Instance, solver: Solver, limits: Limits) -> Run:
    answer, m = solver.solve(instance.path, limits), read(instance.path)
    has_point = answer.variables is not None and answer.objective is not None
    # Against an LP the check can be sharper. It must be: a big-M times a tolerance buys points that beat the optimum.
    tolerance = TOLERANCE if m.cones or m.follower_objective.of_degree(2) else TOLERANCE / 5
    fault = first_fault(m, answer.variables or {}, answer.objective or 0.0, tolerance) if has_point else ""
    return Run(instance.name, solver.name, m.sense, replace(answer, variables=None), fault)


def run_all(args: argparse.Namespace, solvers: Sequence[Solver]) -> Results:
    """Shows progress on standard error, and keeps results.json current in case the benchmark is cut short."""
    instances = _instances(args)
    results = _empty_results(args, instances)
    limits = Limits(results.time_limit, results.gap)
    args.out.mkdir(parents=True, exist_ok=True)
    with ProcessPoolExecutor(args.jobs) as pool:
        jobs = [(instance, solver, limits) for instance in instances for solver in solvers]
        for run in pool.map(_run, *zip(*jobs, strict=True)):
            results.runs.append(run)
            results.save(args.out / "results.json")
            answer = run.answer
            value = "" if answer.objective is None else f"{answer.objective:.9g}"
            line = f"{run.instance:22} {run.solver:22} {answer.status:11} {answer.seconds:7.2f} s  {value}"
            print(line, run.fault or answer.message, file=sys.stderr, flush=True)
    return results


def exit_status(results: Results, ours: list[Run]) -> int:
    """1 if one of our runs failed or is wrong."""
    return int(any(results.why_wrong(run) or run.answer.status == "failed" for run in ours))
