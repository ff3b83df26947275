import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import type { Block } from "../blocks/block.js";
import { BLOCK_NOTE } from "../recorder/notes.js";
import type { DescribeBlock } from "../recorder/record-encoder.js";
import { FORMAT_VERSION } from "./batch-format.js";

const DEFINITION = BLOCK_NOTE.omit({ id: true, derived: true }).extend({ version: z.literal(FORMAT_VERSION) });
const LARGEST_DEFINITION = 64 * 2 ** 20;

/** What a recording keeps of a block, as it goes to other stations. */
export type SharedDefinition = z.output<typeof DEFINITION>;

export function packDefinition(block: Block, describe: DescribeBlock): { digest: string; packed: Buffer } {
  const { size, items } = block.definition;
  const json = JSON.stringify({ version: FORMAT_VERSION, name: block.name, size, items, ...describe(block) });
  return { digest: digestOf(json), packed: gzipSync(json) };
}

/** Gives nothing unless it is sound, and the one that the digest names. */
export function unpackDefinition(packed: Uint8Array, digest: string): SharedDefinition | undefined {
  try {
    const json = gunzipSync(packed, { maxOutputLength: LARGEST_DEFINITION }).toString();
    return digestOf(json) === digest ? DEFINITION.parse(JSON.parse(json)) : undefined;
  } catch {
    return undefined;
  }
}

function digestOf(json: string): string {
  return createHash("sha256").update(json).digest("hex").slice(0, 32);
}
