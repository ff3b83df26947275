import { viewOf } from "../../blocks/bytes.js";
import { BufferingFramer } from "./buffering-framer.js";
import type { Checksum } from "./checksum.js";
import type { FrameSink, Framing } from "./framer.js";
import { type FrameShape, HuntingFramer } from "./hunting-framer.js";

/** Frames of one size, back to back. Only with a checksum after each can they be found again after garbage. */
export function fixedFraming(size: number, checksum?: Checksum): Framing {
  if (!checksum) return { open: (sink) => new FixedFramer(sink, size), wrap: (payload) => payload };
  const shape: FrameShape = {
    sync: new Uint8Array(),
    headBytes: 0,
    checksumBytes: checksum.bytes,
    lengthAt: () => size + checksum.bytes,
    payloadOf: (frame) => (checksum.holds(frame) ? frame.subarray(0, size) : undefined),
  };
  return { open: (sink) => new HuntingFramer(sink, shape), wrap: (payload) => checksum.appendedTo(payload) };
}

/** No framing: whatever one read brings is a frame. */
export const RAW_FRAMING: Framing = {
  open: (sink) => ({ push: (chunk) => sink.frame(viewOf(chunk), 0, chunk.length), end: () => {} }),
  wrap: (payload) => payload,
};

class FixedFramer extends BufferingFramer {
  constructor(
    sink: FrameSink,
    private readonly size: number,
  ) {
    super(sink);
  }

  protected cut(view: DataView): number {
    let at = 0;
    for (; at + this.size <= view.byteLength; at += this.size) this.sink.frame(view, at, this.size);
    this.needed = this.size;
    return at;
  }
}
