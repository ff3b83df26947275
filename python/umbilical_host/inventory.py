"""What is running in the host, for the Explorer, and the controls that it offers."""

from __future__ import annotations

import inspect
import sys
import threading
import time

from . import dispatch, hooks, sequencers, tasks


def take() -> dict[str, object]:
    hook = dispatch.turn.hook
    return {
        "version": sys.version.split()[0],
        "hooks": [_hook_status(hook, inputs) for hook, inputs in hooks.installed().items() if hook._function],
        "sequencers": [_sequencer_status(sequencer) for sequencer in list(sequencers.sequencers)],
        "tasks": [
            {"id": str(thread), "label": label, "seconds": time.monotonic() - since, "at": tasks.position_of(thread)}
            for thread, (label, since) in list(tasks.running.items())
        ],
        "runningHook": hook and {"id": hook._id, "count": hook.dwCnt, "at": tasks.position_of(dispatch.turn.thread)},
    }


def _hook_status(hook: hooks.Hook, inputs: list[str]) -> dict[str, object]:
    return {
        "id": hook._id,
        "kind": hook.kind,
        "name": hook.strName,
        "doc": inspect.getdoc(hook._function) or "",
        "enabled": bool(hook.bEnable),
        "count": hook.dwCnt,
        "inputs": inputs,
        "outputs": [state.name for state in hook._outputs],
        "fault": None if hook.bEnable else hook._fault,
    }


def _sequencer_status(sequencer: sequencers.Sequencer) -> dict[str, object]:
    thread = sequencer._thread
    is_alive = thread is not None and thread.is_alive()
    return {
        "id": sequencer._id,
        "name": sequencer.strName,
        "doc": inspect.getdoc(sequencer._function) or "",
        "state": "running" if sequencer.wStatus == sequencers.RUNNING else "stopping" if is_alive else "stopped",
        "at": tasks.position_of(thread.ident) if thread and is_alive else None,
        "activity": sequencer._activity,
        "fault": sequencer._fault,
    }


def control_hook(id: int, action: str) -> None:
    hook = next((hook for hook in hooks.installed() if hook._id == id), None)
    if hook is None:
        raise LookupError("that decoder or monitor no longer exists")
    if action == "delete":
        hook.Delete()
    elif action == "reset":
        hook.dwCnt = 0
    else:
        hook.bEnable, hook._fault = action == "enable", None


def control_sequencer(id: int, action: str) -> None:
    sequencer = next((sequencer for sequencer in sequencers.sequencers if sequencer._id == id), None)
    if sequencer is None:
        raise LookupError("that sequencer no longer exists")
    if action != "interrupt":
        {"start": sequencer.Start, "stop": sequencer.Stop, "delete": sequencer.Delete}[action]()
        return
    if sequencer.wStatus == sequencers.RUNNING:
        sequencer.Stop()
    if sequencer._thread is not None and sequencer._thread.is_alive():
        tasks.interrupt(sequencer._thread.ident or 0)


def interrupt(target: str) -> None:
    """`target` is a task's id, "console" for the main thread, "hook" for the running hook, or "all"."""
    main = threading.main_thread().ident
    threads = {
        thread
        for thread in list(tasks.running)
        if target in ("all", str(thread)) or (target, thread) == ("console", main)
    }
    if target in ("all", "hook") and dispatch.turn.hook is not None:
        threads.add(dispatch.turn.thread)
    for thread in threads:
        tasks.interrupt(thread)
