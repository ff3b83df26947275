/** Where a framer puts what it finds. */
export interface FrameSink {
  /** A whole frame. Its bytes must not change afterwards. */
  frame(view: DataView, offset: number, length: number): void;
  /** Bytes that belong to no good frame, and why. */
  drop(length: number, reason: string): void;
}

/** Cuts one connection's byte stream into frames. It does no I/O. */
export interface Framer {
  push(chunk: Uint8Array): void;
  /** The stream has fallen silent, which often marks the end of a frame. */
  idle?(): void;
  /** @internal No frame runs on into the next chunk, though what frames carry may. Without this, `end` is called. */
  endDatagram?(): void;
  /** The stream is over: whatever is held back must be delivered or dropped. */
  end(): void;
}

/** One way of marking frames in a stream, in both directions. */
export interface Framing {
  /** Every connection gets a framer of its own, so none inherits half a frame. */
  open(sink: FrameSink): Framer;
  /** The bytes to send for one payload. Throws when the payload cannot be framed. */
  wrap(payload: Uint8Array): Uint8Array;
  /** @internal The size of each frame, where `wrap` may give several. */
  readonly frameBytes?: number;
}
