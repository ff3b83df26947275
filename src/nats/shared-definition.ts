import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import type { Block } from "../blocks/block.js";
import { BLOCK_NOTE } from "../recorder/notes.js";
import type { DescribeBlock } from "../recorder/record-encoder.js";
import { FORMAT_VERSION } from "./batch-format.js";

const WORDS = z.string().optional();
const DEFINITION = z.object({
  ...BLOCK_NOTE.pick({ name: true, size: true, qlf: true, tr: true }).shape,
  version: z.literal(FORMAT_VERSION),
  items: z.array(BLOCK_NOTE.shape.items.element.and(z.object({ unit: WORDS, description: WORDS }))),
  /** Not the condition that routes packets to it, which is for the publisher's links alone. */
  traits: z.object({ description: WORDS, end: z.object({ position: z.int(), after: z.string() }).optional() }),
});
const LARGEST_DEFINITION = 64 * 2 ** 20;

/** A block's layout, conversions and state names, as they go to other stations. */
export type SharedDefinition = z.output<typeof DEFINITION>;

export function packDefinition(block: Block, describe: DescribeBlock): { digest: string; packed: Buffer } {
  const { size, items, traits } = block.definition;
  const json = JSON.stringify({ version: FORMAT_VERSION, name: block.name, size, items, traits, ...describe(block) });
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
