"""Which instances a benchmark runs on."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import families
from .writer import write


@dataclass(frozen=True)
class Suite:
    sizes: Mapping[str, Sequence[tuple[int, ...]]]
    time_limit: float = 20
    gap: float = 1e-6
    tolerance: float = 2e-5  # how far, relatively, an answer may be from a checked point's value before it is wrong


LINEAR_SIZES: dict[str, list[tuple[int, ...]]] = {
    "dense": [(40,), (60,), (100,), (160,)],
    "fares": [(10,), (15,), (20,), (40,)],
    "forecast": [(1, 100), (2, 100), (5, 30), (5, 100), (1, 1000)],
    "knapsack": [(30, 2), (45, 3), (60, 3), (100, 3)],
    "maxflow": [(4, 3), (6, 6), (8, 8), (10, 12)],
    "random": [(20, 20), (30, 30), (40, 40), (50, 50)],
}

SUITES = {
    "linear": Suite({family: sizes[::2] for family, sizes in LINEAR_SIZES.items()}, time_limit=15),
    "linear-full": Suite(LINEAR_SIZES),
    "quadratic": Suite(
        {
            "bidding": [(6, 1), (6, 4), (12, 3), (24, 2), (12, 24)],
            "pricing": [(4, 3), (5, 4), (5, 6), (6, 10)],
            "tracking": [(3, 20), (5, 30), (8, 50), (2, 150)],
        }
    ),
    "svr": Suite(
        {"svr": [(n, k) for n in (10, 100, 1000) for k in (1, 2, 5)] + [(100, 10), (100, 20), (100, 50)]},
        gap=1e-4,
        tolerance=2e-4,
    ),
    "conic": Suite({"robust": [(5, 2), (6, 3), (8, 2), (10, 4), (12, 3), (20, 6)]}, gap=1e-4, tolerance=1e-3),
    "depots": Suite({"depots": [(10, 20, 3), (15, 25, 3), (20, 22, 4), (25, 18, 5), (30, 15, 6)]}),
    "tiny": Suite({"dense": [(8,)], "forecast": [(1, 5)], "knapsack": [(8, 1)], "maxflow": [(3, 2)]}, time_limit=5),
}


@dataclass(frozen=True)
class Instance:
    name: str
    path: Path
    known: float | None = None  # the objective of a point known to be feasible


def generate(suite: Suite, seeds: list[int], folder: Path) -> list[Instance]:
    models = (families.build(name, size, seed) for name in suite.sizes for size in suite.sizes[name] for seed in seeds)
    return [Instance(m.name, write(m, folder)) for m in models]


def from_folder(folder: Path) -> list[Instance]:
    """Every MPS file, with its objective from the folder's expected.tsv if there is one."""
    known = {}
    if (table := folder / "expected.tsv").exists():
        rows = csv.DictReader(table.read_text().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
        known = {row["name"]: float(row["objective"]) for row in rows if row["objective"]}
    paths = sorted([*folder.glob("*.mps"), *folder.glob("*.mps.gz")])
    names = [path.name.removesuffix(".gz").removesuffix(".mps") for path in paths]
    return [Instance(name, path, known.get(name)) for name, path in zip(names, paths, strict=True)]
