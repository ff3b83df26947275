"""For each module, what Python 2 code expects of it and Python 3 lacks or does otherwise."""

from __future__ import annotations

import io
import itertools
import string
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from .strings import to_bytes, to_text, with_strings
from .values import divide

_STRING_FUNCTIONS = (
    "capitalize center count expandtabs find index ljust lower lstrip replace rfind rindex rjust rsplit rstrip split "
    "strip swapcase upper"
).split()
_TYPES = {
    "IntType": int, "LongType": int, "FloatType": float, "BooleanType": bool, "ComplexType": complex,
    "StringType": str, "UnicodeType": str, "StringTypes": (str,), "ListType": list, "TupleType": tuple,
    "DictType": dict, "DictionaryType": dict, "NoneType": type(None), "TypeType": type, "ClassType": type,
    "SliceType": slice, "ObjectType": object,
}  # fmt: skip


def _string(_module: Any) -> dict[str, Any]:
    return {
        **{name: getattr(str, name) for name in _STRING_FUNCTIONS},
        "join": lambda words, sep=" ": sep.join(words),
        "joinfields": lambda words, sep=" ": sep.join(words),
        "splitfields": str.split,
        "zfill": lambda value, width: str(value).zfill(width),
        "atoi": int,
        "atol": int,
        "atof": float,
        "maketrans": str.maketrans,
        "translate": str.translate,
        "letters": string.ascii_letters,
        "lowercase": string.ascii_lowercase,
        "uppercase": string.ascii_uppercase,
    }


def _textual(*names: str) -> Callable[[Any], dict[str, Any]]:
    return lambda module: {name: with_strings(getattr(module, name)) for name in names}


def _checksummed(*names: str) -> Callable[[Any], dict[str, Any]]:
    def members(module: Any) -> dict[str, Any]:
        def crc32(data: Any, start: int = 0) -> int:
            return (module.crc32(to_bytes(data), start & 0xFFFFFFFF) ^ 2**31) - 2**31

        return {**_textual(*names)(module), "crc32": crc32}

    return members


def _struct(module: Any) -> dict[str, Any]:
    class Struct(module.Struct):
        pack = with_strings(module.Struct.pack)
        unpack = with_strings(module.Struct.unpack)
        unpack_from = with_strings(module.Struct.unpack_from)

    return {**_textual("pack", "unpack", "unpack_from")(module), "Struct": Struct}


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


def _start_thread(function: Callable[..., object], arguments: Any = (), named: Any = None) -> int | None:
    thread = threading.Thread(target=function, args=arguments, kwargs=named, daemon=True)
    thread.start()
    return thread.ident


def _builtins(_module: Any) -> dict[str, Any]:
    from .environment import builtins_for_python2

    return {name: value for name, value in builtins_for_python2().items() if name[0] != "_"}


LOST_MEMBERS: dict[str, Callable[[Any], dict[str, Any]]] = {
    "string": _string,
    "struct": _struct,
    "array": _array,
    "pickle": _pickle,
    "__builtin__": _builtins,
    "exceptions": lambda _: {"StandardError": Exception},
    "binascii": _checksummed("hexlify", "unhexlify", "b2a_hex", "a2b_hex", "b2a_base64", "a2b_base64", "crc_hqx"),
    "zlib": _checksummed("compress", "decompress"),
    "base64": _textual("b64encode", "b64decode"),
    "socket": _textual("inet_ntoa"),
    "types": lambda _: _TYPES,
    "sys": lambda _: {"maxint": sys.maxsize, "exc_clear": lambda: None, "setdefaultencoding": lambda _: None},
    "time": lambda _: {"clock": time.perf_counter},
    "math": lambda math: {"floor": lambda x: float(math.floor(x)), "ceil": lambda x: float(math.ceil(x))},
    "operator": lambda _: {"div": divide},
    "itertools": lambda _: {"izip": zip, "imap": map, "ifilter": filter, "izip_longest": itertools.zip_longest},
    "thread": lambda _: {"start_new_thread": _start_thread, "start_new": _start_thread},
    "sets": lambda _: {"Set": set, "ImmutableSet": frozenset},
    "cStringIO": lambda _: {"StringIO": io.StringIO},
    "ConfigParser": lambda module: {"SafeConfigParser": module.ConfigParser},
}
