"""Rewrites a syntax tree so that it means in Python 3 what it meant in Python 2."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from typing import TypeVar

from .attributes import CHANGED_ATTRIBUTES
from .syntax import TUPLE_PARAMETER

Node = TypeVar("Node", bound=ast.AST)
_ORDERINGS = {ast.Lt: "less", ast.LtE: "at_most", ast.Gt: "greater", ast.GtE: "at_least"}
_SCOPES = (ast.FunctionDef, ast.ClassDef, ast.Lambda)


def rewrite(tree: Node) -> Node:
    futures = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.module == "__future__"]
    has_true_division = any(alias.name == "division" for node in futures for alias in node.names)
    ast.fix_missing_locations(_Rewriter(has_true_division, _raised_names(tree)).visit(tree))
    # Columns refer to the translation, so a traceback must not point at any.
    for node in ast.walk(tree):
        if "col_offset" in node._attributes:
            vars(node).update(col_offset=-1, end_col_offset=-1)
    return tree


def _raised_names(tree: ast.AST) -> set[str]:
    """The names of the classes that the text raises or catches."""
    names: set[str] = set()
    for node in ast.walk(tree):
        thrown = node.exc if isinstance(node, ast.Raise) else node.type if isinstance(node, ast.ExceptHandler) else None
        if isinstance(thrown, ast.Call):
            thrown = thrown.args[0] if ast.unparse(thrown.func).startswith("_py2_.") else thrown.func
        parts = thrown.elts if isinstance(thrown, ast.Tuple) else [thrown]
        names.update(part.id for part in parts if isinstance(part, ast.Name))
    return names


def _runtime(name: str) -> ast.expr:
    return ast.Attribute(ast.Name("_py2_", ast.Load()), name, ast.Load())


def _call(name: str, where: ast.AST, *arguments: ast.expr) -> ast.expr:
    return ast.copy_location(ast.Call(_runtime(name), list(arguments), []), where)


def _assign(target: ast.expr, value: ast.expr, where: ast.AST) -> ast.stmt:
    return ast.copy_location(ast.Assign([_as_target(target)], value), where)


def _as_target(node: ast.expr) -> ast.expr:
    copy = ast.parse(f"{ast.unparse(node)} = 0").body[0]
    for part in ast.walk(copy):
        vars(part).update(lineno=getattr(node, "lineno", 1), end_lineno=getattr(node, "lineno", 1))
    assert isinstance(copy, ast.Assign)
    return copy.targets[0]


def _load(name: str) -> ast.expr:
    return ast.Name(name, ast.Load())


def _tuple_parameters(parameters: ast.arguments) -> list[tuple[ast.expr, str]]:
    found = []
    for index, parameter in enumerate(parameters.args):
        if parameter.arg.startswith(TUPLE_PARAMETER):
            written = bytes.fromhex(parameter.arg[len(TUPLE_PARAMETER) :]).decode()
            parameter.arg = f"_tuple{index}"
            found.append((ast.copy_location(ast.parse(written, mode="eval").body, parameter), parameter.arg))
    return found


def _own_nodes(scope: ast.AST) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(scope):
        yield child
        if not isinstance(child, _SCOPES):
            yield from _own_nodes(child)


class _Rewriter(ast.NodeTransformer):
    def __init__(self, has_true_division: bool, raised: set[str]) -> None:
        self._raised = raised
        self._has_true_division = has_true_division
        self._function_depth = 0

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Div) and not self._has_true_division:
            return _call("divide", node, node.left, node.right)
        if isinstance(node.op, ast.Mod) and not isinstance(getattr(node.right, "value", None), int):
            return _call("percent", node, node.left, node.right)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt | list[ast.stmt]:
        self.generic_visit(node)
        if not isinstance(node.op, ast.Div) or self._has_true_division:
            return node
        target: ast.expr = node.target
        steps = []
        # The target's parts are evaluated once, as in the original.
        if isinstance(target, (ast.Attribute, ast.Subscript)):
            steps.append(_assign(_load("_py2_owner"), target.value, node))
            target.value = _load("_py2_owner")
        if isinstance(target, ast.Subscript) and not any(isinstance(part, ast.Slice) for part in ast.walk(target)):
            steps.append(_assign(_load("_py2_index"), target.slice, node))
            target.slice = _load("_py2_index")
        vars(target).update(ctx=ast.Load())
        return [*steps, _assign(target, _call("divide_in_place", node, target, node.value), node)]

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        self.generic_visit(node)
        ordering = _ORDERINGS.get(type(node.ops[0]))  # pyright: ignore[reportArgumentType]
        return _call(ordering, node, node.left, node.comparators[0]) if ordering and len(node.ops) == 1 else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        self.generic_visit(node)
        if node.attr in CHANGED_ATTRIBUTES and isinstance(node.ctx, ast.Load):
            return _call("attribute", node, node.value, ast.Constant(node.attr))
        return node

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id == "str" and len(node.args) == 1 and not node.keywords:
            return _call("call_str", node, node.func, node.args[0])
        name = node.func.id if isinstance(node.func, ast.Name) and not node.keywords else None
        if name == "long" or (name == "int" and len(node.args) == 2):
            return _call("call_int", node, node.func, *node.args)
        return node

    def visit_ExceptHandler(self, node: ast.ExceptHandler) -> ast.AST:
        self.generic_visit(node)
        if node.name == "_py2_error" and isinstance(node.type, ast.Call):
            node.type, target = node.type.args
            for part in ast.walk(node):
                if isinstance(part, ast.Subscript) and ast.unparse(part.value) == ast.unparse(target):
                    part.value = _call("indexable", part, part.value)
            is_unpacked = isinstance(target, (ast.Tuple, ast.List))
            error = ast.Attribute(_load(node.name), "args", ast.Load()) if is_unpacked else _load(node.name)
            node.body.insert(0, _assign(target, error, node))
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        # Python 2 only warned of a `global` that came after the name's first use.
        late = [own for own in _own_nodes(node) if isinstance(own, ast.Global)]
        names = list(dict.fromkeys(name for statement in late for name in statement.names))
        self._function_depth += 1
        self.generic_visit(node)
        self._function_depth -= 1
        opening = [_assign(target, _load(name), node) for target, name in _tuple_parameters(node.args)]
        if names:
            opening.insert(0, ast.copy_location(ast.Global(names), late[0]))
        start = int(ast.get_docstring(node) is not None)
        node.body[start:start] = opening
        return node

    def visit_Global(self, node: ast.Global) -> ast.stmt:
        return ast.copy_location(ast.Pass(), node)

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        self.generic_visit(node)
        for target, name in _tuple_parameters(node.args):
            source = ast.comprehension(_as_target(target), ast.List([_load(name)], ast.Load()), [], 0)
            node.body = ast.Subscript(ast.ListComp(node.body, [source]), ast.Constant(0), ast.Load())
        return node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.stmt:
        if node.names[0].name != "*" or not self._function_depth:
            return node
        return ast.copy_location(ast.Expr(_call("exec_in_module", node, ast.Constant(ast.unparse(node)))), node)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        self.generic_visit(node)
        # Any old-style class could be raised.
        if not node.bases and (node.name in self._raised or node.name.endswith(("Error", "Exception"))):
            node.bases.append(_runtime("OldException"))
        for statement in node.body:
            if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == "__metaclass__":
                node.keywords.append(ast.keyword("metaclass", statement.value))
        node.decorator_list.append(ast.copy_location(_runtime("adapt_class"), node))
        return node
