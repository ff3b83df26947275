"""The names that the Decoder module has from GSEOS 6 on."""

from Decoder import Decoder as TDecoder
from Decoder import DecoderError as TDecoderError
