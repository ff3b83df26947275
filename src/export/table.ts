import type { Sample } from "../blocks/block.js";
import { readText } from "../blocks/block-content.js";
import { type Item, type Value, WIDEST_NUMBER } from "../blocks/definition.js";
import { elementReader, readElements, type Selection } from "../blocks/item-reader.js";

/** `undefined` is an empty cell: a short block lacks the item, or its conversion failed. */
export type Cell = Value | string | undefined;

export type CellType = "integer" | "unsigned64" | "signed64" | "real" | "text" | "time";

/** One named part of each row. */
export interface Field {
  readonly name: string;
  readonly type: CellType;
  /** For an array: the index of each element. */
  readonly indices?: readonly number[];
  /** For an array whose length varies, and which so cannot have a column for each element. */
  readonly isList?: boolean;
  /** Must be given each batch before it is read. */
  prepare?(samples: readonly Sample[]): void | Promise<void>;
  read(sample: Sample): Cell | readonly Cell[];
}

/** Turns samples into the pieces of a file, with no I/O of its own. */
export interface TableEncoder {
  begin(): string | Uint8Array;
  rows(samples: readonly Sample[]): string | Uint8Array;
  end(): string | Uint8Array;
}

/** An item's raw value, or the selected elements of it. */
export function rawField(name: string, item: Item, selection?: Selection & { single: boolean }): Field {
  const wide = item.bits > WIDEST_NUMBER;
  const type = item.type === "float" ? "real" : !wide ? "integer" : item.type === "signed" ? "signed64" : "unsigned64";
  const { first = 0, amount = item.count, step = 1, single = !item.isArray } = selection ?? {};
  if (single) return { name, type, read: elementReader(item, first) };
  const readFirst = elementReader(item);
  const isWhole = amount === item.count;
  if (isWhole && item.isText)
    return {
      name,
      type: "text",
      read: (sample) => (readFirst(sample) === undefined && !item.countRule ? undefined : readText(item, sample)),
    };
  if (isWhole && (item.countRule ?? item.terminator) !== undefined)
    return { name, type, isList: true, read: (sample) => readElements(item, sample) };
  const indices = Array.from({ length: amount }, (_, index) => first + index * step);
  return { name, type, indices, read: (sample) => readElements(item, sample, selection) };
}

/** ISO 8601 in UTC, to the microsecond. */
export function isoTime(milliseconds: number): string {
  const microseconds = Math.round(1000 * milliseconds);
  return new Date(Math.floor(microseconds / 1000))
    .toISOString()
    .replace("Z", `${String(microseconds % 1000).padStart(3, "0")}Z`);
}

/** For the formats that have no type for a time. */
export function withTimesAsText(fields: readonly Field[]): Field[] {
  return fields.map((field) =>
    field.type === "time" ? { ...field, type: "text", read: (sample) => isoTime(Number(field.read(sample))) } : field,
  );
}

/** For the formats whose cells hold one value: a list becomes one text, with spaces between its elements. */
export function withListsAsText(fields: readonly Field[]): Field[] {
  const joined = (cells: readonly Cell[] | undefined): Cell =>
    cells?.map((cell) => (typeof cell === "string" ? cell : exactText(cell ?? NaN))).join(" ");
  return fields.map((field) =>
    field.isList
      ? { ...field, type: "text", read: (sample) => joined(field.read(sample) as readonly Cell[] | undefined) }
      : field,
  );
}

/** Every digit of an integer, and for a float the shortest text that reads back as the same number. */
export function exactText(value: Value): string {
  return Object.is(value, -0) ? "-0.0" : String(value);
}
