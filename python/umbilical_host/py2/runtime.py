"""What translated code calls, under the name `_py2_`."""

from __future__ import annotations

import contextlib
import operator
import sys
from collections.abc import Callable
from typing import Any

from .attributes import attribute
from .values import at_least, at_most, call_str, divide, greater, less, percent, str_

__all__ = ["at_least", "at_most", "attribute", "call_str", "divide", "greater", "less", "percent"]

_SPECIAL_METHODS = {
    "__nonzero__": ["__bool__"],
    "next": ["__next__"],
    "__div__": ["__truediv__"],
    "__rdiv__": ["__rtruediv__"],
}


def print_to(ends_line: bool, file: Any, *values: object) -> None:
    file = sys.stdout if file is None else file
    needs_space = getattr(file, "softspace", False)
    text = ""
    for value in values:
        piece = str_(value)
        text += " " + piece if needs_space else piece
        needs_space = not (isinstance(value, str) and piece[-1:] in ("\n", "\t", "\r"))
    file.write(text + "\n" if ends_line else text)
    with contextlib.suppress(AttributeError):
        file.softspace = needs_space and not ends_line


def exception(kind: Any, value: Any = None, traceback: Any = None) -> BaseException:
    if isinstance(kind, BaseException):
        error = kind
    elif isinstance(kind, type) and isinstance(value, kind):
        error = value
    elif isinstance(kind, type):
        error = kind(*value) if isinstance(value, tuple) else kind() if value is None else kind(value)
    else:
        error = Exception(kind, value)
    return error.with_traceback(traceback) if traceback else error


def evaluate(code: Any, mode: str, names: Any, local_names: Any) -> Any:
    """Runs in the scope of the caller's caller, unless given another."""
    from ..sources import compile_text
    from .environment import builtins_for_python2

    if names is None:
        frame = sys._getframe(2)
        names, local_names = frame.f_globals, frame.f_locals if local_names is None else local_names
    names.setdefault("__builtins__", builtins_for_python2())
    code = code.read() if hasattr(code, "read") else code
    if isinstance(code, str):
        code = compile_text(code.strip() if mode == "eval" else code, "<string>", mode, python2=True).code
    return eval(code, names, local_names)


def exec_statement(code: Any, names: Any = None, local_names: Any = None) -> None:
    if isinstance(code, tuple):
        code, names, local_names = (*code, None)[:3]
    evaluate(code, "exec", names, local_names)


def exec_in_module(statement: str) -> None:
    exec(statement, sys._getframe(1).f_globals)


def adapt_class(kind: Any) -> Any:
    if not isinstance(kind, type):
        return kind
    own = vars(kind)
    added: dict[str, Any] = {"_py2_adapted": True}
    for old, names in _SPECIAL_METHODS.items():
        added.update({name: own[old] for name in names if old in own and name not in own})
    if "__cmp__" in own:
        orderings = ("eq", "ne", "lt", "le", "gt", "ge")
        added.update({f"__{name}__": _by_cmp(name) for name in orderings if f"__{name}__" not in own})
    if own.get("__hash__", True) is None:
        added["__hash__"] = object.__hash__
    with contextlib.suppress(AttributeError, TypeError):
        for name, value in added.items():
            setattr(kind, name, value)
    return kind


def _by_cmp(name: str) -> Callable[[Any, Any], Any]:
    holds = getattr(operator, name)

    def compare(self: Any, other: Any) -> Any:
        order = self.__cmp__(other)
        return order if order is NotImplemented else holds(order, 0)

    return compare
