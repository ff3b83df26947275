import { promisify } from "node:util";
import { constants, crc32, deflateRaw, inflateRawSync } from "node:zlib";
import { LARGEST_BLOCK } from "../blocks/definition.js";

// A compressed recording is a series of gzip members. Each has the extra field "UM" with its own size.

export const MEMBER_START = Buffer.from([0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 8, 0, ...Buffer.from("UM"), 4, 0]);
export const MEMBER_HEAD_BYTES = MEMBER_START.length + 4;
const TRAILER_BYTES = 8;
const LARGEST_CONTENT = 2 * LARGEST_BLOCK;
const deflate = promisify(deflateRaw);

const LARGEST_STORED_BLOCK = 0xffff;

/** Deflate's blocks that hold their content as it is. Making them here spares a trip to zlib's thread. */
function stored(content: Buffer): Buffer[] {
  const parts: Buffer[] = [];
  for (let start = 0; start < content.length; start += LARGEST_STORED_BLOCK) {
    const part = content.subarray(start, start + LARGEST_STORED_BLOCK);
    const isLast = start + part.length === content.length;
    parts.push(Buffer.of(Number(isLast), part.length, part.length >> 8, ~part.length, ~part.length >> 8), part);
  }
  return parts;
}

export async function toMember(content: Buffer, compresses = true): Promise<Buffer> {
  const packed = compresses
    ? [await deflate(content, { level: 1, chunkSize: Math.max(1024, content.length) })]
    : stored(content);
  const member = Buffer.concat([MEMBER_START, Buffer.alloc(4), ...packed, Buffer.alloc(TRAILER_BYTES)]);
  member.writeUInt32LE(member.length, MEMBER_START.length);
  member.writeUInt32LE(crc32(content), member.length - 8);
  member.writeUInt32LE(content.length, member.length - 4);
  return member;
}

/** The size that a member's head gives; 0 if it is no such head. */
export function memberSize(head: Buffer): number {
  const isHead = head.length >= MEMBER_HEAD_BYTES && head.subarray(0, MEMBER_START.length).equals(MEMBER_START);
  const size = isHead ? head.readUInt32LE(MEMBER_START.length) : 0;
  return size > MEMBER_HEAD_BYTES + TRAILER_BYTES && size < LARGEST_CONTENT ? size : 0;
}

/** Nothing for a member that fails its checksum. */
export function contentOf(member: Buffer): Buffer | undefined {
  const stated = member.readUInt32LE(member.length - 4);
  const content = inflated(member.subarray(MEMBER_HEAD_BYTES, -TRAILER_BYTES), stated);
  return content?.length === stated && crc32(content) === member.readUInt32LE(member.length - 8) ? content : undefined;
}

/** As much as can be had from a member whose end is missing. */
export function contentOfCut(part: Buffer): Buffer {
  return inflated(part.subarray(MEMBER_HEAD_BYTES), 0) ?? Buffer.alloc(0);
}

function inflated(packed: Buffer, expected: number): Buffer | undefined {
  const chunkSize = Math.max(1024, Math.min(expected + 1, 2 ** 20));
  try {
    return inflateRawSync(packed, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: LARGEST_CONTENT, chunkSize });
  } catch {
    return undefined;
  }
}
