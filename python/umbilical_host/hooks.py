"""Decoders and monitors, and the lists that tie them to blocks."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from typing import Any

from . import interest
from .context import context
from .state import BlockState, states

#: Hooks and sequencers are numbered together.
ids = itertools.count(1)


class Hook:
    kind = ""
    #: Whether it runs.
    bEnable: Any = True
    #: How often it has run.
    dwCnt = 0

    def __init__(self, name: str, function: Callable[[Any], object] | None, outputs: Iterable[BlockState] = ()) -> None:
        if not isinstance(name, str):
            raise TypeError(f"a {self.kind}'s name is a string, not {type(name).__name__}")
        self.strName = name
        self._function: Any = function
        self._outputs = tuple(outputs)
        self._id = next(ids)
        self._owner = context.owner
        self._generation = context.generation
        self._fault: str | None = None
        self._is_deleted = False

    def Delete(self) -> None:
        """Takes it off every block, for good."""
        self._is_deleted = True
        for hooks in all_lists():
            if self in hooks:
                hooks.replace([hook for hook in hooks if hook is not self])

    def __repr__(self) -> str:
        return f"<{self.kind} {self.strName}>"

    def _placed(self, is_listed: bool) -> None:
        """Called when it is put on a block or taken off."""

    def _supersedes(self, other: Hook) -> bool:
        """Whether this is the same hook, set up anew by a later load or statement."""
        return self._generation != other._generation and self._identity() == other._identity()

    def _identity(self) -> tuple[object, ...]:
        return self.strName, getattr(self._function, "__module__", None), getattr(self._function, "__qualname__", None)


class HookList(list[Hook]):
    """A block's decoders or monitors, which run in the list's order."""

    def __init__(self, state: BlockState, kind: str) -> None:
        super().__init__()
        self._state = state
        self._kind = kind

    def replace(self, hooks: Iterable[Hook]) -> None:
        hooks = list(hooks)
        for hook in hooks:
            if not isinstance(hook, Hook):
                raise TypeError(f"{self._state.name}'s list takes {self._kind} objects, not {type(hook).__name__}")
            if hook._is_deleted:
                raise RuntimeError(f"{hook.kind} {hook.strName} was deleted")
        added = [hook for hook in hooks if hook not in self]
        kept = [hook for hook in dict.fromkeys(hooks) if not any(new._supersedes(hook) for new in added)]
        removed = [hook for hook in self if hook not in kept]
        super().__setitem__(slice(None), kept)
        for hook in (*removed, *added):
            hook._placed(hook in added)
        block = self._state.block
        self._state.hooks = tuple(hook for hook in (*block.Decoders, *block.Monitors) if hook._function)
        interest.update()


def _through_replace(name: str) -> Callable[..., Any]:
    def change(self: HookList, *arguments: Any, **keywords: Any) -> Any:
        changed = list(self)
        result = getattr(changed, name)(*arguments, **keywords)
        self.replace(changed)
        return self if result is changed else result

    return change


for _name in "append extend insert remove pop clear reverse sort __setitem__ __delitem__ __iadd__".split():
    setattr(HookList, _name, _through_replace(_name))


def all_lists() -> list[HookList]:
    return [hooks for state in states for hooks in (state.block.Decoders, state.block.Monitors)]


def installed() -> dict[Hook, list[str]]:
    """Each hook, with the names of the blocks that it is on."""
    found: dict[Hook, list[str]] = {}
    for hooks in all_lists():
        for hook in tuple(hooks):
            found.setdefault(hook, []).append(hooks._state.name)
    return found
