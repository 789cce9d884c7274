#!/usr/bin/env python3
"""Solves seeded random models under random options and scalings, and sets each answer against an independent oracle.

The first disagreements of each kind are shrunk and saved as MPS files, each with a note. Exits with 1 if there is one.
Without counts it runs a quick slice; --full runs 100,000 linear models and 5,000 of each other class.
"""

import argparse
import signal
import sys
import tempfile
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path

from harness import ROOT, tables

from differences.cases import random_case
from differences.judge import HARMLESS
from differences.models import CLASSES
from differences.subject import Subject
from differences.trial import References, Trial

QUICK = dict.fromkeys(CLASSES, 40) | {"linear": 1000, "integer": 100}
FULL = dict.fromkeys(CLASSES, 5000) | {"linear": 100_000}
Tally = dict[str, Counter[str]]


def class_and_count(word: str) -> tuple[str, int]:
    name, _, count = word.partition("=")
    if name not in CLASSES or not (count.isdigit() or not count):
        raise argparse.ArgumentTypeError(f"write CLASS or CLASS=COUNT, with a class of {', '.join(CLASSES)}")
    return name, int(count or QUICK[name])


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("counts", nargs="*", type=class_and_count, metavar="CLASS[=COUNT]", help=", ".join(CLASSES))
    parser.add_argument("--full", action="store_true")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--decades", type=int, default=6, help="scale by up to 10 to this power (default: 6)")
    parser.add_argument("--shrink", type=int, default=2, metavar="N", help="cases to save of each kind (default: 2)")
    parser.add_argument("--out", type=Path, default=ROOT / "build/bench/differential")
    return parser.parse_args()


def run_cases(args: argparse.Namespace, trial: Trial, tally: Tally) -> None:
    """The classes advance together, so that a run that is cut short has seen them all."""
    counts = dict(args.counts) or (FULL if args.full else QUICK)
    order = sorted((k / count, name, args.first_seed + k) for name, count in counts.items() for k in range(count))
    with (args.out / "disagreements.tsv").open("w", buffering=1) as log:
        for done, (_, name, seed) in enumerate(order, 1):
            case = random_case(name, seed, args.decades)
            verdict, _ = trial.run(case)
            tally.setdefault(name, Counter())[verdict.kind] += 1
            if verdict.kind not in HARMLESS:
                scaling = "scaled" if case.factors else "plain"
                print(name, seed, verdict.kind, scaling, case.flags(), verdict.detail, sep="\t", file=log)
                if tally[name][verdict.kind] <= args.shrink:
                    print(trial.save_shrunk(case, verdict.kind, args.out / f"{name}_{seed}"), flush=True)
            if done % 1000 == 0:
                print(f"{done} of {len(order)}", file=sys.stderr, flush=True)
                (args.out / "report.md").write_text(report(tally))


def disagreements(kinds: Counter[str]) -> dict[str, int]:
    return {kind: count for kind, count in kinds.most_common() if kind not in HARMLESS}


def report(tally: Tally) -> str:
    def row(name: str, kinds: Counter[str]) -> list[object]:
        listed = ", ".join(f"{count} {kind}" for kind, count in disagreements(kinds).items())
        return [name, kinds.total(), *(kinds[kind] for kind in HARMLESS), listed or 0]

    header = ["Class", "Models", *map(str.capitalize, HARMLESS), "Disagreements"]
    return tables.markdown(header, (row(*item) for item in tally.items())) + "\n"


def main() -> int:
    args = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # a run that is stopped still reports
    args.out.mkdir(parents=True, exist_ok=True)
    references, tally = References(args.out / "references.json"), Tally()
    with tempfile.TemporaryDirectory() as scratch, closing(Subject()) as subject, suppress(KeyboardInterrupt):
        run_cases(args, Trial(subject, references, Path(scratch)), tally)
    references.save()
    (args.out / "report.md").write_text(report(tally))
    print(report(tally), end="")
    return int(any(map(disagreements, tally.values())))


if __name__ == "__main__":
    sys.exit(main())
