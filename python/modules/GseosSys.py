"""Files, windows and other programs. A window is named by its caption; an unknown one raises RuntimeError."""

import os

import GseosCmd
from umbilical_host import commands, engine, file_types, loading
from umbilical_host.sources import Settings, find_path

__all__ = [
    "FileAppend", "FileOpen", "StartApplication", "WindowClose", "WindowMaximize", "WindowMinimize", "WindowPrint",
    "WindowRestore",
]  # fmt: skip


def _open(name: str, mode: str) -> None:
    file = find_path(os.path.join(Settings.root, name))
    # Whatever runs Python does so in the caller's thread, which may be the one that loads scripts.
    route = engine.call("openFile", file=file, mode=mode, caller=commands.caller())
    if route == "script":
        loading.load_file(file)
    elif route is not None:
        file_types.handle(route["label"], file, mode)


def FileOpen(strFile: str) -> None:
    """Opens a file as the File menu does. Raises RuntimeError if it cannot."""
    _open(strFile, "open")


def FileAppend(strFile: str) -> None:
    """Like FileOpen, but a desktop's pages are added to those that are open."""
    _open(strFile, "append")


def StartApplication(strApplication: str, iShow: int = 1) -> None:
    """The same as GseosCmd.winexec."""
    GseosCmd.winexec(strApplication, iShow)


def WindowClose(strCaption: str) -> None:
    """Closes a window."""
    engine.call("window", caption=strCaption, action="close")


def WindowMaximize(strCaption: str) -> None:
    """Makes a window fill its page."""
    engine.call("window", caption=strCaption, action="maximize")


def WindowMinimize(strCaption: str) -> None:
    """Shrinks a window to its caption."""
    engine.call("window", caption=strCaption, action="minimize")


def WindowRestore(strCaption: str) -> None:
    """Gives a window its normal size again."""
    engine.call("window", caption=strCaption, action="restore")


def WindowPrint(strCaption: str) -> None:
    """Offers a window for printing in the attached browsers."""
    engine.call("window", caption=strCaption, action="print")
