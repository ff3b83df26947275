"""What the host knows of each block."""

from __future__ import annotations

from collections import deque
from queue import SimpleQueue
from threading import get_ident
from time import monotonic
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from .hooks import Hook


class Item(NamedTuple):
    """As in src/blocks/definition.ts. `length` is 0 for a scalar."""

    name: str
    position: int
    bits: int
    order: str
    type: str
    length: int
    gap: int


class Arrival(NamedTuple):
    number: int
    state: BlockState
    data: bytes
    #: When the engine received it, or 0 where that says nothing about its order.
    received: float
    noted: float


class BlockState:
    __slots__ = (
        "block", "data", "draft", "feeds_engine", "handle", "hooks", "is_command", "is_followed", "items", "journal",
        "name", "size", "waiters", "was_received",
    )  # fmt: skip

    def __init__(self, handle: int, name: str, is_command: bool) -> None:
        self.handle = handle
        self.name = name
        self.is_command = is_command
        self.size = 0
        self.items: dict[str, Item] = {}
        #: The object that scripts see.
        self.block: Any = None
        #: The latest arrival, and what scripts have written towards the next.
        self.data = b""
        self.draft = bytearray()
        self.was_received = False
        self.hooks: tuple[Hook, ...] = ()
        #: A decoder in the engine makes a block from it that has hooks here.
        self.feeds_engine = False
        self.is_followed = False
        self.journal: deque[Arrival] = deque()
        self.waiters: tuple[SimpleQueue[Arrival], ...] = ()


class Pin(NamedTuple):
    """The blocks that ended a thread's wait. It goes on reading them for a moment, whatever arrives."""

    until: float
    blocks: dict[BlockState, bytes]


#: By handle.
states: list[BlockState] = []
#: By thread.
pins: dict[int, Pin] = {}


def visible_data(state: BlockState) -> bytes:
    pin = pins.get(get_ident())
    if pin is not None:
        if monotonic() < pin.until:
            return pin.blocks.get(state, state.data)
        pins.pop(get_ident(), None)
    return state.data
