import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { viewOf } from "../blocks/bytes.js";
import { LARGEST_BLOCK } from "../blocks/definition.js";
import { displayPath, InputError } from "../files/diagnostics.js";
import { causeOf } from "../files/system-errors.js";
import {
  BODY_OVERHEAD,
  FILE_HEADER_BYTES,
  type FileHeader,
  MAGIC,
  parseFileHeader,
  READ_VERSIONS,
  soundLength,
  statedLength,
} from "./format.js";
import { contentOf, contentOfCut, MEMBER_HEAD_BYTES, MEMBER_START, memberSize } from "./members.js";

export interface Damage {
  readonly offset: number;
  readonly length: number;
  /** `cut` is the end of a file that stops within a record. */
  readonly kind: "damaged" | "cut";
}

/** A stretch of a file: the sound records in it, uncompressed, and what was not sound. */
export interface Piece {
  readonly offset: number;
  readonly end: number;
  readonly records: Buffer;
  readonly damage?: Damage;
}

export const PIECE_BYTES = 256 * 1024;
const NOTHING = Buffer.alloc(0);

export function startsLikeRecording(head: Uint8Array): boolean {
  return [MAGIC, MEMBER_START].some((start) => start.equals(head.subarray(0, start.length)));
}

export function hasRecordingName(path: string): boolean {
  return /\.rec(\.gz)?$/i.test(path);
}

/** Reads a recording, plain or compressed, from any piece's start. It steps over whatever is damaged. */
export class RecordingFile {
  readonly size: number;
  readonly isCompressed: boolean;
  /** Missing when it is damaged. */
  readonly header: FileHeader | undefined;
  private readonly descriptor: number;
  private window = { offset: 0, bytes: NOTHING };

  /** `known` is what an earlier opening found, and how large the file then was. */
  constructor(
    readonly path: string,
    known?: Pick<RecordingFile, "size" | "isCompressed" | "header">,
  ) {
    try {
      this.descriptor = openSync(path, "r");
    } catch (error) {
      throw new InputError(`cannot read ${displayPath(path)}: ${causeOf(error)}`);
    }
    if (known) {
      ({ size: this.size, isCompressed: this.isCompressed, header: this.header } = known);
      if (fstatSync(this.descriptor).size >= known.size) return;
      this.close();
      throw new InputError(`${displayPath(path)} has become shorter since it was opened`);
    }
    try {
      this.size = fstatSync(this.descriptor).size;
      const head = this.read(0, 4096);
      const isPlain = head.subarray(0, MAGIC.length).equals(MAGIC);
      this.isCompressed =
        !isPlain && (this.read(0, PIECE_BYTES).includes(MEMBER_START) || MEMBER_START.indexOf(head) === 0);
      if (!this.isCompressed && head[0] === 0x1f && head[1] === 0x8b)
        throw new Error("another program has compressed it; unpack it with gunzip");
      this.header = parseFileHeader(this.isCompressed ? this.member(0).content : head);
      if (this.header && !READ_VERSIONS.includes(this.header.version))
        throw new Error("it has the indexed layout of GSEOS 5.2 or later, which was never published");
      if (!this.header && !this.isCompressed && this.size >= FILE_HEADER_BYTES && !hasRecordingName(path))
        throw new Error("it is not a recording");
    } catch (error) {
      this.close();
      throw new InputError(`cannot read ${displayPath(path)}: ${causeOf(error)}`);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  *pieces(from = 0, to: number = this.size): Generator<Piece> {
    for (let offset = from; offset < Math.min(to, this.size); ) {
      const piece = this.isCompressed ? this.compressedPiece(offset) : this.plainPiece(offset, to);
      yield piece;
      offset = piece.end;
    }
  }

  private plainPiece(offset: number, to: number): Piece {
    if (offset === 0 && this.header) return { offset, end: FILE_HEADER_BYTES, records: NOTHING };
    const bytes = this.read(offset, Math.max(Math.min(PIECE_BYTES, to - offset), this.recordLengthAt(offset)));
    const length = soundLength(viewOf(bytes));
    if (length > 0) return { offset, end: offset + length, records: bytes.subarray(0, length) };
    const end = this.search(offset + 1, ["TA", "DE"], (at) => this.recordLengthAt(at) > 0);
    const rest = this.read(offset, BODY_OVERHEAD);
    const isCut =
      end === this.size &&
      (rest.length < BODY_OVERHEAD || offset === 0 || statedLength(viewOf(rest), 0) > end - offset);
    return { offset, end, records: NOTHING, damage: { offset, length: end - offset, kind: isCut ? "cut" : "damaged" } };
  }

  /** 0 unless a whole, sound record starts here. */
  private recordLengthAt(offset: number): number {
    const head = this.read(offset, BODY_OVERHEAD);
    const length = head.length < BODY_OVERHEAD ? 0 : statedLength(viewOf(head), 0);
    if (length === 0 || length > LARGEST_BLOCK + BODY_OVERHEAD || offset + length > this.size) return 0;
    const pointer = Buffer.alloc(4);
    readSync(this.descriptor, pointer, 0, 4, offset + length - 4);
    return pointer.readUInt32LE() === length ? length : 0;
  }

  private compressedPiece(offset: number): Piece {
    const { end, content, kind } = this.member(offset);
    const inner = parseFileHeader(content) || offset === 0 ? content.subarray(FILE_HEADER_BYTES) : content;
    const records = inner.subarray(0, soundLength(viewOf(inner)));
    const fault = kind ?? (records.length < inner.length ? "damaged" : undefined);
    return { offset, end, records, damage: fault && { offset, length: end - offset, kind: fault } };
  }

  private member(offset: number): { end: number; content: Buffer; kind?: Damage["kind"] } {
    const size = memberSize(this.read(offset, MEMBER_HEAD_BYTES));
    const content = size > 0 && offset + size <= this.size ? contentOf(this.read(offset, size)) : undefined;
    if (content) return { end: offset + size, content };
    const end = this.search(offset + 1, [MEMBER_START], () => true);
    const isCut = end === this.size && (offset + size > end || end - offset < MEMBER_HEAD_BYTES);
    return isCut
      ? { end, content: contentOfCut(this.read(offset, end - offset)), kind: "cut" }
      : { end, content: NOTHING, kind: "damaged" };
  }

  /** The first offset that has one of the marks and passes the test, or the end of the file. */
  private search(from: number, marks: readonly (string | Buffer)[], isStart: (offset: number) => boolean): number {
    for (let start = from; start < this.size; start += PIECE_BYTES) {
      const bytes = this.read(start, PIECE_BYTES + MEMBER_START.length);
      const found = marks.flatMap((mark) => {
        let at = bytes.indexOf(mark);
        while (at >= 0 && !isStart(start + at)) at = bytes.indexOf(mark, at + 1);
        return at < 0 ? [] : start + at;
      });
      if (found.length > 0) return Math.min(...found);
    }
    return this.size;
  }

  /** The bytes are never written to again, so samples can point into them. */
  private read(offset: number, length: number): Buffer {
    const wanted = Math.max(0, Math.min(length, this.size - offset));
    if (offset < this.window.offset || offset + wanted > this.window.offset + this.window.bytes.length) {
      const bytes = Buffer.allocUnsafeSlow(Math.max(wanted, Math.min(PIECE_BYTES, Math.max(0, this.size - offset))));
      this.window = { offset, bytes: bytes.subarray(0, readSync(this.descriptor, bytes, 0, bytes.length, offset)) };
    }
    return this.window.bytes.subarray(offset - this.window.offset, offset - this.window.offset + wanted);
  }
}
