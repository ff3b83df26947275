"""The links of the [Net] section, by name. An unknown name raises RuntimeError."""

from umbilical_host import engine

__all__ = [
    "CONNECTED", "CONNECTING", "LISTEN", "NOTCONNECTED", "ClientConnect", "ClientDisconnect", "ClientStatus",
    "Disable", "Enable", "IsEnabled", "ServerReset", "ServerStatus",
]  # fmt: skip

NOTCONNECTED, CONNECTING, CONNECTED, LISTEN = range(4)
_STATES = {"disconnected": NOTCONNECTED, "connecting": CONNECTING, "connected": CONNECTED, "listening": LISTEN}


def ClientConnect(strClientName: str) -> None:
    """Starts to connect a client, and returns at once."""
    engine.call("link", name=strClientName, action="connect")


def ClientDisconnect(strClientName: str) -> None:
    """Disconnects a client."""
    engine.call("link", name=strClientName, action="disconnect")


def ClientStatus(strClientName: str) -> int:
    """NOTCONNECTED, CONNECTING or CONNECTED."""
    return _STATES[engine.call("link", name=strClientName)]


def ServerReset(strServerName: str) -> None:
    """Drops a server's peers. It goes back to listening."""
    engine.call("link", name=strServerName, action="disconnect")


def ServerStatus(strServerName: str) -> int:
    """NOTCONNECTED, LISTEN or CONNECTED."""
    return _STATES[engine.call("link", name=strServerName)]


def Enable() -> None:
    """Makes the network the data source."""
    engine.call("enableDataSource", name="Net", enabled=True)


def Disable() -> None:
    """Ends the network's time as the data source."""
    engine.call("enableDataSource", name="Net", enabled=False)


def IsEnabled() -> bool:
    """Whether the network is the data source."""
    return engine.call("dataSource") == "Net"
