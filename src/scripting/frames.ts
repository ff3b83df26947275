import { type Block, type Origin, Sample } from "../blocks/block.js";
import { copySpan, viewOf } from "../blocks/bytes.js";

// The pipe to the script host carries frames: a 32-bit length, a byte for the kind, and the body, which is
// JSON or a batch of blocks. A batch is a 32-bit count, an entry for each block (handle, length and flags
// of 32 bits, then the time as a double), and the blocks' bytes back to back. All is little-endian.

/** The host's first bytes. Whatever a launcher or a site module prints ahead of them is passed over. */
export const PREAMBLE = Buffer.from("\0umbilical host\0");
const JSON_FRAME = 1;
export const BLOCKS_FRAME = 2;
export const HEAD_BYTES = 5;
const ENTRY_BYTES = 20;

export const REPLAYED = 1;
export const DERIVED = 2;
export const FROM_DATA_SOURCE = 4;
/** It only brings the host up to date, and runs no hook. */
export const STATE_ONLY = 8;
/** The host will ask for what the engine's decoders make of it. */
export const FEEDS_ENGINE = 16;

export function jsonFrame(message: object): Buffer {
  const text = JSON.stringify(message);
  const frame = headed(JSON_FRAME, Buffer.byteLength(text));
  frame.write(text, HEAD_BYTES);
  return frame;
}

export function blocksFrame(samples: readonly Sample[], flags = 0): Buffer {
  const tableEnd = HEAD_BYTES + 4 + samples.length * ENTRY_BYTES;
  const frame = headed(BLOCKS_FRAME, samples.reduce((sum, { length }) => sum + length, tableEnd) - HEAD_BYTES);
  const view = viewOf(frame);
  view.setUint32(HEAD_BYTES, samples.length, true);
  let entry = HEAD_BYTES + 4;
  let data = tableEnd;
  for (const sample of samples) {
    view.setUint32(entry, sample.block.handle, true);
    view.setUint32(entry + 4, sample.length, true);
    view.setUint32(entry + 8, sample.origin.replayed ? flags | REPLAYED : flags, true);
    view.setFloat64(entry + 12, sample.time, true);
    copySpan(sample, view, data);
    entry += ENTRY_BYTES;
    data += sample.length;
  }
  return frame;
}

/** `originOf` gives nothing for a block to drop. A time of 0 stands for `now`. */
export function readBlocks(
  body: Uint8Array,
  blocks: readonly Block[],
  now: number,
  originOf: (flags: number) => Origin | undefined,
): Sample[] {
  const view = viewOf(body);
  const tableEnd = 4 + view.getUint32(0, true) * ENTRY_BYTES;
  const samples: Sample[] = [];
  for (let entry = 4, data = tableEnd; entry < tableEnd; entry += ENTRY_BYTES) {
    const block = blocks[view.getUint32(entry, true)];
    const length = view.getUint32(entry + 4, true);
    const origin = originOf(view.getUint32(entry + 8, true));
    if (block && origin)
      samples.push(new Sample(block, view, data, length, view.getFloat64(entry + 12, true) || now, origin));
    data += length;
  }
  return samples;
}

function headed(kind: number, length: number): Buffer {
  const frame = Buffer.allocUnsafe(HEAD_BYTES + length);
  frame.writeUInt32LE(length);
  frame.writeUInt8(kind, 4);
  return frame;
}

/** Cuts the host's output into frames. */
export class FrameReader {
  hasBegun = false;
  private chunks: Buffer[] = [];
  private held = 0;
  private needed = HEAD_BYTES;

  *read(chunk: Buffer): Generator<[kind: number, body: Buffer]> {
    this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.held < this.needed) return;
    let bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    if (!this.hasBegun) {
      const start = bytes.indexOf(PREAMBLE);
      if (start < 0) return;
      this.hasBegun = true;
      bytes = bytes.subarray(start + PREAMBLE.length);
    }
    for (;;) {
      this.needed = HEAD_BYTES + (bytes.length < HEAD_BYTES ? 0 : bytes.readUInt32LE());
      if (bytes.length < this.needed) break;
      yield [bytes.readUInt8(4), bytes.subarray(HEAD_BYTES, this.needed)];
      bytes = bytes.subarray(this.needed);
    }
    this.chunks = bytes.length > 0 ? [bytes] : [];
    this.held = bytes.length;
  }
}
