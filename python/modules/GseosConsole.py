"""The console."""

from umbilical_host import output

__all__ = ["off", "on", "write"]


def write(szText: object, iRed: int = -1, iGreen: int = 0, iBlue: int = 0) -> None:
    """Writes to the console, in a colour if one is given. No line end is added."""
    color = None if iRed < 0 else (iRed & 0xFF) << 16 | (iGreen & 0xFF) << 8 | iBlue & 0xFF
    output.write("output", str(szText), color)


def off() -> None:
    """Keeps what scripts write out of the console. Errors still show."""
    output.is_on = False


def on() -> None:
    """Lets what scripts write into the console again."""
    output.is_on = True
