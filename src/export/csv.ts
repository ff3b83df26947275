import type { Sample } from "../blocks/block.js";
import { type Cell, exactText, type Field, type TableEncoder, withListsAsText } from "./table.js";

/** An array takes one column for each element. */
export function csvEncoder(given: readonly Field[]): TableEncoder {
  const fields = withListsAsText(given);
  const headings = fields.flatMap(({ name, indices }) => indices?.map((index) => `${name}[${index}]`) ?? name);
  const row = (sample: Sample): string => `${fields.map((field) => cellsOf(field, sample)).join(",")}\n`;
  return {
    begin: () => `${headings.map(csvCell).join(",")}\n`,
    rows: (samples) => samples.map(row).join(""),
    end: () => "",
  };
}

function cellsOf({ indices, read }: Field, sample: Sample): string {
  const content = read(sample);
  if (!indices) return csvCell(content as Cell);
  return indices.map((_, index) => csvCell((content as readonly Cell[] | undefined)?.[index])).join(",");
}

export function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return cell === undefined ? "" : exactText(cell);
  // A spreadsheet would run text that starts like a formula; the apostrophe keeps it text.
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
