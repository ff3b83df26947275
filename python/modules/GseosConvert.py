"""Reads the same bits as another type."""

import struct

__all__ = ["ftol", "ltof", "signed"]


def ftol(flValue: float) -> int:
    """The bits of a 32-bit float, as a signed integer."""
    return struct.unpack("<i", struct.pack("<f", flValue))[0]


def ltof(lValue: int) -> float:
    """The 32-bit float that has an integer's bits."""
    return struct.unpack("<f", struct.pack("<I", int(lValue) & 0xFFFFFFFF))[0]


def signed(lValue: int, wSignBit: int) -> int:
    """Reads a value as two's complement. wSignBit counts from 0, so it is 7 for a byte."""
    sign = 1 << wSignBit
    return (lValue & (sign - 1)) - (lValue & sign)
