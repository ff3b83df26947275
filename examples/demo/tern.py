"""TERN's spectra, a monitor, and a sequencer."""

import time
from typing import Any

import Decoder
import Gseos
import Histogram
import Monitor
import Sequencer
from __main__ import HK, HV_SET, SET_MODE, Coarse, Echo, Events

RESULTS = ["done", "unknown opcode", "bad checksum", "bad argument", "wrong mode"]

spectra = [
    Histogram.Histogram1D("Energy spectrum", "Events.Energy", "Spectrum.Counts", 0, 1024, 0, "Events.Count"),
    Histogram.Histogram2D(
        "Energy by time of flight",
        "Coarse.Energy",
        "Coarse.Flight",
        "Species.Counts",
        0,
        0,
        128,
        128,
        0,
        "Coarse.Count",
    ),
]
for spectrum in spectra:
    spectrum.bAutoscale = True


def clear_spectra() -> None:
    for spectrum in spectra:
        spectrum.Clear()


def coarsen(events: Any) -> None:
    """Reduces each ion's energy and time of flight to 7 bits."""
    Coarse.Count = events.Count
    Coarse.Energy = [energy >> 3 for energy in events.Energy]
    Coarse.Flight = [flight >> 3 for flight in events.Flight]
    Coarse.send()


Events.Decoders.append(Decoder.Decoder("Coarse events", coarsen, [Coarse]))


def report_rejection(echo: Any) -> None:
    """Warns of each command that the instrument refuses."""
    if echo.Result:
        Gseos.Message(f"Opcode {echo.Opcode} was refused: {RESULTS[echo.Result]}", Gseos.MSG_WARNING, "TERN")


Echo.Monitors.append(Monitor.Monitor("Refused commands", report_rejection))


def note(text: str) -> None:
    Gseos.Log("logs/test.log", time.strftime("%H:%M:%S ", time.gmtime()), Gseos.GRAY)
    Gseos.Log("logs/test.log", text + "\n")


def ramp_up(sequencer: Any) -> None:
    """Brings the instrument into science mode, and checks each step."""
    SET_MODE("Standby")
    sequencer.Wait(HK, lambda: HK.Mode == 1, (), 5)
    sequencer.MessageBox("The high voltage will now ramp to 2.4 kV.", Gseos.MB_OKCANCEL)
    HV_SET(2.4, confirmed=True)
    sequencer.Wait(HK, lambda: HK.HvVolts > 2380, (), 30)
    SET_MODE("Science")
    note("Powered up")


power_up = Sequencer.Sequencer("Power up", ramp_up, bStart=False).Start
