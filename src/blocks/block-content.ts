import { decodeBytes } from "../files/encoding.js";
import { type Span, viewOf } from "./bytes.js";
import { type BlockDefinition, type Item, type Value, varyingOwnerOf } from "./definition.js";
import { readElements } from "./item-reader.js";
import { elementWriter } from "./item-writer.js";
import { placedIn } from "./varying-layout.js";

export type ItemContent = Value | ArrayLike<Value> | string;

/** Writes a scalar, or an array from its start. Text is UTF-8; what does not fit is left off. */
export function writeItem(defined: Item, block: Uint8Array, content: ItemContent): void {
  const item = varyingOwnerOf(defined) ? placedForWriting(defined, block) : defined;
  const write = elementWriter(item);
  const values = typeof content === "string" ? Buffer.from(content) : typeof content === "object" ? content : [content];
  for (let index = 0; index < Math.min(values.length, item.count); index++) write(block, index, values[index] ?? 0);
}

/** By what has been written so far, so the items that its rules name come first. */
function placedForWriting(item: Item, block: Uint8Array): Item {
  const { position, count } = placedIn(item, { view: viewOf(block), offset: 0, length: block.length });
  return { ...item, position, count: item.terminator !== undefined && count > 0 ? item.count : count };
}

/** A block of zeros with the named items filled in. Names that the block lacks are passed over. */
export function buildBlock(definition: BlockDefinition, content: Readonly<Record<string, ItemContent>>): Uint8Array {
  const block = new Uint8Array(definition.size);
  for (const [name, value] of Object.entries(content)) {
    const item = definition.item(name);
    if (item) writeItem(item, block, value);
  }
  return block;
}

export function readBytes(item: Item, block: Span): Uint8Array {
  return Uint8Array.from(readElements(item, block), Number);
}

/** The bytes of an array up to its first zero. */
export function readTerminated(item: Item, block: Span): Uint8Array {
  const bytes = readBytes(item, block);
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

export function readText(item: Item, block: Span): string {
  const units = readElements(item, block).map(Number);
  const end = units.findIndex((unit) => unit === 0 || unit === item.terminator);
  const text = end < 0 ? units : units.slice(0, end);
  if (!item.isText || item.bits === 8) return decodeBytes(Uint8Array.from(text));
  return text
    .map((unit) => String.fromCharCode(unit))
    .join("")
    .replace(/^\ufeff/, "");
}
