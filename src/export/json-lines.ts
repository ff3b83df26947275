import type { Sample } from "../blocks/block.js";
import { type Cell, exactText, type Field, type TableEncoder } from "./table.js";

/** One object for each row. Written by hand because `JSON.stringify` cannot write 64-bit integers. */
export function jsonLinesEncoder(fields: readonly Field[]): TableEncoder {
  const members = fields.map(({ name, read }) => ({ key: `${JSON.stringify(name)}:`, read }));
  const row = (sample: Sample): string => `{${members.map(({ key, read }) => key + toJson(read(sample))).join(",")}}\n`;
  return { begin: () => "", rows: (samples) => samples.map(row).join(""), end: () => "" };
}

function toJson(content: Cell | readonly Cell[]): string {
  if (content === undefined) return "null";
  if (typeof content === "object") return `[${content.map(toJson).join(",")}]`;
  if (typeof content === "string") return JSON.stringify(content);
  return typeof content === "bigint" || Number.isFinite(content) ? exactText(content) : `"${content}"`;
}
