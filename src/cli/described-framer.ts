import type { Block } from "../blocks/block.js";
import type { Span } from "../blocks/bytes.js";
import { lengthByContent } from "../blocks/varying-layout.js";
import { BufferingFramer, type Flow } from "../links/framers/buffering-framer.js";
import type { FrameSink } from "../links/framers/framer.js";

/** A rule may name any item, so this much is awaited before a frame is judged. */
const LOOK_AHEAD = 2 ** 17;

/** Cuts blocks that lie back to back by what their own content says of their kind and their size. */
export class DescribedFramer extends BufferingFramer {
  private isLost = false;

  constructor(
    sink: FrameSink,
    private readonly blockOf: (rest: Span) => Block | undefined,
  ) {
    super(sink);
  }

  protected cut(view: DataView, flow: Flow): number {
    let offset = 0;
    while (!this.isLost && view.byteLength - offset > (flow === "ended" ? 0 : LOOK_AHEAD)) {
      const rest = { view, offset, length: view.byteLength - offset };
      const block = this.blockOf(rest);
      const length = block && lengthByContent(block.definition, rest);
      if (length && length > rest.length) return offset;
      if (length) this.sink.frame(view, offset, length);
      offset += length ?? 0;
      this.isLost = !length;
    }
    if (!this.isLost) return offset;
    this.sink.drop(view.byteLength - offset, "no block fits there, so the start of the next is unknown");
    return view.byteLength;
  }
}
