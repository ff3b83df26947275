"""The kinds of file that scripts have added to the File menu."""

from __future__ import annotations

from collections.abc import Callable

from . import engine

REG_FILENEW, REG_FILEOPEN, REG_FILEAPPEND, REG_FILESAVEAS = 1, 2, 4, 8
MODES = {"new": REG_FILENEW, "open": REG_FILEOPEN, "append": REG_FILEAPPEND, "saveAs": REG_FILESAVEAS}

_callbacks: dict[str, Callable[[str, int], object]] = {}


def register(
    callback: Callable[[str, int], object], label: str, pattern: str, flags: int, priority: int | None
) -> None:
    _callbacks[label] = callback
    extensions = ["." + part.strip().lstrip("*").lstrip(".").lower() for part in pattern.split(";")]
    modes = [name for name, flag in MODES.items() if flags & flag]
    engine.call("registerFileType", label=label, extensions=extensions, modes=modes, priority=priority)


def handle(label: str, file: str, mode: str) -> None:
    _callbacks[label](file, MODES[mode])
