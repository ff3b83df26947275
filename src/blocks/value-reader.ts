import type { Span } from "./bytes.js";
import type { Encoding, Value } from "./definition.js";
import { PRELUDE, readExpression } from "./read-expression.js";

export type Decode = (view: DataView, at: number) => Value;

// Items of one shape share their code, so a project of any size compiles a handful of functions.
const decodersByShape = new Map<string, Decode>();

/** For values that start `phase` bits into a byte. */
export function decoderFor(encoding: Encoding, phase: number): Decode {
  const shape = `${encoding.bits} ${encoding.order} ${encoding.type} ${phase}`;
  let decode = decodersByShape.get(shape);
  if (!decode) {
    decode = new Function(`${PRELUDE} return (view, at) => ${readExpression(encoding, phase)};`)() as Decode;
    decodersByShape.set(shape, decode);
  }
  return decode;
}

/** Gives `undefined` where a short block does not wholly hold the value. */
export function readerAt(encoding: Encoding, position: number): (block: Span) => Value | undefined {
  const decode = decoderFor(encoding, position % 8);
  const byte = Math.floor(position / 8);
  const needed = Math.ceil((position + encoding.bits) / 8);
  return (block) => (block.length < needed ? undefined : decode(block.view, block.offset + byte));
}
