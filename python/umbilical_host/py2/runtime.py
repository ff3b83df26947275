"""What translated code calls, under the name `_py2_`."""

from __future__ import annotations

import contextlib
import sys
from typing import Any

from .attributes import attribute
from .classes import adapt_class
from .values import at_least, at_most, call_int, call_str, divide, divide_in_place, greater, less, percent, str_

__all__ = [
    "adapt_class", "at_least", "at_most", "attribute", "call_int", "call_str", "divide", "divide_in_place", "greater",
    "less", "percent",
]  # fmt: skip


class OldException(Exception):
    """The base of an old-style class that is raised."""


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


def indexable(value: Any) -> Any:
    """An exception was a sequence of its arguments."""
    return value.args if isinstance(value, BaseException) and not hasattr(value, "__getitem__") else value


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
