"""Writes a model as free MPS with a name-based aux file."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from .algebra import INF
from .model import Model


def write(m: Model, folder: Path) -> Path:
    """Returns the path of the MPS file."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{m.name}.mps"
    path.write_text("\n".join([*_mps_lines(m), ""]))
    path.with_suffix(".aux").write_text("\n".join([*_aux_lines(m), ""]))
    return path


def _num(value: float) -> str:
    return repr(float(value) + 0.0).removesuffix(".0")


def _mps_lines(m: Model) -> Iterator[str]:
    yield f"NAME {m.name}"
    if m.sense < 0:
        yield "OBJSENSE\n    MAX"
    yield from _matrix_lines(m)
    yield from _side_lines(m)
    yield from _bound_lines(m)
    yield from _product_lines(m)
    for name, cone in m.cones.items():
        yield f"CSECTION {name} 0 {cone.kind}"
        yield from (f"    {v}" for v in cone.members)
    yield from _logic_lines(m)
    yield "ENDATA"


def _logic_lines(m: Model) -> Iterator[str]:
    if m.sets:
        yield "SOS"
    for name, (order, members) in m.sets.items():
        yield f" S{order} SOS {name} 1"
        yield from (f"    {v} {weight}" for weight, v in enumerate(members, 1))
    if m.indicators:
        yield "INDICATORS"
        yield from (f" IF {row} {column} {value}" for row, (column, value) in m.indicators.items())


def _matrix_lines(m: Model) -> Iterator[str]:
    yield "ROWS\n N obj"
    columns = defaultdict(list)
    for (v,), c in m.objective.of_degree(1):
        columns[v].append(("obj", c))
    for name, row in m.rows.items():
        yield f" {'E' if row.lo == row.hi else 'L' if row.hi < INF else 'G'} {name}"
        for (v,), c in row.body.of_degree(1):
            columns[v].append((name, c))
    yield "COLUMNS"
    integer = False
    for name, var in m.vars.items():
        if var.integer != integer:
            integer = var.integer
            yield f"    MARKER 'MARKER' '{'INTORG' if integer else 'INTEND'}'"
        for row_name, c in columns[name] or [("obj", 0)]:
            yield f"    {name} {row_name} {_num(c)}"
    if integer:
        yield "    MARKER 'MARKER' 'INTEND'"


def _side_lines(m: Model) -> Iterator[str]:
    yield "RHS"
    if () in m.objective.terms:
        yield f"    rhs obj {_num(-m.objective.terms[()])}"
    for name, row in m.rows.items():
        if rhs := (row.hi if row.hi < INF else row.lo):
            yield f"    rhs {name} {_num(rhs)}"
    if ranged := [(n, r) for n, r in m.rows.items() if -INF < r.lo < r.hi < INF]:
        yield "RANGES"
        yield from (f"    rng {n} {_num(r.hi - r.lo)}" for n, r in ranged)


def _bound_lines(m: Model) -> Iterator[str]:
    yield "BOUNDS"
    for name, var in m.vars.items():
        if (var.lo, var.hi) == (-INF, INF):
            yield f" FR bnd {name}"
            continue
        if var.lo:
            yield f" MI bnd {name}" if var.lo == -INF else f" LO bnd {name} {_num(var.lo)}"
        if var.hi < INF:
            yield f" UP bnd {name} {_num(var.hi)}"
        elif var.integer:
            yield f" PL bnd {name}"


def _product_lines(m: Model) -> Iterator[str]:
    if products := m.objective.of_degree(2):
        yield "QUADOBJ"
        yield from (f"    {a} {b} {_num(2 * c if a == b else c)}" for (a, b), c in products)
    for name, row in m.rows.items():
        if products := row.body.of_degree(2):
            yield f"QCMATRIX {name}"
            for (a, b), c in products:
                yield f"    {a} {b} {_num(c)}" if a == b else f"    {a} {b} {_num(c / 2)}\n    {b} {a} {_num(c / 2)}"


def _aux_lines(m: Model) -> Iterator[str]:
    names = m.follower_names()
    rows = [name for name, row in m.rows.items() if row.follower]
    yield f"@NUMVARS\n{len(names)}\n@NUMCONSTRS\n{len(rows)}\n@VARSBEGIN"
    yield from (f"{v} {_num(m.follower_objective.terms.get((v,), 0))}" for v in names)
    yield from ["@VARSEND", "@CONSTRSBEGIN", *rows, "@CONSTRSEND"]
    if m.follower_sense < 0:
        yield "@OBJSENSE\nMAX"
    sections = {
        "QUAD": [f"{a} {b} {_num(c)}" for (a, b), c in m.follower_objective.of_degree(2)],
        "CONES": [name for name, cone in m.cones.items() if cone.follower],
        "DUALS": [f"{column} {row}" for column, row in m.duals.items()],
        "NONLINEAR": [f"{row} {formula}" for row, formula in m.nonlinear.items()],
    }
    for title, lines in sections.items():
        if lines:
            yield from [f"@{title}BEGIN", *lines, f"@{title}END"]
    yield f"@NAME\n{m.name}\n@MPS\n{m.name}.mps"
