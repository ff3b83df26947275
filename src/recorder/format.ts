// The layout is described in docs/recording-format.md. Every number is little-endian.

export const MAGIC = Buffer.from([0xeb, 0x90, ...Buffer.from("GSE")]);
const WRITTEN_VERSION = 0x0100;
export const READ_VERSIONS: readonly number[] = [0x0100, 0x0200];

export const FILE_HEADER_BYTES = 34;
export const BLOCK_HEADER_BYTES = 40;
export const BODY_HEAD_BYTES = 16;
/** A body's head and its back pointer. */
export const BODY_OVERHEAD = 20;
export const LONGEST_NAME = 31;

/** "DE" and "TA". */
export const BLOCK_HEADER = 0x4544;
export const BLOCK_BODY = 0x4154;

/** Our own records are ordinary blocks. Their ids are fixed, so they can be read with their headers damaged. */
export const RESERVED = { Time: 0xfff0, Definitions: 0xfff1, Names: 0xfff2, Mark: 0xfff3, Timebase: 0xfff4 } as const;
export type ReservedName = keyof typeof RESERVED;
export const FIRST_RESERVED = 0xfff0;
export const RESERVED_PREFIX = "Umbilical.";
/** Of the JSON in the reserved blocks. */
export const NOTES_VERSION = 1;

export interface FileHeader {
  readonly version: number;
  readonly project: string;
  /** Milliseconds since 1970, in whole seconds. */
  readonly created: number;
}

export function fileHeader(project: string, created: number): Buffer {
  const header = Buffer.alloc(FILE_HEADER_BYTES);
  MAGIC.copy(header);
  header.writeUInt16LE(WRITTEN_VERSION, 5);
  header.write(project, 7, 18);
  header.writeUInt32LE(secondsOf(created), 26);
  return header;
}

export function parseFileHeader(bytes: Buffer): FileHeader | undefined {
  if (bytes.length < FILE_HEADER_BYTES || !bytes.subarray(0, MAGIC.length).equals(MAGIC)) return undefined;
  return {
    version: bytes.readUInt16LE(5),
    project: terminated(bytes.subarray(7, 26)),
    created: 1000 * bytes.readUInt32LE(26),
  };
}

export function blockHeader(id: number, name: string): Buffer {
  const header = Buffer.alloc(BLOCK_HEADER_BYTES);
  header.writeUInt16LE(BLOCK_HEADER);
  header.writeUInt16LE(id, 2);
  // A name that is too long is cut, but stays unlike all others. The definitions have it whole.
  header.write(
    Buffer.byteLength(name) > LONGEST_NAME ? `${Buffer.from(name).toString("utf8", 0, 22)}~${id}` : name,
    4,
    LONGEST_NAME,
  );
  header.writeUInt32LE(BLOCK_HEADER_BYTES, 36);
  return header;
}

export function secondsOf(time: number): number {
  return Math.floor(time / 1000) >>> 0;
}

export function terminated(bytes: Buffer): string {
  return bytes.toString("utf8", 0, bytes.includes(0) ? bytes.indexOf(0) : bytes.length);
}

/** How long the record at an offset says that it is; 0 if none starts there. It needs the first 12 bytes. */
export function statedLength(view: DataView, at: number): number {
  const kind = view.getUint16(at, true);
  if (kind === BLOCK_BODY) return view.getUint32(at + 8, true) + BODY_OVERHEAD;
  return kind === BLOCK_HEADER ? BLOCK_HEADER_BYTES : 0;
}

/** How many bytes, from the start, are whole and sound records. */
export function soundLength(view: DataView): number {
  let at = 0;
  while (at + BODY_OVERHEAD <= view.byteLength) {
    const length = statedLength(view, at);
    if (length === 0 || at + length > view.byteLength || view.getUint32(at + length - 4, true) !== length) break;
    at += length;
  }
  return at;
}
