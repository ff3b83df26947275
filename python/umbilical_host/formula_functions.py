"""The functions that formulas have beyond Python's own. src/formulas/functions.ts has the same for the engine."""

from __future__ import annotations

import datetime
import math
import struct
from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

_EPOCH = datetime.datetime(1958, 1, 1)


def _signed(bits: int) -> Callable[[Any], int]:
    sign = 1 << (bits - 1)
    return lambda value: (int(value) & (sign - 1)) - (int(value) & sign)


def _swapped(size: int) -> Callable[[Any], int]:
    return lambda value: int.from_bytes((int(value) % 256**size).to_bytes(size, "big"), "little")


def _calendar(part: str) -> Callable[[Any], int]:
    return lambda seconds: getattr((_EPOCH + datetime.timedelta(seconds=math.floor(seconds))).timetuple(), part)


def _polynomial(coefficients: Sequence[float], raw: float, _ignored: object = None) -> float:
    total = 0.0
    for coefficient in reversed(coefficients):
        total = total * float(raw) + float(coefficient)
    return total


def _calibration_curve(raws: Sequence[float], values: Sequence[float], raw: float) -> float:
    xs, ys, x = [*map(float, raws)], [*map(float, values)], float(raw)
    if len(xs) < 2 or len(xs) != len(ys):
        raise ValueError("a curve needs two lists of equal length, with two points or more")
    end = 1
    while end < len(xs) - 1 and (x > xs[end] if xs[-1] >= xs[0] else x < xs[end]):
        end += 1
    x0, x1, y0, y1 = xs[end - 1], xs[end], ys[end - 1], ys[end]
    return y1 if x1 in (x, x0) else y0 + (x - x0) * (y1 - y0) / (x1 - x0)


FUNCTIONS: dict[str, Any] = {
    **{name: value for name, value in vars(math).items() if name[0] != "_"},
    "math": math,
    "pow": pow,
    "long": int,
    "ltof": lambda value: struct.unpack(">f", struct.pack(">I", int(value) % 2**32))[0],
    "dtof": lambda value: struct.unpack(">d", struct.pack(">Q", int(value) % 2**64))[0],
    "ftol": lambda value: struct.unpack(">i", struct.pack(">f", float(value)))[0],
    "swap16": _swapped(2),
    "swap32": _swapped(4),
    "signed8": _signed(8),
    "signed16": _signed(16),
    "signed32": _signed(32),
    "year": _calendar("tm_year"),
    "month": _calendar("tm_mon"),
    "day": _calendar("tm_mday"),
    "yday": _calendar("tm_yday"),
    "hour": _calendar("tm_hour"),
    "minute": _calendar("tm_min"),
    "sec": _calendar("tm_sec"),
    "fCalCurve": _calibration_curve,
    "fPolynomial": _polynomial,
    "TC_TLM_Load": SimpleNamespace(TCRuntime=SimpleNamespace(fPolyConversion=_polynomial)),
}
