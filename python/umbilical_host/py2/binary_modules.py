"""The modules that work on bytes, which Python 2 code gives and takes as strings."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Iterator
from typing import Any

from .strings import to_bytes, to_text, with_strings

Members = Callable[[Any], dict[str, Any]]
_DIGESTS = ("md5", "sha1", "sha224", "sha256", "sha384", "sha512")


def textual(*names: str) -> Members:
    return lambda module: {name: with_strings(getattr(module, name)) for name in names}


class _Textual:
    """An object whose methods take and give strings."""

    def __init__(self, original: Any) -> None:
        self._original = original

    def __getattr__(self, name: str) -> Any:
        member = getattr(self._original, name)
        if name == "copy":
            return _making_textual(member)
        return with_strings(member) if callable(member) else to_text(member)


def _making_textual(make: Callable[..., Any]) -> Callable[..., _Textual]:
    return lambda *arguments: _Textual(make(*map(to_bytes, arguments)))


def _signed(checksum: Callable[[bytes, int], int], first: int) -> Callable[..., int]:
    return lambda data, start=first: (checksum(to_bytes(data), start & 0xFFFFFFFF) ^ 2**31) - 2**31


def _packable(layout: str, values: tuple[Any, ...]) -> list[Any]:
    """A float was cut to a whole number where the layout wanted one. round() and floor() give floats."""
    if not any(isinstance(value, float) for value in values):
        return list(map(to_bytes, values))
    codes = _codes(layout)
    return [
        int(value) if next(codes, "d") not in "efd?" and isinstance(value, float) else to_bytes(value)
        for value in values
    ]


def _codes(layout: str) -> Iterator[str]:
    for count, code in re.findall(r"(\d*)([a-zA-Z?])", layout):
        yield from "" if code == "x" else code if code in "sp" else code * int(count or 1)


def _struct(module: Any) -> dict[str, Any]:
    def pack(layout: str, *values: Any) -> str:
        return to_text(module.pack(layout, *_packable(layout, values)))

    def pack_into(layout: str, buffer: Any, offset: int, *values: Any) -> None:
        module.pack_into(layout, buffer, offset, *_packable(layout, values))

    class Struct(module.Struct):
        unpack = with_strings(module.Struct.unpack)
        unpack_from = with_strings(module.Struct.unpack_from)

        def pack(self, *values: Any) -> str:
            return pack(self.format, *values)

        def pack_into(self, *arguments: Any) -> None:
            pack_into(self.format, *arguments)

    return {**textual("unpack", "unpack_from")(module), "pack": pack, "pack_into": pack_into, "Struct": Struct}


def _digest(name: str, old_name: str) -> Members:
    return lambda _: dict.fromkeys(("new", old_name), _making_textual(getattr(hashlib, name)))


BINARY_MODULES: dict[str, Members] = {
    "struct": _struct,
    "binascii": lambda module: {
        **textual("hexlify", "unhexlify", "b2a_hex", "a2b_hex", "b2a_base64", "a2b_base64", "crc_hqx")(module),
        "crc32": _signed(module.crc32, 0),
    },
    "zlib": lambda module: {
        **textual("compress", "decompress")(module),
        "crc32": _signed(module.crc32, 0),
        "adler32": _signed(module.adler32, 1),
        "compressobj": _making_textual(module.compressobj),
        "decompressobj": _making_textual(module.decompressobj),
    },
    "base64": lambda module: {
        **textual("b64encode", "b64decode", "b32encode", "b32decode", "b16encode", "b16decode")(module),
        "encodestring": with_strings(module.encodebytes),
        "decodestring": with_strings(module.decodebytes),
    },
    "hashlib": lambda module: {
        **{name: _making_textual(getattr(module, name)) for name in _DIGESTS},
        "new": lambda name, data="": _Textual(module.new(name, to_bytes(data))),
    },
    "md5": _digest("md5", "md5"),
    "sha": _digest("sha1", "sha"),
    "socket": textual("inet_ntoa"),
    "os": lambda module: {**textual("read", "write", "urandom")(module), "getcwdu": module.getcwd},
    "subprocess": lambda module: {
        "check_output": lambda *arguments, **named: to_text(module.check_output(*arguments, **named))
    },
}
