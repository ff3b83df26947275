import { crc32 } from "node:zlib";
import { crc16 } from "../../blocks/crc16.js";
import type { ByteOrder } from "../../blocks/definition.js";
import { fillIn, numberAt, numberBytes } from "./fields.js";

interface Algorithm {
  readonly bytes: number;
  compute(data: Uint8Array): number;
}

function reflectedCrc16(polynomial: number, finalXor: number): Algorithm {
  const table = Uint16Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? (remainder >> 1) ^ polynomial : remainder >> 1;
    return remainder;
  });
  return {
    bytes: 2,
    compute: (data) => data.reduce((crc, byte) => (crc >> 8) ^ (table[(crc ^ byte) & 0xff] ?? 0), 0xffff) ^ finalXor,
  };
}

const sumOf = (data: Uint8Array): number => data.reduce((sum, byte) => sum + byte, 0);

const ALGORITHMS = {
  CRC16: { bytes: 2, compute: (data) => crc16(data) },
  "CRC16-XMODEM": { bytes: 2, compute: (data) => crc16(data, 0) },
  "CRC16-X25": reflectedCrc16(0x8408, 0xffff),
  "CRC16-MODBUS": reflectedCrc16(0xa001, 0),
  CRC32: { bytes: 4, compute: (data) => crc32(data) },
  SUM8: { bytes: 1, compute: (data) => sumOf(data) % 2 ** 8 },
  SUM16: { bytes: 2, compute: (data) => sumOf(data) % 2 ** 16 },
  XOR8: { bytes: 1, compute: (data) => data.reduce((sum, byte) => sum ^ byte, 0) },
} satisfies Record<string, Algorithm>;

export type ChecksumName = keyof typeof ALGORITHMS;
export const CHECKSUM_NAMES = Object.keys(ALGORITHMS) as ChecksumName[];

export const WRONG_CHECKSUM = "the checksum is wrong";

/** The last bytes of a frame, which vouch for those before them. */
export class Checksum {
  readonly bytes: number;
  private readonly algorithm: Algorithm;

  constructor(
    name: ChecksumName,
    private readonly order: ByteOrder = "big",
    /** How many bytes at the start of the frame it leaves out. */
    private readonly from = 0,
  ) {
    this.algorithm = ALGORITHMS[name];
    this.bytes = this.algorithm.bytes;
  }

  holds(frame: Uint8Array): boolean {
    const end = frame.length - this.bytes;
    return end > this.from && numberAt(frame, end, this.bytes, this.order) === this.valueFor(frame);
  }

  /** Writes itself into the room at the end of a frame. */
  seal(frame: Uint8Array): Uint8Array {
    if (frame.length - this.bytes <= this.from) throw new Error("it is too short for a checksum");
    fillIn(frame, frame.length - this.bytes, numberBytes(this.valueFor(frame), this.bytes, this.order), "checksum");
    return frame;
  }

  appendedTo(payload: Uint8Array): Uint8Array {
    return this.seal(Buffer.concat([payload], payload.length + this.bytes));
  }

  private valueFor(frame: Uint8Array): number {
    return this.algorithm.compute(frame.subarray(this.from, frame.length - this.bytes));
  }
}
