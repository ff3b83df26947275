"""Waiting for blocks, without the race between a command and its reply.

While anything may wait, every block keeps a short journal of its arrivals. A wait starts from the
thread's mark in those journals, not from now, so a reply that came first is still seen.
"""

from __future__ import annotations

import itertools
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from queue import Empty, SimpleQueue

from . import interest
from .context import block_until, note_pause, ready_for_blocks, real_sleep
from .state import Arrival, BlockState, Pin, pins

_OLDEST_ARRIVAL = 2.0
_PINNED_FOR = 1.0
_LONG_SLEEP = 0.5
_MOST_UNSEEN = 50_000
_numbers = itertools.count(1)
_registration = threading.Lock()


class _Mark(threading.local):
    is_set = False
    number = 0
    #: The engine's time of the command; what it had received before cannot be the reply.
    sent = 0.0
    #: Only the first of several commands in a row moves the mark, so that none of their replies is lost.
    has_commanded = False
    #: What came during a sleep is no news any more, but for the latest of each block.
    woke = 0


_mark = _Mark()


def note(state: BlockState, data: bytes, received: float) -> None:
    arrival = Arrival(next(_numbers), state, data, received, time.monotonic())
    state.journal.append(arrival)
    for waiter in state.waiters:
        waiter.put(arrival)
        if waiter.qsize() > _MOST_UNSEEN:
            real_sleep(0.001)


@contextmanager
def watching() -> Iterator[None]:
    """Lets the thread wait for what arrives from now on."""
    if _mark.is_set:
        yield
        return
    token = object()
    interest.add_watcher(token)
    _mark.is_set = True
    move_mark()
    try:
        yield
    finally:
        _mark.is_set = False
        pins.pop(threading.get_ident(), None)
        interest.remove_watcher(token)


def move_mark(number: int | None = None) -> None:
    _mark.number, _mark.sent, _mark.has_commanded = number or next(_numbers), 0.0, False


def before_command() -> Callable[[float], None]:
    """Gives a function to call with the time at which the command left."""
    if _mark.has_commanded:
        return lambda _sent: None
    move_mark()
    _mark.has_commanded = True
    return lambda sent: setattr(_mark, "sent", sent)


def after_pause() -> None:
    pins.pop(threading.get_ident(), None)
    _mark.woke, _mark.has_commanded = next(_numbers), False


def sleep(seconds: float, is_deliberate: bool = True) -> None:
    """`time.sleep` is not deliberate: drivers call it between the commands of one exchange."""
    if seconds < 0:
        raise ValueError("sleep length must be non-negative")
    if is_deliberate or seconds >= 0.01:
        note_pause()
    block_until(lambda part: bool(real_sleep(part)), seconds, stoppable=is_deliberate)
    pins.pop(threading.get_ident(), None)
    if is_deliberate or seconds >= _LONG_SLEEP:
        after_pause()


def yield_to_blocks() -> None:
    note_pause()
    pins.pop(threading.get_ident(), None)
    real_sleep(0)


def wait(awaited: Sequence[BlockState], condition: Callable[[], object], timeout: float) -> bool:
    """Tests the condition on each arrival in turn, with the blocks as they were at that moment."""
    note_pause()
    inbox: SimpleQueue[Arrival] = SimpleQueue()
    with watching(), _subscribed(awaited, inbox):
        journal = sorted(arrival for state in awaited for arrival in list(state.journal))
        last_known = journal[-1].number if journal else 0
        backlog = deque(_unseen(journal))
        first = backlog[0].number if backlog else last_known + 1
        seen = {state: state.data for state in awaited}
        seen.update((arrival.state, arrival.data) for arrival in journal if arrival.number < first)
        thread, started = threading.get_ident(), time.monotonic()

        def is_met(seconds: float) -> bool:
            if time.monotonic() - started > min(1.0, timeout / 2):
                ready_for_blocks.set()
            for arrival in _next_arrivals(backlog, inbox, last_known, seconds):
                seen[arrival.state] = arrival.data
                pins[thread] = Pin(float("inf"), seen)
                if _is_after_command(arrival) and condition():
                    move_mark(arrival.number)
                    return True
            return False

        is_satisfied = False
        try:
            is_satisfied = block_until(is_met, timeout)
        finally:
            pins.pop(thread, None)
            if not is_satisfied:
                move_mark()
    if is_satisfied:
        pins[thread] = Pin(time.monotonic() + _PINNED_FOR, seen)
    return is_satisfied


@contextmanager
def _subscribed(awaited: Sequence[BlockState], inbox: SimpleQueue[Arrival]) -> Iterator[None]:
    with _registration:
        for state in awaited:
            state.waiters = (*state.waiters, inbox)
    try:
        yield
    finally:
        with _registration:
            for state in awaited:
                state.waiters = tuple(other for other in state.waiters if other is not inbox)


def _unseen(journal: list[Arrival]) -> list[Arrival]:
    oldest = time.monotonic() - _OLDEST_ARRIVAL
    fresh = [arrival for arrival in journal if arrival.number > _mark.number and arrival.noted > oldest]
    latest_asleep = {arrival.state: arrival for arrival in fresh if arrival.number < _mark.woke}
    return sorted([*latest_asleep.values(), *(arrival for arrival in fresh if arrival.number > _mark.woke)])


def _is_after_command(arrival: Arrival) -> bool:
    return not 0 < arrival.received < _mark.sent


def _next_arrivals(
    backlog: deque[Arrival], inbox: SimpleQueue[Arrival], last_known: int, seconds: float
) -> Iterator[Arrival]:
    """All that has come so far, or else the first to come within `seconds`."""
    had_backlog = bool(backlog)
    while backlog:
        yield backlog.popleft()
    try:
        for _ in range(inbox.qsize() or int(not had_backlog)):
            arrival = inbox.get(timeout=seconds)
            if arrival.number > last_known:
                yield arrival
    except Empty:
        return
