"""Polynomials of degree two over named columns, and rows made of them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

INF = math.inf
Point = dict[str, float]
Term = tuple[str, ...]  # () is the constant, (a,) is linear, (a, b) is the product a*b


class Expr:
    """A polynomial of degree two at most."""

    __array_ufunc__ = None

    def __init__(self, terms: dict[Term, float] | None = None) -> None:
        self.terms = dict(terms or ())
        if not all(self.terms.values()):
            self.terms = {k: v for k, v in self.terms.items() if v}

    @staticmethod
    def of(value: Expr | float) -> Expr:
        return value if isinstance(value, Expr) else Expr({(): float(value)})

    @staticmethod
    def column(name: str) -> Expr:
        return Expr({(name,): 1.0})

    def __add__(self, other: Expr | float) -> Expr:
        return self._plus(1, other)

    def _plus(self, weight: float, other: Expr | float) -> Expr:
        out = dict(self.terms)
        for term, coef in other.terms.items() if isinstance(other, Expr) else [((), other)]:
            out[term] = out.get(term, 0.0) + weight * float(coef)
        return Expr(out)

    def __mul__(self, other: Expr | float) -> Expr:
        if not isinstance(other, Expr):
            return Expr({term: coef * float(other) for term, coef in self.terms.items()})
        out: dict[Term, float] = defaultdict(float)
        for a, u in self.terms.items():
            for b, v in other.terms.items():
                if len(a + b) > 2:
                    raise ValueError("degree above two")
                out[tuple(sorted(a + b))] += u * v
        return Expr(out)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Expr:
        return self * -1

    def __sub__(self, other: Expr | float) -> Expr:
        return self._plus(-1, other)

    def __rsub__(self, other: float) -> Expr:
        return -self + other

    def __truediv__(self, other: float) -> Expr:
        return self * (1 / other)

    def __pow__(self, power: int) -> Expr:
        if power != 2:
            raise ValueError("only squares")
        return self * self

    def _row(self, other: Expr | float, below: bool, above: bool) -> Row:
        terms = (self - other).terms
        rhs = -terms.pop((), 0.0)
        return Row(Expr(terms), rhs if below else -INF, rhs if above else INF)

    def __le__(self, other: Expr | float) -> Row:
        return self._row(other, False, True)

    def __ge__(self, other: Expr | float) -> Row:
        return self._row(other, True, False)

    def __eq__(self, other: Expr | float) -> Row:  # type: ignore[override]
        return self._row(other, True, True)

    def value(self, point: Point) -> float:
        return sum(c * math.prod(point[v] for v in t) for t, c in self.terms.items())

    def size(self, point: Point) -> float:
        """The largest single term at a point: the scale for a relative tolerance."""
        return max((abs(c * math.prod(point[v] for v in t)) for t, c in self.terms.items()), default=0)

    def add(self, names: Iterable[str], coef: float) -> None:
        term = tuple(sorted(names))
        self.terms[term] = self.terms.get(term, 0.0) + coef

    def of_degree(self, degree: int) -> list[tuple[Term, float]]:
        return [(t, c) for t, c in self.terms.items() if len(t) == degree]


def total(parts: Iterable[Expr | float]) -> Expr:
    """The sum of many expressions, in linear time."""
    out: dict[Term, float] = defaultdict(float)
    for part in parts:
        for term, coef in Expr.of(part).terms.items():
            out[term] += coef
    return Expr(out)


@dataclass(eq=False)
class Row:
    body: Expr
    lo: float
    hi: float
    follower: bool = False

    def __bool__(self) -> bool:
        raise TypeError("write a <= x <= b as two rows, or as Row(x, a, b)")
