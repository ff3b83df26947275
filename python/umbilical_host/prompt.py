"""Statements from the console, from command texts and from the ini file. They run in __main__."""

from __future__ import annotations

import codeop
import itertools
import keyword
import linecache
import re
import sys
import textwrap
from collections import deque
from types import CodeType
from typing import Any

from . import sources
from .commands import Command
from .context import context, generations

_numbers = itertools.count(1)
_remembered: deque[str] = deque()
_MOST_COMPLETIONS = 500


def main_namespace() -> dict[str, Any]:
    return vars(sys.modules["__main__"])


def _compile(text: str, label: str) -> CodeType:
    """As an expression where that is possible, so that it has a value."""
    name = f"<{label} {next(_numbers)}>"
    _remembered.append(name)
    if len(_remembered) > 1000:
        linecache.cache.pop(_remembered.popleft(), None)
    text = textwrap.dedent(text).strip("\n") + "\n"
    # To Python 3, Python 2's `print` and `print -1` are expressions.
    if not re.match(r"print\b", text):
        try:
            return sources.compile_text(text, name, "eval").code
        except SyntaxError:
            pass
    return sources.compile_text(text, name).code


def run_statement(text: str, label: str) -> object:
    code = _compile(text, label)
    context.generation = next(generations)
    return eval(code, main_namespace())


def run_command(text: str) -> None:
    result = run_statement(text, "command")
    if isinstance(result, Command):
        result()
    elif callable(result) and re.fullmatch(r"[\w.\s]+", text):
        # Doing nothing here would pass for a command that was sent.
        raise TypeError(f"{text.strip()} is a function; call it as {text.strip()}()")


def run_in_console(text: str) -> None:
    sys.displayhook(run_statement(text, "console"))


def needs_more(text: str) -> bool:
    """Whether an interactive prompt would ask for another line."""
    try:
        return codeop.compile_command(text, symbol="single") is None
    except (SyntaxError, ValueError, OverflowError):
        last = text.split("\n")[-1]
        return bool(last.strip()) and (last[0] in " \t" or last.rstrip().endswith((":", "\\")))


def completions(text: str) -> list[str]:
    """The names that can end the dotted name at the end of `text`. Nothing is called to find them."""
    dotted = re.search(r"[\w.]*$", text[-200:])
    *path, start = (dotted[0] if dotted else "").split(".")
    namespace = main_namespace()
    names = [*namespace, *dir(sys.modules["builtins"]), *keyword.kwlist]
    if path:
        try:
            found = namespace[path[0]]
            for name in path[1:]:
                found = getattr(found, name)
        except Exception:
            return []
        names = dir(found)
    fitting = {name for name in names if name.lower().startswith(start.lower()) and (start or name[0] != "_")}
    return sorted(fitting)[:_MOST_COMPLETIONS]
