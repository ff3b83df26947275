import { type Diagnostics, InputError, quoted } from "../files/diagnostics.js";
import type { SourceText } from "../files/source-text.js";
import { didYouMean } from "../files/suggest.js";
import { type BlockSyntax, type ItemSyntax, readBlockSyntax } from "./blk-syntax.js";
import {
  BlockDefinition,
  type ByteOrder,
  type Cursor,
  cursorAfter,
  hasRule,
  type Item,
  LARGEST_BLOCK,
  WIDEST_ITEM,
} from "./definition.js";
import { namesIn, parseRule } from "./rule.js";

/** Reads a `.blk` file. A block with any error is left out, as its positions cannot be trusted. */
export function parseBlockFile(source: SourceText, diagnostics: Diagnostics): BlockDefinition[] {
  const definitions: BlockDefinition[] = [];
  for (const block of readBlockSyntax(source, diagnostics)) {
    const errorsBefore = diagnostics.errorCount;
    const definition = layOut(block, source, diagnostics);
    if (block.complete && diagnostics.errorCount === errorsBefore) definitions.push(definition);
  }
  return definitions;
}

function layOut(block: BlockSyntax, source: SourceText, diagnostics: Diagnostics): BlockDefinition {
  const items = new Map<string, Item>();
  const pushed: Cursor[] = [];
  let cursor: Cursor = { position: 0 };
  let end = cursor;
  let furthest = 0;
  let previousOrder = block.order;

  for (const syntax of block.items) {
    const place = source.place(syntax.offset);
    const fault = faultOf(syntax);
    if (fault) diagnostics.error(place, fault);
    const item = toItem(syntax, block.order, cursor);
    if (hasRule(item) && block.complete) diagnostics.attempt(place, () => checkRules(item, items));
    if (item.order !== previousOrder && item.position % 8 !== 0) {
      const message = "the byte order changes inside a byte; MOT items fill a byte from bit 7, INTEL items from bit 0";
      diagnostics.warning(place, message);
    }
    if (items.has(item.name))
      diagnostics.warning(place, `${block.name} already has an item ${item.name}; the first is kept`);
    else if (syntax.name !== undefined) items.set(item.name, item);

    for (let push = 0; push < syntax.pushes; push++) pushed.push(item);
    cursor = cursorAfter(item);
    if (cursor.position > LARGEST_BLOCK * 8 && furthest <= LARGEST_BLOCK * 8) {
      diagnostics.error(place, `this item makes ${block.name} larger than the limit of ${LARGEST_BLOCK / 2 ** 20} MB`);
    }
    furthest = Math.max(furthest, cursor.position);
    if (syntax.pops === 0 && (cursor.after !== undefined || cursor.position >= end.position)) end = cursor;
    previousOrder = item.order;
    if (block.complete && syntax.pops > pushed.length) diagnostics.error(place, `this item's ")" has no "(" before it`);
    for (let pop = 0; pop < syntax.pops; pop++) cursor = pushed.pop() ?? cursor;
  }

  const place = source.place(block.offset);
  if (block.complete && pushed.length > 0) diagnostics.warning(place, `a "(" in ${block.name} is never closed`);
  if (block.complete) diagnostics.attempt(place, () => checkRule(block.traits.when, items));
  const traits = end.after === undefined ? block.traits : { ...block.traits, end: { ...end, after: end.after } };
  return new BlockDefinition(block.name, Math.ceil(furthest / 8), [...items.values()], place, traits);
}

function checkRules(item: Item, earlier: ReadonlyMap<string, Item>): void {
  if (item.name === "" || earlier.has(item.name))
    throw new InputError("an item with COUNT, UNTIL, IF or AT needs a name of its own");
  for (const rule of [item.countRule, item.presentIf, item.startRule]) checkRule(rule, earlier);
}

function checkRule(rule: string | undefined, items: ReadonlyMap<string, Item>): void {
  for (const name of rule === undefined ? [] : namesIn(parseRule(rule))) {
    const item = items.get(name);
    if (!item)
      throw new InputError(`the rule names ${quoted(name)}, which is no item so far${didYouMean(name, items.keys())}`);
    if (item.isArray) throw new InputError(`the rule names ${name}, which is an array`);
  }
}

function faultOf({ bits, type, count, startBit, extras }: ItemSyntax): string | undefined {
  if (bits < 1 || bits > WIDEST_ITEM) return `an item has 1 to ${WIDEST_ITEM} bits, not ${bits}`;
  if (type === "float" && bits !== 32 && bits !== 64) return `a FLOAT item has 32 or 64 bits, not ${bits}`;
  if (count === undefined && (extras?.isText ?? extras?.countRule ?? extras?.terminator) !== undefined)
    return "TEXT, COUNT and UNTIL are for arrays: give the most elements, as in Name[80]";
  if (extras?.isText && bits !== 8 && bits !== 16) return `a TEXT has elements of 8 or 16 bits, not ${bits}`;
  if (count === 0) return "an array needs at least one element";
  if (startBit !== undefined && startBit > 7) return `a start bit is 0 to 7, not ${startBit}`;
  return undefined;
}

function toItem(syntax: ItemSyntax, blockOrder: ByteOrder, cursor: Cursor): Item {
  const order = syntax.order ?? blockOrder;
  const count = syntax.count ?? 1;
  return {
    name: syntax.name ?? "",
    position: positionOf(syntax, order, cursor.position),
    bits: syntax.bits,
    order,
    type: syntax.type ?? "unsigned",
    count,
    isArray: syntax.count !== undefined,
    gap: count > 1 || syntax.extras?.countRule ? (syntax.gap ?? 0) : 0,
    ...(cursor.after !== undefined && syntax.startByte === undefined && { after: cursor.after }),
    ...syntax.extras,
  };
}

function positionOf({ startByte, startBit }: ItemSyntax, order: ByteOrder, cursor: number): number {
  const currentByte = Math.floor(cursor / 8);
  const byte = startByte ?? currentByte;
  if (startBit !== undefined) return byte * 8 + (order === "big" ? 7 - startBit : startBit);
  return byte === currentByte ? cursor : byte * 8;
}
