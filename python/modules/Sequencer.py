"""Sequencers send commands and wait for their effects, each in a thread of its own."""

from umbilical_host.context import AbortError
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
from umbilical_host.sequencers import DELETED, INFINITE, RUNNING, STOPPED, Sequencer, TimeoutError
