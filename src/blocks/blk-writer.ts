import { InputError } from "../files/diagnostics.js";
import { type BlockTraits, type Cursor, cursorAfter, type Item, startBitOf, WIDEST_ITEM } from "./definition.js";

export interface BlockDraft<Own extends Item> {
  readonly name: string;
  readonly traits: BlockTraits;
  readonly items: readonly Own[];
  /** Where the block ends, which may be past its last item. */
  readonly end: Cursor;
}

/** The lines of a block in a `.blk` file, each with the item that it defines. */
export function blockLines<Own extends Item>({
  name,
  traits,
  items,
  end,
}: BlockDraft<Own>): { text: string; item?: Own }[] {
  const width = Math.min(
    40,
    items.reduce((widest, item) => Math.max(widest, headOf(item).length), 0),
  );
  const lines: { text: string; item?: Own }[] = [{ text: titleOf(name, traits) }, { text: "{" }];
  const pad = (bits: number): void => {
    const bytes = bits > WIDEST_ITEM ? Math.floor(bits / 8) : 0;
    if (bytes > 0) lines.push({ text: `    ${`[${bytes}]`.padEnd(width)} ,,,  8;` });
    if (bits > 8 * bytes) lines.push({ text: `    ${"".padEnd(width)} ,,, ${String(bits - 8 * bytes).padStart(2)};` });
  };
  let cursor: Cursor = { position: 0 };
  for (const [index, item] of items.entries()) {
    const follows = leadsTo(cursor, item);
    if (!follows && item.after !== undefined)
      throw new InputError(`${item.name} lies back among items whose positions vary`);
    if (follows) pad(item.position - cursor.position);
    const next = items[index + 1] ?? end;
    const returns =
      !leadsTo(cursorAfter(item), next) && (next.after !== undefined || next === end) && leadsTo(item, next);
    const start = follows ? ",,," : `, ${Math.floor(item.position / 8)}, ${startBitOf(item)},`;
    const text = `${headOf(item).padEnd(width)} ${start} ${[String(item.bits).padStart(2), ...modifiersOf(item)].join(" ")};`;
    lines.push({ text: returns ? `   (${text})` : `    ${text}`, item });
    cursor = returns ? item : cursorAfter(item);
  }
  if (leadsTo(cursor, end)) pad(end.position - cursor.position);
  return [...lines, { text: "}" }, { text: "" }];
}

function leadsTo(from: Cursor, to: Cursor): boolean {
  return from.after === to.after && from.position <= to.position;
}

function titleOf(name: string, { isPacket, coverage, when, description }: BlockTraits): string {
  return [name, isPacket && "PACKET", coverage?.toUpperCase(), when && `WHEN (${when})`, inQuotes(description)]
    .filter(Boolean)
    .join(" ");
}

function headOf({ name, isArray, count, gap }: Item): string {
  return `${name}${isArray ? `[${count}]` : ""}${gap > 0 ? ` ${gap}` : ""}`;
}

function modifiersOf(item: Item): string[] {
  const plain = [item.type !== "unsigned" && item.type.toUpperCase(), item.order === "little" && "INTEL"];
  return [...plain.filter((word) => word !== false), ...extrasOf(item)];
}

/** As a block file gives them. */
export function extrasOf({ isText, presentIf, startRule, countRule, terminator, unit, description }: Item): string[] {
  return [
    isText && "TEXT",
    presentIf && `IF (${presentIf})`,
    startRule && `AT (${startRule})`,
    countRule && `COUNT (${countRule})`,
    terminator !== undefined && `UNTIL ${terminator}`,
    unit && `UNIT ${inQuotes(unit)}`,
    inQuotes(description),
  ].flatMap((word) => word || []);
}

function inQuotes(text: string | undefined): string | undefined {
  return text && `"${text.replace(/[\s\p{Cc}]+/gu, " ").replaceAll('"', '""')}"`;
}
