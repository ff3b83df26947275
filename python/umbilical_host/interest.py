"""Tells the engine which blocks the scripts need every arrival of. Of the others the latest is enough."""

from __future__ import annotations

import threading

from . import engine
from .state import states

#: The input and output handles of the engine's own decoders.
engine_routes: set[tuple[int, int]] = set()
#: Whoever may call Wait, and so must miss no block.
watchers: set[object] = set()

_lock = threading.RLock()
_told: object = None


def update() -> None:
    global _told
    with _lock:
        hooked = {state.handle for state in states if state.hooks}
        feeding: set[int] = set()
        while more := {source for source, target in engine_routes if target in hooked | feeding} - feeding:
            feeding |= more
        for state in states:
            state.feeds_engine = state.handle in feeding
            state.is_followed = state.feeds_engine or state.handle in hooked
        wanted = "all" if watchers else sorted(hooked)
        if wanted != _told:
            _told = wanted
            engine.notify("interest", handles=wanted)


def add_watcher(watcher: object) -> None:
    watchers.add(watcher)
    update()


def remove_watcher(watcher: object) -> None:
    with _lock:
        watchers.discard(watcher)
        if not watchers:
            for state in states:
                state.journal.clear()
        update()
