"""Python 2's standard library: old module names, and what the modules that remain have lost."""

from __future__ import annotations

import builtins
import functools
import importlib
import importlib.util
import sys
from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import Any

from .lost_members import LOST_MEMBERS

_RENAMED = {
    "BaseHTTPServer": "http.server",
    "ConfigParser": "configparser",
    "Queue": "queue",
    "SimpleXMLRPCServer": "xmlrpc.server",
    "SocketServer": "socketserver",
    "StringIO": "io",
    "Tkinter": "tkinter",
    "UserDict": "collections",
    "UserList": "collections",
    "__builtin__": "builtins",
    "cPickle": "pickle",
    "cStringIO": "io",
    "commands": "subprocess",
    "copy_reg": "copyreg",
    "exceptions": "builtins",
    "httplib": "http.client",
    "md5": "hashlib",
    "sets": "collections",
    "sha": "hashlib",
    "thread": "_thread",
    "urlparse": "urllib.parse",
    "xmlrpclib": "xmlrpc.client",
}
_EXCEPTION_PARTS = ("exc_type", "exc_value", "exc_traceback")


class _OldModule(ModuleType):
    """Adds to a module without changing it for Python 3 code. What is assigned goes to the real one."""

    def __init__(self, name: str, original: ModuleType, members: dict[str, Any]) -> None:
        super().__init__(name, original.__doc__)
        public = getattr(original, "__all__", None) or [known for known in dir(original) if known[0] != "_"]
        vars(self).update(members, __wrapped__=original, __all__=[*public, *members])

    def __getattr__(self, name: str) -> Any:
        if self.__wrapped__ is sys and name in _EXCEPTION_PARTS:
            return sys.exc_info()[_EXCEPTION_PARTS.index(name)]
        return getattr(self.__wrapped__, name)

    def __setattr__(self, name: str, value: Any) -> None:
        vars(self).pop(name, None)
        setattr(self.__wrapped__, name, value)


def original_of(module: ModuleType) -> ModuleType:
    return module.__wrapped__ if isinstance(module, _OldModule) else module


@functools.cache
def _old_module(name: str, original: ModuleType) -> ModuleType:
    members = LOST_MEMBERS.get(name) or LOST_MEMBERS.get(original.__name__)
    return _OldModule(name, original, members(original)) if members else original


def import_module(
    name: str,
    globals: Mapping[str, Any] | None = None,
    locals: Mapping[str, Any] | None = None,
    fromlist: Sequence[str] | None = (),
    level: int = 0,
) -> ModuleType:
    package = (globals or {}).get("__package__")
    # Inside a package, a plain import found its sibling first.
    if level <= 0 and package and "absolute_import" not in (globals or {}):
        sibling = f"{package}.{name.partition('.')[0]}"
        level = int(sibling in sys.modules or importlib.util.find_spec(sibling) is not None)
    try:
        module = builtins.__import__(name, globals, locals, fromlist or (), max(level, 0))
    except ModuleNotFoundError as error:
        if error.name != name or name not in _RENAMED:
            raise
        return _old_module(name, importlib.import_module(_RENAMED[name]))
    return _old_module(module.__name__, module) if module.__name__ in LOST_MEMBERS else module
