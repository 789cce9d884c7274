"""Evaluates the infix formulas of @NONLINEARBEGIN, over numbers or over another solver's expressions."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

Functions = Mapping[str, Callable[[Any], Any]]

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_REAL: Functions = {"abs": abs, **{name: getattr(math, name) for name in ("exp", "log", "sqrt", "sin", "cos")}}


def evaluate(formula: str, values: Mapping[str, Any], functions: Functions = _REAL) -> Any:
    def walk(node: ast.expr) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return values[name]
            case ast.BinOp(left, op, right):
                return _OPERATORS[type(op)](walk(left), walk(right))
            case ast.UnaryOp(op, operand):
                return _OPERATORS[type(op)](walk(operand))
            case ast.Call(ast.Name(name), [argument]):
                return functions[name](walk(argument))
        raise ValueError(f"cannot evaluate {formula}")

    return walk(ast.parse(formula.replace("^", "**"), mode="eval").body)
