"""The host's threads: one reads the pipe, one runs the hooks, and the main one loads scripts."""

from __future__ import annotations

import json
import os
import select
import signal
import sys
import threading
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import Any

from . import blocks, dispatch, engine, environment, faults, interest, requests, wire
from .context import ready_for_blocks

_LONGEST_START_UP = 10
Work = Callable[[], None]


def serve() -> None:
    _start_watchdog()
    wire.open_pipe()
    # Ctrl+C in the terminal is for the station, which then ends the host in good order.
    signal.signal(signal.SIGINT, lambda *_: None)
    frames = wire.frames()
    hello = json.loads(next(frames)[1])
    interest.watchers.add("start-up")
    environment.prepare(hello["params"].pop("root"), hello["params"].pop("alwaysPython2"))
    requests.define_blocks(**hello["params"])
    _answer(requests.define_names, hello)

    with_blocks: SimpleQueue[Work] = SimpleQueue()
    in_main: SimpleQueue[Work] = SimpleQueue()

    def read() -> None:
        for kind, body in frames:
            if kind == wire.BLOCKS:
                with_blocks.put(partial(_deliver, body))
            else:
                _route(json.loads(body), with_blocks, in_main)
        os._exit(0)

    threading.Thread(target=read, daemon=True).start()
    threading.Thread(target=_work_through, args=(with_blocks,), daemon=True).start()
    _work_through(in_main)


def _route(message: dict[str, Any], with_blocks: SimpleQueue[Work], in_main: SimpleQueue[Work]) -> None:
    method = message.get("method")
    if method is None:
        engine.deliver_reply(message)
    elif method in requests.AT_ONCE:
        _answer(requests.AT_ONCE[method], message, wire.write_json)
    elif method == "define":
        requests.define_names(**message["params"])
        blocks.add_new(message["params"]["blocks"])
        with_blocks.put(partial(_answer, requests.define_blocks, message))
    elif method in requests.IN_MAIN_THREAD:
        in_main.put(partial(_answer, requests.IN_MAIN_THREAD[method], message))
    else:
        threading.Thread(target=_answer, args=(requests.IN_OWN_THREAD[method], message), daemon=True).start()


def _answer(
    handler: requests.Handler, message: dict[str, Any], send: Callable[[dict[str, object]], None] = engine.send
) -> None:
    try:
        reply = {"result": handler(**message["params"])}
    except BaseException as error:
        reply = {"error": str(error) or type(error).__name__}
    send({"reply": message["id"], **reply})


def _deliver(frame: bytes) -> None:
    if not ready_for_blocks.wait(_LONGEST_START_UP):
        ready_for_blocks.set()
    try:
        dispatch.deliver_batch(frame)
    finally:
        engine.notify("delivered")


def _work_through(queue: SimpleQueue[Work]) -> None:
    while True:
        try:
            queue.get()()
        except BaseException as error:
            # An interrupt can arrive just after the script that it was meant for has ended.
            faults.report("The script host was disturbed", error, fatal=False)


def _start_watchdog() -> None:
    """Forks a process that ends the host and all that scripts have started, once the engine or the host is gone.

    The host cannot see to that itself: it may have crashed, or be held by a C function.
    """
    if sys.platform == "win32" or os.getpgrp() != os.getpid():
        return
    host_is_gone, _held_by_host = os.pipe()
    if os.fork():
        return
    try:
        for descriptor in (_held_by_host, 1, 2, 3):
            os.close(descriptor)
        hang_ups = select.poll()
        for descriptor in (0, host_is_gone):
            hang_ups.register(descriptor, select.POLLHUP)
        hang_ups.poll()
    finally:
        os.killpg(0, signal.SIGKILL)
