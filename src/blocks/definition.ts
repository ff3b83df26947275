import type { Place } from "../files/diagnostics.js";

export type ByteOrder = "big" | "little";
export type ItemType = "unsigned" | "signed" | "float";

/** Integers wider than 53 bits are `bigint`, so that every value is exact. */
export type Value = number | bigint;

export const WIDEST_NUMBER = 53;
export const WIDEST_ITEM = 64;
export const LARGEST_BLOCK = 64 * 2 ** 20;

/** How one element's bits make a value. */
export interface Encoding {
  readonly bits: number;
  readonly order: ByteOrder;
  readonly type: ItemType;
}

/** What only Umbilical's block files can say of an item. The rules are in the syntax of `rule.ts`. */
export interface ItemExtras {
  /** Its elements are the bytes of a text, or its UTF-16 units. */
  readonly isText?: boolean;
  /** Gives the number of elements in an arrival, of which `count` is then the most. */
  readonly countRule?: string;
  /** An element of this value is the last. */
  readonly terminator?: number;
  readonly presentIf?: string;
  /** Gives its position in an arrival. */
  readonly startRule?: string;
  readonly unit?: string;
  readonly description?: string;
}

/** A position in a block. */
export interface Cursor {
  /** In bits, with all that varies at its largest. */
  readonly position: number;
  /** The item with a rule that it moves with. */
  readonly after?: string;
}

export interface BlockTraits {
  /** It starts with the header of a space packet. */
  readonly isPacket?: boolean;
  /** It describes only the start of its packets. No packet is routed to an abstract block. */
  readonly coverage?: "partial" | "abstract";
  /** The rule that its packets meet. */
  readonly when?: string;
  readonly description?: string;
  /** Where it ends, if that varies. */
  readonly end?: Required<Cursor>;
}

export interface Item extends Encoding, Cursor, ItemExtras {
  readonly name: string;
  /**
   * Bits from the start of the block to the first element. Within a byte they count from the most
   * significant bit for a big-endian item, and from the least significant for a little-endian one.
   */
  readonly position: number;
  /** The number of elements: 1 for a scalar. */
  readonly count: number;
  readonly isArray: boolean;
  /** Unused bits between two elements. */
  readonly gap: number;
}

// Items stay plain data, as they travel in recordings and to the browser.
const varyingOwners = new WeakMap<Item, BlockDefinition>();

/** The block of an item whose position or size varies from one arrival to the next. */
export function varyingOwnerOf(item: Item): BlockDefinition | undefined {
  return varyingOwners.get(item);
}

/** The layout of one kind of block. */
export class BlockDefinition {
  /** Whether an item's position or size depends on the block's content. */
  readonly varies: boolean;
  private readonly byName: ReadonlyMap<string, Item>;

  constructor(
    readonly name: string,
    /** In bytes; the most, where it varies. */
    readonly size: number,
    readonly items: readonly Item[],
    readonly place: Place,
    readonly traits: BlockTraits = {},
  ) {
    this.varies = items.some(hasRule);
    for (const item of items) if (item.after !== undefined || hasRule(item)) varyingOwners.set(item, this);
    this.byName = new Map(items.map((item) => [item.name, item]));
  }

  item(name: string): Item | undefined {
    return this.byName.get(name);
  }

  hasSameLayout(other: BlockDefinition): boolean {
    return (
      this.size === other.size && JSON.stringify(this.items, LAYOUT_KEYS) === JSON.stringify(other.items, LAYOUT_KEYS)
    );
  }
}

const LAYOUT_KEYS =
  "name position bits order type count isArray gap after isText countRule terminator presentIf startRule".split(" ");

export function hasRule({ countRule, terminator, presentIf, startRule }: ItemExtras): boolean {
  return (countRule ?? terminator ?? presentIf ?? startRule) !== undefined;
}

/** Where an item that follows this one starts. */
export function cursorAfter(item: Item): Cursor {
  return { position: endOf(item), after: hasRule(item) ? item.name : item.after };
}

/** The position just past an item's last bit. */
export function endOf(item: Item): number {
  return item.position + item.count * (item.bits + item.gap) - item.gap;
}

/** The start bit as a block file gives it: 7 is the most significant in either byte order. */
export function startBitOf(item: Item): number {
  return item.order === "big" ? 7 - (item.position % 8) : item.position % 8;
}
