"""The message window."""

from umbilical_host import engine

__all__ = ["BringToTop", "Clear", "Close", "New", "Print"]


def New() -> None:
    """Opens the message window."""
    engine.call("messageWindow", action="open")


def BringToTop() -> None:
    """Puts the message window in front."""
    engine.call("messageWindow", action="open")


def Close() -> None:
    """Closes the message window."""
    engine.call("messageWindow", action="close")


def Clear() -> None:
    """Empties the message window. The message file keeps all."""
    engine.call("clearMessages")


def Print() -> None:
    """Offers the message window for printing in the attached browsers."""
    engine.call("messageWindow", action="print")
