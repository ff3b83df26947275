import type { Stuffing } from "./delimited.js";

const END = 0xc0;
const ESCAPE = 0xdb;
const ESCAPED_END = 0xdc;
const ESCAPED_ESCAPE = 0xdd;

/** RFC 1055. A frame also starts with END, which parts it from any noise on the line. */
export const SLIP: Stuffing = {
  name: "SLIP",
  delimiter: Uint8Array.of(END),

  encode(content) {
    const frame = Buffer.allocUnsafe(2 * content.length + 2);
    let length = 0;
    frame[length++] = END;
    for (const byte of content) {
      if (byte === END || byte === ESCAPE) frame[length++] = ESCAPE;
      frame[length++] = byte === END ? ESCAPED_END : byte === ESCAPE ? ESCAPED_ESCAPE : byte;
    }
    frame[length++] = END;
    return frame.subarray(0, length);
  },

  decode(stuffed) {
    if (!stuffed.includes(ESCAPE)) return stuffed;
    const content = Buffer.allocUnsafe(stuffed.length);
    let length = 0;
    for (let at = 0; at < stuffed.length; at++) {
      let byte = stuffed[at] ?? 0;
      if (byte === ESCAPE) {
        const escaped = stuffed[++at];
        // The RFC's sample code lets this pass, but the frame is certainly damaged.
        if (escaped !== ESCAPED_END && escaped !== ESCAPED_ESCAPE) return undefined;
        byte = escaped === ESCAPED_END ? END : ESCAPE;
      }
      content[length++] = byte;
    }
    return content.subarray(0, length);
  },
};
