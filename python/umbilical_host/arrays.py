"""An array item, as scripts see it."""

from __future__ import annotations

import operator
import struct
from collections.abc import Iterator
from typing import Any

from .accessors import (
    MissingItemError,
    Placements,
    Variation,
    format_code,
    missing,
    order_mark,
    read_element,
    write_element,
)
from .state import BlockState, Item, pins, visible_data


class ItemArray:
    """Reading gives the latest block's elements; writing prepares the next block."""

    __slots__ = ("_code", "_is_bytes", "_item", "_start", "_state", "_stride")

    def __init__(self, state: BlockState, item: Item) -> None:
        self._state = state
        self._item = item
        self._stride = item.bits + item.gap
        self._start = item.position // 8
        self._code = None if item.gap else format_code(item)
        self._is_bytes = self._code == "B"

    def __len__(self) -> int:
        return self._item.length

    def __iter__(self) -> Iterator[Any]:
        return iter(self[:])

    def __repr__(self) -> str:
        return repr(self[:])

    def __getitem__(self, key: int | slice) -> Any:
        item = self._item
        data = visible_data(self._state) if pins else self._state.data
        present = (8 * len(data) - item.position + item.gap) // self._stride
        if not isinstance(key, slice):
            index = self._index(key)
            if index >= present:
                raise missing(self._state, f"{item.name}[{index}]", data)
            if self._is_bytes:
                return data[self._start + index]
            return read_element(item, data, item.position + index * self._stride)
        first, end, step = key.indices(item.length)
        if step != 1 or not self._code:
            indices = [index for index in range(first, end, step) if index < present]
            return tuple([read_element(item, data, item.position + index * self._stride) for index in indices])
        amount = min(end, present) - first
        if amount <= 0:
            return ()
        start = self._start + first * item.bits // 8
        if self._is_bytes:
            return tuple(data[start : start + amount])
        return struct.unpack_from(f"{order_mark(item)}{amount}{self._code}", data, start)

    def __setitem__(self, key: int | slice, value: Any) -> None:
        item, draft = self._item, self._state.draft
        if not isinstance(key, slice):
            write_element(item, draft, item.position + self._index(key) * self._stride, value)
            return
        indices = range(*key.indices(item.length))
        values = _elements(value, len(indices))
        if len(values) > len(indices):
            raise ValueError(f"{len(values)} values do not fit into {len(indices)} elements of {self._name}")
        if indices.step == 1 and self._code and self._write_whole(indices.start, values):
            return
        for index, element in zip(indices, values):
            write_element(item, draft, item.position + index * self._stride, element)

    @property
    def _name(self) -> str:
        return f"{self._state.name}.{self._item.name}"

    def _index(self, key: int) -> int:
        index, length = operator.index(key), self._item.length
        if not -length <= index < length:
            raise IndexError(f"{self._name} has elements 0 to {length - 1}, not {index}")
        return index % length

    def _write_whole(self, first: int, values: Any) -> bool:
        """False when a value needs masking first."""
        try:
            if self._is_bytes:
                packed = bytes(values)
            else:
                packed = struct.pack(f"{order_mark(self._item)}{len(values)}{self._code}", *values)
        except (struct.error, TypeError, ValueError, OverflowError):
            return False
        start = self._start + first * self._item.bits // 8
        self._state.draft[start : start + len(packed)] = packed
        return True


class VaryingItems:
    """Reads and writes the items whose position or size depends on the block's content."""

    def __init__(self, state: BlockState, variations: dict[str, Variation]) -> None:
        self.state = state
        self.variations = variations
        self._latest = Placements(state.items, variations, b"")

    def arrived(self, item: Item) -> Item:
        """The item as it lies in the block that scripts see."""
        data, latest = visible_data(self.state), self._latest
        if latest.data is not data:
            latest = self._latest = Placements(self.state.items, self.variations, data)
        position, count = latest.of(item)
        return item._replace(position=position, length=count)

    def drafted(self, item: Item) -> Item:
        """The item as it lies by what has been written so far."""
        position, count = Placements(self.state.items, self.variations, bytes(self.state.draft)).of(item)
        if count and self.variations[item.name].terminator is not None:
            count = item.length
        return item._replace(position=position, length=count)

    def read(self, item: Item) -> Any:
        placed = self.arrived(item)
        if not placed.length:
            raise MissingItemError(f"this {self.state.name} block holds no {item.name}")
        return ItemArray(self.state, placed)[0]

    def write(self, item: Item, value: Any) -> None:
        placed = self.drafted(item)
        if not item.length and not placed.length:
            raise MissingItemError(f"{item.name} is absent by the items written so far; write those first")
        ItemArray(self.state, placed)[slice(None) if item.length else 0] = value


class VaryingArray(ItemArray):
    """An array that has as many elements as the latest block gives it."""

    __slots__ = ("_items",)

    def __init__(self, items: VaryingItems, item: Item) -> None:
        super().__init__(items.state, item)
        self._items = items

    def __len__(self) -> int:
        return self._items.arrived(self._item).length

    def __getitem__(self, key: int | slice) -> Any:
        return ItemArray(self._state, self._items.arrived(self._item))[key]

    def __setitem__(self, key: int | slice, value: Any) -> None:
        ItemArray(self._state, self._items.drafted(self._item))[key] = value


def _elements(value: Any, amount: int) -> Any:
    if isinstance(value, (tuple, list, bytes, bytearray)):
        return value
    if isinstance(value, str):
        return text_bytes(value)
    return tuple(value) if hasattr(value, "__iter__") else (value,) * amount


def text_bytes(text: str) -> bytes:
    """Old scripts keep bytes in strings, so each character is one byte wherever that is possible."""
    try:
        return text.encode("latin-1")
    except UnicodeEncodeError:
        return text.encode()
