import { csvEncoder } from "./csv.js";
import { jsonLinesEncoder } from "./json-lines.js";
import { type Field, type TableEncoder, withTimesAsText } from "./table.js";

export const TABLE_FORMATS = ["csv", "jsonl", "parquet"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export async function encoderMaker(format: TableFormat): Promise<(fields: readonly Field[]) => TableEncoder> {
  if (format === "parquet") return (await import("./parquet.js")).parquetEncoder;
  return (fields) => (format === "csv" ? csvEncoder : jsonLinesEncoder)(withTimesAsText(fields));
}
