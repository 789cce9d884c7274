#!/usr/bin/env python3
"""Shows that reading is linear: the CPU time and peak memory of blb_read on large generated models.

A model has ten nonzeros in every row and every column, scattered, and the follower has half of each.
"""

import argparse
import ctypes
import gzip
import multiprocessing
import random
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from harness import ROOT, tables

PER_LINE = 10
STRIDE = 7919  # a prime, so that j -> STRIDE * j permutes the indices at any round size


def numbers() -> list[str]:
    stream = random.Random(0)
    return [f"{stream.uniform(1, 100):.6f}" for _ in range(1009)]


def entries(index: int, size: int, values: list[str]) -> list[tuple[int, str]]:
    """The other index and the value of each nonzero in one row or column."""
    step = size // PER_LINE
    return [((STRIDE * index + k * step) % size, values[(index + k) % len(values)]) for k in range(PER_LINE)]


def mps_text(size: int) -> Iterator[str]:
    values = numbers()
    yield "NAME large\nROWS\n N cost\n"
    yield from (f" L row{i}\n" for i in range(size))
    yield "COLUMNS\n"
    for j in range(size):
        yield f" x{j} cost -1\n" + "".join(f" x{j} row{i} {value}\n" for i, value in entries(j, size, values))
    yield "RHS\n"
    yield from (f" rhs row{i} 100\n" for i in range(size))
    yield "ENDATA\n"


def lp_text(size: int) -> Iterator[str]:
    values = numbers()
    yield "Minimize\n cost:"
    yield from (f" - x{j}\n" for j in range(size))
    yield "Subject To\n"
    for i in range(size):
        yield f" row{i}:" + "".join(f" + {value} x{j}" for j, value in entries(i, size, values)) + " <= 100\n"
    yield "End\n"


def aux_text(size: int) -> Iterator[str]:
    yield "@VARSBEGIN\n"
    yield from (f"x{j} 1\n" for j in range(size // 2, size))
    yield "@VARSEND\n@CONSTRSBEGIN\n"
    yield from (f"row{i}\n" for i in range(size // 2, size))
    yield "@CONSTRSEND\n"


def write_models(folder: Path, nonzeros: int) -> list[Path]:
    for suffix, text in ("mps", mps_text), ("lp", lp_text), ("aux", aux_text):
        with open(folder / f"large.{suffix}", "w") as file:
            file.writelines(text(nonzeros // PER_LINE))
    with open(folder / "large.mps", "rb") as plain, gzip.open(folder / "large.mps.gz", "wb", compresslevel=1) as packed:
        shutil.copyfileobj(plain, packed)
    return [folder / f"large.{suffix}" for suffix in ("mps", "mps.gz", "lp")]


def peak_megabytes() -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def measure(library_path: Path, model: Path) -> tuple[float, float]:
    """Runs in a fresh process, so that the peak is this reading's."""
    library = ctypes.CDLL(str(library_path.resolve()))
    library.blb_create.restype = ctypes.c_void_p
    solver = ctypes.c_void_p(library.blb_create())
    memory, start = peak_megabytes(), time.process_time()
    if library.blb_read(solver, bytes(model), None):
        raise RuntimeError(f"{model} was refused")
    return time.process_time() - start, peak_megabytes() - memory


def rows(library: Path, nonzeros: int) -> Iterator[list[object]]:
    with tempfile.TemporaryDirectory() as folder:
        for path in write_models(Path(folder), nonzeros):
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                seconds, megabytes = pool.apply(measure, (library, path))
            size, rate = path.stat().st_size / 2**20, 1e9 * seconds / nonzeros
            kind = "".join(path.suffixes)
            yield [f"{nonzeros:,}", kind, f"{size:.0f}", f"{seconds:.2f}", f"{rate:.0f}", f"{megabytes:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nonzeros", type=int, nargs="*", default=[1_000_000, 10_000_000])
    parser.add_argument("--library", type=Path, default=ROOT / "build/libbilevelbnb.so")
    parser.add_argument("--out", type=Path, default=ROOT / "build/bench/reading", help="default: build/bench/reading")
    args = parser.parse_args()
    if not args.library.is_file():
        parser.error(f"{args.library} does not exist: build it, or give --library")
    header = ["Nonzeros", "Format", "File MB", "CPU seconds", "ns a nonzero", "Peak MB"]
    report = tables.markdown(header, [row for count in args.nonzeros for row in rows(args.library, count)])
    print(report)
    args.out.mkdir(parents=True, exist_ok=True)
    (args.out / "report.md").write_text(f"{report}\n")


if __name__ == "__main__":
    main()
