"""What each thread is doing, and on whose behalf."""

from __future__ import annotations

import itertools
import threading
import time
from collections.abc import Callable

real_sleep = time.sleep
SLICE = 0.02


class AbortError(Exception):
    """The sequencer was stopped, or one of its dialogs was cancelled."""


class Context(threading.local):
    sender = "Python"
    #: The engine's number for the command text that this thread carries out.
    job: int | None = None
    confirmed = False
    asks_for_arguments = False
    automatic = False
    #: The scripts are being loaded again after a crash, and must not repeat what they did the first time.
    recovering = False
    #: The module whose top level is running.
    owner: str | None = None
    #: Differs for each load and each statement that an operator gives.
    generation = 0
    stop: threading.Event | None = None


context = Context()
generations = itertools.count(1)

#: Blocks wait in the engine until the scripts have set their hooks, or have begun to wait for something.
ready_for_blocks = threading.Event()


def check_stop() -> None:
    if context.stop is not None and context.stop.is_set():
        raise AbortError("the sequencer was stopped")


def note_pause() -> None:
    if threading.current_thread() is threading.main_thread():
        ready_for_blocks.set()


def block_until(is_done: Callable[[float], bool], timeout: float = float("inf"), stoppable: bool = True) -> bool:
    """Waits in short slices, between which a stop or an interrupt can reach the thread."""
    deadline = time.monotonic() + timeout
    while True:
        if stoppable:
            check_stop()
        left = deadline - time.monotonic()
        if is_done(max(0.0, min(left, SLICE))):
            return True
        if left <= SLICE:
            return False
