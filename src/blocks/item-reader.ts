import type { Span } from "./bytes.js";
import type { Encoding, Item, Value } from "./definition.js";
import { PRELUDE, readExpression } from "./read-expression.js";

/** Gives `undefined` for an element that a short block does not wholly hold. */
export type ElementReader = (block: Span) => Value | undefined;
type Decode = (view: DataView, at: number) => Value;

// Items of one shape share their code, so a project of any size compiles a handful of functions.
const decodersByShape = new Map<string, Decode>();

function decoderFor(encoding: Encoding, phase: number): Decode {
  const shape = `${encoding.bits} ${encoding.order} ${encoding.type} ${phase}`;
  let decode = decodersByShape.get(shape);
  if (!decode) {
    decode = new Function(`${PRELUDE} return (view, at) => ${readExpression(encoding, phase)};`)() as Decode;
    decodersByShape.set(shape, decode);
  }
  return decode;
}

export function elementReader(item: Item, index = 0): ElementReader {
  const position = item.position + index * (item.bits + item.gap);
  const decode = decoderFor(item, position % 8);
  const byte = Math.floor(position / 8);
  const needed = Math.ceil((position + item.bits) / 8);
  return (block) => (block.length < needed ? undefined : decode(block.view, block.offset + byte));
}

/** How many of an item's elements a block of `length` bytes holds. */
export function elementsPresent(item: Item, length: number): number {
  const whole = Math.floor((length * 8 - item.position + item.gap) / (item.bits + item.gap));
  return Math.max(0, Math.min(item.count, whole));
}

/** Which elements of an array to take. */
export interface Selection {
  readonly first: number;
  readonly amount: number;
  readonly step: number;
}

/** The selected elements, or all of them. Those past the end of a short block are left out. */
export function readElements(item: Item, block: Span, selection?: Selection): Value[] {
  const { first = 0, amount = item.count, step = 1 } = selection ?? {};
  const end = Math.min(elementsPresent(item, block.length), first + amount * step);
  const decoders: Decode[] = [];
  const values: Value[] = [];
  for (let index = first; index < end; index += step) {
    const position = item.position + index * (item.bits + item.gap);
    const phase = position % 8;
    decoders[phase] ??= decoderFor(item, phase);
    values.push(decoders[phase](block.view, block.offset + (position - phase) / 8));
  }
  return values;
}

/** A scalar's value or an array's elements. */
export function readItem(item: Item, block: Span): Value | Value[] | undefined {
  const values = readElements(item, block);
  return item.isArray ? values : values[0];
}
