"""For each module, what Python 2 code expects of it and Python 3 lacks or does otherwise."""

from __future__ import annotations

import collections.abc
import functools
import itertools
import string
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from .binary_modules import BINARY_MODULES
from .strings import StringFile, bytewise, to_bytes, to_text
from .values import divide, long_

_STRING_FUNCTIONS = (
    "capitalize center count expandtabs find index ljust lower lstrip replace rfind rindex rjust rsplit rstrip split "
    "strip swapcase upper"
).split()
_COLLECTION_KINDS = "Callable Iterable Iterator Mapping MutableMapping MutableSequence Sequence Set".split()
_TYPES = {
    "IntType": int, "LongType": int, "FloatType": float, "BooleanType": bool, "ComplexType": complex,
    "StringType": str, "UnicodeType": str, "StringTypes": (str,), "ListType": list, "TupleType": tuple,
    "DictType": dict, "DictionaryType": dict, "NoneType": type(None), "TypeType": type, "ClassType": type,
    "SliceType": slice, "ObjectType": object,
}  # fmt: skip


def _string(_module: Any) -> dict[str, Any]:
    return {
        **{name: getattr(str, name) for name in _STRING_FUNCTIONS},
        **{name: bytewise(name) for name in ("lower", "lstrip", "rsplit", "rstrip", "split", "strip", "upper")},
        "join": lambda words, sep=" ": sep.join(words),
        "joinfields": lambda words, sep=" ": sep.join(words),
        "splitfields": str.split,
        "zfill": lambda value, width: str(value).zfill(width),
        "atoi": long_,
        "atol": long_,
        "atof": float,
        "maketrans": str.maketrans,
        "translate": lambda text, table, deleted="": text.translate(dict.fromkeys(map(ord, deleted))).translate(table),
        "letters": string.ascii_letters,
        "lowercase": string.ascii_lowercase,
        "uppercase": string.ascii_uppercase,
    }


def _array(module: Any) -> dict[str, Any]:
    class Kind(type):
        def __instancecheck__(cls, value: object) -> bool:
            return isinstance(value, module.array)

        def __call__(cls, code: str, content: Any = ()) -> Any:
            return module.array(code, to_bytes(content))

    return {"array": Kind("array", (), {})}


def _pickle(module: Any) -> dict[str, Any]:
    return {
        "dumps": lambda value, protocol=0: to_text(module.dumps(value, protocol)),
        "loads": lambda text: module.loads(to_bytes(text), encoding="latin-1"),
        "dump": lambda value, file, protocol=0: module.dump(value, getattr(file, "buffer", file), protocol),
        "load": lambda file: module.load(getattr(file, "buffer", file), encoding="latin-1"),
    }


def _config_parser(module: Any) -> dict[str, Any]:
    def lenient(base: Any) -> type:
        start = functools.partialmethod(base.__init__, strict=False, inline_comment_prefixes=";")
        return type(base.__name__, (base,), {"__init__": start})

    parser = lenient(module.ConfigParser)
    return {"ConfigParser": parser, "SafeConfigParser": parser, "RawConfigParser": lenient(module.RawConfigParser)}


def _start_thread(function: Callable[..., object], arguments: Any = (), named: Any = None) -> int | None:
    thread = threading.Thread(target=function, args=arguments, kwargs=named, daemon=True)
    thread.start()
    return thread.ident


def _builtins(_module: Any) -> dict[str, Any]:
    from .environment import builtins_for_python2

    return {name: value for name, value in builtins_for_python2().items() if name[0] != "_"}


LOST_MEMBERS: dict[str, Callable[[Any], dict[str, Any]]] = {
    "string": _string,
    **BINARY_MODULES,
    "array": _array,
    "pickle": _pickle,
    "__builtin__": _builtins,
    "exceptions": lambda _: {"StandardError": Exception},
    "types": lambda _: _TYPES,
    "sys": lambda _: {"maxint": sys.maxsize, "exc_clear": lambda: None, "setdefaultencoding": lambda _: None},
    "time": lambda _: {"clock": time.perf_counter},
    "math": lambda math: {"floor": lambda x: float(math.floor(x)), "ceil": lambda x: float(math.ceil(x))},
    "operator": lambda _: {"div": divide},
    "itertools": lambda _: {"izip": zip, "imap": map, "ifilter": filter, "izip_longest": itertools.zip_longest},
    "thread": lambda _: {"start_new_thread": _start_thread, "start_new": _start_thread},
    "sets": lambda _: {"Set": set, "ImmutableSet": frozenset},
    "StringIO": lambda _: {"StringIO": StringFile},
    "cStringIO": lambda _: {"StringIO": StringFile},
    "ConfigParser": _config_parser,
    "collections": lambda _: {name: getattr(collections.abc, name) for name in _COLLECTION_KINDS},
    "UserDict": lambda module: {"IterableUserDict": module.UserDict, "DictMixin": collections.abc.MutableMapping},
}
