"""Python 2's built-in names."""

from __future__ import annotations

import builtins
import functools
import importlib
import itertools
import sys
from collections.abc import Callable
from typing import Any

from . import runtime
from .library import import_module, original_of
from .strings import ByteArray, File, decode
from .values import cmp, round_, sorted_, str_


class _Builtins(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        """For names that a script adds to the real module later."""
        return vars(builtins)[name]


def _map(function: Any, *sequences: Any) -> list[Any]:
    if len(sequences) == 1:
        return list(sequences[0] if function is None else map(function, sequences[0]))
    rows = itertools.zip_longest(*sequences)
    return list(rows if function is None else itertools.starmap(function, rows))


def _filter(function: Any, sequence: Any) -> Any:
    kept = filter(function, sequence)
    return "".join(kept) if isinstance(sequence, str) else tuple(kept) if isinstance(sequence, tuple) else list(kept)


def _execfile(path: str, names: Any = None, local_names: Any = None) -> None:
    from ..sources import compile_text, find_path, read_script

    found = find_path(path)
    runtime.evaluate(compile_text(read_script(found), found, python2=True).code, "exec", names, local_names)


def _extreme(choose: Any, index: int) -> Any:
    def extreme(*values: Any, **named: Any) -> Any:
        candidates = list(values[0]) if len(values) == 1 else values
        try:
            return choose(candidates, **named)
        except TypeError:
            return sorted_(candidates, **named)[index]

    return extreme


class _OldType(type):
    """Stands for one of Python 3's types, but makes its values in the old way."""

    make: Callable[..., Any]

    def __instancecheck__(cls, value: object) -> bool:
        return isinstance(value, cls.__bases__)

    def __eq__(cls, other: object) -> bool:
        return other is cls or other is cls.__bases__[0]

    def __hash__(cls) -> int:
        return hash(cls.__bases__[0])

    def __call__(cls, *arguments: Any, **named: Any) -> Any:
        return (
            cls.make(*arguments, **named) if type(cls.__bases__[0]) is type else super().__call__(*arguments, **named)
        )


def _old_type(name: str, base: type, make: Callable[..., Any]) -> type:
    return _OldType(name, (base,), {"make": staticmethod(make)})


def _unicode(value: Any = "", *encoding: str) -> str:
    return decode(value, *encoding) if encoding else str(value)


def _bytes(value: Any = "") -> str:
    """A list of numbers can only be meant as bytes: its text must not go out as a command."""
    return str_(bytes(value) if isinstance(value, (list, tuple)) else value)


def _buffer(data: Any, offset: int = 0, size: int | None = None) -> str:
    return (data if isinstance(data, str) else str_(bytes(data)))[offset:][:size]


_DROPPED: dict[str, Any] = {
    "_py2_": runtime,
    "long": int,
    "xrange": range,
    "unicode": _old_type("unicode", str, _unicode),
    "basestring": str,
    "unichr": chr,
    "StandardError": Exception,
    "reduce": functools.reduce,
    "intern": sys.intern,
    "cmp": cmp,
    "execfile": _execfile,
    "reload": lambda module: module if original_of(module) is not module else importlib.reload(module),
    "raw_input": lambda prompt="": builtins.input(prompt),
    "apply": lambda function, arguments=(), named=None: function(*arguments, **(named or {})),
}
_CHANGED: dict[str, Any] = {
    "__import__": import_module,
    "bytes": _old_type("bytes", str, _bytes),
    "bytearray": ByteArray,
    "buffer": _buffer,
    "oct": lambda value: oct(value).replace("0o0", "0").replace("0o", "0"),
    "file": File,
    "open": File,
    "range": lambda *bounds: list(range(*map(int, bounds))),
    "zip": lambda *sequences: list(zip(*sequences)),
    "map": _map,
    "filter": _filter,
    "round": round_,
    "sorted": sorted_,
    "min": _extreme(min, 0),
    "max": _extreme(max, -1),
    "eval": lambda code, names=None, local_names=None: runtime.evaluate(code, "eval", names, local_names),
    "input": lambda prompt="": runtime.evaluate(builtins.input(prompt), "eval", None, None),
}


@functools.cache
def builtins_for_python2() -> dict[str, Any]:
    return _Builtins({**vars(builtins), **_DROPPED, **_CHANGED})


def builtins_for_main(always_python2: bool) -> dict[str, Any]:
    """Statements of both versions share __main__, so it has the old names that take nothing from the new."""
    return builtins_for_python2() if always_python2 else _Builtins({**vars(builtins), **_DROPPED})
