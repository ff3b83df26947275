import { z } from "zod";
import type { Block, Sample } from "../blocks/block.js";
import { copySpan, type Span, viewOf } from "../blocks/bytes.js";

// Blocks travel in batches, and a batch in as many messages as it needs. docs/scaling.md gives the layout.

export const FORMAT_VERSION = 1;
export const HEAD_BYTES = 24;
/** Half of what a broker takes unless it is told otherwise. */
const LARGEST_PART = 512 * 1024;
const SAMPLE_HEAD = 14;
const TABLE = z.array(z.tuple([z.string(), z.string().regex(/^[\da-f]{32}$/)]));

export interface Head {
  /** Drawn at random each time that the publisher starts. */
  readonly run: number;
  /** How many blocks of the run come before this batch. */
  readonly first: number;
  readonly count: number;
  readonly part: number;
  readonly parts: number;
}

export interface Batch {
  /** The name of each kind of block in it, and the digest of its definition. */
  readonly table: readonly (readonly [name: string, digest: string])[];
  readonly blocks: readonly (Span & { readonly kind: number; readonly time: number })[];
}

export function encodeBatch(
  run: number,
  first: number,
  samples: readonly Sample[],
  digestOf: (block: Block) => string,
): Buffer[] {
  const kinds = new Map<Block, number>();
  for (const { block } of samples) if (!kinds.has(block)) kinds.set(block, kinds.size);
  const table = Buffer.from(JSON.stringify([...kinds.keys()].map((block) => [block.name, digestOf(block)])));
  let at = 4 + table.length;
  const content = Buffer.allocUnsafe(samples.reduce((sum, { length }) => sum + SAMPLE_HEAD + length, at));
  const view = viewOf(content);
  content.writeUInt32LE(table.length);
  table.copy(content, 4);
  for (const sample of samples) {
    view.setUint16(at, kinds.get(sample.block) ?? 0, true);
    view.setFloat64(at + 2, sample.time, true);
    view.setUint32(at + 10, sample.length, true);
    copySpan(sample, view, at + SAMPLE_HEAD);
    at += SAMPLE_HEAD + sample.length;
  }
  const parts = Math.ceil(content.length / LARGEST_PART);
  return Array.from({ length: parts }, (_, part) => {
    const head = Buffer.alloc(HEAD_BYTES);
    head.writeUInt16LE(FORMAT_VERSION);
    head.writeUIntLE(run, 2, 6);
    head.writeUIntLE(first, 8, 6);
    head.writeUInt32LE(samples.length, 16);
    head.writeUInt16LE(part, 20);
    head.writeUInt16LE(parts, 22);
    return Buffer.concat([head, content.subarray(part * LARGEST_PART, (part + 1) * LARGEST_PART)]);
  });
}

/** Gives nothing for a message that is not ours. Throws for one of a later release, which must not be passed over. */
export function headOf(message: Uint8Array): Head | undefined {
  if (message.length < HEAD_BYTES) return undefined;
  const head = Buffer.from(message.buffer, message.byteOffset, HEAD_BYTES);
  const version = head.readUInt16LE();
  if (version > FORMAT_VERSION && version < 256) throw new Error("a later release of Umbilical has written its blocks");
  if (version !== FORMAT_VERSION) return undefined;
  return {
    run: head.readUIntLE(2, 6),
    first: head.readUIntLE(8, 6),
    count: head.readUInt32LE(16),
    part: head.readUInt16LE(20),
    parts: head.readUInt16LE(22),
  };
}

/** Gives nothing if the messages do not hold a whole batch. */
export function decodeBatch(messages: readonly Uint8Array[], count: number): Batch | undefined {
  const content = Buffer.concat(messages.map((message) => message.subarray(HEAD_BYTES)));
  const view = viewOf(content);
  try {
    let at = 4 + content.readUInt32LE();
    const table = TABLE.parse(JSON.parse(content.toString("utf8", 4, at)));
    const blocks: Batch["blocks"][number][] = [];
    while (at < content.length) {
      const [kind, time, length] = [
        view.getUint16(at, true),
        view.getFloat64(at + 2, true),
        view.getUint32(at + 10, true),
      ];
      if (kind >= table.length || !(time >= 0 && time < 8.64e15)) return undefined;
      blocks.push({ kind, time, view, offset: at + SAMPLE_HEAD, length });
      at += SAMPLE_HEAD + length;
    }
    return at === content.length && blocks.length === count ? { table, blocks } : undefined;
  } catch {
    return undefined;
  }
}
