"""A simulated oven. It sends an Oven block five times a second, and obeys HEATER."""

import random
import threading
import time
from typing import Any

import GseosBDM
import Monitor
from __main__ import BINCOMMAND, Oven

heater = threading.Event()
# Loading this file again ends the thread that the last load started.
this_load = object()


def obey(command: Any) -> None:
    """Plays the oven's part in commanding."""
    if command.abyData[0:2] == (0x01, 1):
        heater.set()
    elif command.abyData[0:2] == (0x01, 0):
        heater.clear()


def simulate(load: object) -> None:
    celsius = 22.0
    while load is this_load:
        celsius += ((120 if heater.is_set() else 22) - celsius) / 100
        Oven.Counter = Oven.Counter + 1
        Oven.HeaterOn = heater.is_set()
        Oven.Temperature = round(10 * random.gauss(celsius, 0.1))
        Oven.send(bDataSource=True)
        time.sleep(0.2)


BINCOMMAND.Monitors.append(Monitor.Monitor("Simulated oven", obey))
GseosBDM.EnableDataSource("Simulator", True)
threading.Thread(target=simulate, args=(this_load,), daemon=True).start()
