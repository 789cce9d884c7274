"""A case: a well-scaled model for the oracle, and the units and options under which the solver gets it."""

import functools
import math
import re
from dataclasses import dataclass
from random import Random

from harness.algebra import Expr, Row
from harness.model import Model

import bilevelbnb

from .models import CLASSES

Options = dict[str, str]
LEADER, FOLLOWER = "obj", "follower objective"


@dataclass(frozen=True)
class Case:
    """A row or objective is multiplied by its factor. A column is measured in units of its factor."""

    model: Model
    factors: dict[str, float]
    options: Options

    def factor(self, name: str) -> float:
        if name in self.model.duals:
            return self.factor(self.model.duals[name]) / self.factor(FOLLOWER)
        if any(name in cone.members for cone in self.model.cones.values()):
            name = "cones"
        return self.factors.get(name, 1.0)

    def scaled(self) -> Model:
        if not self.factors:
            return self.model
        m, unit = self.model.copy(), {name: self.factor(name) for name in self.model.vars}

        def convert(expr: Expr, factor: float) -> Expr:
            return Expr({term: _tidy(c * factor * math.prod(unit[v] for v in term)) for term, c in expr.terms.items()})

        for name, var in m.vars.items():
            var.lo, var.hi = _tidy(var.lo / unit[name]), _tidy(var.hi / unit[name])
        for name, row in m.rows.items():
            factor = self.factor(name)
            m.rows[name] = Row(convert(row.body, factor), _tidy(row.lo * factor), _tidy(row.hi * factor), row.follower)
        for name, formula in m.nonlinear.items():
            in_units = re.sub(r"\w+", lambda word: _in_units(word[0], unit.get(word[0], 1)), formula)
            m.nonlinear[name] = f"{self.factor(name)!r} * ({in_units})"
        m.objective = convert(m.objective, self.factor(LEADER))
        m.follower_objective = convert(m.follower_objective, self.factor(FOLLOWER))
        return m

    def flags(self) -> str:
        return " ".join(f"--{name.replace('_', '-')} {value}" for name, value in self.options.items())


def _tidy(value: float) -> float:
    """The decimal that a person would have typed."""
    return float(f"{value:.14g}")


def _in_units(word: str, unit: float) -> str:
    return word if unit == 1 else f"({unit!r} * {word})"


def _random_factors(rng: Random, m: Model, decades: int) -> dict[str, float]:
    """Rows and columns that are both scaled share the range, so that a linear coefficient moves within it."""
    rows = [name for chosen in (list(m.rows), [LEADER], [FOLLOWER]) if rng.random() < 0.5 for name in chosen]
    columns = [name for name, var in m.vars.items() if not var.integer] + ["cones"] if rng.random() < 0.4 else []
    reach = rng.choice([decades // 2, decades]) // (2 if rows and columns else 1)
    return {name: 10.0**power for name in rows + columns if (power := rng.randint(-reach, reach))}


@functools.cache
def _choices() -> dict[str, list[str]]:
    switches = {name: ["false"] for name, (default, _) in bilevelbnb.options().items() if default == "true"}
    return switches | {
        "branching": list(bilevelbnb.branching_rules()),
        "node_selection": list(bilevelbnb.node_selectors()),
        "seed": ["1", "2", "3"],
        "threads": ["2"],
        "mode": ["complement", "sos1", "indicator", "bigm", "product", "strong-duality"],
    }


def _random_options(rng: Random) -> Options:
    """Each option has its own stream, so that a new option leaves the others' choices alone."""
    share, stream, options = rng.choice([0, 0.1, 0.3, 0.5]), rng.getrandbits(32), {}
    for name, values in _choices().items() if share else ():
        own = Random(f"{stream} {name}")
        if own.random() < share * (0.4 if name in ("threads", "mode") else 1):
            options[name] = own.choice(values)
    return options


def random_case(kind: str, seed: int, decades: int) -> Case:
    m, rng = CLASSES[kind](Random(f"{kind} {seed}")), Random(seed)
    options = _random_options(rng)
    return Case(m, _random_factors(rng, m, decades) if rng.random() < 0.7 else {}, options)
