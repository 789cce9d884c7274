"""Greedily simplifies a case for as long as it keeps failing in the same way."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from harness.algebra import INF
from harness.model import Model

from .cases import Case

Value = TypeVar("Value")
ATTEMPTS = 400


def _without(items: dict[str, Value], name: str) -> dict[str, Value]:
    return {key: value for key, value in items.items() if key != name}


def _fewer_lines(m: Model) -> Iterator[Model]:
    in_cones = {name for cone in m.cones.values() for name in cone.members}
    for name, row in m.rows.items():
        if name not in m.duals.values() and not any(v in in_cones for term in row.body.terms for v in term):
            smaller = replace(m, rows=_without(m.rows, name), nonlinear=_without(m.nonlinear, name))
            yield replace(smaller, indicators=_without(m.indicators, name))
    for name in m.sets:
        yield replace(m, sets=_without(m.sets, name))
    for name in m.cones:
        yield replace(m, cones=_without(m.cones, name))
    for name in m.nonlinear:
        yield replace(m, nonlinear=_without(m.nonlinear, name))
    pinned = in_cones | set(re.findall(r"\w+", " ".join(m.nonlinear.values())))
    pinned |= {v for _, members in m.sets.values() for v in members} | {v for v, _ in m.indicators.values()}
    for name in [name for name in m.vars if name not in pinned and len(m.vars) > 1]:
        smaller = replace(m, vars=_without(m.vars, name), duals=_without(m.duals, name)).copy()
        for expr in smaller.expressions():
            expr.terms = {term: c for term, c in expr.terms.items() if name not in term}
        yield smaller


def _simpler_numbers(m: Model) -> Iterator[Model]:
    in_cones = {name for cone in m.cones.values() for name in cone.members}
    for k, expr in enumerate(m.expressions()):
        for term, coef in expr.terms.items():
            for simpler in (0.0, math.copysign(1, coef)):
                if simpler != coef and in_cones.isdisjoint(term):
                    changed = m.copy()
                    changed.expressions()[k].terms[term] = simpler
                    yield changed.copy()  # which drops a zero
    for name, row in m.rows.items():
        for side in ({"lo": -INF}, {"hi": INF}) if -INF < row.lo < row.hi < INF else ():
            yield replace(m, rows=m.rows | {name: replace(row, lo=side.get("lo", row.lo), hi=side.get("hi", row.hi))})


def _simpler(case: Case) -> Iterator[Case]:
    if case.options:
        yield replace(case, options={})
    if case.factors:
        yield replace(case, factors={})
    yield from (replace(case, options=_without(case.options, name)) for name in case.options)
    yield from (replace(case, factors=_without(case.factors, name)) for name in case.factors)
    yield from (replace(case, model=m) for m in _fewer_lines(case.model))
    yield from (replace(case, model=m) for m in _simpler_numbers(case.model))


def shrink(case: Case, still_fails: Callable[[Case], bool]) -> Case:
    """After a success it goes on from the same place in the list of changes, and stops after a round without one."""
    place, failures, candidates = 0, 0, list(_simpler(case))
    for _ in range(ATTEMPTS):
        if failures >= len(candidates):
            break
        place %= len(candidates)
        if still_fails(candidates[place]):
            case, failures = candidates[place], 0
            candidates = list(_simpler(case))
        else:
            place, failures = place + 1, failures + 1
    return case
