"""Sets up the interpreter as GSEOS scripts expect it."""

from __future__ import annotations

import builtins
import cmd
import importlib
import os
import sys
import threading
import time
from types import ModuleType

from . import dialogs, faults, loading, output, waiting
from .names import did_you_mean
from .py2.environment import builtins_for_main
from .sources import Settings

MODULES = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "modules")
_ALIASES = {"gseos": "Gseos", "sequencer": "Sequencer"}


def prepare(root: str, always_python2: bool) -> None:
    Settings.root, Settings.always_python2 = root, always_python2
    # The default of 5 ms would let a busy decoder delay every reply to a sequencer.
    sys.setswitchinterval(0.001)
    output.capture()
    time.sleep = lambda seconds: waiting.sleep(float(seconds), is_deliberate=False)
    builtins.input = _input
    threading.excepthook = _thread_failed

    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main)["__builtins__"] = builtins_for_main(always_python2)
    sys.path[0] = MODULES
    for name in sorted(file[:-3] for file in os.listdir(MODULES) if file.endswith(".py")):
        module = importlib.import_module(name)
        _suggest_names_in(module)
        if name != "umbilical":
            setattr(main, name, module)
    for alias, name in _ALIASES.items():
        sys.modules[alias] = sys.modules[name]
        setattr(main, alias, sys.modules[name])
    # The manual's `cmd` has to share its name with the standard library's.
    commands = sys.modules["GseosCmd"]
    vars(sys.modules["cmd"]).update({name: getattr(commands, name) for name in commands.__all__})
    cmd.__all__ = [*cmd.__all__, *commands.__all__]  # pyright: ignore[reportAttributeAccessIssue]
    vars(main).update(cmd=cmd, help=sys.modules["Gseos"].help)
    vars(main).update({name: value for name, value in vars(dialogs).items() if name.startswith(("MB_", "ID"))})
    loading.aliases.update(_ALIASES)
    loading.install()
    sys.path.append(root)


def _suggest_names_in(module: ModuleType) -> None:
    def missing(name: str) -> object:
        raise AttributeError(f"module {module.__name__} has no {name}{did_you_mean(name, dir(module))}")

    vars(module).setdefault("__getattr__", missing)


def _input(prompt: object = "") -> str:
    answer = dialogs.text(prompt, "Python", modal=False)
    if answer is None:
        raise EOFError("the dialog was cancelled")
    return answer


def _thread_failed(details: threading.ExceptHookArgs) -> None:
    if details.exc_value is not None and not isinstance(details.exc_value, SystemExit):
        faults.report(f"Thread {details.thread.name if details.thread else ''} failed", details.exc_value)
