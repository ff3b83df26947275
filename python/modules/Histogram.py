"""Histograms count an item's values into another block's array. The counting is done in the engine."""

from __future__ import annotations

from typing import Any

from umbilical_host import engine, interest
from umbilical_host.hooks import Hook
from umbilical_host.state import states

__all__ = ["Histogram1D", "Histogram2D"]


def _setting(name: str, doc: str) -> Any:
    return property(
        lambda self: self._control()[name], lambda self, value: self._control(**{name: int(value)}), doc=doc
    )


class _Histogram(Hook):
    kind = "decoder"
    bEnable = _setting("enabled", "Whether it counts.")
    dwCnt = _setting("count", "How many blocks it has counted.")
    bAutoscale = _setting("autoscale", "Whether all bins are halved when one is full. Otherwise that bin stops.")
    dwRange = _setting("range", "The most that a bin counts.")

    def __init__(self, name: str, axes: list[tuple[str, int, int]], destination: str, range: int, events: Any) -> None:
        super().__init__(name, None)
        if not all(isinstance(item, str) for item in [*(axis[0] for axis in axes), destination, events or ""]):
            raise TypeError("a histogram takes the names of items, as in 'Block.Item', not their values")
        source, target = engine.call(
            "addHistogram",
            ValueError,
            id=self._id,
            name=name,
            axes=[{"source": item, "low": int(low), "high": int(high)} for item, low, high in axes],
            destination=destination,
            range=int(range or 0),
            eventCount=events or None,
        )
        interest.engine_routes.add((source, target))
        states[source].block.Decoders.append(self)

    def Clear(self) -> None:
        """Sets every bin to 0, and the divisor to 1."""
        self._control(clear=1)

    def _placed(self, is_listed: bool) -> None:
        self._control(listed=int(is_listed))

    def Delete(self) -> None:
        """Ends the counting, for good."""
        if not self._is_deleted:
            super().Delete()
            engine.call("removeHistogram", id=self._id)

    def _control(self, **changes: int) -> Any:
        return engine.call("controlHistogram", id=self._id, **changes)


class Histogram1D(_Histogram):
    """Histogram1D(strName, SourceX, Destination, Left, Right, Range=0, EventCnt=None)

    Counts each value x of the item SourceX, from Left up to but without Right, in Destination[x - Left].
    Items are given by name. EventCnt names an item that says how many of the source's elements count.
    """

    def __init__(
        self, strName: str, SourceX: str, Destination: str, Left: int, Right: int, Range: int = 0, EventCnt: Any = None
    ) -> None:
        super().__init__(strName, [(SourceX, Left, Right)], Destination, Range, EventCnt)


class Histogram2D(_Histogram):
    """Histogram2D(strName, SourceX, SourceY, Destination, Left, Top, Right, Bottom, Range=0, EventCnt=None)

    Like Histogram1D, for pairs of values. Destination holds one row of Right - Left bins after another.
    """

    def __init__(
        self,
        strName: str,
        SourceX: str,
        SourceY: str,
        Destination: str,
        Left: int,
        Top: int,
        Right: int,
        Bottom: int,
        Range: int = 0,
        EventCnt: Any = None,
    ) -> None:
        if (Left >= Right or Top >= Bottom) and Left < Top and Right < Bottom:
            Top, Right = Right, Top
            text = f"Histogram {strName}: Left, Top, Right, Bottom is an empty area; read as Left, Right, Top, Bottom"
            engine.notify("message", level="warning", source="Python", text=text)
        super().__init__(strName, [(SourceX, Left, Right), (SourceY, Top, Bottom)], Destination, Range, EventCnt)
