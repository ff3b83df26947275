import type { RecordingIndex } from "./recording-index.js";

/** What is wrong with a recording's structure, each with its offset. Nothing, for a sound one. */
export function faultsOf({ damage, blocks, header, isCompressed }: RecordingIndex): string[] {
  const hasNoRecord =
    Object.keys(blocks).length === 0 && !isCompressed && damage.some(({ kind }) => kind === "damaged");
  const faults = damage.map(({ offset, length, kind }) =>
    kind === "cut"
      ? `offset ${offset}: the file is cut short, ${length} bytes into a record`
      : `offset ${offset}: ${length} bytes are damaged`,
  );
  if (header && hasNoRecord)
    faults.push(
      "no record follows the header; GSEOS 5.2 and later also write an indexed layout, which was never published",
    );
  for (const [id, { name, count, hasHeader }] of Object.entries(blocks))
    if (!hasHeader && count > 0) faults.push(`block ${name ?? `number ${id}`} has ${count} bodies but no header`);
  return faults;
}

/** What the stamps say was not recorded. That is no fault of the file. */
export function gapsOf({ blocks }: RecordingIndex): string[] {
  return Object.values(blocks).flatMap(({ name, missing }) =>
    missing > 0 ? `the stamps of ${name ?? "a block"} skip ${missing}` : [],
  );
}
