"""Monitors check each arrival of a block."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from umbilical_host.hooks import Hook

__all__ = ["Monitor", "MonitorError"]


class MonitorError(Exception):
    """A monitor could not be made."""


class Monitor(Hook):
    """Monitor(strName, fMonitor)

    Once it is in a block's Monitors list, fMonitor(block) runs for each arrival, after the block's
    decoders. An exception disables it. It has bEnable, dwCnt, strName and Delete().
    """

    kind = "monitor"

    def __init__(self, strName: str, fMonitor: Callable[[Any], object]) -> None:
        if not callable(fMonitor):
            raise TypeError(f"a monitor takes a function, not {type(fMonitor).__name__}")
        if strName == "":
            raise MonitorError("a monitor needs a name")
        super().__init__(strName, fMonitor)
