import type { Span } from "./bytes.js";
import { type Item, type Value, varyingOwnerOf } from "./definition.js";
import { type Decode, decoderFor, readerAt } from "./value-reader.js";
import { placedIn } from "./varying-layout.js";

/** Gives `undefined` for an element that a short block does not wholly hold. */
export type ElementReader = (block: Span) => Value | undefined;

export function elementReader(item: Item, index = 0): ElementReader {
  if (varyingOwnerOf(item)) return (block) => readElements(item, block, { first: index, amount: 1, step: 1 })[0];
  return readerAt(item, item.position + index * (item.bits + item.gap));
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
export function readElements(defined: Item, block: Span, selection?: Selection): Value[] {
  const item = placedIn(defined, block);
  const { first = 0, amount = item.count, step = 1 } = selection ?? {};
  const end = Math.min(elementsPresent(item, block.length), first + amount * step);
  const decoders: Decode[] = [];
  const values: Value[] = [];
  const stride = step * (item.bits + item.gap);
  if (stride % 8 === 0 && end > first) {
    const position = item.position + first * (item.bits + item.gap);
    const [decode, { view }] = [decoderFor(item, position % 8), block];
    for (let index = first, at = block.offset + Math.floor(position / 8); index < end; index += step, at += stride / 8)
      values.push(decode(view, at));
    return values;
  }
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
