"""The methods and attributes that Python 3 dropped or changed."""

from __future__ import annotations

import array
import io
import socket
import subprocess
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from . import strings
from .values import format_, sorted_

_RENAMED = {
    "next": "__next__",
    "func_name": "__name__",
    "func_doc": "__doc__",
    "func_code": "__code__",
    "func_defaults": "__defaults__",
    "func_globals": "__globals__",
    "im_func": "__func__",
    "im_self": "__self__",
    "isAlive": "is_alive",
    "viewkeys": "keys",
    "viewvalues": "values",
    "viewitems": "items",
    "readfp": "read_file",
}


def _sort(values: list[Any], *arguments: Any, **named: Any) -> None:
    values[:] = sorted_(values, *arguments, **named)


def _translate(text: str, table: Any, deleted: str = "") -> str:
    kept = text.translate(dict.fromkeys(map(ord, deleted)))
    return kept if table is None else kept.translate(table)


def _listed(name: str) -> Callable[[Any], list[Any]]:
    return lambda mapping: list(getattr(mapping, name)())


def _iterated(name: str) -> Callable[[Any], Any]:
    return lambda mapping: iter(getattr(mapping, name)())


def _binary(name: str) -> Callable[..., Any]:
    return lambda owner, *arguments, **named: strings.with_strings(getattr(owner, name))(*arguments, **named)


def _from_file(values: Any, file: Any, amount: int) -> None:
    data = strings.to_bytes(file.read(amount * values.itemsize))
    values.frombytes(data[: len(data) - len(data) % values.itemsize])
    if len(data) < amount * values.itemsize:
        raise EOFError("not enough items in file")


def _make_file(connection: socket.socket, mode: str = "r", buffering: int = -1) -> Any:
    return connection.makefile(mode.replace("b", ""), encoding="latin-1", newline="\n")  # pyright: ignore


def _communicate(process: Any, input: Any = None) -> Any:
    return strings.to_text(process.communicate(input if process.text_mode else strings.to_bytes(input)))


_BYTEWISE = "split rsplit splitlines strip lstrip rstrip upper lower isalpha isalnum isdigit isspace".split()
_VIEWS = ("keys", "values", "items")
_BINARY_STREAMS = (io.RawIOBase, io.BufferedIOBase)
_METHODS: dict[str, tuple[Any, Callable[..., Any]]] = {
    **{name: (Mapping, _listed(name)) for name in _VIEWS},
    **{f"iter{name}": (Mapping, _iterated(name)) for name in _VIEWS},
    "has_key": (Mapping, lambda mapping, key: key in mapping),
    "sort": (list, _sort),
    "encode": (str, strings.encode),
    "decode": (str, strings.decode),
    "translate": (str, _translate),
    "format": (str, format_),
    **{name: (str, strings.bytewise(name)) for name in _BYTEWISE},
    "communicate": (subprocess.Popen, _communicate),
    "makefile": (socket.socket, _make_file),
    "fromfile": (array.array, _from_file),
    "tostring": (array.array, _binary("tobytes")),
    "fromstring": (array.array, _binary("frombytes")),
    **{name: (socket.socket, _binary(name)) for name in ("send", "sendall", "sendto", "recv", "recvfrom")},
    **{name: (_BINARY_STREAMS, _binary(name)) for name in ("read", "readline", "readlines", "write")},
}


CHANGED_ATTRIBUTES = {*_RENAMED, *_METHODS, "message"}


def attribute(owner: Any, name: str) -> Any:
    kinds, method = _METHODS.get(name, ((), None))
    if method is not None and isinstance(owner, kinds) and not _is_overridden(owner, name):
        return partial(method, owner)
    try:
        return getattr(owner, name)
    except AttributeError:
        if name == "message" and isinstance(owner, BaseException):
            return owner.args[0] if len(owner.args) == 1 else ""
        if name in _RENAMED and hasattr(owner, _RENAMED[name]):
            return getattr(owner, _RENAMED[name])
        raise


def _is_overridden(owner: object, name: str) -> bool:
    """Whether a Python 2 class has its own version."""
    return any(name in vars(kind) and "_py2_adapted" in vars(kind) for kind in type(owner).__mro__)
