"""Checks, waits and steps for tests of an instrument. `umbilical test` reports each of them."""

from __future__ import annotations

import linecache
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import GseosTextRef
from umbilical_host import blocks, engine, formulas, waiting
from umbilical_host.names import did_you_mean
from umbilical_host.state import BlockState

__all__ = ["CheckError", "between", "check", "near", "skip", "step", "wait_for"]

_REFERENCE = re.compile(r"(\w+)\.(\w+)(?:\[(\d+)(?::(\d+))?\])?")


class CheckError(AssertionError):
    """A check or a wait did not see what it expected."""


class _Expectation:
    def __init__(self, text: str, holds: Callable[[Any], object]) -> None:
        self.text, self.holds = text, holds


def between(low: float, high: float) -> _Expectation:
    """Expects a value from low to high, both included."""
    return _Expectation(f"from {low!r} to {high!r}", lambda seen: low <= seen <= high)


def near(value: float, tolerance: float) -> _Expectation:
    """Expects a value no further than the tolerance from this one."""
    return _Expectation(f"{value!r} ± {tolerance!r}", lambda seen: abs(seen - value) <= tolerance)


_TRUE = _Expectation("a true value", bool)


def check(subject: object, expected: object = _TRUE, *, name: str | None = None, raw: bool = False) -> None:
    """Fails the test unless the subject is as expected.

    The subject is a value, or an item's name as in "HK.Mode" or "HK.Data[0:4]". `expected` is a value,
    between(), near() or a function of the value. An item that has a conversion is converted, unless
    `raw` is true; one that has state names can be compared with such a name.
    """
    expectation = _expectation(expected)
    reference = _REFERENCE.fullmatch(subject) if isinstance(subject, str) else None
    # A misspelt item is a true value, and must not pass as one. Only a text can be meant to equal a text.
    if reference is None or (reference[1] not in blocks.by_name and not _is_misspelt(reference[1], expected)):
        _conclude(name or _calling_line(), expectation.text, repr(subject), bool(expectation.holds(subject)))
        return
    state, read = _reader(reference[0], raw, isinstance(expected, str))
    seen = read()
    shown = repr(seen) if state.was_received else f"nothing, as no {state.name} has arrived"
    _conclude(name or reference[0], expectation.text, shown, state.was_received and bool(expectation.holds(seen)))


def wait_for(
    item: str, expected: object = _TRUE, timeout: float = 5, *, name: str | None = None, raw: bool = False
) -> Any:
    """Waits for a block in which the item is as expected, and gives the value. Fails the test after `timeout` seconds.

    Like a sequencer's Wait, it sees a reply that came between the last command and this call.
    """
    expectation = _expectation(expected)
    state, read = _reader(item, raw, isinstance(expected, str))
    seen: list[object] = []

    def holds() -> object:
        seen[:] = [read()]
        return expectation.holds(seen[0])

    started = time.monotonic()
    passed = waiting.wait([state], holds, timeout)
    shown = repr(seen[0]) if seen else f"no {state.name} block"
    _conclude(name or item, f"{expectation.text} within {timeout:g} s", shown, passed, time.monotonic() - started)
    return seen[0]


@contextmanager
def step(name: str) -> Iterator[None]:
    """`with step("Power on"):` groups commands and checks in the report."""
    engine.notify("testEvent", event="step", name=str(name))
    yield
    engine.notify("testEvent", event="stepEnd")


def skip(reason: str) -> None:
    """Ends this test, which then counts as skipped."""
    engine.notify("testEvent", event="skip", reason=str(reason))
    raise SystemExit(0)


def _is_misspelt(block: str, expected: object) -> bool:
    return not isinstance(expected, str) and bool(did_you_mean(block, blocks.by_name))


def _expectation(expected: object) -> _Expectation:
    if isinstance(expected, _Expectation):
        return expected
    if callable(expected):
        return _Expectation(f"a value that passes {getattr(expected, '__name__', 'the test')}", expected)
    if isinstance(expected, (list, tuple)):
        return _Expectation(repr(expected), lambda seen: hasattr(seen, "__iter__") and list(seen) == list(expected))
    return _Expectation(repr(expected), lambda seen: seen == expected)


def _reader(text: str, raw: bool, by_name: bool) -> tuple[BlockState, Callable[[], Any]]:
    state, read = _raw_reader(text)
    meaning = engine.call("meaningOf", NameError, item=text)
    if by_name and meaning["states"]:
        return state, lambda: GseosTextRef.fGetText(meaning["states"], read()).strip() or read()
    if meaning["conversion"] and not raw:
        return state, lambda: formulas.namespace[meaning["conversion"]](re.sub(r"\[\d+:.*", "", text), read())
    return state, read


def _raw_reader(text: str) -> tuple[BlockState, Callable[[], Any]]:
    reference = _REFERENCE.fullmatch(text) if isinstance(text, str) else None
    if reference is None:
        raise TypeError(f'expected the name of an item, as in "HK.Mode", not {text!r}')
    block_name, item, first, end = reference.groups()
    if block_name not in blocks.by_name:
        raise NameError(f"there is no block {block_name}{did_you_mean(block_name, blocks.by_name)}")
    block = blocks.by_name[block_name].Block
    is_array = block._item(item).length > 0
    key = slice(None) if first is None else int(first) if end is None else slice(int(first), int(end))
    return block._state, lambda: getattr(block, item)[key] if is_array else getattr(block, item)


def _calling_line() -> str:
    frame = sys._getframe(2)
    return linecache.getline(frame.f_code.co_filename, frame.f_lineno).strip() or "check"


def _conclude(name: str, expected: str, seen: str, passed: bool, seconds: float | None = None) -> None:
    seen = seen[:500]
    engine.notify("testEvent", event="check", name=name, expected=expected, seen=seen, passed=passed, seconds=seconds)
    if not passed:
        raise CheckError(f"{name}: expected {expected}, saw {seen}")
