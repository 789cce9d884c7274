"""Reads free MPS with a name-based aux file, and no other dialect."""

import gzip
import math
from pathlib import Path

from .algebra import INF, Expr, Row
from .model import Cone, Model, Var


def read(path: Path) -> Model:
    stem = str(path).removesuffix(".gz").removesuffix(".mps")
    m = _read_mps(path)
    m.name = Path(stem).name
    section = ""
    for words in map(str.split, Path(stem + ".aux").read_text().splitlines()):
        if not words:
            continue
        if words[0].startswith("@"):
            section = words[0]
        elif section == "@VARSBEGIN":
            m.vars[words[0]].follower = True
            m.follower_objective.terms[(words[0],)] = float(words[1])
        elif section == "@CONSTRSBEGIN":
            m.rows[words[0]].follower = True
        elif section == "@OBJSENSE":
            m.follower_sense = -1 if words[0] == "MAX" else 1
        elif section == "@QUADBEGIN":
            m.follower_objective.add(words[:2], float(words[2]))
        elif section == "@CONESBEGIN":
            m.cones[words[0]].follower = True
        elif section == "@DUALSBEGIN":
            m.duals[words[0]] = words[1]
        elif section == "@NONLINEARBEGIN":
            m.nonlinear[words[0]] = " ".join(words[1:])
        elif section not in ("@NUMVARS", "@NUMCONSTRS", "@NAME", "@MPS"):
            raise ValueError(f"{stem}.aux: '{' '.join(words)}' is not in a section that is read here")
    return m


def _set_bound(var: Var, kind: str, value: float) -> None:
    value = math.copysign(INF, value) if abs(value) >= 1e20 else value
    var.integer |= kind in ("BV", "LI", "UI")
    var.lo = {"LO": value, "LI": value, "FX": value, "FR": -INF, "MI": -INF, "BV": 0.0}.get(kind, var.lo)
    var.hi = {"UP": value, "UI": value, "FX": value, "FR": INF, "PL": INF, "BV": 1.0}.get(kind, var.hi)


def _set_side(row: Row, value: float) -> None:
    row.lo, row.hi = row.lo + value, row.hi + value


def _set_range(row: Row, value: float) -> None:
    if row.lo == -INF or (row.lo == row.hi and value < 0):
        row.lo = row.hi - abs(value)
    else:
        row.hi = row.lo + abs(value)


def _read_mps(path: Path) -> Model:
    m = Model("")
    objective, header, integer = "", [""], False
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    for line in content.decode().splitlines():
        if not line.strip() or line[0] == "*":
            continue
        words = line.split()
        if not line[0].isspace():
            header = words
            if words[0] == "CSECTION":
                m.cones[words[1]] = Cone(words[3], [])
            continue
        section = header[0]
        if section == "OBJSENSE":
            m.sense = -1 if words[0].startswith("MAX") else 1
        elif section == "ROWS" and words[0] == "N":
            objective = words[1]
        elif section == "ROWS":
            m.rows[words[1]] = Row(Expr(), -INF if words[0] == "L" else 0.0, INF if words[0] == "G" else 0.0)
        elif section == "COLUMNS" and words[1] == "'MARKER'":
            integer = words[2] == "'INTORG'"
        elif section == "COLUMNS":
            m.vars.setdefault(words[0], Var(integer=integer))
            for name, value in zip(words[1::2], map(float, words[2::2]), strict=True):
                if value:
                    (m.objective if name == objective else m.rows[name].body).add(words[:1], value)
        elif section in ("RHS", "RANGES"):
            for name, value in zip(words[1::2], map(float, words[2::2]), strict=True):
                if name == objective:
                    m.objective.add([], -value)
                else:
                    (_set_side if section == "RHS" else _set_range)(m.rows[name], value)
        elif section == "BOUNDS":
            _set_bound(m.vars[words[2]], words[0], float(words[3]) if len(words) > 3 else 0.0)
        elif section == "QUADOBJ":
            m.objective.add(words[:2], float(words[2]) / (2 if words[0] == words[1] else 1))
        elif section == "QCMATRIX":
            m.rows[header[1]].body.add(words[:2], float(words[2]))
        elif section == "CSECTION":
            m.cones[header[1]].members.append(words[0])
        else:
            raise ValueError(f"{path}: section {section} is not read here")
    return m
