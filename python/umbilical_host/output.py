"""Standard output and error, on their way to the console."""

from __future__ import annotations

import io
import sys
import threading
import time
from collections import deque
from itertools import groupby

from . import engine, wire
from .context import SLICE, real_sleep

_MOST_PENDING = 1000
_pending: deque[tuple[str, int | None, str]] = deque()
_lock = threading.RLock()
_last_flush = 0.0
#: Errors show even while the console is off.
is_on = True


def write(kind: str, text: str, color: int | None = None) -> None:
    if not is_on and kind != "error":
        return
    _pending.append((kind, color, text))
    # A lone line leaves at once, in case a crash follows; a flood leaves in large pieces.
    if len(_pending) > _MOST_PENDING or (text.endswith("\n") and time.monotonic() - _last_flush > SLICE):
        flush()


def flush() -> None:
    global _last_flush
    with _lock:
        if not _pending:
            return
        _last_flush = time.monotonic()
        pieces = [_pending.popleft() for _ in range(len(_pending))]
        for (kind, color), run in groupby(pieces, lambda piece: piece[:2]):
            text = "".join(piece[2] for piece in run)
            wire.write_json({"method": "output", "params": {"kind": kind, "text": text, "color": color}})


class _Bytes(io.RawIOBase):
    def __init__(self, kind: str) -> None:
        self._kind = kind

    def writable(self) -> bool:
        return True

    def write(self, data: bytes) -> int:  # pyright: ignore[reportIncompatibleMethodOverride]
        write(self._kind, bytes(data).decode(errors="replace"))
        return len(data)


class Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, kind: str, descriptor: int) -> None:
        self._kind = kind
        self._descriptor = descriptor
        self.buffer = _Bytes(kind)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def reconfigure(self, **_settings: object) -> None:
        """Scripts ask for UTF-8 or line buffering, both of which they have."""

    def flush(self) -> None:
        flush()

    def write(self, text: str, /) -> int:
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text).__name__}")
        write(self._kind, text)
        return len(text)


stdout = Stream("output", 1)
stderr = Stream("error", 2)


def capture() -> None:
    sys.stdout, sys.stderr = stdout, stderr
    engine.before_each_message.append(flush)
    threading.Thread(target=_flush_stragglers, daemon=True).start()


def _flush_stragglers() -> None:
    while True:
        real_sleep(2 * SLICE)
        flush()
