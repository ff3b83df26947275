"""Python 2's arithmetic, ordering and formatting."""

from __future__ import annotations

import numbers
import operator
import re
import string
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cmp_to_key
from typing import Any

_CONVERSION = re.compile(r"%[-+ #0]*(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.)")
_NAMED_CONVERSION = re.compile(r"%%|%\(([^)]*)\)([-+ #0]*\d*(?:\.\d*)?[hlL]?.)")


def divide(left: Any, right: Any) -> Any:
    if type(left) is float or type(right) is float:
        return left / right
    return left // right if _is_whole(left) and _is_whole(right) else left / right


def divide_in_place(left: Any, right: Any) -> Any:
    return (operator.ifloordiv if _is_whole(left) and _is_whole(right) else operator.itruediv)(left, right)


def _is_whole(value: Any) -> bool:
    """numpy's integers and their arrays divided like Python's."""
    return isinstance(value, int) or getattr(getattr(value, "dtype", None), "kind", None) in ("i", "u")


def cmp(left: Any, right: Any) -> int:
    """Values of different types are ordered too: None, then numbers, then the rest by the type's name."""
    try:
        return 0 if left == right else -1 if left < right else 1
    except TypeError:
        if type(left) is type(right) and isinstance(left, (tuple, list)):
            return next(filter(None, map(cmp, left, right)), cmp(len(left), len(right)))
        return cmp(_rank(left), _rank(right))


def _rank(value: object) -> tuple[int, str, int]:
    if value is None or isinstance(value, numbers.Number):
        return int(value is not None), "", 0
    return 2, type(value).__name__, id(value)


def _ordering(holds: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def compare(left: Any, right: Any) -> Any:
        try:
            return holds(left, right)
        except TypeError:
            return holds(cmp(left, right), 0)

    return compare


less, at_most, greater, at_least = map(_ordering, (operator.lt, operator.le, operator.gt, operator.ge))


def sorted_(values: Any, cmp_: Any = None, key: Any = None, reverse: object = False, **named: Any) -> list[Any]:
    values, compare = list(values), cmp_ or named.get("cmp")
    if compare is None:
        try:
            return sorted(values, key=key, reverse=bool(reverse))
        except TypeError:
            compare = cmp
    ordered = cmp_to_key(compare)
    return sorted(values, key=lambda value: ordered(key(value) if key else value), reverse=bool(reverse))


def round_(number: Any, ndigits: int = 0) -> float:
    """A half goes away from zero, and the result is a float."""
    exact = Decimal(float(number))
    if not exact.is_finite():
        return float(number)
    return float(exact.quantize(Decimal(1).scaleb(-ndigits), ROUND_HALF_UP, Context(prec=2000)))


def str_(value: object) -> str:
    """A float shows 12 digits."""
    if type(value) is not float:
        return value.decode("latin-1") if isinstance(value, (bytes, bytearray)) else str(value)
    text = f"{value:.12g}"
    if not text.lstrip("-").isdigit():
        return text
    return f"{text}.0" if len(text.lstrip("-")) < 12 else re.sub(r"\.?0*e", "e", f"{value:.11e}")


def call_str(function: Any, value: object) -> Any:
    return str_(value) if function is str else function(value)


def call_int(function: Any, *arguments: Any) -> Any:
    return long_(*arguments) if function is int else function(*arguments)


def percent(template: Any, given: Any) -> Any:
    if type(template) is not str:
        return template % given
    if isinstance(given, dict) and "%(" in template:
        return _NAMED_CONVERSION.sub(
            lambda field: percent(f"%{field[2]}", (given[field[1]],)) if field[2] else "%", template
        )
    values = given if isinstance(given, tuple) else (given,)
    if not any(isinstance(value, (float, bytes, bytearray)) for value in values):
        return template % given
    kinds = [
        kind
        for width, precision, conversion in _CONVERSION.findall(template)
        for kind in (width, precision, conversion)
        if kind == "*" or (kind == conversion != "%")
    ]
    return template % (*map(_for_conversion, values, kinds), *values[len(kinds) :])


def _for_conversion(value: object, kind: str) -> object:
    return str_(value) if kind == "s" else int(value) if isinstance(value, float) and kind in "xXo" else value


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return format(value, format_spec) if format_spec else str_(value)


format_ = _Formatter().format


def long_(value: Any = 0, *base: int) -> int:
    """Text may end in L, and with a base of 0 a leading zero means octal."""
    if isinstance(value, str) and max(base, default=0) <= 16:
        value = value.strip().rstrip("lL")
        if base == (0,):
            value = re.sub(r"^([-+]?)0+(?=\d)", r"\g<1>0o", value)
    return int(value, *base)
