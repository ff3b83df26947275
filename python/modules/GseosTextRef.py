"""The loaded text references. An unknown name raises KeyError."""

from __future__ import annotations

from umbilical_host import formulas

__all__ = ["fGetItem", "fGetText"]

_BLACK, _WHITE = 0, 15


def fGetItem(strTextRef: str, Value: float) -> tuple[str, int, int]:
    """The text for a value, with the numbers of its colour and its background."""
    for low, high, text, color, background in formulas.text_references[strTextRef]:
        if low <= Value <= high:
            return text, _BLACK if color is None else color, _WHITE if background is None else background
    return "", _BLACK, _WHITE


def fGetText(strTextRef: str, Value: float) -> str:
    """The text for a value, or "" if it has none."""
    return fGetItem(strTextRef, Value)[0]
