"""Expressions and models as text: for people, and as the formulas that the library parses."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from ctypes import byref, c_double, c_int
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._handle import Handle
from ._library import FOLLOWER, LEADER, MINIMISE, OBJECTIVE_BODY, QUAD
from .errors import ModelError, UnsupportedError
from .expressions import Expression, Key, Operation

if TYPE_CHECKING:
    from .model import Model


@dataclass(frozen=True)
class Writer:
    name: Callable[[int], str]
    exact: bool = False

    def number(self, value: float) -> str:
        return repr(value).removesuffix(".0") if self.exact else f"{value + 0.0:.10g}"

    def sum(self, terms: dict[Key, float], constant: float) -> str:
        parts = [(value, self.factor(key)) for key, value in sorted(terms.items(), key=lambda term: _rank(term[0]))]
        text = ""
        for value, factor in [*parts, (constant, "")] if constant or not parts else parts:
            size = self.number(abs(value))
            text += " - " if value < 0 else " + "
            text += factor if factor and size == "1" else f"{size}{'*' if factor else ''}{factor}"
        return text[3:] if text[1] == "+" else "-" + text[3:]

    def factor(self, key: Key) -> str:
        if isinstance(key, int):
            return self.name(key)
        if isinstance(key, tuple):
            return f"{self.name(key[0])}^2" if key[0] == key[1] else f"{self.name(key[0])}*{self.name(key[1])}"
        if key.name == "norm" and self.exact:
            raise UnsupportedError("a norm can be scaled and added, but not multiplied or put inside a function")
        if key.name.isalpha():
            return f"{key.name}({', '.join(self.sum(item._terms(), item.constant) for item in key.operands)})"
        return key.name.join(map(self.operand, key.operands))

    def operand(self, item: Expression) -> str:
        terms = item._terms()
        text = self.sum(terms, item.constant)
        match list(terms.items()), item.constant:
            case ([], constant) if constant >= 0:
                return text
            case ([(key, 1)], 0) if isinstance(key, int) or (isinstance(key, Operation) and key.name.isalpha()):
                return text
        return f"({text})"


def _rank(key: Key) -> tuple[int, ...]:
    return (1, key) if isinstance(key, int) else (0, *key) if isinstance(key, tuple) else (2,)


def _readable(handle: Handle) -> Writer:
    return Writer(lambda column: handle.text("column_name", column))


def expression_text(expression: Expression) -> str:
    writer = _readable(expression.model._handle) if expression.model else Writer(str)
    return writer.sum(expression._terms(), expression.constant)


def formula_text(handle: Handle, terms: dict[Key, float]) -> str:
    def quoted(column: int) -> str:
        name = handle.text("column_name", column)
        if "}" in name:
            raise ModelError(f"the name '{name}' holds a brace, so it cannot stand in a nonlinear term")
        return f"{{{name}}}"

    return Writer(quoted, exact=True).sum(terms, 0.0)


def relation_text(body: str, lower: float, upper: float) -> str:
    low, high = map(Writer(str).number, (lower, upper))
    if lower == upper:
        return f"{body} == {high}"
    if lower == -math.inf:
        return f"{body} free" if upper == math.inf else f"{body} <= {high}"
    return f"{body} >= {low}" if upper == math.inf else f"{low} <= {body} <= {high}"


def _body_text(handle: Handle, body: int, constant: float = 0.0) -> str:
    terms: dict[Key, float] = {}
    products = [((i, j), value) for i, j, value in handle.entries("get_products", body, c_int, c_int, c_double)]
    for key, value in [*products, *handle.entries("get_terms", body, c_int, c_double)]:
        terms[key] = terms.get(key, 0.0) + value
    text, formula = _readable(handle).sum(terms, constant), handle.call_for_text("get_formula", body)
    return text if not formula else formula if text == "0" else f"{text} + {formula}".replace("+ -", "- ")


def row_text(handle: Handle, row: int) -> str:
    text = relation_text(_body_text(handle, row), handle.get("row_lower", row), handle.get("row_upper", row))
    value = c_int()
    if (switch := handle.get("row_indicator", row, byref(value))) >= 0:
        text += f" if {handle.text('column_name', switch)} == {value.value}"
    return f"{handle.text('row_name', row)}: {text}"


def _column_text(handle: Handle, column: int) -> str:
    bounds = handle.get("column_lower", column), handle.get("column_upper", column)
    text = relation_text(handle.text("column_name", column), *bounds)
    if (row := handle.get("column_price", column)) >= 0:
        text += f", the dual of {handle.text('row_name', row)}"
    return text + (", integer" if handle.get("column_integer", column) else "")


def _cone_text(handle: Handle, cone: int) -> str:
    names = [handle.text("column_name", column) for (column,) in handle.entries("get_cone_columns", cone, c_int)]
    if handle.get("cone_get_kind", cone) == QUAD:
        return f"{handle.text('cone_name', cone)}: norm({', '.join(names[1:])}) <= {names[0]}"
    return f"{handle.text('cone_name', cone)}: norm({', '.join(names[2:])})^2 <= 2*{names[0]}*{names[1]}"


def _set_text(handle: Handle, index: int) -> str:
    members = handle.entries("get_sos_columns", index, c_int, c_double)
    names = ", ".join(handle.text("column_name", column) for column, _ in members)
    return f"{handle.text('sos_name', index)}: sos{handle.get('sos_order', index)}({names})"


def _level_lines(handle: Handle, level: int) -> Iterator[str]:
    def own(kind: str) -> Iterator[int]:
        return (k for k in range(handle.get(f"{kind}_count")) if handle.get(f"{kind}_level", k) == level)

    sense = "minimize" if handle.get("objective_sense", level) == MINIMISE else "maximize"
    yield f"  {sense} {_body_text(handle, OBJECTIVE_BODY[level], handle.get('objective_constant', level))}"
    constraints = [*(row_text(handle, k) for k in own("row")), *(_cone_text(handle, k) for k in own("cone"))]
    if level == LEADER:
        constraints += [_set_text(handle, k) for k in range(handle.get("sos_count"))]
    for title, lines in (("subject to", constraints), ("over", [_column_text(handle, k) for k in own("column")])):
        if lines:
            yield from [f"  {title}", *(f"    {line}" for line in lines)]


def model_text(model: Model) -> str:
    handle = model._handle
    return "\n".join(["leader", *_level_lines(handle, LEADER), "follower", *_level_lines(handle, FOLLOWER)])
