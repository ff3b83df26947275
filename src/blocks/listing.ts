import { extrasOf } from "./blk-writer.js";
import { type BlockDefinition, type Item, startBitOf } from "./definition.js";

const HEADINGS = ["Item", "Byte/Bit", "Bits", "Gap", "Order", "Type", ""];

/** Where every item lies, in the terms that a block file uses. */
export function blockListing(definitions: readonly BlockDefinition[]): string {
  return definitions.map(listBlock).join("\n");
}

function listBlock({ name, size, items, varies, traits }: BlockDefinition): string {
  const rows = [HEADINGS, ...items.map(cellsOf)];
  const widths = HEADINGS.map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  const lines = rows.map((row) =>
    row
      .map((cell, column) =>
        column >= 1 && column <= 3 ? cell.padStart(widths[column] ?? 0) : cell.padEnd(widths[column] ?? 0),
      )
      .join("  ")
      .trimEnd(),
  );
  const title = `${name}: ${varies ? "up to " : ""}${size} ${size === 1 ? "byte" : "bytes"}, ${items.length} ${items.length === 1 ? "item" : "items"}`;
  return `${title}${traits.when ? `, when ${traits.when}` : ""}\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

function cellsOf(item: Item): string[] {
  return [
    item.isArray ? `${item.name}[${item.count}]` : item.name,
    item.after === undefined && !item.startRule ? `${Math.floor(item.position / 8)}/${startBitOf(item)}` : "varies",
    String(item.bits),
    item.isArray ? String(item.gap) : "",
    item.order === "big" ? "Motorola" : "Intel",
    item.type,
    extrasOf(item).join(" "),
  ];
}
