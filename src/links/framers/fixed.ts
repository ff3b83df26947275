import { viewOf } from "../../blocks/bytes.js";
import { BufferingFramer } from "./buffering-framer.js";
import type { FrameSink, Framing } from "./framer.js";

/** Frames of one size, back to back. */
export function fixedFraming(size: number): Framing {
  return { open: (sink) => new FixedFramer(sink, size), wrap: (payload) => payload };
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
