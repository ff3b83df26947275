"""Runs a script to its end, for `umbilical exec` and `umbilical test`."""

from __future__ import annotations

import inspect
import os
import sys
import threading
from collections.abc import Callable
from functools import partial

from . import engine, faults, loading, output, prompt, sequencers, sources, waiting
from .context import block_until, context, ready_for_blocks, real_sleep
from .py2.environment import builtins_for_python2
from .tasks import task

#: A script that neither waits nor ends gets its blocks after this many seconds.
_HEAD_START = 0.5
#: The sequencers that were running before the script, and that it does not wait for.
_earlier: set[threading.Thread] = set()


def run_script(file: str, name: str, arguments: list[str], isTest: bool) -> int:
    """Gives the exit status."""
    namespace = prompt.main_namespace()
    before = dict(namespace)
    context.sender, context.owner, context.recovering = name, file, False
    sys.argv = [file, *arguments]
    namespace["__file__"] = file
    head_start = threading.Timer(_HEAD_START, ready_for_blocks.set)
    head_start.daemon = True
    head_start.start()
    _earlier.clear()
    _earlier.update(sequencers.threads)
    with loading.on_path(os.path.dirname(file)), waiting.watching():
        if not isTest:
            return _run_to_end(name, lambda: _execute(file))
        engine.notify("testEvent", event="case", name=name, isTopLevel=True)
        status = _run_to_end(name, lambda: _execute(file))
        for case in _cases(before) if status == 0 else []:
            engine.notify("testEvent", event="case", name=case.__name__, doc=inspect.getdoc(case) or "")
            waiting.move_mark()
            status |= _run_to_end(case.__name__, partial(_run_case, case))
    # The next script must not depend on this one.
    loading.take_down(file)
    namespace.clear()
    namespace.update(before)
    return status


def _execute(file: str) -> None:
    compiled = sources.compile_file(file)
    if compiled.is_python2:
        prompt.main_namespace()["__builtins__"] = builtins_for_python2()
    exec(compiled.code, prompt.main_namespace())


def _run_case(case: Callable[[], object]) -> None:
    if inspect.iscoroutinefunction(case) or inspect.isgeneratorfunction(case):
        raise TypeError("a test is a plain function; one with `async` or `yield` would pass without running")
    case()


def _cases(before: dict[str, object]) -> list[Callable[[], object]]:
    return [
        value
        for name, value in list(prompt.main_namespace().items())
        if name.startswith("test_") and inspect.isfunction(value) and before.get(name) is not value
    ]


def finish_sequencers() -> bool:
    """Waits for those that the script's commands have started since it ended. False if there were none."""
    had_any = bool(sequencers.threads - _earlier)
    _await_sequencers(_earlier)
    return had_any


def _run_to_end(label: str, work: Callable[[], object]) -> int:
    """Waits for the sequencers too. After a failure they are stopped."""
    try:
        with task(label):
            work()
            _await_sequencers(_earlier)
        return 0
    except SystemExit as error:
        status = _exit_status(error)
        if status:
            engine.notify("testEvent", event="exit", status=status)
    except BaseException as error:
        faults.report(f"{label} failed", error)
        status = 1
    stop_sequencers(_earlier)
    return status


def stop_sequencers(spared: set[threading.Thread]) -> None:
    for sequencer in list(sequencers.sequencers):
        if sequencer._thread not in spared and sequencer.wStatus == sequencers.RUNNING:
            sequencer.Stop()
    _await_sequencers(spared, timeout=1)


def _await_sequencers(earlier: set[threading.Thread], timeout: float = float("inf")) -> None:
    ready_for_blocks.set()
    block_until(lambda seconds: not sequencers.threads - earlier or bool(real_sleep(seconds)), timeout)


def _exit_status(error: SystemExit) -> int:
    if error.code is None or isinstance(error.code, int):
        return error.code or 0
    output.write("error", f"{error.code}\n")
    return 1
