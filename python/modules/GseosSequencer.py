"""The names that the Sequencer module has from GSEOS 6 on."""

from Sequencer import DELETED, INFINITE, RUNNING, STOPPED
from Sequencer import AbortError as TSeqAbortError
from Sequencer import Sequencer as TSequencer
from Sequencer import TimeoutError as TSeqTimeoutError
