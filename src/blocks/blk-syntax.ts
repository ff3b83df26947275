import { type Diagnostics, quoted } from "../files/diagnostics.js";
import { Scanner } from "../files/scanner.js";
import type { SourceText } from "../files/source-text.js";
import { didYouMean } from "../files/suggest.js";
import { ITEM_EXTRAS, readExtra, readTraits } from "./blk-extras.js";
import type { BlockTraits, ByteOrder, ItemExtras, ItemType } from "./definition.js";

/** An item as it is written, before it has a position. */
export interface ItemSyntax {
  readonly offset: number;
  readonly pushes: number;
  readonly name?: string;
  readonly count?: number;
  readonly gap?: number;
  readonly startByte?: number;
  readonly startBit?: number;
  readonly bits: number;
  readonly order?: ByteOrder;
  readonly type?: ItemType;
  readonly extras?: ItemExtras;
  readonly pops: number;
}

export interface BlockSyntax {
  readonly offset: number;
  readonly name: string;
  readonly order: ByteOrder;
  readonly traits: BlockTraits;
  readonly items: readonly ItemSyntax[];
  /** False when a part could not be read, which would shift every item after it. */
  readonly complete: boolean;
}

const FILLER = /\s+|[#*].*/y;
const WORD = /[\p{L}\p{N}_]+/uy;
const NUMBER = /(?:0x[\da-f]+|\d+)(?![\p{L}\p{N}_.])/iuy;
const BIT_LENGTH = /0x[\da-f]+|\d+/iy;
const BLOCK_START = /[\p{L}\p{N}_]+(?:[ \t]+\w+)?\s*\{/uy;
const ORDERS = new Map<string, ByteOrder>([
  ["MOT", "big"],
  ["INTEL", "little"],
]);
const TYPES = new Map<string, ItemType>([
  ["SIGNED", "signed"],
  ["FLOAT", "float"],
]);
const ITEM_FORM = "an item is: Name gap, start byte, start bit, bits;";

export function* readBlockSyntax(source: SourceText, diagnostics: Diagnostics): Generator<BlockSyntax> {
  const scanner = new Scanner(source, FILLER);
  while (!scanner.done) {
    if (scanner.accept(";")) continue;
    const block = diagnostics.attempt(scanner.place, () => readBlock(scanner, diagnostics));
    if (block) {
      yield block;
    } else {
      scanner.skipTo("}");
      scanner.accept("}");
    }
  }
}

function readBlock(scanner: Scanner, diagnostics: Diagnostics): BlockSyntax {
  const offset = scanner.offset;
  const name = scanner.take(WORD) ?? scanner.fail(`expected a block name, found ${scanner.upcoming}`);
  const order = ORDERS.get(scanner.peek(WORD)?.toUpperCase() ?? "");
  if (order) scanner.take(WORD);
  const traits = readTraits(scanner);
  scanner.expect("{", `after the name of block ${name}`);

  const items: ItemSyntax[] = [];
  let complete = true;
  while (!scanner.accept("}")) {
    if (scanner.done || scanner.peek(BLOCK_START)) {
      diagnostics.error(scanner.source.place(offset), `block ${name} has no closing "}"`);
      return { offset, name, order: "big", traits, items, complete: false };
    }
    if (scanner.accept(";")) continue;
    const item = diagnostics.attempt(scanner.place, () => readItem(scanner));
    if (item) {
      items.push(item);
    } else {
      complete = false;
      scanner.skipTo(";}");
      scanner.accept(";");
      countOf(scanner, ")");
    }
  }
  return { offset, name, order: order ?? "big", traits, items, complete };
}

function readItem(scanner: Scanner): ItemSyntax {
  const pushes = countOf(scanner, "(");
  const offset = scanner.offset;
  const name = scanner.peek(NUMBER) ? undefined : scanner.take(WORD);
  const count = scanner.accept("[") ? readCount(scanner) : undefined;
  const gap = readField(scanner, "gap");
  const startByte = readField(scanner, "start byte");
  const startBit = readField(scanner, "start bit");
  const bits = scanner.take(BIT_LENGTH) ?? scanner.fail(`expected the number of bits, found ${scanner.upcoming}`);
  const modifiers = readModifiers(scanner);
  let pops = countOf(scanner, ")");
  if (!scanner.sees("}")) scanner.expect(";", "at the end of the item");
  pops += countOf(scanner, ")");
  return { offset, pushes, name, count, gap, startByte, startBit, bits: Number(bits), ...modifiers, pops };
}

function readCount(scanner: Scanner): number {
  const count = scanner.take(NUMBER) ?? scanner.fail(`expected the number of elements, found ${scanner.upcoming}`);
  scanner.expect("]", "after the number of elements");
  return Number(count);
}

function readField(scanner: Scanner, field: string): number | undefined {
  const digits = scanner.take(NUMBER);
  if (!scanner.accept(",")) {
    const expected = digits === undefined ? `the ${field} or ","` : `"," after the ${field}`;
    scanner.fail(`expected ${expected}, found ${scanner.upcoming} (${ITEM_FORM})`);
  }
  return digits === undefined ? undefined : Number(digits);
}

function readModifiers(scanner: Scanner): Pick<ItemSyntax, "order" | "type" | "extras"> {
  let order: ByteOrder | undefined;
  let type: ItemType | undefined;
  let extras: ItemExtras | undefined;
  while (!scanner.sees(";")) {
    const separated = scanner.accept(",");
    const extra = readExtra(scanner, ITEM_EXTRAS, extras);
    if (extra) {
      extras = { ...extras, ...extra };
      continue;
    }
    const word = scanner.peek(WORD);
    if (word === undefined) break;
    const keyword = word.toUpperCase();
    if ((order && ORDERS.has(keyword)) || (type && TYPES.has(keyword))) {
      scanner.fail(`${keyword} conflicts with an earlier modifier of this item`);
    }
    if (!ORDERS.has(keyword) && !TYPES.has(keyword)) {
      if (separated && scanner.peek(NUMBER)) scanner.fail(`too many fields (${ITEM_FORM})`);
      const hint = didYouMean(word, [...ORDERS.keys(), ...TYPES.keys(), ...ITEM_EXTRAS.keys()]);
      scanner.fail(`expected ";" or a modifier such as MOT, INTEL, SIGNED or FLOAT, found ${quoted(word)}${hint}`);
    }
    order ??= ORDERS.get(keyword);
    type ??= TYPES.get(keyword);
    scanner.take(WORD);
  }
  return { order, type, extras };
}

function countOf(scanner: Scanner, literal: string): number {
  let count = 0;
  while (scanner.accept(literal)) count++;
  return count;
}
