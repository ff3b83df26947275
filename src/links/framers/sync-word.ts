import type { ByteOrder } from "../../blocks/definition.js";
import type { Checksum } from "./checksum.js";
import { fillIn, numberAt, numberBytes } from "./fields.js";
import type { Framing } from "./framer.js";
import { type FrameShape, HuntingFramer } from "./hunting-framer.js";

export interface LengthField {
  /** From the start of the frame. */
  readonly at: number;
  readonly bytes: number;
  readonly order: ByteOrder;
  /** Added to the field's value, it gives the number of bytes between the field and the checksum. */
  readonly adjust: number;
}

export interface SyncWordOptions {
  readonly sync: Uint8Array;
  /** A field, or the length of every frame. */
  readonly length: LengthField | number;
  /** The bytes at the start of a frame that are not part of its payload. */
  readonly header: number;
  readonly checksum?: Checksum;
  /** Of a whole frame. */
  readonly longest: number;
}

/** Frames that start with a sync word. */
export function syncWordFraming(options: SyncWordOptions): Framing {
  const { sync, length, header, checksum, longest } = options;
  const checksumBytes = checksum?.bytes ?? 0;
  const headBytes = typeof length === "number" ? sync.length : length.at + length.bytes;
  const shortest = Math.max(headBytes, header) + checksumBytes;
  const uncounted = typeof length === "number" ? 0 : headBytes + length.adjust + checksumBytes;
  const shape: FrameShape = {
    sync,
    headBytes,
    checksumBytes,
    lengthAt(bytes, at) {
      if (typeof length === "number") return length;
      const whole = numberAt(bytes, at + length.at, length.bytes, length.order) + uncounted;
      return whole >= shortest && whole <= longest ? whole : undefined;
    },
    payloadOf: (frame) =>
      checksum?.holds(frame) === false ? undefined : frame.subarray(header, frame.length - checksumBytes),
  };
  return {
    open: (sink) => new HuntingFramer(sink, shape),
    wrap(payload) {
      const frame = Buffer.alloc(header + payload.length + checksumBytes);
      frame.set(payload, header);
      const stated = frame.length - uncounted;
      const fits =
        typeof length === "number"
          ? frame.length === length
          : frame.length >= shortest && frame.length <= longest && stated >= 0 && stated < 256 ** length.bytes;
      if (!fits) throw new Error(`no frame has room for just ${payload.length} bytes`);
      fillIn(frame, 0, sync, "sync word");
      if (typeof length !== "number")
        fillIn(frame, length.at, numberBytes(stated, length.bytes, length.order), "length");
      return checksum?.seal(frame) ?? frame;
    },
  };
}
