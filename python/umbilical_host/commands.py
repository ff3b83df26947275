"""Commands from scripts, and the dictionary's mnemonics as functions."""

from __future__ import annotations

import numbers
import sys
from typing import Any

from . import dispatch, engine, waiting, wire
from .context import context
from .dispatch import CommandError


class EnumName(str):
    """An enum's bare name. Its value depends on the argument that it is given for."""

    __slots__ = ()


def caller() -> dict[str, object]:
    """Who commands, for the history and for the rules on playback and critical commands."""
    hook = dispatch.running_hook()
    if hook is None:
        return {
            "name": context.sender,
            "job": context.job,
            "automatic": context.automatic,
            "recovering": context.recovering,
        }
    replayed = bool(dispatch.turn.flags & wire.REPLAYED)
    name = f"{hook.kind.capitalize()} {hook.strName}"
    return {"name": name, "automatic": True, "replayed": replayed, "recovering": context.recovering}


def submit(method: str, /, **params: object) -> None:
    """Returns once the command has left. Wrong arguments raise ValueError, and any other failure CommandError."""
    sent_at = waiting.before_command() if dispatch.running_hook() is None else None
    record = engine.call(method, ValueError, caller=caller(), **params)
    if record["outcome"] == "failed":
        raise CommandError(record["reason"])
    if sent_at:
        sent_at(record["time"])


class Command:
    """A command of the dictionary. Calling it sends it."""

    def __init__(self, summary: dict[str, Any]) -> None:
        self.__name__: str = summary["mnemonic"]
        self.__doc__ = _documentation(summary)

    def __call__(self, /, *positional: object, confirmed: bool = False, **named: object) -> None:
        submit(
            "invokeCommand",
            mnemonic=self.__name__,
            positional=[_as_text(value) for value in positional],
            named={key: _as_text(value) for key, value in named.items()},
            confirmed=bool(confirmed or context.confirmed),
            asks=context.asks_for_arguments,
        )

    def __repr__(self) -> str:
        return f"<command {self.__name__}>"


dictionary: dict[str, Command] = {}


def define(summaries: list[dict[str, Any]]) -> None:
    """Puts mnemonics and enum names into __main__, wherever that hides nothing else."""
    main = vars(sys.modules["__main__"])
    for name in [name for name, value in main.items() if isinstance(value, (Command, EnumName))]:
        del main[name]
    dictionary.clear()
    dictionary.update((summary["mnemonic"], Command(summary)) for summary in summaries)
    enums = {name for summary in summaries for argument in summary["arguments"] for name in argument["enums"]}
    for name, value in [*dictionary.items(), *((name, EnumName(name)) for name in enums if name.isidentifier())]:
        main.setdefault(name, value)


def _as_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, Command):
        return value.__name__
    if isinstance(value, numbers.Number):
        return str(value)
    raise TypeError(f"a command's argument is a number, an enum's name or a text, not {type(value).__name__}")


def _documentation(summary: dict[str, Any]) -> str:
    arguments = summary["arguments"]
    lines = [f"{summary['mnemonic']}({', '.join(argument['name'] for argument in arguments)})", summary["description"]]
    for argument in arguments:
        facts = [
            argument.get("description"),
            ", ".join(argument["enums"]),
            "low" in argument and f"from {argument['low']}",
            "high" in argument and f"to {argument['high']}",
            "default" in argument and f"default {argument['default']}",
        ]
        lines.append(f"  {argument['name']}: {'; '.join(filter(None, facts)) or argument['type']}")
    if summary["critical"]:
        lines.append("Critical: an operator must confirm it, unless the call says confirmed=True.")
    return "\n".join(filter(None, lines))
