"""Decides which Python a text is written in."""

from __future__ import annotations

import ast
from typing import Any

from . import semantics, syntax

_OLD_NAMES = set("long xrange unicode basestring unichr reduce raw_input execfile apply cmp StandardError".split())
_OLD_METHODS = set("has_key iteritems iterkeys itervalues".split())
_OLD_MODULES = set("thread Queue StringIO cStringIO cPickle ConfigParser __builtin__ exceptions SocketServer".split())
_VERSION_TESTS = {"NameError", "ImportError", "version_info", "PY2", "PY3"}
_NEW_SYNTAX = (ast.JoinedStr, ast.AnnAssign, ast.NamedExpr, ast.YieldFrom, ast.MatMult)


def parse(text: str, name: str, mode: str, prefer_python2: bool) -> tuple[Any, bool]:
    """The tree, ready to compile, and whether it is Python 2. Raises the SyntaxError of the likelier version."""
    try:
        tree: Any = ast.parse(text, name, mode)
        compile(tree, name, mode, dont_inherit=True)
    except SyntaxError as error:
        return _parse_only_old(text, name, mode, error), True
    if (prefer_python2 or _uses_python2(tree)) and not _uses_python3(tree):
        try:
            return semantics.rewrite(ast.parse(syntax.translate(text), name, mode)), True
        except SyntaxError:
            pass
    return tree, False


def _parse_only_old(text: str, name: str, mode: str, new_error: SyntaxError) -> Any:
    try:
        tree = ast.parse(syntax.translate(text), name, mode)
    except SyntaxError as error:
        lines = text.split("\n")
        line = min(error.lineno or 1, len(lines))
        is_old_construct = isinstance(new_error, TabError) or "Missing parentheses" in new_error.msg
        if line > (new_error.lineno or 1) or is_old_construct:
            shown = lines[line - 1]
            raise SyntaxError(error.msg, (name, line, len(shown) - len(shown.lstrip()) + 1, shown)) from None
        raise new_error from None
    # One stray print statement must not give a Python 3 file integer division.
    if _uses_python3(tree):
        raise new_error from None
    return semantics.rewrite(tree)


def _uses_python3(tree: ast.AST) -> bool:
    return any(
        isinstance(node, _NEW_SYNTAX) or getattr(node, "annotation", None) or getattr(node, "returns", None)
        for node in ast.walk(tree)
    )


def _uses_python2(tree: ast.AST) -> bool:
    """Whether a text that both versions parse could only run in the old one."""
    used: set[str] = set()
    bound: set[str] = set()
    attributes: set[str] = set()
    modules: set[str] = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            (used if isinstance(node.ctx, ast.Load) else bound).add(node.id)
        elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            attributes.add(node.func.attr)
        elif isinstance(node, ast.Attribute) and node.attr in _VERSION_TESTS:
            used.add(node.attr)
        elif isinstance(node, ast.Import):
            modules.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            modules.add(node.module if node.module and not node.level else "")
        elif isinstance(node, ast.Expr) and _is_print_statement(node.value):
            return True
        bound.update(getattr(node, key) for key in ("name", "asname", "arg") if getattr(node, key, None))
    if used & _VERSION_TESTS:
        return False
    return bool((used & _OLD_NAMES | attributes & _OLD_METHODS) - bound or modules & _OLD_MODULES)


def _is_print_statement(node: ast.expr) -> bool:
    """`print`, `print >>file, x`, `print -1`, `print [1]` and `print ("%d") % 1` are expressions to Python 3."""
    if isinstance(node, ast.Call):
        return False
    while not isinstance(node, ast.Name):
        parts = [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]
        if not parts or isinstance(node, (ast.ListComp, ast.List, ast.IfExp, ast.BoolOp)):
            return False
        node = parts[0]
    return node.id == "print"
