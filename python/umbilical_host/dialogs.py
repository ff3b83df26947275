"""Questions to the operator. The numbers are those of Windows, as old scripts may spell them out."""

from __future__ import annotations

from typing import Any

from . import engine, waiting

MB_OK, MB_OKCANCEL, MB_YESNOCANCEL, MB_YESNO, MB_RETRYCANCEL = 0, 1, 3, 4, 5
MB_ICONSTOP, MB_ICONQUESTION, MB_ICONEXCLAMATION, MB_ICONINFORMATION = 0x10, 0x20, 0x30, 0x40
IDOK, IDCANCEL, IDRETRY, IDYES, IDNO = 1, 2, 4, 6, 7

_BUTTONS = {
    MB_OK: ["OK"],
    MB_OKCANCEL: ["OK", "Cancel"],
    MB_YESNOCANCEL: ["Yes", "No", "Cancel"],
    MB_YESNO: ["Yes", "No"],
    MB_RETRYCANCEL: ["Retry", "Cancel"],
}
_ICONS = {
    MB_ICONSTOP: "stop",
    MB_ICONQUESTION: "question",
    MB_ICONEXCLAMATION: "warning",
    MB_ICONINFORMATION: "information",
}
_IDS = {"OK": IDOK, "Skip": IDOK, "Cancel": IDCANCEL, "Abort": IDCANCEL, "Retry": IDRETRY, "Yes": IDYES, "No": IDNO}


def message(text: object, title: object, buttons: int, icon: int, modal: bool) -> int:
    if buttons & 0xF not in _BUTTONS:
        raise ValueError("the buttons are one of MB_OK, MB_OKCANCEL, MB_RETRYCANCEL, MB_YESNO and MB_YESNOCANCEL")
    shown = _ICONS.get(buttons & 0xF0 or icon)
    return _IDS[_ask("message", text, title, _BUTTONS[buttons & 0xF], modal, icon=shown)["button"]]


def text(prompt: object, title: object, modal: bool, kind: str = "input", value: str = "") -> str | None:
    answer = _ask(kind, prompt, title, ["OK", "Cancel"], modal, value=value)
    return answer.get("value", "") if answer["button"] == "OK" else None


def countdown(seconds: float, text: object, title: object) -> int:
    return _IDS[_ask("wait", text, title, ["Skip", "Abort"], False, seconds=float(seconds))["button"]]


def _ask(kind: str, text: object, title: object, buttons: list[str], modal: bool, **more: object) -> Any:
    request = {"kind": kind, "text": str(text), "title": str(title), "buttons": buttons, "modal": modal}
    try:
        return engine.ask("dialog", **request, **{key: value for key, value in more.items() if value is not None})
    finally:
        waiting.after_pause()
