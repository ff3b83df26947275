"""Decoders turn each arrival of a block into other blocks."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from umbilical_host.blocks import state_of
from umbilical_host.hooks import Hook

__all__ = ["Decoder", "DecoderError"]


class DecoderError(Exception):
    """The list of a decoder's outputs holds something other than blocks."""


class Decoder(Hook):
    """Decoder(strName, fDecoder, ctChildBlocks)

    Once it is in a block's Decoders list, fDecoder(block) runs for each arrival. ctChildBlocks lists
    the blocks that it may send. An exception disables it. It has bEnable, dwCnt, strName and Delete().
    """

    kind = "decoder"

    def __init__(self, strName: str, fDecoder: Callable[[Any], object], ctChildBlocks: Any = ()) -> None:
        if not callable(fDecoder):
            raise TypeError(f"a decoder takes a function, not {type(fDecoder).__name__}")
        given = [ctChildBlocks] if state_of(ctChildBlocks) else list(ctChildBlocks or ())
        outputs = [state for block in given if (state := state_of(block))]
        if len(outputs) < len(given):
            raise DecoderError(f"the outputs of decoder {strName} must be blocks, not {given!r:.80}")
        super().__init__(strName, fDecoder, outputs)
