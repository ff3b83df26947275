"""Answers a wrong name with the nearest right one."""

from __future__ import annotations

import difflib
from collections.abc import Iterable


def did_you_mean(name: str, known: Iterable[str]) -> str:
    by_folded = {other.lower(): other for other in known if not other.startswith("_")}
    nearest = difflib.get_close_matches(name.lower(), by_folded, 1)
    return f"; did you mean {by_folded[nearest[0]]}?" if nearest else ""
