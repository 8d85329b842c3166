"""Makes the unchanged core compute in float32 under CPython, as it does on a Pico.

The core's source is compiled so that every literal, operator and call has its result rounded, scalar or
array. Inside one numpy function the order of operations is still numpy's, not ulab's.
"""

import ast
import operator
import sys
from array import array
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, ModuleType
from typing import Any

import numpy as np

_OPERATORS: dict[type, str] = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.Pow: "pow",
    ast.Lt: "lt",
    ast.LtE: "le",
    ast.Gt: "gt",
    ast.GtE: "ge",
}
_NARROWER = {np.dtype(np.float64): np.float32, np.dtype(np.complex128): np.complex64}
_SCALARS = (float, np.floating)
_register = array("f", (0.0,))


def single(value: Any) -> Any:
    if isinstance(value, _SCALARS):
        _register[0] = value
        return _register[0]
    if isinstance(value, np.ndarray) and value.dtype in _NARROWER:
        return value.astype(_NARROWER[value.dtype])
    return value


class Arithmetic:
    def operate(self, name: str, left: Any, right: Any) -> Any:
        if type(left) is float or type(right) is float or name.endswith("truediv"):
            left = single(float(left)) if type(left) in (int, float) else left
            right = single(float(right)) if type(right) in (int, float) else right
        return single(getattr(operator, name)(left, right))

    def call(self, function: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
        return single(function(*arguments, **options))


class _Rounder(ast.NodeTransformer):
    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        return ast.Constant(single(node.value))

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        name = _OPERATORS.get(type(node.op))
        return _through("operate", [ast.Constant(name), node.left, node.right]) if name else node

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        self.generic_visit(node)
        name = _OPERATORS.get(type(node.ops[0])) if len(node.ops) == 1 else None
        return _through("operate", [ast.Constant(name), node.left, *node.comparators]) if name else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        if type(node.op) not in _OPERATORS:
            return node
        before = ast.parse(ast.unparse(node.target), mode="eval").body
        name = ast.Constant("i" + _OPERATORS[type(node.op)])
        return ast.Assign([node.target], _through("operate", [name, before, self.visit(node.value)]))

    def visit_Call(self, node: ast.Call) -> ast.expr:
        if ast.unparse(node) == "super()":
            return node
        self.generic_visit(node)
        return _through("call", [node.func, *node.args], node.keywords)


def _through(method: str, arguments: list[ast.expr], keywords: list[ast.keyword] | None = None) -> ast.expr:
    function = ast.Attribute(ast.Name("__float32__", ast.Load()), method, ast.Load())
    return ast.Call(function, arguments, keywords or [])


def install(arithmetic: Arithmetic) -> None:
    """Call it in a process of its own, before the core is imported."""
    assert "gazebox.core" not in sys.modules

    class Loader(SourceFileLoader):
        def get_code(self, fullname: str) -> CodeType:
            tree = _Rounder().visit(ast.parse(self.get_data(self.path)))
            code: CodeType = compile(ast.unparse(ast.fix_missing_locations(tree)), self.path, "exec")
            return code

        def exec_module(self, module: ModuleType) -> None:
            vars(module)["__float32__"] = arithmetic
            super().exec_module(module)

    class Finder:
        def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
            spec = PathFinder.find_spec(name, path) if name.startswith("gazebox.core") else None
            if spec and spec.origin:
                spec.loader = Loader(name, spec.origin)
            return spec

    sys.meta_path.insert(0, Finder())
