"""Holds the includes of src/ against the layer table of docs/architecture.md.

A folder may include its own headers, the public ones, those of the folders that its row names, and whatever those may
include. Only src/lp includes glpk.h.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROW = re.compile(r"^\| `src/(\w+)` \|.*\|([^|\n]*)\|$", re.MULTILINE)
INCLUDE = re.compile(r'\s*#\s*include\s*(?:"([^"]+)"|<([^>]+)>)')


def allowed_layers() -> dict[str, set[str]]:
    """Each folder with all that it may include. A cycle in the table raises an error."""
    table = (ROOT / "docs/architecture.md").read_text()
    named = {folder: re.findall(r"`(\w+)`", cell) for folder, cell in ROW.findall(table)}
    allowed: dict[str, set[str]] = {}
    for folder in TopologicalSorter(named).static_order():
        if folder not in named:
            sys.exit(f"docs/architecture.md: `{folder}` is named as a layer but has no row")
        allowed[folder] = {folder}.union(*(allowed[lower] for lower in named[folder]))
    return allowed


def faults(path: Path, allowed: dict[str, set[str]]) -> Iterator[str]:
    name = path.relative_to(ROOT)
    folder = name.parts[1]
    if folder not in allowed:
        yield f"{name}: src/{folder} has no row in docs/architecture.md"
        return
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if not (found := INCLUDE.match(line)):
            continue
        header = found[1] or found[2]
        layer = header.partition("/")[0]
        if header == "glpk.h" and folder != "lp":
            yield f"{name}:{number}: only src/lp includes glpk.h"
        elif (found[1] or layer in allowed) and layer not in allowed[folder]:
            yield f"{name}:{number}: src/{folder} may not include {header}"


def main() -> int:
    allowed = allowed_layers()
    paths = sorted(ROOT.glob("src/**/*.[ch]"))
    found = [fault for path in paths for fault in faults(path, allowed)]
    print(*found, f"{len(paths)} files in {len(allowed)} layers, {len(found)} faults", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
