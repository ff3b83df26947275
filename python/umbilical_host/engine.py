"""Calls to the engine, from any thread but the one that reads the pipe."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import Any

from . import wire
from .context import block_until, note_pause

#: Whatever gathers output registers here, so that the engine sees things in the order that they happened.
before_each_message: list[Callable[[], None]] = []

_ids = itertools.count(1)
_waiting: dict[int, SimpleQueue[dict[str, Any]]] = {}


def send(message: dict[str, object]) -> None:
    for flush in before_each_message:
        flush()
    wire.write_json(message)


def notify(method: str, /, **params: object) -> None:
    send({"method": method, "params": params})


def call(method: str, refusal: type[Exception] = RuntimeError, /, **params: object) -> Any:
    """Gives the engine's result, or raises `refusal` with its reason."""
    return _exchange(method, refusal, params, stoppable=False)


def ask(method: str, refusal: type[Exception] = RuntimeError, /, **params: object) -> Any:
    """Like `call`, for what waits for an operator. Stopping the sequencer withdraws the question."""
    note_pause()
    return _exchange(method, refusal, params, stoppable=True)


def deliver_reply(reply: dict[str, Any]) -> None:
    mailbox = _waiting.get(reply["reply"])
    if mailbox is not None:
        mailbox.put(reply)


def _exchange(method: str, refusal: type[Exception], params: dict[str, object], stoppable: bool) -> Any:
    number = next(_ids)
    mailbox = _waiting[number] = SimpleQueue()
    reply: dict[str, Any] = {}

    def has_reply(seconds: float) -> bool:
        try:
            reply.update(mailbox.get(timeout=seconds))
        except Empty:
            return False
        return True

    try:
        send({"id": number, "method": method, "params": params})
        block_until(has_reply, stoppable=stoppable)
    finally:
        del _waiting[number]
        if not reply:
            notify("withdraw", call=number)
    if "error" in reply:
        raise refusal(reply["error"])
    return reply.get("result")
