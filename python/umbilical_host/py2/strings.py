"""Python 2 kept bytes in strings. Here such a string has one character for each byte."""

from __future__ import annotations

import codecs
import io
from collections.abc import Callable
from typing import Any

from ..arrays import text_bytes

_BINARY_CODECS = {"hex", "base64", "zlib", "zip", "bz2"}


def to_bytes(value: Any) -> Any:
    return text_bytes(value) if isinstance(value, str) else value


def to_text(value: Any) -> Any:
    if isinstance(value, bytes):
        return value.decode("latin-1")
    return type(value)(map(to_text, value)) if type(value) in (tuple, list) else value


def with_strings(function: Callable[..., Any]) -> Callable[..., Any]:
    """Lets a function of bytes take and give strings."""
    return lambda *arguments, **named: to_text(function(*map(to_bytes, arguments), **named))


def bytewise(name: str) -> Callable[..., Any]:
    """A string's method for which only ASCII has letters, digits and white space: 0x85 and 0xA0 are data."""

    def method(text: str, *arguments: Any, **named: Any) -> Any:
        if named or any(isinstance(part, str) and max(part, default="") > "\xff" for part in (text, *arguments)):
            return getattr(text, name)(*arguments, **named)
        return with_strings(getattr(bytes, name))(text, *arguments)

    return method


class ByteArray(bytearray):
    """A bytearray that mixes with strings."""

    def __init__(self, content: Any = b"", *encoding: str) -> None:
        super().__init__(content.encode(*encoding) if encoding else to_bytes(content))

    def __str__(self) -> str:
        return bytes(self).decode("latin-1")

    def __radd__(self, other: Any) -> ByteArray:
        return ByteArray(to_bytes(other) + bytes(self))

    def append(self, value: Any, /) -> None:
        super().append(ord(value) if isinstance(value, str) else value)


def _taking_strings(name: str) -> Callable[..., Any]:
    def method(*arguments: Any) -> Any:
        result = getattr(bytearray, name)(*map(to_bytes, arguments))
        return ByteArray(result) if type(result) is bytearray else result

    return method


for _name in (
    "__add__ __iadd__ __mul__ __eq__ __ne__ __contains__ __getitem__ __setitem__ "
    "count endswith extend find index replace rfind split startswith strip"
).split():
    setattr(ByteArray, _name, _taking_strings(_name))


class StringFile(io.StringIO):
    """StringIO, which could seek from any place."""

    def seek(self, offset: int, whence: int = 0, /) -> int:
        return super().seek(offset + (0, self.tell(), self.len)[whence])

    @property
    def len(self) -> int:
        return len(self.getvalue())


def encode(text: str, encoding: str = "ascii", errors: str = "strict") -> str:
    if encoding.lower().replace("-", "_") == "string_escape":
        return to_text(text.encode("unicode_escape")).replace("'", "\\'")
    if encoding.lower().removesuffix("_codec") in _BINARY_CODECS:
        return to_text(codecs.encode(to_bytes(text), encoding))
    return to_text(text.encode(encoding, errors))


def decode(text: str, encoding: str = "ascii", errors: str = "strict") -> str:
    encoding = encoding.replace("string_escape", "unicode_escape").replace("string-escape", "unicode_escape")
    try:
        return to_text(codecs.decode(to_bytes(text), encoding, errors))
    except UnicodeDecodeError:
        # A literal from the source is text already.
        if encoding.lower().replace("-", "") == "utf8":
            return text
        raise


def _keep_byte(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error("umbilical-latin-1", _keep_byte)


class File(io.TextIOWrapper):
    """`open` and `file`. Paths are found as on Windows."""

    def __init__(self, name: Any, mode: str = "r", buffering: int = -1) -> None:
        from ..sources import find_path

        raw_mode = "".join(letter for letter in mode if letter in "rwa+") or "r"
        raw: Any = open(find_path(name) if isinstance(name, str) else name, raw_mode + "b")  # noqa: SIM115
        self.mode = mode  # pyright: ignore[reportAttributeAccessIssue]
        self._is_unbuffered = buffering in (0, 1)
        if "b" in mode:
            super().__init__(raw, "latin-1", newline="\n")
        else:
            super().__init__(raw, "utf-8", "umbilical-latin-1")

    def write(self, text: Any, /) -> int:
        written = super().write(text if isinstance(text, str) else bytes(text).decode("latin-1"))
        if self._is_unbuffered:
            self.flush()
        return written

    def seek(self, offset: int, whence: int = 0, /) -> int:
        start = self.tell() if whence == 1 else super().seek(0, 2) if whence == 2 else 0
        return super().seek(start + offset)

    def xreadlines(self) -> File:
        return self
