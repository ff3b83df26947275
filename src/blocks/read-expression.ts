import { type Encoding, WIDEST_NUMBER } from "./definition.js";

/**
 * JavaScript source for reading items. It is made of numbers from the layout and nothing else: no
 * name or text of a user's can reach it. The source uses a DataView `view` and a byte offset `at`.
 */

/** A function body that sets up what the expressions need. */
export const PRELUDE = `
  const scratch = new DataView(new ArrayBuffer(8));
  const float32 = (word) => (scratch.setUint32(0, word), scratch.getFloat32(0));
  const float64 = (high, low) => (scratch.setUint32(0, high), scratch.setUint32(4, low), scratch.getFloat64(0));
`;

/** An expression for the value that starts `position` bits after byte `at`. */
export function readExpression(encoding: Encoding, position: number): string {
  const { bits, type, order } = encoding;
  if (!Number.isSafeInteger(position) || !Number.isInteger(bits)) throw new RangeError("a layout holds whole numbers");
  const little = order === "little";
  const getter = position % 8 === 0 ? nativeGetter(encoding) : undefined;
  if (getter) return `view.${getter}(at + ${position / 8}${bits > 8 ? `, ${little}` : ""})`;

  if (bits <= 32) {
    const word = unsignedWord(position, bits, little);
    if (type === "float") return `float32(${word})`;
    return type === "signed" ? signExtended(word, bits) : word;
  }
  const highBits = bits - 32;
  const high = unsignedWord(little ? position + 32 : position, highBits, little);
  const low = unsignedWord(little ? position : position + highBits, 32, little);
  if (type === "float") return `float64(${high}, ${low})`;
  const top = type === "signed" ? signExtended(high, highBits) : high;
  return bits <= WIDEST_NUMBER ? `(${top} * ${2 ** 32} + ${low})` : `(BigInt(${top}) << 32n | BigInt(${low}))`;
}

function nativeGetter({ bits, type }: Encoding): string | undefined {
  if (bits !== 8 && bits !== 16 && bits !== 32 && bits !== 64) return undefined;
  if (type === "float") return `getFloat${bits}`;
  return `get${bits === 64 ? "Big" : ""}${type === "signed" ? "Int" : "Uint"}${bits}`;
}

function signExtended(word: string, bits: number): string {
  return `(${word} << ${32 - bits} >> ${32 - bits})`;
}

/** Up to 32 bits, touching no byte outside them: the item may be the last thing in the buffer. */
function unsignedWord(position: number, bits: number, little: boolean): string {
  const phase = position % 8;
  const span = Math.ceil((phase + bits) / 8);
  if (span > 4) {
    const first = unsignedWord(position, 16, little);
    const rest = unsignedWord(position + 16, bits - 16, little);
    return little ? `(${rest} * ${2 ** 16} + ${first})` : `(${first} * ${2 ** (bits - 16)} + ${rest})`;
  }
  const shift = little ? phase : span * 8 - phase - bits;
  const loaded = loadBytes(Math.floor(position / 8), span, little);
  return bits === span * 8 ? loaded : `(${loaded} >>> ${shift} & ${2 ** bits - 1})`;
}

function loadBytes(byte: number, span: number, little: boolean): string {
  if (span === 1) return `view.getUint8(at + ${byte})`;
  if (span !== 3) return `view.getUint${span * 8}(at + ${byte}, ${little})`;
  const pair = loadBytes(byte, 2, little);
  const third = loadBytes(byte + 2, 1, little);
  return little ? `(${third} << 16 | ${pair})` : `(${pair} << 8 | ${third})`;
}
