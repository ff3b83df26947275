import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { appendToFile } from "./append-file.js";

/** At most the last `bytes` of a file, from the start of a line. A file that cannot be read has none. */
export function fileTail(file: string, bytes: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const { size } = fstatSync(descriptor);
    const tail = Buffer.alloc(Math.min(size, bytes));
    readSync(descriptor, tail, 0, tail.length, size - tail.length);
    return size > bytes ? tail.subarray(tail.indexOf("\n") + 1) : tail;
  } catch {
    return Buffer.alloc(0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The last objects of a JSON Lines file that is about to be added to. A line that a crash cut short is closed. */
export function lastJsonLines(file: string, count: number): Record<string, unknown>[] {
  const lines = fileTail(file, count * 1024)
    .toString()
    .split("\n");
  try {
    if (lines.at(-1) !== "") appendToFile(file, "\n");
  } catch {
    // The next write reports it.
  }
  return lines.slice(-count - 1).flatMap((line) => {
    try {
      const parsed: unknown = JSON.parse(line);
      return typeof parsed === "object" && parsed !== null ? [parsed as Record<string, unknown>] : [];
    } catch {
      return [];
    }
  });
}
