import {
  type Cursor,
  cursorAfter,
  type Encoding,
  hasRule,
  type ItemExtras,
  LARGEST_BLOCK,
} from "../../blocks/definition.js";
import { InputError, type Place } from "../../files/diagnostics.js";
import { type DatabaseItem, MOST_DATA_BITS } from "../database.js";
import { freeName, legalName } from "../names.js";
import { type Amount, mostOf, ruleOfAmount } from "./criteria.js";
import type { DataType, Reading } from "./data-types.js";
import type { Node } from "./node.js";

export interface LaidItem extends DatabaseItem {
  /** The type and the parameter that it comes from. Spare bits have neither. */
  readonly source?: { readonly type: DataType; readonly key: string };
}

type NewItem = Encoding &
  ItemExtras &
  Pick<LaidItem, "name" | "source"> & { readonly count?: Amount; readonly mostBits?: number };

const MOST_ITEMS = 100_000;

/** Lays a container's items out, one after another. */
export class Layout {
  readonly items: LaidItem[] = [];
  cursor: Cursor = { position: 0 };
  /** The furthest that the cursor has been. */
  end: Cursor = this.cursor;
  /** What must hold for the next items to be present. */
  readonly conditions: string[] = [];
  /** Places the next item. */
  startRule: string | undefined;
  /** Goes after each name, within a repeat that is written out. */
  private suffix = "";
  private readonly names = new Set<string>();
  private readonly latestByKey = new Map<string, number>();

  /** `place` is that of the entry in hand. */
  constructor(
    public place: Place,
    private readonly budget: Reading["budget"],
  ) {}

  /** The last item so far that a parameter has given. */
  latest(key: string): LaidItem | undefined {
    const item = this.items[this.latestByKey.get(key) ?? -1];
    return item?.source?.key === key ? item : undefined;
  }

  add(given: NewItem): LaidItem | undefined {
    const { count, mostBits = MOST_DATA_BITS } = given;
    if (typeof count === "number" && count < 0) throw new InputError(`${given.name} has a negative size`, this.place);
    if (count === 0) return undefined;
    if (this.items.length >= MOST_ITEMS) throw new InputError(`a block has at most ${MOST_ITEMS} items`, this.place);
    const size = count === undefined ? undefined : sizeOf(count, mostBits / given.bits);
    // Spelled out, as tens of thousands of spread objects are slow to make.
    const item: LaidItem = {
      bits: given.bits,
      order: given.order,
      type: given.type,
      isText: given.isText,
      terminator: given.terminator,
      unit: given.unit,
      description: given.description,
      source: given.source,
      count: size?.count ?? 1,
      isArray: size !== undefined,
      countRule: size?.countRule,
      name: freeName(legalName(given.name + this.suffix), this.names),
      position: this.cursor.position,
      after: this.cursor.after,
      gap: 0,
      presentIf: this.conditions.join(" and ") || undefined,
      startRule: this.startRule,
      place: this.place,
    };
    this.startRule = undefined;
    this.names.add(item.name);
    if (item.source) this.latestByKey.set(item.source.key, this.items.length);
    this.items.push(item);
    this.moveTo(cursorAfter(item));
    return item;
  }

  /** Bits that are not always there need an item, for later ones to move with. */
  skip(bits: Amount): void {
    if (typeof bits === "number" && this.conditions.length === 0 && this.startRule === undefined)
      this.moveTo({ position: this.cursor.position + bits, after: this.cursor.after });
    else this.add({ name: "Spare", bits: 1, order: "big", type: "unsigned", count: bits });
  }

  moveTo(cursor: Cursor): void {
    if (cursor.position < 0) throw new InputError("this entry lies ahead of the container's start", this.place);
    if (cursor.position > 8 * LARGEST_BLOCK)
      throw new InputError(`this entry lies past the limit of ${LARGEST_BLOCK / 2 ** 20} MB`, this.place);
    this.cursor = cursor;
    if (cursor.after !== undefined || cursor.position >= this.end.position) this.end = cursor;
  }

  /** Gives the way back to how things are now. */
  mark(): () => void {
    if (--this.budget.entries < 0)
      throw new InputError("this file's containers expand to too many entries", this.place);
    const { cursor, end, startRule, suffix } = this;
    const [itemCount, conditionCount] = [this.items.length, this.conditions.length];
    return () => {
      for (const { name } of this.items.splice(itemCount)) this.names.delete(name);
      this.conditions.length = conditionCount;
      Object.assign(this, { cursor, end, startRule, suffix });
    };
  }

  /** Makes an array of each item that `layOne` adds. Where they are more than plain values, each repeat is written out. */
  repeat(node: Node, times: Amount, gap: number, layOne: () => void): void {
    if (typeof times === "number" && times < 0) node.fail("this count is negative");
    const undo = this.mark();
    const [start, first, outer] = [this.cursor, this.items.length, this.conditions.join(" and ") || undefined];
    const isPlaced = this.startRule !== undefined;
    layOne();
    const members = this.items.slice(first);
    const stride = this.cursor.position - start.position + gap;
    const [only] = members;
    const isRow =
      members.length === 1 &&
      only?.isArray &&
      !only.isText &&
      !only.countRule &&
      only.count * (only.bits + only.gap) === stride;
    const isPlain = members.every(
      (item) =>
        item.presentIf === outer &&
        (isRow || !item.isArray) &&
        (item.startRule === undefined || (isPlaced && members.length === 1)),
    );
    const { suffix } = this;
    undo();
    if (times === 0) return;
    if (isPlain && stride > 0 && (members.length > 0 || typeof times === "number")) {
      this.addArrays(members, times, stride, gap);
      return;
    }
    if (typeof times !== "number")
      throw node.unsupported("a varying number of things that hold arrays or vary themselves");
    for (let index = 0; index < times && members.length > 0; index++) {
      if (index > 0 && gap > 0) this.skip(gap);
      this.suffix = `${suffix}_${index}`;
      layOne();
    }
    this.suffix = suffix;
  }

  private addArrays(members: readonly LaidItem[], times: Amount, stride: number, gap: number): void {
    const start = this.cursor;
    const most = sizeOf(times, MOST_DATA_BITS / stride).count;
    let after = start.after;
    for (const member of members) {
      const { count } = member;
      const all =
        typeof times === "number"
          ? times * count
          : { ...times, slope: times.slope * count, intercept: times.intercept * count };
      const item = { ...member, ...sizeOf(all, most * count), after: start.after, gap: stride / count - member.bits };
      this.names.add(item.name);
      this.items.push(item);
      if (hasRule(item)) after = item.name;
    }
    this.startRule = undefined;
    this.moveTo({ position: start.position + most * stride - gap, after });
  }
}

/** A size that varies is bounded by what its rule can give, and by `most`. */
function sizeOf(count: Amount, most: number): { count: number; isArray: true; countRule?: string } {
  if (typeof count === "number") return { count, isArray: true };
  return {
    count: Math.max(1, Math.min(mostOf(count), Math.floor(most))),
    isArray: true,
    countRule: ruleOfAmount(count),
  };
}
