import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect } from "vitest";

/** Reads a recording as GSEOS's manual describes it, sharing no code with the product. It fails on any departure. */
export function readAsPublished(path: string) {
  const stored = readFileSync(path);
  const file = path.endsWith(".gz") ? gunzipSync(stored) : stored;
  const text = (from: number, length: number) => file.toString("latin1", from, from + length).split("\0")[0];
  expect([file.toString("hex", 0, 2), text(2, 3), file.readUInt16LE(5), file[25], file.readUInt32LE(30)]).toEqual([
    "eb90",
    "GSE",
    0x100,
    0,
    0,
  ]);
  const names = new Map<number, string>();
  const bodies: { name: string; stamp: number; seconds: number; data: Buffer }[] = [];
  for (let at = 34; at < file.length; ) {
    const id = file.readUInt16LE(at + 2);
    if (text(at, 2) === "DE") {
      if (names.has(id) || file[at + 35] !== 0 || file.readUInt32LE(at + 36) !== 40)
        throw new Error(`bad block header at ${at}`);
      names.set(id, text(at + 4, 32));
      at += 40;
      continue;
    }
    const size = file.readUInt32LE(at + 8);
    const name = names.get(id);
    if (text(at, 2) !== "TA" || !name || file.readUInt32LE(at + 16 + size) !== size + 20)
      throw new Error(`bad block body at ${at}`);
    bodies.push({
      name,
      stamp: file.readUInt32LE(at + 4),
      seconds: file.readUInt32LE(at + 12),
      data: file.subarray(at + 16, at + 16 + size),
    });
    at += size + 20;
  }
  return { project: text(7, 19), bodies };
}
