"""Tells of scripts' exceptions in the scripts' own terms."""

from __future__ import annotations

import os
import traceback
from typing import TypedDict

from . import engine, output

_OURS = os.path.dirname(os.path.dirname(os.path.abspath(__file__))) + os.sep


class Fault(TypedDict):
    summary: str
    traceback: str
    file: str | None
    line: int | None


def is_users(file: str) -> bool:
    return not file.startswith((_OURS, "<frozen ")) and os.path.basename(file) != "threading.py"


def describe(error: BaseException) -> Fault:
    report = traceback.TracebackException.from_exception(error)
    _drop_our_frames(report)
    frame = next((frame for frame in reversed(report.stack) if not frame.filename.startswith("<")), None)
    file, line = (frame.filename, frame.lineno) if frame else (None, None)
    text = str(error)
    if isinstance(error, SyntaxError):
        text = error.msg
        if error.filename and not error.filename.startswith("<"):
            file, line = error.filename, error.lineno
    summary = type(error).__name__ + (f": {text}" if text else "")
    return {"summary": summary, "traceback": "".join(report.format()), "file": file, "line": line}


def report(subject: str, error: BaseException, fatal: bool = True) -> Fault:
    """Shows the traceback in the console, and posts a message. `fatal` also fails a run with no operator."""
    fault = describe(error)
    output.write("error", fault["traceback"])
    engine.notify("fault", subject=subject, fatal=fatal, **fault)
    return fault


def _drop_our_frames(report: traceback.TracebackException) -> None:
    report.stack[:] = [frame for frame in report.stack if is_users(frame.filename)]
    for linked in (report.__cause__, report.__context__):
        if linked is not None:
            _drop_our_frames(linked)
