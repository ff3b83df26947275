"""Reads and compiles users' scripts, in either Python."""

from __future__ import annotations

import ast
import codecs
import linecache
import os
import re
import warnings
from types import CodeType
from typing import NamedTuple

from .py2 import dialect

LARGEST_SCRIPT = 16 * 2**20
_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


class Settings:
    #: Gives Python 2's meaning also to what both versions can parse.
    always_python2 = False
    root = os.getcwd()


class Compiled(NamedTuple):
    code: CodeType
    is_python2: bool


def read_script(path: str) -> str:
    with open(path, "rb") as file:
        data = file.read(LARGEST_SCRIPT + 1)
    if len(data) > LARGEST_SCRIPT:
        raise SyntaxError(f"a script has at most {LARGEST_SCRIPT // 2**20} MB", (path, 1, 1, None))
    text = re.sub(r"\r\r?\n|\r", "\n", _decode(data).rstrip("\x1a\0"))
    if "\0" in text:
        raise SyntaxError("this is a binary file, not text", (path, 1, 1, None))
    return re.sub("(?m)^\ufeff+", "", text)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    head = data[:1024]
    if head[1::2].count(0) > len(head) / 4 or head[0::2].count(0) > len(head) / 4:
        return data.decode("utf-16-le" if head[1::2].count(0) > head[0::2].count(0) else "utf-16-be", "replace")
    declared = re.match(rb"(?:.*\n)?[ \t]*#.*?coding[:=][ \t]*([-\w.]+)", data)
    # An editor that saves as UTF-8 leaves an old declaration in place, so the bytes have the first word.
    for encoding in ["utf-8", declared[1].decode() if declared else "cp1252", "cp1252"]:
        try:
            return data.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    return data.decode("latin-1")


def compile_text(text: str, name: str, mode: str = "exec", python2: bool = False) -> Compiled:
    # Tracebacks show the lines as they were loaded, in whatever encoding the file has.
    linecache.cache[name] = (len(text), None, text.splitlines(keepends=True), name)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            tree, is_python2 = dialect.parse(text, name, mode, python2 or Settings.always_python2)
            return Compiled(compile(ast.fix_missing_locations(tree), name, mode, dont_inherit=True), is_python2)
        except (RecursionError, MemoryError):
            raise SyntaxError("this is nested too deeply", (name, 1, 1, None)) from None


def compile_file(path: str) -> Compiled:
    return compile_text(read_script(path), path)


def find_path(path: str) -> str:
    """Finds a path as Windows would: either kind of slash, any letter case."""
    if os.path.exists(path):
        return path
    folder, name = os.path.split(path.replace("\\", "/"))
    if not name:
        return folder
    folder = folder and find_path(folder)
    others = os.listdir(folder or ".") if os.path.isdir(folder or ".") else []
    alike = (other for other in sorted(others) if other.lower() == name.lower())
    return os.path.join(folder, name if name in others else next(alike, name))
