"""Reads and writes one value at a bit position."""

from __future__ import annotations

import operator
import struct
from collections.abc import Callable
from typing import Any, NamedTuple

from .state import BlockState, Item, pins, visible_data


class MissingItemError(IndexError):
    """The block that arrived is shorter than its definition, and ends before this item."""


def format_code(item: Item) -> str | None:
    """The `struct` code of an item's elements, if they are whole, aligned bytes."""
    if item.position % 8 or item.gap % 8:
        return None
    if item.type == "float":
        return "f" if item.bits == 32 else "d"
    code = {8: "B", 16: "H", 32: "I", 64: "Q"}.get(item.bits)
    return code.lower() if code and item.type == "signed" else code


def order_mark(item: Item) -> str:
    return ">" if item.order == "big" else "<"


def missing(state: BlockState, name: str, data: bytes) -> MissingItemError:
    return MissingItemError(f"this {state.name} block has {len(data)} bytes and ends before {name}")


def _window(item: Item, position: int) -> tuple[int, int, int]:
    """The bytes that hold an element, and how far its value lies from their low end."""
    start, end = position // 8, (position + item.bits + 7) // 8
    return start, end, 8 * end - position - item.bits if item.order == "big" else position % 8


def _from_word(item: Item, word: int) -> int | float:
    if item.type == "float":
        return struct.unpack(">f" if item.bits == 32 else ">d", word.to_bytes(item.bits // 8, "big"))[0]
    return word - (1 << item.bits) if item.type == "signed" and word >> (item.bits - 1) else word


def _to_word(item: Item, value: Any) -> int:
    if item.type != "float":
        return as_integer(value) & ((1 << item.bits) - 1)
    try:
        packed = struct.pack(">f" if item.bits == 32 else ">d", value)
    except OverflowError:
        packed = struct.pack(">f" if item.bits == 32 else ">d", float("inf") if value > 0 else float("-inf"))
    except struct.error:
        raise TypeError(f"{item.name} takes a number, not {type(value).__name__}") from None
    return int.from_bytes(packed, "big")


def as_integer(value: Any) -> int:
    """A float loses its fraction, and one character gives its code."""
    if not isinstance(value, (str, bytes)):
        return int(value)
    if len(value) != 1:
        raise TypeError(f"an item takes a number or one character, not {value!r:.40}")
    return ord(value)


def read_element(item: Item, data: bytes, position: int) -> int | float:
    start, end, shift = _window(item, position)
    word = int.from_bytes(data[start:end], "big" if item.order == "big" else "little")
    return _from_word(item, word >> shift & ((1 << item.bits) - 1))


def write_element(item: Item, draft: bytearray, position: int, value: Any) -> None:
    start, end, shift = _window(item, position)
    order = "big" if item.order == "big" else "little"
    others = int.from_bytes(draft[start:end], order) & ~(((1 << item.bits) - 1) << shift)
    draft[start:end] = (others | _to_word(item, value) << shift).to_bytes(end - start, order)


def scalar_getter(state: BlockState, item: Item) -> Callable[[object], int | float]:
    """Decoders spend their time in these closures, so each does the least that its item needs."""
    start, end, shift = _window(item, item.position)
    code = format_code(item)
    if code:
        unpack = struct.Struct(order_mark(item) + code).unpack_from

        def get_aligned(_block: object) -> int | float:
            try:
                return unpack(visible_data(state) if pins else state.data, start)[0]
            except struct.error:
                raise missing(state, item.name, visible_data(state)) from None

        return get_aligned

    order = "big" if item.order == "big" else "little"
    mask = (1 << item.bits) - 1
    is_unsigned = item.type == "unsigned"
    from_bytes = int.from_bytes

    def get_bits(_block: object) -> int | float:
        data = visible_data(state) if pins else state.data
        if len(data) < end:
            raise missing(state, item.name, data)
        word = from_bytes(data[start:end], order) >> shift & mask
        return word if is_unsigned else _from_word(item, word)

    return get_bits


def scalar_setter(state: BlockState, item: Item) -> Callable[[Any], None]:
    draft, start = state.draft, item.position // 8
    code = format_code(item)
    if not code:
        return lambda value: write_element(item, draft, item.position, value)
    pack = struct.Struct(order_mark(item) + code).pack_into

    def set_aligned(value: Any) -> None:
        try:
            pack(draft, start, value)
        except (struct.error, TypeError, OverflowError):
            write_element(item, draft, item.position, value)

    return set_aligned


class Variation(NamedTuple):
    """How an item depends on its block's content. A rule is `[operator, left, right]`, a name or a constant."""

    after: str | None
    present_if: list[Any] | None
    start: list[Any] | None
    elements: list[Any] | None
    terminator: int | None


_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": lambda a, b: a / b if b else None,
}  # fmt: skip


class Placements:
    """Where the items of one block's bytes lie. src/blocks/varying-layout.ts does the same."""

    def __init__(self, items: dict[str, Item], variations: dict[str, Variation], data: bytes) -> None:
        self.data = data
        self._items = items
        self._variations = variations
        #: Each item's position, its number of elements, and by how many bits those after it move forward.
        self._placed: dict[str, tuple[int, int, int] | None] = {}
        for name, variation in variations.items():
            self._placed[name] = self._place(items[name], variation)

    def of(self, item: Item) -> tuple[int, int]:
        """An item's position and its number of elements, which is 0 where it is absent."""
        if item.name not in self._variations:
            return item.position, item.length or 1
        return (self._placed.get(item.name) or (0, 0))[:2]

    def _place(self, item: Item, variation: Variation) -> tuple[int, int, int] | None:
        is_present = variation.present_if is None or self._result(variation.present_if)
        ahead = (0, 0, 0) if variation.after is None else self._placed.get(variation.after)
        position = ahead and item.position - ahead[2]
        if is_present and variation.start:
            position = self._result(variation.start)
        if position is None or not (position >= 0 and position % 1 == 0):
            return None
        most, stride = item.length or 1, item.bits + item.gap
        count = self._count(item, variation, int(position)) if is_present else 0
        if count is None or not (0 <= count <= most and count % 1 == 0):
            return None
        return int(position), int(count), item.position - int(position) + (most - int(count)) * stride

    def _count(self, item: Item, variation: Variation, position: int) -> float | None:
        most = self._result(variation.elements) if variation.elements else item.length or 1
        index = 0
        while most is not None and variation.terminator is not None and index < most:
            if self._value(item, position + index * (item.bits + item.gap)) in (None, variation.terminator):
                return index + 1
            index += 1
        return most

    def _value(self, item: Item, position: int) -> float | None:
        return read_element(item, self.data, position) if position + item.bits <= 8 * len(self.data) else None

    def _result(self, rule: list[Any]) -> Any:
        kind, first = rule[:2]
        if kind == "constant":
            return int(first) if first.lstrip("-").isdigit() else float(first)
        if kind == "name":
            if first == "$size":
                return len(self.data)
            position, count = self.of(self._items[first])
            return self._value(self._items[first], position) if count else None
        left = self._result(first)
        if kind in ("and", "or"):
            return self._result(rule[2]) if bool(left) == (kind == "and") else left
        right = self._result(rule[2])
        return None if left is None or right is None else _OPERATORS[kind](left, right)
