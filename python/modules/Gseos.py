"""Dialogs, logs, messages, paths and the status bar."""

from __future__ import annotations

import os as _os
import pydoc as _pydoc
import subprocess as _subprocess
import sys as _sys
from collections.abc import Callable as _Callable
from functools import reduce as _reduce
from operator import or_ as _or

from umbilical_host import dialogs as _dialogs
from umbilical_host import engine as _engine
from umbilical_host import file_types as _file_types
from umbilical_host import waiting as _waiting
from umbilical_host.dialogs import (
    IDCANCEL,
    IDNO,
    IDOK,
    IDRETRY,
    IDYES,
    MB_ICONEXCLAMATION,
    MB_ICONINFORMATION,
    MB_ICONQUESTION,
    MB_ICONSTOP,
    MB_OK,
    MB_OKCANCEL,
    MB_RETRYCANCEL,
    MB_YESNO,
    MB_YESNOCANCEL,
)
from umbilical_host.file_types import REG_FILEAPPEND, REG_FILENEW, REG_FILEOPEN, REG_FILESAVEAS
from umbilical_host.sources import Settings as _Settings
from umbilical_host.sources import find_path as _find_path

BLACK, BLUE, GREEN, CYAN = (0, 0, 0), (0, 0, 128), (0, 128, 0), (0, 128, 128)
RED, MAGENTA, BROWN, LTGRAY = (128, 0, 0), (128, 0, 128), (128, 128, 0), (192, 192, 192)
GRAY, LTBLUE, LTGREEN, LTCYAN = (128, 128, 128), (0, 0, 255), (0, 255, 0), (0, 255, 255)
LTRED, LTMAGENTA, YELLOW, WHITE = (255, 0, 0), (255, 0, 255), (255, 255, 0), (255, 255, 255)
BOLD, ITALIC, UNDERLINE = 1, 2, 4
MSG_INFO, MSG_WARNING, MSG_ERROR = range(3)


def _combined(flags: int | tuple[int, ...]) -> int:
    return flags if isinstance(flags, int) else _reduce(_or, flags, 0)


def MessageBox(strText: str, strTitle: str = "GSEOS", cButtons: int = MB_OK, cIcon: int = MB_ICONEXCLAMATION) -> int:
    """Shows a message, waits for an operator, and gives the ID of the button."""
    return _dialogs.message(strText, strTitle, cButtons, cIcon, modal=True)


def MessageBoxModeless(strText: str, strTitle: str = "GSEOS", cButtons: int = MB_OK) -> int:
    """Like MessageBox, but the operator can use the other windows meanwhile."""
    return _dialogs.message(strText, strTitle, cButtons, 0, modal=False)


def InputDialog(strText: str, strTitle: str = "GSEOS") -> str | None:
    """Asks an operator for a text. Gives None on Cancel."""
    return _dialogs.text(strText, strTitle, modal=True)


def InputDialogModeless(strText: str, strTitle: str = "GSEOS") -> str | None:
    """Like InputDialog, but the operator can use the other windows meanwhile."""
    return _dialogs.text(strText, strTitle, modal=False)


def WaitDialog(iTimeout: float, strText: str, strTitle: str = "GSEOS") -> int:
    """Counts down seconds. Gives IDOK at the end or when the wait is skipped, and IDCANCEL on Abort."""
    return _dialogs.countdown(iTimeout, strText, strTitle)


def FileOpenDialog(strDirectory: str = "", strFileName: str = "") -> str | None:
    """Asks an operator for a file, and gives its full path. Gives None on Cancel."""
    offered = _os.path.join(MakePathRelative(strDirectory or "."), strFileName).replace("\\", "/").removeprefix("./")
    chosen = _dialogs.text("", "Choose a file", modal=True, kind="file", value=offered)
    return _find_path(_os.path.join(_Settings.root, chosen)) if chosen else None


def FileMenu(
    fCallback: _Callable[[str, int], object],
    strFilterName: str,
    strExt: str,
    wFlags: int | tuple[int, ...],
    bPriority: int | None = None,
) -> None:
    """Adds a kind of file, as in "*.img", to the File menu; choosing one calls fCallback(strFile, wMode).

    wFlags is one or several of REG_FILENEW, REG_FILEOPEN, REG_FILEAPPEND and REG_FILESAVEAS; 0 removes it.
    Kinds are listed by rising bPriority, and last without one. With one, a kind also takes over a built-in extension.
    """
    flags = _combined(wFlags)
    if flags and not callable(fCallback):
        raise TypeError("FileMenu takes a function first")
    _file_types.register(fCallback, strFilterName, strExt, flags, None if bPriority is None else int(bPriority))


def Log(
    strLogFile: str, strText: str, sColor: tuple[int, int, int] | int | None = None, byAttr: int | tuple[int, ...] = 0
) -> None:
    """Adds text, with no line end of its own, to a log file. Raises IOError if it cannot.

    sColor is a colour constant or (red, green, blue); byAttr is a sum or a tuple of BOLD, ITALIC and UNDERLINE.
    """
    byAttr = _combined(byAttr)
    if isinstance(sColor, int):
        sColor, byAttr = None, sColor | byAttr
    color = sColor and int.from_bytes(bytes(sColor), "big")
    _engine.call("log", OSError, file=strLogFile, text=str(strText), color=color, attributes=byAttr)


def LogReload(strLogFile: str) -> None:
    """Shows a log as its file now is."""
    _engine.call("reloadLog", OSError, file=strLogFile)


def LogSave(strLogFile: str) -> None:
    """Makes sure that a log's file exists. Log has already written all its text there."""
    Log(strLogFile, "")


def Message(strText: object, wType: int = MSG_INFO, strSource: str = "Python") -> None:
    """Posts a message of the type MSG_INFO, MSG_WARNING or MSG_ERROR."""
    level = {MSG_WARNING: "warning", MSG_ERROR: "error"}.get(wType, "info")
    _engine.notify("message", level=level, source=str(strSource), text=str(strText))


def LookupStatusText(strTextRef: str, Value: float) -> str:
    """The same as GseosTextRef.fGetText."""
    return _sys.modules["GseosTextRef"].fGetText(strTextRef, Value)


def GetInstance() -> int | str:
    """The number, or the name, of the running instance."""
    return _engine.call("instance")


def GetProjectPath() -> str:
    """The project's folder, with a separator at its end."""
    return _os.path.join(_Settings.root, "")


def MakePathRelative(strPath: str) -> str:
    """A path as seen from the project's folder. One outside that folder is given in full."""
    full = _os.path.abspath(_find_path(_os.path.join(_Settings.root, strPath)))
    return "." if full == _Settings.root else full.removeprefix(GetProjectPath())


def PumpWaitingMessages() -> None:
    """Lets the rest of the station run for a moment. Long loops need not call it."""
    _waiting.yield_to_blocks()


def SetActiveDesktopPage(strPageName: str) -> None:
    """Shows a page of the desktop. Raises ValueError if there is none of that name."""
    _engine.call("activatePage", ValueError, name=strPageName)


def SetStatusText(strText: object) -> None:
    """Shows a text in the status bar."""
    _engine.notify("statusText", text=str(strText))


def ShellExecute(strFile: str) -> None:
    """Opens a file or an address with the station's program for it. Raises RuntimeError if it cannot."""
    target = strFile if "://" in strFile else _os.path.abspath(_find_path(strFile))
    try:
        if "://" not in target:
            _os.stat(target)
        if _sys.platform == "win32":
            _os.startfile(target)
        else:
            _subprocess.Popen(["open" if _sys.platform == "darwin" else "xdg-open", target])
    except OSError as error:
        raise RuntimeError(f"cannot open {strFile}: {error.strerror}") from None


def help(oObject: object = None) -> None:
    """Prints the documentation of a module, a function, a block or a command."""
    if oObject is None:
        names = [name for name, value in vars(_sys.modules["__main__"]).items() if type(value) is type(_sys)]
        print(f"help(x) describes x. The modules here are {', '.join(sorted(names))}.")
    elif callable(oObject) and not hasattr(oObject, "__qualname__"):
        print(oObject.__doc__)
    elif hasattr(oObject, "Decoders"):
        print(f"{oObject!r}: {', '.join(dir(oObject))}")
    else:
        print(_pydoc.plain(_pydoc.render_doc(oObject, "%s")))
