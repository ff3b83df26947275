"""The blocks, as scripts see them."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable
from typing import Any

from . import engine
from .accessors import Variation, scalar_getter, scalar_setter
from .arrays import ItemArray, VaryingArray, VaryingItems
from .dispatch import sender_for
from .hooks import HookList
from .names import did_you_mean
from .state import BlockState, Item, states

_JOURNAL_BYTES = 8 * 2**20


class Block:
    """A block. Its items read as they last arrived; what is written to them goes out with send()."""

    __slots__ = ()
    _state: BlockState
    _setters: dict[str, Callable[[Any], None]]
    _varying: VaryingItems | None
    Decoders: HookList
    Monitors: HookList

    def __getattr__(self, name: str) -> Any:
        # A project can have tens of thousands of items, so each gets its accessor when it is first used.
        item = self._item(name)
        varying = self._varying_items(name)
        if varying:
            reader = VaryingArray(varying, item) if item.length else property(lambda _block: varying.read(item))
        else:
            reader = ItemArray(self._state, item) if item.length else property(scalar_getter(self._state, item))
        setattr(type(self), name, reader)
        return getattr(self, name)

    def __setattr__(self, name: str, value: Any) -> None:
        try:
            setter = self._setters[name]
        except KeyError:
            setter = self._setters[name] = self._setter(name)
        setter(value)

    @property
    def __dict__(self) -> dict[str, Any]:  # pyright: ignore[reportIncompatibleVariableOverride]
        return _Items(self)

    def __dir__(self) -> list[str]:
        return [*self._state.items, "send", "Decoders", "Monitors"]

    def __repr__(self) -> str:
        return f"<block {self._state.name}>"

    def _item(self, name: str) -> Item:
        item = self._state.items.get(name)
        if item is None:
            hint = "" if name.startswith("_") else did_you_mean(name, dir(self))
            raise AttributeError(f"block {self._state.name} has no item {name}{hint}")
        return item

    def _varying_items(self, name: str) -> VaryingItems | None:
        """Gives nothing for an item that always lies in one place."""
        varying, state = self._varying, self._state
        if varying is None:
            rows = engine.call("variations", block=state.name)
            variations = {own: Variation(*rules) for own, *rules in rows if own in state.items}
            varying = type(self)._varying = VaryingItems(state, variations)
        return varying if name in varying.variations else None

    def _setter(self, name: str) -> Callable[[Any], None]:
        if name in ("Decoders", "Monitors"):
            return getattr(self, name).replace
        item = self._item(name)
        varying = self._varying_items(name)
        if varying:
            return lambda value: varying.write(item, value)
        if not item.length:
            return scalar_setter(self._state, item)
        array = ItemArray(self._state, item)
        return lambda value: array.__setitem__(slice(None), value)


class _Items(dict[str, Any]):
    """A block's `__dict__`: its items by name, for reading and for writing."""

    def __init__(self, block: Block) -> None:
        super().__init__()
        self._block = block
        for name in block._state.items:
            try:
                super().__setitem__(name, getattr(block, name))
            except IndexError:
                continue

    def __setitem__(self, name: str, value: Any) -> None:
        setattr(self._block, name, value)


class BlockProps:
    """A block's entry in GseosBlocks. It also stands in for the block itself."""

    __slots__ = ("_state",)
    _state: BlockState

    def __init__(self, state: BlockState) -> None:
        object.__setattr__(self, "_state", state)

    @property
    def Block(self) -> Block:
        """The block itself."""
        return self._state.block

    @property
    def Items(self) -> list[str]:
        """The names of its items."""
        return list(self._state.items)

    @property
    def EnableSelect(self) -> bool:
        """Whether lists of blocks to pick from offer it."""
        return _selectable(self._state, None)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._state.block, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "EnableSelect":
            _selectable(self._state, bool(value))
        else:
            setattr(self._state.block, name, value)

    def __eq__(self, other: object) -> bool:
        return getattr(other, "_state", None) is self._state

    def __hash__(self) -> int:
        return hash(self._state.block)

    def __repr__(self) -> str:
        return repr(self._state.block)


by_name: dict[str, BlockProps] = {}
by_handle: list[BlockProps] = []


def _selectable(state: BlockState, value: bool | None) -> bool:
    return engine.call("selectable", block=state.name, value=value)


def state_of(block: object) -> BlockState | None:
    return block._state if isinstance(block, (Block, BlockProps)) else None


def add_new(definitions: list[dict[str, Any]]) -> None:
    """A block that is new has no arrivals under way, so it need not wait for its turn among them."""
    define(definitions[len(states) :])


def define(definitions: list[dict[str, Any]]) -> None:
    """Adds blocks or changes their layouts. A block stays the same object, with the same hooks."""
    for definition in definitions:
        if definition["handle"] == len(states):
            _add(BlockState(definition["handle"], definition["name"], definition["isCommand"]))
        state = states[definition["handle"]]
        items = {fields[0]: Item(*fields) for fields in definition["items"]}
        kind = type(state.block)
        # Rules can change while all positions stay, so the accessors are made anew in any case.
        for name in state.items:
            if isinstance(vars(kind).get(name), (property, ItemArray)):
                delattr(kind, name)
        kind._setters.clear()
        kind._varying = None
        if (state.size, state.items) == (definition["size"], items) and "send" in vars(kind):
            continue
        state.size = definition["size"]
        state.items, state.was_received = items, False
        state.data = bytes(state.size)
        state.draft = bytearray(state.size)
        state.journal = deque(maxlen=max(16, min(10_000, _JOURNAL_BYTES // max(1, state.size))))
        kind.send = kind.SendBlock = sender_for(state)


def _add(state: BlockState) -> None:
    members = {"__slots__": (), "__doc__": Block.__doc__, "_state": state, "_setters": {}}
    lists = {"Decoders": HookList(state, "decoder"), "Monitors": HookList(state, "monitor")}
    state.block = type(state.name, (Block,), {**members, **lists})()
    states.append(state)
    by_name[state.name] = BlockProps(state)
    by_handle.append(by_name[state.name])
    setattr(sys.modules["__main__"], state.name, state.block)
