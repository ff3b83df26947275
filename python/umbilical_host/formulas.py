"""The project's formulas and text references, for scripts and for what the engine cannot evaluate itself."""

from __future__ import annotations

import builtins
import functools
import importlib
import numbers
import re
import sys
import time
from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

from . import blocks
from .formula_functions import FUNCTIONS
from .names import did_you_mean
from .tasks import task

Function = Callable[..., Any]
#: Modules that conditions and time bases may use without a script having imported them.
_ALWAYS_THERE = ("datetime", "struct")


def _strftime(pattern: str, moment: Any = None) -> str:
    """The formats of GSEOS's time bases give it a number of seconds."""
    return time.strftime(pattern, moment if isinstance(moment, tuple) else time.gmtime(moment))


_TIME = SimpleNamespace(**{**vars(time), "strftime": _strftime})


class _Fallback(dict[str, Any]):
    """A name that no formula has is looked for among the scripts' names, and then Python's."""

    def __missing__(self, name: str) -> Any:
        if name == "time":
            return _TIME
        for namespace in (FUNCTIONS, vars(sys.modules["__main__"]), vars(builtins)):
            if name in namespace:
                return namespace[name]
        if name in _ALWAYS_THERE:
            return importlib.import_module(name)
        # A function of a module in Load may be called by its bare name.
        for module in list(vars(sys.modules["__main__"]).values()):
            if type(getattr(module, "__loader__", None)).__name__ == "ProjectLoader" and name in vars(module):
                return vars(module)[name]
        raise KeyError(name)


_fallback = _Fallback(__import__=__import__)
#: The formulas by name. These raise, so that a failure inside one fails the formula that calls it.
namespace: dict[str, Any] = {"__builtins__": _fallback}
#: By name: rows of low, high, text, colour and background.
text_references: dict[str, list[list[Any]]] = {}


@functools.cache
def _function(python: str, parameters: tuple[str, ...], name: str = "") -> Function:
    # A formula named like a built-in function means that one when it uses its own name.
    own = f", *, {name}=_built_in" if name in FUNCTIONS and parameters else ""
    return eval(f"lambda {', '.join(parameters)}{own}: ({python})", namespace, {"_built_in": FUNCTIONS.get(name)})


class Conversion:
    """All the conversions of one name. Called with an item's name, it converts the item's latest value."""

    def __init__(self, name: str) -> None:
        self.__name__ = name
        self.by_item: dict[str, Function] = {}

    def __call__(self, item: str, raw: Any = None) -> Any:
        parts = re.fullmatch(r"(\w+)\.(\w+)(?:\[(\d+)\])?", item) if isinstance(item, str) else None
        convert = parts and (self.by_item.get(item) or self.by_item.get(item.partition("[")[0]))
        if not parts or not convert:
            hint = did_you_mean(item, self.by_item) if parts else '; give its name, as in "Block.Item"'
            raise CallerError(f"{item} has no conversion {self.__name__}{hint}")
        if raw is None:
            raw = getattr(blocks.by_name[parts[1]].Block, parts[2])
            raw = raw if parts[3] is None else raw[int(parts[3])]
        return tuple(map(convert, raw)) if hasattr(raw, "__iter__") else convert(raw)


class CallerError(KeyError, TypeError):
    """A wrong item or a wrong number of arguments, which is no failure of the formula."""

    def __str__(self) -> str:
        return self.args[0]


def define(formulas: list[dict[str, Any]], references: dict[str, list[list[Any]]]) -> None:
    defined: dict[str, Any] = {}
    for formula in formulas:
        name = formula["name"]
        function = _lazily(formula["python"], tuple(formula["parameters"]), name)
        if "item" not in formula:
            defined[name] = function
        elif isinstance(defined.setdefault(name, Conversion(name)), Conversion):
            defined[name].by_item[formula["item"]] = function
    namespace.update(defined)
    for name in namespace.keys() - defined.keys() - {"__builtins__"}:
        del namespace[name]
    text_references.clear()
    for name, rows in references.items():
        text_references[name] = [[_decoded(low), _decoded(high), *state] for low, high, *state in rows]


def _lazily(python: str, parameters: tuple[str, ...], name: str) -> Function:
    def formula(*operands: Any, **named: Any) -> Any:
        if len(operands) + len(named) != len(parameters):
            raise CallerError(f"{name} takes ({', '.join(parameters)})")
        return _function(python, parameters, name)(*operands, **named)

    formula.__name__, formula.__doc__ = name, f"{name}({', '.join(parameters)}) := {python}"
    return formula


def evaluate(python: str, parameters: Sequence[str], rows: list[list[str]]) -> list[str]:
    """src/scripting/python-formulas.ts describes the values."""
    results = []
    with task("Formula"):
        for row in rows:
            try:
                results.append(_encoded(_function(python, tuple(parameters))(*map(_decoded, row))))
            except Exception as error:
                results.append(f"e{type(error).__name__}: {error}")
    return results


def _decoded(text: str) -> Any:
    return {"i": int, "f": float, "s": str}[text[0]](text[1:])


def _encoded(value: Any) -> str:
    if isinstance(value, numbers.Integral) or type(value).__name__ in ("bool", "bool_"):
        return f"i{int(value)}"
    if isinstance(value, str):
        return f"s{value}"
    if isinstance(value, complex):
        raise ValueError("the result is not a real number")
    return f"f{float(value)!r}"
