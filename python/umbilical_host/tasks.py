"""The threads that run scripts, and how to interrupt them."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .faults import is_users

#: By thread: what it runs, and since when.
running: dict[int, tuple[str, float]] = {}


@contextmanager
def task(label: str) -> Iterator[None]:
    thread = threading.get_ident()
    outer = running.get(thread)
    running[thread] = (label, time.monotonic())
    try:
        yield
    finally:
        if outer is None:
            running.pop(thread, None)
        else:
            running[thread] = outer


def interrupt(thread: int) -> None:
    """Raises KeyboardInterrupt in a thread. One that is inside a C function gets it when that returns."""
    import ctypes

    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(KeyboardInterrupt))


def position_of(thread: int | None) -> dict[str, object] | None:
    """The line of a user's script that a thread is at."""
    frame = sys._current_frames().get(thread or 0)
    while frame is not None and not is_users(frame.f_code.co_filename):
        frame = frame.f_back
    return frame and {"file": frame.f_code.co_filename, "line": frame.f_lineno}
