"""What the engine can ask of the host, and in which thread each request runs."""

from __future__ import annotations

import atexit
import base64
import gc
import io
import sys
import time
from collections.abc import Callable
from typing import Any

from . import (
    blocks,
    commands,
    dispatch,
    faults,
    file_types,
    formulas,
    interest,
    inventory,
    loading,
    output,
    prompt,
    scripts,
)
from .context import context, ready_for_blocks
from .tasks import task

Handler = Callable[..., object]


def _guarded(label: str, work: Callable[[], object], is_reported: bool = True) -> dict[str, object]:
    """Runs users' code. Its exception is a result, not a failure of the request."""
    try:
        with task(label):
            work()
    except SystemExit as error:
        return {"fault": faults.describe(error) if error.code else None}
    except BaseException as error:
        if is_reported:
            return {"fault": faults.report(f"{label} failed", error)}
        fault = faults.describe(error)
        output.write("error", fault["traceback"])
        return {"fault": fault}
    return {"fault": None}


def _as(sender: str, recovering: bool = False) -> None:
    context.sender, context.recovering = sender, recovering


def load(file: str, name: str, recovering: bool) -> object:
    _as(name, recovering)
    return _guarded(f"Loading {name}", lambda: loading.load_file(file))


def start_up(statement: str, place: str, recovering: bool) -> object:
    _as(place, recovering)
    return _guarded(place, lambda: prompt.run_statement(statement, "PyStartup"))


def _require_fresh(deadline: float) -> None:
    if time.time() * 1000 > deadline:
        raise TimeoutError("Python was busy for too long, so this was dropped")


def console(text: str, sender: str, deadline: float) -> object:
    _require_fresh(deadline)
    _as(f"{sender} (console)")
    return _guarded("Console", lambda: prompt.run_in_console(text), is_reported=False)


def command(text: str, job: int, sender: str, deadline: float) -> object:
    _require_fresh(deadline)
    _as(sender)
    context.job = job
    return _guarded(f"Command {text[:60]}", lambda: prompt.run_command(text), is_reported=False)


def file_chosen(label: str, file: str, mode: str, recovering: bool) -> object:
    _as(label, recovering)
    return _guarded(label, lambda: file_types.handle(label, file, mode))


def define_names(**parts: Any) -> None:
    """These wait for no block, so that a script finds them as soon as it has opened their file."""
    commands.define(parts["commands"])
    formulas.define(parts["formulas"], parts["textReferences"])


def define_blocks(**parts: Any) -> None:
    with dispatch.taking_turn():
        blocks.define(parts["blocks"])
        interest.engine_routes.update(map(tuple, parts["routes"]))
        interest.update()
        if "latest" in parts:
            dispatch.deliver_batch(base64.b64decode(parts["latest"]))


def evaluate(**request: Any) -> list[str]:
    # The function that a formula calls may be in a script that is still to be loaded.
    ready_for_blocks.wait(5)
    return formulas.evaluate(**request)


def started() -> None:
    ready_for_blocks.set()
    interest.remove_watcher("start-up")


def data_source_changed(name: str) -> None:
    dispatch.data_source[:] = [name] if name in dispatch.own_data_sources else []


def wind_down() -> None:
    """Lets sequencers and exit handlers clean up while the links are still there."""
    ready_for_blocks.set()
    scripts.stop_sequencers(set())
    atexit._run_exitfuncs()


def flush_files() -> None:
    for file in [found for found in gc.get_objects() if issubclass(type(found), (io.TextIOWrapper, io.BufferedWriter))]:
        try:
            file.flush()
        except (OSError, ValueError):
            continue
    sys.stdout.flush()


#: These never wait, so they are answered even while every script is stuck.
AT_ONCE: dict[str, Handler] = {
    "inventory": inventory.take,
    "interrupt": inventory.interrupt,
    "dataSourceChanged": data_source_changed,
}

#: One after the other, in the main thread, which some libraries insist on.
IN_MAIN_THREAD: dict[str, Handler] = {
    "load": load,
    "startUp": start_up,
    "started": started,
    "console": console,
    "runScript": scripts.run_script,
    "finishSequencers": scripts.finish_sequencers,
}
IN_OWN_THREAD: dict[str, Handler] = {
    "command": command,
    "evaluate": evaluate,
    "fileChosen": file_chosen,
    "complete": prompt.completions,
    "needsMore": prompt.needs_more,
    "controlHook": inventory.control_hook,
    "controlSequencer": inventory.control_sequencer,
    "windDown": wind_down,
    "flushFiles": flush_files,
}
