"""The private pipe to the engine. src/scripting/frames.ts describes the frames."""

from __future__ import annotations

import json
import os
import struct
from collections.abc import Iterator
from typing import BinaryIO

PREAMBLE = b"\0umbilical host\0"
JSON, BLOCKS = 1, 2
HEAD = struct.Struct("<IB")
COUNT = struct.Struct("<I")
ENTRY = struct.Struct("<IIId")
REPLAYED, DERIVED, FROM_DATA_SOURCE, STATE_ONLY, FEEDS_ENGINE = 1, 2, 4, 8, 16

_input: BinaryIO
_output: BinaryIO


def open_pipe() -> None:
    """Takes standard input and output for the frames, so that nothing a script or a library prints can mix in."""
    global _input, _output
    try:
        spare_output = os.dup(3)
        os.close(3)
    except OSError:
        spare_output = os.dup(2)
    _input = os.fdopen(os.dup(0), "rb")
    _output = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(spare_output, 1)
    _write(PREAMBLE)


def frames() -> Iterator[tuple[int, bytes]]:
    while len(head := _input.read(HEAD.size)) == HEAD.size:
        length, kind = HEAD.unpack(head)
        yield kind, _input.read(length)


def write_json(message: dict[str, object]) -> None:
    body = json.dumps(message, default=str).encode()
    _write(HEAD.pack(len(body), JSON) + body)


def write_blocks(entries: list[bytes], payloads: list[bytes]) -> None:
    body = b"".join([COUNT.pack(len(entries)), *entries, *payloads])
    _write(HEAD.pack(len(body), BLOCKS) + body)


def _write(frame: bytes) -> None:
    # One call to a buffered writer is atomic, towards other threads and towards an interrupt.
    try:
        _output.write(frame)
        _output.flush()
    except OSError:
        os._exit(0)
