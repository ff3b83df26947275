"""Commands, batch files and other programs."""

from __future__ import annotations

import numbers
import os
import shlex
import subprocess
from collections.abc import Iterator
from typing import Any

from umbilical_host import commands, engine, prompt
from umbilical_host.arrays import text_bytes
from umbilical_host.context import context
from umbilical_host.dispatch import CommandError
from umbilical_host.names import did_you_mean
from umbilical_host.sources import find_path

__all__ = [
    "CommandError", "EnableRangeCheck", "ExecCmd", "GetCmdDoc", "IsRangeCheckEnabled", "batchstart", "batchstop",
    "msg", "send", "sound", "winexec",
]  # fmt: skip


def send(byChannel: int, *ctData: Any) -> None:
    """Sends bytes as one command on a channel. They may be numbers, strings or nested sequences of them.

    Raises CommandError when the command cannot go out. It is then not sent later.
    """
    if not isinstance(byChannel, numbers.Integral):
        raise TypeError(f"a channel is a whole number, not {type(byChannel).__name__}")
    if not 0 <= byChannel <= 0xFFFF:
        raise ValueError(f"a channel is from 0 to 65535, not {byChannel}")
    if not ctData:
        raise TypeError("send needs a channel and data")
    data = bytes(_flattened(ctData))
    room = engine.call("commandRoom") if len(data) > 256 else 256
    if len(data) > room:
        raise OverflowError(f"a command holds {room} bytes, not {len(data)}; define a larger BINCOMMAND for more")
    commands.submit("sendCommand", channel=int(byChannel), bytes=data.hex())


def _flattened(data: Any) -> Iterator[int]:
    if isinstance(data, str):
        yield from text_bytes(data)
    elif isinstance(data, numbers.Real):
        # Python 2's round() and floor() give floats.
        if not float(data).is_integer():
            raise ValueError(f"{data} is not a whole number")
        if not -128 <= float(data) <= 255:
            raise ValueError(f"{data} does not fit into a byte")
        yield int(float(data)) & 0xFF
    elif hasattr(data, "__iter__") and not isinstance(data, (set, dict)):
        for part in data:
            yield from _flattened(part)
    else:
        raise TypeError(f"a command's data are whole numbers and strings, not {type(data).__name__}")


def ExecCmd(strCmd: str, bCriticalCmdDialog: object = True) -> None:
    """Carries out a command text, and asks for the arguments that it lacks.

    A critical command must be confirmed by an operator, unless bCriticalCmdDialog is false.
    """
    before = context.confirmed, context.asks_for_arguments
    context.confirmed, context.asks_for_arguments = not bCriticalCmdDialog, True
    try:
        prompt.run_command(strCmd)
    finally:
        context.confirmed, context.asks_for_arguments = before


def GetCmdDoc(strMnemonic: str) -> str:
    """Describes a command of the dictionary and its arguments."""
    if strMnemonic not in commands.dictionary:
        raise KeyError(f"there is no command {strMnemonic}{did_you_mean(strMnemonic, commands.dictionary)}")
    return commands.dictionary[strMnemonic].__doc__ or ""


def EnableRangeCheck(bEnable: object = True) -> None:
    """Turns the check of arguments' ranges on or off, for every sender. A value must still fit its bits."""
    engine.call("rangeCheck", enabled=bool(bEnable))


def IsRangeCheckEnabled() -> bool:
    """Whether arguments are checked against their ranges."""
    return engine.call("rangeCheck")


def batchstart(szFileName: str) -> None:
    """Starts a batch file and returns at once. A file that is missing or wrong gets a message."""
    engine.call("startBatch", file=szFileName, caller=commands.caller())


def batchstop() -> None:
    """Stops the running batches. Raises RuntimeError if there is none."""
    engine.call("stopBatches")


def msg(szMessage: object) -> None:
    """Posts a message."""
    engine.notify("message", level="info", source="Command", text=str(szMessage))


def sound(szWaveFile: str) -> None:
    """Plays a sound file in the attached browsers. Raises RuntimeError if there is no such file."""
    engine.call("sound", file=szWaveFile)


def winexec(szApplication: str, iShow: int = 1) -> None:
    """Starts a program with its arguments, without a shell. Raises RuntimeError if it cannot. iShow is ignored."""
    try:
        words = [word.strip("\"'") for word in shlex.split(szApplication, posix=False)]
        program = find_path(words[0])
        subprocess.Popen([os.path.abspath(program) if os.path.isfile(program) else words[0], *words[1:]])
    except (OSError, ValueError, IndexError) as error:
        raise RuntimeError(f"cannot start {szApplication!r}: {getattr(error, 'strerror', error)}") from None
