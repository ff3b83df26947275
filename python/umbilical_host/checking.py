"""Parses scripts for `umbilical check`, and runs none of them."""

from __future__ import annotations

import json
import sys

from . import sources, wire


def check_files() -> None:
    request = json.loads(sys.stdin.buffer.read())
    sources.Settings.always_python2 = request["alwaysPython2"]
    found = [fault for path in request["files"] if (fault := _first_fault(path))]
    for expression in request["expressions"]:
        try:
            compile(expression["python"], "", "eval")
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            found.append({**expression, "message": f"this is no Python expression: {getattr(error, 'msg', error)}"})
    sys.stdout.buffer.write(wire.PREAMBLE + json.dumps(found).encode())


def _first_fault(path: str) -> dict[str, object] | None:
    try:
        sources.compile_file(path)
    except SyntaxError as error:
        return {"file": path, "line": error.lineno or 1, "column": max(1, error.offset or 1), "message": error.msg}
    except (OSError, ValueError) as error:
        return {"file": path, "line": 1, "column": 1, "message": str(error)}
    return None
