import type { Stuffing } from "./delimited.js";

/** The code of 254 bytes that no zero follows. Any lower code stands for one byte fewer than itself, and a zero. */
const FULL_RUN = 0xff;

/** Consistent Overhead Byte Stuffing (Cheshire and Baker, 1999), with a zero after each frame. */
export const COBS: Stuffing = {
  name: "COBS",
  delimiter: Uint8Array.of(0),

  encode(content) {
    const frame = Buffer.alloc(content.length + Math.ceil(content.length / (FULL_RUN - 1)) + 2);
    let codeAt = 0;
    let length = 1;
    for (const [index, byte] of content.entries()) {
      if (byte !== 0) frame[length++] = byte;
      if (byte === 0 || (length - codeAt === FULL_RUN && index < content.length - 1)) {
        frame[codeAt] = length - codeAt;
        codeAt = length++;
      }
    }
    frame[codeAt] = length - codeAt;
    return frame.subarray(0, length + 1);
  },

  decode(stuffed) {
    const content = Buffer.allocUnsafe(stuffed.length);
    let length = 0;
    for (let at = 0; at < stuffed.length; ) {
      const code = stuffed[at] ?? 0;
      const end = at + code;
      if (end > stuffed.length) return undefined;
      while (++at < end) content[length++] = stuffed[at] ?? 0;
      if (code !== FULL_RUN && end < stuffed.length) content[length++] = 0;
    }
    return content.subarray(0, length);
  },
};
