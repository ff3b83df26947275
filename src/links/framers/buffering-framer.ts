import { viewOf } from "../../blocks/bytes.js";
import type { Framer, FrameSink } from "./framer.js";

/** Whether more bytes may follow: soon, after a silence, or never. */
export type Flow = "flowing" | "idle" | "ended";

/** Keeps the unfinished end of the stream, so that a subclass always sees whole bytes in one piece. */
export abstract class BufferingFramer implements Framer {
  /** `cut` may raise this to the number of held bytes below which there is no point in calling it. */
  protected needed = 0;
  private held: Uint8Array[] = [];
  private heldLength = 0;

  constructor(protected readonly sink: FrameSink) {}

  /** Hands over the frames in `view` and tells how many of its bytes are dealt with. */
  protected abstract cut(view: DataView, flow: Flow): number;

  push(chunk: Uint8Array): void {
    this.held.push(chunk);
    this.heldLength += chunk.length;
    if (this.heldLength >= this.needed) this.process("flowing");
  }

  idle(): void {
    this.process("idle");
  }

  endDatagram(): void {
    this.end("a datagram ended inside a frame; if frames run on into the next, set SpanDatagrams=Yes");
  }

  end(reason = "the stream ended inside a frame"): void {
    this.process("ended");
    if (this.heldLength > 0) this.sink.drop(this.heldLength, reason);
    this.held = [];
    this.heldLength = 0;
  }

  private process(flow: Flow): void {
    const [first] = this.held;
    if (!first) return;
    const bytes = this.held.length === 1 ? first : Buffer.concat(this.held, this.heldLength);
    this.needed = 0;
    const rest = bytes.subarray(this.cut(viewOf(bytes), flow));
    this.held = rest.length > 0 ? [rest] : [];
    this.heldLength = rest.length;
  }
}
