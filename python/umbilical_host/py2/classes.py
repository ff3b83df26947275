"""Makes a class that was written for Python 2 work as it did."""

from __future__ import annotations

import contextlib
import operator
import sys
import threading
from collections.abc import Callable
from typing import Any

_SPECIAL_METHODS = {
    "__nonzero__": "__bool__",
    "next": "__next__",
    "__div__": "__truediv__",
    "__rdiv__": "__rtruediv__",
    "__idiv__": "__itruediv__",
    "__long__": "__int__",
}
#: Python 2's Thread left these names to its subclasses.
_THREADS_OWN = ("_stop", "_started", "_target", "_args", "_kwargs", "_name", "_handle")


def adapt_class(kind: Any) -> Any:
    if not isinstance(kind, type):
        return kind
    own = vars(kind)
    added: dict[str, Any] = {"_py2_adapted": True}
    added.update({new: own[old] for old, new in _SPECIAL_METHODS.items() if old in own and new not in own})
    if "__cmp__" in own:
        orderings = ("eq", "ne", "lt", "le", "gt", "ge")
        added.update({f"__{name}__": _by_cmp(name) for name in orderings if f"__{name}__" not in own})
    if own.get("__hash__", True) is None:
        added["__hash__"] = object.__hash__
    for verb in ("get", "set", "del"):
        if f"__{verb}slice__" in own:
            added[f"__{verb}item__"] = _by_slice(own[f"__{verb}slice__"], getattr(kind, f"__{verb}item__", None))
    if issubclass(kind, threading.Thread):
        is_first = not hasattr(kind, "_py2_adapted")
        added.update({name: _SharedName(name, own) for name in _THREADS_OWN if is_first or name in own})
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


def _by_slice(for_slices: Callable[..., Any], for_others: Any) -> Callable[..., Any]:
    def access(self: Any, key: Any, *value: Any) -> Any:
        if not isinstance(key, slice) or key.step is not None:
            return for_others(self, key, *value)
        bounds = (key.start or 0, sys.maxsize if key.stop is None else key.stop)
        return for_slices(self, *(end + len(self) if end < 0 else end for end in bounds), *value)

    return access


class _SharedName:
    """An attribute that has one value for the threading module, and another for the script."""

    def __init__(self, name: str, members: Any) -> None:
        self._name = name
        self._members = {name: members[name]} if name in members else {}

    def _key(self) -> str:
        return self._name if sys._getframe(2).f_globals is vars(threading) else f"_py2{self._name}"

    def __set__(self, thread: Any, value: Any) -> None:
        vars(thread)[self._key()] = value

    def __delete__(self, thread: Any) -> None:
        del vars(thread)[self._key()]

    def __get__(self, thread: Any, kind: Any = None) -> Any:
        key = self._key()
        if thread is not None and key in vars(thread):
            return vars(thread)[key]
        members = vars(threading.Thread) if key == self._name else self._members
        if self._name not in members:
            raise AttributeError(self._name)
        member: Any = members[self._name]
        return member.__get__(thread, kind) if hasattr(member, "__get__") else member
