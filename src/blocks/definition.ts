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

export interface Item extends Encoding {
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

/** The layout of one kind of block. */
export class BlockDefinition {
  private readonly byName: ReadonlyMap<string, Item>;

  constructor(
    readonly name: string,
    /** In bytes. */
    readonly size: number,
    readonly items: readonly Item[],
    readonly place: Place,
  ) {
    this.byName = new Map(items.map((item) => [item.name, item]));
  }

  item(name: string): Item | undefined {
    return this.byName.get(name);
  }

  hasSameLayout(other: BlockDefinition): boolean {
    return this.size === other.size && JSON.stringify(this.items) === JSON.stringify(other.items);
  }
}

/** The position just past an item's last bit. */
export function endOf(item: Item): number {
  return item.position + item.count * (item.bits + item.gap) - item.gap;
}

/** The start bit as a block file gives it: 7 is the most significant in either byte order. */
export function startBitOf(item: Item): number {
  return item.order === "big" ? 7 - (item.position % 8) : item.position % 8;
}
