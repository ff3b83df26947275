"""The recorder. A block is given by name, or as itself. Changed settings are written to the ini file."""

from __future__ import annotations

from umbilical_host import engine
from umbilical_host.blocks import state_of
from umbilical_host.context import context

__all__ = [
    "AddPlaybackBlock", "AddRecordBlock", "GetDataPath", "GetPlaybackBlocks", "GetPrefix", "GetRecordBlocks",
    "IsPlayingBack", "IsRecording", "RemovePlaybackBlock", "RemoveRecordBlock", "SetDataPath", "SetPrefix",
    "StartRecording", "StopRecording",
]  # fmt: skip


def _set_listed(name: str, block: object, listed: bool) -> None:
    state = state_of(block)
    engine.call("listBlock", ValueError, list=name, block=state.name if state else block, listed=listed)


def AddPlaybackBlock(strBlockName: object) -> None:
    """Puts a block on the playback list."""
    _set_listed("playback", strBlockName, True)


def RemovePlaybackBlock(strBlockName: object) -> None:
    """Takes a block off the playback list."""
    _set_listed("playback", strBlockName, False)


def AddRecordBlock(strBlockName: object) -> None:
    """Puts a block on the record list."""
    _set_listed("record", strBlockName, True)


def RemoveRecordBlock(strBlockName: object) -> None:
    """Takes a block off the record list."""
    _set_listed("record", strBlockName, False)


def GetPlaybackBlocks() -> tuple[str, ...]:
    """The names on the playback list."""
    return tuple(engine.call("recorder")["playback"])


def GetRecordBlocks() -> tuple[str, ...]:
    """The names on the record list."""
    return tuple(engine.call("recorder")["record"])


def GetDataPath() -> str:
    """The folder that recordings go to."""
    return engine.call("recorder")["folder"]


def SetDataPath(strDataPath: str) -> None:
    """Sets the folder for the next file."""
    engine.call("changeRecorder", ValueError, dataPath=strDataPath)


def GetPrefix() -> str:
    """How the names of recordings start."""
    return engine.call("recorder")["prefix"]


def SetPrefix(strPrefix: str) -> None:
    """Sets how the next file's name starts."""
    engine.call("changeRecorder", ValueError, prefix=strPrefix)


def IsPlayingBack() -> bool:
    """Whether a recording is the data source, moving or not."""
    return engine.call("recorder")["isPlayingBack"]


def IsRecording() -> bool:
    """Whether the recorder is recording."""
    return engine.call("recorder")["isRecording"]


def StartRecording() -> None:
    """Starts recording, unless that is under way. Raises RuntimeError if it cannot."""
    engine.call("startRecording", by=context.sender)


def StopRecording() -> None:
    """Stops recording, once all that has arrived is in the file."""
    engine.call("stopRecording", by=context.sender)
