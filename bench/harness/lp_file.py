"""Writes a single-level model in CPLEX LP format. Column k is named vk."""

from collections.abc import Iterator

from .algebra import INF, Expr
from .kkt import Pair
from .model import Model


def lp_lines(m: Model, pairs: list[Pair]) -> Iterator[str]:
    index = {name: f"v{i}" for i, name in enumerate(m.vars)}

    def text(expr: Expr) -> str:
        linear = "".join(f"\n  {c:+.17g} {index[v]}" for (v,), c in expr.of_degree(1))
        products = "".join(f"\n  {c:+.17g} {index[a]} * {index[b]}" for (a, b), c in expr.of_degree(2))
        return (linear or " 0 v0") + (f" + [{products} ]" if products else "")

    # Some readers know a column only from the objective and the rows.
    used = {
        name for expr in (m.objective, *(row.body for row in m.rows.values())) for term in expr.terms for name in term
    }
    unused = "".join(f"\n  +0 {index[name]}" for name in m.vars if name not in used)
    yield f"{'Minimize' if m.sense > 0 else 'Maximize'}\n obj:{text(m.objective)}{unused}\nSubject To"
    for i, row in enumerate(m.rows.values()):
        sides = [("=", row.lo)] if row.lo == row.hi else [(">=", row.lo), ("<=", row.hi)]
        for k, (sign, bound) in enumerate(sides):
            if abs(bound) < INF:
                yield f" c{i}_{k}:{text(row.body)} {sign} {bound:.17g}"
    yield "Bounds"
    yield from (f" {v.lo:+.17g} <= {index[n]} <= {v.hi:+.17g}" for n, v in m.vars.items())
    if integers := [f" {index[n]}" for n, v in m.vars.items() if v.integer]:
        yield from ["Generals", *integers]
    if pairs:
        yield "SOS"
        yield from (f" p{i}: S1:: {index[a]}:1 {index[b]}:2" for i, (a, b) in enumerate(pairs))
    yield "End"
