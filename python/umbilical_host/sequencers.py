"""Sequencers: functions that run beside the decoders and wait for blocks."""

from __future__ import annotations

import builtins
import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from . import dialogs, dispatch, engine, faults, waiting
from .blocks import state_of
from .context import AbortError, context
from .hooks import ids

RUNNING, STOPPED, DELETED = 1, 2, 3
INFINITE = 0xFFFFFFFF

#: All that are not deleted.
sequencers: list[Sequencer] = []
threads: set[threading.Thread] = set()


class TimeoutError(builtins.TimeoutError):
    """Wait ran out of time."""


class Sequencer:
    """Sequencer(strName, fSequencer, Args=None, bStart=1)

    Runs fSequencer(sequencer, *Args) in a thread of its own.
    """

    RUNNING, STOPPED, DELETED, INFINITE = RUNNING, STOPPED, DELETED, INFINITE
    TimeoutError, AbortError = TimeoutError, AbortError

    def __init__(self, strName: str, fSequencer: Callable[..., object], Args: Any = None, bStart: object = 1) -> None:
        if not isinstance(strName, str) or not callable(fSequencer):
            raise TypeError("a sequencer takes a name and a function")
        self.strName = strName
        self._function = fSequencer
        self._arguments = _spread(fSequencer, Args)
        self._id = next(ids)
        self._owner = context.owner
        self._status = STOPPED
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None
        self._activity: str | None = None
        self._fault: str | None = None
        # A script that makes a new one for every run must not fill the list with dead ones.
        sequencers[:] = [old for old in sequencers if old.strName != strName or old._status == RUNNING] + [self]
        if bStart:
            self.Start()

    @property
    def wStatus(self) -> int:
        """RUNNING, STOPPED or DELETED."""
        return self._status

    def Start(self) -> None:
        """Runs the function from its beginning. Raises RuntimeError if it is running or was deleted."""
        self._require(STOPPED)
        if context.recovering:
            engine.notify("message", level="warning", source="Python", text=f"Sequencer {self.strName} stays stopped")
            return
        if self not in sequencers:
            sequencers.append(self)
        self._status, self._stop, self._fault = RUNNING, threading.Event(), None
        is_watching = threading.Event()
        arguments = (self._stop, self._thread, is_watching)
        self._thread = threading.Thread(target=self._run, args=arguments, name=self.strName, daemon=True)
        threads.add(self._thread)
        self._thread.start()
        is_watching.wait()

    def Stop(self) -> None:
        """Makes its Wait, Sleep or dialog raise AbortError. Raises RuntimeError if it is not running."""
        self._require(RUNNING)
        self._status = STOPPED
        self._stop.set()

    def Delete(self) -> None:
        """Stops it, for good."""
        self._status = DELETED
        self._stop.set()
        sequencers[:] = [other for other in sequencers if other is not self]

    def Wait(self, ctBlocks: Any, fCondition: Any = None, oArgs: Any = (), dwTimeout: float | None = INFINITE) -> None:
        """Waits until one of the blocks arrives and fCondition(*oArgs) is true.

        A reply that came between the last command and this call counts. Straight afterwards the blocks
        read as they were when the condition held. Raises TimeoutError after dwTimeout seconds.
        """
        given = ctBlocks if isinstance(ctBlocks, (tuple, list, set)) else [ctBlocks]
        awaited = list(dict.fromkeys(state for block in given if (state := state_of(block))))
        if not given or not all(map(state_of, given)):
            raise TypeError("Wait takes a block or a sequence of blocks")
        if fCondition is not None and not callable(fCondition):
            raise TypeError(f"Wait's condition is a function, not {type(fCondition).__name__}")
        if dispatch.running_hook():
            raise RuntimeError("a decoder or a monitor cannot wait, as no block arrives while it runs")
        arguments = oArgs if isinstance(oArgs, (tuple, list)) else () if oArgs is None else (oArgs,)
        timeout = dwTimeout if dwTimeout is not None and 0 <= dwTimeout < INFINITE else float("inf")
        names = " or ".join(state.name for state in awaited)
        with self._busy(f"waiting for {names}" + (f", up to {timeout:g} s" if timeout < INFINITE else "")):
            if not waiting.wait(awaited, lambda: fCondition is None or fCondition(*arguments), timeout):
                raise TimeoutError(f"no {names} met the condition within {timeout:g} s")

    def Sleep(self, dwTimeout: float) -> None:
        """Waits for this many seconds."""
        with self._busy(f"sleeping for {dwTimeout:g} s"):
            waiting.sleep(dwTimeout)

    def MessageBox(self, strText: str, cButtons: int = dialogs.MB_OK, cIcon: int = dialogs.MB_ICONEXCLAMATION) -> int:
        """Waits for an operator's answer and gives the button's ID. Cancel raises AbortError."""
        with self._busy("waiting for an operator"):
            button = dialogs.message(strText, self.strName, cButtons, cIcon, modal=False)
        if button == dialogs.IDCANCEL:
            raise AbortError("the dialog was cancelled")
        return button

    def InputDialog(self, strText: str) -> str:
        """Waits for an operator to enter a text. Cancel or no text raises AbortError."""
        with self._busy("waiting for an operator"):
            text = dialogs.text(strText, self.strName, modal=False)
        if not text:
            raise AbortError("the dialog was cancelled")
        return text

    InputBox = InputDialog

    def __repr__(self) -> str:
        return f"<sequencer {self.strName}>"

    def _require(self, status: int) -> None:
        if self._status != status:
            state = {RUNNING: "is running", STOPPED: "is not running", DELETED: "was deleted"}[self._status]
            raise RuntimeError(f"sequencer {self.strName} {state}")

    @contextmanager
    def _busy(self, activity: str) -> Iterator[None]:
        self._activity = activity
        try:
            yield
        finally:
            self._activity = None

    def _run(self, stop: threading.Event, earlier: threading.Thread | None, is_watching: threading.Event) -> None:
        context.sender, context.automatic, context.stop = f"Sequencer {self.strName}", True, stop
        try:
            with waiting.watching():
                is_watching.set()
                # A run that was stopped may still be cleaning up, and two at once would send everything twice.
                if earlier is not None:
                    earlier.join()
                if not stop.is_set() or earlier is None:
                    self._function(self, *self._arguments)
        except SystemExit as error:
            if error.code:
                self._fault = faults.report(f"Sequencer {self.strName} failed", error)["traceback"]
        except BaseException as error:
            if not (stop.is_set() and isinstance(error, (AbortError, KeyboardInterrupt))):
                self._fault = faults.report(f"Sequencer {self.strName} failed", error)["traceback"]
        finally:
            if self._stop is stop and self._status == RUNNING:
                self._status = STOPPED
            threads.discard(threading.current_thread())


def _spread(function: Callable[..., object], given: Any) -> tuple[object, ...]:
    """A tuple is spread over the function's parameters, unless the function has room for only one."""
    if given is None:
        return ()
    if not isinstance(given, tuple):
        return (given,)
    return (given,) if not _accepts(function, len(given)) and _accepts(function, 1) else given


def _accepts(function: Callable[..., object], amount: int) -> bool:
    try:
        inspect.signature(function).bind(*[None] * (1 + amount))
    except TypeError:
        return False
    except ValueError:
        return True
    return True
