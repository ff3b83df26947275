"""Runs decoders and monitors, depth first, so that results never depend on how blocks were batched."""

from __future__ import annotations

import base64
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import get_ident

from . import engine, faults, waiting, wire
from .accessors import MissingItemError
from .context import block_until, context
from .hooks import Hook
from .interest import watchers
from .state import BlockState, pins, states

DEEPEST_DECODING = 64
_LARGEST_OUTBOX = 2**20


class CommandError(RuntimeError):
    """A command did not go out, and will not be sent later."""

    __module__ = "GseosCmd"


class _Turn:
    """The one thread that runs hooks at a time, and the block that it is at."""

    __slots__ = ("derived", "flags", "hook", "thread", "time")

    def __init__(self) -> None:
        self.thread = 0
        self.hook: Hook | None = None
        self.time = 0.0
        self.flags = 0
        self.derived: list[tuple[BlockState, bytes, Hook | None]] = []


turn = _Turn()
#: The name under which scripts are the data source, while they are.
data_source: list[str] = []
own_data_sources: set[str] = set()
#: Clear while a module is being loaded again.
_hooks_are_whole = threading.Event()
_hooks_are_whole.set()
_LONGEST_RELOAD = 2
_lock = threading.RLock()
_entries: list[bytes] = []
_payloads: list[bytes] = []
_last_warning: dict[int, float] = {}


@contextmanager
def taking_turn() -> Iterator[None]:
    thread = get_ident()
    if turn.thread == thread:
        yield
        return
    block_until(lambda seconds: _lock.acquire(timeout=seconds), stoppable=False)
    pin = pins.pop(thread, None)
    try:
        turn.thread, turn.time, turn.flags = thread, 0.0, 0
        yield
    finally:
        flush()
        turn.thread, turn.hook = 0, None
        _lock.release()
        if pin is not None:
            pins[thread] = pin


@contextmanager
def holding_blocks(is_needed: bool) -> Iterator[None]:
    if not is_needed or not _hooks_are_whole.is_set():
        yield
        return
    with taking_turn():
        _hooks_are_whole.clear()
    try:
        yield
    finally:
        _hooks_are_whole.set()


def deliver_batch(frame: bytes) -> None:
    while True:
        is_overdue = not _hooks_are_whole.wait(_LONGEST_RELOAD)
        with taking_turn():
            if is_overdue or _hooks_are_whole.is_set():
                _hooks_are_whole.set()
                _deliver(frame, 0)
                return


def running_hook() -> Hook | None:
    """The hook that has called, if one has."""
    return turn.hook if turn.thread == get_ident() else None


def flush() -> None:
    if _entries and turn.thread == get_ident():
        wire.write_blocks(_entries, _payloads)
        _entries.clear()
        _payloads.clear()


engine.before_each_message.append(flush)


def _deliver(frame: bytes, depth: int) -> None:
    at = wire.COUNT.size + wire.COUNT.unpack_from(frame)[0] * wire.ENTRY.size
    for handle, length, flags, received in wire.ENTRY.iter_unpack(frame[wire.COUNT.size : at]):
        state = states[handle]
        data = state.data = frame[at : at + length]
        at += length
        state.was_received = True
        if flags & wire.STATE_ONLY:
            continue
        turn.time = received
        turn.flags = flags & wire.REPLAYED | wire.DERIVED
        if watchers:
            waiting.note(state, data, 0.0 if flags & wire.REPLAYED else received)
        if state.hooks:
            _run_hooks(state, data, depth)


def sender_for(state: BlockState) -> Callable[..., None]:
    draft, handle, size = state.draft, state.handle, state.size
    zeros = bytes(size)
    pack = wire.ENTRY.pack
    most_entries = max(1, _LARGEST_OUTBOX // max(1, size))

    def send(block: object, bCopyMode: object = False, bDataSource: object = False) -> None:
        """Makes a block arrive with what has been written to its items.

        The next block starts as zeros, or with bCopyMode as a copy of this one. With bDataSource the
        block arrives only while GseosBDM.EnableDataSource has made the scripts the data source.
        """
        if turn.thread != get_ident():
            _send_from_script(state, lambda: send(block, bCopyMode, bDataSource))
            return
        data = bytes(draft)
        if not bCopyMode:
            draft[:] = zeros
        if bDataSource and not data_source:
            return
        state.data = data
        state.was_received = True
        flags = turn.flags | wire.FROM_DATA_SOURCE if bDataSource else turn.flags
        _entries.append(pack(handle, size, flags | wire.FEEDS_ENGINE if state.feeds_engine else flags, turn.time))
        _payloads.append(data)
        if state.is_followed:
            turn.derived.append((state, data, turn.hook))
        elif watchers:
            waiting.note(state, data, 0.0 if flags & wire.REPLAYED else turn.time)
        if len(_entries) >= most_entries:
            flush()

    return send


def _send_from_script(state: BlockState, send: Callable[[], None]) -> None:
    """The hooks run in the sender's thread, so their results can be read as soon as send() returns."""
    if state.is_command:
        if context.recovering:
            state.draft[:] = bytes(state.size)
            return
        waiting.before_command()
    with taking_turn():
        derived = turn.derived = []
        send()
        turn.flags = wire.DERIVED
        _follow(derived, 0)
    pin = pins.get(get_ident())
    if pin is not None:
        pin.blocks.pop(state, None)


def _run_hooks(state: BlockState, data: bytes, depth: int) -> None:
    block = state.block
    derived = turn.derived = []
    for hook in state.hooks:
        if hook.bEnable:
            hook.dwCnt += 1
            state.data = data
            try:
                turn.hook = hook
                hook._function(block)
                turn.hook = None
            except BaseException as error:
                turn.hook = None
                _hook_failed(hook, error)
    if derived:
        _follow(derived, depth + 1)


def _follow(derived: list[tuple[BlockState, bytes, Hook | None]], depth: int) -> None:
    for state, data, maker in derived:
        if depth >= DEEPEST_DECODING:
            if maker is not None and maker.bEnable:
                _hook_failed(maker, RecursionError("its output leads back to its input"))
            continue
        state.data = data
        if watchers:
            waiting.note(state, data, 0.0 if turn.flags & wire.REPLAYED else turn.time)
        _run_hooks(state, data, depth)
        if state.feeds_engine:
            _deliver(base64.b64decode(engine.call("takeDerived")), depth + 1)


def _hook_failed(hook: Hook, error: BaseException) -> None:
    name = f"{hook.kind.capitalize()} {hook.strName}"
    # One short packet or a link that is down for a moment must not take away a safety monitor.
    if isinstance(error, (MissingItemError, CommandError)):
        if time.monotonic() - _last_warning.get(hook._id, float("-inf")) > 10:
            _last_warning[hook._id] = time.monotonic()
            faults.report(f"{name} did not finish a block, and stays enabled", error, fatal=False)
        return
    hook.bEnable = False
    hook._fault = faults.report(f"{name} is disabled", error)["traceback"]
